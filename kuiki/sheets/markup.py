"""What calamine does not tell: a sheet's size before it is allocated, error cells, and percent formats.

calamine reads an error as an empty cell and 30% as 0.3, and allocates the whole rectangle that the cells span.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from kuiki.sheets import limits

Position = tuple[int, int]
_PREFIX = rb"<(?:\w+:)?"
_FILLED_CELL = re.compile(_PREFIX + rb'c\s[^>]*?\br="([A-Z]{1,7})([0-9]{1,10})"[^>]*(?<!/)>')
_BUILT_IN_PERCENT = {"9", "10"}


@dataclass
class Markup:
    rows: int = 0
    columns: int = 0
    errors: dict[Position, str] = field(default_factory=dict)
    percents: list[Position] = field(default_factory=list)


def _position(letters: bytes, digits: bytes) -> Position:
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(digits) - 1, column - 1


def _elements(xml: bytes) -> list[tuple[str, dict[str, str]]]:
    """Start tags in order, without their namespace prefixes."""
    found: list[tuple[str, dict[str, str]]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: found.append(
        (tag.rpartition(":")[2], {name.rpartition(":")[2]: value for name, value in attributes.items()})
    )
    parser.Parse(xml, True)
    return found


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str:
    relations = _elements(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {found["Id"]: found["Target"] for tag, found in relations if tag == "Relationship"}
    sheets = {found["name"]: found["id"] for tag, found in _elements(archive.read("xl/workbook.xml")) if tag == "sheet"}
    return posixpath.normpath(posixpath.join("/xl", targets[sheets[name]])).lstrip("/")


def _percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    formats = set(_BUILT_IN_PERCENT)
    styles: list[str] = []
    section = ""
    for tag, found in _elements(archive.read("xl/styles.xml")):
        if tag in ("cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and not section and "%" in re.sub(r'"[^"]*"|[\\_*].', "", found.get("formatCode", "")):
            formats.add(found["numFmtId"])
        elif tag == "xf" and section == "cellXfs":
            styles.append(found.get("numFmtId", "0"))
    return [str(index).encode() for index, number_format in enumerate(styles) if number_format in formats]


def scan_xlsx(archive: zipfile.ZipFile, name: str) -> Markup:
    xml = archive.read(_sheet_part(archive, name))
    markup = Markup()
    # Bound the size by the few long references first; looking at every cell would double the time to read a file.
    rows = max(map(int, re.findall(rb' r="[A-Z]*([0-9]{5,10})"', xml)), default=9_999)
    letters = set(re.findall(rb' r="([A-Z]{2,7})[0-9]', xml)) or {b"Z"}
    if not limits.fits(rows, max(_position(column, b"1")[1] + 1 for column in letters)):
        for match in _FILLED_CELL.finditer(xml):
            row, column = _position(match[1], match[2])
            markup.rows, markup.columns = max(markup.rows, row + 1), max(markup.columns, column + 1)
    if b't="e"' in xml:
        for match in re.finditer(rb' r="([A-Z]{1,3})([0-9]{1,7})"[^>]* t="e"[^>]*(?<!/)>.*?v>(#[^<]*)<', xml, re.S):
            markup.errors[_position(match[1], match[2])] = match[3].decode(errors="replace")
    if styles := _percent_styles(archive):
        pattern = rb' r="([A-Z]{1,3})([0-9]{1,7})"[^>]*? s="(?:' + b"|".join(styles) + rb')"'
        markup.percents = [_position(*found) for found in re.findall(pattern, xml)]
    return markup


class _OdsScan:
    """Follows the rows and cells of content.xml, where one element may stand for a million repeats."""

    def __init__(self) -> None:
        self.sheets: dict[str, Markup] = {}
        self.markup = Markup()
        self.row = self.next_row = self.column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.markup = self.sheets[attributes.get("table:name", "")] = Markup()
            self.next_row = 0
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            first = self.column
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if kind := attributes.get("office:value-type"):
                self.markup.rows, self.markup.columns = self.next_row, max(self.markup.columns, self.column)
            if attributes.get("calcext:value-type") == "error":
                self.markup.errors[self.row, first] = "#VALUE!"
            if kind == "percentage" and limits.fits(self.markup.rows, self.markup.columns):
                rows = range(self.row, self.next_row)
                self.markup.percents += [(row, column) for row in rows for column in range(first, self.column)]


def scan_ods(archive: zipfile.ZipFile) -> dict[str, Markup]:
    scan = _OdsScan()
    parser = expat.ParserCreate()
    parser.StartElementHandler = scan.start
    parser.Parse(archive.read("content.xml"), True)
    return scan.sheets
