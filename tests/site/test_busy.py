"""Work that finds its queue full is turned away with 503, and is told when to come back."""

import threading

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.reports import workers
from calculations.sheets.containers import pdf


def assert_busy(response, words):
    assert (response.status_code, response["Retry-After"]) == (503, "60")
    assert words in response.text


@pytest.mark.parametrize("full", ["_places", "_turns"])
@pytest.mark.parametrize(
    ("url", "field"),
    [
        ("/api/v1/audit", "file"),
        ("/audit/", "file"),
        ("/audit/", "folder"),
        ("/products/import/", "file"),
    ],
)
def test_a_pdf_that_cannot_be_read_now(engineer, monkeypatch, full, url, field):
    monkeypatch.setattr(pdf, full, threading.Semaphore(0))
    monkeypatch.setattr(pdf, "MOST_SECONDS", 0)
    response = engineer.post(url, {field: SimpleUploadedFile("r.pdf", b"%PDF-1.7")})
    assert_busy(response, "Many PDFs are being read")


@pytest.mark.parametrize("url", ["/products/{}/report.pdf", "/api/v1/products/{}/report.pdf"])
def test_a_report_that_cannot_be_made_now(engineer, product, monkeypatch, url):
    monkeypatch.setattr(workers, "_places", threading.Semaphore(0))
    assert_busy(engineer.get(url.format(product.pk)), "Many reports are being made")
