from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm

from ..models import ApiToken, Lab, Role, User
from .lab import time_zone_field
from .layout import grid
from .typed_text import NormalisesText, TextForm

_ROLES = (
    "A viewer reads. An engineer also edits and submits. A reviewer also approves and issues. "
    "An administrator also manages people and the lab's settings."
)


class FirstAdministratorForm(NormalisesText, UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "email"]
        help_texts = {"username": "", "last_name": "The history and issued reports show this name."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = "At least 8 characters, and not a common password."
        self.fields["password2"].help_text = ""


class FirstStartForm(FirstAdministratorForm):
    lab_name = forms.CharField(
        label="The lab's name",
        max_length=Lab._meta.get_field("name").max_length,
        required=False,
        help_text="Reports show it.",
    )
    time_zone = time_zone_field()

    helper = grid(
        {"lab_name": 6, "time_zone": 6},
        {"username": 6, "email": 6},
        {"first_name": 6, "last_name": 6},
        {"password1": 6, "password2": 6},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["lab_name"].widget.attrs["autofocus"] = True

    def save(self, commit: bool = True) -> User:
        lab = Lab.get()
        lab.name = self.cleaned_data["lab_name"] or lab.name
        lab.time_zone = self.cleaned_data["time_zone"] or lab.time_zone
        lab.save()
        user: User = super().save(commit)
        return user


class NewPersonForm(FirstAdministratorForm):
    class Meta(FirstAdministratorForm.Meta):
        fields = [*FirstAdministratorForm.Meta.fields, "role"]
        help_texts = FirstAdministratorForm.Meta.help_texts | {"role": _ROLES}


class PersonForm(NormalisesText, forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["first_name", "last_name", "email", "role", "is_active"]
        help_texts = {
            "role": _ROLES,
            "is_active": "Untick this when the person leaves. They stay in the history.",
        }

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        administrators = User.objects.select_for_update().filter(
            role=Role.ADMINISTRATOR, is_active=True
        )
        stays = data.get("role") == Role.ADMINISTRATOR and data.get("is_active")
        if not stays and list(administrators) == [self.instance]:
            raise forms.ValidationError(
                "This is the only administrator. Appoint another one first."
            )
        return data


class TokenForm(TextForm):
    name = forms.CharField(
        label="What the token is for", max_length=ApiToken._meta.get_field("name").max_length
    )
