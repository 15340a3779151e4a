"""Powers whose usual reading could give too little exposure, as the table's other columns show."""

from itertools import pairwise

from . import self_check
from .asking import Asker, Spot, key_for
from .frequencies import span_of
from .grid import Line
from .headings import CONDUCTED, GAINS, RADIATED
from .senses import MOST_TOLERANCE_DB, share_of_twins
from .tables import Column, SheetTable, bare_number

_HIGHER_DB = 0.2
_ERP_BELOW_MHZ = 1000


def doubt_powers(table: SheetTable, asker: Asker) -> None:
    _erp_or_eirp(table, asker)
    _tune_up_as_eirp(table, asker)


def _erp_or_eirp(table: SheetTable, asker: Asker) -> None:
    for column in (c for c in table.open_to_doubt("eirp") if c.says(r"\berp\b")):
        if table.having(*CONDUCTED) and table.having(*GAINS):
            table.recast(column, "other_result" if asker.auditing else "eirp")
            continue
        choices = {
            "erp": "An ERP in every row.",
            "by-band": "An ERP below 1 GHz, and an EIRP above.",
            "eirp": "An EIRP in every row.",
        }
        text, key = "It names both ERP and EIRP. Which is it?", key_for("radiated", column.heading)
        answer = asker.choose(key, Spot(table, column), text, choices, as_printed="by-band")
        if answer == "erp":
            table.recast(column, "erp")
        elif answer == "by-band":
            texts = {
                line.number: line.at(column.position).text
                for line in table.lines
                if (span_of(table, line) or (0, 0))[0] < _ERP_BELOW_MHZ
            }
            table.supply("higher_erp", column.unit, "ERP", texts)


def doubt_swapped_headings(table: SheetTable, asker: Asker) -> None:
    """Decibels under "mW" beside milliwatts under "dBm", and the like for gains."""
    for roles, pair in (((*CONDUCTED, *RADIATED), ("dBm", "mW")), (GAINS, ("dBi", "numeric"))):
        for one, other in pairwise(table.open_to_doubt(*roles)):
            if {one.unit, other.unit} != {*pair} or other.position != one.position + 1:
                continue
            decibels, linear = (one, other) if one.unit == pair[0] else (other, one)
            if share_of_twins(table, linear, decibels) < 1 or share_of_twins(
                table, decibels, linear
            ):
                continue
            text = (
                f"Its numbers fit “{other.heading}”, and the other way round. Are the two swapped?"
            )
            choices = {"no": "No: take the higher of the two.", "swapped": "Yes, they are."}
            key, spot = key_for("swapped", one.heading), Spot(table, one)
            if asker.choose(key, spot, text, choices, as_printed="swapped") == "swapped":
                table.recast(one, one.role, other.unit)
                table.recast(other, other.role, one.unit)
                table.assumptions.append((one, f"It and “{other.heading}” seem to be swapped."))


def _leave_unused_input(table: SheetTable) -> None:
    """For an audit: of two gains or powers, the lab may have worked from the lower."""
    if self_check.reproduces(table, auditing=True):
        return
    for column in table.open_to_doubt(*GAINS, "power", "measured", "eirp"):
        family = (
            GAINS
            if column.role in GAINS
            else ("eirp",)
            if column.role == "eirp"
            else ("power", "measured")
        )
        others = [
            c
            for c in table.having(*family)
            if c.unit == column.unit and c.position != column.position
        ]
        if not others or column.chain or not column.unit.startswith("dB"):
            continue
        linear = (c for c in table.having(*family) if c.unit in ("mW", "numeric"))
        dropped = [column, *(c for c in linear if share_of_twins(table, column, c) > 0.6)]
        with table.on_trial():
            for each in dropped:
                table.recast(each, "")
            is_unused = self_check.reproduces(table, auditing=True)
        if is_unused:
            for each in dropped:
                table.recast(each, "")
            said = f"The results follow from “{others[0].heading}”, though this is higher."
            table.assumptions.append((column, f"{said} Which of the two is right?"))
            return


def _tune_up_as_eirp(table: SheetTable, asker: Asker) -> None:
    """Some labs round the EIRP up, and call that the tune-up power."""
    eirps = [c for c in table.having("eirp") if c.unit == "dBm"]
    tune_ups = table.open_to_doubt("max_tune_up", "tune_up")
    measured = [c for c in table.having("power", "measured") if c.unit == "dBm"]
    in_dbm = [column for column in tune_ups if column.unit == "dBm"]
    if not (eirps and in_dbm and measured):
        return
    rows = table.pairs(measured[0], eirps[0], in_dbm[0])
    if not table.having(*GAINS):
        if (
            rows
            and not eirps[0].says("tune|max")
            and any(top > own + _HIGHER_DB for own, _, top in rows)
        ):
            _eirp_of_which_power(table, asker, measured[0], eirps[0], in_dbm[0])
        return
    follows = in_dbm[0].position > eirps[0].position and not self_check.reproduces(table)
    if rows and follows and all(0 <= top - eirp <= MOST_TOLERANCE_DB / 2 for _, eirp, top in rows):
        text = "This lies just above the EIRP in every row. Is it a conducted power or an EIRP?"
        choices = {"conducted": "Conducted: add the antenna gain.", "eirp": "An EIRP already."}
        key, spot = key_for("tune-up", in_dbm[0].heading), Spot(table, in_dbm[0])
        if asker.choose(key, spot, text, choices, as_printed="eirp") == "eirp":
            for column in tune_ups:
                table.recast(column, "higher_eirp")


def _eirp_of_which_power(
    table: SheetTable, asker: Asker, measured: Column, eirp: Column, tune_up: Column
) -> None:
    text = (
        f"There is no gain. Was this EIRP worked from “{measured.heading}” or “{tune_up.heading}”?"
    )
    choices = {
        "measured": "From the first: raise it to the tune-up power.",
        "tune-up": "From the second.",
    }
    if (
        asker.choose(
            key_for("eirp", eirp.heading), Spot(table, eirp), text, choices, as_printed="tune-up"
        )
        == "measured"
    ):

        def gain(line: Line) -> str:
            own, radiated = (bare_number(line.at(c.position).text) for c in (measured, eirp))
            return "" if own is None or radiated is None else f"{radiated - own:.4f}"

        table.supply("gain", "dBi", "Antenna gain", gain)


def doubt_results(table: SheetTable, asker: Asker) -> None:
    """Printed results that are higher than the reading gives."""
    for column in table.open_to_doubt("eirp", "erp") if table.having(*GAINS) else ():
        if column.says("measur") and any(all(table.texts(c)) for c in table.having(*CONDUCTED)):
            table.recast(column, "other_result" if asker.auditing else f"higher_{column.role}")
    if asker.auditing:
        _leave_unused_input(table)
    found = (
        self_check.offsets(table, None) if table.having(*RADIATED) else self_check.offsets(table)
    )
    if not (higher := {e.column: e for e in reversed(found) if e.low_db > _HIGHER_DB}):
        return
    for column in table.open_to_doubt("loss", "duty"):
        for role in ("", "addition")[: 1 + (column.role == "loss")]:
            with table.on_trial():
                table.recast(column, role)
                is_meant = self_check.reproduces(table)
            if is_meant:
                table.recast(column, role)
                how = "added to" if role else "not taken off"
                asker.note(f"“{column.heading}” is {how} the power, as the printed results show.")
                return
    for column, offset in higher.items() if not asker.auditing else ():
        spot = Spot(table, column, offset.row.cells.line)
        text = "This is higher than the row's power and gain give."
        if column.role not in RADIATED[:2] or column.is_chosen:
            asker.note(f"{spot}: {text} The power and gain are used.")
            continue
        choices = {"use": "Use it wherever it is higher.", "dismiss": "It is wrong: leave it out."}
        key, text = key_for("higher", column.heading), f"{text} Does it count?"
        if not column.says("tune|max") and asker.choose(key, spot, text, choices) != "use":
            continue
        table.recast(column, f"higher_{column.role}")
