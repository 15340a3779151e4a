"""Write a configuration as one row of cells, and read typed cells back into a configuration."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from ...engine import Case, InputError, bounds, units
from ...engine.antennas import with_worst_antenna
from ...engine.case import TALK_PERCENT, Configuration, Radio
from ...engine.errors import Path
from ...engine.reading import parse
from ...engine.rules import RULE_SETS
from ...parsing import quantities
from ...parsing.arithmetic import calculated
from ...parsing.inputs import BY_KEY, INPUTS, Input
from ...parsing.numbers import Unreadable, written
from ...reports.document import printable
from .draft import Cells
from .power_cell import chain_gains, power_cells, read_power

T = TypeVar("T")

_TYPED = [each for each in INPUTS if each.parse]
_IN_GRID = {
    each.cell: each.title for each in INPUTS if each.place == "grid" or each.key == "power_dbm"
}
FIRST_COLUMNS = ("band", "mode", "frequency", "power", "tolerance", "gain")
# The others appear once they are used. A row's markets are ticks, which are kept in `not_in`.
COLUMNS = {name: _IN_GRID[name] for name in (*FIRST_COLUMNS, *_IN_GRID) if name != "not_in"}
RESULT_CELLS = {f"evaluated:{rule.id}": rule.name for rule in RULE_SETS.values()}
DETAILS = {each.cell: each.title for each in _TYPED if each.place != "grid"} | RESULT_CELLS
LABELS = COLUMNS | DETAILS | {"not_in": "Markets"}
# This cell holds `basis` as it was when the measured ratio was confirmed.
ASK_AGAIN = "evaluated_for"
_CALCULATED = {each.cell for each in INPUTS if each.unit}
_COIL_POWER_NEEDED = (
    "is needed. For a loop or coil, type its field strength, as “65 dBµV/m at 3 m”, or "
    "the power into it, or enter measured E and H in the row's details"
)


def cell_of(path: Path) -> str:
    """Name the cell that shows a problem at this path within a configuration."""
    key, *rest = map(str, path)
    if key in ("evaluated", "evaluated_sar"):
        return f"evaluated:{rest[0]}" if rest else "evaluated_source"
    if rest[-1:] == ["gain_dbi"]:
        return "gain"
    found = BY_KEY.get(".".join([key, *rest[:1]])) or BY_KEY.get(key)
    return found.cell if found else "power"


def one_line(text: str) -> str:
    """Reduce text to the one printable line that a text box can hold."""
    return re.sub(r"[\r\n]+", " ", printable(text)).strip()


def basis(row: Configuration, case: Case, radio: Radio) -> str:
    """Return a fingerprint that changes whenever a measured ratio may no longer hold."""
    conditions = float(case.distance_of(radio)), case.population, case.body_part
    row, _ = with_worst_antenna(row, radio.antennas)
    return hashlib.sha256(f"{row.figures}{conditions}".encode()).hexdigest()[:12]


def _text(about: Input, value: Any) -> str:
    """Write a value for its cell, with a unit wherever a bare number would be ambiguous."""
    if isinstance(value, bool):
        return about.shown(value)
    if isinstance(value, str):
        return value if about.is_prose else one_line(value)
    numbers = value if isinstance(value, list) else [value]
    if isinstance(numbers[0], str):
        return about.shown(value)
    unclear_up_to = {"MHz": quantities.COULD_BE_GHZ, "%": 1}.get(about.unit)
    is_unclear = unclear_up_to is not None and numbers[0] <= unclear_up_to
    text = "–".join(map(written, numbers))
    return f"{text} {about.unit}" if is_unclear else text


def cells_of(row: Configuration) -> Cells:
    cells = {each.cell: _text(each, each.of(row)) for each in _TYPED if each.is_used(row)}
    cells |= power_cells(row) | {"correlated": "" if row.correlated else "no"}
    if row.push_to_talk and row.duty_percent == TALK_PERCENT:
        del cells["duty"]
    cells |= {f"evaluated:{rule}": written(ratio) for rule, ratio in row.evaluated.items()}
    for rule, sar in row.evaluated_sar.items():
        figures = (written(each) for each in (sar.value_w_kg, sar.limit_w_kg) if each is not None)
        position = (sar.position or "").replace("-", " ")
        cells[f"evaluated:{rule}"] = (
            f"{' / '.join(figures)} {quantities.SAR_UNIT} {position}".strip()
        )
    return {name: value for name, value in cells.items() if value}


def _sar(text: str) -> dict[str, object] | None:
    """Read a measured SAR, or return None if the text is not one."""
    figures, position = quantities.sar_position(text)
    if (found := quantities.sar_w_kg(figures)) is None:
        return None
    return {"value_w_kg": found[0], "limit_w_kg": found[1], "position": position}


def is_blank(cells: Cells) -> bool:
    return not any(cells.get(name, "").strip() for name in (*COLUMNS, *DETAILS))


@dataclass
class RowReading:
    """Read a row's cells into a configuration, or record what is wrong with them."""

    cells: Cells
    configuration: Configuration | None = None
    errors: dict[str, str] = field(default_factory=dict)
    # This says how each cell that is not a plain number was understood.
    echo: dict[str, str] = field(default_factory=dict)
    _data: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        power = self._read("power", lambda text: read_power(text, self.cells.get("kind", "")))
        chains = power.keys.get("chains") if power else None
        for each in _TYPED:
            if not (chains and each.cell == "gain"):
                self._input(each)
        if not self.cells.get("frequency", "").strip():
            self.errors["frequency"] = "is needed"
        if power:
            self._power(*power)
        elif "measured_field" not in self._data:
            self.errors.setdefault(
                "power", _COIL_POWER_NEEDED if self._may_be_coil() else "is needed"
            )
        if chains:
            self._chains(chains)
        self._results()
        if self.errors:
            return
        try:
            self.configuration = parse(Configuration, self._data)
        except InputError as error:
            self.errors = {cell_of(problem.path): problem.message for problem in error.problems}
        else:
            self._echo_row(self.configuration)

    @property
    def is_mimo(self) -> bool:
        return "chains" in self._data

    def _read(self, cell: str, parser: Callable[[str], T]) -> T | None:
        text = self.cells.get(cell, "")
        try:
            if text.lstrip().startswith("=") and cell in _CALCULATED:
                text = written(calculated(text if "(" in text else text.replace(",", ".")))
            return parser(text) if text.strip() else None
        except Unreadable as error:
            self.errors[cell] = str(error)
            return None

    def _input(self, about: Input) -> None:
        if about.parse is None or (value := self._read(about.cell, about.parse)) is None:
            return
        about.put(self._data, value)
        if about.unit and not all(map(is_plain, re.split(r"(?<=\d)[-–]", self.cells[about.cell]))):
            shown = about.format(value) if about.format else f"{value:.5g}"
            self.echo[about.cell] = f"{shown} {about.unit}"

    def _power(self, keys: dict[str, Any], echo: str) -> None:
        if "measured_field" in self._data:
            self.errors["power"] = "leave this empty, since the measured fields take its place"
        if len({each["tolerance_db"] for each in (keys, self._data) if "tolerance_db" in each}) > 1:
            self.errors["tolerance"] = "the power has another tolerance; keep one of the two"
        self._data |= keys
        if not is_plain(self.cells["power"]):
            self.echo["power"] = echo

    def _may_be_coil(self) -> bool:
        value = self._data.get("frequency_mhz", units.LOOP_BELOW_MHZ)
        return bool((value[0] if isinstance(value, list) else value) < units.LOOP_BELOW_MHZ)

    def _chains(self, chains: list[dict[str, float | None]]) -> None:
        gains = self._read("gain", lambda text: chain_gains(text, len(chains)))
        for chain, gain in zip(chains, gains or (), strict=False):
            chain["gain_dbi"] = gain
        self._data["correlated"] = self.cells.get("correlated") != "no"

    def _results(self) -> None:
        for cell in filter(self.cells.__contains__, RESULT_CELLS):
            rule = cell.partition(":")[2]
            if sar := self._read(cell, _sar):
                self._data.setdefault("evaluated_sar", {})[rule] = sar
            elif cell not in self.errors:
                if (ratio := self._read(cell, quantities.plain)) is not None:
                    self._data.setdefault("evaluated", {})[rule] = ratio

    def _echo_row(self, row: Configuration) -> None:
        if probed := row.measured_field:
            self.echo["power"] = f"{probed.e_v_m:.4g} V/m, {probed.h_a_m:.4g} A/m"
        elif row.radiated and row.gain_dbi is not None:
            self.echo["gain"] = "not added"
        elif row.is_coil_power:
            self.echo["gain"] = "coil: none needed"
        if row.push_to_talk:
            self.echo["duty"] = f"{row.duty_percent:g} %, push to talk"


@lru_cache(maxsize=2000)
def _remembered(cells: tuple[tuple[str, str], ...]) -> RowReading:
    return RowReading(dict(cells))


def read_row(cells: Cells) -> RowReading:
    """Read a row through a cache, since each edit sends every row again with only one changed."""
    is_short = sum(map(len, (*cells, *cells.values()))) < bounds.MAX_TEXT
    return _remembered(tuple(cells.items())) if is_short else RowReading(cells)


def is_plain(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(\.\d+)?", text.strip()))
