import pytest
from django.test import Client

from calculations.access.tokens import create_token
from calculations.models import ApiToken
from tests.cases import data, example, example_data, row, with_gain

JSON = "application/json"


@pytest.fixture
def api(people):
    return Client(
        enforce_csrf_checks=True,
        headers={"Authorization": f"Bearer {create_token(people['engineer'], 'test')}"},
    )


def test_evaluate(api):
    found = api.post("/api/v1/evaluate", example_data(), JSON).json()
    assert found["rules"][0]["groups"][0]["sum"] == pytest.approx(0.069, abs=0.0005)


@pytest.mark.parametrize(
    ("url", "body", "field"),
    [
        ("evaluate", data(row(power_dbm=1)), "radios[0].configurations[0].gain_dbi"),
        ("products", {"case": data(row(eirp_mw="1"))}, "case.radios[0].configurations[0].eirp_mw"),
        (
            "modules",
            {"module": {"model": "M", "configurations": [], "x": 1}},
            "module.configurations",
        ),
        ("evaluate", '{"format": 1, "format": 1}', "format"),
    ],
    ids=range(4),
)
def test_errors_name_the_field(api, url, body, field):
    response = api.post(f"/api/v1/{url}", body, JSON)
    assert response.status_code in (400, 422)
    assert field in [each["field"] for each in response.json()["errors"]]


@pytest.mark.pdf
def test_a_product_s_life(api):
    created = api.post("/api/v1/products", {"case": example_data(), "reason": "By program"}, JSON)
    assert created.status_code == 201
    url = f"/api/v1/products/{created.json()['id']}"
    update = {"case": with_gain(30).as_dict(), "revision": 1}
    assert api.put(url, update, JSON).json()["revision"] == 2
    assert api.put(url, update, JSON).status_code == 409
    assert api.get(url).json()["result"]["verdict"] == "fail"
    assert api.get(f"{url}/revisions/1").json()["case"] == example().as_dict()
    assert [
        (each["revision"], each["author"]) for each in api.get(f"{url}/revisions").json()["items"]
    ] == [(2, "engineer"), (1, "engineer")]
    assert api.get("/api/v1/products?q=dwm").json()["items"][0]["verdict"] == "fail"
    assert api.get(f"{url}/report.pdf?revision=1").content.startswith(b"%PDF")
    assert api.get(f"{url}/revisions/3").status_code == 404


def test_a_module_s_life(api):
    module = {"model": "M", "configurations": [row(eirp_mw=1)]}
    url = f"/api/v1/modules/{api.post('/api/v1/modules', {'module': module}, JSON).json()['id']}"
    update = {"module": module | {"maker": "X"}, "revision": 1}
    assert [api.put(url, update, JSON).status_code for _ in range(2)] == [200, 409]
    assert api.get(url).json()["module"] == update["module"]
    assert api.get("/api/v1/modules").json()["count"] == 1


def test_tokens_are_hashed_revocable_and_throttled(engineer, as_role):
    token = engineer.post("/accounts/tokens/", {"name": "script"}).context["token"]
    stored = ApiToken.objects.get()
    assert token not in repr(list(ApiToken.objects.values()))
    api = Client(headers={"Authorization": f"Bearer {token}"})
    assert as_role("administrator").post(f"/accounts/tokens/{stored.pk}/revoke/").status_code == 404
    assert api.get("/api/v1/products").status_code == 200
    engineer.post(f"/accounts/tokens/{stored.pk}/revoke/")
    assert [api.get("/api/v1/products").status_code for _ in range(11)] == [401] * 10 + [429]
    good = engineer.post("/accounts/tokens/", {"name": "another"}).context["token"]
    colleague = Client(headers={"Authorization": f"Bearer {good}"})
    assert colleague.get("/api/v1/products").status_code == 200


def test_a_session_needs_its_csrf_token(people):
    browser = Client(enforce_csrf_checks=True)
    assert browser.post("/api/v1/evaluate", example_data(), JSON).status_code == 401
    browser.force_login(people["engineer"])
    assert browser.post("/api/v1/products", {"case": example_data()}, JSON).status_code == 403
