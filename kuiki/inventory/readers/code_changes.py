"""Changes of municipal code through mergers and city status, one row for each code that ended."""

from kuiki.inventory.readers.locate import NOTE_ROW
from kuiki.inventory.readers.reading import AREA_DETAILS, CodeChange, Collector, Context, Reader
from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, find_columns, find_date, is_blank, parse_code, text_of
from kuiki.sheets.codes import code_digits

_HEADERS = {
    "old_code": {"old_code", "oldcode", "旧コード", "旧団体コード", "変更前コード"},
    "new_code": {"new_code", "newcode", "新コード", "新団体コード", "変更後コード"},
    "old_name": {"old_name", "oldname", "旧名称", "旧市区町村名", "旧団体名"},
    "date": {"date", "施行日", "変更日", "施行年月日", "廃置分合等施行年月日"},
}


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    return find_columns(sheet, _HEADERS, optional=("old_name", "date"))


def _change(sheet: Sheet, number: int, columns: dict[str, int]) -> CodeChange:
    row = sheet.rows[number]
    old, new = (sheet.parse(parse_code, number, columns[name]) for name in ("old_code", "new_code"))
    if len(old) != 5 or len(new) != 5:
        raise sheet.error(Label("市区町村のコードではありません。", "These are not codes of municipalities."), number)
    date = None
    if "date" in columns and not is_blank(cell := row[columns["date"]]) and (date := find_date(cell)) is None:
        cause = Label(
            "「{text}」は日付として読めません。「2014-04-05」のように書いてください。",
            "“{text}” is not a date. Write it like 2014-04-05.",
        )
        raise sheet.error(cause, number, columns["date"], text=text_of(cell))
    return CodeChange(old, new, text_of(row[columns["old_name"]]) if "old_name" in columns else "", date)


def read(book: Book, context: Context, out: Collector) -> None:
    successors: dict[str, str] = {}
    for sheet in book:
        if not (found := _header(sheet)):
            continue
        header, columns = found
        for number, row in sheet.body(header + 1):
            if is_blank(row[columns["new_code"]]) and not code_digits(row[columns["old_code"]]):
                out.skip(sheet.place(number), NOTE_ROW)
                continue
            change = _change(sheet, number, columns)
            if change.old_code == change.new_code:
                out.skip(sheet.place(number), Label("コードが変わらない行", "The code does not change"))
            elif successors.setdefault(change.old_code, change.new_code) != change.new_code:
                cause = Label("旧コード {code} の新コードが2つあります。", "The old code {code} has two successors.")
                raise sheet.error(cause, number, code=change.old_code)
            elif change not in out.code_changes:
                out.code_changes.append(change)


READER = Reader(
    "code_changes",
    Label("市区町村コードの変更（廃置分合等）", "Changes of municipal codes"),
    lambda sheet: _header(sheet) is not None,
    read,
    AREA_DETAILS,
)
