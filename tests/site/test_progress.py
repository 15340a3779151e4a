"""The progress of slow work can be asked of any process."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from calculations.forms import progress, sheet_upload
from calculations.models import Progress
from calculations.sheets.files import read_grids
from tests.processes import signed_in

HALF_WAY = """
import requests
from django.test import RequestFactory
from calculations.forms import sheet_upload
from calculations.models import User
from calculations.reports import workers
from calculations.views import render_progress
def ask(path):
    print(requests.get({url!r} + path, cookies={cookies!r}).text)
def read(content, tell):
    tell(3, 7)
    ask("/reading/progress/")
    return []
request = RequestFactory().get("/report.pdf")
request.user = User.objects.get()
sheet_upload.read_grids = read
sheet_upload.grids_for(b"%PDF-", request.user.pk)
ask("/reading/progress/")
with render_progress.shown(request):
    workers._tell.get()(0.5)
    ask("/making/progress/?of=/report.pdf")
ask("/making/progress/?of=/report.pdf")
"""


def test_the_server_tells_of_work_in_another_process(lab):
    lab.add_users(viewer="viewer")
    with lab.serving() as url:
        cookies = signed_in(url, "viewer").cookies.get_dict()
        assert lab.python(HALF_WAY.format(url=url, cookies=cookies)).splitlines() == [
            '{"page": 3, "pages": 7}',
            '{"page": 0, "pages": 0}',
            '{"done": 0.5, "is_waiting": false}',
            '{"done": 0, "is_waiting": false}',
        ]


def test_nobody_else_sees_how_far_a_file_is(engineer, as_role, monkeypatch):
    pages = []

    def read(content, tell):
        tell(3, 7)
        for client in (engineer, as_role("viewer")):
            pages.append(client.get("/reading/progress/").json()["page"])
        return read_grids(b"No table")

    monkeypatch.setattr(sheet_upload, "read_grids", read)
    engineer.post("/audit/", {"file": SimpleUploadedFile("r.pdf", b"%PDF-")})
    assert pages == [3, 0]


def test_what_a_killed_process_left_is_ignored_and_then_removed(db):
    Progress("left", {"done": 0.5}, timezone.now() - timedelta(seconds=1)).save()
    assert progress.state_of("left") is None
    with progress.published("next") as publish:
        publish({"done": 0.1})
    assert not Progress.objects.exists()
