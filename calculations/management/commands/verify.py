from typing import Any

from django.core.management import CommandError

from ...history.backup import require_data
from ...history.verify import verify
from ...models import database
from ...reports.document import printable
from .. import base


class Command(base.Command):
    help = (
        "Checks every revision and issued report against its hash, and recalculates each revision."
    )

    def handle(self, *args: str, **options: Any) -> None:
        self.stdout.write(printable(f"Database: {database.described()}"))
        require_data()
        findings = verify()
        for line in findings.damaged:
            self.stdout.write(printable(f"Damaged: {line}"))
        for line in findings.recalculated:
            self.stdout.write(printable(f"Calculates differently now: {line}"))
        if findings.damaged:
            raise CommandError(f"{len(findings.damaged)} faults in {findings.checked} records.")
        self.stdout.write(f"All {findings.checked} records match their hashes.")
