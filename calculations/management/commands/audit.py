import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils import timezone

from ...engine import InputError
from ...engine.errors import refusal
from ...reports.audit_files import marked_copy
from ...reports.sections.audit import as_text, headline
from ...reports.writers import pdf
from ...sheets.audit import Audit, Options, audit_reading
from ...sheets.files import is_worth_opening
from ...sheets.grid import Grid
from .. import base
from ..input_files import grids_of, read_grids_with
from ..options import add_condition_options


class Command(base.Command):
    help = "Recomputes the printed results of reports or sheets. Exits with 1 if any is wrong."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "sheet", nargs="+", metavar="FILE", help="audit this file, or each file in this folder"
        )
        parser.add_argument("--format", choices=["text", "json", "pdf"])
        parser.add_argument("--output", type=Path, metavar="PATH")
        add_condition_options(parser)

    def handle(self, *args: str, sheet: list[str], output: Path | None, **options: Any) -> None:
        given = [sheet] if isinstance(sheet, str) else sheet
        kind = options["format"] or ("pdf" if output and output.suffix == ".pdf" else "text")
        if options["fcc_procedure"] == "auto":  # An audit tries both procedures anyway.
            options["fcc_procedure"] = None
        keys = ("population", "distance_cm", "body_part", "fcc_procedure")
        chosen = Options(options["rules"] or (), *(options[key] for key in keys)).checked()
        if len(given) == 1 and not Path(given[0]).is_dir():
            code = self._one(given[0], kind, output, chosen, options)
        elif kind == "pdf":
            raise refusal("A marked PDF is made of one file at a time.")
        else:
            code = self._several(list(_files(given)), kind, output, chosen, options)
        if code:
            sys.exit(code)

    def _audit(
        self, file: str, chosen: Options, options: dict[str, Any], *, is_alone: bool = False
    ) -> tuple[Audit, bytes, list[Grid]]:
        content = base.read_file(file)
        grids = grids_of(content)
        reading = read_grids_with(grids, options, auditing=True)
        if is_alone:  # Among several files, an answer may be meant for another.
            reading.refuse_unused(dict(options["answer"]))
        audit = audit_reading(reading, chosen)
        if not audit.checked:
            reading.checked()
            raise refusal(headline(audit))
        for note in (*reading.notes, *reading.problems):
            self.tell(f"{file}: {note}")
        return audit, content, grids

    def _one(
        self, file: str, kind: str, output: Path | None, chosen: Options, options: dict[str, Any]
    ) -> int:
        with base.naming(file):
            audit, content, grids = self._audit(file, chosen, options, is_alone=True)
        if kind == "pdf":
            name, day = Path(file.encode(errors="replace").decode()), timezone.localdate()
            marked = marked_copy(name.name, content, grids, audit, day, pdf.write)
            self.deliver(marked, output or Path(f"{name.stem}-marked.pdf"), [file])
        else:
            lines = [json.dumps(audit.as_dict())] if kind == "json" else as_text(audit)
            self.deliver("".join(f"{line}\n" for line in lines).encode(), output, [file])
        return int(audit.needs_attention)

    def _several(
        self,
        files: list[str],
        kind: str,
        output: Path | None,
        chosen: Options,
        options: dict[str, Any],
    ) -> int:
        if not files:
            raise refusal("The folder holds no report or sheet.")
        width, code = max(map(len, [*files, "File"])), 0
        lines = [f"{'File':{width}}  Checked  Mistakes  Questions  Not checked  Verdict changes"]
        objects = []
        for file in files:
            try:
                audit = self._audit(file, chosen, options)[0]
            except InputError as error:
                objects.append({"file": file, "error": str(error)})
                lines.append(f"{file:{width}}  {str(error).splitlines()[0]}")
                code = base.BAD_INPUT
                continue
            changes = "yes" if audit.verdict_changes else "no"
            counts = f"{audit.checked:7}  {len(audit.mistakes):8}  {len(audit.queries):9}"
            lines.append(f"{file:{width}}  {counts}  {len(audit.unchecked):11}  {changes}")
            objects.append({"file": file} | audit.as_dict())
            if audit.needs_attention:
                code = max(code, 1)
        written = "".join(
            f"{line}\n" for line in (map(json.dumps, objects) if kind == "json" else lines)
        )
        self.deliver(
            written.encode(errors="replace"), output, [f for f in files if Path(f).exists()]
        )
        return code


def _files(given: list[str]) -> Iterator[str]:
    for each in given:
        if Path(each).is_dir():
            found = (path for path in Path(each).rglob("*") if is_worth_opening(path.name))
            yield from map(str, sorted(path for path in found if path.is_file()))
        else:
            yield each
