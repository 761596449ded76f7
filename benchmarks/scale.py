"""A made-up country of Japan's size beside one with ten times the municipalities, and repeated recomputes."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import country
import made_up_country
from country import CITY, MADE_UP
from measure import Cost, Table, call, kuiki, scratch, start_django, times

TOWNS_A_PREFECTURE, LIMIT, RECOMPUTES = 37, 12, 7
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


def time_pages(folder: Path) -> None:
    """Django keeps to one database, so each country has a process of its own."""
    start_django(folder)
    import visits

    country.add_plans(CITY)
    found = {
        name: [call(visit, 12).seconds, call(visits.as_the_first(visit), 1).seconds, visits.queries(visit)]
        for name, visit in visits.of_the_city().items()
    }
    print(json.dumps(found))


def compare_commands(usual: Path, large: Path) -> None:
    small, big = install(usual, TOWNS_A_PREFECTURE), install(large, 10 * TOWNS_A_PREFECTURE)
    table = Table("scale", "Made-up country", "1,739 municipalities", "17,390 municipalities", "Ratio")
    for command, written in (("load", "observation"), ("compute", "result")):
        rows = [count(folder, f"inventory_{written}") for folder in (usual, large)]
        table.add(f"Rows that `kuiki {command}` writes", *map("{:,}".format, rows), f"{rows[1] / rows[0]:.2f}")
        table.add(f"`kuiki {command}`", small[command], big[command], times(big[command], small[command], LIMIT))


def compare_pages(usual: Path, large: Path) -> None:
    small, big = (json.loads(subprocess.check_output([sys.executable, __file__, each])) for each in (usual, large))
    heads = "Queries", "ms", "Ratio", "First view, ms", "Ratio"
    table = Table("scale of pages", "Page, at the usual size → ten times", *heads)
    for name in small:
        warm, first = ([Cost(each[name][position]) for each in (small, big)] for position in (0, 1))
        table.add(
            name,
            f"{small[name][2]} → {big[name][2]}",
            " → ".join(each.milliseconds for each in warm),
            times(warm[1], warm[0], NO_LONGER),
            " → ".join(each.milliseconds for each in first),
            times(first[1], first[0]),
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
    time_pages(Path(sys.argv[1])) if sys.argv[1:] else main()
