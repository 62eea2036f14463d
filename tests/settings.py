"""The real settings, on a throwaway folder and a database of this run's own."""

import atexit
import os
import shutil
import tempfile
import uuid

os.environ["ESCALA_DATA_DIR"] = tempfile.mkdtemp(prefix="escala-tests-")
atexit.register(shutil.rmtree, os.environ["ESCALA_DATA_DIR"], ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
for name in ("REDIS_URL", "EMAIL_URL", "ESCALA_PUBLIC_URL"):
    os.environ.pop(name, None)

from roster_site.settings import *  # noqa: E402, F403
from roster_site.settings import DATA_DIR, DATABASES  # noqa: E402

# A file, because threads must meet the same locks as in production.
DATABASES["default"]["TEST"] = {
    "NAME": f"escala_test_{uuid.uuid4().hex[:12]}"
    if os.environ["DATABASE_URL"]
    else str(DATA_DIR / "test.sqlite3")
}
DATABASES["default"]["CONN_MAX_AGE"] = 0
# No test's rows need to outlive a power cut.
if os.environ["DATABASE_URL"]:
    DATABASES["default"]["OPTIONS"]["options"] = "-c synchronous_commit=off -c jit=off"
else:
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Spares each test client a scan of the static files.
