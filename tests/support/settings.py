"""Settings for tests: a throwaway data folder, quick passwords, and no broker unless a test sets one."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="kuiki-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ.update(KUIKI_DATA_DIR=_folder, KUIKI_BROKER_URL="", CELERY_BROKER_URL="", KUIKI_LANGUAGE="en")

from kuiki.config.settings import *  # noqa: E402, F403
from kuiki.config.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each test client lists every static file when it starts.
WHITENOISE_AUTOREFRESH = True

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because threads and other processes share it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"

# Tests share one count of requests, and their users the same few ids.
API_REQUESTS_PER_MINUTE = 0
