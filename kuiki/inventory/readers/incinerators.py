"""環境省 一般廃棄物処理実態調査, 焼却施設: one row a plant, under several rows of headers."""

import math
import re
from collections import Counter

from kuiki.inventory.methods.catalogue import Indicator, join_members
from kuiki.inventory.methods.waste.incinerators import CAPACITY, MOISTURE, PAPER_AND_CLOTH, PLASTICS, THROUGHPUT
from kuiki.inventory.readers.locate import NOTE_ROW, TOTAL_ROW, AreaLocator, is_note, is_total
from kuiki.inventory.readers.reading import AREAS_AND_VALUES, AreaRow, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, SheetError, Value, find_columns, find_date, find_years, fold, is_blank, text_of

_HEADERS = {
    "code": {"地方公共団体コード", "団体コード"},
    "operator": {"地方公共団体名"},
    "plant": {"施設名称", "施設名"},
    "throughput": {"年間処理量"},
    "furnace": {"炉型式"},
    "kind": {"施設の種類"},
    "prefecture": {"都道府県名"},
    "plant_code": {"施設コード"},
    "capacity": {"処理能力", "施設全体の処理能力"},
    "status": {"施設の改廃"},
}
_OPTIONAL = ("prefecture", "plant_code", "capacity", "status")
_ANALYSES = {PLASTICS: "ビニール、合成樹脂", PAPER_AND_CLOTH: "紙・布類", MOISTURE: "水分"}
_FURNACES = {"全連続": "continuous", "連続": "continuous", "准連続": "semi_continuous", "準連続": "semi_continuous"}
_FURNACES |= {"バッチ": "batch", "機械化バッチ": "batch", "固定バッチ": "batch"}
_NOT_RUNNING = re.compile("休止|廃止|建設中|移管")
_NOT_KNOWN = Value(math.nan, "NE")

IDLE = Label("この年度に処理量のない施設（休止・廃止・建設中など）", "A plant that burnt nothing that year")
OF_PREFECTURE = Label(
    "都道府県が運営する施設（市区町村・組合の焼却量に含めません）",
    "A plant run by a prefecture, which is part of no municipality's or association's incineration",
)
NO_THROUGHPUT = Label(
    "{operator}の「{plant}」は年間処理量が入っていません（{place}）。0 とはみなさず、未推計とします。",
    "“{plant}” of {operator} has no throughput ({place}). It is taken as not estimated, not as zero.",
)
YEAR_OF_NAME = Label(
    "指定された{given}年度ではなく、ファイルが示す{year}年度として読みました。違う場合はファイル名を直してください。",
    "Read as FY{year}, which the file states, not the FY{given} given. If that is wrong, correct the file's name.",
)
NO_COLUMN = Label("見出しに「{text}」の列がありません。", "No column is headed “{text}”.")
NOT_TONNES = Label(
    "年間処理量の単位が「{text}」です。t にしてください。", "Throughput is in “{text}”. It must be in t."
)
NO_FURNACE = Label(
    "炉型式「{text}」は読めません。全連続運転、准連続運転、バッチ運転のいずれかにしてください。",
    "The furnace type “{text}” is not known. It must be 全連続運転, 准連続運転 or バッチ運転.",
)
NO_NAME = Label("施設名称が空欄です。", "The plant's name is empty.")
NOT_AN_OPERATOR = Label(
    "「{text}」は市区町村か組合の団体コードではありません。",
    "“{text}” is not the code of a municipality or an association.",
)
NEGATIVE = Label("マイナスの値（{text}）になっています。", "The figure is negative ({text}).")
OVER_100 = Label("割合が100%を超えています（{text}）。", "The share is over 100% ({text}).")


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    return find_columns(sheet, _HEADERS, optional=_OPTIONAL)


def _year(sheet: Sheet, header: int, context: Context, out: Collector) -> int:
    """The published table states no year, so its name counts too, unless that is a date of saving."""
    name = sheet.file.rpartition("/")[2]
    texts = [sheet.name, *(text for text in sheet.texts_above(header) if "年度" in text)]
    stated = [year for text in texts for year in find_years(text)] or ([] if find_date(name) else find_years(name))
    year = context.year_for(sheet, stated)
    if context.year not in (None, year):
        out.warn(YEAR_OF_NAME.format(given=context.year, year=year))
    return year


class _Table:
    def __init__(self, sheet: Sheet, header: int, columns: dict[str, int], context: Context, out: Collector) -> None:
        self.sheet, self.columns, self.out = sheet, columns, out
        self.year = _year(sheet, header, context, out)
        below = (
            number for number, row in sheet.body(header + 1) if self._text(number, "plant") or row[columns["code"]]
        )
        self.start = next(below, len(sheet.rows))
        headers = sheet.head[header : self.start]
        self.analyses = {indicator: self._column(headers, text, header) for indicator, text in _ANALYSES.items()}
        for number, texts in enumerate(headers[1:], header + 1):
            if not re.fullmatch(r"(\(?(t|トン)(/年度?)?\)?)?", unit := texts[columns["throughput"]]):
                raise sheet.error(NOT_TONNES, number, columns["throughput"], text=unit)
        self.repeated_headers = sheet.rows[header : self.start]
        self.locator = AreaLocator(
            sheet, context, self.start, code=columns["code"], prefecture=columns.get("prefecture")
        )

    def _column(self, headers: list[list[str]], start: str, header: int) -> int:
        found = [column for texts in headers for column, text in enumerate(texts) if text.startswith(start)]
        if not found:
            raise self.sheet.error(NO_COLUMN, header, text=start)
        return found[0]

    def _text(self, number: int, name: str) -> str:
        return text_of(self.sheet.rows[number][self.columns[name]]) if name in self.columns else ""

    def read(self) -> None:
        running = []
        for number, row in self.sheet.body(self.start):
            first = next(cell for cell in row if not is_blank(cell))
            said = any(self._text(number, name) for name in ("code", "plant", "throughput"))
            if row in self.repeated_headers or is_note(first) or not said:
                self.out.skip(self.sheet.place(number), NOTE_ROW)
            elif is_total(first):
                self.out.skip(self.sheet.place(number), TOTAL_ROW)
            elif not (tonnes := self._throughput(number)):
                self.out.skip(self.sheet.place(number), IDLE)
            elif len(code := self._operator(number)) == 2:
                self.out.skip(self.sheet.place(number), OF_PREFECTURE)
            else:
                running.append((number, code, tonnes))
        names = Counter((code, self._text(number, "plant")) for number, code, _ in running)
        for number, code, tonnes in running:
            name = self._text(number, "plant")
            if not name:
                raise self.sheet.error(NO_NAME, number, self.columns["plant"])
            if names[code, name] > 1:
                name += f" ({self._text(number, 'plant_code') or number + 1})"
            self._add(number, code, name, tonnes)

    def _operator(self, number: int) -> str:
        code = self.locator.locate(number)
        if isinstance(code, Label):
            raise self.sheet.error(NOT_AN_OPERATOR, number, self.columns["code"], text=self._text(number, "code"))
        if code[2:3] in ("8", "9"):
            name = self._text(number, "operator").removesuffix("(廃止)") or code
            self.out.areas.append(AreaRow(code, name, kind="association", parent=code[:2]))
        return code

    def _amount(self, number: int, column: int, unit: str) -> Value | None:
        value = self.sheet.value(number, column, unit=unit)
        if value and (value.number < 0 or (unit == "%" and value.number > 100)):
            raise self.sheet.error(NEGATIVE if value.number < 0 else OVER_100, number, column, text=f"{value.number:g}")
        return value

    def _throughput(self, number: int) -> Value | None:
        """None for an idle plant. Leaving it off the list keeps a town that burns elsewhere from showing zero."""
        tonnes = self._amount(number, self.columns["throughput"], "t") or _NOT_KNOWN
        stopped = tonnes.key and _NOT_RUNNING.search(self._text(number, "status") + self._text(number, "plant"))
        return None if tonnes.number == 0 or tonnes.key == "NO" or stopped else tonnes

    def _furnace(self, number: int) -> str:
        if "ガス化" in self._text(number, "kind"):
            return "gasification"
        text = self._text(number, "furnace")
        furnace = _FURNACES.get(re.sub("(運転|燃焼式?|式)$", "", fold(text)))
        if furnace is None:
            raise self.sheet.error(NO_FURNACE, number, self.columns["furnace"], text=text)
        return furnace

    def _add(self, number: int, code: str, name: str, tonnes: Value) -> None:
        def add(indicator: Indicator, column: int, value: Value, *members: str) -> None:
            place = self.sheet.place(number, column)
            self.out.add(code, self.year, indicator.id, join_members([name, *members]), value, indicator.unit, place)

        if tonnes.key:
            place = self.sheet.place(number, self.columns["throughput"])
            self.out.warn(NO_THROUGHPUT.format(operator=self._text(number, "operator"), plant=name, place=place))
        # With no tonnage the type decides nothing, so a row left blank throughout need not stop the file.
        furnace = "continuous" if tonnes.key and not self._text(number, "furnace") else self._furnace(number)
        add(THROUGHPUT, self.columns["throughput"], tonnes, furnace)
        if "capacity" in self.columns:
            add(CAPACITY, self.columns["capacity"], self._capacity(number), furnace)
        for indicator, column in self.analyses.items():
            # A plant with no analysis has 0, nothing, or a remark such as 未実施.
            has_digits = re.search("[0-9]", text_of(self.sheet.rows[number][column]))
            if has_digits and (share := self._amount(number, column, "%")) and share.number > 0:
                add(indicator, column, share)

    def _capacity(self, number: int) -> Value:
        """A few plants write a shift's capacity in words, as in 8(t/8h); that is not a figure for a day."""
        try:
            capacity = self._amount(number, self.columns["capacity"], "t/日")
        except SheetError:
            return _NOT_KNOWN
        return capacity if capacity and self._text(number, "furnace") else _NOT_KNOWN


def read(book: Book, context: Context, out: Collector) -> None:
    for sheet in book:
        if found := _header(sheet):
            _Table(sheet, *found, context, out).read()
    out.areas = list({area.code: area for area in out.areas}.values())


READER = Reader(
    "incinerators",
    Label(
        "環境省「一般廃棄物処理実態調査」焼却施設",
        "Ministry of the Environment, Survey of Municipal Waste Treatment: incinerators",
    ),
    lambda sheet: _header(sheet) is not None,
    read,
    AREAS_AND_VALUES,
)
