"""Loading the Ministry's results and computing the whole country, each beside a bare pandas script.

Both sides are whole processes, start-up included.
"""

import shutil
from collections.abc import Callable
from pathlib import Path

from measure import DATA, ROOT, Cost, kuiki, process, report, scratch

BARE = ROOT / "benchmarks" / "bare"
INPUTS = ("areas", "resident-register", "energy-balance", "incinerators", "ssdse", "activity")
TRIES = 4


def best(prepared: Path, work: Callable[[Path], Cost]) -> Cost:
    costs = []
    for _ in range(TRIES):
        with scratch() as folder:
            costs.append(work(shutil.copytree(prepared, folder / "data")))
    return min(costs)


def of_the_period(path: Path) -> bool:
    """Leave out the yearly files of fiscal years before 2013 and after 2019."""
    return not path.name.startswith(("09", "10", "11", "12", "13", "22")) and "2023" not in path.name


def main() -> None:
    results = DATA / "ministry-results"
    with scratch() as prepared:
        kuiki(prepared, "setup")
        ours = best(prepared, lambda folder: kuiki(folder, "load", results))
        bare = best(prepared, lambda folder: process(BARE / "load_results.py", results, folder / "bare.sqlite3"))
        report("Load 14 result workbooks", ours, bare, 3)

        # Without the Ministry's results, so that the standard method is the one in force.
        kuiki(prepared, "load", *(path for name in INPUTS for path in (DATA / name).iterdir() if of_the_period(path)))
        ours = best(prepared, lambda folder: kuiki(folder, "compute"))
        bare = best(prepared, lambda folder: process(BARE / "standard_method.py", folder / "kuiki.sqlite3"))
        report("Compute the country, FY2013–2019", ours, bare, 3)


if __name__ == "__main__":
    main()
