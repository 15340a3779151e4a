"""Reads what a report's cover says of the product. Only labelled values are taken."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..engine import bounds
from .grid import Grid, Line

_FIRST_PAGES = 6  # the description often repeats what the cover has, and adds the rest
_FIRST_LINES = 400
_FIRST_LINES_WITHOUT_PAGES = 80
_LONGEST_LINE = 600
_MOST_WRAPPED_LINES = 2

_NUMBER = r"(?:no\b\.?|number|#)"
_APPLICANT = r"(?:applicant|client|customer|grantee)"
# Among several labels for one field, the first that the file has is taken.
_LABELS = {
    "product": (
        r"(?:host )?product (?:name|designation)|(?:eut|equipment|device|sample) name"
        r"|name of (?:product|eut|equipment)|产品名称|產品名稱",
        r"product|eut|equipment(?: under test)?(?: \(eut\))?|test item(?: description)?",
        r"(?:product|eut|equipment) (?:type|description)",
    ),
    "model": (
        rf"model(?:\(s\))?(?: ?(?:{_NUMBER}|name)(?:\(s\))?)?|model ?/ ?type(?: reference| ref\.)?"
        r"|型号|型號",
        rf"(?:test|tested|main|basic) model(?: {_NUMBER})?",
    ),
    "applicant": (
        rf"{_APPLICANT}(?:['’]s)?(?: name)?|name of {_APPLICANT}|prepared for|申请人|申請人",
    ),
    "address": (rf"address of (?:the )?{_APPLICANT}|{_APPLICANT}(?:['’]s)? address",),
    "fcc_id": (r"fcc[ -]?id(?:entifier)?",),
    "ic_id": (rf"(?:ic|ised)(?: id| (?:certification )?{_NUMBER})?",),
    "report_number": (rf"(?:test )?report (?:reference )?{_NUMBER}|报告编号|報告編號",),
    "some_address": (r"address",),
}
_PATTERNS = [
    (field, rank, re.compile(f"(?i){words}"))
    for field, labels in _LABELS.items()
    for rank, words in enumerate(labels)
]
_ANY_LABEL = "|".join(words for labels in _LABELS.values() for words in labels)
_COLON = re.compile(r"[\s.…]*[:：]\s*")
# With no colon, only a label that cannot start a sentence is sure, and only before a name.
_WITHOUT_COLON = re.compile(
    rf"((?i:(?:host )?product name|product|applicant|model {_NUMBER}|model name|model"
    rf"|report {_NUMBER}|fcc id|ised number)) ([A-Z\d].*)"
)
# A second pair on the line, as in "Ruuvi Ltd. DATE OF ISSUE : 8 September".
_NEXT_LABEL = re.compile(
    rf"(?i)[\s,;]+(?=(?:{_ANY_LABEL}|(?:issued? |test |report )?date(?: of \w+)?|issued|page"
    r"|rev(?:ision)?\.?|version|brand(?: name)?|trade ?(?:mark|name)|report \w+)[\s.…]*[:：])"
)
_PAGE_NUMBER = re.compile(r"(?i)\s+page \d.*")
_NO_VALUE = re.compile(
    r"(?i)\W*(n/?a|none|tb[dc])?\W*|(see|refer|same as|please)\b.*|.*\((dbm|dbi|[mg]hz|mw|cm)\)"
    r"|(\w+ )?(information|description|details|differences?|type|overview|photos?|list)\b\W*"
)
_FORMS = {
    "fcc_id": re.compile(r"(?=.*[A-Z])[A-Z\d][A-Z\d-]{3,18}"),
    "ic_id": re.compile(r"\d{3,6}[A-Z]?-[A-Z\d-]{1,14}"),
    "report_number": re.compile(r".*\d.*"),
}
_COMPANY = re.compile(
    r"(?i)\b(company|co|corp|corporation|inc|ltd|limited|llc|gmbh|ag|ab|oy|bv|sarl|s\.a)\.?$"
)
_OTHER_EQUIPMENT = re.compile(
    r"(?i)^[\d. ]*(description of |list of )?(support|auxiliary|ancillary|accessor|peripheral"
    r"|adapter|test (equipment|instrument))"
)
_HEADING = re.compile(
    r"(?i)^\d+(\.\d+)* [A-Z][a-z]+ [A-Z]|equipment|product|report|test|prepared|standard|general"
)


class Cover(NamedTuple):
    product: str = ""
    model: str = ""
    applicant: str = ""
    address: str = ""  # the applicant's
    fcc_id: str = ""
    ic_id: str = ""
    report_number: str = ""

    def as_case_data(self, name: str) -> dict[str, Any]:
        """Give a case's `product` and `report`, for a product of this name."""
        identity = {
            key: getattr(self, key) for key in ("model", "fcc_id", "ic_id", "report_number")
        }
        return {
            "product": {"name": name} | identity,
            "report": {"applicant": self.applicant, "applicant_address": self.address},
        }


class _Pair(NamedTuple):
    field: str  # "" for a label that is not ours
    rank: int
    value: str


def read_cover(grids: Sequence[Grid]) -> Cover:
    """Read the first pages of a report, or the lines at the top of a sheet."""
    found: dict[str, _Pair] = {}
    earlier = ""
    for field, rank, value in _pairs(_first_lines(grids)):
        # A bare "Address" is that of whoever is named just before it.
        own = "address" if field == "some_address" and earlier == "applicant" else field
        earlier = field
        if own not in Cover._fields or not _is_plain(own, value):
            continue
        known = found.get(own)
        # A value that wraps on the cover may stand whole in a later table.
        is_fuller = known and own in ("product", "address") and value.startswith(known.value)
        if not known or rank < known.rank or is_fuller:
            found[own] = _Pair(own, rank, value)
    return Cover(**{field: pair.value for field, pair in found.items()})


def _first_lines(grids: Sequence[Grid]) -> list[Line]:
    lines = next((grid.lines for grid in grids if grid.lines and not grid.is_hidden), [])
    has_pages = any(line.first.at.page for line in lines[:1])
    found = []
    for line in lines[: _FIRST_LINES if has_pages else _FIRST_LINES_WITHOUT_PAGES]:
        # Support equipment has models and FCC IDs of its own. The contents only name it.
        is_other = _OTHER_EQUIPMENT.match(line.text) and not re.search(r"\d$", line.text)
        if line.first.at.page > _FIRST_PAGES or is_other:
            break
        found.append(line)
    return found


def _is_plain(field: str, value: str) -> bool:
    if len(value) > bounds.MAX_LABEL or not value.isprintable() or _NO_VALUE.fullmatch(value):
        return False
    is_label = _labelled(value, "").field or re.fullmatch(r"(?i)serial.*|manufacturer|mode", value)
    return not is_label and (field not in _FORMS or bool(_FORMS[field].fullmatch(value)))


def _labelled(label: str, value: str) -> _Pair:
    label = label.strip(" .…:：")
    fits = ((f, rank) for f, rank, pattern in _PATTERNS if pattern.fullmatch(label))
    field, rank = next(fits, ("", 0))
    return _Pair(field, rank, _PAGE_NUMBER.sub("", value).strip(" :："))


def _tidy(text: str) -> str:
    return " ".join(text[:_LONGEST_LINE].replace("-\n", "-").split())


def _pairs(lines: Sequence[Line]) -> Iterator[_Pair]:
    for index, line in enumerate(lines):
        texts = [tidy for text in line.texts if (tidy := _tidy(text)) and tidy not in ":："]
        if len(texts) > 1:
            yield from _in_cells(texts)
        elif texts and (pair := _above_its_value(texts[0], lines[index + 1 : index + 2])):
            yield pair
        elif texts and (pairs := _in_text(texts[0], is_cover=line.first.at.page <= 1)):
            yield from pairs[:-1]
            yield _with_wrapped(pairs[-1], lines[index + 1 : index + 1 + _MOST_WRAPPED_LINES])


def _above_its_value(text: str, following: Sequence[Line]) -> _Pair | None:
    """Read a label that has a line to itself, as "Prepared for" has above a company's name."""
    if not following or following[0].first.at.page > 1 or len(following[0].texts) != 1:
        return None
    value = _tidy(following[0].text)
    if _COLON.search(value):
        return None
    if text.lower().rstrip(":") in ("for", "prepared for") and _COMPANY.search(value):
        return _Pair("applicant", 1, value)
    pair = _labelled(text, value)
    is_label = text.endswith((":", "：")) and pair.field and not pair.field.endswith("address")
    return pair if is_label else None


def _in_cells(texts: list[str]) -> Iterator[_Pair]:
    """Read a table's line. Of three cells or more, only a colon tells a label from a heading."""
    is_pair = len(texts) == 2 and not _COLON.search(texts[0].rstrip(":："))
    for text, following in zip(texts, [*texts[1:], ""], strict=True):
        if text.endswith((":", "：")) or (is_pair and following):
            yield _labelled(text, following)
        elif not is_pair:
            yield from _in_text(text, is_cover=False)


def _in_text(text: str, *, is_cover: bool) -> list[_Pair]:
    if not (colon := _COLON.search(text)):
        match = _WITHOUT_COLON.fullmatch(text) if is_cover and len(text.split()) < 10 else None
        return [_labelled(match[1], match[2])] if match else []
    label, rest = text[: colon.start()], text[colon.end() :]
    if following := _NEXT_LABEL.search(rest):
        later = _in_text(rest[following.end() :], is_cover=False)
        return [_labelled(label, rest[: following.start()]), *later]
    return [_labelled(label, rest)]


def _with_wrapped(pair: _Pair, following: Sequence[Line]) -> _Pair:
    """Add the next lines, where the value plainly goes on in them."""
    value = pair.value
    for line in following:
        text = _tidy(line.text)
        if len(line.texts) != 1 or _in_text(text, is_cover=True) or _HEADING.search(text):
            break
        is_address = pair.field.endswith("address")
        is_last_words = is_address and value == pair.value and len(text.split()) <= 6
        if not (value.endswith((",", "-")) or (is_address and not value) or is_last_words):
            break
        value = f"{value}{text}" if value.endswith("-") else f"{value} {text}".strip()
    return pair._replace(value=value.rstrip(", ") if pair.value != "-" else "")
