"""Collects what the editor's template needs to draw the grid."""

import json
from contextlib import suppress
from typing import Any

from ...engine import bands, rounding
from ...forms.editor.antennas import FIELDS, antenna_cells
from ...forms.editor.base import Editor
from ...forms.editor.draft import Cells, RadioDraft
from ...forms.editor.fields import RowDetailsForm
from ...forms.editor.power_cell import KINDS
from ...forms.editor.product_editor import ProductEditor
from ...forms.editor.rows import COLUMNS, FIRST_COLUMNS, read_row
from ...history import library
from ...parsing.inputs import INPUTS
from ...parsing.markets import codes, market_ids
from ...parsing.numbers import Unreadable

_OWN_CELLS = {each.cell for each in INPUTS if each.is_products_own}
_OPTIONAL_COLUMNS = {name: label for name, label in COLUMNS.items() if name not in FIRST_COLUMNS}
_OPTIONAL_COLUMNS |= {"kind": "Power type", "markets": "Markets"}
_PRESETS = [(band, rounding.span(*band.range_mhz)) for band in bands.PRESETS]


def editor_context(editor: Editor) -> dict[str, Any]:
    draft, is_product = editor.draft, isinstance(editor, ProductEditor)
    groups = draft.shown_groups
    return {
        "editor": editor,
        "is_product": is_product,
        "columns": COLUMNS,
        "optional_columns": _OPTIONAL_COLUMNS,
        "kinds": KINDS,
        "radios": [_radio(radio) for radio in draft.radios],
        "blank_rows": [_row({}, locked=False)],
        "groups": groups,
        "matrix": [(group, json.dumps(group.members, separators=(",", ":"))) for group in groups],
        "answers": json.dumps(draft.answers),
        "import_notes_json": json.dumps(draft.import_notes),
        "presets": _PRESETS,
        "details_form": RowDetailsForm(measured_ratios=is_product),
    }


def _radio(radio: RadioDraft) -> dict[str, Any]:
    held = library.linked(radio.library)
    modules = [antenna_cells(each) for each in held.content.antennas] if held else []
    return {
        "antennas": [
            {
                "cells": [(name, *words, cells.get(name, "")) for name, words in FIELDS.items()],
                "off": bool(cells.get("off")),
                "is_modules": {name: text for name, text in cells.items() if name != "off"}
                in modules,
            }
            for cells in radio.antennas
        ],
        "draft": radio,
        "is_unfinished": not all(each.get("name") and each.get("gains") for each in radio.antennas),
        "library": radio.library.model_dump_json() if radio.library else "",
        "held": held,
        "bands": {row.get("band", ""): not row.get("off") for row in radio.rows} if held else {},
        "rows": [_row(row, locked=held is not None) for row in radio.rows or [{}]],
    }


def _row(cells: Cells, *, locked: bool) -> dict[str, Any]:
    with suppress(Unreadable):  # a draft of an earlier version may say "Europe"
        cells = cells | {"not_in": codes(market_ids(cells.get("not_in", "")))}
    own = _OWN_CELLS
    if locked and (row := read_row(cells).configuration) and row.radiated:
        own = own - {"gain", "loss"}  # a radiated power includes its antenna
    return {
        "cells": [
            (n, label, cells.get(n, ""), locked and n not in own) for n, label in COLUMNS.items()
        ],
        "kind": cells.get("kind", ""),
        "locked": locked,
        "off": bool(cells.get("off")),
        "more": json.dumps(
            {n: text for n, text in cells.items() if text and n not in (*COLUMNS, "kind", "off")}
        ),
    }
