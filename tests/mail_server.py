"""A mail server on loopback, which keeps what it is sent. It can ask for STARTTLS and a password."""

import base64
import email
import email.policy
import ipaddress
import socketserver
import ssl
import threading
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

USER, PASSWORD = "mpe", "the mail secret"


class _Session(socketserver.BaseRequestHandler):
    def handle(self):
        self.server.is_answering.wait()
        self.lines = self.request.makefile("rb")
        self.may_send = self.server.tls is None
        with suppress(OSError):  # a client that distrusts the certificate hangs up
            self.say("220 ready")
            while line := self.lines.readline().decode():
                self.answer(*line.strip().partition(" ")[::2])
        self.lines.close()
        self.request.close()

    def say(self, text):
        self.request.sendall(f"{text}\r\n".encode())

    def answer(self, command, rest):
        match command.upper():
            case "EHLO" if self.server.tls:
                is_secure = isinstance(self.request, ssl.SSLSocket)
                self.say("250-hello\r\n250 " + ("AUTH PLAIN" if is_secure else "STARTTLS"))
            case "STARTTLS":
                self.say("220 go on")
                self.request = self.server.tls.wrap_socket(self.request, server_side=True)
                self.lines = self.request.makefile("rb")
            case "AUTH":
                given = base64.b64decode(rest.split()[1]).decode()
                self.may_send = given == f"\0{USER}\0{PASSWORD}"
                self.say("235 welcome" if self.may_send else "535 wrong password")
            case "MAIL" if not self.may_send or "@lab.test" not in rest:
                self.say("550 not from you")
            case "DATA":
                self.say("354 go on")
                text = b"".join(iter(self.lines.readline, b".\r\n"))
                self.server.mails.append(
                    email.message_from_bytes(text, policy=email.policy.default)
                )
                self.server.has_mail.set()
                self.say("250 ok")
            case "QUIT":
                self.say("221 bye")
            case _:
                self.say("250 ok")


def own_certificate(path):
    """Write a self-signed certificate for 127.0.0.1, and return a server's context that uses it."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Lab mail")
    address = x509.IPAddress(ipaddress.ip_address("127.0.0.1"))
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1)
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName([address]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    path.write_bytes(certificate.public_bytes(pem))
    path.with_suffix(".key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path, path.with_suffix(".key"))
    return context


@contextmanager
def mail_server(tls=None):
    """Run the server. It hangs while `is_answering` is cleared."""
    with socketserver.TCPServer(("127.0.0.1", 0), _Session) as server:
        server.mails, server.tls = [], tls
        server.has_mail, server.is_answering = threading.Event(), threading.Event()
        server.is_answering.set()
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.is_answering.set()
            server.shutdown()
