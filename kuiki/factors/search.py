"""Finding factors by the words that staff type. No Django here."""

import re
import unicodedata
from collections.abc import Iterable

from kuiki.factors.table import FactorRow

_TABLE_NUMBER = re.compile(r"(?:表|table)?([0-9]+(?:-[0-9]+)+)")


def _folded(text: str) -> str:
    return re.sub("[‐−–]", "-", unicodedata.normalize("NFKC", text).casefold())


def search(rows: Iterable[FactorRow], query: str) -> list[FactorRow]:
    """Rows with every word in their key, either name, note or source. A word like 5-14 is a table's number."""
    words = re.sub(r"(表|\btable)\s+(?=[0-9])", r"\1", _folded(query)).split()
    tables = {word: match[1] for word in words if (match := _TABLE_NUMBER.fullmatch(word))}

    def matches(row: FactorRow) -> bool:
        text = _folded(" ".join([row.key, row.label.ja, row.label.en, row.note.ja, row.note.en, row.publication]))
        return all(row.table == tables[word] if word in tables else word in text for word in words)

    found = list(filter(matches, rows) if words else rows)
    # A word in the name counts for more than one in a note, and the manual for more than background papers.
    return sorted(found, key=lambda row: (not _is_named(row, words), row.publication != "manual", _table_order(row)))


def _is_named(row: FactorRow, words: list[str]) -> bool:
    return not words or all(word in _folded(f"{row.key} {row.label.ja} {row.label.en}") for word in words)


def _table_order(row: FactorRow) -> tuple[bool, list[int]]:
    """Chapter 5, the list of factors, comes first."""
    return not row.table.startswith("5-"), [int(number) for number in re.findall("[0-9]+", row.table)]
