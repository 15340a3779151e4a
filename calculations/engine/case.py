"""A case (format 1) holds everything needed to evaluate one product, and is validated once."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from . import bounds, rounding, units
from .beam import efficiency_of, highest_gain_dbi
from .errors import InputError, Problem, refusal
from .rules import DEFAULT_RULES, RULE_SETS
from .rules.model import MARKETS, SAR_MHZ, BodyPart, FccProcedure, Population, SarPosition

CONDUCTED_KEYS = ("power_dbm", "power_mw")
RADIATED_KEYS = ("eirp_dbm", "eirp_mw", "erp_dbm", "erp_mw", "field_dbuv_m")
POWER_KEYS = (*CONDUCTED_KEYS, *RADIATED_KEYS, "chains", "measured_field")
MEASUREMENT_KEYS = frozenset({"evaluated", "evaluated_sar", "evaluated_source"})
REASON_KEYS = frozenset({"duty_reason", "near_field_reason"})
_OF_A_POWER = (
    "gain_dbi", "tolerance_db", "cable_loss_db", "push_to_talk", "duty_percent", "measured_dbm",
)  # fmt: skip
TALK_PERCENT = 50  # the duty cycle of a push-to-talk radio
GAIN_REACH = 0.1  # a gain at one frequency counts for rows within this part of it
REFLECTION_FACTORS = {1: "none", 2.56: "ground reflection", 4: "full reflection"}


def _within(bound: tuple[float, float]) -> Any:
    return Field(ge=bound[0], le=bound[1])


def _not_blank(text: str) -> str:
    if not text.strip():
        raise refusal("must not be empty")
    return text


def _known_rule(rule: str) -> str:
    if rule not in RULE_SETS:
        raise refusal(f"unknown rule set “{rule}”; choose from {', '.join(RULE_SETS)}")
    return rule


def _known_market(market: str) -> str:
    if market not in MARKETS:
        raise refusal(f"unknown market “{market}”; choose from {', '.join(MARKETS)}")
    return market


def _frequency(value: object, handler: ValidatorFunctionWrapHandler) -> object:
    try:
        frequency = handler(value)
    except ValidationError:
        span = rounding.span(*bounds.FREQUENCY_MHZ)
        raise refusal(f"must be a number or [low, high], within {span} MHz") from None
    if isinstance(frequency, list) and frequency[0] > frequency[1]:
        raise refusal("the range is reversed; put the lower frequency first")
    return frequency


def _gain_frequency(value: object, handler: ValidatorFunctionWrapHandler) -> object:
    return _frequency([value, value] if isinstance(value, int | float) else value, handler)


def _reflection(factor: float) -> float:
    if factor not in REFLECTION_FACTORS:
        raise refusal("must be 1, 2.56 or 4")
    return factor


Label = Annotated[str, Field(max_length=bounds.MAX_LABEL)]
Name = Annotated[Label, AfterValidator(_not_blank)]
Text = Annotated[str, Field(max_length=bounds.MAX_TEXT)]
RuleId = Annotated[Label, AfterValidator(_known_rule)]
MarketId = Annotated[Label, AfterValidator(_known_market)]
Loss = Annotated[float, _within(bounds.LOSS_DB)]
Mhz = Annotated[float, _within(bounds.FREQUENCY_MHZ)]
Dbm = Annotated[float, _within(bounds.POWER_DBM)]
Mw = Annotated[float, _within(bounds.POWER_MW)]
Dbi = Annotated[float, _within(bounds.GAIN_DBI)]
Cm = Annotated[float, _within(bounds.DISTANCE_CM)]
Range = Annotated[list[Mhz], Field(min_length=2, max_length=2)]


class Part(BaseModel):
    """Every part of a case is strict, so that a typo or a quoted number is refused, not dropped."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    def as_dict(self) -> dict[str, Any]:
        return self.model_dump(exclude_defaults=True)


class Chain(Part):
    power_dbm: Dbm
    gain_dbi: Dbi | None = None  # if left out, the radio's antennas give it


class Gain(Part):
    frequency_mhz: Annotated[Range | None, WrapValidator(_gain_frequency)] = None
    gain_dbi: Dbi

    @property
    def span_mhz(self) -> tuple[float, float]:
        """Return the range as it was entered. A gain with no frequency holds everywhere."""
        low, high = self.frequency_mhz or bounds.FREQUENCY_MHZ
        return low, high

    @property
    def reach_mhz(self) -> tuple[float, float]:
        low, high = self.span_mhz
        return (low * (1 - GAIN_REACH), high * (1 + GAIN_REACH)) if low == high else (low, high)

    def reaches(self, low_mhz: float, high_mhz: float) -> bool:
        start, end = self.reach_mhz
        return start <= high_mhz and low_mhz <= end


class Aperture(Part):
    """Describes a dish, or another antenna with a round opening."""

    diameter_m: Annotated[float, _within(bounds.DIAMETER_M)]
    efficiency: Annotated[float, _within(bounds.EFFICIENCY)] | None = None  # else from the gain

    def fault_with(self, gain_dbi: float, frequency_mhz: float) -> str:
        """Say why no dish of this size can have such a gain, if none can."""
        efficiency = efficiency_of(gain_dbi, self.diameter_m, frequency_mhz)
        if units.settle(efficiency) <= 1:
            return ""
        most_dbi = rounding.down(highest_gain_dbi(self.diameter_m, frequency_mhz), 2)
        return (
            f"{rounding.exact(gain_dbi)} dBi would need an efficiency above 1. At "
            f"{rounding.exact(frequency_mhz)} MHz, a diameter of "
            f"{rounding.exact(self.diameter_m)} m "
            f"allows at most {rounding.exact(most_dbi)} dBi"
        )


class Antenna(Part):
    """Describes one of the antennas that a radio may be sold with."""

    name: Name
    gains: Annotated[list[Gain], Field(min_length=1, max_length=bounds.MAX_GAINS)]
    type: Label = ""
    model: Label = ""
    cable_loss_db: Loss = 0
    aperture: Aperture | None = None

    def gain_dbi(self, low_mhz: float, high_mhz: float) -> float | None:
        """Return the highest gain that applies anywhere in the range, or None if none does."""
        touching = (each.gain_dbi for each in self.gains if each.reaches(low_mhz, high_mhz))
        return max(touching, default=None)

    def covers(self, low_mhz: float, high_mhz: float) -> bool:
        reach = low_mhz
        for start, end in sorted(each.reach_mhz for each in self.gains):
            if start <= reach <= end:
                if end >= high_mhz:
                    return True
                reach = end
        return False


class MeasuredField(Part):
    """Holds rms field strengths that were measured with the source at its highest power."""

    e_v_m: Annotated[float, _within(bounds.E_V_M)]
    h_a_m: Annotated[float, _within(bounds.H_A_M)]
    distance_cm: Cm
    source: Annotated[Text, AfterValidator(_not_blank)]

    @model_validator(mode="after")
    def _both_measured(self) -> Self:
        for key in ("e_v_m", "h_a_m"):
            if not getattr(self, key):
                raise refusal("must be above 0; for no reading, give the probe's floor", key)
        return self


class Sar(Part):
    value_w_kg: Annotated[float, _within(bounds.SAR_W_KG)]
    # If this is left out, the rule set's limit for the population and part of the body applies.
    limit_w_kg: Annotated[float, _within(bounds.SAR_LIMIT_W_KG)] | None = None
    position: SarPosition | None = None


class Configuration(Part):
    band: Label = ""
    mode: Label = ""
    frequency_mhz: Annotated[Mhz | Range, WrapValidator(_frequency)]
    power_dbm: Dbm | None = None
    power_mw: Mw | None = None
    eirp_dbm: Dbm | None = None
    eirp_mw: Mw | None = None
    erp_dbm: Dbm | None = None
    erp_mw: Mw | None = None
    field_dbuv_m: Annotated[float, _within(bounds.FIELD_DBUV_M)] | None = None
    field_distance_m: Annotated[float, _within(bounds.FIELD_DISTANCE_M)] | None = None
    chains: Annotated[list[Chain], Field(min_length=1, max_length=bounds.MAX_CHAINS)] | None = None
    correlated: bool = True
    gain_dbi: Dbi | None = None
    tolerance_db: Annotated[float, _within(bounds.TOLERANCE_DB)] = 0
    cable_loss_db: Loss = 0
    duty_percent: Annotated[float, _within(bounds.DUTY_PERCENT)] = 100
    measured_dbm: Dbm | None = None
    duty_reason: Text = ""
    near_field_reason: Text = ""
    evaluated: dict[RuleId, Annotated[float, _within(bounds.RATIO)]] = Field(default_factory=dict)
    evaluated_source: Text = ""
    evaluated_sar: dict[RuleId, Sar] = Field(default_factory=dict)
    measured_field: MeasuredField | None = None
    not_in: Annotated[list[MarketId], Field(max_length=len(MARKETS))] = []
    push_to_talk: bool = False
    aperture: Aperture | None = None

    @model_validator(mode="before")
    @classmethod
    def _talk_time(cls, data: Any) -> Any:
        """Set the duty cycle of a push-to-talk row, so that no other code has to."""
        is_talking = isinstance(data, dict) and data.get("push_to_talk") is True
        if is_talking and data.get("duty_percent", 100) == 100:
            return data | {"duty_percent": TALK_PERCENT}
        return data

    @model_validator(mode="after")
    def _one_power(self) -> Self:
        given = [key for key in POWER_KEYS if getattr(self, key) is not None]
        if not given:
            raise refusal(f"no power is given; use one of {', '.join(POWER_KEYS)}", "power_dbm")
        if len(given) > 1:
            raise refusal(f"give one power only, not {' and '.join(given)}", given[0])
        if self.chains and self.gain_dbi is not None:
            raise refusal("each of the chains has its own gain; leave this out", "gain_dbi")
        if given[0] in RADIATED_KEYS and self.cable_loss_db:
            raise refusal("a radiated power already includes the cable loss", "cable_loss_db")
        if (self.field_dbuv_m is None) != (self.field_distance_m is None):
            raise refusal("give both field_dbuv_m and its measuring distance", "field_distance_m")
        for key in _OF_A_POWER if self.measured_field else ():
            if getattr(self, key) != Configuration.model_fields[key].default:
                raise refusal("a measured field includes this already; leave it out", key)
        if self.push_to_talk and self.duty_percent < TALK_PERCENT:
            message = f"push to talk counts as {TALK_PERCENT} % and no less; leave this empty"
            raise refusal(message, "duty_percent")
        return self

    @model_validator(mode="after")
    def _dish_fits(self) -> Self:
        if self.aperture is None:
            return self
        if self.radiated or self.is_coil_power:
            raise refusal("a dish needs a conducted power and a gain", "aperture", "diameter_m")
        gains = [chain.gain_dbi for chain in self.chains] if self.chains else [self.gain_dbi]
        for gain_dbi in (each for each in gains if each is not None):
            if fault := self.aperture.fault_with(gain_dbi, self.range_mhz[0]):
                raise refusal(fault, "aperture", "diameter_m")
        return self

    def aperture_with(self, antenna: Antenna) -> Aperture | None:
        """Return the dish that applies when the row uses this antenna.

        A row's own diameter goes with its own gain. If the row has no gain, its diameter goes with
        any listed antenna.
        """
        return antenna.aperture or (self.aperture if self.lacks_gain else None)

    @model_validator(mode="after")
    def _measurements_fit(self) -> Self:
        if self.evaluated_rules and not self.evaluated_source.strip():
            raise refusal("name the report that the measured ratio comes from", "evaluated_source")
        for rule in self.evaluated_sar:
            if rule in self.evaluated:
                raise refusal("give the SAR or its ratio, not both", "evaluated_sar", rule)
            span = max(SAR_MHZ[0], RULE_SETS[rule].starts_mhz), SAR_MHZ[1]
            if not span[0] <= self.range_mhz[0] <= self.range_mhz[1] <= span[1]:
                raise refusal(
                    f"SAR alone decides only within {rounding.span(*span)} MHz; give the greatest "
                    "ratio of all the quantities that are limited here",
                    *("evaluated_sar", rule),
                )
        return self

    @property
    def evaluated_rules(self) -> list[str]:
        """Return the rule sets for which the row has a measured ratio or a SAR result."""
        return [*self.evaluated, *self.evaluated_sar]

    @property
    def figures(self) -> str:
        """Serialise all that bears on exposure, to tell whether an earlier answer still holds."""
        words = {"band", "mode", "not_in"} | MEASUREMENT_KEYS | REASON_KEYS
        return self.model_dump_json(exclude=words, exclude_defaults=True)

    @property
    def range_mhz(self) -> tuple[float, float]:
        frequency = self.frequency_mhz
        return (frequency[0], frequency[1]) if isinstance(frequency, list) else (frequency,) * 2

    @property
    def power_key(self) -> str:
        return next(key for key in POWER_KEYS if getattr(self, key) is not None)

    @property
    def radiated(self) -> bool:
        """Return whether the stated level already includes the antenna."""
        return self.power_key in RADIATED_KEYS or self.measured_field is not None

    @property
    def lacks_gain(self) -> bool:
        gains = [chain.gain_dbi for chain in self.chains] if self.chains else [self.gain_dbi]
        return None in gains and not self.radiated

    @property
    def is_coil_power(self) -> bool:
        """Return whether this is a coil's power: conducted, below 30 MHz and with no gain."""
        is_low = self.range_mhz[1] < units.LOOP_BELOW_MHZ
        return is_low and self.gain_dbi is None and self.power_key in CONDUCTED_KEYS

    def has_gain_among(self, antennas: list[Antenna]) -> bool:
        """Return whether the row has a gain, needs none, or gets one for its whole range."""
        if not self.lacks_gain or any(each.covers(*self.range_mhz) for each in antennas):
            return True
        is_reached = any(each.gain_dbi(*self.range_mhz) is not None for each in antennas)
        return self.is_coil_power and not is_reached

    @property
    def band_label(self) -> str:
        return self.band or f"{rounding.span(*self.range_mhz)} MHz"

    @property
    def label(self) -> str:
        return f"{self.band_label} {self.mode}".strip()


Configurations = Annotated[
    list[Configuration], Field(min_length=1, max_length=bounds.MAX_CONFIGURATIONS)
]


Antennas = Annotated[list[Antenna], Field(max_length=bounds.MAX_ANTENNAS)]
# These record how a file was read and what the user answered. The calculation ignores them.
ImportNotes = Annotated[list[Text], Field(max_length=bounds.MAX_IMPORT_NOTES)]


def _check_antennas(antennas: list[Antenna], rows: list[Configuration]) -> None:
    problems = []
    names = [antenna.name for antenna in antennas]
    for index, name in enumerate(names):
        if name in names[:index]:
            problems.append(
                Problem(("antennas", index, "name"), f"two antennas are named “{name}”")
            )
    for index, row in enumerate(rows):
        if not row.has_gain_among(antennas):
            message = "a conducted power needs its antenna gain"
            if antennas:
                span = rounding.span(*row.range_mhz)
                message = (
                    f"no antenna covers all of {span} MHz; give one that range, or a gain here"
                )
            gains = [chain.gain_dbi for chain in row.chains or ()]
            chain = ("chains", gains.index(None)) if gains else ()
            problems.append(Problem(("configurations", index, *chain, "gain_dbi"), message))
    problems += _dishes_with_too_much_gain(antennas, rows)
    if problems:
        raise InputError(problems)


def _dishes_with_too_much_gain(
    antennas: list[Antenna], rows: list[Configuration]
) -> Iterator[Problem]:
    for position, antenna in enumerate(antennas):
        for index, row in enumerate(rows):
            aperture = row.aperture_with(antenna)
            gain_dbi = antenna.gain_dbi(*row.range_mhz) if aperture else None
            if (
                aperture
                and gain_dbi is not None
                and (fault := aperture.fault_with(gain_dbi, row.range_mhz[0]))
            ):
                where = ("antennas", position) if antenna.aperture else ("configurations", index)
                yield Problem((*where, "aperture", "diameter_m"), fault)
                break


class LibraryLink(Part):
    """Names the library module that a radio was copied from. The calculation ignores it."""

    module: Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
    revision: Annotated[int, Field(ge=1, le=2**31 - 1)]
    # Rows of bands that are switched off, where the product had set them differently.
    off: Annotated[list[Configuration], Field(max_length=bounds.MAX_CONFIGURATIONS)] = []


class Radio(Part):
    name: Name
    fcc_id: Label = ""
    ic_id: Label = ""
    distance_cm: Cm | None = None
    library: LibraryLink | None = None
    configurations: Configurations
    antennas: Antennas = []

    @model_validator(mode="after")
    def _every_row_has_a_gain(self) -> Self:
        _check_antennas(self.antennas, self.configurations)
        return self

    @property
    def bands(self) -> list[str]:
        return list(dict.fromkeys(configuration.band for configuration in self.configurations))


class Module(Part):
    """Describes a radio module as the library keeps it."""

    maker: Label = ""
    model: Name
    fcc_id: Label = ""
    ic_id: Label = ""
    power_source: Text = ""
    configurations: Configurations
    antennas: Antennas = []
    import_notes: ImportNotes = []

    @model_validator(mode="after")
    def _unmeasured(self) -> Self:
        _check_antennas(self.antennas, self.configurations)
        for index, configuration in enumerate(self.configurations):
            if configuration.evaluated_rules:
                message = "a measured ratio holds for one product, so enter it there"
                raise refusal(message, "configurations", index, "evaluated")
        return self


class Member(Part):
    radio: Name
    bands: Annotated[list[Label], Field(min_length=1)] | None = None

    @property
    def label(self) -> str:
        return f"{self.radio} ({', '.join(self.bands)})" if self.bands else self.radio


class Group(Part):
    name: Label = ""
    members: Annotated[list[Member], Field(min_length=2, max_length=2 * bounds.MAX_RADIOS)]
    antenna_spacing_cm: Annotated[float, _within(bounds.SPACING_CM)] | None = None

    @property
    def label(self) -> str:
        names = list(dict.fromkeys(member.radio for member in self.members))
        return self.name or (" + ".join(names) if len(names) <= 5 else f"{len(names)} radios")


class OtherModel(Part):
    name: Name
    difference: Text = ""


class Identity(Part):
    name: Name
    model: Label = ""
    manufacturer: Label = ""
    fcc_id: Label = ""
    ic_id: Label = ""
    report_number: Label = ""
    other_models: Annotated[list[OtherModel], Field(max_length=bounds.MAX_MODELS)] = []
    # Canada's names for the hardware version, the marketing name and the firmware version.
    hvin: Label = ""
    pmn: Label = ""
    fvin: Label = ""
    description: Text = ""


class ReportOptions(Part):
    """Sets how the report looks. No verdict depends on these options."""

    layout: Literal["section", "exhibit"] = "section"
    section: Annotated[str, Field(pattern=r"^[0-9A-Za-z]{1,4}(\.[0-9]{1,3}){0,3}$")] = "11"
    first_page: Annotated[int, Field(ge=1, le=99_999)] = 1
    paper: Literal["letter", "a4"] = "letter"
    digits: Literal[3, 4] | None = None
    applicant: Label = ""
    all_rows: bool = False
    all_exemptions: bool = False
    charts: bool = False
    worked: bool = False
    remarks: Text = ""
    power_source: Text = ""
    separation_reason: Text = ""
    fixed: bool = False  # installed at one location, and so not a mobile device
    whole_tables: bool = False
    by_exemption: bool = False  # conclude with an exemption, where one covers the whole product
    # Whether to print the highest permissible gains. If left out: for a cellular product.
    gains: bool | None = None
    applicant_address: Text = ""


class Case(Part):
    format: Literal[1]
    product: Identity
    rules: Annotated[list[RuleId], Field(min_length=1, max_length=100)] = list(DEFAULT_RULES)
    population: Population = "general"
    distance_cm: Cm = 20
    reflection_factor: Annotated[float, AfterValidator(_reflection)] = 1
    body_part: BodyPart = "body"
    fcc_procedure: FccProcedure | Literal["auto"] = "1.1307"
    claims_exemption: bool = False  # a pass is called exempt, if an exemption covers it all
    radios: Annotated[list[Radio], Field(min_length=1, max_length=bounds.MAX_RADIOS)]
    simultaneous: Annotated[list[Group], Field(max_length=bounds.MAX_GROUPS)] | None = None
    report: ReportOptions = ReportOptions()
    answers: Annotated[dict[Label, Text], Field(max_length=bounds.MAX_ANSWERS)] = {}
    import_notes: ImportNotes = []

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for rule, count in Counter(self.rules).items():
            if count > 1:
                raise refusal(f"“{rule}” is listed twice", "rules")
        if sum(len(radio.configurations) for radio in self.radios) > bounds.MAX_CONFIGURATIONS:
            raise refusal(f"more than {bounds.MAX_CONFIGURATIONS} configurations in all", "radios")
        rows = {radio.name: len(radio.configurations) for radio in self.radios}
        members = (member for group in self.simultaneous or () for member in group.members)
        if sum(rows.get(member.radio, 1) for member in members) > bounds.MAX_GROUP_ROWS:
            raise refusal(f"the groups hold more than {bounds.MAX_GROUP_ROWS} rows", "simultaneous")
        bands: dict[str, frozenset[str]] = {}
        for index, radio in enumerate(self.radios):
            if radio.name in bands:
                raise refusal(f"two radios are named “{radio.name}”", "radios", index, "name")
            bands[radio.name] = frozenset(radio.bands)
        for index, group in enumerate(self.simultaneous or ()):
            _check_members(group, bands, index)
        return self

    @model_validator(mode="after")
    def _every_market_has_a_row(self) -> Self:
        for market in self.markets:
            if all(market in row.not_in for r in self.radios for row in r.configurations):
                name = MARKETS[market]
                raise refusal(f"every row is left out of {name} (not_in), so drop it here", "rules")
        return self

    @property
    def markets(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (RULE_SETS[rule].market_id for rule in self.rules))))

    @model_validator(mode="after")
    def _sar_limits_are_the_rules(self) -> Self:
        for position, radio in enumerate(self.radios):
            for index, row in enumerate(radio.configurations):
                for rule, sar in row.evaluated_sar.items():
                    path = ("radios", position, "configurations", index, "evaluated_sar", rule)
                    most = self.sar_limit_w_kg(rule, row)
                    if most is None:
                        raise refusal("this rule set has no SAR limit here; give a ratio", *path)
                    if (sar.limit_w_kg or 0) > most:
                        who = "this population, band and part of the body"
                        raise refusal(f"the limit for {who} is {most:g} W/kg", *path)
        return self

    def sar_limit_w_kg(self, rule_id: str, row: Configuration) -> float | None:
        rule = RULE_SETS[rule_id]
        population = rule.population_at(self.population, *row.range_mhz)
        sar = row.evaluated_sar.get(rule_id)
        # A SAR at the head or body takes their limit, even if the product is worn on a limb.
        part = "body" if sar and sar.position else self.body_part
        return rule.sar_limits.of(population, part) if rule.sar_limits else None

    @property
    def groups(self) -> list[Group]:
        """Return the groups to sum. Unless the user says otherwise, all radios transmit together.

        In a product that is narrowed to some markets, a group can have fewer than two members
        left. It sums nothing, but unlike an empty list of groups it declares nothing either.
        """
        if self.simultaneous is not None:
            return [group for group in self.simultaneous if len(group.members) > 1]
        members = [Member(radio=radio.name) for radio in self.radios]
        return [Group(members=members)] if len(members) > 1 else []

    @property
    def states_never_together(self) -> bool:
        return self.simultaneous == []

    def distance_of(self, radio: Radio) -> float:
        return radio.distance_cm or self.distance_cm

    def is_portable(self, distance_cm: float) -> bool:
        return distance_cm < units.MOBILE_CM or self.body_part == "implant"

    def is_fixed(self, distance_cm: float) -> bool:
        return self.report.fixed and not self.is_portable(distance_cm)

    def as_dict(self) -> dict[str, Any]:
        """Return the case file, without defaults other than those that a reader looks for first."""
        stated = self.model_dump(include={"rules", "population", "distance_cm"})
        data = super().as_dict() | stated
        if self.simultaneous:  # a file has no place for what a choice of markets left of a group
            data["simultaneous"] = [group.as_dict() for group in self.groups] or None
        return {key: data[key] for key in Case.model_fields if key in data}


def _check_members(group: Group, bands: dict[str, frozenset[str]], index: int) -> None:
    seen = set()
    for position, member in enumerate(group.members):
        path = ("simultaneous", index, "members", position)
        if member.radio not in bands:
            raise refusal(f"unknown radio “{member.radio}”", *path, "radio")
        for band in member.bands or ():
            if band not in bands[member.radio]:
                raise refusal(f"“{member.radio}” has no band “{band}”", *path, "bands")
        key = (member.radio, frozenset(member.bands) if member.bands else bands[member.radio])
        if key in seen:
            raise refusal(f"“{member.radio}” is listed twice with the same bands", *path, "radio")
        seen.add(key)
