"""Finds where a document's tables contradict what it declares of its product."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...engine import bands, units
from ...engine.power import power_of
from ...engine.rules.model import SAR_MHZ
from ...parsing import quantities
from ...parsing.numbers import Unreadable
from ..band_names import Scope
from ..roles import GAINS, ColumnRole
from ..rows import SheetRow
from ..tables import SheetTable
from ..technologies import families_of, technologies_in
from .description import Declared, Description, Radio
from .figures import figure
from .result import Query
from .row_check import RowCheck
from .sums import Sums

CONTRADICTIONS = ("distance-mismatch", "gain-mismatch", "radio-without-row")
_ROOM_DB = 0.06  # a gain of 2.15 dBi is often printed as 2.1
_SAME_DISTANCE = 0.02
_LONGEST_QUOTE = 160


def contradictions(
    description: Description, tables: Sequence[SheetTable], rows: Sequence[SheetRow], sums: Sums
) -> Iterator[Query]:
    """Compare the description with the rows. `tables` include those that gave no rows yet."""
    families = dict(zip(rows, families_of(rows), strict=True))
    yield from _closer_distances(description.distances_cm, families, sums)
    if rows:
        yield from _higher_gains(description.gains_dbi, families, sums)
        yield from _radios_without_rows(description, tables, families)


def _quoted(text: str) -> str:
    text = " ".join(text.split()).rstrip(".")
    return f"“{text}”" if len(text) <= _LONGEST_QUOTE else f"“{text[:_LONGEST_QUOTE]}…”"


def _name(row: SheetRow) -> str:
    table, line = row.cells.table, row.cells.line
    label = f"{row.configuration.band} {row.configuration.mode}".strip()
    return _quoted(label) if label else f"at {table.row_name(line)}"


def _is_in(row: SheetRow, scope: Scope) -> bool:
    return not row.has_frequency or scope.holds(row.configuration.range_mhz)


def _is_about(declared: Declared, row: SheetRow, family: str) -> bool:
    is_its_kind = not (declared.technologies and family) or family in declared.technologies
    return is_its_kind and _is_in(row, declared.scope)


def _is_same_distance(one_cm: float, other_cm: float) -> bool:
    return math.isclose(one_cm, other_cm, rel_tol=_SAME_DISTANCE)


def _closer_distances(
    stated: Sequence[Declared], families: dict[SheetRow, str], sums: Sums
) -> Iterator[Query]:
    """Ask about each separation in the text that is closer than the rows were worked at."""
    checks = [check for check in sums.checks if check.figures.basis.knows_distance]
    worked_cm = {check.figures.basis.distance_cm for check in checks}
    for_the_user = [each.value for each in stated if each.is_for_the_user]
    asked = set()
    for declared in sorted(stated, key=lambda each: (each.value, not each.is_for_the_user)):
        cm = declared.value
        farther = [
            check
            for check in checks
            if check.figures.basis.distance_cm > cm * (1 + _SAME_DISTANCE)
            and declared.population in (None, check.figures.population)
            and _is_about(declared, check.row, families[check.row])
        ]
        if any(_is_same_distance(cm, each) for each in worked_cm):
            # Some rows are worked at it. It binds the others only if the user is told of no other.
            if not declared.is_for_the_user or max(for_the_user) > cm:
                continue
        if not farther or cm in asked or _is_a_result(declared, sums):
            continue
        asked.add(cm)
        outcome, is_serious = _outcome_at(cm, farther, sums)
        worked = " and ".join(
            map(figure, sorted({check.figures.basis.distance_cm for check in farther})[:3])
        )
        message = (
            f"The results are worked at {worked} cm, but the text says {figure(cm)} cm: "
            f"{_quoted(declared.text)}. {outcome} Which separation holds?"
        )
        yield Query("distance-mismatch", message, declared.place, is_serious)


def _is_a_result(declared: Declared, sums: Sums) -> bool:
    """Tell whether it is only the distance at which a row reaches its limit."""
    reached = (c.figures.value(ColumnRole.MIN_DISTANCE) for c in sums.checks if c.figures.limit)
    return not declared.is_for_the_user and any(
        cm <= declared.value * 1.01 and declared.value < cm + 1 for cm in reached
    )


def _outcome_at(cm: float, checks: Sequence[RowCheck], sums: Sums) -> tuple[str, bool]:
    """Say what the rows give at this distance, and whether that leaves compliance unshown."""
    at = f"At {figure(cm)} cm"
    uses_far_field = any(not c.is_exemption and c.figures.span[1] <= SAR_MHZ[1] for c in checks)
    if cm < units.MOBILE_CM and uses_far_field:
        return f"{at} the device is portable, and needs a SAR test or an exemption.", True
    moved = [RowCheck(c.row, c.figures.basis._replace(distance_cm=cm), c.printed) for c in checks]
    known = [check for check in moved if check.share is not None]
    if not known:
        return f"{at} the rows could not be checked.", True
    worst = max(known, key=lambda check: check.share or 0)
    gives = f"the row {_name(worst.row)} {_against_limit(worst)}"
    if failing := {check.row for check in known if (check.share or 0) > 1}:
        count = "1 row fails" if len(failing) == 1 else f"{len(failing)} rows fail"
        return f"{at} {count}: {gives}.", True
    others = [check for check in sums.checks if check not in checks]
    if (total := sums.all_together([*moved, *others])) > 1:
        return f"{at} each row passes, but all radios on together give {figure(total)}.", True
    if len(known) < len(moved):
        return f"{at} {gives}, but not every row could be checked.", True
    return f"{at} every row still passes: {gives}.", False


def _against_limit(check: RowCheck) -> str:
    figures = check.figures
    if check.is_exemption:
        return f"takes {figure(check.share or 0)} of what {figures.rule.name} exempts"
    if check.having(ColumnRole.E_FIELD):
        field, limit = (
            figure(figures.value(role)) for role in (ColumnRole.E_FIELD, ColumnRole.E_LIMIT)
        )
        return f"gives {field} V/m against {limit} V/m"
    is_in_mw = any(each.unit == "mW/cm²" for each in check.having(ColumnRole.DENSITY))
    unit, scale = ("mW/cm²", units.W_M2_PER_MW_CM2) if is_in_mw else ("W/m²", 1)
    density, limit = (
        figure(figures.value(role) / scale) for role in (ColumnRole.DENSITY, ColumnRole.LIMIT)
    )
    return f"gives {density} {unit} against {limit} {unit}"


def _gain_dbi(row: SheetRow) -> float | None:
    """Give the highest gain that the row states, whichever of them its results use."""
    cells, found = row.cells, [power_of(row.configuration).gain_dbi]
    if cells.table.lacks_gain or not cells.filled(*GAINS):
        return None
    # A gain that the audit set aside is a question already.
    set_aside = [each.column for each in cells.table.assumptions if each.column.says("gain")]
    for column in (*cells.filled(*GAINS), *set_aside):
        with suppress(Unreadable):
            found.append(
                quantities.gain_dbi(cells.text(column), column.unit, cells.mark_of(column))
            )
    return max((each for each in found if each is not None), default=None)


def _higher_gains(
    stated: Sequence[Declared], families: dict[SheetRow, str], sums: Sums
) -> Iterator[Query]:
    """Ask about each declared gain that none of its rows reaches.

    A product with two antennas may have a row for each, so one row that reaches it is enough.
    """
    gains = {row: gain for row in families if (gain := _gain_dbi(row)) is not None}
    asked: set[SheetRow] = set()
    for declared in sorted(stated, key=lambda each: -each.value):
        own = [row for row in families if _is_about(declared, row, families[row])]
        own = [row for row in own if families[row] in declared.technologies] or own
        if not own or set(own) <= asked or not set(own) <= gains.keys():
            continue
        highest = max(own, key=gains.__getitem__)
        used_dbi = gains[highest]
        if used_dbi >= declared.value - _ROOM_DB:
            continue
        asked.update(own)
        factors = {row: units.from_db(declared.value - gains[row]) for row in own}
        outcome, is_serious = _outcome_with(factors, sums)
        message = (
            f"The row {_name(highest)} is worked with {figure(round(used_dbi, 2))} dBi, but the "
            f"document declares {figure(declared.value)} dBi: {_quoted(declared.text)}"
            f"{_where(declared)}. {outcome}Which gain is right?"
        )
        column = highest.cells.filled(*GAINS)[0]
        place = highest.cells.place(column) if column.place else declared.place
        yield Query("gain-mismatch", message, place, is_serious)


def _where(declared: Declared) -> str:
    return f" ({declared.place.along('row')})" if declared.place else ""


def _outcome_with(factors: dict[SheetRow, float], sums: Sums) -> tuple[str, bool]:
    """Say what the rows give with so much more gain, and whether they then fail."""
    # The test value of KDB 447498 takes the conducted power alone.
    checks = [c for c in sums.checks if c.row in factors and not c.having(ColumnRole.TEST_VALUE)]
    shares = [c.share * factors[c.row] for c in checks if c.share is not None]
    if not shares:
        return "", bool(checks)
    said = f"With that gain the worst row takes up to {figure(max(shares))} of its limit"
    if max(shares) <= 1 and (total := sums.all_together(sums.checks, factors)) > 1:
        return f"{said}, and all radios on together give {figure(total)}. ", True
    return f"{said}. ", max(shares) > 1


def _radios_without_rows(
    description: Description, tables: Sequence[SheetTable], families: dict[SheetRow, str]
) -> Iterator[Query]:
    lines = (
        line
        for table in tables
        for line in (*table.lines, *table.sections.values(), *(n for n, _ in table.left_out))
    )
    listed = {name for line in lines for name in technologies_in(line.text)}
    listed |= set(families.values())
    unnamed = [row for row, family in families.items() if not family]
    missing: dict[str, Radio] = {}
    for radio in description.radios:
        if radio.technology in listed:
            names = _wifi_bands_without_rows(radio, tables, families)
            missing |= {name: radio for name in names if name not in missing}
        elif radio.technology not in missing:
            # A row that names no technology may be this radio's, if its frequency allows.
            if any(_is_in(row, radio.scope) for row in unnamed):
                listed.add(radio.technology)
            else:
                missing[radio.technology] = radio
    for name, radio in missing.items():
        message = (
            f"The document declares {name} ({_quoted(radio.text)}), but no row "
            "evaluates it. What does that radio give, alone and with the others?"
        )
        yield Query("radio-without-row", message, radio.place, is_serious=True)


def _wifi_bands_without_rows(
    radio: Radio, tables: Sequence[SheetTable], families: dict[SheetRow, str]
) -> list[str]:
    """Name the bands that are declared for Wi-Fi, such as 5 GHz, in which it has no row."""
    rows = [row for row, family in families.items() if family in ("Wi-Fi", "")]
    is_known = all(row.has_frequency for row in rows) and not any(t.waiting for t in tables)
    if radio.technology != "Wi-Fi" or not rows or not is_known:
        return []
    covered = {bands.wifi_band("", "", *row.configuration.range_mhz) for row in rows}
    declared = (bands.wifi_band("", "", *span) for span in radio.scope.spans)
    return [f"Wi-Fi at {band}" for band in declared if band and band not in covered]
