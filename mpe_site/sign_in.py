"""Signing in, and the one-time link that creates the first administrator."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.views.decorators.http import require_http_methods

from calculations.access import throttle
from calculations.access.rules import public
from calculations.forms.people import FirstStartForm
from calculations.models import Role, Secret, User


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        assert self.request is not None  # noqa: S101 - the view always passes it
        attempt = throttle.Attempt(self.request, self.cleaned_data.get("username", ""))
        if attempt.is_blocked():
            raise ValidationError(throttle.MESSAGE, code="throttled")
        try:
            cleaned = super().clean()
        except ValidationError:
            attempt.failed()
            raise
        if self.user_cache:
            attempt.succeeded()
        return cleaned


class SignInView(LoginView):
    form_class = SignInForm
    template_name = "accounts/login.html"

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_invalid(form)
        if form.has_error("__all__", "throttled"):
            response.status_code = 429
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        administrators = User.objects.filter(role=Role.ADMINISTRATOR, is_active=True)
        return super().get_context_data(
            nobody_yet=not User.objects.exists(),
            can_reset=settings.MAIL_IS_ON,
            # Never a username, which is half of a sign-in.
            helpers=[name for each in administrators if (name := each.get_full_name())],
            **kwargs,
        )


sign_in = public(SignInView.as_view())
sign_out = public(LogoutView.as_view())


def setup_path() -> str | None:
    """The link works only while there is no user, and is the same in every process."""
    if User.objects.exists():
        return None
    token = salted_hmac("mpe_site.setup", "", algorithm="sha256").hexdigest()[:40]
    return reverse("setup", args=[token])


@public
@require_http_methods(["GET", "POST"])
def setup(request: HttpRequest, token: str) -> HttpResponse:
    form = FirstStartForm(request.POST or None, instance=User(role=Role.ADMINISTRATOR))
    with transaction.atomic():
        list(Secret.objects.select_for_update())  # on PostgreSQL, one visitor at a time
        if not constant_time_compare(request.path, setup_path() or ""):
            raise Http404
        if form.is_valid():
            login(request, form.save())
            return redirect("products")
    return render(request, "accounts/setup.html", {"form": form})
