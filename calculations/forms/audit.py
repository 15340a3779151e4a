"""What a reviewer can set for an audit. Each field overrides what the document says."""

from typing import Any

from django import forms

from ..engine.rules.model import POPULATIONS
from ..sheets.audit import Options
from .editor.fields import DistanceField
from .layout import grid, rule_choices

_AS_STATED = [("", "As the document says")]
_REREAD = {"data-reread": True}


class AuditForm(forms.Form):
    rule = forms.ChoiceField(
        label="Rules", required=False, choices=lambda: [*_AS_STATED, *rule_choices()]
    )
    population = forms.ChoiceField(required=False, choices=[*_AS_STATED, *POPULATIONS.items()])
    distance_cm = DistanceField(label="Separation (cm)", required=False)

    helper = grid({"rule": 12}, {"population": 12}, {"distance_cm": 12})

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.widget.attrs |= _REREAD
        self.fields["distance_cm"].widget.attrs["placeholder"] = _AS_STATED[0][1]

    def options(self) -> Options:
        """Without any field that is wrong."""
        chosen = self.cleaned_data if self.is_valid() else getattr(self, "cleaned_data", {})
        rules = [chosen["rule"]] if chosen.get("rule") else []
        return Options(rules, chosen.get("population") or None, chosen.get("distance_cm")).checked()
