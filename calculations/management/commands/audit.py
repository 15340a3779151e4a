import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from ...reports.sections.audit import finding_sentence
from ...sheets.audit import Conditions, audit
from .. import base
from ..options import add_condition_options, with_conditions
from ..reading import read_file


class Command(base.Command):
    help = "Recomputes a sheet's printed results. Exits with 1 if any disagree."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("sheet")
        parser.add_argument("--format", choices=["text", "json"], default="text")
        parser.add_argument("--output", type=Path, metavar="PATH")
        add_condition_options(parser)

    def handle(self, *args: str, sheet: str, output: Path | None, **options: Any) -> None:
        with base.naming(sheet):
            reading = read_file(base.read_file(sheet), options, auditing=True)
            radios = [{"name": "Radio", "configurations": [reading.rows[0].configuration]}]
            case = with_conditions(
                {"format": 1, "product": {"name": "Audit"}, "radios": radios}, options
            )
            overrides = options["distance_cm"] is not None
            found = audit(
                reading.rows, Conditions(case.rules, case.population, case.distance_cm, overrides)
            )
        for note in reading.notes + found.notes:
            self.tell(f"{sheet}: {note}")
        summary = f"{len(found.findings)} of {found.checked} printed results disagree."
        lines = [*map(finding_sentence, found.findings), summary]
        text = json.dumps(found.as_dict()) if options["format"] == "json" else "\n".join(lines)
        self.deliver(f"{text}\n".encode(), output, [sheet])
        if found.findings:
            sys.exit(1)
