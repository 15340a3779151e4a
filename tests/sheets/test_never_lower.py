"""Random products in random layouts, languages and files: the reading is right, or it asks.

The first choice of each question must then lead to a reading that is not lower.
"""

import math
from collections import Counter
from functools import partial

import pytest

from calculations.engine import InputError
from calculations.engine.power import power_of
from tests.files import convert, need_fonts
from tests.sheets import writing
from tests.sheets.random_sheets import EXTRAS, written

WRITERS = {
    "csv": writing.as_csv,
    "semicolons": partial(writing.as_csv, delimiter=";"),
    "tabs": partial(writing.as_csv, delimiter="\t"),
    "xlsx": writing.as_xlsx,
    "docx": writing.as_docx,
    "aligned": writing.as_aligned_text,
    "run-on": writing.as_run_on_text,
}
LATIN = ("en", "misspelt", "de", "fr")


def with_cautious_answers(content):
    """Take each question's first choice. Stop where one wants a fact that was not found."""
    answers = {}
    for _ in range(6):
        reading = writing.read(content, answers=answers)
        if not reading.open_questions:
            return reading
        for question in reading.open_questions:
            if question.blank and question.blank.example not in question.choices:
                return reading
            answers[question.key] = next(iter(question.choices))
    raise AssertionError(f"The questions do not end: {answers}")


def outcome(content, sheet):
    try:
        reading = with_cautious_answers(content)
    except InputError:
        return "refused"
    if reading.problems:
        return "asks for a fact" if reading.open_questions else "refused"
    found = sorted(
        (
            row.configuration.range_mhz[0],
            power_of(row.configuration).eirp_mw
            * 10
            / (4 * math.pi * (row.distance.value if row.distance else 20) ** 2),
        )
        for row in reading.rows
    )
    assert [mhz for mhz, _ in found] == [mhz for mhz, _ in sheet.densities], sheet
    ratios = [own / true for (_, own), (_, true) in zip(found, sheet.densities, strict=True)]
    assert min(ratios) > 0.997, (ratios, sheet)
    if reading.questions:
        return "answered"
    if max(ratios) < 1.003:
        return "right"
    # All that may go unread is a separation above 20 cm, and then 20 cm is used.
    assert not any(row.distance for row in reading.rows), (ratios, sheet)
    return "higher"


@pytest.mark.parametrize(
    ("kind", "count", "least", "finished"),
    [
        ("csv", 150, 0.56, 0.97),
        ("semicolons", 60, 0.53, 0.96),
        ("tabs", 60, 0.58, 0.95),
        ("xlsx", 50, 0.54, 0.96),
        ("docx", 25, 0.6, 0.92),
        ("aligned", 80, 0.6, 0.92),
        ("run-on", 80, 0.08, 0.08),
    ],
)
def test_it_is_right_or_asks(kind, count, least, finished):
    sheets = (written(f"{kind}{seed}") for seed in range(count))
    found = Counter(outcome(WRITERS[kind](each.page), each) for each in sheets)
    print(kind, count, dict(found))
    assert found["right"] >= least * count, found
    assert found["right"] + found["higher"] + found["answered"] >= finished * count, found


@pytest.mark.parametrize("heading", EXTRAS)
@pytest.mark.parametrize("kind", ["csv", "xlsx", "aligned"])
def test_a_further_column_in_decibels_never_lowers_a_reading(kind, heading):
    sheets = (written(f"{kind}{heading}{seed}", extra=heading) for seed in range(15))
    found = Counter(outcome(WRITERS[kind](each.page), each) for each in sheets)
    print(kind, heading, dict(found))
    assert found["right"] + found["higher"] + found["answered"] >= 12, found


@pytest.mark.parametrize(
    "language", ["en", "misspelt", "zh-hans", "zh-hant", "ja", "ko", "de", "fr"]
)
@pytest.mark.parametrize("layout", ["plain", "turned", "beside", "sections", "two tables"])
def test_known_languages_and_layouts_are_read_unasked(language, layout):
    for seed, gain in enumerate(("column", "ditto", "caption", "table")):
        sheet = written(
            seed,
            language=language,
            layout=layout,
            gain=gain,
            chains="",
            tolerance="note",
            distance="note",
        )
        assert outcome(writing.as_csv(sheet.page, ";"), sheet) == "right", sheet


@pytest.mark.pdf
@pytest.mark.parametrize(
    "style", [writing.RULED, writing.STRIPED, writing.BARE], ids=["ruled", "striped", "bare"]
)
def test_through_weasyprint(style):
    sheets = [
        written(f"{style}{seed}", LATIN, chains="", gain=gain, layout=layout)
        for seed, (gain, layout) in enumerate((("column", "sections"), ("table", "turned")))
    ]
    assert "right" in [outcome(writing.as_pdf(each.page, style), each) for each in sheets]


@pytest.mark.parametrize(("source", "kind"), [("xlsx", "xls"), ("xlsx", "ods"), ("docx", "pdf")])
def test_through_libreoffice(source, kind, tmp_path):
    need_fonts("無線 한글")
    sheets = [
        written(f"{kind}{seed}", layout=layout, chains="")
        for seed, layout in enumerate(("plain", "turned", "sections", "two tables"))
    ]
    paths = [tmp_path / f"{index}.{source}" for index in range(len(sheets))]
    for path, sheet in zip(paths, sheets, strict=True):
        path.write_bytes(WRITERS[source](sheet.page))
    converted = convert(paths, kind, tmp_path)
    found = [outcome(path.read_bytes(), each) for path, each in zip(converted, sheets, strict=True)]
    assert "right" in found
    assert "refused" not in found


@pytest.mark.parametrize(
    "line", ["LoRa 915 30 〃 0.28", "LoRa 915 30 as above", "Band 2 1880 30 2 (max)"]
)
def test_a_pasted_row_that_does_not_fit_is_never_taken_for_a_note(line):
    text = f"Mode Frequency (MHz) Power (dBm) Gain (dBi) Distance (cm)\nBLE 2402 4 0 20\n{line}\n"
    assert writing.read(text).problems
