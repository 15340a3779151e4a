"""Let users manage their own accounts, and administrators manage the people and the lab."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from ..access.rules import allow, user_of
from ..access.tokens import create_token
from ..forms.lab import LabForm
from ..forms.people import NewPersonForm, PersonForm, TokenForm
from ..models import Lab, Role, User
from ..reports.writers.html import data_url


def _form_page(request: HttpRequest, title: str, form: BaseForm) -> HttpResponse:
    return render(request, "accounts/form.html", {"title": title, "form": form})


@allow(get=Role.VIEWER, post=Role.VIEWER)
def password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(user_of(request), request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed.")
        return redirect("products")
    return _form_page(request, "Change your password", form)


@allow(get=Role.VIEWER, post=Role.VIEWER)
def tokens(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), TokenForm(request.POST or None)
    token = create_token(user, form.cleaned_data["name"]) if form.is_valid() else ""
    context = {
        "form": TokenForm() if token else form,
        "token": token,
        "tokens": user.tokens.order_by("-pk"),
    }
    return render(request, "accounts/tokens.html", context)


@allow(post=Role.VIEWER)
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(user_of(request).tokens, pk=pk)
    token.revoked = token.revoked or timezone.now()
    token.save()
    return redirect("tokens")


@allow(get=Role.ADMINISTRATOR)
def people(request: HttpRequest) -> HttpResponse:
    return render(
        request, "accounts/people.html", {"people": User.objects.order_by("-is_active", "username")}
    )


@allow(get=Role.ADMINISTRATOR, post=Role.ADMINISTRATOR)
def new_person(request: HttpRequest) -> HttpResponse:
    form = NewPersonForm(request.POST or None, initial={"role": Role.ENGINEER})
    if form.is_valid():
        messages.success(request, f"{form.save()} can sign in now.")
        return redirect("people")
    return _form_page(request, "Add a person", form)


@allow(get=Role.ADMINISTRATOR, post=Role.ADMINISTRATOR)
def person(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(User, pk=pk)
    form = PersonForm(request.POST or None, instance=found)
    with transaction.atomic():
        if form.is_valid():
            form.save()
            return redirect("people")
    return _form_page(request, f"Edit {found.username}", form)


@allow(get=Role.ADMINISTRATOR, post=Role.ADMINISTRATOR)
def reset_password(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(User, pk=pk)
    form = SetPasswordForm(found, request.POST or None)
    if form.is_valid():
        form.save()
        messages.success(
            request, f"The password of {found} is reset, and their sessions have ended."
        )
        return redirect("people")
    return _form_page(request, f"Reset the password of {found.username}", form)


@allow(get=Role.ADMINISTRATOR, post=Role.ADMINISTRATOR)
def lab(request: HttpRequest) -> HttpResponse:
    found = Lab.get()
    logo = bytes(found.logo_png)
    form = LabForm(request.POST or None, request.FILES or None, instance=found)
    if form.is_valid():
        form.save()
        messages.success(request, "Saved. Reports that were already issued stay as they are.")
        return redirect("lab")
    context = {"title": "The lab", "form": form, "logo": logo and data_url(logo, "image/png")}
    return render(request, "lab/settings.html", context)
