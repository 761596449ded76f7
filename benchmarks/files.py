"""Loading a file of the usual size and one of ten times that, and refusing files beyond the limits.

The usual size is that of the largest real files: 17,410 values.
"""

import csv
import shutil
import sys
import zipfile
from collections.abc import Callable, Iterable
from itertools import chain, islice
from pathlib import Path

import xlsxwriter
from measure import DATA, Cost, Table, call, kuiki, scratch, times

from kuiki.inventory.readers import identify, read_file, unpack
from kuiki.labels import UserError

CODE_LIST = DATA / "areas" / "soumu_codes_000925835.xlsx"
HEADER = ["団体コード", "年度", "指標", "内訳", "値", "単位", "出典"]
LIMIT = 12
Rows = Iterable[list[object]]


def made_up_rows(years: int) -> Rows:
    areas = read_file(CODE_LIST.name, CODE_LIST.read_bytes()).areas
    codes = [area.code for area in areas if area.kind == "municipality" and area.has_statistics]
    # Made one at a time, because a child's peak memory starts from that of this process.
    return (
        [code, f"{year}年度", "人口", "", int(code) * 7 + year, "人", "架空の値"]
        for code in codes
        for year in range(2020 - years, 2020)
    )


def write_csv(path: Path, rows: Rows) -> None:
    with path.open("w", encoding="cp932", newline="") as file:
        csv.writer(file).writerows(chain([HEADER], rows))


def write_xlsx(path: Path, rows: Rows) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(chain([HEADER], rows)):
            sheet.write_row(number, 0, row)


def growth(table: Table, prepared: Path, suffix: str, write: Callable[[Path, Rows], None]) -> None:
    def load(rows: Rows) -> Cost:
        with scratch() as folder:
            write(folder / f"table.{suffix}", rows)
            copies = (shutil.copytree(prepared, folder / str(attempt)) for attempt in range(2))
            return min(kuiki(copy, "load", folder / f"table.{suffix}") for copy in copies)

    start, usual, large = load(islice(made_up_rows(1), 1)), load(made_up_rows(10)), load(made_up_rows(100))
    memory = (large.megabytes - start.megabytes) / (usual.megabytes - start.megabytes)
    table.add(f"`kuiki load`, {suffix}", usual, large, times(large, usual, LIMIT), f"{memory:.1f}")


def reading(table: Table, path: Path, write: Callable[[Path, Rows], None]) -> None:
    def read(years: int) -> Cost:
        write(path, made_up_rows(years))
        return call(lambda: read_file(path.name, path.read_bytes()), tries=1)

    usual, large = read(10), read(100)
    table.add(f"Reading alone, {path.suffix[1:]}", usual, large, times(large, usual, LIMIT), "")


def refusals(folder: Path) -> None:
    table = Table("refusals", "Refusing", "Time")
    with xlsxwriter.Workbook(folder / "a cell at XFD1048576.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with zipfile.ZipFile(folder / "500 MB unpacked.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(50):
            archive.writestr(f"{number}.csv", b"0" * 10 * 2**20)
    (folder / "600,000 rows.csv").write_bytes(b"01100,2020,population,,1,person\n" * 600_000)
    for path in sorted(folder.iterdir()):

        def refuse(path: Path = path) -> None:
            try:
                identify(*unpack(path.name, path.read_bytes())[0])
            except UserError:
                return
            sys.exit(f"{path.name} was not refused")

        table.add(path.name, call(refuse, tries=1))


def main() -> None:
    table = Table("files", "Work", "17,410 rows", "174,100 rows", "Ratio", "Ratio of memory beyond start-up")
    with scratch() as prepared:
        kuiki(prepared, "setup")
        kuiki(prepared, "load", CODE_LIST)
        growth(table, prepared, "csv", write_csv)
        growth(table, prepared, "xlsx", write_xlsx)
    with scratch() as folder:
        reading(table, folder / "table.csv", write_csv)
        reading(table, folder / "table.xlsx", write_xlsx)
    with scratch() as folder:
        refusals(folder)


if __name__ == "__main__":
    main()
