"""Build the pieces of a Word file for which python-docx has no method."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from ..document import Text, runs_of


def element(tag: str, *children: Any, **attributes: str) -> Any:
    """Make an element in Word's main namespace."""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})
    made.extend(children)
    return made


def remove(node: Any) -> None:
    node.getparent().remove(node)


def rule(side: str, colour: str, points: float) -> Any:
    """Make one side of a border."""
    return element(side, val="single", sz=str(round(8 * points)), space="0", color=colour)


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour)


def add_text(paragraph: Any, text: Text, *, bold: bool = False, size: float | None = None) -> None:
    for part in runs_of(text):
        run = paragraph.add_run(part.text)
        if part.shift:
            setattr(run.font, "superscript" if part.shift == "sup" else "subscript", True)
        if bold:
            run.bold = True
        if size:
            run.font.size = Pt(size)


def add_field(paragraph: Any, instruction: str, shown: str) -> None:
    paragraph._p.append(element("fldSimple", paragraph.add_run(shown)._r, instr=instruction))


def keep_with_next(elements: Iterable[Any]) -> None:
    for each in elements:
        for paragraph in each.iter(qn("w:p")):
            paragraph.get_or_add_pPr().keepNext_val = True


def split_before(node: Any) -> Any:
    """Move what precedes a run's child into a new paragraph before its own, and return that."""
    run = node.getparent()
    paragraph = run.getparent()
    head = element("p", *run.xpath("preceding-sibling::*[not(self::w:pPr)]"))
    if earlier := [each for each in run[: run.index(node)] if each.tag != qn("w:rPr")]:
        head.append(element("r", *map(deepcopy, run.findall(qn("w:rPr"))), *earlier))
    paragraph.addprevious(head)
    return head
