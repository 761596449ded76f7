"""The kinds of job. Each app registers its own in its jobs.py."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol

from django.apps import apps
from django.utils.module_loading import module_has_submodule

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


def _registered(kind: str) -> Registration | None:
    """Handlers are slow to import, so no more apps are asked than it takes to find this one."""
    for app in apps.get_app_configs():
        if kind not in registrations and module_has_submodule(app.module, "jobs"):
            import_module(f"{app.name}.jobs")
    return registrations.get(kind)


def handler_for(kind: str) -> Handler:
    if found := _registered(kind):
        return found.run
    raise UserError(UNKNOWN_KIND, kind=kind)


def title_of(kind: str) -> object:
    return found.title if (found := _registered(kind)) else kind
