"""These helpers lay out the crispy forms and make the fields that they share."""

from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Field, Layout
from django import forms
from django.forms.widgets import ChoiceWidget
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from ..engine import bounds
from ..engine.rules import RULE_SETS

PAPERS = [("letter", "Letter"), ("a4", "A4")]


def grid(*lines: dict[str, int]) -> FormHelper:
    """Lay out lines of fields, each with its width in twelfths. The template adds the form tag."""
    helper = FormHelper()
    helper.form_tag = False
    helper.disable_csrf = True
    helper.layout = Layout(
        *(
            Div(
                *(Field(name, wrapper_class=f"col-md-{width}") for name, width in line.items()),
                css_class="row gx-2",
            )
            for line in lines
        )
    )
    return helper


def label_field(label: str, *, required: bool = False, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, required=required, max_length=bounds.MAX_LABEL, **options)


def text_field(label: str, **options: Any) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2})
    return forms.CharField(
        label=label, required=False, max_length=bounds.MAX_TEXT, widget=widget, **options
    )


def rule_choices() -> list[tuple[str, str]]:
    return [
        (
            rule.id,
            rule.label if rule.market_name in rule.name else f"{rule.market_name}: {rule.label}",
        )
        for rule in RULE_SETS.values()
    ]


class MarketChoice(ChoiceWidget):
    """Offer the markets by name. Older editions stay folded away unless one is chosen."""

    allow_multiple_selected = True

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or []
        old = [rule for rule in RULE_SETS.values() if rule.is_older_edition]
        context = {
            "name": name,
            "chosen": chosen,
            "current": [rule for rule in RULE_SETS.values() if not rule.is_older_edition],
            "older": old,
            "is_open": any(rule.id in chosen for rule in old),
        }
        return render_to_string("parts/market_choice.html", context)

    def id_for_label(self, id_: str, index: str = "0") -> str:
        return ""

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False


def rules_field(label: str) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label,
        choices=rule_choices,
        widget=MarketChoice,
        error_messages={"required": "Choose at least one market."},
    )
