import pytest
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
