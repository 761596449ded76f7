"""What the benchmarks share: a scratch installation, and the cost of a process or a call.

Times are CPU seconds, the best of a few tries, so that other work on the machine hardly moves a ratio.
"""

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


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float = 0.0


def process(*arguments: object, data_dir: Path | None = None) -> Cost:
    """Run Python with these arguments to its end, start-up included."""
    return program(sys.executable, *arguments, data_dir=data_dir)


def program(*command: object, data_dir: Path | None = None) -> Cost:
    environment = os.environ | ({"KUIKI_DATA_DIR": str(data_dir)} if data_dir else {})
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled, as pandas is
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(list(map(str, command)), cwd=ROOT, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            output.seek(0)
            sys.exit(output.read().decode())
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def kuiki(data_dir: Path, *arguments: object) -> Cost:
    return process("-m", "kuiki", *arguments, data_dir=data_dir)


def call(function: Callable[[], object], tries: int = 5) -> Cost:
    """The best time of a call in this process, after one to warm up."""
    function()
    times = []
    for _ in range(tries):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return Cost(min(times))


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="kuiki-benchmark-") as folder:
        yield Path(folder)


def start_django(data_dir: Path) -> None:
    """Use the installation in `data_dir` from this process."""
    import django

    sys.path.insert(0, str(ROOT))
    os.environ.update(KUIKI_DATA_DIR=str(data_dir), DJANGO_SETTINGS_MODULE="kuiki.config.settings")
    django.setup()


def report(title: str, ours: Cost, bare: Cost, limit: float) -> None:
    memory = f", {ours.megabytes:.0f} MB against {bare.megabytes:.0f} MB" if ours.megabytes else ""
    ratio = ours.seconds / bare.seconds
    print(f"{title}: {ours.seconds:.3f} s against {bare.seconds:.3f} s, {ratio:.2f} times (limit {limit:g}){memory}")
