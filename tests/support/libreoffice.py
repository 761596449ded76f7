"""Editing a workbook as a user would, and having LibreOffice recalculate it."""

import io
import math
import re
import shutil
import subprocess
import zipfile
from xml.sax.saxutils import escape

import pytest
from python_calamine import CalamineWorkbook

from kuiki.formulas.excel import Address

TOLERANCE = 1e-9


def read(content):
    """The values that the file holds, as {sheet: rows}. Nothing is recalculated."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def without_results(content):
    """LibreOffice trusts a formula's stored result, so a check means nothing until those are gone."""
    parts = parts_of(content)
    for name in parts:
        if name.startswith("xl/worksheets/sheet"):
            parts[name] = re.sub(r'(?: t="str")?><f>([^<]*)</f><v>[^<]*</v>', r"><f>\1</f>", parts[name])
            assert "</f><v" not in parts[name]
    return zipped(parts)


def typed_into(content, values):
    """Put a number, a text or None (a blank) at each address. Stored results stay as they were."""
    parts, sheets = parts_of(content), CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names
    for address, value in values.items():
        part, cell = f"xl/worksheets/sheet{sheets.index(address.sheet) + 1}.xml", address.seen_from(address.sheet)
        (old,) = re.findall(rf'<c r="{cell}"[^>]*><v>[^<]*</v></c>', parts[part])
        if isinstance(value, str):
            new = f'<c r="{cell}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        else:
            new = "" if value is None else f'<c r="{cell}"><v>{value!r}</v></c>'
        parts[part] = parts[part].replace(old, new)
    return zipped(parts)


def through_libreoffice(workbooks, folder):
    """Open and save each of {name: bytes} in one call, as starting takes longer than calculating."""
    program = shutil.which("soffice") or pytest.skip("LibreOffice is not installed.")
    paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for path, content in zip(paths, workbooks.values(), strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    saved = (read((folder / "saved" / path.name).read_bytes()) for path in paths)
    return dict(zip(workbooks, saved, strict=True))


def agree(first, second):
    if isinstance(first, str) or isinstance(second, str):
        return first == second
    # The absolute part is for differences that cancel to nothing.
    return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def disagreements(first, second, sheets=None):
    """Every cell in which two readings differ."""

    def cells(book):
        return {
            Address(name, column, row): value
            for name in sheets or book
            for row, values in enumerate(book[name])
            for column, value in enumerate(values)
            if value != ""
        }

    one, other = cells(first), cells(second)
    pairs = ((address, one.get(address, ""), other.get(address, "")) for address in one | other)
    return [(address.seen_from(""), a, b) for address, a, b in pairs if not agree(a, b)]


def find(book, sheet, heading, *start):
    """The cell under a heading, in the one row that begins with these values."""
    (row,) = (number for number, values in enumerate(book[sheet]) if tuple(values[: len(start)]) == start)
    return Address(sheet, book[sheet][2].index(heading), row)


def value_at(book, sheet, heading, *start):
    address = find(book, sheet, heading, *start)
    return book[sheet][address.row][address.column]
