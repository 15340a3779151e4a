"""Writes a report as HTML, for the PDF, the preview and the tables on the site's pages."""

import base64
import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from ..document import (
    Block,
    Chart,
    Cover,
    Facts,
    Heading,
    Paragraph,
    Report,
    Subheading,
    Table,
    Text,
    runs_of,
)
from .pieces import Place

_UNIT = re.compile(r"m?W/c?m²|\b[VA]/m\b|W/kg")  # a line must not break at its slash


def data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def document(report: Report) -> str:
    """Write the whole page that WeasyPrint prints."""
    return _page(report, blocks(report.blocks, paged=True), has_start=True, has_margins=True)


def piece(report: Report, places: Sequence[Place]) -> str:
    """Write a part of a report, with an anchor at each place and no header or footer."""
    lines = {index: list(own) for index, own in groupby(places, lambda place: place.block)}
    body = _kept_together((report.blocks[index], own) for index, own in lines.items())
    return _page(report, body, has_start=places[0] == Place(0), has_margins=False)


def margins(report: Report, pages: int) -> str:
    """Write blank pages that have only their headers and footers."""
    body = '<p class="blank"></p>' + '<p class="blank new-page"></p>' * (pages - 1)
    return _page(report, mark_safe(body), has_start=False, has_margins=True)  # noqa: S308


def _page(report: Report, body: SafeString, *, has_start: bool, has_margins: bool) -> str:
    has_cover = isinstance(report.blocks[0], Cover)  # which has the logo, and no header
    logo = has_start and not has_cover and report.imprint.logo_png
    return render_to_string(
        "reports/report.html",
        {
            "report": report,
            "logo": logo and data_url(logo, "image/png"),
            "body": body,
            "has_cover": has_cover,
            "goes_on": not has_start,
            "has_margins": has_margins,
        },
    )


def blocks(content: Iterable[Block], *, paged: bool = False) -> SafeString:
    """Write blocks without a template, which would take ten times as long over a large table."""
    if paged:
        return _kept_together((block, ()) for block in content)
    return mark_safe("\n".join(_block(block, paged=False) for block in content))  # noqa: S308 - all text goes through `_text`


def _kept_together(content: Iterable[tuple[Block, Sequence[Place]]]) -> SafeString:
    parts, is_kept = [], False
    for block, places in content:
        if isinstance(block, Heading) and (block.keeps_rest or block.new_page):
            if is_kept:
                parts.append("</div>")
            if block.keeps_rest:
                parts.append('<div class="ending">')
            is_kept = block.keeps_rest
        if places and isinstance(block, Table) and not block.is_short:
            parts.append(_table(block, paged=True, places=places))
        else:
            text = _block(block, paged=True)
            parts.append(_anchored(text, places[0]) if places else text)
    if is_kept:
        parts.append("</div>")
    return mark_safe("".join(parts))  # noqa: S308


def _anchored(element: str, place: Place) -> str:
    return element.replace(">", f' id="{place.anchor}">', 1)


def _text(text: Text) -> str:
    parts = (
        f"<{run.shift}>{escape(run.text)}</{run.shift}>" if run.shift else escape(run.text)
        for run in runs_of(text)
    )
    return _UNIT.sub(r'<span class="unit">\g<0></span>', "".join(parts)).replace("\n", "<br>")


def _block(block: Block, *, paged: bool) -> str:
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
            return _table(block, paged=paged)
        case Cover():
            return _cover(block)
        case _:
            return _chart(block)


def _cover(cover: Cover) -> str:
    logo = data_url(cover.logo_png, "image/png")
    lab = "".join(f"<p>{_text(line)}</p>" for line in cover.lab_lines)
    signed = (
        f'<td><p class="name">{_text(each.name)}</p> <p class="role">{_text(each.role)}</p></td>'
        for each in cover.signatures
    )
    parts = [
        '<div class="cover"><div class="letterhead">',
        f'<img src="{logo}" alt="Laboratory logo">' if cover.logo_png else "",
        f'<div><p class="lab">{_text(cover.lab_name)}</p>{lab}</div></div>',
        f'<h1>{_text(cover.title)}</h1><p class="subtitle">{_text(cover.subtitle)}</p>',
        *(f'<p class="bad">{_text(notice)}</p>' for notice in cover.notices),
        *(_block(facts, paged=False) for facts in cover.facts),
        f'<table class="outcome is-{cover.verdict}"><tr><th scope="row">Result</th>',
        f"<td>{_text(cover.outcome)}</td></tr></table>",
        f'<table class="signatures"><tr>{"".join(signed)}</tr></table></div>',
    ]
    return "".join(parts)


def _caption(caption: str) -> str:
    return f'<p class="caption">{_text(caption)}</p>' if caption else ""


def _cell(table: Table, tag: str, index: int, text: Text, kind: str = "") -> str:
    kind = "label" if index < table.labels else kind
    opening = f'<{tag} class="{kind}">' if kind else f"<{tag}>"
    return f"{opening}{_text(text)}</{tag}>"


def _line(table: Table, line: int) -> str:
    if line >= len(table.rows):
        return f'<p class="note">{_text(table.notes[line - len(table.rows)])}</p>'
    row, last = table.rows[line], len(table.header) - 1
    if isinstance(row, Subheading):
        return f'<tr class="subheading"><td colspan="{last + 1}">{_text(row.title)}</td></tr>'
    verdict = f"verdict-{row.verdict}" if row.verdict else ""
    cells = (
        _cell(table, "td", index, text, verdict if index == last else "")
        for index, text in enumerate(row.cells)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _table(table: Table, *, paged: bool, places: Sequence[Place] = ()) -> str:
    """Write a whole table, or only its lines at these places."""
    lines = [_anchored(_line(table, place.line), place) for place in places]
    lines = lines or [_line(table, line) for line in range(len(table.rows) + len(table.notes))]
    first = places[0].line if places else 0
    count = max(0, len(table.rows) - first)
    opening = '<table class="data">'
    if paged:  # the pages' content security policy allows no inline style
        columns = "".join(f'<col style="width:{percent:.2f}%">' for percent in table.percents)
        opening = f'<table class="data" style="font-size:{table.font_pt:.1f}pt">{columns}'
    lead = f'<p class="lead">{_text(table.lead)}</p>' if table.lead else ""
    header = "".join(_cell(table, "th", index, text) for index, text in enumerate(table.header))
    rows = (
        f"{opening}<thead><tr>{header}</tr></thead><tbody>{''.join(lines[:count])}</tbody></table>"
    )
    return (
        f'<div class="{"whole" if table.is_short else "long"}">'
        f"{'' if first else _caption(table.caption) + lead}{rows if count or not first else ''}"
        f"{''.join(lines[count:])}</div>"
    )


def _chart(chart: Chart) -> str:
    from .drawing import draw  # Matplotlib takes most of a second to import

    source, caption = data_url(draw(chart, "svg"), "image/svg+xml"), _text(chart.caption)
    image = f'<img src="{source}" alt="Chart: {caption}">'
    return f'<div class="whole chart">{_caption(chart.caption)}{image}</div>'
