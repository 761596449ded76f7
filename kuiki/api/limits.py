"""The rate limit.

Counts are kept in a small SQLite file of their own. Every process sees it and each count is atomic, which Django's
file cache does not offer; and a read never waits for an import that holds the main database's write lock.
"""

import logging
import math
import sqlite3
import time
from contextlib import closing
from typing import NamedTuple

from django.conf import settings

logger = logging.getLogger(__name__)

WINDOW_SECONDS = 60


class Allowance(NamedTuple):
    limit: int
    used: int
    seconds_left: int

    @property
    def is_exceeded(self) -> bool:
        return self.used > self.limit

    @property
    def headers(self) -> dict[str, str]:
        return {
            "RateLimit-Limit": str(self.limit),
            "RateLimit-Remaining": str(max(self.limit - self.used, 0)),
            "RateLimit-Reset": str(self.seconds_left),
        }


def count_request(caller: str) -> Allowance | None:
    """A caller's minute begins with its first request. None if there is no limit."""
    if settings.API_REQUESTS_PER_MINUTE <= 0:
        return None
    now = time.time()
    try:
        with closing(sqlite3.connect(settings.DATA_DIR / "requests.sqlite3", timeout=10)) as counts, counts:
            counts.execute("PRAGMA synchronous=OFF")
            counts.execute("BEGIN IMMEDIATE")
            counts.execute("CREATE TABLE IF NOT EXISTS counts (caller TEXT PRIMARY KEY, since REAL, used INTEGER)")
            # The upper bound is for a clock that was put back.
            counts.execute("DELETE FROM counts WHERE since <= ? OR since > ?", [now - WINDOW_SECONDS, now + 30])
            counts.execute(
                "INSERT INTO counts VALUES (?, ?, 1) ON CONFLICT (caller) DO UPDATE SET used = used + 1", [caller, now]
            )
            since, used = counts.execute("SELECT since, used FROM counts WHERE caller = ?", [caller]).fetchone()
    except sqlite3.Error as error:
        logger.warning("Could not count a request towards the rate limit: %s", error)
        return None
    return Allowance(settings.API_REQUESTS_PER_MINUTE, used, math.ceil(since + WINDOW_SECONDS - now))
