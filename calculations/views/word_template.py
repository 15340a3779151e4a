"""Upload, try out and remove the lab's Word template."""

from dataclasses import replace

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from ..access.rules import allow
from ..engine import Case, InputError, read_case
from ..forms.lab import WordTemplateForm
from ..history import files
from ..models import Role, WordTemplate
from ..reports import workers
from ..reports.formats import MEDIA_TYPES
from ..reports.sections.front import particulars
from ..reports.writers.pdf import RenderError
from .common import explains_refusals


def _example() -> Case:
    return read_case((settings.EXAMPLES_DIR / "gateway.json").read_bytes())


def _tried(template: bytes) -> bytes:
    stamp = replace(files.imprint(timezone.now()), word_template=template)
    return workers.render("docx", _example(), stamp)[0]


@allow(get=Role.ADMINISTRATOR, post=Role.ADMINISTRATOR)
def template_page(request: HttpRequest) -> HttpResponse:
    if "remove" in request.POST:
        WordTemplate.objects.all().delete()
        return redirect("word-template")
    form = WordTemplateForm(*((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid():
        upload = form.cleaned_data["file"]
        content = upload.read()
        try:
            _tried(content)  # A bad template should fail now, and not when a report is due.
        except (InputError, RenderError) as error:
            form.add_error("file", str(error))
        else:
            longest = WordTemplate._meta.get_field("name").max_length
            stored = {"name": upload.name[:longest], "content": content}
            WordTemplate.objects.update_or_create(pk=1, defaults=stored)
            messages.success(
                request, "Word files use this template now. Issued ones stay as they are."
            )
            return redirect("word-template")
    context = {
        "form": form,
        "template": WordTemplate.objects.defer("content").first(),
        "names": list(particulars(_example(), files.imprint(timezone.now()), "")),
    }
    return render(request, "lab/word_template.html", context)


@allow(get=Role.ADMINISTRATOR)
def sample(request: HttpRequest) -> HttpResponse:
    from ..reports.writers import word_template  # python-docx is slow to import

    content = word_template.sample()
    return files.File("sample-template.docx", MEDIA_TYPES["docx"], content).as_response()


@allow(get=Role.ADMINISTRATOR)
@explains_refusals
def trial(request: HttpRequest) -> HttpResponse:
    content = _tried(WordTemplate.current())
    return files.File("trial.docx", MEDIA_TYPES["docx"], content).as_response()
