import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from calculations.models import Lab, User
from mpe_site.sign_in import setup_path

NEW = "another long secret"


def sign_in(client, name, password, **extra):
    return client.post(
        "/accounts/login/", {"username": name, "password": password}, **extra
    ).status_code


def test_the_first_start_link_works_once(client, db):
    path = setup_path()
    assert client.get("/accounts/setup/wrong/").status_code == 404
    client.post(path, {"username": "first", "password1": NEW, "password2": NEW})
    assert User.objects.get().role == "administrator"
    assert client.get("/products/").status_code == 200
    assert (client.get(path).status_code, setup_path()) == (404, None)


def test_guessing_is_throttled(client, people):
    assert [sign_in(client, "viewer", "wrong") for _ in range(11)] == [200] * 10 + [429]
    assert sign_in(client, "viewer", "a long secret") == 429
    assert sign_in(client, "viewer", "a long secret", REMOTE_ADDR="127.0.0.2") == 302
    assert sign_in(client, "engineer", "a long secret") == 302


def test_a_session_expires(engineer):
    assert engineer.session.get_expiry_age() == 12 * 3600
    session = engineer.session
    session.set_expiry(-1)
    session.save()
    assert engineer.post("/editor/results/", headers={"HX-Request": "true"}).status_code == 401


def test_passwords_are_changed_and_reset(client, as_role, people):
    viewer, twice = as_role("viewer"), {"new_password1": NEW, "new_password2": NEW}
    viewer.post("/accounts/password/", {"old_password": "a long secret"} | twice)
    assert sign_in(client, "viewer", NEW) == 302
    engineer = as_role("engineer")
    as_role("administrator").post(f"/people/{people['engineer'].pk}/password/", twice)
    assert engineer.get("/products/").status_code == 302
    assert sign_in(client, "engineer", NEW) == 302


def test_a_person_who_leaves_stays_in_the_history(product, engineer, as_role, people):
    administrator = as_role("administrator")
    administrator.post(
        f"/people/{people['engineer'].pk}/", {"role": "engineer", "first_name": "Renamed"}
    )
    assert engineer.get("/products/").status_code == 302
    assert "<td>engineer</td>" in administrator.get(f"{product.get_absolute_url()}history/").text
    last = administrator.post(
        f"/people/{people['administrator'].pk}/", {"role": "viewer", "is_active": "on"}
    )
    assert "only administrator" in last.text


def picture(kind, size=(40, 20), mode="RGB"):
    output = io.BytesIO()
    Image.new(mode, size).save(output, kind)
    return SimpleUploadedFile("logo.png", output.getvalue())


@pytest.mark.parametrize(
    ("logo", "words"),
    [
        (lambda: picture("GIF"), "not a readable"),
        (lambda: picture("PNG", (5000, 5000), "1"), "too large"),
        (lambda: SimpleUploadedFile("l.png", b"<svg/>"), "not a readable"),
    ],
    ids=["gif", "huge", "svg"],
)
def test_a_bad_logo_is_refused(as_role, logo, words):
    assert (
        words
        in as_role("administrator")
        .post("/lab/", {"rules": "eu-62311", "paper": "a4", "logo": logo()})
        .text
    )
    assert not Lab.objects.exists()


@pytest.mark.pdf
def test_the_lab_s_identity_and_defaults(as_role, product):
    administrator = as_role("administrator")
    url = f"{product.get_absolute_url()}report.pdf"
    before = administrator.get(url).content
    assert administrator.get(url).content == before  # two renders would differ
    administrator.post(
        "/lab/", {"name": "L", "rules": "eu-62311", "paper": "a4", "logo": picture("JPEG")}
    )
    assert b"/Image" in administrator.get(url).content
    conditions, options = administrator.get("/products/new/").context["editor"].fields[1:3]
    assert (conditions["rules"].value(), options["paper"].value()) == (["eu-62311"], "a4")
