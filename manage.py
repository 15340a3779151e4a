#!/usr/bin/env python3
"""Django's command line. `./run` installs what it needs and then calls this."""

from mpe_site.cli import main

if __name__ == "__main__":
    main()
