"""A national recompute on one Celery worker and on two, by the wall clock. Run it on a quiet machine with two cores.

It starts a throwaway PostgreSQL and Redis on the loopback address, and ends them.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from measure import DATA, ROOT, kuiki, scratch, start_django

INPUTS = ("areas", "ministry-results", "resident-register", "energy-balance", "incinerators", "ssdse", "activity")
WORKER = ["-m", "celery", "--app", "kuiki.config", "worker", "--concurrency", 1, "--without-gossip", "--without-mingle"]
TRIES, GOAL = 3, 1.5


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(*command: object) -> Iterator[None]:
    with subprocess.Popen(list(map(str, command)), cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.send_signal(signal.SIGTERM)


@contextmanager
def postgresql(folder: Path) -> Iterator[str]:
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    tools, port = Path(found or sys.exit("PostgreSQL's initdb is not installed.")).parent, free_port()
    user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
    folder.mkdir()
    if user:
        folder.parent.chmod(0o711)
        shutil.chown(folder, user)

    def tool(name: str, *arguments: object) -> None:
        command = [tools / name, "--pgdata", folder, *arguments]
        subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    tool("initdb", "--username", "kuiki", "--auth", "trust", "--encoding", "UTF8", "--locale", "C.UTF-8")
    tool("pg_ctl", "--log", folder / "log", "--options", f"-h 127.0.0.1 -p {port} -k {folder}", "--wait", "start")
    try:
        yield f"postgres://kuiki@127.0.0.1:{port}/postgres"
    finally:
        tool("pg_ctl", "--mode", "immediate", "stop")


def recompute(kind: str) -> tuple[float, tuple[int, float]]:
    """Seconds from asking to the last stored result, starting with no inventories; and what was stored."""
    from django.db import connection
    from django.db.models import Count, Sum

    from kuiki.inventory.models import Result
    from kuiki.jobs.services import run_here

    connection.cursor().execute("TRUNCATE inventory_run, inventory_result CASCADE")
    connection.cursor().execute("CHECKPOINT")
    start = time.perf_counter()
    run_here(kind, {}, queue=True)
    seconds = time.perf_counter() - start
    stored = Result.objects.aggregate(rows=Count("pk"), tonnes=Sum("t_co2e"))
    return seconds, (stored["rows"], round(stored["tonnes"]))


def best(kind: str) -> tuple[float, tuple[int, float]]:
    recompute(kind)  # while a new worker starts and reads the factors
    return min(recompute(kind) for _ in range(TRIES))


def main() -> None:
    with scratch() as folder, postgresql(folder / "postgresql") as database, ExitStack() as started:
        port, data = free_port(), folder / "data"
        started.enter_context(running("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""))
        broker = f"redis://127.0.0.1:{port}/0"
        os.environ.update(DATABASE_URL=database, KUIKI_BROKER_URL=broker, CELERY_BROKER_URL=broker)
        kuiki(data, "setup")
        kuiki(data, "load", *(DATA / name for name in INPUTS))
        start_django(data)
        from django.db import connection

        connection.cursor().execute("VACUUM ANALYZE")
        started.enter_context(running(sys.executable, *WORKER, "--hostname", "first"))
        whole, one = best("compute"), best("compute_all")
        started.enter_context(running(sys.executable, *WORKER, "--hostname", "second"))
        two = best("compute_all")
    if not whole[1] == one[1] == two[1]:
        sys.exit(f"The stored results differ: {whole[1]}, {one[1]}, {two[1]}")
    print(f"{one[1][0]:,} results on {os.cpu_count()} cores; load average {os.getloadavg()[1]:.1f}")
    print(f"One worker: {one[0]:.2f} s in parts, {whole[0]:.2f} s as one job")
    print(f"Two workers: {two[0]:.2f} s, {one[0] / two[0]:.2f} times as fast (goal {GOAL:g})", end="")
    print(f"; {whole[0] / two[0]:.2f} times as fast as one job")


if __name__ == "__main__":
    main()
