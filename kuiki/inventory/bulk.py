"""Writing and reading many rows without making a model instance of each."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models

_Item = TypeVar("_Item")


def insert(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table, names = model._meta.db_table, ", ".join(map(connection.ops.quote_name, columns))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({placeholders(columns)})", rows)  # type: ignore[arg-type]


def select(sql: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall()


def placeholders(items: Iterable[object]) -> str:
    return ", ".join("%s" for _ in items)


def batches(items: Iterable[_Item], size: int = 900) -> Iterator[list[_Item]]:
    """Lists short enough to be the parameters of one query."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch
