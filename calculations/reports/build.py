"""Puts a report's sections in order and numbers them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from .. import __version__
from ..engine import Evaluation
from ..engine.markets import within
from .document import Block, Heading, Imprint, Report, shortened
from .scope import Scope
from .sections import (
    antennas,
    charts,
    colocation,
    conclusion,
    declarations,
    exemptions,
    front,
    gains,
    method,
    remarks,
    results,
    rules,
    worked,
)

TITLE = "Maximum Permissible Exposure"


def build_report(evaluation: Evaluation, imprint: Imprint) -> Report:
    evaluation = within(evaluation, evaluation.case.markets)  # without rows that none of them has
    product, options = evaluation.case.product, evaluation.case.report
    prefix = f"{options.section}." if options.layout == "section" else ""
    numbers = count(1)
    blocks = [
        replace(block, text=f"{prefix}{next(numbers)} {block.text}")
        if isinstance(block, Heading) and block.level == 2
        else block
        for block in _blocks(
            Scope(evaluation, as_section=options.layout == "section"),
            imprint,
            f"{prefix} {TITLE}".strip(),
        )
    ]
    footer = [f"Issue {imprint.issue.number}" if imprint.issue else "Draft", f"{imprint.date}"]
    if imprint.revision:
        footer.append(f"Revision {imprint.revision}")
    header = [("Report", product.report_number), ("FCC ID", product.fcc_id)]
    return Report(
        title=shortened(f"{TITLE}: {product.name}", 200),
        header_left=shortened(" · ".join(filter(None, [imprint.lab_name, product.name])), 70),
        header_right=" · ".join(
            f"{name} {shortened(value, 28)}" for name, value in header if value
        ),
        footer=" · ".join([*footer, f"MPE Workbench {__version__}"]),
        options=options,
        imprint=imprint,
        blocks=blocks,
    )


def _blocks(scope: Scope, imprint: Imprint, title: str) -> Iterator[Block]:
    yield Heading(title, 1)
    yield from front.identity(scope, imprint)
    yield from rules.sections(scope)
    yield from method.equations(scope)
    yield from method.limits(scope)
    yield from results.section(scope)
    yield from exemptions.section(scope)
    yield from colocation.section(scope)
    yield from antennas.section(scope)
    yield from gains.section(scope)
    if scope.case.report.charts and (found := charts.charts(scope.evaluation)):
        yield Heading("Charts")
        yield from found
    yield from declarations.section(scope)
    yield from remarks.section(scope)
    yield from conclusion.section(scope)
    yield from front.signatures(imprint)
    if scope.case.report.worked:
        yield from worked.appendix(scope)
