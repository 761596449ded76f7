"""What every reader returns, and the builder that collects it."""

import datetime
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import TYPE_CHECKING, Literal, NamedTuple

from kuiki.labels import Label
from kuiki.sheets import Book, Sheet, SheetError, Value, find_years

if TYPE_CHECKING:
    import pandas as pd

    from kuiki.inventory.readers.directory import AreaDirectory

VALUE_COLUMNS = ["area", "year", "indicator", "breakdown", "value", "key", "unit", "source", "place"]
NATION = "00"
# Files that define areas are loaded before files that refer to them.
CODE_LIST, AREA_DETAILS, AREAS_AND_VALUES, VALUES = 0, 10, 20, 50
# General layouts come last, so that a reader made for the file has the first say.
GENERAL_LAYOUT = 90

AreaKind = Literal["prefecture", "municipality", "ward", "association"]
AreaClass = Literal["designated", "core", "special", "tokyo_ward", "other"]
Row = tuple[str, int, str, str, float, str, str, str, str]
Question = Literal["year", "prefecture", "area"]


@dataclass(frozen=True, slots=True)
class AreaRow:
    """An area as a file describes it. None means that the file does not say."""

    code: str
    name: str
    name_kana: str | None = None
    district: str | None = None
    kind: AreaKind = "municipality"
    parent: str | None = None
    area_class: AreaClass | None = None
    peer_group: str | None = None
    has_statistics: bool | None = None


class CodeChange(NamedTuple):
    old_code: str
    new_code: str
    old_name: str = ""
    date: datetime.date | None = None


class Skipped(NamedTuple):
    place: str
    reason: Label


@dataclass
class Reading:
    """Everything one file says. `rows` have VALUE_COLUMNS; an area's code is that of the day."""

    reader: str
    title: Label
    rows: list[Row] = field(default_factory=list)
    areas: list[AreaRow] = field(default_factory=list)
    complete_list: bool = False
    code_changes: list[CodeChange] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[Label] = field(default_factory=list)
    is_rounded: bool = False  # to whole numbers, as in a copy saved as shown
    outlines: dict[str, list[list[int]]] = field(default_factory=dict)  # the rings of a boundary file, by code

    @property
    def values(self) -> "pd.DataFrame":
        """The rows as a table."""
        import pandas as pd  # slow to import, and loading does without it

        return pd.DataFrame(self.rows, columns=VALUE_COLUMNS, dtype=object).astype({"year": int, "value": float})


class UnrecognisedFile(SheetError):
    """No reader knows the file. `is_table` says whether a mapping could still bring it in."""

    def __init__(self, cause: Label, *, file: str, is_table: bool = True) -> None:
        super().__init__(cause, file=file)
        self.is_table = is_table


class NeedsAnswer(SheetError):
    """The file leaves out something that the user can supply; read it again with the answer."""

    def __init__(self, error: SheetError, question: Question, guess: str = "") -> None:
        Exception.__init__(self, error.message)
        self.message, self.cause = error.message, error.cause
        self.question, self.guess = question, guess


@dataclass(frozen=True)
class Context:
    """The known areas, and the user's answers. An answer counts only where the file itself is silent."""

    directory: "AreaDirectory"
    year: int | None = None
    prefecture: str | None = None
    area: str | None = None

    def area_for(self, sheet: Sheet) -> str:
        if self.area is not None:
            return self.area
        cause = Label(
            "どの地域の値かがファイルから分かりません。団体コードか市区町村名の列を加えてください。",
            "The file does not say which area it is for. Add a column of codes or names.",
        )
        raise NeedsAnswer(sheet.error(cause), "area")

    def year_for(self, sheet: Sheet, stated: list[int] | None = None) -> int:
        """The one year that the sheet states, else the user's. A file's name is too easily wrong to be trusted."""
        years = list(dict.fromkeys(stated or []))
        if len(years) == 1:
            return years[0]
        if self.year is not None:
            return self.year
        cause = Label(
            "何年度の値かがファイルから分かりません。年度を指定してください。",
            "The file does not say which fiscal year it is for. Give the year.",
        )
        guesses = years or find_years(sheet.file.rpartition("/")[2])
        raise NeedsAnswer(sheet.error(cause), "year", str(guesses[0]) if guesses else "")


@dataclass(frozen=True)
class Reader:
    """One kind of file. A module of this package that has a `READER` is found by itself."""

    id: str
    title: Label
    recognises: Callable[[Sheet], bool]
    read: Callable[[Book, Context, "Collector"], None]
    order: int = VALUES
    telling_sheet: str = ""  # the name of a sheet that identifies a workbook of many, to be looked at first


@dataclass
class Collector:
    """A reading in the making."""

    title: Label
    rows: list[Row] = field(default_factory=list)
    areas: list[AreaRow] = field(default_factory=list)
    complete_list: bool = False
    code_changes: list[CodeChange] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[Label] = field(default_factory=list)
    is_rounded: bool = False

    def add(
        self,
        area: str,
        year: int,
        indicator: str,
        breakdown: str,
        value: Value | None,
        unit: str,
        place: str,
        source: str = "",
    ) -> None:
        """Record a value. An empty cell (None) records nothing, so it never replaces what is already known."""
        if value is None:
            self.skip(place, EMPTY_CELL)
        else:
            self.rows.append((area, year, indicator, breakdown, float(value.number), value.key, unit, source, place))

    def skip(self, place: str, reason: Label) -> None:
        self.skipped.append(Skipped(place, reason))

    def warn(self, warning: Label) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def finish(self, reader: str, book: Book) -> Reading:
        if not (self.rows or self.areas or self.code_changes or self.skipped):
            raise book.error(Label("見出しの下に値がありません。", "There are no values under the headers."))
        return Reading(
            reader,
            self.title,
            self._without_repeats(book),
            self.areas,
            self.complete_list,
            self.code_changes,
            self.skipped,
            self.warnings,
            self.is_rounded,
        )

    def _without_repeats(self, book: Book) -> list[Row]:
        if len(set(map(itemgetter(0, 1, 2, 3), self.rows))) == len(self.rows):
            return self.rows
        kept: dict[tuple[str, int, str, str], Row] = {}
        for row in self.rows:
            first = kept.setdefault(row[:4], row)
            if first is row:
                continue
            if first[5:7] != row[5:7] or not (row[5] or math.isclose(first[4], row[4], rel_tol=1e-12)):
                what = " ".join(str(part) for part in row[:4] if part)
                raise book.error(_CONFLICT, first=first[8], second=row[8], what=what)
            self.skip(row[8], _REPEATED)
        return list(kept.values())


EMPTY_CELL = Label("空欄（0 とはみなしません）", "Empty cell (not taken as zero)")
_REPEATED = Label("同じ値が前の行にもあります", "The same value appears earlier in the file")
_CONFLICT = Label(
    "セル {first} と {second} は同じ地域・年度・項目（{what}）なのに、値が違います。どちらかにしてください。",
    "Cells {first} and {second} give different values for the same area, year and item ({what}). Keep one.",
)
