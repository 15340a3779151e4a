"""What a signer sees, who is told, and what an issue keeps."""

import io
import re
import zipfile

import pytest
from django.db import connection

from calculations.engine import parse_case
from calculations.engine.case import Module
from calculations.history import library, review
from calculations.history.saving import save_module, save_product
from calculations.history.verify import verify
from calculations.models import IssuedFile, Lab, Product, User
from mpe_site.sign_in import setup_path
from tests.cases import case, example, row
from tests.files import pdf_text
from tests.mail_server import mail_server

NEW = "another long secret"


@pytest.fixture
def server(settings, people):
    for name in people:
        User.objects.filter(username=name).update(email=f"{name}@lab.test")
    with mail_server() as found:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = found.server_address
        settings.MAIL_IS_ON, settings.EMAIL_USE_TLS = True, False
        settings.DEFAULT_FROM_EMAIL = "mpe@lab.test"
        yield found


def step(client, product, name, **more):
    data = {"step": name, "revision": 1, **more}
    return client.post(f"/products/{product.pk}/review/", data, follow=True).text


def test_a_pending_module_update_is_shown_with_its_effect(people, as_role):
    def module(dbm):
        return Module(model="M1", configurations=[row(power_dbm=dbm, gain_dbi=0)])

    held = save_module(module(20), None).revision
    data = case(row(eirp_mw=1)).as_dict() | {"radios": [library.fit(held, "M1").as_dict()]}
    product = save_product(parse_case(data), people["engineer"], "").revision.product
    save_module(module(40), None, module=held.module, base=1)
    page = as_role("reviewer").get(f"/products/{product.pk}/review/").text
    assert 'With it the verdict would be <span class="verdict is-fail">' in page
    assert "17.01 dB" in page  # 100 mW over 5027 cm²
    assert "complies with" in page


def test_the_last_comment_comes_with_what_changed_since(product, people, as_role):
    review.submit(product, 1, people["engineer"])
    review.send_back(product, 1, people["reviewer"], "Use 25 cm.")
    assert "Use 25 cm." in as_role("engineer").get("/waiting/").text
    assert "Nothing waits" in as_role("reviewer").get("/waiting/").text
    save_product(example(distance_cm=25), people["engineer"], "", product=product, base=1)
    page = as_role("reviewer").get(f"/products/{product.pk}/review/").text
    assert ("Use 25 cm." in page, "20 → 25 cm" in page) == (True, True)
    assert "Nothing waits" in as_role("engineer").get("/waiting/").text


def test_those_whose_turn_it_is_get_a_mail(product, as_role, server):
    step(as_role("engineer"), product, "submit")
    assert "To approve" in as_role("reviewer").get("/waiting/").text
    step(as_role("reviewer"), product, "return", comment="Gain & loss?")
    told = [mail["To"].partition("@")[0] for mail in server.mails]
    assert (sorted(told[:2]), told[2:]) == (["administrator", "reviewer"], ["engineer"])
    assert "Gain & loss?" in server.mails[-1].get_content()


def test_a_mail_that_fails_loses_nothing(product, as_role, server):
    server.shutdown()
    server.server_close()
    assert "could not be sent" in step(as_role("engineer"), product, "submit")
    assert Product.objects.get().state == "submitted"


def test_a_forgotten_password_is_reset_once(client, server):
    for address in ("nobody@lab.test", "viewer@lab.test"):
        assert "on its way" in client.post("/accounts/forgotten/", {"email": address}).text
    assert server.has_mail.wait(30)
    [mail] = server.mails
    link = re.search(r"http://testserver(\S+)", mail.get_content())[1]
    client.post(client.get(link).url, {"new_password1": NEW, "new_password2": NEW})
    assert User.objects.get(username="viewer").check_password(NEW)
    assert "was used" in client.get(link).text


def test_without_mail_the_sign_in_page_says_whom_to_ask(client, people):
    User.objects.filter(username="administrator").update(first_name="Quality", last_name="Desk")
    assert "Ask Quality Desk to reset it" in client.get("/accounts/login/").text
    assert client.get("/accounts/forgotten/").status_code == 404


def test_the_first_start_sets_the_lab_s_name_and_time_zone(client, db):
    account = {"username": "first", "password1": NEW, "password2": NEW}
    client.post(setup_path(), account | {"lab_name": "North Lab", "time_zone": "Asia/Tokyo"})
    assert Lab.get().name == "North Lab"
    client.post("/products/example/")
    assert "JST" in client.get("/products/").text


def test_the_lab_s_text_cannot_state_a_verdict(as_role):
    data = {"rules": ["fcc-1.1310"], "paper": "a4", "closing": "The product complies."}
    assert "cannot say “complies”" in as_role("administrator").post("/lab/", data).text


@pytest.mark.pdf
def test_an_issue_keeps_every_file_and_none_is_a_draft(product, people, engineer):
    review.submit(product, 1, people["engineer"])
    review.approve(product, 1, people["reviewer"])
    review.issue(product, 1, people["reviewer"], "R-1")
    url = f"/products/{product.pk}/"
    archive = zipfile.ZipFile(io.BytesIO(engineer.get(f"{url}exhibits.zip").content))
    assert archive.namelist() == [
        f"R-1-{market}-exhibit-issue-1.{kind}"
        for market in ("US", "CA")
        for kind in ("pdf", "docx")
    ]
    for content in (
        *map(archive.read, archive.namelist()[::2]),
        engineer.get(f"{url}report.pdf?layout=exhibit").content,
    ):
        assert "Draft" not in pdf_text(content)
        assert review.find_issued(content).report_number == "R-1"
    word = IssuedFile.objects.get(kind="docx", market="")
    assert engineer.get(f"{url}report.docx").content == bytes(word.content)
    assert verify().damaged == []
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM calculations_issuedfile WHERE kind = 'docx'")
    assert "issued with 6 more files, and has 3" in verify().damaged[0]
    assert "is missing" in engineer.get(f"{url}report.docx").text
