"""Digests of the bundled editions. `python -m tests.support.released_editions` records them for a release."""

import hashlib
import json
from pathlib import Path

from kuiki.factors.table import bundled_editions, bundled_rows, line_of

RECORD = Path(__file__).with_suffix(".json")


def digests():
    """Of the rows as they are installed, so that line endings and the split into files do not count."""
    lines = {name: sorted(json.dumps(line_of(row)) for row in bundled_rows(name)) for name in bundled_editions()}
    return {name: hashlib.sha256("\n".join(rows).encode()).hexdigest() for name, rows in lines.items()}


def recorded():
    return json.loads(RECORD.read_text())


if __name__ == "__main__":
    RECORD.write_text(json.dumps(digests(), indent=2) + "\n")
