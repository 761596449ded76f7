"""JSON in; JSON and CSV out; pages."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions, pagination, parsers, renderers

from kuiki.labels import Label

LARGEST_BODY = 10 * 1024 * 1024
DEEPEST = 20
NOT_JSON = Label("JSONとして読み取れません：{cause}", "The body is not valid JSON: {cause}")
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def _check(value: Any, depth: int = 0) -> None:
    if depth > DEEPEST:
        raise ValueError("it is nested too deeply")
    if isinstance(value, dict | list):
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(inner, depth + 1)
    elif isinstance(value, float) and not math.isfinite(value):
        raise ValueError("a number is NaN or infinite")
    elif isinstance(value, str) and _UNSTORABLE.search(value):
        raise ValueError("a text holds NUL or half of a surrogate pair")


class JSONParser(parsers.JSONParser):
    """Also refuses what Python's JSON reader takes but a database cannot hold."""

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        content = stream.read(LARGEST_BODY + 1)
        if len(content) > LARGEST_BODY:
            raise RequestDataTooBig
        try:
            parsed = json.loads(content)
            _check(parsed)
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(str(NOT_JSON.format(cause=error))) from None
        return parsed


class CSVRenderer(renderers.BaseRenderer):
    """Lets a request ask for CSV. `operation` writes the file, so that errors stay JSON."""

    media_type = "text/csv"
    format = "csv"


def _cells(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in row.items():
        if isinstance(value, Mapping):
            yield from _cells(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            is_nested = any(isinstance(each, Mapping | list) for each in value)
            yield prefix + name, json.dumps(value, ensure_ascii=False) if is_nested else ";".join(map(str, value))
        else:
            yield prefix + name, str(value).lower() if isinstance(value, bool) else value


def as_table(rows: Iterable[Mapping[str, Any]], columns_if_empty: Iterable[str] = ()) -> list[list[Any]]:
    """The header, then the rows. A nested object becomes columns such as `coverage.covered`."""
    flat = [dict(_cells(row)) for row in rows]
    header = list(dict.fromkeys(name for row in flat for name in row) or columns_if_empty)
    # An object that is null in one row has its columns from the others.
    header = [name for name in header if not any(other.startswith(f"{name}.") for other in header)]
    return [header, *([row.get(name) for name in header] for row in flat)]


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 10_000
    # A CSV file that stopped at the first page would pass for the whole, so it has every row or is refused.
    most_csv_rows = 100_000
