from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Router, Status
from ninja.pagination import paginate

from ..forms.filters import matching
from ..history.saving import save_module
from ..models import RadioModule
from .auth import engineer
from .paging import Pages
from .products import Key
from .schemas import ERRORS, ModuleDetail, ModuleSummary, ModuleUpdate, NewModule

router = Router(tags=["Modules"])


@router.get("/modules", response={200: list[ModuleSummary], **ERRORS})
@paginate(Pages)
def list_modules(request: HttpRequest, q: str = "") -> QuerySet[RadioModule]:
    return RadioModule.objects.filter(matching(q), removed=False)


@router.post("/modules", response={201: ModuleDetail, **ERRORS})
def create_module(request: HttpRequest, body: NewModule) -> Status[RadioModule]:
    return Status(201, save_module(body.module, engineer(request), body.reason).revision.module)


@router.get("/modules/{id}", response={200: ModuleDetail, **ERRORS})
def read_module(request: HttpRequest, id: Key) -> RadioModule:
    return get_object_or_404(RadioModule, pk=id)


@router.put("/modules/{id}", response={200: ModuleDetail, **ERRORS})
def update_module(request: HttpRequest, id: Key, body: ModuleUpdate) -> RadioModule:
    """Saves the module's next revision. No product changes until somebody takes the update."""
    user, module = engineer(request), get_object_or_404(RadioModule, pk=id)
    return save_module(
        body.module, user, body.reason, module=module, base=body.revision
    ).revision.module
