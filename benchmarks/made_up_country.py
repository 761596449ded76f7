"""Files for a country of any size, in the official layouts. Every municipality and every figure in them is made up."""

import csv
from collections.abc import Iterable, Iterator
from pathlib import Path

from country import CITY, LATEST_YEAR, MADE_UP

from kuiki.inventory.readers.directory import PREFECTURES
from kuiki.inventory.readers.published import SECTOR_HEADERS
from kuiki.sheets.codes import check_digit

PUBLISHED_YEARS = range(2013, LATEST_YEAR + 1)
# As in reality, statistics run ahead of the Ministry's results, and the standard method takes the later years.
STATISTICS_YEARS = range(2013, LATEST_YEAR + 3)
ACTIVITY = ["area", "year", "indicator", "breakdown", "value", "unit", "source"]
UNITS = {"population": "人", "households": "世帯", "shipments": "百万円"}
Row = list[object]


def write(folder: Path, towns_a_prefecture: int) -> None:
    towns = [f"{prefecture}{201 + number}" for prefecture in PREFECTURES for number in range(towns_a_prefecture)]
    towns[0] = CITY
    header = ["団体コード", "都道府県名（漢字）", "市区町村名（漢字）"]
    write_csv(folder / "codes.csv", header, _code_list(towns))
    header = ["市区町村コード", "市区町村", "年度", *map(min, SECTOR_HEADERS.values()), "排出量合計"]
    for year in PUBLISHED_YEARS:
        write_csv(folder / f"results {year}.csv", header, (_results(town, year) for town in towns))
    for year in STATISTICS_YEARS:
        write_csv(folder / f"statistics {year}.csv", ACTIVITY, _statistics(towns, year))
    projection = (
        [town, year, "population_projection", "", _size(town, year), "人", MADE_UP]
        for town in towns
        for year in range(2020, 2051, 10)
    )
    write_csv(folder / "projection.csv", ACTIVITY, projection)


def write_csv(path: Path, header: list[str], rows: Iterable[Row]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(rows)


def _size(town: str, year: int) -> int:
    return 100_000 + int(town) * 7 % 9_001 - 311 * (year - 2013)


def _name(town: str) -> str:
    return f"架空{town}町"


def _code_list(towns: list[str]) -> Iterator[Row]:
    for code in sorted([*towns, *(f"{prefecture}000" for prefecture in PREFECTURES)]):
        yield [code + check_digit(code), PREFECTURES[code[:2]], "" if code.endswith("000") else _name(code)]


def _results(town: str, year: int) -> Row:
    kilotonnes = [_size(town, year) / 64 + sector for sector in range(len(SECTOR_HEADERS))]
    return [town, _name(town), year, *kilotonnes, sum(kilotonnes)]


def _statistics(towns: list[str], year: int) -> Iterator[Row]:
    for indicator, unit in UNITS.items():
        yield from ([town, year, indicator, "", _size(town, year), unit, MADE_UP] for town in towns)
    # The resident register also states its sums.
    for area in ["00", *PREFECTURES]:
        whole = sum(_size(town, year) for town in towns if area in ("00", town[:2]))
        yield from ([area, year, name, "", whole, UNITS[name], MADE_UP] for name in ("population", "households"))
    yield ["00", year, "carbon", "rail", 2_000, "kt-C", MADE_UP]
    for sector in ("manufacturing", "residential"):
        yield from ([prefecture, year, "carbon", sector, 3_000, "kt-C", MADE_UP] for prefecture in PREFECTURES)
