from argparse import ArgumentParser
from typing import Any

from ...access.tokens import create_token
from ...engine.errors import refusal
from ...models import User
from .. import base


class Command(base.Command):
    help = "Prints a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: str, username: str, **options: Any) -> None:
        if not (user := User.objects.filter(username=username, is_active=True).first()):
            raise refusal(f"There is no active user “{username}”.")
        self.stdout.write(create_token(user, "Made on the command line"))
