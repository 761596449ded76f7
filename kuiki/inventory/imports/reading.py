"""Reading an upload with what the user has said so far, and recording what is still needed."""

from dataclasses import asdict, replace
from typing import Any

from kuiki.inventory.imports import preview
from kuiki.inventory.imports.models import SavedMapping, Upload
from kuiki.inventory.loading import area_directory, load_reading
from kuiki.inventory.readers import AreaDirectory, NeedsAnswer, Reading, UnrecognisedFile, identify
from kuiki.inventory.readers.guessing import MOST_SERIES, guess_mapping
from kuiki.inventory.readers.mapping import Mapping, fingerprint, table_in, tables_in
from kuiki.inventory.readers.reading import GENERAL_LAYOUT
from kuiki.labels import UserError
from kuiki.sheets import Book, column_letters, open_book, text_of

_ROWS_SHOWN, _COLUMNS_SHOWN = 5, 16


class _NeedsMapping(Exception):
    pass


def read(upload: Upload) -> Reading:
    content, directory = bytes(upload.content), area_directory()
    if upload.mapping is None:
        try:
            identified = identify(upload.name, content)
        except UnrecognisedFile as error:
            if not error.is_table:
                raise
        else:
            upload.order = identified.order
            return identified.read(directory=directory, **upload.answers)
    book = open_book(upload.name, content)
    upload.order = GENERAL_LAYOUT
    if upload.mapping is None:
        _recall(upload, book)
    _draw_outline(upload, book, directory)
    if not (upload.mapping and upload.mapping["series"]):
        raise _NeedsMapping
    return Mapping.from_json(upload.mapping).apply(book, directory=directory, **upload.answers)


def _recall(upload: Upload, book: Book) -> None:
    for table in tables_in(book):
        if saved := SavedMapping.objects.filter(area=upload.area, fingerprint=fingerprint(table)).last():
            upload.mapping = saved.mapping | {"sheet": table.sheet.name}
            upload.outline = {"recalled_from": saved.file_name}
            return


def _draw_outline(upload: Upload, book: Book, directory: AreaDirectory) -> None:
    """All that the mapping page shows, so that it need not open the file."""
    said = upload.mapping or {}
    table = table_in(book, said.get("sheet", ""))
    guess, candidates = guess_mapping(table, directory, said.get("keys"))
    series = guess.series
    if said.get("series"):
        chosen = Mapping.from_json(said).series
        series = [
            next((each for each in chosen if (each.column, each.where) == (blank.column, blank.where)), blank)
            for blank in (candidate.series for candidate in candidates)
        ]
    rows = table.sheet.rows[table.header.start : table.header.stop + _ROWS_SHOWN]
    outline: dict[str, Any] = {
        "fingerprint": fingerprint(table),
        "sheet": table.sheet.name,
        "sheets": [each.sheet.name for each in tables_in(book)],
        "keys": guess.keys,
        "columns": list({column.key: column.title for column in table.columns if column.role != "empty"}.items()),
        "titles": table.titles[:5],
        "letters": [column_letters(index) for index in range(min(table.sheet.width, _COLUMNS_SHOWN))],
        "first_row": table.header.start,
        "header_rows": len(table.header),
        "rows": [[text_of(cell)[:24] for cell in row[:_COLUMNS_SHOWN]] for row in rows],
        "candidates": [asdict(replace(each, series=one)) for each, one in zip(candidates, series, strict=True)][
            :MOST_SERIES
        ],
        "has_more": len(candidates) > MOST_SERIES,
        "dash": said.get("dash", ""),
    }
    upload.outline = {name: value for name, value in upload.outline.items() if name == "recalled_from"} | outline


def inspect(upload: Upload) -> None:
    """Read the upload and set it against the stored data, saving nothing but what was found."""
    upload.problem, upload.preview, upload.listing = {}, {}, b""
    try:
        loaded = load_reading(read(upload), upload.name, b"", owner=upload.area, dry_run=True)
    except _NeedsMapping:
        upload.state = Upload.State.MAPPING
    except NeedsAnswer as error:
        upload.state = Upload.State.QUESTION
        upload.problem = {"message": error.message, "question": error.question, "guess": error.guess}
    except UserError as error:
        upload.state, upload.problem = Upload.State.REFUSED, {"message": error.message}
    else:
        upload.state = Upload.State.READY if loaded.changes_anything else Upload.State.UNCHANGED
        upload.preview, upload.listing = preview.summarise(loaded), preview.pack_lines(loaded, upload.area)
    found = {
        name: getattr(upload, name)
        for name in ("state", "order", "mapping", "problem", "outline", "preview", "listing")
    }
    # If the user has answered anew or discarded the file meanwhile, this reading is out of date.
    Upload.objects.filter(pk=upload.pk, version=upload.version).update(version=upload.version + 1, **found)
