"""Tries the mail settings when the server starts, so that a mistake shows before a mail is lost."""

import logging
import smtplib
import ssl
import threading

from django.conf import settings
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address


def start() -> None:
    """Log any problem from a thread, since a mail server that hangs must not delay the start."""
    if settings.MAIL_IS_ON:
        threading.Thread(target=_log_problem, daemon=True).start()


def _log_problem() -> None:
    if found := problem():
        logging.getLogger(__name__).warning("Mail cannot be sent. %s", found)


def problem() -> str | None:
    """Say what keeps mail from being sent, or return None. No mail is sent to find out."""
    user, password = settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD
    if bool(user) != bool(password):
        return "Set both MPE_SMTP_USER and MPE_SMTP_PASSWORD, or neither."
    if not (user + password).isascii():
        return "MPE_SMTP_USER and MPE_SMTP_PASSWORD may hold only ASCII characters."
    try:
        sender = sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
    except ValueError:
        return "MPE_MAIL_FROM must be one address, such as MPE Workbench <mpe@example.com>."
    try:
        _offer(sender)
    except smtplib.SMTPAuthenticationError as error:
        return f"The mail server refuses MPE_SMTP_USER and MPE_SMTP_PASSWORD: {error}"
    except smtplib.SMTPSenderRefused as error:
        return f"The mail server refuses MPE_MAIL_FROM: {error}"
    except ssl.SSLCertVerificationError as error:
        return (
            f"The mail server's certificate is not trusted: {error.verify_message}. "
            "If your lab signed it, set SSL_CERT_FILE to the file of the lab's own certificate."
        )
    except (OSError, ValueError) as error:
        return f"Check MPE_SMTP_HOST, MPE_SMTP_PORT and MPE_SMTP_SECURITY: {error}"
    return None


def _offer(sender: str) -> None:
    """Connect and sign in as for a mail, name the sender, and leave."""
    with EmailBackend() as backend:
        server = backend.connection
        assert server is not None  # noqa: S101 - the block opens it
        server.ehlo_or_helo_if_needed()
        code, answer = server.mail(sender)
        if code != 250:
            raise smtplib.SMTPSenderRefused(code, answer, sender)
