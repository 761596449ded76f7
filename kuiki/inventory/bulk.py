"""Writing and reading many rows without making a model instance of each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from typing import Any, TypeVar

from django.db import connection, models

_Item = TypeVar("_Item")
ROWS_A_STATEMENT = 400


def insert(model: type[models.Model], columns: Mapping[str, Sequence[Any]], **same: Any) -> None:
    """Add a row for each position of `columns`; `same` holds the columns that have one value for all."""
    if not any(columns.values()):
        return
    # Binding a parameter is most of the cost, so a column of one value is bound once.
    same |= {name: column[0] for name, column in columns.items() if column.count(column[0]) == len(column)}
    first = next(iter(columns))
    same.pop(first, None)
    varying = {name: column for name, column in columns.items() if name not in same}
    table, names = model._meta.db_table, ", ".join(map(connection.ops.quote_name, [*same, *varying]))
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
                for row in zip(*map(repeat, same.values()), *varying.values(), strict=False):
                    copy.write_row(row)
            return
        width = len(varying)
        flat = list(chain.from_iterable(zip(*varying.values(), strict=True)))
        selected = ", ".join(["?"] * len(same) + ["*"])
        for start in range(0, len(flat), ROWS_A_STATEMENT * width):
            part = flat[start : start + ROWS_A_STATEMENT * width]
            values = ",".join([f"({','.join('?' * width)})"] * (len(part) // width))
            # On the driver's own connection: Django's cursor would rewrite each statement's placeholders.
            with connection.wrap_database_errors:
                connection.connection.execute(
                    f"INSERT INTO {table} ({names}) SELECT {selected} FROM (VALUES {values})", [*same.values(), *part]
                )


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
