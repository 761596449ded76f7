"""Run the benchmarks in turn and print their tables. With --write, put them into docs/performance.md as well."""

import argparse
import os
import platform
import re
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

from country import SHARED_FOLDER
from measure import ROOT, scratch

NAMES = ["national", "pages", "rollup", "municipality", "workbook", "scale", "files", "workers", "backup", "trends"]
PAGE = ROOT / "docs" / "performance.md"
MARKED_TABLE = re.compile(r"^(<!-- .+ -->)\n(?:\|.*\n)*", re.MULTILINE)


def machine(load: float) -> str:
    described = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    processor = next(iter(re.findall(r"model name\s*: (.+)", described)), platform.machine())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        "<!-- machine -->\n| Machine | Software | Highest load average |\n|---|---|--:|\n"
        f"| {processor}, {os.cpu_count()} cores, {memory:.0f} GB "
        f"| {platform.system()}, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version} | {load:.1f} |\n"
    )


def write(output: str) -> None:
    tables = {found[1]: found[0] for found in MARKED_TABLE.finditer(output)}
    page = PAGE.read_text(encoding="utf-8")
    if unplaced := [mark for mark in tables if mark not in page]:
        sys.exit(f"{PAGE.name} has no place for {', '.join(unplaced)}")
    PAGE.write_text(MARKED_TABLE.sub(lambda old: tables.get(old[1], old[0]), page), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"by default all of: {', '.join(NAMES)}")
    parser.add_argument("--write", action="store_true")
    asked, failed, load = parser.parse_args(), [], 0.0
    with scratch() as shared:
        environment = os.environ | {SHARED_FOLDER: str(shared)}
        for name in asked.names or NAMES:
            start, script = time.monotonic(), Path(__file__).with_name(f"{name}.py")
            done = subprocess.run([sys.executable, script], env=environment, stdout=subprocess.PIPE, encoding="utf-8")
            load = max(load, os.getloadavg()[0])
            print(f"{done.stdout}\n{name} took {time.monotonic() - start:.0f} s", flush=True)
            if done.returncode:
                failed.append(name)
            elif asked.write:
                write(done.stdout + "\n" + machine(load))
    print("\n" + machine(load))
    if failed:
        sys.exit(f"Did not finish: {', '.join(failed)}")


if __name__ == "__main__":
    main()
