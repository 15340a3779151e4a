"""Mail through a local server that asks for STARTTLS and a password."""

import subprocess
import threading

import pytest

from calculations.models import User
from mpe_site import mail_check
from tests.mail_server import PASSWORD, USER, mail_server, own_certificate


@pytest.fixture
def server(settings, tmp_path, monkeypatch):
    with mail_server(own_certificate(tmp_path / "lab.pem")) as found:
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "lab.pem"))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = found.server_address
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = USER, PASSWORD
        settings.MAIL_IS_ON = settings.EMAIL_USE_TLS = True
        settings.DEFAULT_FROM_EMAIL = "Prüflabor <mpe@lab.test>"
        yield found


def test_a_reset_is_answered_while_the_mail_server_hangs_and_is_sent_later(client, people, server):
    User.objects.filter(username="viewer").update(email="viewer@lab.test")
    server.is_answering.clear()
    assert "on its way" in client.post("/accounts/forgotten/", {"email": "viewer@lab.test"}).text
    server.is_answering.set()
    assert server.has_mail.wait(30)
    assert server.mails[0]["To"] == "viewer@lab.test"


def test_settings_that_work_raise_no_problem_and_send_nothing(server):
    assert mail_check.problem() is None
    assert server.mails == []


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("EMAIL_HOST_PASSWORD", "wrong", "refuses MPE_SMTP_USER and MPE_SMTP_PASSWORD"),
        ("EMAIL_HOST_PASSWORD", "geheimes Paßwort", "only ASCII"),
        ("EMAIL_HOST_PASSWORD", "", "Set both"),
        ("DEFAULT_FROM_EMAIL", "Lab, North <mpe@lab.test>", "must be one address"),
        ("DEFAULT_FROM_EMAIL", "mpe@elsewhere.test", "refuses MPE_MAIL_FROM"),
        ("EMAIL_USE_TLS", False, "MPE_SMTP_SECURITY"),
    ],
)
def test_a_setting_that_cannot_work_is_named(server, settings, name, value, words):
    setattr(settings, name, value)
    assert words in mail_check.problem()


def test_a_lab_s_own_certificate_must_be_trusted(server, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    assert "set SSL_CERT_FILE" in mail_check.problem()


def test_the_server_reports_a_wrong_password_when_it_starts(lab, server):
    lab.add_users(viewer="viewer")
    lab.env |= {
        "SSL_CERT_FILE": str(lab.folder.parent / "lab.pem"),
        "MPE_SMTP_HOST": "127.0.0.1",
        "MPE_SMTP_PORT": str(server.server_address[1]),
        "MPE_SMTP_USER": USER,
        "MPE_SMTP_PASSWORD": "wrong",
        "MPE_MAIL_FROM": "mpe@lab.test",
    }
    with lab.start("serve", "--port", "0", stderr=subprocess.PIPE, text=True) as process:
        deadline = threading.Timer(120, process.terminate)
        deadline.start()
        warning = next((line for line in process.stderr if "Mail cannot be sent" in line), "")
        deadline.cancel()
        process.terminate()
    assert "refuses MPE_SMTP_USER and MPE_SMTP_PASSWORD" in warning
