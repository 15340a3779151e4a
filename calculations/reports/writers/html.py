"""A report as HTML: the PDF's source, the preview, and the tables on the pages."""

import base64
import re
from collections.abc import Iterable
from html import escape

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from ..document import (
    Block,
    Chart,
    Facts,
    Heading,
    Paragraph,
    Report,
    Subheading,
    Table,
    Text,
    runs_of,
)

_KEEP_TOGETHER_UP_TO = 14  # rows
_UNIT = re.compile(r"m?W/c?m²|\b[VA]/m\b")  # a line must not break at its slash


def data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def document(report: Report) -> str:
    """The whole page that WeasyPrint prints."""
    logo = report.imprint.logo_png
    return render_to_string(
        "reports/report.html",
        {
            "report": report,
            "logo": logo and data_url(logo, "image/png"),
            "body": blocks(report.blocks, paged=True),
        },
    )


def blocks(content: Iterable[Block], *, paged: bool = False) -> SafeString:
    """Built here, not in a template: a template takes ten times as long over a large table."""
    parts, is_kept = [], False
    for block in content:
        if paged and isinstance(block, Heading) and (block.keeps_rest or block.new_page):
            parts.append("</div>" * is_kept + '<div class="ending">' * block.keeps_rest)
            is_kept = block.keeps_rest
        parts.append(_block(block, paged))
    return mark_safe("\n".join(parts) + "</div>" * is_kept)  # noqa: S308 - all text goes through `_text`


def _text(text: Text) -> str:
    parts = (
        f"<{run.shift}>{escape(run.text)}</{run.shift}>" if run.shift else escape(run.text)
        for run in runs_of(text)
    )
    return _UNIT.sub(r'<span class="unit">\g<0></span>', "".join(parts)).replace("\n", "<br>")


def _block(block: Block, paged: bool) -> str:
    match block:
        case Heading(text, level, new_page):
            opening = f'<h{level} class="new-page">' if new_page else f"<h{level}>"
            return f"{opening}{_text(text)}</h{level}>"
        case Paragraph(text, style):
            return f'<p class="{style}">{_text(text)}</p>'
        case Facts(items, caption):
            rows = (
                f'<tr><th scope="row">{_text(n)}</th><td>{_text(v)}</td></tr>' for n, v in items
            )
            table = f'<table class="facts">{"".join(rows)}</table>'
            return f'<div class="whole">{_caption(caption)}{table}</div>'
        case Table():
            return _table(block, paged)
        case _:
            return _chart(block)


def _caption(caption: str) -> str:
    return f'<p class="caption">{_text(caption)}</p>' if caption else ""


def _table(table: Table, paged: bool) -> str:
    def cell(tag: str, index: int, text: Text, kind: str = "") -> str:
        kind = "label" if index < table.labels else kind
        return (
            f'<{tag} class="{kind}">{_text(text)}</{tag}>'
            if kind
            else f"<{tag}>{_text(text)}</{tag}>"
        )

    last = len(table.header) - 1
    rows = []
    for row in table.rows:
        if isinstance(row, Subheading):
            rows.append(
                f'<tr class="subheading"><td colspan="{last + 1}">{_text(row.title)}</td></tr>'
            )
        else:
            verdict = f"verdict-{row.verdict}" if row.verdict else ""
            cells = (
                cell("td", i, text, verdict if i == last else "")
                for i, text in enumerate(row.cells)
            )
            rows.append(f"<tr>{''.join(cells)}</tr>")
    opening = '<table class="data">'
    if paged:  # the pages' content security policy allows no inline style
        columns = "".join(f'<col style="width:{percent:.2f}%">' for percent in table.percents)
        opening = f'<table class="data" style="font-size:{table.font_pt:.1f}pt">{columns}'
    header = "".join(cell("th", index, text) for index, text in enumerate(table.header))
    notes = "".join(f'<p class="note">{_text(note)}</p>' for note in table.notes)
    kind = "whole" if len(rows) + len(table.notes) <= _KEEP_TOGETHER_UP_TO else "long"
    return (
        f'<div class="{kind}">{_caption(table.caption)}{opening}<thead><tr>{header}</tr></thead>'
        f"<tbody>{''.join(rows)}</tbody></table>{notes}</div>"
    )


def _chart(chart: Chart) -> str:
    from .drawing import draw  # Matplotlib takes most of a second to import

    source, caption = data_url(draw(chart, "svg"), "image/svg+xml"), _text(chart.caption)
    image = f'<img src="{source}" alt="Chart: {caption}">'
    return f'<div class="whole chart">{_caption(chart.caption)}{image}</div>'
