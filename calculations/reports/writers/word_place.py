"""Find where the report goes in a lab's template, and make room for it there."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from docx.enum.section import WD_SECTION
from docx.oxml.ns import qn
from docx.shared import Emu, Mm
from docx.text.paragraph import Paragraph

from ...engine.errors import refusal
from .word_names import PLACEHOLDER, pieces_of, roots, text_of
from .word_styles import inherited
from .word_xml import element, remove, split_before

REPORT = "report"
_NARROWEST_MM, _WIDEST_MM = 90, 560  # Word allows a page of 22 inches
_USUAL_MARGIN = Mm(25.4)
_CONTROLS = {qn("w:sdt"), qn("w:sdtContent"), qn("w:customXml")}
_SETTINGS = {qn(f"w:{name}") for name in ("sdtPr", "sdtEndPr", "customXmlPr", "smartTagPr")}
_CONTENT = "descendant-or-self::*[self::w:tbl or parent::w:r and not(self::w:rPr)]"
# These belong to the first page of a section, or are inherited from the section before.
_OPENING = "w:titlePg | w:headerReference | w:footerReference"


class Place:
    """Stands for the paragraph that says {{ report }}."""

    def __init__(self, document: Any) -> None:
        self.document = document
        self.paragraph = _found(document)
        marker, *others = [each for each in pieces_of(self.paragraph) if each.text]
        for wrapper in list(marker.getparent().iterancestors()):
            if wrapper is document.element.body:
                break
            if wrapper is not self.paragraph:
                _unwrap(wrapper)
        # What precedes the name, such as a page break or a bookmark, precedes the report.
        self.head = split_before(marker)
        for piece in (marker, *others):
            remove(piece)
        own = Paragraph(self.paragraph, document)
        self.starts_page = own.paragraph_format.page_break_before
        if self.starts_page is None:
            self.starts_page = inherited(own.style, "paragraph_format.page_break_before")
        if self.starts_page:
            own.paragraph_format.page_break_before = False
        self.section = self.paragraph.xpath("(w:pPr/w:sectPr | following::w:sectPr)[1]")[0]

    def width(self, paper_width: int) -> int:
        """Give the width between the margins, or refuse one in which no table can be read."""
        section = self.section
        margins = [section.left_margin, section.right_margin]
        taken = sum(_USUAL_MARGIN if each is None else each for each in margins)
        width = Emu((section.page_width or paper_width) - taken - (section.gutter or 0))
        if not _NARROWEST_MM <= width.mm <= _WIDEST_MM:
            raise refusal(
                f"The template leaves {max(width.mm, 0):.0f} mm between its margins at "
                f"{{{{ report }}}}. Set the page to leave from {_NARROWEST_MM} to {_WIDEST_MM} mm."
            )
        return width

    def put(self, report: Sequence[Any]) -> None:
        """Move the report here. Its first element is a paragraph."""
        first = report[0]
        first[1:1] = list(self.head)
        first.get_or_add_pPr().pageBreakBefore_val = self.starts_page or None
        remove(self.head)
        for each in report:
            self.paragraph.addprevious(each)
        if self.section.xpath("w:cols[@w:num > 1 or w:col[2]]"):
            self._span_columns(first, report[-1])
        # Left empty, the paragraph could be alone on a last page.
        is_needed = self.paragraph.xpath(f"{_CONTENT} | .//w:sectPr | w:bookmarkEnd")
        if not is_needed and self.paragraph.getprevious().tag == qn("w:p"):
            remove(self.paragraph)

    def _span_columns(self, first: Any, last: Any) -> None:
        """Give the report a section of one column, between the template's own columns."""
        if _has_content(first.itersiblings(preceding=True), backwards=True):
            first.addprevious(self._break_section())
        single = self.section
        if _has_content(last.itersiblings(), backwards=False):
            last.addnext(self._break_section())
            single = last.getnext().pPr.sectPr
        single.replace(single.find(qn("w:cols")), element("cols"))

    def _break_section(self) -> Any:
        """Make a paragraph that ends a first part of the section. The rest goes on below it."""
        ending = element("p", element("pPr", deepcopy(self.section)))
        self.section.start_type = WD_SECTION.CONTINUOUS
        for each in self.section.xpath(_OPENING):
            remove(each)
        for numbering in self.section.findall(qn("w:pgNumType")):
            numbering.attrib.pop(qn("w:start"), None)
        return ending


def _has_content(elements: Any, *, backwards: bool) -> bool:
    """Say whether any of these elements shows something, up to the edge of the section."""
    for each in elements:
        ends_section = next(each.iter(qn("w:sectPr")), None) is not None
        if ends_section and backwards:
            break
        if any(part.tag != qn("w:rPr") for run in each.iter(qn("w:r")) for part in run):
            return True
        if ends_section:
            break
    return False


def _found(document: Any) -> Any:
    places = [
        paragraph
        for root in roots(document)
        for paragraph in root.iter(qn("w:p"))
        if REPORT in PLACEHOLDER.findall(text_of(paragraph))
    ]
    if len(places) == 1 and PLACEHOLDER.fullmatch(text_of(places[0]).strip()):
        holders = (each for each in places[0].iterancestors() if each.tag not in _CONTROLS)
        if next(holders, None) is document.element.body:
            return places[0]
    raise refusal(
        "The template must have {{ report }} once, as a paragraph of its own, and not in a "
        "table, text box, footnote, header or footer."
    )


def _unwrap(wrapper: Any) -> None:
    """Put a control's content in its place, since a control for text cannot hold tables."""
    for child in list(wrapper):
        if child.tag not in _SETTINGS:
            wrapper.addprevious(child)
    remove(wrapper)
