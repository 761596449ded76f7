"""Finds the messages in code and templates, and those of them that have no Japanese."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract
from django.utils.translation import templatize

from kuiki.ui.catalogs import JAPANESE, merged_catalog, read_topics

PACKAGE = JAPANESE.parent.parent
PLAIN, PLURAL, IN_CONTEXT, PLURAL_IN_CONTEXT = None, (1, 2), ((1, "c"), 2), ((1, "c"), 2, 3)
KEYWORDS = {"_": PLAIN, "gettext_noop": PLAIN} | {
    name + ending: arguments
    for name, arguments in [
        ("gettext", PLAIN),
        ("ngettext", PLURAL),
        ("pgettext", IN_CONTEXT),
        ("npgettext", PLURAL_IN_CONTEXT),
    ]
    for ending in ("", "_lazy")
}
PLACEHOLDER = re.compile(r"%\(\w+\)|\{\w+")


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in paths:
        found = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in found if file.suffix in (".py", ".html") and "migrations" not in file.parts)


def used_messages(paths: Iterable[Path]) -> Catalog:
    catalog = Catalog(locale="ja")
    for file in _files(paths):
        source = file.read_text(encoding="utf-8")
        if file.suffix == ".html":
            # Django turns a template into gettext calls amid filler, whose indentation Python would reject.
            source = re.sub(r"(?m)^[^\S\n]+", "", templatize(source))
        elif "gettext" not in source:
            continue
        for line, text, _comments, context in extract("python", io.BytesIO(source.encode()), KEYWORDS):
            catalog.add(text, locations=[(file.name, line)], context=context)
    return catalog


def untranslated(paths: Iterable[Path] = (PACKAGE,), folder: Path = JAPANESE) -> list[Message]:
    japanese = merged_catalog(folder)
    return [used for used in used_messages(paths) if used.id and japanese.get(used.id, used.context) is None]


def broken_placeholders(folder: Path = JAPANESE) -> list[Message]:
    """Translations that name a field their English does not have, which would fail when shown."""
    return [
        message
        for message in merged_catalog(folder)
        if message.id and set(PLACEHOLDER.findall(str(message.string))) - set(PLACEHOLDER.findall(str(message.id)))
    ]


def disagreements(folder: Path = JAPANESE) -> dict[str, dict[str, str]]:
    """Messages that topics translate differently, each with its translation by file."""
    translations: dict[str, dict[str, str]] = defaultdict(dict)
    for name, topic in read_topics(folder).items():
        for message in topic:
            if message.id:
                translations[f"{message.context or ''}|{message.id}".lstrip("|")][name] = str(message.string)
    return {text: by_file for text, by_file in translations.items() if len(set(by_file.values())) > 1}
