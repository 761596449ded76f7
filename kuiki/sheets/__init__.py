"""Reading CSV and Excel files as people save them. Knows nothing of Django or of emissions."""

from kuiki.sheets.archive import is_archive, unpack
from kuiki.sheets.book import Book, open_book
from kuiki.sheets.cells import Cell, Value, fold, is_blank, parse_value, text_of
from kuiki.sheets.codes import check_digit, parse_code
from kuiki.sheets.errors import CellError, SheetError
from kuiki.sheets.headers import find_columns, split_unit, stack_headers, stated_unit
from kuiki.sheets.sheet import Sheet, column_letters
from kuiki.sheets.years import find_date, find_years, fiscal_year, parse_month, parse_year

__all__ = [
    "Book",
    "Cell",
    "CellError",
    "Sheet",
    "SheetError",
    "Value",
    "check_digit",
    "column_letters",
    "find_columns",
    "find_date",
    "find_years",
    "fiscal_year",
    "fold",
    "is_archive",
    "is_blank",
    "open_book",
    "parse_code",
    "parse_month",
    "parse_value",
    "parse_year",
    "split_unit",
    "stack_headers",
    "stated_unit",
    "text_of",
    "unpack",
]
