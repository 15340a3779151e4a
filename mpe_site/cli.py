"""The `mpe` command, which is also `manage.py`."""

import os
import sys
import textwrap

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import OperationalError

_NO_DATABASE = {"audit", "check", "diffsettings", "evaluate", "findstatic"}
_NEVER_CREATE = {"backup", "verify"}  # they refuse a database that is not there
_AS_IT_IS = {"dbshell", "makemigrations", "migrate", "showmigrations", "sqlmigrate"}


def _overview() -> str:
    ours = {
        name: app for name, app in get_commands().items() if app in ("mpe_site", "calculations")
    }
    lines = [
        f"  {name:<10}{load_command_class(ours[name], name).help.partition('. ')[0].rstrip('.')}."
        for name in sorted(ours, key=lambda name: (name != "serve", name))
    ]
    others = ", ".join(sorted(get_commands().keys() - ours.keys()))
    return "\n".join(
        [
            "Commands; `help NAME` explains one:",
            *lines,
            "In a checkout, `./run test` runs the tests and `./run bench` the benchmark.",
            "",
            textwrap.fill(f"Django's own: {others}.", 100),
            "",
        ]
    )


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "mpe_site.settings"
    arguments = sys.argv[1:] or ["serve"]
    try:
        django.setup()
        from calculations.models import database

        from . import startup  # it needs the models

        if arguments in (["help"], ["--help"], ["-h"]):
            sys.stdout.write(_overview())
            return
        wants_help = "--help" in arguments or "-h" in arguments
        if arguments[0] in _AS_IT_IS:
            startup.make_data_dir()
        elif arguments[0] in get_commands().keys() - _NO_DATABASE and not wants_help:
            if arguments[0] not in _NEVER_CREATE or database.is_set_up():
                startup.prepare()
        execute_from_command_line([sys.argv[0], *arguments])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        sys.exit(
            f"Database: {database.described()}\n"
            f"The database cannot be used, and nothing was half saved: {error}"
        )
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"Stopped: {error}")
