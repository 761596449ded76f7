"""Reading and writing whole tables. The database is asked and not the models, which may be of another release."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from kuiki.config.backups.archive import Table

LEDGER = "django_migrations"
_AS_TEXT = {
    "JSONField": "{}::text",
    "UUIDField": "replace({}::text, '-', '')",
    "DateField": "{}::text",
    "TimeField": "{}::text",
    "DecimalField": "{}::text",
    "GenericIPAddressField": "host({})",
}


def quoted(names: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def applied_migrations() -> list[tuple[str, str]]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def own_tables() -> list[str]:
    """Those of every app that has been migrated here. Anything else in a shared database is left alone."""
    declared = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    prefixes = ("django_", *{f"{app}_" for app, _ in applied_migrations()})
    return [name for name in connection.introspection.table_names() if name in declared or name.startswith(prefixes)]


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees one moment, and holds up no writer."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        # Django's own transactions take the write lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def column_types(name: str) -> dict[str, str]:
    introspection = connection.introspection
    with connection.cursor() as cursor:
        columns = introspection.get_table_description(cursor, name)
    return {column.name: introspection.get_field_type(column.type_code, column) for column in columns}


@contextmanager
def reading(name: str, types: dict[str, str]) -> Iterator[Any]:
    """A cursor over the table's rows in the backup's form, which fetches no more than it is asked for."""
    with connection.cursor() as cursor:
        key = connection.introspection.get_primary_key_columns(cursor, name) or []
    selected = ", ".join(_expression(kind).format(quoted([column])) for column, kind in types.items())
    order = ", ".join(f"{quoted([name])}.{quoted([column])}" for column in key) or "1"
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {selected} FROM {quoted([name])} ORDER BY {order}")
        yield cursor


def _expression(kind: str) -> str:
    # An expression has no declared type, so SQLite's driver hands over what is stored.
    return "+{}" if connection.vendor == "sqlite" else _AS_TEXT.get(kind, "{}")


def insert(table: Table, batches: Iterable[Sequence[Sequence[Any]]]) -> None:
    target = f"{quoted([table.name])} ({quoted(table.columns)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "sqlite":
            statement = f"INSERT INTO {target} VALUES ({','.join('?' * len(table.columns))})"
            for rows in batches:
                connection.connection.executemany(statement, rows)
            return
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for rows in batches:
                for row in rows:
                    copy.write_row(row)


def lock(names: Sequence[str]) -> None:
    """Until the transaction ends. One on SQLite is the only writer already."""
    if names and connection.vendor != "sqlite":
        connection.cursor().execute(f"LOCK TABLE {quoted(names)}")


def defer_constraints() -> None:
    """On PostgreSQL, a migration that adds a foreign key makes it immediate for the rest of the transaction."""
    if connection.vendor != "sqlite":
        connection.cursor().execute("SET CONSTRAINTS ALL DEFERRED")


def drop(names: Sequence[str]) -> None:
    cascade = "" if connection.vendor == "sqlite" else "CASCADE"
    for name in names:
        connection.cursor().execute(f"DROP TABLE {quoted([name])} {cascade}")


def empty(names: Sequence[str]) -> None:
    for name in names:
        connection.cursor().execute(f"DELETE FROM {quoted([name])}")


def reset_sequences(names: Sequence[str]) -> None:
    """SQLite moves its counters by itself."""
    if connection.vendor == "sqlite":
        return
    with connection.cursor() as cursor:
        for name in names:
            for sequence in connection.introspection.get_sequences(cursor, name):
                highest = f"SELECT coalesce(max({quoted([sequence['column']])}), 0) FROM {quoted([name])}"
                cursor.execute(
                    f"SELECT setval(pg_get_serial_sequence(%s, %s), ({highest}) + 1, false)",
                    [quoted([name]), sequence["column"]],
                )
