"""Print the signs and precautions that 47 CFR §1.1307(b)(4) requires at a fixed site."""

from collections.abc import Iterator
from typing import NamedTuple

from ...engine import rounding, units
from ...engine.results import SignDistances
from ..document import Block, Heading, Paragraph, Row, Table, Zone, ZoneChart
from ..scope import Scope

_LEAD = (
    "47 CFR §1.1307(b)(4) sorts the places around a fixed site into categories by their exposure. "
    "Each distance is measured from the antennas along the main beam, for the worst case."
)
_OTHERS = (
    "Other licensees at the site were not counted. Each that causes more than 5 % of the limit "
    "shares the responsibility for it (§1.1307(b)(5))."
)
_BEYOND = (
    "Beyond the greatest of these distances lies Category One, where a green INFORMATION "
    "sign is optional."
)


class Category(NamedTuple):
    name: str
    exposure: str
    sign: str
    needs: str
    colour: str


_CATEGORIES = (
    Category(
        "Two", "Above the general limit", "NOTICE (blue)", "Access control and training", "#9ecae1"
    ),
    Category(
        "Three",
        "Above the occupational limit",
        "CAUTION (yellow)",
        "Also barriers or markings, and time averaging or protective equipment",
        "#ffe066",
    ),
    Category(
        "Four",
        "Above ten times the occupational limit",
        "WARNING (orange); DANGER (red) where contact injures at once",
        "No entry until the exposure is brought down to a lower category",
        "#f59f3c",
    ),
)


def _needed(distances: SignDistances) -> list[tuple[Category, float]]:
    """Give each category that reaches beyond 20 cm, with its reach in metres, rounded up."""
    pairs = zip(_CATEGORIES, distances, strict=True)
    return [(each, rounding.up(cm / 100, 2)) for each, cm in pairs if cm > units.MOBILE_CM]


def section(scope: Scope) -> Iterator[Block]:
    results = (each.sign_distances_cm for each in scope.evaluation.rules)
    needed = next((_needed(distances) for distances in results if distances), [])
    if not needed:
        return
    yield Heading("Signs at the Site")
    yield Paragraph(_LEAD)
    rows = [
        Row([each.name, each.exposure, each.sign, each.needs, rounding.exact(metres, 2)])
        for each, metres in needed
    ]
    header = ["Category", "Exposure", "Sign", "Also Required", "Within (m)"]
    yield Table(header, rows, 4, notes=[_BEYOND])
    zones = [
        Zone(f"{e.sign.split()[0]}, within {rounding.exact(m, 2)} m", m, e.colour)
        for e, m in needed
    ]
    yield ZoneChart("The categories to scale, as if the main beam pointed every way", zones)
    yield Paragraph(_OTHERS)
