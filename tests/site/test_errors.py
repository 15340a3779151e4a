import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from calculations.models import Product, Revision
from tests.cases import case, row
from tests.editing import post, typed_case


@pytest.mark.skipif(
    connection.vendor != "sqlite", reason="only SQLite can be told that its disk is full"
)
@pytest.mark.django_db(transaction=True)
def test_a_full_disk_gives_a_clear_answer_and_no_half_saved_record(engineer):
    engineer.raise_request_exception = False
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count = 1")  # which keeps it at its present size
        response = post(engineer, "/products/new/", typed_case(case([row(eirp_mw=1)] * 300)))
        cursor.execute("PRAGMA max_page_count = 1000000")
    assert response.status_code == 503
    assert "disk is full" in response.json()["detail"]
    assert (Product.objects.count(), Revision.objects.count()) == (0, 0)


def test_too_much_at_once_is_refused(engineer):
    response = engineer.post("/editor/results/", {"table": "x" * (25 << 20)})
    assert response.status_code == 413
    assert (
        "cannot be read"
        in post(engineer, "/editor/results/", {"table": {"radios": [{}] * 5001}}).json()["detail"]
    )


def test_too_many_files_are_refused_with_their_limit(engineer):
    folder = [SimpleUploadedFile(f"{number}.png", b"x") for number in range(1002)]
    response = engineer.post("/audit/", {"folder": folder})
    assert (response.status_code, "at most 1,000 files" in response.text) == (413, True)


def test_only_an_unknown_host_name_is_blamed_on_the_public_address(engineer):
    assert "MPE_URL" in engineer.get("/products/", headers={"Host": "other.test"}).text
    broken = engineer.generic("POST", "/audit/", b"x", "multipart/form-data")
    assert (broken.status_code, "MPE_URL" in broken.text) == (400, False)
