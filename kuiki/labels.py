"""Text in both languages, for catalogue rows and for code that runs without Django."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_language_sources: list[Callable[[], str | None]] = [lambda: "en"]
_settled: ContextVar[bool | None] = ContextVar("is_japanese", default=None)


def follow_language(source: Callable[[], str | None]) -> None:
    """Make `str(label)` ask `source` for the language; the web application passes Django's."""
    _language_sources[0] = source


def is_japanese() -> bool:
    settled = _settled.get()
    return (_language_sources[0]() or "ja").startswith("ja") if settled is None else settled


@contextmanager
def one_language() -> Iterator[None]:
    """Ask for the language once, for work that writes thousands of labels and never switches it."""
    token = _settled.set(is_japanese())
    try:
        yield
    finally:
        _settled.reset(token)


@dataclass(frozen=True, slots=True)
class Label:
    ja: str
    en: str

    def __str__(self) -> str:
        return self.ja if is_japanese() else self.en

    def __bool__(self) -> bool:
        return bool(self.ja or self.en)

    @classmethod
    def plain(cls, text: str) -> "Label":
        """Text that has no translation, such as a name that someone typed."""
        return cls(text, text)

    def format(self, **fields: object) -> "Label":
        """Fill `{name}` fields; a field that is itself a label gives each language its own."""
        japanese = {name: field.ja if isinstance(field, Label) else field for name, field in fields.items()}
        english = {name: field.en if isinstance(field, Label) else field for name, field in fields.items()}
        return Label(self.ja.format(**japanese), self.en.format(**english))

    @classmethod
    def join(cls, labels: "list[Label] | tuple[Label, ...]", ja: str = "、", en: str = ", ") -> "Label":
        return cls(ja.join(label.ja for label in labels), en.join(label.en for label in labels))


class UserError(Exception):
    """Something the user can put right. Pages, commands and the API show its sentence as it is."""

    def __init__(self, message: Label | str, **fields: object) -> None:
        self.message = message.format(**fields) if isinstance(message, Label) and fields else message
        super().__init__(self.message)

    def __str__(self) -> str:
        return str(self.message)
