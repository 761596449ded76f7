"""Imported into a worker or a server, it stops a job halfway: its rows are written and not yet committed.

It waits while the file `pause` is in the data folder, and puts its process id into `paused`. As a script it is `kuiki`.
"""

import os
import time

import django
from django.conf import settings


def insert_and_pause(*arguments, **same):
    insert(*arguments, **same)
    deadline = time.monotonic() + 120
    if (settings.DATA_DIR / "pause").exists():
        (settings.DATA_DIR / "paused").write_text(str(os.getpid()))
    while (settings.DATA_DIR / "pause").exists() and time.monotonic() < deadline:
        time.sleep(0.05)


django.setup()

from kuiki.config.cli import main  # noqa: E402
from kuiki.inventory import bulk  # noqa: E402

insert, bulk.insert = bulk.insert, insert_and_pause

if __name__ == "__main__":
    main()
