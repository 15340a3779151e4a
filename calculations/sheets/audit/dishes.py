"""Tells a study of a dish, whose densities close by do not follow the far-field formula."""

import re
from collections.abc import Iterator, Sequence

from ...engine.beam import DISH_FROM_DBI
from ...engine.power import power_of
from ..roles import ColumnRole
from ..rows import SheetRow
from ..tables import SheetTable
from .result import Unchecked

_NEAR_FIELD = re.compile(r"(?i)near[ -]?(field|zone)|fresnel")


def is_about_a_dish(text: str) -> bool:
    has_a_dish = re.search(r"(?i)diameter|aperture|\bdish|reflector", text)
    return bool(has_a_dish and _NEAR_FIELD.search(text))


def may_be_a_dish(row: SheetRow) -> bool:
    configuration = row.configuration
    gain_dbi = power_of(configuration).gain_dbi
    return bool(configuration.aperture) or gain_dbi is None or gain_dbi >= DISH_FROM_DBI


def unchecked_regions(tables: Sequence[SheetTable]) -> Iterator[Unchecked]:
    """List the densities in a table of a dish's regions, since they are not recomputed."""
    for table in tables:
        if any(_NEAR_FIELD.search(line.text) for line in table.lines):
            for column in table.having(ColumnRole.DENSITY):
                for cell in (line.at(column.position) for line in table.lines):
                    if cell.text:
                        yield Unchecked(str(cell.at), cell.text, "it is in a region of a dish")
