"""Set who is in charge of a product, and when it is due."""

from datetime import date

from django import forms
from django.db.models import Q
from django.db.models.functions import Lower
from django.http import QueryDict

from ..models import Product, Role, User

FIRST_YEAR, LAST_YEAR = 2000, 2099
_ENTER_A_DATE = f"Enter a date from {FIRST_YEAR} to {LAST_YEAR}, such as 2027-03-31."


class JobForm(forms.Form):
    engineer = forms.ModelChoiceField(
        User.objects.none(), label="Engineer in charge", required=False, empty_label="Nobody"
    )
    due = forms.DateField(
        label="Due date",
        required=False,
        input_formats=["%Y-%m-%d"],
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        error_messages={"invalid": _ENTER_A_DATE},
    )

    def __init__(self, product: Product, data: QueryDict | None = None) -> None:
        """Offer those who can edit, and whoever is in charge now even if they no longer can."""
        super().__init__(data, initial={"engineer": product.engineer_id, "due": product.due})
        can_edit = Q(is_active=True) & ~Q(role=Role.VIEWER)
        people = User.objects.filter(can_edit | Q(pk=product.engineer_id))
        field = self.fields["engineer"]
        if isinstance(field, forms.ModelChoiceField):
            field.queryset = people.order_by(Lower("first_name"), Lower("username"))

    def clean_due(self) -> date | None:
        due: date | None = self.cleaned_data["due"]
        if due and not FIRST_YEAR <= due.year <= LAST_YEAR:
            raise forms.ValidationError(_ENTER_A_DATE)
        return due
