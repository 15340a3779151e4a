"""Mail about a step of a review. It is sent after the step is stored, and may fail."""

import logging
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.contrib import messages
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse

from ..history.waiting import to_tell
from ..models import Revision
from ..reports.document import shortened


def site_address(request: HttpRequest) -> str:
    return str(settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/"))


def tell_of_last_step(request: HttpRequest, revision: Revision) -> None:
    if not settings.MAIL_IS_ON or (step := revision.events.last()) is None:
        return
    link = site_address(request) + reverse("review", args=[revision.product_id])
    subject = f"{step.get_kind_display()}: {shortened(revision.product.name, 100)}"
    body = render_to_string("review/mail.txt", {"revision": revision, "step": step, "link": link})
    addresses = [each.email for each in to_tell(revision, step) if each.email]
    failed = False
    for address in addresses:  # one at a time, so that a refused address stops no other
        try:
            send_mail(subject, body, None, [address])
        except (OSError, ValueError) as error:
            logging.getLogger(__name__).warning("A mail was not sent: %s", error)
            failed = True
            if not isinstance(error, SMTPRecipientsRefused | ValueError):
                break
    if failed:
        messages.warning(request, "This is recorded, but a mail about it could not be sent.")
