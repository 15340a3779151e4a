"""Every route, as a stranger and as each role. A route that is not listed here fails."""

import re

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import URLResolver, get_resolver

from calculations.access.rules import AccessMiddleware
from calculations.access.tokens import create_token
from calculations.engine.case import Module
from calculations.history.saving import save_module
from tests.cases import example, example_data

ANYONE, V, E, R, A = range(5)
ROLES = {V: "viewer", E: "engineer", R: "reviewer", A: "administrator"}
P, M = "products/<int:pk>/", "modules/<int:pk>/"
READ, EDIT, ACT, ADMINISTER = {"GET": V}, {"GET": E, "POST": E}, {"POST": E}, {"GET": A, "POST": A}
OPEN, USE = {"GET": ANYONE}, {"GET": V, "POST": V}
RULES = {
    **dict.fromkeys(["healthz", "accounts/login/", "accounts/setup/<slug:token>/"], OPEN),
    **dict.fromkeys(["accounts/forgotten/", "accounts/forgotten/<uidb64>/<token>/"], OPEN),
    "waiting/": READ,
    P + "job/": EDIT,
    "products/list.xlsx": READ,
    "products/applicants/": {"GET": E},
    P + "exhibits.zip": READ,
    "lab/template/": ADMINISTER,
    "lab/template/sample.docx": {"GET": A},
    "lab/template/trial.docx": {"GET": A},
    "accounts/logout/": {"POST": ANYONE},
    **dict.fromkeys(["", "products/", "modules/", "rules/", "template.xlsx", M + "history/"], READ),
    **{
        P + tail: READ
        for tail in ("report.pdf", "report.docx", "report.xlsx", "case.json", "preview/")
    },
    **{P + "history/" + tail: READ for tail in ("", "compare/", "<int:number>/")},
    **dict.fromkeys((P, M, P + "review/", M + "updates/"), READ | ACT),
    **dict.fromkeys(("audit/", "check/", "accounts/password/", "accounts/tokens/"), USE),
    **dict.fromkeys(
        (
            "reading/progress/",
            "making/progress/",
            "manual/<slug:name>",
            "manual/pictures/<slug:name>.png",
        ),
        READ,
    ),
    "accounts/tokens/<int:pk>/revoke/": {"POST": V},
    **dict.fromkeys(
        ["products/new/", "products/upload/", "products/import/", P + "upload/", P + "import/"],
        EDIT,
    ),
    **dict.fromkeys(["modules/new/", "modules/import/", M + "import/"], EDIT),
    "modules/pick/": {"GET": E},
    **{
        P + tail: ACT
        for tail in ("duplicate/", "archive/", "take-updates/", "history/<int:number>/restore/")
    },
    **{
        "editor/" + tail: ACT
        for tail in (
            "",
            "results/",
            "remedies/",
            "details/",
            "charts/",
            "worked/",
            "preview/",
            "paste/",
            "keep/",
        )
    },
    **dict.fromkeys(
        ["products/example/", "modules/editor/", "modules/editor/results/", M + "delete/"], ACT
    ),
    "products/examples/": ACT,
    "products/from-file/": {"GET": E, "POST": E},
    P + "review/renderer/": READ,
    "lab/rule-checks/": {"GET": V, "POST": R},
    "people/": {"GET": A},
    **dict.fromkeys(
        ["people/new/", "people/<int:pk>/", "people/<int:pk>/password/", "lab/"], ADMINISTER
    ),
    "api/v1/": OPEN,  # answers 404
    "api/v1/evaluate": {"POST": V},
    "api/v1/audit": {"POST": V},
    **{f"api/v1/{tail}": READ for tail in ("docs", "openapi.json", "products/<id>/report.<kind>")},
    **{f"api/v1/products/<id>/revisions{tail}": READ for tail in ("", "/<number>")},
    **{f"api/v1/{kind}": READ | ACT for kind in ("products", "modules")},
    **{f"api/v1/{kind}/<id>": READ | {"PUT": E} for kind in ("products", "modules")},
}


def routes(resolver=None, prefix=""):
    for each in (resolver or get_resolver()).url_patterns:
        route = prefix + str(each.pattern)
        yield from routes(each, route) if isinstance(each, URLResolver) else [route]


@pytest.mark.parametrize("route", sorted(set(routes())))
def test_who_may_use_each_route(route, product, people, as_role):
    assert route in RULES, "State who may use this route."
    content = Module(model="M", configurations=example().radios[0].configurations)
    module = save_module(content, None).revision.module
    pk = (
        module.pk
        if "modules" in route
        else people["viewer"].pk
        if "people" in route
        else product.pk
    )
    route_filled = route.replace("<slug:name>", "workbench")
    url = "/" + re.sub(
        "<.*?>", "1", re.sub("<(int:pk|id)>", str(pk), route_filled).replace("<kind>", "xlsx")
    )
    body = {"module": content.as_dict()} if "modules" in route else {"case": example_data()}
    for method, least in RULES[route].items():
        for rank in range(5):
            client = as_role(ROLES[rank]) if rank else Client()
            options = {}
            if route.startswith("api/"):
                client = Client(
                    headers={"Authorization": f"Bearer {create_token(people[ROLES[rank]], 'x')}"}
                    if rank
                    else {}
                )
                sent = body | {"revision": 1} if method == "PUT" else body
                options = (
                    {} if method == "GET" else {"data": sent, "content_type": "application/json"}
                )
            response = getattr(client, method.lower())(url, **options)
            to_sign_in = response.status_code == 401 or "/login/?next=" in response.get(
                "Location", ""
            )
            outcome = (
                "sign in"
                if to_sign_in
                else "forbidden"
                if response.status_code == 403
                else "let in"
            )
            assert outcome == ("let in" if rank >= least else "forbidden" if rank else "sign in"), (
                method,
                rank,
            )
            assert response.status_code not in (405, 500)
    if ANYONE not in RULES[route].values():
        assert as_role("administrator").delete(url).status_code == 405 or route.endswith(
            ("docs", "json")
        )


def test_a_view_with_no_rule_is_closed(rf):
    with pytest.raises(PermissionDenied):
        AccessMiddleware(print).process_view(rf.get("/"), lambda request: None, (), {})


@pytest.mark.parametrize("step", ["approve", "return", "issue"])
def test_an_engineer_cannot_review(step, product, engineer):
    url = f"{product.get_absolute_url()}review/"
    engineer.post(url, {"step": "submit", "revision": 1})
    assert engineer.post(url, {"step": step, "revision": 1, "comment": "x"}).status_code == 403


@pytest.mark.parametrize("tail", ["", "history/", "report.pdf", "review/", "history/9/"])
@pytest.mark.parametrize("pk", [999_999, 10**30])
def test_an_unknown_product(engineer, pk, tail):
    assert engineer.get(f"/products/{pk}/{tail}").status_code == 404
