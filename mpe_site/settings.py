"""Settings. `docs/running.md` lists the environment variables."""

import secrets
from pathlib import Path

from platformdirs import user_data_path

from . import environment

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = (_PACKAGE / "templates").is_dir()  # a wheel carries these folders in the package
BASE_DIR = _PACKAGE if _INSTALLED else _PACKAGE.parent
EXAMPLES_DIR = BASE_DIR / "examples"
MANUAL_DIR = BASE_DIR / "docs"
_DEFAULT_DATA = (
    user_data_path("mpe-workbench", appauthor=False) if _INSTALLED else BASE_DIR / "data"
)
DATA_DIR = Path(environment.text("MPE_DATA_DIR", str(_DEFAULT_DATA))).expanduser().resolve()

DEBUG = bool(environment.whole_number("MPE_DEBUG", 0, 0, 1))
# `startup.prepare` puts the kept key here, so commands with no database write no file.
SECRET_KEY = environment.secret_key() or secrets.token_urlsafe(50)
DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_URL = environment.public_url()
PUBLIC_URL = _URL.geturl() if _URL else ""
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *([_URL.hostname] if _URL else [])]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if _URL else []
TRUSTED_PROXY = environment.text("MPE_TRUSTED_PROXY", "127.0.0.1")
if _URL and _URL.scheme == "https":
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

RENDER_WORKERS = environment.whole_number("MPE_RENDER_WORKERS", 2, 1, 32)
RENDER_SECONDS = environment.whole_number("MPE_RENDER_SECONDS", 120, 1, 3600)
SESSION_COOKIE_AGE = environment.whole_number("MPE_SESSION_HOURS", 12, 1, 720) * 3600
DATA_UPLOAD_MAX_MEMORY_SIZE = FILE_UPLOAD_MAX_MEMORY_SIZE = 24 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FILES = 1000  # a folder to audit holds other files too
DATA_UPLOAD_MAX_NUMBER_FIELDS = 8000  # the import preview has a field for each row

INSTALLED_APPS = [
    "mpe_site",
    "calculations",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "mpe_site.middleware.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "calculations.access.rules.AccessMiddleware",
    "mpe_site.middleware.LabTimeMiddleware",
    "mpe_site.middleware.BusyMiddleware",
]
ROOT_URLCONF = "mpe_site.urls"
WSGI_APPLICATION = "mpe_site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.static",
                "crispy_forms.templatetags.crispy_forms_tags",
                "crispy_forms.templatetags.crispy_forms_filters",
                "calculations.templatetags.workbench",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # so there is no collectstatic step

AUTH_USER_MODEL = "calculations.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "products"
CSRF_FAILURE_VIEW = "mpe_site.errors.csrf_failure"

EMAIL_HOST = environment.text("MPE_SMTP_HOST")
MAIL_IS_ON = bool(EMAIL_HOST)
_SECURITY, _PORT = environment.mail_security()
EMAIL_USE_TLS, EMAIL_USE_SSL = _SECURITY == "starttls", _SECURITY == "ssl"
EMAIL_PORT = environment.whole_number("MPE_SMTP_PORT", _PORT, 1, 65535)
EMAIL_HOST_USER = environment.text("MPE_SMTP_USER")
EMAIL_HOST_PASSWORD = environment.text("MPE_SMTP_PASSWORD")
DEFAULT_FROM_EMAIL = environment.mail_sender(is_needed=MAIL_IS_ON)
EMAIL_TIMEOUT = 10
PASSWORD_RESET_TIMEOUT = 3600

# Draft reports and the text of uploaded PDFs, keyed by content, so processes need not share it.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "TIMEOUT": 24 * 3600,
        "OPTIONS": {"MAX_ENTRIES": 60},
    }
}

TIME_ZONE = environment.time_zone()
USE_I18N = False
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "ERROR", "handlers": []},
        "fontTools": {"level": "ERROR"},
        "matplotlib": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
