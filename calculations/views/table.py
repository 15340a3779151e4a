"""The editor's table: what its template needs, and the marks that follow each edit."""

import json
from typing import Any

from ..engine import Evaluation, bands, rounding, units
from ..engine.power import power_of
from ..engine.results import ConfigurationResult
from ..forms.draft import Cells, RadioDraft
from ..forms.editor import Editor
from ..forms.fields import RowDetailsForm
from ..forms.power_cell import KINDS
from ..forms.product_editor import ProductEditor
from ..forms.rows import COLUMNS, read_row
from ..history import library
from ..parsing.inputs import INPUTS
from ..reports.numbers import Numbers, decibels
from ..reports.scope import Scope

_OWN_CELLS = {each.cell for each in INPUTS if each.is_products_own}
_PRESETS = [(band.name, rounding.span(*band.range_mhz)) for band in bands.PRESETS]


def editor_context(editor: Editor) -> dict[str, Any]:
    draft, is_product = editor.draft, isinstance(editor, ProductEditor)
    groups = draft.shown_groups
    return {
        "editor": editor,
        "is_product": is_product,
        "columns": COLUMNS,
        "kinds": KINDS,
        "radios": [_radio(radio) for radio in draft.radios],
        "blank_rows": [_row({}, locked=False)],
        "groups": groups,
        "matrix": [
            (radio.name, [json.dumps(g.members[i]) if i in g.members else "" for g in groups])
            for i, radio in enumerate(draft.radios)
        ],
        "answers": json.dumps(draft.answers),
        "presets": _PRESETS,
        "details_form": RowDetailsForm(measured_ratios=is_product),
    }


def _radio(radio: RadioDraft) -> dict[str, Any]:
    held = library.linked(radio.library)
    return {
        "draft": radio,
        "library": radio.library.model_dump_json() if radio.library else "",
        "held": held,
        "bands": {row.get("band", ""): not row.get("off") for row in radio.rows} if held else {},
        "rows": [_row(row, locked=held is not None) for row in radio.rows or [{}]],
    }


def _row(cells: Cells, *, locked: bool) -> dict[str, Any]:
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
        "more": json.dumps({n: v for n, v in cells.items() if n not in (*COLUMNS, "kind", "off")}),
    }


def marks(editor: Editor, evaluation: Evaluation | None) -> dict[str, Any]:
    """For each row, what was understood and its results; for each fault, where it lies."""
    rules = evaluation.rules if evaluation else ()
    scope = Scope(evaluation) if evaluation else None
    numbers = scope.numbers if scope else Numbers()
    radios: list[list[dict[str, Any]]] = []
    index = 0
    for readings in editor.readings:
        radios.append([])
        for reading in readings:
            row: dict[str, Any] = {"echo": reading.echo if reading else {}, "cells": []}
            row["mimo"] = bool(reading and reading.is_mimo)
            if reading and reading.configuration:
                known = not reading.configuration.measured_field and (
                    evaluation is None or evaluation.emissions[index].source is not None
                )
                eirp_dbm = units.to_db(power_of(reading.configuration).eirp_mw) if known else None
                results = (_result(result.configurations[index], numbers) for result in rules)
                row |= {"index": index, "cells": [[decibels(eirp_dbm), ""], *results]}
                index += 1
            radios[-1].append(row)
    return {
        "header": ["EIRP (dBm)", *(scope.market(result) for result in rules)] if scope else None,
        "radios": radios,
        "distances": editor.distance_echoes(),
        "faults": {fault.target: fault.message for fault in editor.faults if fault.target},
    }


def _result(result: ConfigurationResult, numbers: Numbers) -> list[str]:
    fraction = "" if result.fraction is None else f"{numbers.ratio(result.fraction)} "
    return [fraction + result.verdict.word, result.verdict.value]
