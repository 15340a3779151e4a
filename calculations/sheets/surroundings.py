"""Gives a table the gain, tolerance or distance that it lacks, from what stands around it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ..engine import rounding, units
from ..parsing import quantities
from ..parsing.numbers import written
from . import self_check
from .asking import Asker, Blank, Spot, key_for
from .facts import Fact, Kind, facts_in, facts_in_line
from .frequencies import is_coil, presets_in, scope_of, span_of
from .grid import Line
from .headings import CONDUCTED, GAINS, LABELS, RADIATED
from .senses import USUAL_TEST_M
from .tables import SheetTable, bare_number
from .values import holds_value, is_nothing

GAIN = Blank("the highest gain in dBi", "3", partial(quantities.gain_dbi, unit="dBi"))
DISTANCE = Blank("the separation in cm", "20", partial(quantities.separation_cm, unit="cm"))
MEASURED_AT = Blank("the measuring distance in m", "3", quantities.distance_m)
_PORTABLE_CM = (units.CONTACT_CM, *range(1, units.MOBILE_CM))
_SUPPLIED: dict[Kind, tuple[str, str]] = {
    "gain": ("Antenna gain", "dBi"),
    "tolerance": ("Tolerance", "dB"),
    "distance": ("Separation", "cm"),
    "field_distance": ("Measuring distance", "m"),
}


class Surroundings:
    def __init__(self, table: SheetTable, elsewhere: Sequence[Fact], asker: Asker) -> None:
        self.table, self.elsewhere, self.asker = table, elsewhere, asker
        headings = (c for c in table.columns if c.place and c.role not in ("field", "tolerance"))
        in_headings = (f for c in headings for f in facts_in(c.heading, table.column_name(c)))
        self.over = [each for each in in_headings if each.kind in ("gain", "distance")]
        self.over += [fact for line in table.above for fact in facts_in_line(line)]
        self.under = [
            fact for line in (*table.below, *table.totals) for fact in facts_in_line(line)
        ]

    def of_row(self, line: Line) -> list[Fact]:
        """In its own labels and remarks, or else in the row across the table above it."""
        cells = (line.at(column.position) for column in self.table.having("", *LABELS))
        own = [f for c in cells if not holds_value(c.text) for f in facts_in(c.text, str(c.at))]
        section = self.table.sections.get(line.number)
        above = facts_in_line(section) if section else []
        return own + [each for each in above if each.kind not in {fact.kind for fact in own}]

    def fitting(self, facts: Sequence[Fact], kind: Kind, line: Line) -> list[Fact]:
        found = [each for each in facts if each.kind == kind]
        if not any(each.scope.spans for each in found):
            return found
        span, families = span_of(self.table, line), scope_of(self.table.label(line)).families
        found = [each for each in found if each.scope.holds(span)]
        # Bluetooth and Wi-Fi share a band, but not always an antenna.
        if any(each.scope.families & families for each in found):
            return [f for f in found if f.scope.families & families or not f.scope.families]
        return found

    def _nearest(self, kind: Kind, line: Line, *, far: bool) -> Fact | None:
        levels = (self.of_row(line), self.over, self.under, self.elsewhere if far else ())
        found = next(filter(None, (self.fitting(each, kind, line) for each in levels)), [])
        return (min if kind == "distance" else max)(found, key=lambda f: f.value, default=None)

    def _supply(self, kind: Kind, lines: list[Line], *, far: bool) -> list[Line]:
        """Returns the lines for which nothing is stated."""
        found = {line.number: self._nearest(kind, line, far=far) for line in lines}
        name, unit = _SUPPLIED[kind]
        for fact in dict.fromkeys(filter(None, found.values())):
            value = rounding.exact(fact.value)
            self.asker.note(f"{name} {value} {unit} is taken from {fact.place}: {fact.quoted}.")
        self.table.supply(
            kind, unit, name, lambda line: written(f.value) if (f := found.get(line.number)) else ""
        )
        return [line for line in lines if not found[line.number]]

    def _set(self, kind: Kind, lines: list[Line], value: float) -> None:
        name, unit = _SUPPLIED[kind]
        self.table.supply_value(kind, unit, name, value, lines)

    def _where(self, holds: Callable[[Callable[..., bool]], bool]) -> list[Line]:
        def has(line: Line, *roles: str) -> bool:
            texts = (line.at(column.position).text for column in self.table.having(*roles))
            return not all(map(is_nothing, texts))

        return [line for line in self.table.lines if holds(partial(has, line))]

    def _without_gain(self) -> list[Line]:
        lines = self._where(lambda has: has(*CONDUCTED) and not has(*GAINS))
        return [
            line for line in lines if not self._is_radiated(line) and not is_coil(self.table, line)
        ]

    def _is_radiated(self, line: Line) -> bool:
        """A radiated power needs no gain, unless a tune-up power stands above it."""
        table = self.table

        def levels(*roles: str) -> Iterator[float]:
            for column in table.having(*roles):
                if (value := bare_number(line.at(column.position).text)) is not None:
                    yield value if column.unit == "dBm" or column.role == "field" else -999

        if any(
            "rp" in line.at(column.position).text.lower() for column in table.having(*CONDUCTED)
        ):
            return True
        radiated = max(levels(*RADIATED, "field"), default=None)
        if radiated is None or table.having(*GAINS):
            return False
        return (
            radiated == -999
            or max(levels("max_tune_up", "tune_up"), default=-999) <= radiated + 0.25
        )

    def supply_stated(self) -> None:
        table, far = self.table, not self.table.is_document
        if not table.having(*GAINS):
            self._supply("gain", self._without_gain(), far=True)
        lacking = self._where(lambda has: not has("tolerance", "max_tune_up"))
        self._supply(
            "tolerance", [line for line in lacking if "±" not in self._powers(line)], far=far
        )
        lacking = self._where(lambda has: not has("distance"))
        if not table.is_document or not table.having("density", "e_field"):
            self._supply("distance", lacking, far=far)
        if not any(c.says(r"(@|\bat) ?\d") for c in table.having("field")):
            lacking = self._where(lambda has: has("field") and not has("field_distance"))
            if lacking := self._supply("field_distance", lacking, far=far):
                self._ask_measuring_distance(lacking)
        self._name_sections()

    def _powers(self, line: Line) -> str:
        columns = self.table.having(*CONDUCTED, *RADIATED)
        texts = " ".join(f"{line.at(c.position).text} {c.heading}" for c in columns)
        return texts.replace("+/-", "±").replace("+-", "±")

    def _name_sections(self) -> None:
        table = self.table

        def band(line: Line) -> str:
            section = table.sections.get(line.number)
            text = " ".join((section.text if section else table.title).split())
            is_band = presets_in(text) or scope_of(text).spans or not section
            return text.rpartition(" of ")[2].strip(": ")[:60] if is_band else ""

        if not table.having("band"):
            table.supply("band", "", "Band", band)

    def _ask_measuring_distance(self, lines: list[Line]) -> None:
        table, field = self.table, self.table.having("field")[0]
        levels = [c for c in table.having(*CONDUCTED, *RADIATED, "other_power") if c.unit == "dBm"]
        for metres, level in ((m, c) for m in USUAL_TEST_M for c in levels):
            pairs = [(f, p) for f, p in table.pairs(field, level) if abs(f) < 300]
            if pairs and all(
                abs(units.to_db(units.eirp_mw_from_field(f, metres)) - p) < 0.1 for f, p in pairs
            ):
                self.asker.note(
                    f"“{level.heading}” is the field strength at {metres} m, as an EIRP."
                )
                table.recast(level, "eirp")
                return self._set("field_distance", lines, metres)
        text = "At what distance was this field strength measured?"
        if answer := self.asker.fill_in(
            "measuring-distance", Spot(table, field), text, MEASURED_AT
        ):
            return self._set("field_distance", lines, quantities.distance_m(answer))
        return table.waiting.update(line.number for line in lines)

    def ask_for_gain(self, *, among_others: bool) -> None:
        table, asker = self.table, self.asker
        if not (lines := self._without_gain()):
            return None
        column = next(iter(table.having(*GAINS)), None)
        if asker.auditing and not column and "gain" not in asker.answers:
            with table.on_trial():
                self._set("gain", lines, 0)
                is_unused = self_check.reproduces(table, auditing=True)
            if is_unused or not table.having("density", "e_field", "ratio", "min_distance"):
                asker.note(f"{table.name} has no antenna gain, and is checked without one.")
                table.lacks_gain = not is_unused
                return self._set("gain", lines, 0)
        choices = {} if column else {"eirp": "None: the power is an EIRP already."}
        choices |= {"leave-out": "Leave these rows out."} if among_others and not column else {}
        for line in lines:
            if column:
                shown = line.at(column.position).text
                shown = f"“{shown}”" if shown else "empty"
                text = f"It is {shown}, and the antenna gain is needed. What is it?"
                key, spot = key_for("gain", table.address(column, line)), Spot(table, column, line)
            else:
                text, key, spot = "No antenna gain is given. What is it?", "gain", Spot(table)
            answer, own = asker.fill_in(key, spot, text, GAIN, choices), [line] if column else lines
            if answer == "eirp":
                for power in table.having(*CONDUCTED):
                    table.recast(
                        power, "averaged_eirp" if power.role == "averaged_power" else "eirp"
                    )
            elif answer == "leave-out":
                table.leave_out(own, "It has no antenna gain")
            elif answer and column:
                table.write(
                    line,
                    column,
                    f"{written(quantities.gain_dbi(answer, 'dBi'))} dBi",
                    is_number=True,
                )
            elif answer:
                self._set("gain", own, quantities.gain_dbi(answer, "dBi"))
            else:
                table.waiting.update(each.number for each in own)
            if not column:
                break
        return None

    def settle_distance(self) -> None:
        """Where no column gives it: by the printed results, and by what the text says."""
        table, asker = self.table, self.asker
        if table.having("distance") or not (
            table.is_document or table.having("density", "e_field")
        ):
            return
        near = [each.value for each in (*self.over, *self.under) if each.kind == "distance"]
        far = [each.value for each in self.elsewhere if each.kind == "distance"]
        implied = self_check.implied_distance_cm(table)
        confirmed = [
            cm
            for cm in (*near, *far, units.MOBILE_CM)
            if implied and implied[0] <= cm <= implied[1]
        ]
        if confirmed and (asker.auditing or confirmed[0] <= min(near, default=confirmed[0])):
            if confirmed[0] in (*near, *far):
                asker.note(
                    f"Separation {rounding.exact(confirmed[0])} cm is taken from the text; it "
                    "gives the printed results."
                )
                self._set("distance", table.lines, confirmed[0])
            return
        if near or any(
            fact.kind == "distance" for line in table.lines for fact in self.of_row(line)
        ):
            self._supply("distance", table.lines, far=False)
            return
        round_cm = [cm for cm in _PORTABLE_CM if implied and implied[0] <= cm <= implied[1]]
        stated = sorted({*far, *round_cm[:1]})
        if asker.auditing:
            self._assume_distance(implied, far)
            return
        if stated and stated != [units.MOBILE_CM]:
            choices = {
                written(cm): f"{rounding.exact(cm)} cm"
                for cm in sorted({*stated[:5], units.MOBILE_CM})
            }
            text = "It gives no separation. Which holds?"
            text += (
                f" Its printed results fit {rounding.exact(round_cm[0])} cm." if round_cm else ""
            )
            answer = asker.fill_in("distance", Spot(table), text, DISTANCE, choices) or next(
                iter(choices)
            )
            self._set("distance", table.lines, quantities.separation_cm(answer, "cm"))

    def _assume_distance(self, implied: tuple[float, float] | None, far: list[float]) -> None:
        """An audit says what it took. Under three rows, another distance is taken for a mistake."""
        table, usual = self.table, (*_PORTABLE_CM, *range(25, 1000, 5))
        fitting = [cm for cm in usual if implied and implied[0] <= cm <= implied[1]]
        if fitting and len(table.lines) > 2:
            said = f"No separation stands with this table. Its results fit {fitting[0]:g} cm."
            table.assumptions.append(
                (table.having("density", "e_field")[0], f"{said} Is that meant?")
            )
            self._set("distance", table.lines, fitting[0])
        elif len(set(far)) == 1:
            self._supply("distance", table.lines, far=True)
