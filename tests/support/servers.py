"""Real servers and workers on this test's database, all on the loopback address and all ended with their block."""

import socket
import sys
from contextlib import contextmanager

from django.conf import settings

from support.demonstration import wait_until
from support.processes import free_port, running, shared_environment

WORKER = [sys.executable, "-m", "celery", "-A", "kuiki.config", "worker", "--concurrency", "1"]
WORKER += ["--include", "support.pausing,support.demonstration", "--without-mingle", "--without-gossip"]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def environment():
    """Under the test's own broker and time-out."""
    silence = str(settings.JOB_SILENCE_SECONDS)
    return shared_environment(CELERY_BROKER_URL=settings.CELERY_BROKER_URL, KUIKI_JOB_SILENCE_SECONDS=silence)


def worker():
    return running(WORKER, env=environment())


@contextmanager
def listening(command, port, **options):
    with running(list(map(str, command)), **options) as process:
        wait_until(lambda: process.poll() is not None or is_listening(port))
        assert process.poll() is None, f"{command} ended at once"
        yield f"http://127.0.0.1:{port}"


def embedded_server(port=None):
    port = port or free_port()
    return listening([sys.executable, "-m", "support.pausing", "serve", "--port", port], port, env=environment())


def gunicorn():
    port = free_port()
    options = ["--bind", f"127.0.0.1:{port}", "--workers", 2, "--threads", 8, "--no-control-socket"]
    return listening([sys.executable, "-m", "gunicorn", "kuiki.config.wsgi", *options], port, env=environment())


def redis(port, folder):
    return listening(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder], port)


@contextmanager
def pausing():
    """Yields a function that waits until a job has stopped halfway, and returns its process id."""
    pause, paused = settings.DATA_DIR / "pause", settings.DATA_DIR / "paused"
    paused.write_text("")
    pause.touch()
    try:
        yield lambda: int(wait_until(paused.read_text))
    finally:
        pause.unlink()
