"""The editor's table: what its template needs, and the marks that follow each edit."""

import json
from typing import Any

from ..engine import Evaluation, bands, rounding, units
from ..engine.power import power_of
from ..engine.results import ConfigurationResult
from ..engine.rules.model import MARKETS
from ..forms.antennas import FIELDS, antenna_cells
from ..forms.draft import Cells, RadioDraft
from ..forms.editor import Editor
from ..forms.fields import RowDetailsForm
from ..forms.power_cell import KINDS
from ..forms.product_editor import ProductEditor
from ..forms.rows import COLUMNS, RowReading, read_row
from ..history import library
from ..parsing.inputs import INPUTS
from ..reports.numbers import Numbers, decibels
from ..reports.scope import Scope

_OWN_CELLS = {each.cell for each in INPUTS if each.is_products_own}
_PRESETS = [(band, rounding.span(*band.range_mhz)) for band in bands.PRESETS]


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
    scope = Scope(evaluation) if evaluation else None
    indexes = {place: index for index, place in enumerate(editor.places)}
    radios = [
        [
            _mark(reading, scope, indexes.get((position, index), 0))
            for index, reading in enumerate(readings)
        ]
        for position, readings in enumerate(editor.readings)
    ]
    rules = evaluation.rules if evaluation else ()
    return {
        "header": ["EIRP (dBm)", *(scope.market(result) for result in rules)] if scope else None,
        "radios": radios,
        "markets": [_markets(editor, readings) for readings in editor.readings],
        "distances": editor.distance_echoes(),
        "faults": {fault.target: fault.message for fault in editor.faults if fault.target},
    }


def _mark(reading: RowReading | None, scope: Scope | None, index: int) -> dict[str, Any]:
    if reading is None:
        return {"echo": {}, "cells": []}
    mark = {"echo": reading.echo, "cells": [], "mimo": reading.is_mimo}
    if (row := reading.configuration) is None:
        return mark
    if scope is None:
        known = not (row.measured_field or row.lacks_gain)
        return mark | {
            "cells": [[decibels(units.to_db(power_of(row).eirp_mw) if known else None), ""]]
        }
    emission, echo = scope.evaluation.emissions[index], reading.echo
    if emission.antenna or row.chains:
        gain = f"{emission.power.gain_dbi:.3g} dBi{' array' * bool(row.chains)}"
        echo = echo | {"gain": f"{emission.antenna}: {gain}" if emission.antenna else gain}
    eirp_dbm = decibels(emission.source and units.to_db(emission.source.eirp_mw))
    results = (_result(each.every_row[index], scope.numbers) for each in scope.evaluation.rules)
    return mark | {"echo": echo, "index": index, "cells": [[eirp_dbm, ""], *results]}


def _markets(editor: Editor, readings: list[RowReading | None]) -> list[list[str]]:
    """For each market that the editor has: its id and name, and whether the radio is in it."""
    rows = [each.configuration for each in readings if each and each.configuration]
    found = []
    for market in editor.markets:
        out = sum(market in row.not_in for row in rows)
        found.append(
            [
                market,
                MARKETS[market],
                "false" if 0 < out == len(rows) else "mixed" if out else "true",
            ]
        )
    return found


def _result(result: ConfigurationResult, numbers: Numbers) -> list[str]:
    fraction = "" if result.fraction is None else f"{numbers.ratio(result.fraction)} "
    return [fraction + result.verdict.word, result.verdict.value]
