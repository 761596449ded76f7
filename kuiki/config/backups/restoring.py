"""Replacing the whole state with a backup's, in one transaction: a failure leaves everything as it was."""

import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from kuiki.config.backups import tables
from kuiki.config.backups.archive import FILES, Archive
from kuiki.config.backups.saving import LEFT_OUT, back_up
from kuiki.factors import locks
from kuiki.jobs.models import Job, State
from kuiki.jobs.runner import INTERRUPTED
from kuiki.labels import Label, UserError

MISFIT = Label(
    "バックアップの表 {table} が、このKuikiの定義と一致しません。何も変更していません。",
    "The backup's table {table} is not as this Kuiki defines it. Nothing was changed.",
)
REFUSED = Label(
    "データベースがバックアップの内容を受け付けませんでした（{cause}）。何も変更していません。",
    "The database refused the backup's contents ({cause}). Nothing was changed.",
)


def restore(archive: Archive) -> Path | None:
    """Return where the state that was replaced has been set aside, if there was any."""
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as unpacked:
        archive.zip.extractall(unpacked, [name for name in archive.zip.namelist() if name.startswith(FILES)])
        aside = _move_damaged_database()
        try:
            # SQLite alters tables inside a transaction only if its foreign keys were switched off beforehand.
            with connection.constraint_checks_disabled(), locks.lifted():
                present = tables.own_tables()
                tables.lock(present)
                if tables.applied_migrations():
                    back_up(aside := _aside_path("zip"))
                tables.drop(present)
                _create_tables(archive)
                _fill_tables(archive)
                _migrate_forward()
                # Nobody is waiting for these any more, and they would change what has just been restored.
                Job.objects.active().update(state=State.FAILED, message=INTERRUPTED, finished=timezone.now())
                connection.check_constraints()
        except (DataError, IntegrityError) as error:
            raise UserError(REFUSED, cause=" ".join(str(error).split())[:300]) from error
        shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)
        if (files := Path(unpacked, FILES)).exists():
            shutil.move(files, settings.MEDIA_ROOT)
    if connection.vendor != "sqlite":
        # Without statistics, the first queries on a million rows would be planned for empty tables.
        connection.cursor().execute(f"ANALYZE {tables.quoted(tables.own_tables())}")
    return aside


def _aside_path(extension: str) -> Path:
    folder = settings.DATA_DIR / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"before-restore-{timezone.localtime():%Y%m%d-%H%M%S-%f}.{extension}"


def _move_damaged_database() -> Path | None:
    """A damaged SQLite file can be neither backed up nor emptied, so it is set aside as it is."""
    path = Path(connection.settings_dict["NAME"])
    if connection.vendor != "sqlite" or not path.exists():
        return None
    connection.close()
    try:
        with closing(sqlite3.connect(path)) as database:
            if database.execute("PRAGMA quick_check(1)").fetchone() == ("ok",):
                return None
    except sqlite3.OperationalError:
        return None  # busy or not permitted, which is no damage
    except sqlite3.DatabaseError:
        pass
    aside = _aside_path("damaged.sqlite3")
    for suffix in ("", "-wal", "-shm"):
        if (part := Path(f"{path}{suffix}")).exists():
            shutil.move(part, f"{aside}{suffix}")
    return aside


def _create_tables(archive: Archive) -> None:
    """As they were in the release that made the backup."""
    executor, applied = MigrationExecutor(connection), set(archive.manifest.migrations)
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
        if applied.issuperset(migration.replaces or [(migration.app_label, migration.name)])
    ]
    executor.migrate([], plan)


def _fill_tables(archive: Archive) -> None:
    names = [name for name in tables.own_tables() if name not in LEFT_OUT]
    expected = {name: set(tables.column_types(name)) for name in names}
    found = {table.name: set(table.columns) for table in archive.manifest.tables}
    if misfits := [name for name in expected | found if expected.get(name) != found.get(name)]:
        raise UserError(MISFIT, table=misfits[0])
    tables.defer_constraints()
    tables.empty(names)  # of rows that a migration added
    for table in archive.manifest.tables:
        tables.insert(table, archive.batches(table))
    # PostgreSQL alters no table that still has checks pending.
    connection.check_constraints()
    tables.reset_sequences(names)


def _migrate_forward() -> None:
    def check_after(action: str, *details: object) -> None:
        if action == "apply_success":
            connection.check_constraints()

    executor = MigrationExecutor(connection, check_after)
    executor.migrate(executor.loader.graph.leaf_nodes())
    # With nothing left to apply, this adds the content types and permissions of newer models.
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
