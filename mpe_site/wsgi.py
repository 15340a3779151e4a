"""For a WSGI server other than the built-in one."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mpe_site.settings")
application = get_wsgi_application()

from calculations.models import database  # noqa: E402 - these need the models

from . import mail_check  # noqa: E402
from .startup import prepare  # noqa: E402

prepare()
database.share_connections()
mail_check.start()
