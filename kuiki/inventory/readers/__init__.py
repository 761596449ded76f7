"""Readers turn a file into a Reading. They recognise a file by what it holds, and need no Django."""

import importlib
import pkgutil
from dataclasses import dataclass
from functools import cache

from kuiki.inventory.readers.boundaries import BoundaryFile, is_boundaries
from kuiki.inventory.readers.directory import AreaDirectory
from kuiki.inventory.readers.reading import (
    VALUE_COLUMNS,
    AreaRow,
    CodeChange,
    Collector,
    Context,
    NeedsAnswer,
    Reader,
    Reading,
    Skipped,
    UnrecognisedFile,
)
from kuiki.labels import Label
from kuiki.sheets import Book, fold, open_book, unpack
from kuiki.sheets.text import NotATable

__all__ = [
    "VALUE_COLUMNS",
    "AreaDirectory",
    "AreaRow",
    "BoundaryFile",
    "CodeChange",
    "Identified",
    "NeedsAnswer",
    "Reader",
    "Reading",
    "Skipped",
    "UnrecognisedFile",
    "all_readers",
    "identify",
    "read_file",
    "unpack",
]


@cache
def all_readers() -> list[Reader]:
    modules = (importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    readers = [module.READER for module in modules if hasattr(module, "READER")]
    return sorted(readers, key=lambda reader: (reader.order, reader.id))


@dataclass(frozen=True)
class Identified:
    """A file and its reader. It keeps the sheets parsed so far, so sorting by `order` costs no second parse."""

    reader: Reader
    book: Book

    @property
    def name(self) -> str:
        return self.book.name

    @property
    def order(self) -> int:
        return self.reader.order

    def read(
        self,
        *,
        year: int | None = None,
        directory: AreaDirectory | None = None,
        prefecture: str | None = None,
        area: str | None = None,
    ) -> Reading:
        collector = Collector(self.reader.title)
        self.reader.read(self.book, Context(directory or AreaDirectory(), year, prefecture, area), collector)
        return collector.finish(self.reader.id, self.book)


def identify(name: str, content: bytes) -> Identified | BoundaryFile:
    if is_boundaries(content):
        return BoundaryFile(name, content)
    try:
        book = open_book(name, content)
    except NotATable as error:
        raise UnrecognisedFile(error.cause, file=name, is_table=False) from None
    telling = {fold(reader.telling_sheet) for reader in all_readers()}
    for sheet in map(book.sheet, sorted(book.sheet_names, key=lambda name: fold(name) not in telling)):
        for reader in all_readers():
            if reader.recognises(sheet):
                return Identified(reader, book)
    cause = Label(
        "Kuikiが自動で判別できる様式ではありません。「データ」のページから取り込むと、列の対応を指定できます。",
        "This is not a layout that Kuiki knows. Upload it on the Data page to say what its columns mean.",
    )
    raise UnrecognisedFile(cause, file=name)


def read_file(
    name: str,
    content: bytes,
    *,
    year: int | None = None,
    directory: AreaDirectory | None = None,
    prefecture: str | None = None,
    area: str | None = None,
) -> Reading:
    """Read one file (not a zip: see `unpack`). `year`, `prefecture` and `area` answer a NeedsAnswer."""
    return identify(name, content).read(year=year, directory=directory, prefecture=prefecture, area=area)
