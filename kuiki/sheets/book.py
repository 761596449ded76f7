"""Opening a file by what it holds, whatever its name says."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

import python_calamine as calamine

from kuiki.labels import Label
from kuiki.sheets import limits
from kuiki.sheets.archive import CORRUPT, PROTECTED, open_zip
from kuiki.sheets.cells import Cell, as_percent_text
from kuiki.sheets.errors import SheetError
from kuiki.sheets.markup import Markup, scan_ods, scan_xlsx
from kuiki.sheets.sheet import Sheet
from kuiki.sheets.text import NotATable, read_text

_OLE = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"7z\xbc\xaf", b"{\\rtf")


class Book:
    """The sheets of one file. Each is parsed when first asked for, and only once."""

    def __init__(self, name: str, sheet_names: list[str], load: Callable[[str], Sheet]) -> None:
        self.name = name
        self.sheet_names = sheet_names
        self._load = load
        self._sheets: dict[str, Sheet] = {}

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            self._sheets[name] = self._load(name)
        return self._sheets[name]

    def __iter__(self) -> Iterator[Sheet]:
        return map(self.sheet, self.sheet_names)

    def error(self, cause: Label, **fields: object) -> SheetError:
        return SheetError(cause.format(**fields) if fields else cause, file=self.name)


def open_book(name: str, content: bytes) -> Book:
    limits.check_file_size(name, len(content))
    if not content.strip():
        raise SheetError(Label("ファイルが空です。", "The file is empty."), file=name)
    if content.startswith((b"PK\x03\x04", _OLE)):
        return _open_workbook(name, content)
    if content.startswith(_OTHER_FORMATS):
        raise NotATable(name)
    try:
        sheet = read_text(name, content)
    except SheetError:
        # Any text parses as CSV until it fails; only a file that claims to be a table is called a broken one.
        if name.lower().endswith((".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods")):
            raise
        raise NotATable(name) from None
    return Book(name, [""], lambda _name: sheet)


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except calamine.PasswordError:
        raise SheetError(PROTECTED, file=file) from None
    except (calamine.CalamineError, expat.ExpatError, LookupError, ValueError, OverflowError, OSError):
        raise SheetError(CORRUPT, file=file) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException whose class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise SheetError(CORRUPT, file=file) from None
        raise


def _inspect(file: str, content: bytes) -> Callable[[str], Markup]:
    """Check what kind of workbook this is, and return the way to a sheet's markup."""
    if content.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise SheetError(PROTECTED, file=file)
        if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
            raise NotATable(file)
        return lambda _name: Markup()
    with open_zip(file, content) as archive:
        parts = set(archive.namelist())
        if "mimetype" in parts and b"spreadsheet" in archive.read("mimetype"):
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise SheetError(PROTECTED, file=file)
            scanned = scan_ods(archive)
            # calamine parses every sheet of an ods file as it opens it.
            limits.check_shape(file, "", sum(markup.rows * markup.columns for markup in scanned.values()) // 100, 100)
            return lambda name: scanned.get(name, Markup())
    if "xl/workbook.xml" not in parts:
        raise NotATable(file)

    def scan(name: str) -> Markup:
        with open_zip(file, content) as archive:
            return scan_xlsx(archive, name)

    return scan


def _open_workbook(file: str, content: bytes) -> Book:
    with _refusing_damage(file):
        markup_of = _inspect(file, content)
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(name: str) -> Sheet:
        with _refusing_damage(file):
            markup = markup_of(name)
            limits.check_shape(file, name, markup.rows, markup.columns)
            parsed = workbook.get_sheet_by_name(name)
            last_row, last_column = parsed.end or (0, 0)
            limits.check_shape(file, name, last_row + 1, last_column + 1)
            rows: list[list[Cell]] = parsed.to_python(skip_empty_area=False)
            _restore(rows, markup)
            return Sheet(file, name, _share_empty_rows(rows), parsed.merged_cell_ranges or ())

    names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
    return Book(file, names, load)


def _restore(rows: list[list[Cell]], markup: Markup) -> None:
    """Put back, as the text Excel shows, the cells that calamine changes."""
    for row, column in [*markup.errors, *markup.percents]:
        if 0 <= row < len(rows) and column < len(rows[row]):
            cell = rows[row][column]
            if (row, column) in markup.errors:
                rows[row][column] = markup.errors[row, column]
            elif isinstance(cell, int | float) and not isinstance(cell, bool):
                rows[row][column] = as_percent_text(cell)


def _share_empty_rows(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Some official files run on for 60,000 empty rows; one list can stand for them all."""
    empty: list[Cell] = [""] * (len(rows[0]) if rows else 0)
    return [empty if row == empty else row for row in rows]
