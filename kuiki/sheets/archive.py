"""Zip files of several tables."""

import io
import lzma
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from kuiki.labels import Label
from kuiki.sheets import limits
from kuiki.sheets.errors import SheetError

CORRUPT = Label(
    "ファイルが壊れているか、途中で切れています。ダウンロードか保存をやり直してください。",
    "The file is corrupt or cut short. Download or save it again.",
)
PROTECTED = Label(
    "パスワードで保護されています。パスワードを外して保存し直してください。",
    "The file is protected by a password. Save it again without one.",
)
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)


@contextmanager
def open_zip(file: str, content: bytes) -> Iterator[zipfile.ZipFile]:
    """Open a zip within the limits. zipfile stops at each member's declared size, so the declared sizes bind."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if any(member.flag_bits & _ENCRYPTED for member in archive.infolist()):
                raise SheetError(PROTECTED, file=file)
            limits.check_unpacked_size(file, sum(member.file_size for member in archive.infolist()))
            yield archive
    except _ZIP_FAULTS:
        raise SheetError(CORRUPT, file=file) from None


def is_archive(name: str, content: bytes) -> bool:
    """Whether this is a zip of files, and not a workbook or another document that is a zip inside."""
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return False
    with open_zip(name, content) as archive:
        return _DOCUMENT_PARTS.isdisjoint(archive.namelist())


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        # Windows writes names in cp932 and macOS in UTF-8, and neither says so.
        for encoding in ("utf-8", "cp932", "euc_jp"):
            try:
                name = member.orig_filename.encode("cp437").decode(encoding)
                break
            except UnicodeError:
                continue
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def is_clutter(path: str) -> bool:
    """What operating systems and Excel leave in folders."""
    parts = PurePosixPath(path).parts
    hidden = not parts or parts[-1].startswith((".", "~$")) or parts[-1].lower() in ("thumbs.db", "desktop.ini")
    return hidden or "__MACOSX" in parts


def unpack(name: str, content: bytes) -> list[tuple[str, bytes]]:
    """The files in a zip (and in the zips it holds), named `archive.zip/file`. Any other file is returned as it is."""
    limits.check_file_size(name, len(content))
    files = [(name, content)]
    for _depth in range(2):
        unpacked: list[tuple[str, bytes]] = []
        for outer, packed in files:
            unpacked += _members(outer, packed) if is_archive(outer, packed) else [(outer, packed)]
            limits.check_unpacked_size(name, sum(len(data) for _, data in unpacked))
            _check_count(name, len(unpacked))
        files = unpacked
    if not files:
        raise SheetError(Label("zipの中にファイルがありません。", "The zip holds no files."), file=name)
    return files


def _check_count(name: str, count: int) -> None:
    if count > limits.ARCHIVE_FILES:
        cause = Label("zipの中のファイルが上限の {limit} 個を超えています。", "The zip holds more than {limit} files.")
        raise SheetError(cause.format(limit=limits.ARCHIVE_FILES), file=name)


def _members(name: str, content: bytes) -> list[tuple[str, bytes]]:
    with open_zip(name, content) as archive:
        named = [(_member_name(member), member) for member in archive.infolist()]
        named = [(path, member) for path, member in named if not path.endswith("/") and not is_clutter(path)]
        _check_count(name, len(named))
        return [(f"{name}/{path}", archive.read(member)) for path, member in named]
