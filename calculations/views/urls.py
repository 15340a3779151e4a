from django.urls import URLPattern, URLResolver, include, path

from ..reports.formats import MEDIA_TYPES
from . import history, modules, people, products, reports, review, rules, workbench

one_product = [
    path("", workbench.product, name="product"),
    *(path(f"report.{kind}", reports.report, {"kind": kind}, name=kind) for kind in MEDIA_TYPES),
    path("case.json", reports.case_file, name="case"),
    path("preview/", reports.preview, name="preview"),
    path("history/", history.timeline, name="history"),
    path("history/compare/", history.compare, name="compare"),
    path("history/<int:number>/", history.revision, name="revision"),
    path("history/<int:number>/restore/", history.restore, name="restore"),
    path("review/", review.review_page, name="review"),
    path("duplicate/", products.duplicate, name="duplicate"),
    path("archive/", products.archive, name="archive"),
    path("take-updates/", products.take_updates, name="take-updates"),
    path("upload/", products.upload, name="upload"),
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("", products.home),
    path("products/", products.products, name="products"),
    path("products/new/", workbench.new, name="new-product"),
    path("products/example/", products.load_example, name="example"),
    path("products/upload/", products.upload, name="upload"),
    path("products/<int:pk>/", include(one_product)),
    path("editor/", workbench.restructure, name="restructure"),
    path("editor/results/", workbench.live, name="live"),
    path("editor/details/", workbench.live_details, name="live-details"),
    path("editor/charts/", workbench.live_charts, name="live-charts"),
    path("editor/worked/", workbench.worked, name="worked"),
    path("editor/preview/", workbench.unsaved_preview, name="unsaved-preview"),
    path("modules/", modules.modules, name="modules"),
    path("modules/new/", modules.new, name="new-module"),
    path("modules/pick/", modules.pick, name="pick-modules"),
    path("modules/editor/", modules.redraw, name="module-redraw"),
    path("modules/editor/results/", modules.live, name="module-live"),
    path("modules/<int:pk>/", modules.module, name="module"),
    path("modules/<int:pk>/history/", modules.history, name="module-history"),
    path("modules/<int:pk>/delete/", modules.delete, name="module-delete"),
    path("rules/", rules.rules, name="rules"),
    path("check/", review.check_pdf, name="check"),
    path("accounts/password/", people.password, name="password"),
    path("accounts/tokens/", people.tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", people.revoke_token, name="revoke-token"),
    path("people/", people.people, name="people"),
    path("people/new/", people.new_person, name="new-person"),
    path("people/<int:pk>/", people.person, name="person"),
    path("people/<int:pk>/password/", people.reset_password, name="reset-password"),
    path("lab/", people.lab, name="lab"),
]
