"""From one row's cells to a configuration."""

import re
from contextlib import suppress

from ..engine import InputError, bands, rounding, units
from ..engine.case import Configuration
from ..engine.reading import parse
from ..parsing import quantities
from ..parsing.numbers import Unreadable
from .cells import CellError, RowCells
from .headings import rules_in
from .powers import RowPower
from .tables import Column


class SheetRow:
    """A row, read. Raises `CellError` if it cannot be."""

    def __init__(self, cells: RowCells) -> None:
        self.cells = cells
        self.radio = " ".join(map(cells.text, cells.filled("radio")))
        cells.keys |= {"band": cells.label("band"), "mode": cells.label("mode")}
        self._frequency()
        self.lower_powers_dbm = RowPower(cells).lower_dbm
        distances = cells.values("distance", quantities.separation_cm)
        self.distance = min(distances, key=lambda each: each.value, default=None)
        if self.distance is None and cells.table.having("distance"):
            cells.notes.append("A row with no separation takes the product's.")
        if any(not each.value for each in cells.values("distance", quantities.distance_cm)):
            cells.notes.append(f"A separation of 0 is taken as {units.CONTACT_CM} cm.")
        self._remarks()
        try:
            self.configuration = parse(Configuration, cells.keys)
        except InputError as error:
            problem = error.problems[0]
            if source := cells.used.get(str(problem.path[0])):
                raise cells.error(source.column, problem.message) from None
            raise CellError(f"{cells.table.row_name(cells.line)}: {problem}") from None

    def _frequency(self) -> None:
        cells = self.cells
        if found := cells.values("frequency", quantities.frequency):
            each = [
                f
                for one in found
                for f in (one.value if isinstance(one.value, list) else [one.value])
            ]
            cells.take(
                "frequency_mhz", found[0], each[0] if len(each) == 1 else [min(each), max(each)]
            )
            return
        band, mode = self.cells.keys["band"], self.cells.keys["mode"]
        span = None if cells.table.having("frequency") else _span_of(band, mode)
        if span is None:
            raise cells.missing(("frequency",), "a frequency")
        self.cells.keys["frequency_mhz"] = list(span)
        cells.notes.append(
            f"There is no frequency column: the band preset gives "
            f"{rounding.span(*span)} MHz for “{band or mode}”."
        )

    def _remarks(self) -> None:
        for key in ("duty_reason", "near_field_reason", "evaluated_source"):
            self.cells.keys[key] = " ".join(map(self.cells.text, self.cells.filled(key)))
        ratios = self.cells.values("evaluated", quantities.plain)
        self.cells.keys["evaluated"] = {self._rule_of(each.column): each.value for each in ratios}

    def _rule_of(self, column: Column) -> str:
        if len(rules := rules_in(column.heading)) != 1:
            raise self.cells.error(column, "name one rule set in the heading, such as fcc-1.1310")
        return rules[0]


def _span_of(band: str, mode: str) -> tuple[float, float] | None:
    """The frequencies that a row's labels name."""
    with suppress(Unreadable):
        if isinstance(stated := quantities.frequency(band, ""), list):
            return stated[0], stated[1]
    named = bands.named_by(band) or bands.named_by(mode)
    if not named and re.search(r"(?<![\d.,])5 ?ghz", f"{band} {mode}".lower()):
        named = tuple(each for each in bands.PRESETS if each.name.startswith("Wi-Fi 5"))
    if named and named[0].family == "Wi-Fi":  # "2.4 GHz" with the mode "BT" is Bluetooth
        named = (
            tuple(
                b for b in bands.named_by(f"{band} {mode}") if b.family in ("Bluetooth", "802.15.4")
            )
            or named
        )
    if not named:
        return None
    return min(each.range_mhz[0] for each in named), max(each.range_mhz[1] for each in named)
