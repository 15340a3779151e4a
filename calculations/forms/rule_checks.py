from django import forms

from .layout import label_field
from .typed_text import TextForm


class CompareForm(TextForm):
    fingerprint = forms.CharField(widget=forms.HiddenInput)
    agrees = forms.BooleanField(
        label="I compared all of this with the rule's text, and it agrees",
        error_messages={"required": "Confirm that you compared it, and that it agrees."},
    )
    note = label_field("Which copy of the rule you used (optional)")


class WithdrawForm(TextForm):
    note = label_field("Why it is withdrawn (optional)")
