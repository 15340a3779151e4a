"""Put a report's sections in order and number them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from .. import __version__
from ..engine import Evaluation
from ..engine.markets import within
from . import wording
from .columns import with_shared_values_above, without_empty_columns
from .document import Block, Heading, Imprint, Paragraph, Report, Run, Table, runs_of, shortened
from .scope import Scope, identifier
from .sections import (
    antennas,
    basis,
    charts,
    colocation,
    conclusion,
    cover,
    declarations,
    dishes,
    exemptions,
    front,
    gains,
    method,
    remarks,
    result_lines,
    results,
    rules,
    signs,
    worked,
)

TITLE = wording.MPE_TITLE
_MOST_NOTES_IN_A_PARAGRAPH = 4
_LETTER_MARKETS = {"us", "ca"}  # an exhibit for any other is on A4


def build_report(evaluation: Evaluation, imprint: Imprint) -> Report:
    evaluation = within(evaluation, evaluation.case.markets)  # without rows that none of them has
    case = evaluation.case
    product, options = case.product, case.report
    is_section = options.layout == "section"
    scope = Scope(
        evaluation,
        as_section=is_section,
        as_exhibit=not is_section,
        switched_off=imprint.switched_off,
    )
    title = basis.title(scope)
    blocks = _section(scope, imprint, title) if is_section else _exhibit(scope, imprint, title)
    standards = "; ".join(basis.procedures(scope))
    particulars = front.particulars(case, imprint, title, standards, front.outcome(scope))
    if not is_section and not _LETTER_MARKETS.intersection(case.markets):
        options = options.model_copy(update={"paper": "a4"})
    footer = [particulars["status"], particulars["date"]]
    if imprint.revision:
        footer.append(f"Revision {imprint.revision}")
    header = [
        ("Report", particulars["report_number"]),
        ("FCC ID", identifier(case, "us", product.fcc_id)),
    ]
    if scope.as_exhibit and "us" not in case.markets:
        header.append(("IC", identifier(case, "ca", product.ic_id)))
    return Report(
        title=shortened(f"{title}: {product.name}", 200),
        header_left=shortened(" · ".join(filter(None, [imprint.lab_name, product.name])), 70),
        header_right=" · ".join(
            f"{name} {shortened(value, 28)}" for name, value in header if value
        ),
        footer=" · ".join([*footer, f"MPE Workbench {__version__}"]),
        options=options,
        imprint=imprint,
        blocks=_numbered(blocks, f"{options.section}." if is_section else ""),
        particulars=particulars,
    )


def _numbered(blocks: Iterable[Block], prefix: str) -> list[Block]:
    numbers = count(1)
    return [
        replace(block, text=f"{prefix}{next(numbers)} {block.text}")
        if isinstance(block, Heading) and block.level == 2
        else block
        for block in blocks
    ]


def _section(scope: Scope, imprint: Imprint, title: str) -> Iterator[Block]:
    blocks = [
        Heading(f"{scope.case.report.section}. {title}", 1),
        *front.identity(scope, imprint),
        *_rules_and_method(scope, imprint),
        *method.limits(scope),
        *results.section(scope),
        *_further_results(scope),
        *basis.section(scope),
        *_conclusion(scope, imprint),
        *front.signatures(imprint),
        *_appendix(scope),
    ]
    # A section spreads each row over several tables, which must all name it alike.
    kept = ["Mode"] if any(each.configuration.mode for each in scope.evaluation.emissions) else []
    return (
        without_empty_columns(each, kept) if isinstance(each, Table) else each for each in blocks
    )


def _exhibit(scope: Scope, imprint: Imprint, title: str) -> Iterator[Block]:
    blocks = [
        cover.cover(scope, imprint, title),
        *cover.history(scope, imprint),
        *_rules_and_method(scope, imprint),
        *basis.section(scope),
        *result_lines.section(scope),
        *_further_results(scope),
        *_conclusion(scope, imprint),
        *_appendix(scope),
        Paragraph(wording.END, "end"),
    ]
    return (_compact(each) if isinstance(each, Table) else each for each in blocks)


def _compact(table: Table) -> Table:
    table = with_shared_values_above(without_empty_columns(table))
    if not 1 < len(table.notes) <= _MOST_NOTES_IN_A_PARAGRAPH:
        return table
    runs = [run for note in table.notes for run in (Run(" "), *runs_of(note))]
    return replace(table, notes=[tuple(runs[1:])])


def _rules_and_method(scope: Scope, imprint: Imprint) -> Iterator[Block]:
    if imprint.opening:
        yield Paragraph(imprint.opening)
    yield from rules.sections(scope)
    if "equations" not in imprint.switched_off:
        yield from method.equations(scope)


def _further_results(scope: Scope) -> Iterator[Block]:
    yield from dishes.section(scope)
    yield from exemptions.section(scope)
    yield from colocation.section(scope)
    yield from antennas.section(scope)
    yield from signs.section(scope)
    if "gains" not in scope.switched_off:
        yield from gains.section(scope)
    if scope.case.report.charts and (found := charts.charts(scope.evaluation)):
        yield Heading("Charts")
        yield from found


def _conclusion(scope: Scope, imprint: Imprint) -> Iterator[Block]:
    yield from declarations.section(scope)
    yield from remarks.section(scope)
    yield from conclusion.section(scope)
    if imprint.closing:
        yield Paragraph(imprint.closing)


def _appendix(scope: Scope) -> Iterator[Block]:
    if scope.case.report.worked:
        yield from worked.appendix(scope)
