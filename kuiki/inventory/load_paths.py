"""Loading files and folders from disk as reference data, in an order in which areas come first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kuiki.inventory import observations
from kuiki.inventory.coverage import year_spans
from kuiki.inventory.loading import IN_FILE, area_directory, load_reading
from kuiki.inventory.readers import BoundaryFile, Identified, NeedsAnswer, UnrecognisedFile, identify, unpack
from kuiki.labels import Label, UserError
from kuiki.sheets import SheetError, limits
from kuiki.sheets.archive import is_clutter

NO_SUCH_PATH = Label("{path} がありません。", "{path} does not exist.")
UNREADABLE = Label("ファイルを開けません（{reason}）。", "The file cannot be opened ({reason}).")
REFUSED = Label("読み込めません：{cause}", "Not loaded: {cause}")
PASSED_OVER = Label("対象外：{cause}", "Skipped: {cause}")
YEAR_OPTION = Label("{cause}年度は --year で指定します。", "{cause} The option is --year.")
OWN_YEAR = Label(
    "--year の{given}年度ではなく、ファイルが示す{years}の値として読みました。",
    "Read as {years}, which the file states. --year {given} was not used.",
)
WHOLE_ZIP = Label("{cause}（zip内の他のファイルも取り込んでいません）", "{cause} Nothing else in the zip was loaded.")


@dataclass
class Report:
    """What became of one file: loaded, passed over in a folder, or refused."""

    name: str
    said: list[Label] = field(default_factory=list)
    problem: UserError | None = None
    is_failure: bool = False

    @property
    def is_read(self) -> bool:
        return self.problem is None

    def lines(self) -> list[Label]:
        if self.problem:
            return [(REFUSED if self.is_failure else PASSED_OVER).format(cause=self.problem.message)]
        return [IN_FILE.format(file=self.name, cause=sentence) for sentence in self.said]


@dataclass
class _File:
    """A file on disk with the tables in it, which are several if it is a zip. It loads whole or not at all."""

    name: str
    in_folder: bool
    tables: list[tuple[Identified | BoundaryFile, bytes]] = field(default_factory=list)
    passed_over: list[Report] = field(default_factory=list)

    def refusal(self, error: UserError) -> Report:
        is_excused = self.in_folder and isinstance(error, UnrecognisedFile | NeedsAnswer)
        if isinstance(error, NeedsAnswer) and error.question == "year":
            error = UserError(YEAR_OPTION, cause=error.message)
        problem = UserError(WHOLE_ZIP, cause=error.message) if len(self.tables) > 1 else error
        return Report(self.name, problem=problem, is_failure=not is_excused)


def load_paths(
    paths: Sequence[Path], *, year: int | None = None, user: Any = None, progress: Callable[[int, int, str], None]
) -> Iterator[Report]:
    """One bad file does not stop the others."""
    waiting: list[_File] = []
    found = list(_files(paths))
    for number, (path, in_folder) in enumerate(found):
        progress(number, 2 * len(found), path.name)
        file = _File(path.name, in_folder)
        try:
            _identify_tables(file, _read(path))
        except UserError as error:
            yield file.refusal(error)
            continue
        yield from file.passed_over
        waiting += [file] if file.tables else []
    waiting.sort(key=lambda file: file.tables[0][0].order)
    count = len(waiting)
    while waiting:
        file = waiting.pop(0)  # frees its parsed sheets once it is loaded
        progress(2 * count - len(waiting) - 1, 2 * count, file.name)
        try:
            with observations.writing():
                reports = [
                    _load(identified, content, year, user, file.in_folder) for identified, content in file.tables
                ]
        except UserError as error:
            reports = [file.refusal(error)]
        yield from reports


def _read(path: Path) -> bytes:
    try:
        limits.check_file_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise SheetError(UNREADABLE.format(reason=error.strerror), file=path.name) from None


def _identify_tables(file: _File, content: bytes) -> None:
    members = unpack(file.name, content)
    for name, member in members:
        try:
            file.tables.append((identify(name, member), member))
        except UnrecognisedFile as error:
            if len(members) == 1:
                raise
            file.passed_over.append(Report(name, problem=error))
    file.tables.sort(key=lambda table: table[0].order)


def _load(
    identified: Identified | BoundaryFile, content: bytes, year: int | None, user: Any, in_folder: bool
) -> Report:
    name = identified.name
    reading = identified.read(year=year, directory=area_directory())
    years = sorted({row[1] for row in reading.rows})
    # In a folder the option is meant for some other file.
    if year and years and year not in years and not in_folder:
        reading.warnings.append(OWN_YEAR.format(years=year_spans(years), given=year))
    return Report(name, load_reading(reading, name, content, user=user).sentences())


def _files(paths: Sequence[Path]) -> Iterator[tuple[Path, bool]]:
    for path in paths:
        if not path.exists():
            raise UserError(NO_SUCH_PATH, path=path)
    for path in paths:
        if path.is_dir():
            inside = sorted(each for each in path.rglob("*") if each.is_file())
            yield from ((each, True) for each in inside if not is_clutter(each.relative_to(path).as_posix()))
        else:
            yield path, False
