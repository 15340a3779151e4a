from django import forms

from .layout import grid, label_field, text_field
from .typed_text import TextForm


class ReviewForm(TextForm):
    step = forms.ChoiceField(
        choices=[(step, step) for step in ("submit", "return", "approve", "issue")]
    )
    revision = forms.IntegerField()
    report_number = label_field("Report number")
    comment = text_field("Comment")

    helper = grid({"comment": 12})
    issue_helper = grid({"report_number": 6}, {"comment": 12})
