"""Tells a study of a dish, whose densities close by do not follow the far-field formula."""

import re

from ...engine.beam import DISH_FROM_DBI
from ...engine.power import power_of
from ..rows import SheetRow


def is_about_a_dish(text: str) -> bool:
    has_a_dish = re.search(r"(?i)diameter|aperture|\bdish|reflector", text)
    return bool(has_a_dish and re.search(r"(?i)near[ -]?(field|zone)|fresnel", text))


def may_be_a_dish(row: SheetRow) -> bool:
    configuration = row.configuration
    gain_dbi = power_of(configuration).gain_dbi
    return bool(configuration.aperture) or gain_dbi is None or gain_dbi >= DISH_FROM_DBI
