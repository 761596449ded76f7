"""Loading the Ministry's results and computing the whole country, each beside a bare pandas script.

Both sides are whole processes, start-up included.
"""

import shutil
from collections.abc import Callable
from pathlib import Path

from country import STATISTICS
from measure import DATA, ROOT, Cost, Table, kuiki, process, scratch, times

BARE = ROOT / "benchmarks" / "bare"
TRIES, LIMIT = 3, 3
Work = Callable[[Path], Cost]


def compare(table: Table, title: str, prepared: Path, *sides: Work) -> None:
    def on_a_copy(work: Work) -> Cost:
        with scratch() as folder:
            return work(shutil.copytree(prepared, folder / "data"))

    ours, bare = map(min, zip(*([on_a_copy(work) for work in sides] for _ in range(TRIES)), strict=True))
    table.add(title, ours, bare, times(ours, bare, LIMIT))


def of_the_period(path: Path) -> bool:
    """Leave out the yearly files of fiscal years before 2013 and after 2019."""
    return not path.name.startswith(("09", "10", "11", "12", "13", "22")) and "2023" not in path.name


def main() -> None:
    results = DATA / "ministry-results"
    table = Table("national", "Work", "Kuiki", "Bare pandas", "Ratio")
    with scratch() as prepared:
        kuiki(prepared, "setup")
        compare(
            table,
            "Load the 14 result workbooks",
            prepared,
            lambda folder: kuiki(folder, "load", results),
            lambda folder: process(BARE / "load_results.py", results, folder / "bare.sqlite3"),
        )
        # Without the Ministry's results, so that the standard method is the one in force.
        files = (path for name in STATISTICS for path in (DATA / name).iterdir())
        kuiki(prepared, "load", *filter(of_the_period, files))
        compare(
            table,
            "Compute the country, FY2013–2019",
            prepared,
            lambda folder: kuiki(folder, "compute"),
            lambda folder: process(BARE / "standard_method.py", folder / "kuiki.sqlite3"),
        )


if __name__ == "__main__":
    main()
