"""What the crispy forms have in common."""

from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Field, Layout
from django import forms

from ..engine import bounds
from ..engine.rules import RULE_SETS

PAPERS = [("letter", "Letter"), ("a4", "A4")]


def grid(*lines: dict[str, int]) -> FormHelper:
    """Lines of fields, each with its width in twelfths. The template has the form tag."""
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
    return [(r.id, r.label) for r in RULE_SETS.values()]


def rules_field(label: str) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label,
        choices=rule_choices,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one rule set."},
    )
