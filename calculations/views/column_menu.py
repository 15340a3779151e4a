"""The meanings that the preview offers for a column: a few likely ones, and all the rest."""

import re
from collections.abc import Iterator

from ..sheets.headings import OWN_INPUTS, ROLES, units_in
from ..sheets.tables import Column, SheetTable
from ..sheets.values import holds_value

Choice = tuple[str, str]  # "role:unit", and its label

MOST_LIKELY = 7
_CELLS_TRIED = 20
_WORDS = ("mode", "band", "radio")
# Meanings that are mistaken for one another, the commonest first.
_GROUPS = {
    "Labels": (*_WORDS, "frequency", "channel"),
    "Powers": ("power", "max_tune_up", "tune_up", "measured", "eirp", "erp", "averaged_power"),
    "Gains": ("gain", "directional_gain", "chain_gain", "array_gain"),
    "Corrections": ("tolerance", "loss", "addition", "duty", "duty_correction"),
    "Distances": ("distance", "min_distance", "field_distance"),
    "Printed results": (
        "density", "limit", "e_field", "e_limit", "ratio", "threshold", "test_value", "verdict",
    ),
}  # fmt: skip


def label_of(role: str, unit: str) -> str:
    about = ROLES[role]
    return f"{about.label}, {unit or 'unit in each cell'}" if about.units else about.label


def _choice(role: str, unit: str) -> Choice:
    return f"{role}:{unit}", label_of(role, unit)


def all_choices() -> list[tuple[str, list[Choice]]]:
    """List every meaning in every unit, in groups."""
    grouped = {role for roles in _GROUPS.values() for role in roles}
    rest = tuple(role for role in ROLES if role and role not in grouped and role not in OWN_INPUTS)
    return [
        (title, [_choice(role, unit) for role in roles for unit in (*ROLES[role].units, "")])
        for title, roles in (_GROUPS | {"Less usual": rest}).items()
    ]


def likely_choices(table: SheetTable, column: Column) -> list[Choice]:
    """List what else the column may hold. One that the user has set comes first."""
    present = (column.role, column.unit if ROLES[column.role].units else "")
    others = [each for each in dict.fromkeys(_candidates(table, column)) if each != present]
    chosen = [(column.role, column.unit)] if column.is_chosen else []
    found = dict.fromkeys([*chosen, *others[:MOST_LIKELY]])
    # Setting "Not read" also dismisses a column that the reader would ask about.
    return [_choice(*each) for each in found | {("", ""): None}]


def _candidates(table: SheetTable, column: Column) -> Iterator[tuple[str, str]]:
    texts = [text for text in table.texts(column)[:_CELLS_TRIED] if text]
    if column.role in _WORDS or not any(map(holds_value, texts)):
        yield from ((role, "") for role in (*_WORDS, "verdict"))
        if not any(map(holds_value, texts)):
            return
    kin = next((roles for roles in _GROUPS.values() if column.role in roles), ())
    ordered = [*kin, *(role for roles in _GROUPS.values() for role in roles)]
    units = [column.unit] if column.unit else units_in(column.heading)
    if not units and any(re.search(r"\d ?(db|[mkg]hz|m?w|[cm]m)", t.lower()) for t in texts):
        in_cells = units_in(texts[0])
        yield from ((r, "") for r in ordered if set(in_cells) & set(ROLES[r].units))
    same_unit = [(role, unit) for unit in units for role in ordered if unit in ROLES[role].units]
    if "dB" in units:  # labs also write it for dBi
        same_unit.insert(0, ("gain", "dBi"))
    yield from same_unit[: MOST_LIKELY - 1]
    yield from ((column.role, unit) for unit in ROLES[column.role].units[:3])
    if not same_unit:
        yield from _by_size(table.values(column))


def _by_size(values: list[float]) -> Iterator[tuple[str, str]]:
    """Suggest meanings for numbers that have no unit."""
    low, high = min(values, default=0), max(values, default=0)
    if low >= 100:
        yield from (("frequency", "MHz"), ("power", "mW"), ("eirp", "mW"), ("channel", ""))
        return
    if low >= 0 and high < 1:
        yield from (("density", "mW/cm²"), ("ratio", "fraction"), ("power", "W"))
    yield from (("power", "dBm"), ("gain", "dBi"))
    if low >= 0:
        yield from (("distance", "cm"), ("power", "mW"), ("tolerance", "dB"), ("duty", "%"))
        yield "channel", ""
    yield "eirp", "dBm"
