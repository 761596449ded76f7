"""Years and dates, Western and by Japanese era."""

import datetime
import re

from kuiki.labels import Label
from kuiki.sheets.cells import Cell, fold, text_of
from kuiki.sheets.errors import CellError

FIRST_YEAR, LAST_YEAR = 1900, 2100
# The year before each era's first, and its length. Plans written before 2019 count 平成 on into the future.
_ERAS = {"大正": (1911, 15), "昭和": (1925, 64), "平成": (1988, 62), "令和": (2018, 82)}
_ERAS |= {"s": _ERAS["昭和"], "h": _ERAS["平成"], "r": _ERAS["令和"]}
_ERAS |= {"昭": _ERAS["昭和"], "平": _ERAS["平成"], "令": _ERAS["令和"]}

_ERA_YEAR = rf"(?:{'|'.join(_ERAS)})\.?(?:元|[0-9]{{1,2}})"
_YEAR = rf"(?:{_ERA_YEAR}|(?:19|20|21)[0-9]{{2}})"
_ONE = rf"(?:fy)?({_YEAR})(?:\.0+)?(?:年度?末?|fy)?"
_WHOLE = re.compile(rf"{_ONE}(?:\((?:{_ONE}|実績値?|速報値?|確報値?|確定値?|暫定値?|推計値?|基準年度?)\))?(?:年度?)?")
_E_STAT = re.compile(r"((?:19|20)[0-9]{2})[01]00000")
_IN_TEXT = re.compile(rf"(?:(?<![a-z])fy|(?<![0-9a-z])|(?=[大昭平令]))({_YEAR})(?![0-9])")
_DATE = re.compile(rf"(?<![0-9a-z])({_YEAR})(?:年?\({_YEAR}年?\))?[年./-]([0-9]{{1,2}})[月./-]([0-9]{{1,2}})(?![0-9])")
_MONTH = re.compile(rf"({_YEAR})[年./-]([0-9]{{1,2}})月?分?")


def _western(text: str) -> int | None:
    era = text.rstrip("0123456789元.")
    count = int(text[len(era) :].lstrip(".").replace("元", "1"))
    if not era:
        return count if FIRST_YEAR <= count <= LAST_YEAR else None
    before, length = _ERAS[era]
    return before + count if 1 <= count <= length else None


def fiscal_year(date: datetime.date) -> int:
    return date.year if date.month >= 4 else date.year - 1


def parse_year(cell: Cell) -> int:
    """Read 2013, 2013年度, FY2013, H25, 平成25年度, 令和元年度, or a date (as the fiscal year it falls in)."""
    if isinstance(cell, datetime.date):
        return fiscal_year(cell)
    text = fold(cell).removeprefix("'")
    if match := _WHOLE.fullmatch(text) or _E_STAT.fullmatch(text):
        years = {_western(group) for group in match.groups() if group}
        if len(years) == 1 and (year := years.pop()):
            return year
    elif _DATE.match(text) and (date := find_date(text)):
        return fiscal_year(date)
    if not text:
        raise CellError(Label("年度が空欄です。", "The year is empty."))
    if re.fullmatch(r"(fy)?(元|[0-9]{1,2})(年度?)?", text):
        cause = Label(
            "年度「{text}」は元号がなく、2通りに読めます。「2013」や「平成25年度」のように書いてください。",
            "The year “{text}” has no era and reads two ways. Write it like 2013 or 平成25年度.",
        )
    else:
        cause = Label(
            "「{text}」は年度として読めません。「2013」「H25」「平成25年度」のように書いてください。",
            "“{text}” is not a year. Write it like 2013, H25 or 平成25年度.",
        )
    raise CellError(cause, text=text_of(cell)[:40])


def find_years(cell: Cell) -> list[int]:
    """Every different year named inside a title, a sheet name or a file name, in order."""
    text = re.sub(r"(?<=[成和]) | (?=年)", "", text_of(cell).lower())
    years = (_western(found) for found in _IN_TEXT.findall(text))
    return list(dict.fromkeys(year for year in years if year))


def find_date(cell: Cell) -> datetime.date | None:
    """The first date in a cell, such as 令和2年1月1日 or 2020-01-01."""
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    match = _DATE.search(fold(cell))
    if not match or not (year := _western(match[1])):
        return None
    try:
        return datetime.date(year, int(match[2]), int(match[3]))
    except ValueError:
        return None


def parse_month(cell: Cell) -> datetime.date | None:
    """The first day of the month that a header such as 2022.4 or 令和4年4月 names."""
    match = _MONTH.fullmatch(fold(cell))
    if match and (year := _western(match[1])) and 1 <= int(match[2]) <= 12:
        return datetime.date(year, int(match[2]), 1)
    return None
