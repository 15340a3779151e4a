"""What an evaluation finds. Numbers are unrounded; `None` means that a value does not apply."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any, Literal, NamedTuple

from .case import Case, Configuration, Group, Member
from .power import Power
from .rules.limits import Limit
from .rules.model import Exemption, RuleSet, Source

Obstacle = Literal["no-limit", "portable", "near-field"]


class Verdict(StrEnum):
    """From the best to the worst."""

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
        return self.value.capitalize()

    @staticmethod
    def of_ratio(ratio: float) -> "Verdict":
        return Verdict.PASS if ratio <= 1 else Verdict.FAIL

    @staticmethod
    def worst(verdicts: Iterable["Verdict"]) -> "Verdict":
        return max(verdicts, key=_SEVERITY.__getitem__)


_SEVERITY = {verdict: index for index, verdict in enumerate(Verdict)}


def row_label(radio: str, row: str) -> str:
    """Without the radio's name where the row's own label starts with it."""
    return row if f"{row} ".startswith(f"{radio} ") else f"{radio}, {row}"


class Emission(NamedTuple):
    """What one configuration radiates, whatever the rule set."""

    radio: str
    configuration: Configuration
    power: Power
    distance_cm: float
    # The last three are None for a field strength that was measured in the near field.
    source: Source | None
    density_w_m2: float | None
    e_field_v_m: float | None

    @property
    def label(self) -> str:
        return row_label(self.radio, self.configuration.label)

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

    @property
    def ratio(self) -> float | None:
        return self.calculated if self.evaluated is None else self.evaluated

    @property
    def is_calculated(self) -> bool:
        """Whether the verdict rests on power density."""
        return self.calculated is not None and self.evaluated is None

    @property
    def fraction(self) -> float | None:
        """How much of its allowance this takes: the ratio, or else its exemption's fraction."""
        if self.ratio is None and self.exemption:
            return self.exemption.fraction
        return self.ratio

    @property
    def badness(self) -> tuple[int, float]:
        return self.verdict.severity, self.fraction or 0

    def as_dict(self) -> dict[str, Any]:
        emission = self.emission
        return emission.names() | {
            "frequency_mhz": list(emission.configuration.range_mhz),
            "eirp_mw": emission.source.eirp_mw if emission.source else None,
            "density_w_m2": emission.density_w_m2,
            "e_field_v_m": emission.e_field_v_m,
            "limit_w_m2": self.limit.w_m2 if self.limit else None,
            "ratio": self.ratio,
            "min_distance_cm": self.min_distance_cm,
            "max_gain_dbi": self.max_gain_dbi,
            "verdict": self.verdict.value,
            "exemption": self.exemption.as_dict() if self.exemption else None,
        }


class Share(NamedTuple):
    """A group's member, at its worst."""

    member: Member
    candidates: tuple[ConfigurationResult, ...]
    worst: ConfigurationResult
    share: float | None


class GroupResult(NamedTuple):
    group: Group
    shares: tuple[Share, ...]
    sum: float | None
    min_distance_cm: float | None
    verdict: Verdict
    of_ratios: bool  # False where exemption fractions had to stand in
    exempt_because: str = ""  # a rule for several sources that needs no sum

    @property
    def candidates(self) -> list[ConfigurationResult]:
        return [each for share in self.shares for each in share.candidates]

    @property
    def has_every_ratio(self) -> bool:
        return all(each.ratio is not None for each in self.candidates)

    @property
    def is_calculated(self) -> bool:
        return all(each.is_calculated for each in self.candidates)

    def as_dict(self) -> dict[str, Any]:
        return {
            "name": self.group.label,
            "sum": self.sum,
            "min_distance_cm": self.min_distance_cm,
            "verdict": self.verdict.value,
            "worst": [each.worst.emission.names() | {"share": each.share} for each in self.shares],
        }


def _highest(ratios: Iterable[float | None], verdict: Verdict) -> float | None:
    """None for an open question: a low figure beside it would read as a margin."""
    highest = max((ratio for ratio in ratios if ratio is not None), default=None)
    return None if highest is None or (highest <= 1 and not verdict.complies) else highest


class RuleResult(NamedTuple):
    rule: RuleSet
    configurations: tuple[ConfigurationResult, ...]
    groups: tuple[GroupResult, ...]
    min_distance_cm: float | None
    verdict: Verdict

    @property
    def worst_ratio(self) -> float | None:
        """The highest ratio, exemption fraction or sum that bears on the verdict."""
        values = [result.fraction for result in self.configurations]
        values += [group.sum for group in self.groups if not group.exempt_because]
        return _highest(values, self.verdict)

    @property
    def dominant(self) -> ConfigurationResult:
        """The largest term of the worst group, unless one configuration alone is worse."""
        alone = max(self.configurations, key=lambda result: result.badness)
        for group in sorted(self.groups, key=lambda group: group.sum or 0, reverse=True):
            if group.sum and (group.verdict.severity, group.sum) > alone.badness:
                return max(group.shares, key=lambda each: each.share or 0).worst
        return alone

    def as_dict(self) -> dict[str, Any]:
        return {
            "rule": self.rule.id,
            "verdict": self.verdict.value,
            "min_distance_cm": self.min_distance_cm,
            "configurations": [result.as_dict() for result in self.configurations],
            "groups": [group.as_dict() for group in self.groups],
        }


class Caution(NamedTuple):
    """One entry of the result's `warnings`."""

    code: str
    message: str
    rule: str | None = None
    radio: str | None = None
    band: str | None = None
    mode: str | None = None
    minor: bool = False  # it adds nothing for a reader of the other warnings

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if key != "minor"}


class Evaluation(NamedTuple):
    case: Case
    emissions: tuple[Emission, ...]
    rules: tuple[RuleResult, ...]
    warnings: tuple[Caution, ...]
    verdict: Verdict

    @property
    def worst_ratio(self) -> float | None:
        return _highest((result.worst_ratio for result in self.rules), self.verdict)

    def as_dict(self) -> dict[str, Any]:
        """The result, format 1."""
        return {
            "format": 1,
            "verdict": self.verdict.value,
            "warnings": [warning.as_dict() for warning in self.warnings],
            "rules": [result.as_dict() for result in self.rules],
        }
