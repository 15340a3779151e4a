"""Start a product from a file of any kind. A case file is saved, and any other is previewed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from ..access.rules import allow, user_of
from ..engine import InputError, read_case
from ..forms.any_file import AnyFileForm
from ..history.saving import Refused, save_product
from ..models import Role
from .sheets import import_page


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def new_product(request: HttpRequest) -> HttpResponse:
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    form = AnyFileForm(*given, reader=user_of(request).pk)
    if content := form.case_file():
        try:
            saved = save_product(read_case(content), user_of(request), "Uploaded a case file")
        except InputError as error:
            for problem in error.problems:
                form.add_error("file", str(problem))
        except Refused as error:
            form.add_error("file", str(error))
        else:
            return redirect(saved.revision.product)
    return import_page(request, form, None, "product")
