"""What the tests do on a machine that lacks something."""

import os
import subprocess
import sys

import pytest

from tests.cases import ROOT

RENDERS = "tests/reports/test_pdf.py::test_the_renderer_reads_no_file"


@pytest.mark.parametrize(
    ("lacks", "ci", "outcome"),
    [("Pango", "", "1 skipped"), ("Pango", "true", "1 error"), ("font", "", "1 skipped")],
)
def test_a_missing_library_skips_on_a_desk_and_fails_in_ci(tmp_path, lacks, ci, outcome):
    (tmp_path / "weasyprint.py").write_text("raise OSError" if lacks == "Pango" else "")
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    machine = {"PYTHONPATH": str(tmp_path), "FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    command = [sys.executable, "-m", "pytest", "-rs", "-p", "no:cacheprovider", RENDERS]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | machine | {"CI": ci}, capture_output=True, text=True
    )
    assert outcome in done.stdout
    assert "is not installed" in done.stdout
