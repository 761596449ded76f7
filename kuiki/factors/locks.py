"""What keeps a published edition as it is: database triggers, and the one way to lift them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, transaction

from kuiki.labels import Label, UserError

PUBLISHED = Label(
    "公開済みの版は変更も削除もできません。下書きにコピーし、新しい版として公開してください。",
    "A published edition cannot be changed or deleted. Copy it to a draft and publish that as a new edition.",
)
_REFUSAL = "'A published factor edition cannot be changed or deleted'"
_is_lifted = ContextVar("edition_locks_lifted", default=False)


def _published(edition_id: str) -> str:
    return f"EXISTS (SELECT 1 FROM factors_edition WHERE id = {edition_id} AND published_at IS NOT NULL)"


# When each statement is refused.
_RULES = {
    ("factors_edition", "UPDATE"): "OLD.published_at IS NOT NULL",
    ("factors_edition", "DELETE"): "OLD.published_at IS NOT NULL",
    ("factors_factor", "INSERT"): _published("NEW.edition_id"),
    ("factors_factor", "UPDATE"): f"{_published('OLD.edition_id')} OR {_published('NEW.edition_id')}",
    ("factors_factor", "DELETE"): _published("OLD.edition_id"),
}
# SQLite's INSERT OR REPLACE deletes a row without running its delete trigger.
_SQLITE_RULES = _RULES | {
    ("factors_edition", "INSERT"): _published("NEW.id"),
    ("factors_factor", "INSERT"): f"{_published('NEW.edition_id')} OR "
    + _published("(SELECT edition_id FROM factors_factor WHERE id = NEW.id)"),
}
# Truncating the editions has to take the factors along, so one rule covers both tables.
_POSTGRESQL_RULES = _RULES | {("factors_factor", "TRUNCATE"): _published("id")}


def refuse_if(touches_published: Any) -> None:
    """For the model layer; `touches_published` is a queryset of the published things that a write would reach."""
    if not _is_lifted.get() and touches_published.exists():
        raise UserError(PUBLISHED)


def _statements(vendor: str) -> Iterator[tuple[str, str]]:
    """Pairs of SQL: to drop a trigger, and to create it."""
    for (table, event), condition in (_SQLITE_RULES if vendor == "sqlite" else _POSTGRESQL_RULES).items():
        name = f"{table}_locked_{event.lower()}"
        trigger = f"CREATE TRIGGER {name} BEFORE {event} ON {table}"
        if vendor == "sqlite":
            yield (
                f"DROP TRIGGER IF EXISTS {name}",
                f"{trigger} WHEN {condition} BEGIN SELECT RAISE(ABORT, {_REFUSAL}); END",
            )
        else:
            yield (
                f"DROP FUNCTION IF EXISTS {name} CASCADE",
                f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF {condition} THEN "
                f"RAISE integrity_constraint_violation USING MESSAGE = {_REFUSAL}; END IF; "
                f"RETURN {'OLD' if event == 'DELETE' else 'NEW'}; END $$; "
                f"{trigger} FOR EACH {'STATEMENT' if event == 'TRUNCATE' else 'ROW'} EXECUTE FUNCTION {name}()",
            )


def drop_triggers(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    with connections[using].cursor() as cursor:
        for drop, _ in _statements(connections[using].vendor):
            cursor.execute(drop)


def create_triggers(using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    connection = connections[using]
    if _is_lifted.get() or "factors_factor" not in connection.introspection.table_names():
        return
    with transaction.atomic(using), connection.cursor() as cursor:
        for drop, create in _statements(connection.vendor):
            cursor.execute(drop)
            cursor.execute(create)


@contextmanager
def lifted(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """For replacing the whole database. It is one transaction, so no other connection ever sees the locks off."""
    with transaction.atomic(using):
        token = _is_lifted.set(True)
        try:
            drop_triggers(using)
            yield
        finally:
            _is_lifted.reset(token)
        create_triggers(using)
