"""Running Kuiki in other processes."""

import os
import signal
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection

ROOT = Path(__file__).resolve().parents[2]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def fresh_environment(folder, **more):
    """For a process with an installation of its own in `folder`, on SQLite."""
    own = {"KUIKI_DATA_DIR": str(folder), "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "kuiki.config.settings"}
    return os.environ | own | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "tests")])} | more


def shared_environment(**more):
    """For a process that works on this test's database. The test needs `transactional_db`."""
    database = connection.settings_dict
    url = "postgres://{USER}:{PASSWORD}@{HOST}:{PORT}/{NAME}" if connection.vendor != "sqlite" else "sqlite:///{NAME}"
    return fresh_environment(settings.DATA_DIR, DATABASE_URL=url.format(**database), **more)


@contextmanager
def running(command, **options):
    """A process that is killed, with its children, at the end of the block."""
    with subprocess.Popen(command, start_new_session=True, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
