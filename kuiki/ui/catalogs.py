"""Merges the Japanese topic files into the one catalogue Django reads. The wheel's build runs this file on its own."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages.catalog import Catalog

JAPANESE = Path(__file__).resolve().parent.parent / "locale" / "ja"
COMPILED = Path("LC_MESSAGES", "django.mo")


def read_topics(folder: Path = JAPANESE) -> "dict[str, Catalog]":
    # Babel is imported late because every command passes through this module, and few need to compile.
    from babel.messages.pofile import read_po

    topics = {}
    for path in sorted(folder.glob("*.po")):
        with path.open(encoding="utf-8") as file:
            topics[path.name] = read_po(file, locale="ja")
    return topics


def merged_catalog(folder: Path = JAPANESE) -> "Catalog":
    """Every translated message. Where two topics translate the same one, the first by file name wins."""
    from babel.messages.catalog import Catalog

    merged = Catalog(locale="ja", charset="utf-8", fuzzy=False)
    for topic in read_topics(folder).values():
        for message in topic:
            text = message.string[0] if message.string and message.pluralizable else message.string
            if message.id and text and not message.fuzzy and merged.get(message.id, message.context) is None:
                merged[message.id] = message
    return merged


def compile_catalog(folder: Path = JAPANESE) -> None:
    from babel.messages.mofile import write_mo

    target = folder / COMPILED
    target.parent.mkdir(exist_ok=True)
    draft = target.with_name(f"draft-{os.getpid()}.mo")
    with draft.open("wb") as file:
        write_mo(file, merged_catalog(folder))
    draft.replace(target)


def compile_if_stale(folder: Path = JAPANESE) -> None:
    """Keep a checkout's catalogue current. An installed wheel has no topic files, and is left alone."""
    topics = list(folder.glob("*.po"))
    if not topics:
        return
    target = folder / COMPILED
    # The folder's own time changes when a topic is removed.
    changed = max(path.stat().st_mtime_ns for path in [folder, *topics])
    if not target.exists() or target.stat().st_mtime_ns < changed:
        compile_catalog(folder)
