import gc
import signal
import socket
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from calculations.engine import bounds
from calculations.models import database
from calculations.reports import workers
from calculations.sheets.containers import pdf
from mpe_site import mail_check
from mpe_site.sign_in import setup_path

THREADS = workers.MOST_WAITING + pdf.MOST_WAITING + 8  # pages keep some while slow work waits


class Command(BaseCommand):
    help = "Migrates the database and serves the application."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")

    def handle(self, *args: str, host: str, port: int, **options: Any) -> None:
        try:
            if sys.platform == "win32":  # there, waitress's SO_REUSEADDR would share a busy port
                family = socket.AF_INET6 if ":" in host else socket.AF_INET
                socket.create_server((host, port), family=family).close()
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=THREADS,
                channel_request_lookahead=1,  # so that it notices a client who has left
                connection_limit=500,
                max_request_body_size=bounds.MAX_PDF_BYTES + settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
                trusted_proxy=settings.TRUSTED_PROXY,
                trusted_proxy_headers={"x-forwarded-for", "x-forwarded-proto"},
                ident="MPE Workbench",
            )
        except (OSError, OverflowError, ValueError) as error:
            raise CommandError(f"Cannot listen on port {port}: {error}. Try --port.") from None
        url = settings.PUBLIC_URL or f"http://127.0.0.1:{getattr(server, 'effective_port', port)}"
        self.stdout.write(f"MPE Workbench is at {url}/ (Ctrl+C stops it)")
        if path := setup_path():
            self.stdout.write(f"Open this link once to create the administrator:\n  {url}{path}")
        self.stdout.flush()
        database.share_connections()
        reverse("products")  # imports every view
        gc.freeze()  # or each full collection would walk all that was imported
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        mail_check.start()
        workers.warm_up(report=self.stderr.write)
        try:
            server.run()
        finally:
            workers.stop()
