"""Exits with 0 if the Python that runs it can run Escala. Any Python can run this file."""

import sys
import sysconfig

OLDEST, NEWEST = (3, 11), (3, 14)  # As in pyproject.toml: OR-Tools is built for no later one.


def fits(version, platform, is_64_bit, is_free_threaded):
    if platform.startswith("win") and platform != "win-amd64":
        return False
    return OLDEST <= version <= NEWEST and is_64_bit and not is_free_threaded


if __name__ == "__main__":
    is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
    is_64_bit = sys.maxsize > 2**32
    sys.exit(not fits(sys.version_info[:2], sysconfig.get_platform(), is_64_bit, is_free_threaded))
