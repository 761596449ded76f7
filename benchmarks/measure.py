"""What the benchmarks share: a scratch installation, and the cost of a process or a call.

Times are CPU seconds, the best of a few tries, so that other work on the machine hardly moves a ratio.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KUIKI_REFERENCE_DATA") or ROOT.parent / "shared" / "data").resolve()
sys.path.insert(0, str(ROOT))


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float = 0.0

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" + (f", {self.megabytes:,.0f} MB" if self.megabytes else "")

    @property
    def milliseconds(self) -> str:
        return f"{self.seconds * 1000:,.0f}"


def process(*arguments: object, data_dir: Path | None = None) -> Cost:
    """Run Python with these arguments to its end, start-up included."""
    return program(sys.executable, *arguments, data_dir=data_dir)


def program(*command: object, data_dir: Path | None = None) -> Cost:
    environment = os.environ | ({"KUIKI_DATA_DIR": str(data_dir)} if data_dir else {})
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled, as pandas is
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(
            list(map(str, command)), cwd=ROOT, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            output.seek(0)
            sys.exit(output.read().decode())
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def kuiki(data_dir: Path, *arguments: object) -> Cost:
    return process("-m", "kuiki", *arguments, data_dir=data_dir)


def call(function: Callable[[], object], tries: int = 5) -> Cost:
    return in_turns(function, tries=tries)[0]


def in_turns(*functions: Callable[[], object], tries: int = 5) -> list[Cost]:
    """The best time of each call in this process, after one to warm up. Taking turns, they meet the same load."""
    rounds = [[_seconds(function) for function in functions] for _ in range(tries + 1)]
    return [Cost(min(each)) for each in zip(*rounds[1:], strict=True)]


def _seconds(function: Callable[[], object]) -> float:
    start = time.process_time()
    function()
    return time.process_time() - start


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="kuiki-benchmark-") as folder:
        yield Path(folder)


def start_django(data_dir: Path) -> None:
    """Use the installation in `data_dir` from this process."""
    import django

    os.environ.update(KUIKI_DATA_DIR=str(data_dir), DJANGO_SETTINGS_MODULE="kuiki.config.settings")
    django.setup()


def times(ours: Cost, other: Cost, limit: float = math.inf) -> str:
    return marked(ours.seconds / other.seconds, limit)


def marked(figure: float, limit: float) -> str:
    return f"{figure:.2f}" if figure <= limit else f"**{figure:.2f}, over {limit:g}**"


class Table:
    """Prints a table of docs/performance.md row by row, under the mark by which `all.py` finds its place."""

    def __init__(self, name: str, *heads: str) -> None:
        print(f"\n<!-- {name} -->")
        self.add(*heads)
        print("|---|" + "--:|" * (len(heads) - 1))

    def add(self, *cells: object) -> None:
        print("|", " | ".join(map(str, cells)), "|", flush=True)
