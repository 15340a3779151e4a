from django.urls import include, path

from calculations.api.root import api

from . import errors, forgotten, sign_in

urlpatterns = [
    path("healthz", errors.health, name="health"),
    path("accounts/login/", sign_in.sign_in, name="login"),
    path("accounts/logout/", sign_in.sign_out, name="logout"),
    path("accounts/setup/<slug:token>/", sign_in.setup, name="setup"),
    path("accounts/forgotten/", forgotten.ask, name="forgotten"),
    path("accounts/forgotten/<uidb64>/<token>/", forgotten.choose, name="new-password"),
    path("api/v1/", api.urls),
    path("", include("calculations.views.urls")),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
