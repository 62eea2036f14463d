"""The installation: settings, the menu, commands, the web server, backups and the demo."""

import os
import sys

if sys.platform == "win32":
    # msvc-runtime puts there the C++ library that OR-Tools needs and a fresh Windows lacks.
    os.add_dll_directory(sys.prefix)
