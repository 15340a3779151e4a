"""Load the example products when their buttons are pressed."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from ..access.rules import allow, user_of
from ..history.examples import load_example
from ..models import Role

FIRST_EXAMPLE = "two-modules.json"


@allow(post=Role.ENGINEER)
def load_one(request: HttpRequest) -> HttpResponse:
    return redirect(load_example(settings.EXAMPLES_DIR / FIRST_EXAMPLE, user_of(request)))


@allow(post=Role.ENGINEER)
def load_all(request: HttpRequest) -> HttpResponse:
    # The list shows the newest first, so this order makes it alphabetical by file.
    paths = sorted(settings.EXAMPLES_DIR.glob("*.json"), reverse=True)
    for path in paths:
        load_example(path, user_of(request))
    messages.success(request, f"The {len(paths)} examples are in the list.")
    return redirect("products")
