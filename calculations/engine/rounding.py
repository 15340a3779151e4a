"""Round figures for display and for KDB 447498. The results themselves stay unrounded."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_WIDE = Context(prec=400)
_MOST_PLACES = 60


def _decimal(value: float) -> Decimal:
    # 14 digits drop binary noise, so that 2.675 rounds as it reads.
    return Decimal(f"{value:.14g}")


def _quantize(value: float, places: int, mode: str) -> Decimal:
    rounded = _decimal(value).quantize(Decimal(1).scaleb(-places), mode, _WIDE)
    return rounded or abs(rounded)  # never "-0.00"


def half_up(value: float, places: int = 0) -> float:
    return float(_quantize(value, places, ROUND_HALF_UP))


def up(value: float, places: int) -> float:
    return float(_quantize(value, places, ROUND_CEILING))


def down(value: float, places: int) -> float:
    return float(_quantize(value, places, ROUND_FLOOR))


@lru_cache(maxsize=4096)  # an edit changes few of a page's numbers
def fixed(value: float, places: int) -> str:
    return f"{_quantize(value, places, ROUND_HALF_UP):f}"


@lru_cache(maxsize=4096)
def places_for(
    value: float, places: int, digits: int | None = None, limit: float | None = None
) -> int:
    """Return how many decimals to print: `places`, or enough for `digits` significant ones.

    More are added while the value would print as zero, or a failing value as its limit.
    """
    if digits and value:
        places = digits - 1 - Decimal(f"{value:.{digits - 1}e}").adjusted()
    exceeded = limit if limit is not None and _decimal(value) > _decimal(limit) else None
    while value and places < _MOST_PLACES:
        shown = half_up(value, places)
        if shown and (exceeded is None or shown > half_up(exceeded, places)):
            break
        places += 1
    return places


def shown(value: float, places: int, digits: int | None = None, limit: float | None = None) -> str:
    return fixed(value, places_for(value, places, digits, limit))


@lru_cache(maxsize=4096)  # a page shows the same ratios again after each edit
def ratio(value: float, digits: int | None = None) -> str:
    return shown(value, 3, digits, limit=1)


def decibels(value: float) -> str:
    return fixed(value, 2)


def distance(value_cm: float) -> str:
    """Format a required distance, rounding up."""
    return fixed(up(value_cm, 1), 1)


def allowed_gain(value_db: float) -> str:
    """Format an allowed gain or a margin, rounding down."""
    return fixed(down(value_db, 2), 2)


def significant_down(value: float, digits: int) -> float:
    return down(value, digits - 1 - _decimal(value).adjusted())


def exact(value: float, places: int = 0) -> str:
    """Format an input as it was given, with at least `places` decimals and none dropped."""
    exponent = _decimal(value).normalize().as_tuple().exponent
    return fixed(value, max(places, -int(exponent)))


def duty(percent: float) -> str:
    """Format a duty cycle as it was given, but cut a fraction such as 1/3 to six digits."""
    return exact(float(f"{percent:.6g}"))


def span(low: float, high: float) -> str:
    return exact(low) if low == high else f"{exact(low)}–{exact(high)}"
