"""What an exhibit says of a dish, and of the signs at a fixed site."""

import pytest

from calculations.reports.formats import write_file
from calculations.sheets.audit import audit_reading
from tests.cases import case, row
from tests.files import need_pdf, pdf_text
from tests.reading import DAY
from tests.sheets.writing import read

pytestmark = pytest.mark.pdf
FIXED = {"layout": "exhibit", "fixed": True, "worked": True}


def exhibit(given):
    need_pdf()
    return write_file("pdf", given, DAY)[0]


def words(content):
    return " ".join(pdf_text(content).split())


@pytest.mark.parametrize(("mw", "is_hot"), [(1400, True), (1000, False)])
def test_the_study_of_a_dish(mw, is_hot):
    # The surface has 12.68 W/m² at 1.4 W, and 9.05 W/m² at 1 W.
    dish = row(14250, power_mw=mw, gain_dbi=39, aperture={"diameter_m": 0.75})
    content = exhibit(case(dish, distance_cm=100, report=FIXED))
    text = words(content)
    assert "0.7500 to 6.684" in text
    assert "Only the axis of the beam was evaluated" in text
    assert text.count("before anyone reaches into the dish") == (2 if is_hot else 0)
    assert not audit_reading(read(content, auditing=True)).mistakes


def test_a_category_that_ends_within_20_cm_is_left_out():
    # 100 W EIRP reaches 1, 5 and 50 mW/cm² at 89.2, 39.9 and 12.6 cm.
    text = words(exhibit(case(row(1950, eirp_dbm=50), distance_cm=200, report=FIXED)))
    assert "NOTICE, within 0.90 m" in text
    assert "CAUTION, within 0.40 m" in text
    assert "WARNING" not in text
    assert "Other licensees at the site were not counted" in text


def test_the_audit_leaves_a_study_s_near_field_alone():
    text = (
        "Diameter: 1.2 m. Frequency: 14250 MHz. Power: 6 W. Gain: 43.1 dBi (20417 as a ratio).\n"
        "At a distance of 10 m, in the near field, the power density is 1.349 mW/cm2."
    )
    audit = audit_reading(read(text, auditing=True))
    assert (audit.findings, audit.queries) == ([], ())
    assert [each.printed for each in audit.unchecked] == ["1.349 mW/cm²"]
