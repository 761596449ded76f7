"""総務省 全国地方公共団体コード: every prefecture and municipality, and the wards of designated cities."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from kuiki.inventory.readers.directory import NORTHERN_VILLAGES, PREFECTURES, is_ward
from kuiki.inventory.readers.locate import NOTE_ROW
from kuiki.inventory.readers.reading import CODE_LIST, NATION, AreaRow, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, find_columns, is_blank, parse_code, text_of

_HEADERS = {
    "code": {"団体コード"},
    "prefecture": {"都道府県名(漢字)"},
    "name": {"市区町村名(漢字)"},
    "prefecture_kana": {"都道府県名(カナ)"},
    "kana": {"市区町村名(カナ)"},
}
# Japan has had over 1,700 municipalities at all times; a shorter list is an extract and retires nobody.
_FEWEST_IN_FULL_LIST = 1_700


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    return find_columns(sheet, _HEADERS, optional=("prefecture_kana", "kana"))


def _areas(sheet: Sheet, header: int, columns: dict[str, int], out: Collector) -> Iterator[AreaRow]:
    for number, row in sheet.body(header + 1):
        if is_blank(row[columns["name"]]) and is_blank(row[columns["prefecture"]]):
            out.skip(sheet.place(number), NOTE_ROW)
            continue
        code = sheet.parse(partial(parse_code, checked=True), number, columns["code"])
        texts = {name: text_of(row[column]) for name, column in columns.items()}
        if len(code) == 2:
            yield AreaRow(code, texts["prefecture"], texts.get("prefecture_kana"), kind="prefecture", parent=NATION)
        elif not texts["name"]:
            raise sheet.error(Label("市区町村名が空欄です。", "The name is empty."), number, columns["name"])
        else:
            yield AreaRow(
                code,
                texts["name"],
                texts.get("kana"),
                kind="ward" if is_ward(code) else "municipality",
                parent=code[:2],
                area_class="tokyo_ward" if re.fullmatch("131..", code) else None,
                has_statistics=code not in NORTHERN_VILLAGES,
            )


def read(book: Book, context: Context, out: Collector) -> None:
    areas: dict[str, AreaRow] = {}
    for sheet in book:
        if found := _header(sheet):
            areas |= {area.code: area for area in _areas(sheet, *found, out)}
    for ward in [area for area in areas.values() if area.kind == "ward"]:
        # Wards are numbered on from their city.
        cities = [code for code in areas if code[:3] == ward.code[:3] and code < ward.code and not is_ward(code)]
        if not cities:
            raise book.error(Label("{name} の市の行がありません。", "The city of {name} has no row."), name=ward.name)
        city = max(cities)
        areas[ward.code] = replace(ward, parent=city)
        areas[city] = replace(areas[city], area_class="designated")
    out.areas = list(areas.values())
    municipalities = sum(area.kind == "municipality" for area in out.areas)
    out.complete_list = municipalities >= _FEWEST_IN_FULL_LIST and all(code in areas for code in PREFECTURES)


READER = Reader(
    "code_list",
    Label(
        "総務省「全国地方公共団体コード」", "Ministry of Internal Affairs and Communications, local government codes"
    ),
    lambda sheet: _header(sheet) is not None,
    read,
    CODE_LIST,
)
