"""What the API takes and gives, besides the case and the result."""

from datetime import datetime
from typing import Annotated, Any

from ninja import Schema
from pydantic import Field

from ..engine.case import Case, Module, Part, Text

Id = Annotated[int, Field(ge=1, le=2**31 - 1)]


class NewProduct(Part):
    case: Case
    reason: Text = ""


class ProductUpdate(NewProduct):
    revision: Id = Field(description="The revision that was edited. If it is not the latest: 409.")


class NewModule(Part):
    module: Module
    reason: Text = ""


class ModuleUpdate(NewModule):
    revision: Id = Field(description="The revision that was edited. If it is not the latest: 409.")


class FieldError(Schema):
    field: str
    message: str


class Error(Schema):
    detail: str
    errors: list[FieldError] = []


ERRORS = {frozenset({400, 401, 403, 404, 409, 413, 422, 429, 503}): Error}


class ProductSummary(Schema):
    id: int
    name: str
    model: str
    manufacturer: str
    verdict: str
    worst_ratio: float | None
    state: str
    archived: bool
    revision: int = Field(validation_alias="revision_number")
    updated: datetime


class RevisionSummary(Schema):
    id: int = Field(validation_alias="product_id", description="The product's id.")
    revision: int = Field(validation_alias="number")
    author: str = Field(validation_alias="author_name")
    created: datetime
    reason: str
    verdict: str
    worst_ratio: float | None
    version: str
    sha256: str


class RevisionDetail(RevisionSummary):
    case: dict[str, Any] = Field(validation_alias="data")
    result: dict[str, Any]


class ModuleSummary(Schema):
    id: int
    key: str = Field(description="What a case's `library.module` names.")
    maker: str
    model: str
    revision: int = Field(validation_alias="revision_number")
    updated: datetime


class ModuleDetail(ModuleSummary):
    module: dict[str, Any] = Field(validation_alias="latest.data")
