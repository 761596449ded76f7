"""Writing a backup."""

import json
import os
import tempfile
from base64 import b64encode
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.utils import timezone

import kuiki
from kuiki.config.backups import tables
from kuiki.config.backups.archive import FILES, FORMAT, MANIFEST, Manifest, Table, is_backup
from kuiki.labels import Label, UserError

# A session in a stolen backup would be a way in.
LEFT_OUT = {tables.LEDGER, "django_session"}
LINE_BYTES, MOST_ROWS = 500_000, 4000
NOTHING = Label(
    "{folder} にはKuikiのデータがありません。KUIKI_DATA_DIR と DATABASE_URL を確認してください。",
    "There is no Kuiki data to back up in {folder}. Check KUIKI_DATA_DIR and DATABASE_URL.",
)
IN_THE_WAY = Label(
    "{path} はすでにあり、Kuikiのバックアップではありません。別のファイル名を指定してください。",
    "{path} exists and is not a Kuiki backup. Give another file name.",
)
NO_FOLDER = Label("フォルダー {path} がありません。", "The folder {path} does not exist.")


def back_up(path: Path, *, compression: int = 1) -> Manifest:
    """An earlier backup of the same name stays until this one is whole. Only its owner can read the file."""
    if not path.parent.is_dir():
        raise UserError(NO_FOLDER, path=path.parent)
    if path.is_dir() or (path.exists() and path.stat().st_size and not is_backup(path)):
        raise UserError(IN_THE_WAY, path=path)
    handle, draft = tempfile.mkstemp(prefix=f"{path.name}.", suffix=".partial", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=compression, strict_timestamps=False) as archive:
                manifest = _write(archive)
            file.flush()
            os.fsync(handle)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write(archive: ZipFile) -> Manifest:
    with tables.snapshot():
        if not (migrations := tables.applied_migrations()):
            raise UserError(NOTHING, folder=settings.DATA_DIR)
        created = timezone.localtime().isoformat(" ", "seconds")
        written = [_write_table(archive, name) for name in tables.own_tables() if name not in LEFT_OUT]
    media = Path(settings.MEDIA_ROOT)
    for stored in sorted(filter(Path.is_file, media.rglob("*"))):
        archive.write(stored, FILES + stored.relative_to(media).as_posix())
    manifest = Manifest(FORMAT, kuiki.__version__, created, migrations, written)
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))
    return manifest


def _write_table(archive: ZipFile, name: str) -> Table:
    types = tables.column_types(name)
    table = Table(name, list(types), [column for column, kind in types.items() if kind == "BinaryField"])
    size = 1
    with tables.reading(name, types) as cursor, archive.open(table.member, "w", force_zip64=True) as member:
        while rows := cursor.fetchmany(size):
            line = json.dumps(rows, ensure_ascii=False, separators=(",", ":"), default=_as_text).encode()
            member.write(line + b"\n")
            table.rows += len(rows)
            # Stored files go one at a time, since the next may be a thousand times the size of the last.
            if not table.binary:
                size = max(1, min(size * LINE_BYTES // len(line), size * 4, MOST_ROWS))
    return table


def _as_text(value: datetime | bytes) -> str:
    if isinstance(value, datetime):
        return str(value.astimezone(UTC).replace(tzinfo=None))
    return b64encode(value).decode()
