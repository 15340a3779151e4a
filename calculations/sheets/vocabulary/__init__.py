"""Puts foreign or misspelt headings and notes into the English that the reader knows."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path

from rapidfuzz.distance import OSA

from ...parsing.numbers import normal

_FILES = [
    tomllib.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("*.toml"))
]
_KEY_WORDS: list[str] = [word for each in _FILES for word in each.get("key_words", "").split()]
KNOWN_WORDS = frozenset(
    _KEY_WORDS + [word for each in _FILES for word in each.get("other_words", "").split()]
)


def _unaccented(text: str) -> str:
    return re.sub("[à-ÿ]", lambda m: unicodedata.normalize("NFD", m[0])[0], text)


def _pattern(written: str, *, compounds: bool) -> str:
    is_word = written.isascii() and not (compounds and len(written) > 5)
    return rf"(?<![a-z]){re.escape(written)}(?![a-z])" if is_word else re.escape(written)


_ENGLISH = {
    _unaccented(normal(written)): (term, each.get("compounds", False))
    for each in _FILES
    for term, ways in each["terms"].items()
    for written in ways
}
_TERMS = re.compile(
    "|".join(
        _pattern(written, compounds=_ENGLISH[written][1])
        for written in sorted(_ENGLISH, key=len, reverse=True)
    )
)


def folded(text: str) -> str:
    # A raised digit is a footnote, but for the square in a unit.
    plain = re.sub(r"(?<![m\s])[¹²³⁴⁵⁶⁷⁸⁹]|[*⁽⁾]", "", text)
    return normal(unicodedata.normalize("NFC", plain)).replace("_", " ")


def translated(text: str) -> str:
    english = _TERMS.sub(lambda m: f" {_ENGLISH[m[0]][0]} ", _unaccented(folded(text)))
    # Other scripts need no space before a Latin word.
    spaced = re.sub(r"[\u1100-\u11ff\u2e80-\ud7af]+", r" \g<0> ", english)
    return " ".join(spaced.split()).replace("( ", "(").replace(" )", ")")


@lru_cache(maxsize=8192)
def _spelt(word: str) -> str:
    if word in KNOWN_WORDS:
        return word
    distance, best = min((OSA.distance(word, each), each) for each in _KEY_WORDS)
    most_typos = 2 if len(word) > 7 else 1
    return best if distance <= most_typos and word[0] == best[0] else word


@lru_cache(maxsize=8192)
def english(text: str) -> str:
    return re.sub(r"[a-z]{5,}", lambda m: _spelt(m[0]), translated(text))


def foreign_words(text: str) -> int:
    """Count the known terms in the text that plain ASCII could not spell."""
    lines = (line for line in text.splitlines()[:60] if not line.isascii())
    return sum(len(_TERMS.findall(_unaccented(folded(line)))) for line in lines) - sum(
        len(_TERMS.findall(folded(line.encode("ascii", "replace").decode())))
        for line in text.splitlines()[:60]
        if not line.isascii()
    )
