"""Find the fonts for a chart that becomes a picture, where no viewer can add glyphs later."""

from functools import lru_cache

from matplotlib.font_manager import findSystemFonts, fontManager
from matplotlib.ft2font import FT2Font

from ..document import Chart, DistanceChart, ShareChart

_BUNDLED = "DejaVu Sans"  # it comes with Matplotlib


def _lacking(path: str, characters: frozenset[str]) -> frozenset[str]:
    font = FT2Font(path)
    return frozenset(each for each in characters if not font.get_char_index(ord(each)))


@lru_cache(maxsize=64)
def _covering(characters: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    families, missing = [], _lacking(fontManager.findfont(_BUNDLED), characters)
    for path in sorted(findSystemFonts()) if missing else ():
        try:
            if missing and (left := _lacking(path, missing)) < missing:
                fontManager.addfont(path)  # Matplotlib's list may be older than the font
                families.append(FT2Font(path).family_name)
                missing = left
        except (OSError, RuntimeError):  # a font of bitmaps, or a damaged one
            continue
    return families, missing


def fonts_for(chart: Chart) -> tuple[list[str], frozenset[str]]:
    """Return the further font families that a chart needs, and the characters that none has."""
    texts: list[str] = []  # only these two kinds hold users' words
    if isinstance(chart, ShareChart):
        texts = [t for bar in chart.bars for t in (bar.label, *(name for name, _ in bar.shares))]
    elif isinstance(chart, DistanceChart):
        texts = [name for name, _ in chart.curves]
    return _covering(frozenset("".join("".join(texts).split())))
