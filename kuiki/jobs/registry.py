"""The kinds of job. Each app registers its own in its jobs.py."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

from django.utils.module_loading import autodiscover_modules

from kuiki.labels import Label, UserError

UNKNOWN_KIND = Label(
    "このバージョンのKuikiには「{kind}」という処理がありません。",
    "This version of Kuiki has no job called “{kind}”.",
)


class Progress(Protocol):
    def __call__(self, done: int, total: int, message: Label | str = "", /) -> None: ...


Handler = Callable[[dict[str, Any], Progress], dict[str, Any]]


@dataclass(frozen=True)
class Registration:
    run: Handler
    title: object


registrations: dict[str, Registration] = {}


def handler(kind: str, title: object = None) -> Callable[[Handler], Handler]:
    """Register `function(params, progress) -> dict`. It is run again after a crash, so it must be safe to repeat."""

    def register(function: Handler) -> Handler:
        registrations[kind] = Registration(function, title or kind)
        return function

    return register


@cache
def _discover() -> None:
    # On first use rather than at start-up, since handlers import pandas and most commands need none.
    autodiscover_modules("jobs")


def handler_for(kind: str) -> Handler:
    _discover()
    if kind not in registrations:
        raise UserError(UNKNOWN_KIND, kind=kind)
    return registrations[kind].run


def title_of(kind: str) -> object:
    _discover()
    return registrations[kind].title if kind in registrations else kind
