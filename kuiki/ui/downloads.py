"""Files for the browser to save."""

import csv
import io
import math
import re
from collections.abc import Iterable
from numbers import Number

from django.http import HttpResponse
from django.utils.http import content_disposition_header

FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
PLAIN_NUMBER = re.compile(r"[+-]?[\d,]*\.?\d+([eE][+-]?\d+)?%?")


def safe_cell(value: object) -> object:
    """A missing value as an empty cell, and text that Excel would run as a formula behind an apostrophe."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, Number):
        return value
    text = str(value)
    return f"'{text}" if FORMULA.match(text) and not PLAIN_NUMBER.fullmatch(text) else text


def file_response(filename: object, content: bytes, content_type: str) -> HttpResponse:
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", str(filename))
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def csv_response(filename: object, rows: Iterable[Iterable[object]]) -> HttpResponse:
    """`rows` begin with the header. Without the byte order mark, Japanese Excel would read the file as Shift_JIS."""
    text = io.StringIO()
    csv.writer(text).writerows(map(safe_cell, row) for row in rows)
    return file_response(filename, text.getvalue().encode("utf-8-sig"), "text/csv; charset=utf-8")
