"""Which of a file's tables give its rows."""

from collections.abc import Sequence

from .asking import Asker, Spot, key_for
from .frequencies import Scope, scope_of, span_of
from .grid import Line
from .headings import GAINS, POWER_ROLES, RADIATED, RESULTS
from .tables import SheetTable


def _has_power(table: SheetTable) -> bool:
    own = table.having(*POWER_ROLES, "other_power", "measured_field.e_v_m")
    return any(table.values(c) for c in own) if table.is_document else bool(own)


def _scope(table: SheetTable, line: Line) -> Scope:
    if span := span_of(table, line):
        return Scope(((span[0] / 1.06, span[1] * 1.06),))
    section = table.sections.get(line.number)
    return scope_of(f"{table.label(line)} {section.text if section else ''}")


def _adds_nothing(table: SheetTable, others: Sequence[SheetTable]) -> bool:
    """Whether the others have all of its bands."""
    spans = {span for each in others for line in each.lines for span in _scope(each, line).spans}
    known = {
        name for each in others for n in each.lines for name in scope_of(each.label(n)).families
    }
    is_new = table.having(*GAINS) and any(
        scope_of(table.label(n)).families - known for n in table.lines
    )
    return not is_new and all(
        any(map(_scope(table, n).holds, spans or [None])) for n in table.lines
    )


def exposure_tables(tables: Sequence[SheetTable], asker: Asker) -> list[SheetTable]:
    powers = [table for table in tables if table.lines and _has_power(table)]
    if any(table.is_document for table in powers):
        return _in_a_report(powers, asker)
    # A form beside a table mostly describes the same product again.
    forms = [t for t in powers if t.is_turned and len(t.lines) == 1 and not t.having(*RESULTS)]
    full = [table for table in powers if table not in forms]
    return [t for t in powers if t in full or not full or not _adds_nothing(t, full)]


def _in_a_report(tables: list[SheetTable], asker: Asker) -> list[SheetTable]:
    """Those that print a result on exposure. A test report's many others are left alone."""
    radiating = [t for t in tables if t.having(*GAINS, *RADIATED)]
    chosen = [
        t
        for t in tables
        if t.having(*RESULTS) or (t in radiating and t.having("distance") and not t.having("field"))
    ]
    if not chosen:
        return radiating or tables
    pages = range(chosen[0].page, chosen[-1].lines[-1].first.at.page + 1)
    left = []
    for table in (each for each in tables if each not in chosen):
        if table.page in pages and table.having("frequency") and not _adds_nothing(table, chosen):
            text = (
                "It prints no result, but has a band that the exposure tables lack. Does it count?"
            )
            choices = {"read": "Yes, read its rows.", "leave-out": "No, leave it out."}
            key = key_for("table", str(table.index + 1))
            if asker.choose(key, Spot(table), text, choices, as_printed="leave-out") == "read":
                chosen.append(table)
                continue
        left.append(table.lines[0].first.at.part.rstrip(", "))
    if left:
        more = f", and {len(left) - 5} more" * (len(left) > 5)
        asker.note(f"Tables with no result on exposure were not read: {'; '.join(left[:5])}{more}.")
    return sorted(chosen, key=lambda table: table.index)
