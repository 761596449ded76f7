"""Errors that say where in a file the trouble is."""

import re

from kuiki.labels import Label, UserError


class CellError(UserError):
    """A cell that cannot be read. The parsers know no place; `Sheet.parse` adds it."""

    @property
    def cause(self) -> Label:
        return self.message if isinstance(self.message, Label) else Label.plain(self.message)


class SheetError(UserError):
    """A file that cannot be read. `row` counts from 1 and `column` is in letters, as in Excel."""

    def __init__(self, cause: Label, *, file: str, sheet: str = "", row: int | None = None, column: str = "") -> None:
        self.cause = cause
        parts = [Label.plain(file)]
        if sheet:
            parts.append(Label(f"シート「{sheet}」", f"sheet “{sheet}”"))
        if row is not None and column:
            parts.append(Label(f"{row}行目（セル {column}{row}）", f"row {row} (cell {column}{row})"))
        elif row is not None:
            parts.append(Label(f"{row}行目", f"row {row}"))
        super().__init__(Label.join([Label.join(parts), cause], ja="：", en=": "))

    @classmethod
    def at(cls, cause: Label, file: str, place: str) -> "SheetError":
        """The error for a place as `Sheet.place` writes it."""
        match = re.fullmatch(r"(?:(.*)!)?([A-Z]*)([0-9]+)(?::[0-9]+)?", place)
        if not match:
            return cls(cause, file=file, sheet=place)
        return cls(cause, file=file, sheet=match[1] or "", row=int(match[3]), column=match[2])
