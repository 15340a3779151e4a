from django import forms

from .layout import label_field


class CompareForm(forms.Form):
    fingerprint = forms.CharField(widget=forms.HiddenInput)
    agrees = forms.BooleanField(
        label="I compared all of this with the rule's text, and it agrees",
        error_messages={"required": "Confirm that you compared it, and that it agrees."},
    )
    note = label_field("Which copy of the rule you used (optional)")


class WithdrawForm(forms.Form):
    note = label_field("Why it is withdrawn (optional)")
