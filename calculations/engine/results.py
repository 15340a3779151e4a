"""These types hold an evaluation. Numbers are unrounded, and `None` means "does not apply"."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any, Literal, NamedTuple

from . import units
from .beam import Beam, highest_w_m2
from .case import Case, Configuration, Group, Member
from .finding import BY_DENSITY, Finding, Method
from .power import Power
from .rules import UNCHECKED
from .rules.limits import Limit
from .rules.model import Exemption, RuleSet, ServiceLimit, Source
from .rules.unchecked import Unchecked

Obstacle = Literal["no-limit", "portable", "near-field", "measured-too-far", "no-gain", "no-source"]
Shortfall = Literal["no-source", "whole-body-sar-only", "local-sar-only"]  # of a measured result
QuestionCode = Literal[
    "duty-period",
    "taking-turns",
    "not-together",
    "eirp-antenna",
    "uncorrelated",
    "sar-scaled",
    "extrapolated",
]
Level = Literal["action", "note"]  # whether the engineer should do something


class Verdict(StrEnum):
    """The verdicts are listed from the best to the worst."""

    EXCLUDED = "excluded"  # a row or group that is left out of the rule set's market
    PASS = "pass"
    EXEMPT = "exempt"
    INCONCLUSIVE = "inconclusive"
    FAIL = "fail"

    @property
    def complies(self) -> bool:
        return self in (Verdict.PASS, Verdict.EXEMPT)

    @property
    def severity(self) -> int:
        return _SEVERITY[self]

    @property
    def word(self) -> str:
        return "Left out" if self is Verdict.EXCLUDED else self.value.capitalize()

    @staticmethod
    def of_ratio(ratio: float) -> "Verdict":
        return Verdict.PASS if ratio <= 1 else Verdict.FAIL

    @staticmethod
    def worst(verdicts: Iterable["Verdict"]) -> "Verdict":
        return max(verdicts, key=_SEVERITY.__getitem__)


_SEVERITY = {verdict: index for index, verdict in enumerate(Verdict)}


def row_label(radio: str, row: str) -> str:
    """Prefix a row's label with the radio's name, unless the label already starts with it."""
    return row if f"{row} ".startswith(f"{radio} ") else f"{radio}, {row}"


class Emission(NamedTuple):
    """Describes what one configuration radiates, whatever the rule set."""

    radio: str
    configuration: Configuration  # with the worst antenna's gain and loss written in
    power: Power
    distance_cm: float
    # The last three are None for a measured field, or a field strength from the near field.
    source: Source | None
    density_w_m2: float | None
    e_field_v_m: float | None
    antenna: str | None = None
    extra_loss_db: float = 0  # of that antenna's cable, beyond the least among the alternatives
    beams: tuple[Beam, ...] = ()  # of all its antennas, if one is a dish; they give the density

    @property
    def dish(self) -> Beam | None:
        """Give the beam with the highest density from the separation on, if it is a dish's."""

        def badness(beam: Beam) -> tuple[float, float]:
            return beam.highest_from_w_m2(self.distance_cm / 100), beam.efficiency

        worst = max(self.beams, key=badness, default=None)
        return worst if worst and worst.diameter_m else None

    def ratio_along_the_beam(self, ratio: float, distance_cm: float) -> float:
        """Take the ratio at the separation to another distance."""
        return ratio * highest_w_m2(self.beams, distance_cm) / (self.density_w_m2 or 1)

    @property
    def label(self) -> str:
        return row_label(self.radio, self.configuration.label)

    @property
    def eirp_mw(self) -> float | None:
        """Return the time-averaged EIRP, if what was entered gives one."""
        return self.source.eirp_mw if self.source and not self.source.is_coil else None

    @property
    def near_field_cm(self) -> float:
        return units.near_field_cm(self.configuration.range_mhz[0])

    @property
    def is_near(self) -> bool:
        return self.distance_cm < self.near_field_cm

    def names(self) -> dict[str, str]:
        return {
            "radio": self.radio,
            "band": self.configuration.band,
            "mode": self.configuration.mode,
        }


class ConfigurationResult(NamedTuple):
    emission: Emission
    limit: Limit | None
    obstacles: tuple[Obstacle, ...]
    calculated: float | None  # density over limit, where the calculation applies
    evaluated: float | None  # from a SAR or field report
    min_distance_cm: float | None
    max_gain_dbi: float | None
    exemption: Exemption | None  # the route with the lowest fraction
    summed_exemption: Exemption | None  # the best of the routes that have a term in a sum
    verdict: Verdict
    finding: Finding | None = None  # the one that decides
    own_finding: Finding | None = None  # the row's own, which a measured ratio can override
    relieved_exemption: Exemption | None = None  # a lower term, for a sum that needs it
    service_limit: ServiceLimit | None = None
    far_estimate: Finding | None = None  # a loop's beyond λ/2π, where it counts only in a sum
    unused_measurement: Shortfall | None = None

    @classmethod
    def left_out(cls, emission: Emission) -> "ConfigurationResult":
        blank = emission._replace(
            source=None, density_w_m2=None, e_field_v_m=None, antenna=None, beams=()
        )
        return cls(blank, None, (), None, None, None, None, None, None, Verdict.EXCLUDED)

    @property
    def service_margin_db(self) -> float | None:
        """Return how far the EIRP, with no duty cycle, lies below the radio service's limit."""
        source, row = self.emission.source, self.emission.configuration
        if self.service_limit is None or source is None:
            return None
        return self.service_limit.eirp_dbm - units.to_db(source.eirp_mw * 100 / row.duty_percent)

    @property
    def service_gain_dbi(self) -> float | None:
        gain_dbi, margin_db = self.emission.power.gain_dbi, self.service_margin_db
        return None if gain_dbi is None or margin_db is None else gain_dbi + margin_db

    @property
    def ratio(self) -> float | None:
        if self.finding:
            return self.finding.ratio
        return self.calculated if self.evaluated is None else self.evaluated

    @property
    def sums_by_estimate(self) -> bool:
        """Return whether a loop beyond λ/2π enters a sum with its estimate, which is the higher."""
        return self.far_estimate is not None and self.far_estimate.ratio > (self.ratio or 0)

    @property
    def ratio_in_a_sum(self) -> float | None:
        if self.far_estimate is None or self.ratio is None:
            return self.ratio
        return max(self.ratio, self.far_estimate.ratio)

    @property
    def has_loop_estimate(self) -> bool:
        return self.method == "loop-estimate" or self.far_estimate is not None

    @property
    def falls_with_the_square(self) -> bool:
        return not (self.has_loop_estimate or self.emission.beams)

    @property
    def stimulation_ratio(self) -> float | None:
        return self.finding.stimulation_ratio if self.finding else None

    @property
    def method(self) -> Method | None:
        if self.finding:
            return self.finding.method
        return "exemption" if self.verdict is Verdict.EXEMPT else None

    @property
    def is_measured(self) -> bool:
        return self.method in ("measured-field", "measured-ratio")

    @property
    def follows_distance(self) -> bool:
        """Return whether the verdict rests on a formula, which then gives a compliance distance."""
        return self.method in (*BY_DENSITY, "loop-estimate")

    def ratio_at(self, distance_cm: float) -> float:
        """Return the ratio at another distance, by the row's own formula or the far field's."""
        if self.own_finding and self.own_finding.loop:
            return self.own_finding.loop_ratio_at(distance_cm)
        if self.emission.beams and self.limit:
            averaged = (self.emission.density_w_m2 or 0) / self.limit.w_m2
            return self.emission.ratio_along_the_beam(self.calculated or averaged, distance_cm)
        by_formula = ((self.min_distance_cm or 0) / distance_cm) ** 2
        if self.far_estimate:
            return max(by_formula, self.far_estimate.loop_ratio_at(distance_cm))
        return by_formula

    @property
    def unchecked(self) -> str:
        """Return the title of the unchecked data that the verdict rests on, or ""."""
        basis = self.finding or self.exemption
        return basis.unchecked if basis else ""

    @property
    def unchecked_titles(self) -> list[str]:
        titles = (self.unchecked, self.finding.unchecked_use if self.finding else "")
        return [title for title in titles if title]

    @property
    def is_calculated(self) -> bool:
        """Return whether the verdict rests on a calculated power density."""
        return self.calculated is not None and self.evaluated is None

    @property
    def fraction(self) -> float | None:
        """Return the part of its allowance that the row takes.

        That is the greater of its ratios, or else the fraction of its exemption.
        """
        if self.ratio is None:
            return self.exemption.fraction if self.exemption else None
        return max(self.ratio, self.stimulation_ratio or 0)

    @property
    def is_unevaluated_loop(self) -> bool:
        """Return whether this is a loop or coil with no known ratio and no exemption."""
        is_low = self.emission.configuration.range_mhz[0] < units.LOOP_BELOW_MHZ
        is_open = self.ratio is None and self.verdict is Verdict.INCONCLUSIVE
        return is_low and is_open and self.emission.is_near

    @property
    def badness(self) -> tuple[int, float]:
        return self.verdict.severity, self.fraction or 0

    def as_dict(self) -> dict[str, Any]:
        emission = self.emission
        return emission.names() | {
            "frequency_mhz": list(emission.configuration.range_mhz),
            "eirp_mw": emission.eirp_mw,
            "density_w_m2": emission.density_w_m2,
            "e_field_v_m": emission.e_field_v_m,
            "limit_w_m2": self.limit.w_m2 if self.limit else None,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "max_gain_dbi": self.max_gain_dbi,
            "verdict": self.verdict.value,
            "exemption": self.exemption.as_dict() if self.exemption else None,
            "method": self.method,
            "antenna": emission.antenna,
            "stimulation_ratio": self.stimulation_ratio,
            "service_gain_dbi": self.service_gain_dbi,
            "aperture": emission.dish.as_dict() if emission.dish else None,
        }


class Share(NamedTuple):
    """Holds what one member of a group adds to the sum, at its worst."""

    member: Member
    candidates: tuple[ConfigurationResult, ...]
    worst: ConfigurationResult
    share: float | None
    exemption: Exemption | None = None  # if that gives the share


class GroupResult(NamedTuple):
    group: Group
    shares: tuple[Share, ...]
    sum: float | None
    min_distance_cm: float | None
    verdict: Verdict
    of_ratios: bool  # False where exemption fractions had to stand in
    exempt_because: str = ""  # a rule for several sources that needs no sum
    stimulation_shares: tuple[Share, ...] = ()  # of the members that have such a ratio
    stimulation_sum: float | None = None
    # Those of every row, since they show which row is the worst.
    exemptions: tuple[Exemption, ...] = ()

    @property
    def is_summed(self) -> bool:
        """Return whether the group still has two or more members in this market."""
        return len(self.shares) > 1

    @property
    def greater_sum(self) -> float | None:
        """Return the higher of the two totals, as far as they bear on the verdict."""
        if self.exempt_because or self.sum is None:
            return self.stimulation_sum
        return max(self.sum, self.stimulation_sum or 0)

    @property
    def unchecked(self) -> list[str]:
        """List the titles of the unchecked data that the terms rest on."""
        titles = (t for each in self.exemptions for t in (each.unchecked, each.unchecked_in_sum))
        return list(dict.fromkeys(filter(None, titles)))

    @property
    def candidates(self) -> list[ConfigurationResult]:
        return [each for share in self.shares for each in share.candidates]

    @property
    def has_every_ratio(self) -> bool:
        return self.of_ratios and all(each.ratio is not None for each in self.candidates)

    @property
    def is_calculated(self) -> bool:
        return all(each.is_calculated and not each.sums_by_estimate for each in self.candidates)

    def as_dict(self) -> dict[str, Any]:
        return {
            "name": self.group.label,
            "sum": self.sum,
            "stimulation_sum": self.stimulation_sum,
            "min_distance_cm": self.min_distance_cm,
            "verdict": self.verdict.value,
            "worst": [each.worst.emission.names() | {"share": each.share} for each in self.shares],
        }


def _highest(ratios: Iterable[float | None], verdict: Verdict) -> float | None:
    """Return the highest ratio, or None if it is at most 1 but the verdict does not comply.

    A low figure beside an inconclusive verdict would read as a margin.
    """
    highest = max((ratio for ratio in ratios if ratio is not None), default=None)
    return None if highest is None or (highest <= 1 and not verdict.complies) else highest


class SignDistances(NamedTuple):
    """Holds how far from the antennas each sign of 47 CFR §1.1307(b)(4) is needed, in cm."""

    notice: float
    caution: float
    warning: float


class RuleResult(NamedTuple):
    rule: RuleSet
    # Only the market's own rows, and the groups that have two members in it.
    configurations: tuple[ConfigurationResult, ...]
    groups: tuple[GroupResult, ...]
    min_distance_cm: float | None
    verdict: Verdict
    # These have an entry for each of the product's rows and groups, so that positions are the same
    # under every rule set.
    every_row: tuple[ConfigurationResult, ...] = ()
    every_group: tuple[GroupResult, ...] = ()
    sign_distances_cm: SignDistances | None = None

    @property
    def positions(self) -> list[int]:
        """List the positions of `configurations` among all of the product's rows."""
        rows = enumerate(self.every_row or self.configurations)
        return [index for index, each in rows if each.verdict is not Verdict.EXCLUDED]

    @property
    def worst_ratio(self) -> float | None:
        """Return the highest ratio, exemption fraction or sum that bears on the verdict."""
        values = [result.fraction for result in self.configurations]
        values += [group.greater_sum for group in self.groups]
        return _highest(values, self.verdict)

    @property
    def exposure_ratio(self) -> float | None:
        """Return the highest ratio or sum of exposure, leaving out the fractions of exemptions."""
        values = [each.fraction for each in self.configurations if each.ratio is not None]
        values += [each.greater_sum for each in self.groups if each.of_ratios]
        return _highest(values, self.verdict)

    @property
    def unchecked(self) -> list[str]:
        titles = [title for each in self.configurations for title in each.unchecked_titles]
        return list(dict.fromkeys(titles + [t for group in self.groups for t in group.unchecked]))

    @property
    def dominant(self) -> ConfigurationResult:
        """Return the largest term of the worst group, unless one configuration alone is worse."""
        alone = max(self.configurations, key=lambda result: result.badness)
        totals = [
            (total, group.verdict.severity, shares)
            for group in self.groups
            for total, shares in (
                (group.sum, group.shares),
                (group.stimulation_sum, group.stimulation_shares),
            )
            if total
        ]
        for total, severity, shares in sorted(totals, key=lambda each: each[0], reverse=True):
            if (severity, total) > alone.badness:
                return max(shares, key=lambda each: each.share or 0).worst
        return alone

    def as_dict(self) -> dict[str, Any]:
        return {
            "rule": self.rule.id,
            "verdict": self.verdict.value,
            "min_distance_cm": self.min_distance_cm,
            "configurations": [each.as_dict() for each in self.every_row or self.configurations],
            "groups": [group.as_dict() for group in self.every_group or self.groups],
            "sign_distances_cm": self.sign_distances_cm and self.sign_distances_cm._asdict(),
        }


class Caution(NamedTuple):
    """Holds one entry of the result's `warnings`."""

    code: str
    message: str
    rule: str | None = None
    radio: str | None = None
    band: str | None = None
    mode: str | None = None
    minor: bool = False  # it adds nothing for a reader of the other warnings
    statement: str = ""  # what a report prints: the message without its advice, or nothing
    is_need: bool = False  # it says what an inconclusive verdict needs
    level: Level = "action"

    def as_dict(self) -> dict[str, Any]:
        keys = ("code", "level", "message", "rule", "radio", "band", "mode")
        return {key: getattr(self, key) for key in keys}


class Question(NamedTuple):
    """Asks for something that compliance depends on, and that only the engineer can say."""

    key: str
    code: QuestionCode
    message: str
    declaration: str  # what an answer affirms
    rows: tuple[int, ...]  # positions among the emissions
    groups: tuple[Group, ...] = ()  # the sums that would settle it instead
    ground: str = ""  # the engineer's justification; the field keeps its released name
    total: float | None = None  # the highest ratio or sum that the doubt allows
    offered: str = ""  # the reason that its rows give, for the engineer to confirm as the answer

    @property
    def answered(self) -> bool:
        return bool(self.ground)

    def as_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("key", "code", "message", "answered")}


class Evaluation(NamedTuple):
    case: Case  # with its FCC procedure chosen, and narrowed to the markets that were asked for
    emissions: tuple[Emission, ...]
    rules: tuple[RuleResult, ...]
    warnings: tuple[Caution, ...]
    verdict: Verdict
    questions: tuple[Question, ...] = ()
    lost_its_groups: bool = False  # only for released callers; ask `case.states_never_together`
    entered: Case | None = None  # the product before either of those steps

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answered]

    @property
    def states_compliance(self) -> bool:
        return self.verdict.complies and not self.open_questions

    @property
    def unchecked(self) -> list[Unchecked]:
        """List the rule data behind the verdicts that was not compared with the rule's text."""
        titles = dict.fromkeys(title for result in self.rules for title in result.unchecked)
        return [UNCHECKED[title] for title in titles]

    @property
    def worst_ratio(self) -> float | None:
        return _highest((result.worst_ratio for result in self.rules), self.verdict)

    def as_dict(self) -> dict[str, Any]:
        """Return the result in format 1."""
        return {
            "format": 1,
            "verdict": self.verdict.value,
            "warnings": [warning.as_dict() for warning in self.warnings],
            "questions": [question.as_dict() for question in self.questions],
            "rules": [result.as_dict() for result in self.rules],
        }
