"""Tells what a cell looks like, before anything is known of its column."""

import re
from functools import lru_cache

from ..parsing.numbers import normal
from ..parsing.quantities import unit_named

SAME_DB = 0.25  # two powers that lie this close differ only by their rounding
MOST_TOLERANCE_DB = 6  # a larger number beside a power is another power

_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER_OF_TEN = re.compile(rf" ?[x×*] ?10(?:\^\(?([+-]?\d+)\)?|([⁻⁺]?[{_DIGITS}]+))")
_FOOTNOTE = re.compile(
    rf"(?:\s*(?:[*†‡※①-⑳⁽⁾]|(?<!m)[{_DIGITS}]|#\d|[(\[（]?\b(?:see )?note ?\d*[)\]）]?))+$", re.I
)
_VALUE = re.compile(
    r"#.|(?:(?:max|min)\.? |up to |[<>]=|[<>≥≤])? ?"
    r"[~±+-]? ?[.,]?\d[\d.,±+ ~/-]*(?:e[+-]?\d+)?([a-z%]*)"
    r"(?: ?[±~+/-] ?[\d.,/ -]+[a-z]*| ?\([^()]*\))?$"
)
_NOTHING = re.compile(r"|-+|/|\\|n\.? ?/? ?a\.?|none|nil|not (applicable|supported)|不适用|不適用")
_DITTO = re.compile(
    r"""["〃“„↑]|''|,,|-"-|do\.?|dit+o|dto\.?|idem|(same )?as above|same|同上|상동"""
)
_PASSES = re.compile(
    r"pass(ed)?|compl(y|ies|iant|ied)|ok|yes|exempt(ed)?|excluded|符合|合格|適合|적합|bestanden|conforme"
    r"|(not|no( sar| mpe)?( test(ing)?| evaluation)?( is)?) (required|needed)"
)
_FAILS = re.compile(r"fail(ed|s)?|ng|no|not? .*|non.*|不符合|不合格|不適合|부적합")


def without_footnote(text: str) -> str:
    plain = _POWER_OF_TEN.sub(lambda m: "e" + normal(m[1] or m[2]), text) if "10" in text else text
    return _FOOTNOTE.sub("", plain[:200]).strip() + plain[200:]


@lru_cache(maxsize=8192)
def holds_value(text: str) -> bool:
    if len(text) > 60 or text.startswith("802.11"):
        return False
    found = _VALUE.match(normal(text if text.startswith("#") else without_footnote(text)))
    return bool(found and (not found[1] or unit_named(found[1])))


@lru_cache(maxsize=8192)
def is_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(normal(text[:20])))


def is_ditto(text: str) -> bool:
    return len(text) < 15 and bool(_DITTO.fullmatch(normal(text)))


def says_pass(text: str) -> bool | None:
    """Say whether a verdict is a pass, or give None if the text is no verdict."""
    word = normal(without_footnote(text[:30]))
    return True if _PASSES.fullmatch(word) else False if _FAILS.fullmatch(word) else None


def is_verdict(text: str) -> bool:
    return says_pass(text) is not None
