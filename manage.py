#!/usr/bin/env python
"""The `escala` command, for a checkout."""

import sys

from roster_site.cli import main

if __name__ == "__main__":
    sys.exit(main())
