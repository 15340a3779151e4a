"""A new password by mail, where a mail server is set up."""

import threading
from typing import Any

from django.conf import settings
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.views import PasswordResetConfirmView, PasswordResetView
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse_lazy

from calculations.access import throttle
from calculations.access.rules import public
from calculations.views.mail import site_address


class _AskForm(PasswordResetForm):
    def send_mail(self, *args: Any, **kwargs: Any) -> None:
        """Send from a thread, or the time of the answer would show which addresses are known.

        Django logs a mail that fails.
        """
        threading.Thread(target=super().send_mail, args=args, kwargs=kwargs, daemon=True).start()


class _AskView(PasswordResetView):
    form_class = _AskForm
    template_name = "accounts/forgotten.html"
    email_template_name = "accounts/forgotten_mail.txt"
    subject_template_name = "accounts/forgotten_subject.txt"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.MAIL_IS_ON:
            raise Http404
        self.extra_email_context = {"site": site_address(request)}
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        attempt = throttle.Attempt(self.request, "forgotten password")  # no username has a space
        if attempt.is_blocked():
            form.add_error(None, throttle.MESSAGE)
            return self.form_invalid(form)
        attempt.failed()  # each request counts, so that nobody can flood a mailbox
        super().form_valid(form)
        return render(self.request, self.template_name, {"is_asked": True})


ask = public(_AskView.as_view(success_url=reverse_lazy("login")))
choose = public(
    PasswordResetConfirmView.as_view(
        template_name="accounts/new_password.html", success_url=reverse_lazy("login")
    )
)
