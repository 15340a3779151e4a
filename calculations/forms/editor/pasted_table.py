"""Insert a pasted table that has headings into the grid, using the importer to read it."""

import math

from django.http import QueryDict

from ...engine import bounds
from ...parsing import quantities
from ...parsing.numbers import Unreadable, written
from ...sheets.reading import Reading, read_sheet
from ...sheets.rows import SheetRow
from ...sheets.text import read_text
from ..sheet_upload import answers_in
from .draft import Draft, RadioDraft
from .rows import cells_of, is_blank, one_line


def read_pasted(data: QueryDict) -> Reading:
    return read_sheet([read_text(data.get("pasted", ""))], answers=answers_in(data))


def insert_pasted(draft: Draft, position: int, data: QueryDict, *, names_radios: bool) -> None:
    """Add each pasted row to the radio at this position, unless the row names another radio."""
    reading, target = read_pasted(data).checked(), draft.radios[position]
    is_stated = all(row.distance for row in reading.rows)
    for row in reading.rows:
        radio = _radio_for(draft, target, row) if names_radios else target
        radio.rows = [
            *(each for each in radio.rows if not is_blank(each)),
            cells_of(row.configuration),
        ]
        if names_radios and row.distance:
            _bring_closer(
                radio, row.distance.value, data.get("distance_cm", ""), is_stated=is_stated
            )
    if not any(row for row in target.rows if not is_blank(row)) and len(draft.radios) > 1:
        draft.remove_radio(position)  # Every row named another radio.
    notes = [*draft.import_notes, *reading.record("a pasted table")]
    draft.import_notes = notes[-bounds.MAX_IMPORT_NOTES :]


def _radio_for(draft: Draft, target: RadioDraft, row: SheetRow) -> RadioDraft:
    if not (name := one_line(row.radio)[: bounds.MAX_LABEL]):
        return target
    for radio in draft.radios:
        if radio.name.strip() == name and not radio.library:
            return radio
    if found := [radio for radio in draft.radios if radio.name == f"{name} (pasted)"]:
        return found[0]
    is_taken = any(radio.name.strip() == name for radio in draft.radios)
    draft.add_radio(RadioDraft(name=f"{name} (pasted)" if is_taken else name))
    return draft.radios[-1]


def _bring_closer(radio: RadioDraft, distance_cm: float, products: str, *, is_stated: bool) -> None:
    """Give the radio a pasted row's separation if that is closer than its present one.

    A radio has only one separation, so a farther one is taken only from its first row.
    """
    try:
        present_cm = quantities.separation_cm(radio.distance or products, "cm")
    except Unreadable:
        present_cm = math.inf
    if distance_cm < present_cm or (
        len(radio.rows) == 1 and distance_cm != present_cm and is_stated
    ):
        radio.distance = written(distance_cm)
