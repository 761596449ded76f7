"""The backup file: a zip of `manifest.json`, `tables/NAME.jsonl` and `files/…`.

A line of a table is a JSON list of rows. Values are in the form that SQLite stores and PostgreSQL also reads: times
as text in UTC, UUIDs as 32 digits, JSON as text. Binary columns are Base64.
"""

import json
import zlib
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.db.migrations.loader import MigrationLoader

import kuiki
from kuiki.labels import Label, UserError

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"
NO_FILE = Label("{path} がありません。", "{path} does not exist.")
UNREADABLE = Label(
    "{path} はKuikiのバックアップではないか、壊れています。何も変更していません。",
    "{path} is not a Kuiki backup, or is damaged. Nothing was changed.",
)
NEWER = Label(
    "このバックアップは、より新しいKuiki（{theirs}）で作成されています。このKuiki（{ours}）を更新してから復元してください。",
    "This backup was made by a newer Kuiki ({theirs}). Upgrade this one ({ours}) and then restore it.",
)


@dataclass
class Table:
    name: str
    columns: list[str]
    binary: list[str]
    rows: int = 0

    @property
    def member(self) -> str:
        return f"tables/{self.name}.jsonl"


@dataclass
class Manifest:
    format: int
    kuiki_version: str
    created: str
    migrations: list[tuple[str, str]]
    tables: list[Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)


@dataclass
class Archive:
    path: Path
    zip: ZipFile
    manifest: Manifest

    def batches(self, table: Table) -> Iterator[list[list[Any]]]:
        binary, count = [table.columns.index(name) for name in table.binary], 0
        with self.zip.open(table.member) as lines:
            for line in lines:
                rows = json.loads(line)
                for position in binary:
                    for row in rows:
                        row[position] = None if row[position] is None else b64decode(row[position])
                count += len(rows)
                yield rows
        if count != table.rows:
            raise UserError(UNREADABLE, path=self.path)


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as file:
            return "kuiki_version" in json.loads(file.read(MANIFEST))
    except (BadZipFile, KeyError, ValueError, TypeError, zlib.error):
        return False


@contextmanager
def checked(path: Path) -> Iterator[Archive]:
    """The open backup, once it is known to be whole and of a release that this one can bring up to date."""
    if not path.is_file():
        raise UserError(NO_FILE, path=path)
    if not is_backup(path):
        raise UserError(UNREADABLE, path=path)
    with ZipFile(path) as file:
        try:
            manifest = _manifest(json.loads(file.read(MANIFEST)))
            is_whole = {table.member for table in manifest.tables} <= set(file.namelist()) and not file.testzip()
        except (BadZipFile, KeyError, ValueError, TypeError, EOFError, zlib.error):
            is_whole = False
        if not is_whole:
            raise UserError(UNREADABLE, path=path)
        yield Archive(path, file, manifest)


def _manifest(stored: dict[str, Any]) -> Manifest:
    known = MigrationLoader(None).disk_migrations
    replaced = {key for migration in known.values() for key in migration.replaces}
    if stored["format"] > FORMAT or {tuple(key) for key in stored["migrations"]} - {*known, *replaced}:
        raise UserError(NEWER, theirs=stored["kuiki_version"], ours=kuiki.__version__)
    migrations = [(app, name) for app, name in stored["migrations"]]
    tables = [Table(**table) for table in stored["tables"]]
    return Manifest(stored["format"], stored["kuiki_version"], stored["created"], migrations, tables)
