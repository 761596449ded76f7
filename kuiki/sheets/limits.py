"""How large a file may be. The largest official files are about 1 MB, 65,536 rows and 180 columns."""

from kuiki.labels import Label
from kuiki.sheets.errors import SheetError

MEGABYTE = 1024 * 1024
FILE_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 400 * MEGABYTE
ARCHIVE_FILES = 500
ROWS = 500_000
COLUMNS = 2_000
CELLS = 10_000_000


def check_file_size(file: str, size: int) -> None:
    if size > FILE_BYTES:
        cause = Label(
            "ファイルが上限の {limit} MB を超えています。年度や地域ごとに分けてください。",
            "The file is larger than the limit of {limit} MB. Split it by year or by area.",
        )
        raise SheetError(cause.format(limit=FILE_BYTES // MEGABYTE), file=file)


def check_unpacked_size(file: str, size: int) -> None:
    if size > UNPACKED_BYTES:
        cause = Label(
            "展開後の大きさが上限の {limit} MB を超えています。ファイルを分けてください。",
            "Unpacked, the file is larger than the limit of {limit} MB. Split it.",
        )
        raise SheetError(cause.format(limit=UNPACKED_BYTES // MEGABYTE), file=file)


def fits(rows: int, columns: int) -> bool:
    return rows <= ROWS and columns <= COLUMNS and rows * columns <= CELLS


def check_shape(file: str, sheet: str, rows: int, columns: int) -> None:
    if not fits(rows, columns):
        cause = Label(
            "表が {rows:,} 行 × {columns:,} 列以上あり、上限（{most_rows:,} 行、{most_columns:,} 列、"
            "{cells:,} セル）を超えています。表から離れたセルに入力がないか確かめるか、表を分けてください。",
            "The table has at least {rows:,} rows × {columns:,} columns, beyond the limit ({most_rows:,} rows, "
            "{most_columns:,} columns, {cells:,} cells). Look for stray cells far from the table, or split it.",
        ).format(rows=rows, columns=columns, most_rows=ROWS, most_columns=COLUMNS, cells=CELLS)
        raise SheetError(cause, file=file, sheet=sheet)
