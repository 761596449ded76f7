"""類似団体の区分: designated, core and special cities, Tokyo's wards, and the peer groups of the rest."""

import re

from kuiki.inventory.readers.locate import NOTE_ROW, AreaLocator
from kuiki.inventory.readers.reading import AREA_DETAILS, AreaClass, AreaRow, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, find_columns, fold, is_blank, text_of

_HEADERS = {
    "code": {"団体コード", "市区町村コード"},
    "prefecture": {"都道府県名", "都道府県"},
    "name": {"市区町村名", "団体名", "市町村名"},
    "group": {"区分", "類型", "類似団体区分"},
}
_CLASSES: dict[str, AreaClass] = {
    "政令指定都市": "designated",
    "指定都市": "designated",
    "中核市": "core",
    "施行時特例市": "special",
    "特例市": "special",
    "特別区": "tokyo_ward",
}
_PEER_GROUP = re.compile(r"(都市|町村)([iv]+)[-−‐―ー]([0-9])")
_NUMERALS = {"i": "Ⅰ", "ii": "Ⅱ", "iii": "Ⅲ", "iv": "Ⅳ", "v": "Ⅴ"}


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    found = find_columns(sheet, _HEADERS, optional=["prefecture"])
    if found is None:
        return None
    groups = [row[found[1]["group"]] for row in sheet.head[found[0] + 1 :]]
    # A table of figures may carry the class beside them; it is not this list.
    is_list = "非選定" in sheet.head[found[0]] or sum(map(bool, sheet.head[found[0]])) == len(found[1])
    return found if is_list and any(group in _CLASSES or _PEER_GROUP.fullmatch(group) for group in groups) else None


def _read_sheet(sheet: Sheet, header: int, columns: dict[str, int], context: Context, out: Collector) -> None:
    locator = AreaLocator(
        sheet, context, header + 1, code=columns["code"], name=columns["name"], prefecture=columns.get("prefecture")
    )
    for number, row in sheet.body(header + 1):
        code = NOTE_ROW if is_blank(row[columns["name"]]) else locator.locate(number)
        if isinstance(code, Label):
            out.skip(sheet.place(number), code)
            continue
        group = fold(row[columns["group"]])
        area_class = _CLASSES.get(group, "other")
        if (match := _PEER_GROUP.fullmatch(group)) and match[2] in _NUMERALS:
            group = f"{match[1]}{_NUMERALS[match[2]]}－{chr(ord('０') + int(match[3]))}"
        elif group not in _CLASSES:
            cause = Label("「{text}」は類似団体の区分ではありません。", "“{text}” is not a class of municipality.")
            raise sheet.error(cause, number, columns["group"], text=text_of(row[columns["group"]]))
        name = text_of(row[columns["name"]])
        out.areas.append(AreaRow(code, name, parent=code[:2], area_class=area_class, peer_group=group))


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if found := _header(sheet):
            _read_sheet(sheet, *found, context, out)


READER = Reader(
    "area_classes",
    Label("類似団体の区分（都道府県別団体名一覧表）", "Classes and peer groups of municipalities"),
    lambda sheet: _header(sheet) is not None,
    read,
    AREA_DETAILS,
)
