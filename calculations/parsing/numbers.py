"""Read numbers as people write them, with decimal commas, thousands separators and any dash."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

# The decimal mark is "." or "," if it is known, and "?" if both are in use. With "", it is a point
# unless a comma is unmistakable.
Mark = Literal[".", ",", "", "?"]

UNSIGNED = r"(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:e[+-]?\d{1,3})?"
NUMBER = rf"(?:[+-] ?)?{UNSIGNED}"
LONGEST = 200

_REPLACED = str.maketrans(
    dict.fromkeys("‐‑‒–—―−﹣", "-")
    | dict.fromkeys("〜∼", "~")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", "")
    | {"’": "'", "″": '"', "”": '"', "⁄": "/", "μ": "u", "【": "(", "】": ")", "[": "(", "]": ")"}
)
_FOOTNOTE = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉①-⑳¼-¾⅐-⅞]")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


class Unreadable(ValueError):
    """Reports text that gives no value. The message says why, and what to write instead."""


class NoUnit(Unreadable):
    """Reports a bare number whose unit is not stated anywhere."""


def normal(text: str) -> str:
    """Put text in lower case, with only one kind of dash, bracket and space."""
    folded = unicodedata.normalize("NFKC", text.replace("″", '"')).translate(_REPLACED).lower()
    return re.sub(r"\+ ?/? ?-", "±", " ".join(folded.split()))


def prepared(text: str) -> str:
    if len(text) > LONGEST:
        raise Unreadable("is too long for a number")
    if _FOOTNOTE.search(text):  # folding would turn 20¹ into 201
        raise Unreadable(f"“{text.strip()}” has a raised or special digit; write plain digits")
    if re.search(r"\d\s*[\r\n]\s*\d", text):
        raise Unreadable("holds two numbers; keep one")
    if not (found := normal(text).rstrip("*†")):
        raise Unreadable("is empty")
    return found


def number(token: str, mark: Mark, highest: float) -> Decimal:
    """Read one match of `NUMBER`.

    A separator is not read as marking thousands if the value would then be above `highest`.
    """
    digits, _, exponent = re.sub("[ ']", "", token).partition("e")
    sign = "-" if digits.startswith("-") else ""
    digits = digits.lstrip("+-").removesuffix(".")
    if _EITHER_WAY.fullmatch(digits) and not exponent:
        digits = _either_way(digits, mark, highest)
    elif len(re.findall("[.,]", digits)) > 1:
        if not (grouped := _GROUPED.fullmatch(digits)):
            raise Unreadable(f"“{token}” is not a number")
        digits = digits.replace(grouped[1], "")
    return Decimal(f"{sign}{digits.replace(',', '.')}e{exponent or 0}")


def _either_way(digits: str, mark: Mark, highest: float) -> str:
    separator = digits[-4]
    thousands = digits.replace(separator, "")
    if separator == (mark or ".") or int(thousands) > highest:
        return digits
    if mark in (".", ","):
        return thousands
    decimal = digits.replace(",", ".")
    raise Unreadable(f"is “{digits}” {thousands} or {decimal}? Write {thousands} or {decimal}0")


def decimal_mark(texts: Iterable[str]) -> Mark:
    """Find the decimal mark of these texts, from the numbers that can be read only one way."""
    found = set()
    for text in texts:
        for digits in re.findall(r"\d+(?:[.,]\d+)+", normal(text[:LONGEST])):
            marks = re.findall("[.,]", digits)
            if not _EITHER_WAY.fullmatch(digits) and marks.count(marks[-1]) == 1:
                found.add(marks[-1])
    return "?" if len(found) > 1 else "," if "," in found else "." if found else ""


def written(value: float) -> str:
    """Return the shortest text that reads back as exactly this value."""
    return repr(float(value)).removesuffix(".0")
