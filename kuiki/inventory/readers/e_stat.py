"""e-Stat's downloads of 社会・人口統計体系, in any of its layouts, where the item codes are known."""

import re

from kuiki.inventory.readers.items import Items, read_items
from kuiki.inventory.readers.reading import GENERAL_LAYOUT, Collector, Context, Reader
from kuiki.inventory.readers.table import Table, find_table
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet

SSDSE = Label("統計センター「SSDSE（教育用標準データセット）」", "National Statistics Center, SSDSE")


def _table(sheet: Sheet) -> Table | None:
    table = find_table(sheet)
    return table if table and Items(table).has_usable() else None


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if table := _table(sheet):
            # SSDSE is an extract of the same system, and marks its area codes with an R.
            code = table.index("code")
            if code is not None and any(re.match("r[0-9]", row[code]) for row in table.sheet.head):
                out.title = SSDSE
            read_items(table, context, out)


READER = Reader(
    "e_stat",
    Label("総務省「社会・人口統計体系」（e-Stat）", "Statistics Bureau, System of Social and Demographic Statistics"),
    lambda sheet: _table(sheet) is not None,
    read,
    GENERAL_LAYOUT - 1,
)
