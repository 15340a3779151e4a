"""Gives a table the tolerance, band or measuring distance that stands around it."""

from collections.abc import Iterable, Sequence

from ...engine import rounding, units
from ...parsing import quantities
from ..asking import Blank, Spot
from ..band_names import presets_in, scope_of
from ..edits import Edit, Recast, Supply, Wait, supply_value
from ..grid import Line
from ..roles import CONDUCTED, RADIATED, ColumnRole
from ..running_text.facts import Fact, Kind
from ..tables import SheetTable
from .proposals import Ask, Change, Proposals, Typed
from .rule import Example, TableContext, rule
from .unclear_headings import USUAL_TEST_M

_MEASURED_AT = Blank("the measuring distance in m", "3", quantities.distance_m)
_COLUMN_FOR: dict[Kind, tuple[ColumnRole, str]] = {
    "gain": (ColumnRole.GAIN, "dBi"),
    "tolerance": (ColumnRole.TOLERANCE, "dB"),
    "distance": (ColumnRole.DISTANCE, "cm"),
    "field_distance": (ColumnRole.FIELD_DISTANCE, "m"),
}


def set_value(kind: Kind, value: float, lines: Iterable[Line]) -> Supply:
    role, unit = _COLUMN_FOR[kind]
    return supply_value(role, unit, role.label, value, lines)


def take_stated(
    context: TableContext, kind: Kind, lines: Sequence[Line], *, far: bool
) -> Proposals:
    """Give each line the nearest stated value. With `far`, the whole file counts."""
    role, unit = _COLUMN_FOR[kind]
    taking: dict[Fact, list[Line]] = {}
    for line in lines:
        if fact := context.around.nearest(kind, line, far=far):
            taking.setdefault(fact, []).append(line)
    for fact, own in taking.items():
        value = f"{role.label} {rounding.exact(fact.value)} {unit}"
        reason = f"{value} is taken from {fact.place}: {fact.quoted}."
        yield Change(reason, set_value(kind, fact.value, own), is_noted=True)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", "Note: the tolerance is 1 dB", dbm=[24]))
def stated_tolerance(context: TableContext) -> Proposals:
    table = context.table
    lines = [line for line in table.lines if not _has_tolerance(table, line)]
    yield from take_stated(context, "tolerance", lines, far=not table.is_document)


def _has_tolerance(table: SheetTable, line: Line) -> bool:
    powers = " ".join(f"{c.text(line)} {c.heading}" for c in table.having(*CONDUCTED, *RADIATED))
    is_either_way = any(sign in powers for sign in ("±", "+/-", "+-"))
    return is_either_way or table.has(line, ColumnRole.TOLERANCE, ColumnRole.MAX_TUNE_UP)


def _without_measuring_distance(table: SheetTable) -> list[Line]:
    if any(column.says(r"(@|\bat) ?\d") for column in table.having(ColumnRole.FIELD)):
        return []
    measured = (line for line in table.lines if table.has(line, ColumnRole.FIELD))
    return [line for line in measured if not table.has(line, ColumnRole.FIELD_DISTANCE)]


@rule(Example("Measured at 3 m", "f (MHz)|Level (dBuV/m)", "915|95.23", dbm=[0]))
def stated_measuring_distance(context: TableContext) -> Proposals:
    lines = _without_measuring_distance(context.table)
    yield from take_stated(context, "field_distance", lines, far=not context.table.is_document)


@rule(Example("f (MHz)|Level (dBuV/m)|Power (dBm)", "915|95.23|0.00", dbm=[0]))
def measuring_distance_from_the_eirp(context: TableContext) -> Proposals:
    table = context.table
    if not (lines := _without_measuring_distance(table)):
        return
    field = table.having(ColumnRole.FIELD)[0]
    levels = [
        c for c in table.having(*CONDUCTED, *RADIATED, ColumnRole.OTHER_POWER) if c.unit == "dBm"
    ]
    for metres in USUAL_TEST_M:
        for level in levels:
            apart_db = [
                abs(units.to_db(units.eirp_mw_from_field(dbuv_m, metres)) - dbm)
                for dbuv_m, dbm in table.pairs(field, level)
                if abs(dbuv_m) < 300
            ]
            if apart_db and max(apart_db) < 0.1:
                reason = f"“{level.heading}” is the field strength at {metres} m, as an EIRP."
                edits = Recast(level, ColumnRole.EIRP), set_value("field_distance", metres, lines)
                yield Change(reason, *edits, is_noted=True)
                return


@rule(Example("f (MHz)|Level (dBuV/m)", "915|95.23", asks="measuring-distance"))
def missing_measuring_distance(context: TableContext) -> Proposals:
    table, lines = context.table, _without_measuring_distance(context.table)

    def as_typed(answer: str) -> list[Edit]:
        return [set_value("field_distance", quantities.distance_m(answer), lines)]

    if lines:
        yield Ask(
            "measuring-distance",
            Spot(table, table.having(ColumnRole.FIELD)[0]),
            "At what distance was this field strength measured?",
            typed=Typed(_MEASURED_AT, as_typed),
            meanwhile=[Wait(lines)],
        )


@rule(
    Example("f (MHz)|P (dBm)|Gain (dBi)", "Bluetooth", "2402|4|0", reads={"Band": ColumnRole.BAND})
)
def band_from_a_title(context: TableContext) -> Proposals:
    table = context.table

    def band(line: Line) -> str:
        section = table.sections.get(line.number)
        text = " ".join((section.text if section else table.title).split())
        is_band = presets_in(text) or scope_of(text).spans or not section
        return text.rpartition(" of ")[2].strip(": ")[:60] if is_band else ""

    if not table.having(ColumnRole.BAND):
        bands = {line.number: band(line) for line in table.lines}
        yield Change(
            "The title above the rows names their band.", Supply(ColumnRole.BAND, "", "Band", bands)
        )
