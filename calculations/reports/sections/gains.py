"""Print the highest permissible antenna gains, as module makers publish them."""

from collections.abc import Iterator

from ...engine import Case, rounding
from ...engine.bands import lies_in_uplink, names_cellular
from ...engine.declared import undeclared_sums, with_sums, without_undeclared_credits
from ...engine.gains import BandBounds, band_bounds, bystanders_at_bound_cm
from ...engine.results import RuleResult
from ...engine.words import listed
from .. import wording
from ..document import Block, Heading, Row, Table
from ..numbers import NONE, needed_cm
from ..scope import Scope
from .method import in_batches

Gains = dict[tuple[str, str], BandBounds]
_NO_GAIN = BandBounds(None, None)


def is_wanted(case: Case) -> bool:
    """Return whether to print the gains, which by default only cellular products do."""
    if case.report.gains is not None:
        return case.report.gains
    rows = (row for radio in case.radios for row in radio.configurations)
    return any(names_cellular(row.label) and lies_in_uplink(*row.range_mhz) for row in rows)


def section(scope: Scope) -> Iterator[Block]:
    if not is_wanted(scope.case):
        return
    evaluation = scope.evaluation
    cautious = (without_undeclared_credits(evaluation, each) for each in scope.calculated_rules)
    results = [with_sums(each, undeclared_sums(evaluation, each)) for each in cautious]
    gains = {result.rule.id: band_bounds(result) for result in results}
    tables = [_exposure(scope, batch, gains) for batch in in_batches(results)]
    tables += [_service(result, gains[result.rule.id]) for result in results]
    if found := [table for table in tables if table.rows]:
        yield Heading("Highest Permissible Antenna Gain")
        yield from found


def _shown(gain_dbi: float | None) -> str:
    return NONE if gain_dbi is None else rounding.allowed_gain(gain_dbi)


def _exposure(scope: Scope, batch: list[RuleResult], gains: dict[str, Gains]) -> Table:
    together = any(result.groups for result in batch)
    is_occupational = scope.case.population == "occupational"
    bystanders = [bystanders_at_bound_cm(result) for result in batch if is_occupational]
    columns = [gains[result.rule.id] for result in batch]
    rows, shown = [], []
    for radio, band in dict.fromkeys(key for column in columns for key in column):
        found = [column.get((radio, band), _NO_GAIN) for column in columns]
        if any(each.alone_dbi is not None for each in found):
            cells = []
            for each in found:
                cells.append(_shown(each.alone_dbi))
                if together:
                    cells.append(_shown(each.together_dbi))
            if is_occupational:
                cells.append(needed_cm(max(each.get((radio, band), 0) for each in bystanders)))
            mark = "*" if any(each.skips_rows for each in found) else ""
            rows.append(Row([radio, band + mark, *cells]))
            shown += found
    notes = _exposure_notes(scope, shown, rows, together=together)
    header = _exposure_header(scope, batch, together=together)
    return Table(header, rows, 2, wording.GAINS_CAPTION, notes)


def _exposure_header(scope: Scope, batch: list[RuleResult], *, together: bool) -> list[str]:
    kinds = ("Max. Gain Alone", "Max. Gain Together") if together else ("Max. Gain (MPE)",)
    header = [f"{scope.heading(result)} {kind} (dBi)" for result in batch for kind in kinds]
    if scope.case.population == "occupational":
        header.append("Bystanders (cm)")
    return ["Radio", "Band", *header]


def _exposure_notes(
    scope: Scope, shown: list[BandBounds], rows: list[Row], *, together: bool
) -> list[str]:
    has_service_limit = any(each.service_dbi is not None for each in shown)
    has_duty = any(each.configuration.duty_percent < 100 for each in scope.evaluation.emissions)
    duty = " and duty cycles" if has_duty else ""
    exception = " except for the bands below" if has_service_limit else ""
    notes = [wording.EXPOSURE_BOUND.format(duty=duty, exception=exception)]
    if any(each.is_array for each in shown):
        notes.append(wording.MIMO_GAIN)
    if any(each.skips_rows for each in shown):
        notes.append(wording.RADIATED_ROWS_MARK)
    if together:
        notes.append(wording.GAINS_TOGETHER)
    if any(NONE in row.cells[2:] for row in rows):
        notes.append(wording.NO_GAIN_FITS)
    if scope.case.population == "occupational":
        notes.append(wording.BYSTANDERS_AT_BOUND)
    return notes


def _service(result: RuleResult, gains: Gains) -> Table:
    limits: dict[tuple[str, str], dict[str, None]] = {}
    for each in result.configurations:
        if limit := each.service_limit:
            key = each.emission.radio, each.emission.configuration.band_label
            limits.setdefault(key, {})[f"{limit.stated}, {limit.citation}"] = None
    grouped = {member.radio for group in result.groups for member in group.group.members}
    rows = []
    for key, stated in limits.items():
        if (service := gains[key].service_dbi) is not None:
            exposure = gains[key].together_dbi if key[0] in grouped else gains[key].alone_dbi
            lower = None if exposure is None else min(exposure, service)
            rows.append(Row([*key, listed(list(stated)), *map(_shown, (exposure, service, lower))]))
    notes = [wording.SERVICE_BOUND]
    if grouped & {radio for radio, _ in limits}:
        notes.append(wording.BOUND_WITH_OTHERS)
    header = ["Radio", "Band", "ERP/EIRP Limit", "Max. Gain (MPE) (dBi)"]
    header += ["Max. Gain (ERP/EIRP Limit) (dBi)", "Max. Gain, Lower of the Two (dBi)"]
    caption = f"Cellular bands ({result.rule.name})"
    return Table(header, rows, 3, caption, notes)
