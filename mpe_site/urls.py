from django.urls import include, path

from calculations.api.root import api

from . import errors, sign_in

urlpatterns = [
    path("healthz", errors.health, name="health"),
    path("accounts/login/", sign_in.sign_in, name="login"),
    path("accounts/logout/", sign_in.sign_out, name="logout"),
    path("accounts/setup/<slug:token>/", sign_in.setup, name="setup"),
    path("api/v1/", api.urls),
    path("", include("calculations.views.urls")),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
