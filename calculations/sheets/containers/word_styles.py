"""Copy onto each run of a Word file what its styles say: struck, hidden or raised."""

from copy import deepcopy
from typing import Any

from docx.oxml.ns import qn

_SETTINGS = tuple(map(qn, ("w:strike", "w:dstrike", "w:vanish", "w:vertAlign")))
_MOST_ANCESTORS = 20  # Styles can be based on each other in a circle.


def apply_styles(document: Any) -> None:
    """Copy the styles' settings onto each run.

    A run's own setting outranks its character style, and that outranks its paragraph's style.
    """
    styles = {
        each.get(qn("w:styleId")): each for each in document.styles.element.iter(qn("w:style"))
    }
    settings = {name: _settings_of(name, styles) for name in styles if name}
    for paragraph in document.element.body.iter(qn("w:p")):
        of_paragraph = settings.get(paragraph.style, {})
        for run in paragraph.iter(qn("w:r")):
            if next(run.iterancestors(qn("w:p"))) is not paragraph:  # The run lies in a text box.
                continue
            for tag, setting in (of_paragraph | settings.get(run.style, {})).items():
                if (own := run.get_or_add_rPr()).find(tag) is None:
                    own.append(deepcopy(setting))


def _settings_of(name: str, styles: dict[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    style = styles.get(name)
    for _ in range(_MOST_ANCESTORS):
        if style is None:
            break
        own = style.iterfind(f"{qn('w:rPr')}/*")
        found = {each.tag: each for each in own if each.tag in _SETTINGS} | found
        style = styles.get(style.basedOn_val) if style.basedOn_val else None
    return found
