"""Factors in CSV and Excel files: Kuiki's own layout, and lists of suppliers. No Django here."""

from kuiki.factors.checks import Entry, InvalidFactors
from kuiki.factors.files import layout, supplier_lists
from kuiki.factors.files.reading import Defaults
from kuiki.factors.table import FactorTable
from kuiki.labels import Label
from kuiki.sheets import open_book

UNKNOWN_LAYOUT = Label(
    "係数の表が見つかりません。見出しに「キー」「値」「単位」（key、value、unit）のある表か、"
    "「事業者名」と「基礎排出係数」のある事業者別の一覧にしてください。",
    "No table of factors was found. It needs the headers key, value and unit or, for a list of suppliers, "
    "“supplier” and “basic factor”.",
)
NO_ROWS = Label("見出しの下に係数の行がありません。", "There are no factors under the headers.")

__all__ = ["Defaults", "read_factors"]


def read_factors(name: str, content: bytes, draft: FactorTable, defaults: Defaults) -> list[Entry]:
    """The rows of every sheet that holds factors. What a row leaves out comes from `draft` and `defaults`."""
    book = open_book(name, content)
    problems: list[Label] = []
    tables = []
    for sheet in book:
        readings = (reader.read(sheet, draft, defaults, problems) for reader in (layout, supplier_lists))
        if (found := next((entries for entries in readings if entries is not None), None)) is not None:
            tables.append(found)
    if problems:
        raise InvalidFactors(problems)
    if not any(tables):
        raise book.error(NO_ROWS if tables else UNKNOWN_LAYOUT)
    return [entry for entries in tables for entry in entries]
