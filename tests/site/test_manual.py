"""The manual's examples print what it says that they print, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys

import pytest

from tests.cases import ROOT

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.M | re.S)


def printed_by(*arguments, folder):
    """Run Python without the tests' settings, and return both its streams as a terminal would."""
    env = {key: value for key, value in os.environ.items() if key != "DJANGO_SETTINGS_MODULE"}
    env |= {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "MPE_DATA_DIR": str(folder / "data")}
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=env,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ).stdout


@pytest.mark.parametrize(
    ("page", "file"), [("importing.md", "sensor.csv"), ("audit.md", "report.csv")]
)
def test_a_command_prints_what_its_page_shows(page, file, tmp_path):
    (tmp_path / file).write_text(blocks(page, "csv")[0], "utf-8")
    examples = blocks(page, "console")
    assert examples
    for example in examples:
        command, _, shown = example.removeprefix("$ ./run ").partition("\n")
        assert printed_by(ROOT / "manage.py", *shlex.split(command), folder=tmp_path) == shown


def test_the_python_example_prints_what_its_page_shows(tmp_path):
    (tmp_path / "report.csv").write_text(blocks("audit.md", "csv")[0], "utf-8")
    (tmp_path / "example.py").write_text(blocks("python.md", "python")[0], "utf-8")
    assert printed_by("example.py", folder=tmp_path) == blocks("python.md", "text")[0]


def test_every_link_leads_to_a_file_and_its_heading():
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
                ids = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
                assert anchor in ids, (page.name, file, anchor)
