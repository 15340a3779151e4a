from typing import Annotated, Any, Literal

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Path, Query, Router, Status
from ninja.pagination import paginate

from ..engine import Case, InputError, evaluate
from ..engine.case import MarketId
from ..engine.errors import Problem
from ..forms.configuration_filter import ConfigurationFilter
from ..forms.filters import all_products, matching_product
from ..history import files
from ..history.saving import save_product
from ..models import Product, Revision
from ..reports.formats import MEDIA_TYPES, Format
from .auth import engineer
from .paging import Pages
from .schemas import (
    ERRORS,
    Id,
    NewProduct,
    ProductSummary,
    ProductUpdate,
    RevisionDetail,
    RevisionSummary,
)

router = Router(tags=["Products"])
Key = Annotated[Id, Path()]
_FILES = {
    "responses": {
        200: {"description": "The file", "content": {kind: {} for kind in MEDIA_TYPES.values()}}
    }
}


@router.post("/evaluate", response={200: dict[str, Any], **ERRORS}, tags=["Evaluate"])
def evaluate_case(request: HttpRequest, case: Case) -> dict[str, Any]:
    """Evaluates a case and returns its result. Nothing is stored."""
    return evaluate(case).as_dict()


@router.get("/products", response={200: list[ProductSummary], **ERRORS})
@paginate(Pages)
def list_products(
    request: HttpRequest,
    q: str = "",
    archived: bool = False,
    band: str = "",
    frequency: str = "",
    antenna: str = "",
    margin_db: str = "",
) -> QuerySet[Product]:
    """`band`, `frequency`, `antenna` and `margin_db` (at most) must hold for one configuration."""
    typed = {"band": band, "frequency": frequency, "antenna": antenna, "margin_db": margin_db}
    form = ConfigurationFilter(typed)
    if not form.is_valid():
        raise InputError(Problem((name,), str(errors[0])) for name, errors in form.errors.items())
    return form.narrowed(all_products().filter(matching_product(q), archived=archived))


@router.post("/products", response={201: RevisionDetail, **ERRORS})
def create_product(request: HttpRequest, body: NewProduct) -> Status[Revision]:
    return Status(201, save_product(body.case, engineer(request), body.reason).revision)


@router.get("/products/{id}", response={200: RevisionDetail, **ERRORS})
def read_product(request: HttpRequest, id: Key) -> Revision:
    """The latest revision, with its case and its stored result."""
    return Revision.find(id)


@router.put("/products/{id}", response={200: RevisionDetail, **ERRORS})
def update_product(request: HttpRequest, id: Key, body: ProductUpdate) -> Revision:
    """Saves the next revision, unless nothing changed."""
    user, product = engineer(request), get_object_or_404(Product, pk=id)
    return save_product(body.case, user, body.reason, product=product, base=body.revision).revision


@router.get("/products/{id}/revisions", response={200: list[RevisionSummary], **ERRORS})
@paginate(Pages)
def list_revisions(request: HttpRequest, id: Key) -> QuerySet[Revision]:
    return (
        get_object_or_404(Product, pk=id)
        .revisions.defer("document", "result_json")
        .order_by("-number")
    )


@router.get("/products/{id}/revisions/{number}", response={200: RevisionDetail, **ERRORS})
def read_revision(request: HttpRequest, id: Key, number: Key) -> Revision:
    return Revision.find(id, number)


@router.get("/products/{id}/report.{kind}", response={200: None, **ERRORS}, openapi_extra=_FILES)
def fetch_report(
    request: HttpRequest,
    id: Key,
    kind: Format,
    revision: Annotated[Id | None, Query()] = None,
    layout: Literal["section", "exhibit"] | None = None,
    market: MarketId | None = None,
) -> HttpResponse:
    """A PDF or Word file that was issued is the stored one; anything else is a draft."""
    return files.report_file(
        Revision.find(id, revision), kind, {"layout": layout} if layout else {}, market or ""
    ).as_response()
