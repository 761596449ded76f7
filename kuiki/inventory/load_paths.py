"""Loading files and folders from disk as reference data, in an order in which areas come first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kuiki.inventory.loading import IN_FILE, area_directory, load_reading
from kuiki.inventory.readers import Identified, NeedsAnswer, UnrecognisedFile, identify, unpack
from kuiki.labels import Label, UserError

TABLE_ENDINGS = (".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".ods")
NO_SUCH_PATH = Label("{path} がありません。", "{path} does not exist.")
REFUSED = Label("読み込めません：{cause}", "Not loaded: {cause}")
PASSED_OVER = Label("対象外：{cause}", "Skipped: {cause}")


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
    name: str
    content: bytes
    in_folder: bool
    identified: Identified


def load_paths(
    paths: Sequence[Path], *, year: int | None = None, user: Any = None, progress: Callable[[int, int, str], None]
) -> Iterator[Report]:
    """One bad file does not stop the others."""
    waiting: list[_File] = []
    found = list(_files(paths))
    for number, (path, in_folder) in enumerate(found):
        progress(number, 2 * len(found), path.name)
        try:
            members = unpack(path.name, path.read_bytes())
        except UserError as error:
            yield Report(path.name, problem=error, is_failure=True)
            continue
        for name, content in members:
            among_others = in_folder or len(members) > 1
            try:
                waiting.append(_File(name, content, among_others, identify(name, content)))
            except UserError as error:
                foreign = isinstance(error, UnrecognisedFile) or not name.lower().endswith(TABLE_ENDINGS)
                yield Report(name, problem=error, is_failure=not (among_others and foreign))
    waiting.sort(key=lambda file: file.identified.order)
    count = len(waiting)
    while waiting:
        file = waiting.pop(0)  # frees its parsed sheets once it is loaded
        progress(2 * count - len(waiting) - 1, 2 * count, file.name)
        try:
            reading = file.identified.read(year=year, directory=area_directory())
            yield Report(file.name, load_reading(reading, file.name, file.content, user=user).sentences())
        except UserError as error:
            yield Report(file.name, problem=error, is_failure=not (file.in_folder and isinstance(error, NeedsAnswer)))


def _files(paths: Sequence[Path]) -> Iterator[tuple[Path, bool]]:
    for path in paths:
        if not path.exists():
            raise UserError(NO_SUCH_PATH, path=path)
    for path in paths:
        if path.is_dir():
            inside = sorted(each for each in path.rglob("*") if each.is_file())
            # Hidden files and Excel's lock files are nobody's data.
            yield from ((each, True) for each in inside if not each.name.startswith((".", "~$")))
        else:
            yield path, False
