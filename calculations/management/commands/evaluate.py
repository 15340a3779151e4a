import json
import re
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from ...engine import Case, evaluate
from ...engine.errors import refusal
from ...engine.markets import for_market
from ...engine.reading import read_json
from ...engine.rules.model import MARKETS
from ...reports.document import Imprint
from ...reports.formats import MEDIA_TYPES, write_file
from ...reports.writers import text
from .. import base
from ..options import add_condition_options, with_conditions


class Command(base.Command):
    help = "Evaluates case files, spreadsheets or reports. It needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument("--format", choices=["text", "json", *MEDIA_TYPES])
        parser.add_argument(
            "--output",
            type=Path,
            metavar="PATH",
            help="write to this file, or to this folder for several reports",
        )
        parser.add_argument("--strict", action="store_true", help="exit with 1 unless all comply")
        parser.add_argument(
            "--market", choices=list(MARKETS), help="use only this market's rule sets and rows"
        )
        parser.add_argument("--template", metavar="FILE.docx", help="use this Word template")
        add_condition_options(parser)

    def handle(self, *args: str, files: list[str], output: Path | None, **options: Any) -> None:
        suffix = output.suffix.removeprefix(".") if output else ""
        kind: Any = options["format"] or (suffix if suffix in ("json", *MEDIA_TYPES) else "text")
        template = options.get("template")
        if template and kind != "docx":
            raise refusal("--template is for a Word file. Add --format docx.")
        imprint = Imprint(
            timezone.localdate(), word_template=base.read_file(template) if template else b""
        )
        if template and not imprint.word_template:
            raise refusal(f"{template} is empty.")
        cases, evaluations, market = [], [], options["market"] or ""
        for file in files:
            with base.naming(file):
                cases.append(self._case(file, options))
                evaluations.append(for_market(evaluate(cases[-1]), market))
        if kind in ("text", "json"):
            lines = (
                text.write(e) if kind == "text" else json.dumps(e.as_dict()) + "\n"
                for e in evaluations
            )
            self.deliver(("\n" if kind == "text" else "").join(lines).encode(), output, files)
        else:
            for case, path in zip(cases, _destinations(files, output, kind), strict=True):
                content, warning = write_file(kind, case, imprint, market)
                self.deliver(content, path, files)
                if warning:
                    self.tell(f"Warning: {warning}")
        if options["strict"] and not all(each.verdict.complies for each in evaluations):
            raise CommandError("Not every product complies.")

    def _case(self, file: str, options: dict[str, Any]) -> Case:
        content = base.read_file(file)
        if file.lower().endswith(".json") or re.match(rb"[\xef\xbb\xbf\xff\xfe\0\s]*\{", content):
            return with_conditions(read_json(content), options)
        # Imported here, so that a case file does not wait for the spreadsheet libraries.
        from ..input_files import case_data

        return with_conditions(case_data(file, content, options, self.tell), options)


def _destinations(files: list[str], output: Path | None, kind: str) -> list[Path]:
    if output and not output.is_dir():
        if len(files) > 1:
            raise refusal("For several reports, --output must be a folder that exists.")
        return [output]
    paths = [(output or Path()) / f"{Path(file).stem}.{kind}" for file in files]
    if len(set(paths)) < len(paths):
        raise refusal("Two inputs have the same name, so one report would overwrite the other.")
    return paths
