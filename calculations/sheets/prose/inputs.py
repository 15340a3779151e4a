"""Turns a passage's inputs into a table of one row, which then goes through the reader's rules."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine import units
from ...parsing.numbers import written
from ...parsing.quantities import from_any_db
from ..grid import Cell, Line
from ..roles import ColumnRole
from ..tables import Column, SheetTable
from ..values import SAME_DB
from .amounts import Amount
from .cues import CONDUCTED_POWERS, RADIATED_POWERS, TEST_LIMITS
from .passages import LEVELS, Passage

_DECLARED = r"nominal|rated|specified|declar|tune|target|measured"
_SET_BY_THE_MAKER = r"nominal|rated|specified|target"
_CHAIN = re.compile(r"\b(?:chain|ant(?:enna)?|port)[ .#]{0,2}(\d|[a-d](?= ?[:=)]))\b(?![.,]\d)")
_PER_CHAIN = re.compile(r"\b(per|each) (tx )?(chain|antenna|port|path)\b")
_NOMINAL_MHZ = (2400, 5000, 5800)  # written as "2.4 GHz", these name a band
_DIPOLE = units.from_db(units.DIPOLE_GAIN_DB)


class Input(NamedTuple):
    role: ColumnRole
    unit: str
    text: str
    source: Amount
    heading: str = ""


def table_of(passage: Passage, index: int) -> SheetTable:
    table = SheetTable("", [], None, ".", index=index, is_document=True, is_prose=True)
    cells = []
    for position, each in enumerate(_inputs(passage)):
        place = passage.place(each.source)
        quoted = " ".join(
            passage.flow.text[each.source.statement.start :][: len(each.source.statement.text)][
                :160
            ].split()
        )
        column = Column(
            position, each.heading or each.role.label, each.role, each.unit, place=place
        )
        reason = f"It is taken from {place}: “{quoted}”"
        table.columns.append(column._replace(is_known=bool(each.role), reasons=(reason,)))
        cells.append(Cell(each.text, is_number=True, place=place))
    table.lines = [Line(index + 1, cells)]
    return table


def _inputs(passage: Passage) -> Iterator[Input]:
    if passage.technology:
        yield Input(ColumnRole.MODE, "", passage.technology, passage.having(*LEVELS)[0])
    yield from _frequency(passage)
    levels = list(_levels(passage))
    yield from levels
    if gain := _highest(passage.stated(ColumnRole.GAIN)):
        yield Input(ColumnRole.GAIN, "dBi", _in_db(gain_factor(gain, passage)), gain)
    for each in passage.stated(ColumnRole.LOSS)[:1]:
        yield Input(ColumnRole.LOSS, "dB", written(abs(each.shown)), each, _label(each))
    for each in passage.having(ColumnRole.ADDITION):
        yield Input(ColumnRole.NONE, "dB", written(each.shown), each, _label(each))
    yield from _duty(passage, levels)
    if distances := passage.having(ColumnRole.DISTANCE):
        closest = min(distances, key=Amount.linear)
        yield Input(ColumnRole.DISTANCE, "cm", written(round(closest.linear(), 6)), closest)
    if limits := passage.having(ColumnRole.TEST_LIMIT) or passage.having(ColumnRole.TEST_VALUE):
        limit = min(e.shown if e.role is ColumnRole.TEST_LIMIT else TEST_LIMITS[0] for e in limits)
        yield Input(ColumnRole.TEST_LIMIT, "", written(limit), limits[0], "Limit of the test value")


def _label(amount: Amount) -> str:
    """Give the last words before it, which the reader's rules take for its heading."""
    words = re.findall(r"[a-z]+", re.split(r"[\t\n.,;]", amount.words.strip(" \t\n:=."))[-1])
    kept = [each for each in words if each not in ("is", "a", "an", "has", "with", "db")][-3:]
    return f"{' '.join(kept).capitalize() or 'A figure'} (dB)"


def _in_db(linear: float) -> str:
    return written(round(units.to_db(max(linear, 1e-30)), 4))


def frequencies(passage: Passage) -> list[Amount]:
    found = [each for each in passage.having(ColumnRole.FREQUENCY) if each.shown > 0]
    found = [each for each in found if each.unit.name != "√GHz"] or found
    is_nominal = [
        e.unit.name == "GHz" and e.half_step >= 0.05 and e.linear() in _NOMINAL_MHZ for e in found
    ]
    return [each for each, nominal in zip(found, is_nominal, strict=True) if not nominal]


def _frequency(passage: Passage) -> Iterator[Input]:
    if found := frequencies(passage):
        span = sorted({round(each.linear(), 6) for each in found})
        text = "-".join(map(written, dict.fromkeys((span[0], span[-1]))))
        yield Input(ColumnRole.FREQUENCY, "MHz", text, found[0])
    elif named := passage.having(ColumnRole.FREQUENCY):
        bands = dict.fromkeys(f"{each.shown:g} {each.unit.name}" for each in named)
        yield Input(ColumnRole.BAND, "", " / ".join(bands), named[0])


def gain_factor(gain: Amount, passage: Passage) -> float:
    """Give a gain as a factor. In "EIRP = 2 dBm − 0.7 dBi", the gain is negative."""
    formulas = (each.formula for each in passage.amounts if each.role in RADIATED_POWERS)
    if any(f and gain in f.operands and f.is_subtracted(gain) for f in formulas):
        return 1 / gain.linear()
    return gain.linear()


def _most_exact(amounts: Sequence[Amount]) -> list[Amount]:
    """Drop each value that is only a rounding of another. One in dB is the original."""

    def is_rounded(amount: Amount) -> bool:
        return not amount.unit.is_decibels and any(
            (
                other.unit.is_decibels
                or other.half_step / max(other.shown, 1e-30)
                < amount.half_step / max(amount.shown, 1e-30)
            )
            and amount.fits(other.linear(), other.room * 1.005)
            for other in amounts
        )

    return [each for each in amounts if not is_rounded(each) and each.linear() > 0]


def _highest(amounts: Sequence[Amount]) -> Amount | None:
    return max(_most_exact(amounts), key=Amount.linear, default=None)


def tolerance_db(level: Amount, passage: Passage) -> float:
    """Give the tolerance that comes on top of a power or a field strength."""
    levels = [each for each in passage.amounts if each.role in LEVELS]
    found = [0.0]
    for tolerance in passage.having(ColumnRole.TOLERANCE):
        db = _spread_db(tolerance, level)
        before = [
            e for e in levels if e.statement is tolerance.statement and e.start < tolerance.start
        ]
        if before:
            is_its_own = level is before[-1] or level is before[-1].repeats
        else:
            # Stated apart, it goes with every power that does not hold it already.
            raised = (
                e.linear() * from_any_db(db) for e in levels if e.unit.kind == level.unit.kind
            )
            is_its_own = not any(level.fits(each, 1.01) for each in raised)
            is_its_own &= not _is_within_the_nominal(level, levels, db)
            is_its_own &= not re.search(r"includ|incl\.|with\b.{0,12}(tune|toler)", level.words)
            is_its_own &= level.role is not ColumnRole.EIRP or not passage.having(
                ColumnRole.POWER, ColumnRole.FIELD
            )
        if is_its_own and (before or not tolerance.is_operand):
            found.append(db)
    return max(found)


def _spread_db(tolerance: Amount, level: Amount) -> float:
    if tolerance.unit.kind == "%":
        return units.to_db(1 + abs(tolerance.linear()))
    if tolerance.unit.kind == "power" and not tolerance.unit.is_decibels:
        return units.to_db(1 + abs(tolerance.linear()) / max(level.linear(), 1e-30))
    return abs(tolerance.shown)


def _is_within_the_nominal(level: Amount, levels: Sequence[Amount], db: float) -> bool:
    """Say whether a measured power is a sample of a nominal one, and takes no tolerance."""
    nominal = (e for e in levels if e.role is level.role and re.search(_SET_BY_THE_MAKER, e.words))
    is_measured = "measur" in level.words and not re.search(_SET_BY_THE_MAKER, level.words)
    return is_measured and any(level.linear() <= e.linear() * from_any_db(db) for e in nominal)


def _top(amounts: Sequence[Amount], passage: Passage) -> tuple[float, Amount] | None:
    """Give the highest with its tolerance, in mW or as a field strength. An ERP becomes an EIRP."""
    tops = [
        (
            e.linear()
            * from_any_db(tolerance_db(e, passage))
            * (_DIPOLE if e.role is ColumnRole.ERP else 1),
            e,
        )
        for e in _most_exact(amounts)
    ]
    return max(tops, key=lambda pair: pair[0], default=None)


def comes_from_the_field(amount: Amount, passage: Passage) -> bool:
    """Say whether a power is worked out from a field strength, and not stated by itself."""
    earlier = [
        each for each in passage.amounts if each.role in LEVELS and each.start < amount.start
    ]
    if amount.repeats:
        return comes_from_the_field(amount.repeats, passage)
    has_power = any(
        e.role is not ColumnRole.FIELD and re.search(_DECLARED, e.words) for e in (*earlier, amount)
    )
    return bool(earlier) and earlier[0].role is ColumnRole.FIELD and not has_power


def _is_an_input(amount: Amount, passage: Passage) -> bool:
    if comes_from_the_field(amount, passage):
        return False
    if amount.is_operand:  # it mostly repeats what the text has stated
        others = (e for e in passage.having(*LEVELS) if not e.is_operand and e.unit.kind == "power")
        return not any(amount.fits(each.linear(), each.room * 1.01) for each in others)
    return True


def _heading_of(power: Amount) -> str:
    """Give a conducted power the heading that makes the reader's rules ask about it, or ""."""
    around = power.words[-60:] + re.split(r"[\n\t\d]", power.tail)[0]
    is_average = power.role is ColumnRole.AVERAGED_POWER or "averag" in power.words
    if _PER_CHAIN.search(around):
        return "Average power per chain" if is_average else "Power per chain"
    return "Average power" if is_average else ""


def _levels(passage: Passage) -> Iterator[Input]:
    levels = [each for each in passage.having(*LEVELS) if _is_an_input(each, passage)]
    conducted = _top([each for each in levels if each.role in CONDUCTED_POWERS], passage)
    radiated = _top([each for each in levels if each.role is ColumnRole.EIRP], passage)
    radiated = max(
        filter(None, (radiated, _top([e for e in levels if e.role is ColumnRole.ERP], passage))),
        key=lambda pair: pair[0],
        default=None,
    )
    field = _top([each for each in levels if each.role is ColumnRole.FIELD], passage)
    metres = max(passage.having(ColumnRole.FIELD_DISTANCE), key=Amount.linear, default=None)
    if field and not (conducted or radiated):
        yield Input(ColumnRole.FIELD, field[1].unit.name, _in_db(field[0]), field[1])
        if metres:
            yield Input(ColumnRole.FIELD_DISTANCE, "m", written(metres.linear() / 100), metres)
        return
    if field and metres:
        mw = units.eirp_mw_from_field(min(units.to_db(field[0]), 300), metres.linear() / 100)
        radiated = max((mw, field[1]), radiated or (0, field[1]), key=lambda pair: pair[0])
    if conducted:
        source = conducted[1]
        heading = _heading_of(source)
        for mw, each in _chains(levels, source, passage) or [conducted]:
            yield Input(ColumnRole.MAX_TUNE_UP, "dBm", _in_db(mw), each, heading)
    if radiated:
        yield Input(ColumnRole.EIRP, "dBm", _in_db(radiated[0]), radiated[1])


def _chains(levels: list[Amount], top: Amount, passage: Passage) -> list[tuple[float, Amount]]:
    """Give the power of each numbered chain, unless the highest power is none of theirs."""
    by_chain: dict[str, list[Amount]] = {}
    for each in levels:
        if each.role in CONDUCTED_POWERS and (
            named := _CHAIN.findall((each.repeats or each).words)
        ):
            by_chain.setdefault(named[-1], []).append(each)
    if not any(top in own for own in by_chain.values()):
        return []
    return [found for own in by_chain.values() if (found := _top(own, passage))]


def _duty(passage: Passage, levels: list[Input]) -> Iterator[Input]:
    """Take a duty cycle if the text calls it one, and gives no higher average of its own."""
    duties = [each for each in passage.having(ColumnRole.DUTY) if not each.is_last_resort]
    duty = max(duties, key=Amount.linear, default=None)
    if not duty or not levels or duty.linear() >= 1:
        return
    level, average = levels[0], _highest(passage.having(ColumnRole.AVERAGED_POWER))
    if average and level.role is ColumnRole.MAX_TUNE_UP:
        if units.to_db(average.linear() / duty.linear()) > float(level.text) + SAME_DB:
            return
    yield Input(ColumnRole.DUTY, "%", written(round(100 * duty.linear(), 6)), duty)
