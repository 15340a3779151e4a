import argparse
import os
import platform
import tempfile
from pathlib import Path

import django

from tests.processes import installation


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "mpe_site.settings"
    django.setup()
    from . import crowd, long_reports, measures, reading  # they need the settings
    from .tools import HEADER

    parts = {
        "edit": measures.edit,
        "failing": measures.failing_edit,
        "exhibit": long_reports.exhibit,
        "pdf": measures.pdfs,
        "lists": measures.lists,
        "reading": reading.reading,
        "crowd": crowd.crowd,
        "long": long_reports.long_reports,
    }
    parser = argparse.ArgumentParser(prog="./run bench")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    chosen = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder, installation(Path(folder) / "data") as lab:
        del lab.env["MPE_RENDER_WORKERS"]  # as many as a lab would have
        lab.add_users(engineer="engineer")
        database = "PostgreSQL" if lab.env["DATABASE_URL"] else "SQLite"
        print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {database}\n")
        print(HEADER)
        with lab.serving() as lab.url:
            for name in chosen:
                for figure in parts[name](lab):
                    print(figure, flush=True)


if __name__ == "__main__":
    main()
