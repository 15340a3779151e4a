"""Bring a template's table of contents up to date with the report's headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any, NamedTuple

from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

from . import word_styles
from .word_names import text_of
from .word_xml import add_field, element, remove, split_before

_CONTENTS = re.compile(r"\s*TOC\b", re.IGNORECASE)
_OF_CAPTIONS_OR_A_PART = re.compile(r"\\[abcf]\b")
_LEVELS = re.compile(r'\\o\s*"?(\d)-(\d)')
_HEADING = re.compile(r"heading ([1-9])", re.IGNORECASE)
# The schema puts these after `updateFields`.
_LATER_SETTINGS = (
    *("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr"),
    *("attachedSchema", "themeFontLang", "clrSchemeMapping", "doNotIncludeSubdocsInStats"),
    *("doNotAutoCompressPictures", "shapeDefaults", "decimalSymbol", "listSeparator"),
)


@dataclass
class _Field:
    instruction: str = ""
    separator: Any = None  # between the instruction and the result
    end: Any = None


class _Entry(NamedTuple):
    level: int
    text: str
    bookmark: str


def update(document: Any, width: int) -> None:
    """List the headings, and have Word renew the table, since only it knows the page numbers."""
    body = document.element.body
    for simple in body.xpath(".//w:fldSimple"):
        if _CONTENTS.match(simple.get(qn("w:instr"), "")):
            _expand(simple)
    fields = [each for each in _fields(body) if _CONTENTS.match(each.instruction)]
    if not fields:
        return
    _update_on_opening(document.settings.element)
    entries = list(_marked_headings(document))
    for field in fields:
        levels = _LEVELS.search(field.instruction)
        lowest, highest = map(int, levels.groups()) if levels else (1, 9)
        listed = [each for each in entries if lowest <= each.level <= highest]
        if listed and _is_plain(field):
            _list(document, field, listed, width)


def _mark(kind: str) -> Any:
    return element("r", element("fldChar", fldCharType=kind))


def _expand(simple: Any) -> None:
    """Write a field in the long form, whose result may have several paragraphs."""
    instruction = element("instrText")
    instruction.text = simple.get(qn("w:instr"))
    for each in (
        _mark("begin"),
        element("r", instruction),
        _mark("separate"),
        *simple,
        _mark("end"),
    ):
        simple.addprevious(each)
    remove(simple)


def _fields(body: Any) -> Iterator[_Field]:
    nested: list[_Field] = []
    for node in body.iter(qn("w:fldChar"), qn("w:instrText")):
        kind = node.get(qn("w:fldCharType"))
        if kind == "begin":
            nested.append(_Field())
        elif not nested:
            continue
        elif kind == "separate":
            nested[-1].separator = node
        elif kind == "end":
            nested[-1].end = node
            yield nested.pop()
        else:
            nested[-1].instruction += node.text or ""


def _update_on_opening(settings: Any) -> None:
    for each in settings.findall(qn("w:updateFields")):
        remove(each)
    later = {f"{{*}}{name}" for name in _LATER_SETTINGS}
    following = next(settings.iterchildren(*later), None)
    position = len(settings) if following is None else settings.index(following)
    settings.insert(position, element("updateFields", val="true"))


def _marked_headings(document: Any) -> Iterator[_Entry]:
    """Put a bookmark in each heading, and yield its entry."""
    body = document.element.body
    levels = {
        style.styleId: int(found[1])
        for style in document.styles.element.style_lst
        if (found := _HEADING.fullmatch(style.name_val or ""))
    }
    taken = set(body.xpath(".//w:bookmarkStart/@w:id"))
    numbers = (str(each) for each in count(1) if str(each) not in taken)
    for paragraph in body.xpath(".//w:p[w:pPr/w:pStyle/@w:val][not(ancestor::w:txbxContent)]"):
        if paragraph.style in levels and (text := text_of(paragraph).strip()):
            number = next(numbers)
            name = f"_Toc9{number:0>9}"
            paragraph.pPr.addnext(element("bookmarkStart", id=number, name=name))
            paragraph.append(element("bookmarkEnd", id=number))
            yield _Entry(levels[paragraph.style], text, name)


def _is_plain(field: _Field) -> bool:
    """Say whether it lists headings, in paragraphs that can be replaced. Word renews any other."""
    if field.separator is None or _OF_CAPTIONS_OR_A_PART.search(field.instruction):
        return False
    first, last = (each.getparent().getparent() for each in (field.separator, field.end))
    return bool(first.tag == last.tag == qn("w:p") and first.getparent() is last.getparent())


def _list(document: Any, field: _Field, entries: list[_Entry], width: int) -> None:
    opening = split_before(field.separator)
    split_before(field.end)
    closing = field.end.getparent().getparent()
    for stale in list(takewhile(lambda each: each is not closing, opening.itersiblings())):
        remove(stale)
    opening.append(_mark("separate"))
    for index, entry in enumerate(entries):
        paragraph = Paragraph(element("p") if index else opening, document)
        closing.addprevious(paragraph._p)
        paragraph.style = word_styles.for_contents(document, entry.level)
        stops = paragraph.paragraph_format.tab_stops
        stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        start = len(paragraph._p)
        paragraph.add_run(f"{entry.text}\t")
        add_field(paragraph, f"PAGEREF {entry.bookmark} \\h", "")
        paragraph._p.append(element("hyperlink", *paragraph._p[start:], anchor=entry.bookmark))
