"""CSV files: their encoding and their delimiter."""

import codecs
import csv
import io
import re
from itertools import islice

from kuiki.labels import Label
from kuiki.sheets import limits
from kuiki.sheets.archive import CORRUPT
from kuiki.sheets.cells import Cell
from kuiki.sheets.errors import SheetError
from kuiki.sheets.sheet import Sheet

_MARKED = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# EUC-JP goes before cp932: nearly all of it also decodes as cp932, into half-width kana, but hardly ever the reverse.
_UNMARKED = ["utf-8", "euc_jp", "euc_jis_2004", "cp932"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_MARKUP = re.compile(r'\s*(<[!?]|<html|<table|(\[\s*)?\{\s*")', re.IGNORECASE)
_DECLARED = re.compile(r'\A"?sep=([,;\t|])"?')
_SAMPLE_BYTES = 65_536


class NotATable(SheetError):
    """A file of some other kind, such as a PDF or a picture."""

    def __init__(self, file: str) -> None:
        cause = Label(
            "表のファイルではありません（拡張子と中身が違うこともあります）。CSV、xlsx、xls、ods、zipを読めます。",
            "This is not a table, whatever its extension says. Kuiki reads CSV, xlsx, xls, ods and zip.",
        )
        super().__init__(cause, file=file)


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKED:
        if content.startswith(mark):
            return [encoding]
    sample = content[:_SAMPLE_BYTES]
    if sample.count(0) * 20 > len(sample):
        return ["utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"]
    return _UNMARKED


def decode(file: str, content: bytes) -> str:
    furthest = 0
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding).rstrip("\x1a\x00")
        except UnicodeDecodeError as error:
            furthest = max(furthest, error.start)
            continue
        if _CONTROL.search(text, 0, _SAMPLE_BYTES) or _MARKUP.match(text):
            raise NotATable(file)
        if "\0" in text:
            raise SheetError(CORRUPT, file=file, row=text.count("\n", 0, text.index("\0")) + 1)
        return text
    if _CONTROL.search(content[:_SAMPLE_BYTES].decode("latin-1")):
        raise NotATable(file)
    cause = Label(
        "文字コードが読めないか、複数の文字コードが混ざっています。Excelで「CSV UTF-8」として保存し直してください。",
        "The encoding is unknown, or several are mixed. Save the file again from Excel as “CSV UTF-8”.",
    )
    raise SheetError(cause, file=file, row=content.count(b"\n", 0, furthest) + 1)


def _delimiter(text: str) -> str:
    """The one that splits most lines. The comma loses a tie, because numbers hold commas too."""
    if declared := _DECLARED.match(text):
        return declared[1]

    def lines_split(delimiter: str) -> int:
        rows = csv.reader(io.StringIO(text[:_SAMPLE_BYTES], newline=""), delimiter=delimiter)
        return sum(len(row) > 1 for row in islice(rows, 200))

    return max("\t;,|", key=lines_split)


def _split(file: str, text: str, delimiter: str, *, strict: bool) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    width = 0
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict):
            rows.append(list(row))
            width = max(width, len(row))
            limits.check_shape(file, "", len(rows), width)
    except csv.Error as error:
        # Text after a closing quote is harmless if it is only padding; otherwise a quote has swallowed other rows.
        if strict and "expected after" in str(error) and re.search(rf'"[ \u3000]+(?:[{delimiter}\r\n]|$)', text):
            return _split(file, text, delimiter, strict=False)
        cause = Label('引用符（"）が正しく閉じられていません。', 'A quotation mark (") is not closed properly.')
        raise SheetError(cause, file=file, row=len(rows) + 1) from None
    for cells in rows:
        cells.extend([""] * (width - len(cells)))
    return rows


def read_text(file: str, content: bytes) -> Sheet:
    text = decode(file, content).replace("\r\r\n", "\n")
    delimiter = _delimiter(text)
    # The line that declares the delimiter is left as an empty row, so that rows keep their numbers.
    rows = _split(file, _DECLARED.sub("", text, count=1), delimiter, strict=True)
    return Sheet(file, "", rows, delimiter=delimiter)
