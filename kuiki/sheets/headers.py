"""Headers: finding them by their words, joining stacked ones, and the units they state."""

import re
from collections.abc import Collection, Mapping

from kuiki.labels import Label
from kuiki.sheets.cells import Cell, fold, text_of
from kuiki.sheets.sheet import Sheet

_UNIT_NOTE = re.compile(r"(?:単位|\bunits?)\s*[:;=は]\s*((?:[^()\[\]【】]|\([^()]*\))+)", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)\s*[(\[【〔<]((?:[^()\[\]【】〔〕<>]|\([^()]*\))*)[)\]】〕>]")


def find_columns(
    sheet: Sheet, words: Mapping[str, Collection[str]], optional: Collection[str] = ()
) -> tuple[int, dict[str, int]] | None:
    """The first row near the top that has a header for every name in `words`, and the column of each.

    `words` gives each name's spellings, folded.
    """
    for number, row in enumerate(sheet.head):
        if not all(any(text in words[name] for text in row) for name in words if name not in optional):
            continue
        found = {name: [i for i, text in enumerate(row) if text in spellings] for name, spellings in words.items()}
        for columns in (columns for columns in found.values() if len(columns) > 1):
            first, *others = ([cells[column] for cells in sheet.rows[number:]] for column in columns)
            if any(other[1:] != first[1:] for other in others):
                cause = Label("見出し「{text}」の列が2つあります。", "Two columns are headed “{text}”.")
                raise sheet.error(cause, number, columns[1], text=row[columns[1]])
        return number, {name: columns[0] for name, columns in found.items() if columns}
    return None


def stack_headers(sheet: Sheet, rows: range) -> list[tuple[str, ...]]:
    """Each column's header as its texts from top to bottom.

    A merged header keeps its text in the first cell only, and saving as CSV forgets the merge. So an empty cell takes
    the text on its left when it has a header beneath it and the two stand under the same headers.
    """
    grid = [[text_of(cell) for cell in sheet.rows[number]] for number in rows]
    for level, texts in enumerate(grid):
        for column in range(1, sheet.width):
            same_parent = all(above[column] == above[column - 1] for above in grid[:level])
            if not texts[column] and same_parent and any(below[column] for below in grid[level + 1 :]):
                texts[column] = texts[column - 1]
    return [tuple(dict.fromkeys(texts[column] for texts in grid if texts[column])) for column in range(sheet.width)]


def stated_unit(cell: Cell) -> str:
    """The unit in a note such as （単位：千t）, else an empty string."""
    match = _UNIT_NOTE.search(text_of(cell)[:500])
    return match[1].strip() if match else ""


def split_unit(cell: Cell) -> tuple[str, str]:
    """A header's name and what its closing brackets hold: 総人口【人】 gives (総人口, 人). It may not be a unit."""
    text = text_of(cell)
    match = _BRACKETED.fullmatch(text) if len(text) < 200 else None
    if not match or not fold(match[2]):
        return text, ""
    return match[1], stated_unit(match[2]) or match[2].strip()
