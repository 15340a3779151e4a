"""List the meanings that the preview offers for a column: a few likely ones, and the rest."""

import re
from collections.abc import Iterator

from ..sheets.headings import units_in
from ..sheets.roles import OF_OUR_WORKBOOK, ColumnRole
from ..sheets.tables import Column, SheetTable
from ..sheets.values import holds_value

Choice = tuple[str, str]  # A choice is "role:unit" and its label.

MOST_LIKELY = 7
_CELLS_TRIED = 20
_WORDS = (ColumnRole.MODE, ColumnRole.BAND, ColumnRole.RADIO)
# Each group holds meanings that are mistaken for one another, the commonest first.
_GROUPS: dict[str, tuple[ColumnRole, ...]] = {
    "Labels": (*_WORDS, ColumnRole.FREQUENCY, ColumnRole.CHANNEL),
    "Powers": (
        ColumnRole.POWER,
        ColumnRole.MAX_TUNE_UP,
        ColumnRole.TUNE_UP,
        ColumnRole.MEASURED,
        ColumnRole.EIRP,
        ColumnRole.ERP,
        ColumnRole.AVERAGED_POWER,
    ),
    "Gains": (
        ColumnRole.GAIN,
        ColumnRole.DIRECTIONAL_GAIN,
        ColumnRole.CHAIN_GAIN,
        ColumnRole.ARRAY_GAIN,
    ),
    "Corrections": (
        ColumnRole.TOLERANCE,
        ColumnRole.LOSS,
        ColumnRole.ADDITION,
        ColumnRole.DUTY,
        ColumnRole.DUTY_CORRECTION,
    ),
    "Distances": (ColumnRole.DISTANCE, ColumnRole.MIN_DISTANCE, ColumnRole.FIELD_DISTANCE),
    "Printed results": (
        ColumnRole.DENSITY,
        ColumnRole.LIMIT,
        ColumnRole.E_FIELD,
        ColumnRole.E_LIMIT,
        ColumnRole.RATIO,
        ColumnRole.THRESHOLD,
        ColumnRole.TEST_VALUE,
        ColumnRole.VERDICT,
    ),
}


def label_of(role: ColumnRole, unit: str) -> str:
    return f"{role.label}, {unit or 'unit in each cell'}" if role.units else role.label


def _choice(role: ColumnRole, unit: str) -> Choice:
    return f"{role}:{unit}", label_of(role, unit)


def all_choices() -> list[tuple[str, list[Choice]]]:
    """List every meaning in every unit, in groups."""
    grouped = {role for roles in _GROUPS.values() for role in roles}
    rest = tuple(role for role in ColumnRole if role and role not in (*grouped, *OF_OUR_WORKBOOK))
    return [
        (title, [_choice(role, unit) for role in roles for unit in (*role.units, "")])
        for title, roles in (_GROUPS | {"Less usual": rest}).items()
    ]


def likely_choices(table: SheetTable, column: Column) -> list[Choice]:
    """List what else the column may hold. One that the user has set comes first."""
    present = (column.role, column.unit if column.role.units else "")
    others = [each for each in dict.fromkeys(_candidates(table, column)) if each != present]
    chosen = [(column.role, column.unit)] if column.is_chosen else []
    found = dict.fromkeys([*chosen, *others[:MOST_LIKELY]])
    # Setting "Not read" also dismisses a column that the reader would ask about.
    return [_choice(*each) for each in found | {(ColumnRole.NONE, ""): None}]


def _candidates(table: SheetTable, column: Column) -> Iterator[tuple[ColumnRole, str]]:
    texts = [text for text in table.texts(column)[:_CELLS_TRIED] if text]
    has_values = any(map(holds_value, texts))
    if column.role in _WORDS or not has_values:
        yield from ((role, "") for role in (*_WORDS, ColumnRole.VERDICT))
    if has_values:
        yield from _numeric_candidates(table, column, texts)


def _numeric_candidates(
    table: SheetTable, column: Column, texts: list[str]
) -> Iterator[tuple[ColumnRole, str]]:
    """Suggest meanings for a column of numbers by their unit, or else by their size."""
    kin = next((roles for roles in _GROUPS.values() if column.role in roles), ())
    ordered = [*kin, *(role for roles in _GROUPS.values() for role in roles)]
    units = [column.unit] if column.unit else units_in(column.heading)
    if not units and any(re.search(r"\d ?(db|[mkg]hz|m?w|[cm]m)", t.lower()) for t in texts):
        in_cells = units_in(texts[0])
        yield from ((r, "") for r in ordered if set(in_cells) & set(r.units))
    same_unit = [(role, unit) for unit in units for role in ordered if unit in role.units]
    if "dB" in units:  # Labs also write dB for dBi.
        same_unit.insert(0, (ColumnRole.GAIN, "dBi"))
    yield from same_unit[: MOST_LIKELY - 1]
    yield from ((column.role, unit) for unit in column.role.units[:3])
    if not same_unit:
        yield from _by_size(table.values(column))


def _by_size(values: list[float]) -> Iterator[tuple[ColumnRole, str]]:
    """Suggest meanings for numbers that have no unit."""
    low, high = min(values, default=0), max(values, default=0)
    if low >= 100:
        yield from (
            (ColumnRole.FREQUENCY, "MHz"),
            (ColumnRole.POWER, "mW"),
            (ColumnRole.EIRP, "mW"),
            (ColumnRole.CHANNEL, ""),
        )
        return
    if low >= 0 and high < 1:
        yield from (
            (ColumnRole.DENSITY, "mW/cm²"),
            (ColumnRole.RATIO, "fraction"),
            (ColumnRole.POWER, "W"),
        )
    yield from ((ColumnRole.POWER, "dBm"), (ColumnRole.GAIN, "dBi"))
    if low >= 0:
        yield from (
            (ColumnRole.DISTANCE, "cm"),
            (ColumnRole.POWER, "mW"),
            (ColumnRole.TOLERANCE, "dB"),
            (ColumnRole.DUTY, "%"),
        )
        yield ColumnRole.CHANNEL, ""
    yield ColumnRole.EIRP, "dBm"
