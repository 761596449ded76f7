"""A made-up country of Japan's size beside one with ten times the municipalities, and repeated recomputes."""

import sqlite3
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import ClassVar

import country
import made_up_country
from country import CITY, MADE_UP
from measure import Cost, Table, kuiki, scratch, start_django, times

TOWNS_A_PREFECTURE, LIMIT, RECOMPUTES = 37, 12, 6
# Two processes differ by this much on the same work.
NO_LONGER = 1.2


def count(folder: Path, table: str) -> int:
    with closing(sqlite3.connect(folder / "kuiki.sqlite3")) as database:
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def install(folder: Path, towns_a_prefecture: int) -> dict[str, Cost]:
    with scratch() as files:
        made_up_country.write(files, towns_a_prefecture)
        kuiki(folder, "setup")
        return {"load": kuiki(folder, "load", *sorted(files.iterdir())), "compute": kuiki(folder, "compute")}


class Site:
    """The city's pages in one country. Django keeps to one database, so each site lives in a process of its own."""

    pages: ClassVar[dict[str, Callable[[], str]]] = {}

    @classmethod
    def start(cls, folder: Path) -> list[str]:
        start_django(folder)
        import visits

        country.add_plans(CITY)
        cls.pages.update(visits.of_the_city())
        return list(cls.pages)

    @classmethod
    def visit(cls, name: str, first: bool = False) -> tuple[Cost, int]:
        import visits

        page = visits.as_the_first(cls.pages[name]) if first else cls.pages[name]
        start = time.process_time()
        queries = visits.queries(page)
        return Cost(time.process_time() - start), queries


def compare_commands(usual: Path, large: Path) -> None:
    small, big = install(usual, TOWNS_A_PREFECTURE), install(large, 10 * TOWNS_A_PREFECTURE)
    table = Table("scale", "Made-up country", "1,739 municipalities", "17,390 municipalities", "Ratio")
    for command, written in (("load", "observation"), ("compute", "result")):
        rows = [count(folder, f"inventory_{written}") for folder in (usual, large)]
        table.add(f"Rows that `kuiki {command}` writes", *map("{:,}".format, rows), f"{rows[1] / rows[0]:.2f}")
        table.add(f"`kuiki {command}`", small[command], big[command], times(big[command], small[command], LIMIT))


def compare_pages(usual: Path, large: Path) -> None:
    heads = "Queries", "ms", "Ratio", "First view, ms", "Ratio"
    table = Table("scale of pages", "Page, at the usual size → ten times", *heads)
    with ProcessPoolExecutor(1) as small, ProcessPoolExecutor(1) as big:

        def best(name: str, tries: int, first: bool = False) -> list[tuple[Cost, int]]:
            rounds = [[site.submit(Site.visit, name, first).result() for site in (small, big)] for _ in range(tries)]
            return list(map(min, zip(*rounds, strict=True)))

        big.submit(Site.start, large).result()
        for name in small.submit(Site.start, usual).result():
            (before, queries), (after, queries_after) = best(name, 14)
            (first, _), (first_after, _) = best(name, 2, first=True)
            table.add(
                name,
                f"{queries} → {queries_after}",
                f"{before.milliseconds} → {after.milliseconds}",
                times(after, before, NO_LONGER),
                f"{first.milliseconds} → {first_after.milliseconds}",
                times(first_after, first),
            )


def recompute_repeatedly(folder: Path) -> None:
    """The nation's railways change each time, and with them every area's figures."""
    year, sizes, runs = made_up_country.STATISTICS_YEARS[-1], [], []
    for number in range(RECOMPUTES + 1):
        if number:
            row = ["00", year, "carbon", "rail", 2_000 + number, "kt-C", MADE_UP]
            made_up_country.write_csv(folder / "change.csv", made_up_country.ACTIVITY, [row])
            kuiki(folder, "load", folder / "change.csv")
            kuiki(folder, "compute")
        sizes.append(f"{sum(path.stat().st_size for path in folder.glob('kuiki.sqlite3*')) / 2**20:.1f}")
        runs.append(f"{count(folder, 'inventory_run'):,}")
    table = Table("recomputes", "Recomputes of every area", *map(str, range(RECOMPUTES + 1)))
    table.add("Runs kept", *runs)
    table.add("Database, MB", *sizes)


def main() -> None:
    with scratch() as usual, scratch() as large:
        compare_commands(usual, large)
        compare_pages(usual, large)
        recompute_repeatedly(usual)


if __name__ == "__main__":
    main()
