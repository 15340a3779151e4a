"""Read a sheet or a report that was named on the command line."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..parsing.numbers import written
from ..sheets import radios
from ..sheets.audit import CONTRADICTION, contradictions_in
from ..sheets.cover import read_cover
from ..sheets.files import read_grids
from ..sheets.grid import Grid
from ..sheets.reading import Reading, read_sheet
from ..sheets.rules.separation import SAR_DISTANCE


def _show_progress(page: int, pages: int) -> None:
    if sys.stderr.isatty():
        end = "\n" if page == pages else ""
        sys.stderr.write(f"\rPage {page} of {pages}{end}")


def grids_of(content: bytes) -> list[Grid]:
    return read_grids(content, _show_progress)


def read_grids_with(
    grids: list[Grid], options: dict[str, Any], *, auditing: bool = False
) -> Reading:
    answers = dict(options["answer"])
    given = options.get("distance_cm")
    separation = {SAR_DISTANCE: written(given)} if given else {}
    reading = read_sheet(
        grids, mark=options["decimal"], auditing=auditing, answers=separation | answers
    )
    asked = {each.key for each in reading.questions} | {each.key for each in reading.entries}
    reading.notes += [f"No question has the key “{key}”." for key in answers if key not in asked]
    return reading


def _grouping(options: dict[str, Any]) -> str:
    if options["one_radio"]:
        return "one"
    return "named" if options["group_radios"] else "separate"


def case_data(
    file: str, content: bytes, options: dict[str, Any], tell: Callable[[str], object]
) -> dict[str, Any]:
    grids = grids_of(content)
    reading = read_grids_with(grids, options).checked()
    rows = reading.rows
    notes = [f"{CONTRADICTION} {each}" for each in contradictions_in(reading)]
    grouping = _grouping(options)
    distance_cm = radios.shared_distance_cm(rows) or radios.DEFAULT_DISTANCE_CM
    if len(rows) > 1 and not all(row.radio for row in rows):
        advice = " See --group-radios and --one-radio." if grouping == "separate" else ""
        notes.append(radios.GROUPINGS[grouping] + advice)
    if options["distance_cm"] is None and not any(row.distance for row in rows):
        notes.append(f"No separation is given, so {distance_cm} cm is used; see --distance-cm.")
    for note in (*reading.notes, *notes):
        tell(f"{file}: {note}")
    path = Path(file.encode(errors="replace").decode())
    record = {"import_notes": reading.record(f"“{path.name}”", *notes)}
    if reading.case:
        return reading.case.as_dict() | (record if reading.notes or reading.questions else {})
    cover = read_cover(grids)
    return reading.conditions.put_into(
        record
        | cover.as_case_data(cover.product or path.stem)
        | {
            "format": 1,
            "distance_cm": distance_cm,
            "radios": radios.as_radios(rows, radios.names_for(rows, grouping), distance_cm),
        }
    )
