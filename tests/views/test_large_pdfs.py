"""A PDF that is too large to carry in the page waits on the server, for its uploader alone."""

import random
import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.engine import InputError
from calculations.forms import held_files
from tests.sheets.drawing import STRONG, lines, pdf_of, table


def test_a_large_pdf_is_audited_again_by_its_uploader_only(as_role):
    def attach(writer):
        writer.add_attachment("photographs", random.Random(1).randbytes(25 << 20))

    content = pdf_of(lines("RF exposure, at a distance of 20 cm") + table(STRONG), touch=attach)
    uploader = as_role("engineer")
    page = uploader.post("/audit/", {"file": SimpleUploadedFile("r.pdf", content)})
    assert len(page.content) < 1 << 20
    again = {"carried": page.context["sheet"].carry}
    assert uploader.post("/audit/", again).context["audit"].checked
    assert "no longer holds this PDF" in as_role("viewer").post("/audit/", again).text


def test_a_held_file_is_erased_in_time():
    ticket = held_files.hold(b"report", 1, seconds=0.01)
    time.sleep(0.5)
    with pytest.raises(InputError, match="Choose the file again"):
        held_files.held(ticket, 1)


def test_the_oldest_held_file_makes_room():
    tickets = [held_files.hold(b"%d" % number, 1, seconds=5) for number in range(11)]
    assert held_files.held(tickets[1], 1) == b"1"
    with pytest.raises(InputError, match="Choose the file again"):
        held_files.held(tickets[0], 1)
