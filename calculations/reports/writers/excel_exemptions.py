"""Write the sheet of exemptions. An edit can take an exemption away, but never grants one."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine import Evaluation, units
from ...engine.results import ConfigurationResult, RuleResult
from ...engine.rules import fcc_exemptions, kdb_447498
from ...engine.rules.model import Exemption, RuleSet
from ...sheets.workbook import RESULTS_SHEET
from ..scope import Scope
from ..sections.exemptions import route_title
from .excel_formulas import EIRP, POWER, Content, Formula, Inputs, if_unchanged, power_formulas

TERM, WITHIN, _TEST_VALUE = "J", "K", "L"  # columns
HEADER = (
    "Radio",
    "Band",
    "Mode",
    "Rules",
    "Route",
    "Power Compared (mW)",
    "Threshold (mW)",
    "Threshold Is",
    "Fraction",
    "Term in a Sum",
    "Within Threshold",
    "Test Value, Unrounded",
)

Places = dict[tuple[str, int], int]  # by rule set and position among the rows: the line


def listed(evaluation: Evaluation) -> Iterator[tuple[RuleResult, int]]:
    """Yield the rows for which an exemption decides, or was tried and does not hold."""
    scope = Scope(evaluation)
    for result in evaluation.rules:
        on_request = scope.is_exempt_on_request(result)
        for index, each in enumerate(result.every_row):
            if each.exemption and (on_request or each.ratio is None):
                yield result, index


def cells(result: RuleResult, each: ConfigurationResult, at: Inputs, line: int) -> list[Content]:
    if (exemption := each.exemption) is None:
        return []
    figures = _Line(result.rule, each, exemption, at, line).figures()
    names = (*each.emission.names().values(), result.rule.name)
    return [*names, route_title(result, exemption.route), *figures]


class _Line(NamedTuple):
    rule: RuleSet
    result: ConfigurationResult
    exemption: Exemption
    at: Inputs
    line: int

    def figures(self) -> Sequence[Content]:
        found, line = self.exemption, self.line
        power, fraction, term = self._power, f"F{line}/G{line}", None
        if found.share is not None and found.route != kdb_447498.ROUTE.id:
            term = f"I{line}*{found.share / found.fraction:.12g}"
        elif found.share is not None:  # the estimated SAR is a constant beyond 50 mm
            term = f"I{line}" if found.unchecked_in_sum == "" else repr(found.share)
        threshold, holds = self._threshold()
        test_value = None
        if (test := found.test) and (source := self.result.emission.source):
            tissue = kdb_447498.TISSUES[source.body_part]
            mm = f"MAX({self._cm}*10,{kdb_447498.CLOSEST_MM})"
            root = f"SQRT({source.high_mhz!r}/1000)"
            threshold = f"{tissue.threshold}*ROUND({mm},0)/{root}"
            holds = f"{mm}<={kdb_447498.NEAR_MM}"
            test_value = Formula(f"={power}/{mm}*{root}", test.value)
            rounded = f"ROUND(F{line}/G{line}*{test.limit},1)"
            fraction = f"IF({rounded}>0,{rounded},{_TEST_VALUE}{line})/{test.limit}"
            if found.unchecked_in_sum:
                term = f"{_TEST_VALUE}{line}/{tissue.estimate_divisor}/{tissue.sar_limit_w_kg}"
            power = f"ROUND({power},0)"
        guarded = f"IF({holds},{threshold or repr(found.threshold_mw)},NA())"
        return [
            Formula(f"={power}", found.compared_mw),
            Formula(f"={if_unchanged(self.result.emission, self.at, guarded)}", found.threshold_mw),
            "a formula" if threshold else "a value",
            Formula(f"={fraction}", found.fraction),
            None if term is None or found.share is None else Formula(f"={term}", found.share),
            Formula(f'=IF(ROUND(I{line},12)<=1,"yes","no")', "yes" if found.exempt else "no"),
            test_value,
        ]

    @property
    def _cm(self) -> str:
        return self.at["distance"]

    @property
    def _power(self) -> str:
        at, emission = self.at, self.result.emission
        eirp = f"{RESULTS_SHEET}!{EIRP}{at.row}"
        if emission.eirp_mw is None:  # a coil has no cell for its EIRP
            tune_up, averaged = (each[1:] for each in power_formulas(emission, at))
            return averaged.replace(f"{POWER}{at.row}", f"({tune_up})", 1)
        powers = {"EIRP": eirp, "ERP": f"{eirp}/10^({units.DIPOLE_GAIN_DB}/10)"}
        if emission.power.conducted_mw is not None:
            powers["Conducted"] = (
                f"{eirp}/10^({at['gain_dbi']}/10)"
                if emission.configuration.radiated
                else f"{RESULTS_SHEET}!{POWER}{at.row}*{at['duty_percent']}/100"
            )
        names = self.rule.route(self.exemption.route).compares
        terms = [powers[name] for name in names if name in powers]
        return f"MAX({','.join(terms)})" if terms[1:] else terms[0]

    def _threshold(self) -> tuple[str, str]:
        """Return the threshold's formula, and the condition on the distance for it to hold.

        The formula is "" for a threshold from a table.
        """
        emission, found, cm = self.result.emission, self.exemption, self._cm
        if found.route == "sar-based":
            at_edges = ",".join(map(self._pth, dict.fromkeys(emission.configuration.range_mhz)))
            formula = f"MIN({at_edges})"
            if found.unchecked == fcc_exemptions.LIMB_ALLOWANCE.title:
                formula = f"{fcc_exemptions.LIMB_FACTOR}*{formula}"
            return formula, f"{cm}<={fcc_exemptions.FARTHEST_CM}"
        if found.route == "mpe-based":
            at_1_m = found.threshold_mw / math.pow(emission.distance_cm / 100, 2)
            return f"{at_1_m:.12g}*({cm}/100)^2", f"{cm}>={emission.near_field_cm!r}"
        return "", f"{cm}={emission.distance_cm!r}"

    def _pth(self, mhz: float) -> str:
        """Write the threshold of `fcc_exemptions.pth_mw` as a formula."""
        rule = fcc_exemptions
        erp_20 = f"MIN({rule.ERP_20_MW_PER_GHZ}*{mhz!r}/1000,{rule.HIGHEST_ERP_20_MW})"
        cm = f"MIN(MAX({self._cm},{rule.CLOSEST_CM}),{rule.REFERENCE_CM})"
        exponent = f"-LOG10({rule.EXPONENT_MW}/({erp_20}*SQRT({mhz!r}/1000)))"
        return f"{erp_20}*({cm}/{rule.REFERENCE_CM})^({exponent})"
