import sys

from roster_site.cli import main

sys.exit(main())
