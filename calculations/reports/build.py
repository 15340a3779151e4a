"""Puts a report's sections in order and numbers them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from .. import __version__
from ..engine import Evaluation
from ..engine.markets import within
from . import wording
from .document import Block, Heading, Imprint, Paragraph, Report, shortened
from .scope import Scope, identifier
from .sections import (
    antennas,
    basis,
    charts,
    colocation,
    conclusion,
    declarations,
    exemptions,
    front,
    gains,
    method,
    remarks,
    result_lines,
    results,
    rules,
    worked,
)

TITLE = wording.MPE_TITLE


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
    title, prefix, numbers = basis.title(scope), f"{options.section}." * is_section, count(1)
    blocks = [
        replace(block, text=f"{prefix}{next(numbers)} {block.text}")
        if isinstance(block, Heading) and block.level == 2
        else block
        for block in _blocks(scope, imprint, f"{prefix} {title}".strip())
    ]
    particulars = front.particulars(case, imprint, title)
    footer = [particulars["status"], particulars["date"]]
    if imprint.revision:
        footer.append(f"Revision {imprint.revision}")
    header = [("Report", product.report_number), ("FCC ID", identifier(case, "us", product.fcc_id))]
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
        blocks=blocks,
        particulars=particulars,
    )


def _blocks(scope: Scope, imprint: Imprint, title: str) -> Iterator[Block]:
    yield Heading(title, 1)
    yield from front.identity(scope, imprint)
    if imprint.opening:
        yield Paragraph(imprint.opening)
    yield from rules.sections(scope)
    if "equations" not in imprint.switched_off:
        yield from method.equations(scope)
    if scope.as_exhibit:
        yield from basis.section(scope)
        yield from result_lines.section(scope)
    else:
        yield from method.limits(scope)
        yield from results.section(scope)
    yield from exemptions.section(scope)
    yield from colocation.section(scope)
    yield from antennas.section(scope)
    if "gains" not in imprint.switched_off:
        yield from gains.section(scope)
    if scope.case.report.charts and (found := charts.charts(scope.evaluation)):
        yield Heading("Charts")
        yield from found
    if scope.as_section:
        yield from basis.section(scope)
    yield from declarations.section(scope)
    yield from remarks.section(scope)
    yield from conclusion.section(scope)
    if imprint.closing:
        yield Paragraph(imprint.closing)
    yield from front.signatures(imprint)
    if scope.case.report.worked:
        yield from worked.appendix(scope)
