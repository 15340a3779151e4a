"""Decide which rows and rule sets a report covers."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import groupby

from ..engine import Case, Evaluation, Verdict
from ..engine.declared import undeclared_sums, with_sums
from ..engine.finding import Finding
from ..engine.results import ConfigurationResult, Emission, GroupResult, RuleResult
from ..engine.rules.fields import FieldTable
from ..engine.rules.model import Exemption, Route
from ..engine.whole_exemption import is_exempt_as_a_whole
from .document import Row, Subheading
from .numbers import Numbers

ALL_ROWS_UP_TO = 20
EXHIBIT_DIGITS = 3
_MOST_TERMS_BY_GROUP = 500


def _exemption_fraction(result: ConfigurationResult) -> float:
    return result.exemption.fraction if result.exemption else 0


def estimate_of(result: RuleResult, each: ConfigurationResult) -> Finding | None:
    """Give the row's loop estimate, if its own result or a sum takes it."""
    if each.own_finding and each.own_finding.loop:
        return each.own_finding
    is_summed = (each is other for group in result.groups for other in group.candidates)
    return each.far_estimate if each.sums_by_estimate and any(is_summed) else None


def identifier(case: Case, market: str, value: str) -> str:
    """Return an identifier, or "" in an exhibit that is not for the identifier's market."""
    return "" if case.report.layout == "exhibit" and market not in case.markets else value


def exemption_in_a_sum(result: RuleResult, each: ConfigurationResult) -> Exemption | None:
    """Give the exemption that stands in for a loop's estimate in some group."""
    found = each.relieved_exemption
    return found if any(found in group.exemptions for group in result.groups) else None


def stated_verdict(verdict: Verdict, rows: Iterable[ConfigurationResult]) -> Verdict:
    """Return Pass instead of Exempt if any row needed a measurement."""
    was_measured = any(each.is_measured for each in rows)
    return Verdict.PASS if verdict is Verdict.EXEMPT and was_measured else verdict


class Scope:
    def __init__(
        self,
        evaluation: Evaluation,
        *,
        as_section: bool = False,
        as_exhibit: bool = False,
        switched_off: Collection[str] = (),
    ) -> None:
        """Set the scope of a section or an exhibit, or with neither flag, of a web page."""
        self.as_section, self.as_exhibit, self.switched_off = as_section, as_exhibit, switched_off
        self.evaluation = evaluation
        self.case = evaluation.case
        self.numbers = Numbers(self.case.report.digits or (EXHIBIT_DIGITS if as_exhibit else None))

    @cached_property
    def rows(self) -> list[int]:
        """List all rows of a small product, or else each band's worst under each rule set."""
        emissions = self.evaluation.emissions
        if self.case.report.all_rows or len(emissions) <= ALL_ROWS_UP_TO:
            return list(range(len(emissions)))
        index_of = {id(emission): index for index, emission in enumerate(emissions)}
        chosen = set()
        for result in self.evaluation.rules:
            bands = defaultdict(list)
            for each in result.configurations:
                key = each.emission.radio, each.emission.configuration.band_label
                bands[key, each.method].append(each)
            worst = [max(band, key=lambda each: each.badness) for band in bands.values()]
            if self.is_exempt_on_request(result):
                worst += [max(band, key=_exemption_fraction) for band in bands.values()]
            groups = self.with_all_sums(result).groups
            worst += [share.worst for g in groups for share in (*g.shares, *g.stimulation_shares)]
            chosen |= {index_of[id(each.emission)] for each in worst}
        return sorted(chosen)

    @cached_property
    def undeclared_sums(self) -> dict[str, list[GroupResult]]:
        """Map each rule set to the sums that stand in for a declaration nobody was asked for."""
        evaluation = self.evaluation
        return {result.rule.id: undeclared_sums(evaluation, result) for result in evaluation.rules}

    def with_all_sums(self, result: RuleResult) -> RuleResult:
        return with_sums(result, self.undeclared_sums[result.rule.id])

    @cached_property
    def has_many_terms(self) -> bool:
        """Return whether the terms are so many that each is printed once, not in every group."""
        groups = self.case.groups
        return len(groups) > 1 and sum(len(each.members) for each in groups) > _MOST_TERMS_BY_GROUP

    def results(self, result: RuleResult) -> list[ConfigurationResult]:
        """List the results of the covered rows, without those that the market leaves out."""
        rows = (result.every_row[index] for index in self.rows)
        return [each for each in rows if each.verdict is not Verdict.EXCLUDED]

    @cached_property
    def calculated_rules(self) -> list[RuleResult]:
        """List the rule sets under which some row has a calculated power density."""
        return [
            result
            for result in self.evaluation.rules
            if any(each.calculated is not None for each in self.results(result))
        ]

    @cached_property
    def calculated_rows(self) -> list[int]:
        return [
            index
            for index in self.rows
            if any(r.every_row[index].calculated is not None for r in self.calculated_rules)
        ]

    def loop_rows(self, result: RuleResult) -> list[ConfigurationResult]:
        return [each for each in self.results(result) if estimate_of(result, each)]

    def field_rows(self, result: RuleResult) -> list[ConfigurationResult]:
        return [each for each in self.results(result) if each.emission.configuration.measured_field]

    def table_starts_mhz(self, result: RuleResult) -> float:
        rule = result.rule
        return max(rule.starts_mhz, rule.tables[self.case.population].rows[0].low_mhz)

    def low_fields(self, result: RuleResult) -> FieldTable | None:
        """Return the levels below the limit table, if a measured field is compared with them."""
        starts_mhz = self.table_starts_mhz(result)
        rows = (e.emission.configuration for e in self.field_rows(result) if e.own_finding)
        is_used = any(row.range_mhz[0] <= starts_mhz for row in rows)
        return result.rule.low_fields.get(self.case.population) if is_used else None

    @cached_property
    def power_rows(self) -> list[int]:
        """List the rows that are stated as a power, and not as fields."""
        rules, emissions = self.evaluation.rules, self.evaluation.emissions
        fields = {id(e.emission) for r in rules for e in (*self.loop_rows(r), *self.field_rows(r))}
        far = set(self.calculated_rows)
        return [index for index in self.rows if index in far or id(emissions[index]) not in fields]

    def exemption_rows(self, result: RuleResult) -> list[ConfigurationResult]:
        """List the rows that need an exemption, and on request those that merely have one."""
        if self.is_exempt_on_request(result):
            return self.results(result)
        wanted = self.case.report.all_exemptions  # but an exemption never excuses a failure
        return [
            each
            for each in self.results(result)
            if (each.ratio is None and not each.emission.configuration.measured_field)
            or (each.method == "loop-estimate" and exemption_in_a_sum(result, each))
            or (wanted and each.verdict.complies and each.exemption and each.exemption.exempt)
        ]

    def verdict(self, result: RuleResult) -> Verdict:
        """Give a rule set's verdict as the report states it."""
        if self.is_exempt_on_request(result):
            return Verdict.EXEMPT
        return stated_verdict(result.verdict, result.configurations)

    def is_exempt_on_request(self, result: RuleResult) -> bool:
        return result.rule.id in self._exempt_on_request

    @cached_property
    def _exempt_on_request(self) -> set[str]:
        asked = self.evaluation.rules if self.case.report.by_exemption else ()
        return {each.rule.id for each in asked if is_exempt_as_a_whole(self.evaluation, each)}

    def routes_used(self, result: RuleResult) -> list[Route]:
        """List the exemption routes that the conclusion rests on."""
        found = [e.exemption for e in result.configurations if e.ratio is None]
        groups = self.with_all_sums(result).groups
        found += [exemption for group in groups for exemption in group.exemptions]
        if self.is_exempt_on_request(result):
            found += [each.exemption for each in result.configurations]
            found += [each.summed_exemption for g in result.groups for each in g.candidates]
        used = {each.route for each in found if each}
        together = any(group.exempt_because for group in groups)
        routes = result.rule.routes_for(self.case.fcc_procedure)
        return [route for route in routes if route.id in used or (together and route.together)]

    def market(self, result: RuleResult) -> str:
        """Return a rule set's shortest name that is clear within this report."""
        markets = [each.rule.market for each in self.evaluation.rules]
        return result.rule.market if markets.count(result.rule.market) == 1 else result.rule.name

    def heading(self, result: RuleResult, *, unique: bool = True) -> str:
        """Name a rule set in a heading. A section keeps the names customary in test reports."""
        name = self.market(result) if unique else result.rule.market
        is_short = name == result.rule.market
        return (self.as_section and is_short and result.rule.section_name) or name

    def by_radio(self, rows: Iterable[tuple[Emission, Row]]) -> list[Row | Subheading]:
        """Put table rows under the names of their radios, if there are several radios."""
        found: list[Row | Subheading] = []
        for radio, pairs in groupby(rows, key=lambda pair: pair[0].radio):
            if len(self.case.radios) > 1:
                found.append(Subheading(radio))
            found += [row for _, row in pairs]
        return found
