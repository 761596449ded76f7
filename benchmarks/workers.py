"""A national recompute on one Celery worker and on two, by the wall clock. Run it on a quiet machine with two cores.

It starts a throwaway PostgreSQL and Redis on the loopback address, and ends them.
"""

import os
import sys
import time
from contextlib import ExitStack

from country import STATISTICS
from measure import DATA, Table, kuiki, scratch, start_django
from services import free_port, postgresql, running

WORKER = ["-m", "celery", "--app", "kuiki.config", "worker", "--concurrency", 1, "--without-gossip", "--without-mingle"]
TRIES, GOAL = 2, 1.5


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
        kuiki(data, "load", DATA / "ministry-results", *(DATA / name for name in STATISTICS))
        start_django(data)
        from django.db import connection

        connection.cursor().execute("VACUUM ANALYZE")
        started.enter_context(running(sys.executable, *WORKER, "--hostname", "first"))
        whole, one = best("compute"), best("compute_all")
        started.enter_context(running(sys.executable, *WORKER, "--hostname", "second"))
        two = best("compute_all")
    if not whole[1] == one[1] == two[1]:
        sys.exit(f"The stored results differ: {whole[1]}, {one[1]}, {two[1]}")
    gain = one[0] / two[0]
    table = Table("workers", f"{one[1][0]:,} results", "Seconds", "Speed")
    table.add("One worker, as one job", f"{whole[0]:.2f}", f"{one[0] / whole[0]:.2f}")
    table.add("One worker, in parts", f"{one[0]:.2f}", "1.00")
    table.add("Two workers", f"{two[0]:.2f}", f"{gain:.2f}" if gain >= GOAL else f"**{gain:.2f}, under {GOAL:g}**")


if __name__ == "__main__":
    main()
