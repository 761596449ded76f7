"""The docs stay true to the code, and their links lead somewhere."""

import io
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from django.core.management import call_command, load_command_class

from kuiki.config.cli import own_commands
from kuiki.inventory.catalogue_page import REGENERATE
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
LINK = re.compile(
    r"""\]\(\s*(?:<([^>]+)>|([^\s)]+))  # [text](target) and ![text](target)
    | ^\[[^]^]+\]:\s*(\S+)              # [name]: target
    | \b(?:src|href)="([^"]+)"          # HTML
    """,
    re.MULTILINE | re.VERBOSE,
)


def read(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    """The ids that GitHub gives a page's headings; a repeated one is numbered."""
    text = FENCED.sub("", read(page))
    names = [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.+)", text)]
    numbered = {f"{name}-{names[:at].count(name)}" for at, name in enumerate(names) if name in names[:at]}
    return {*names, *numbered, *re.findall(r'\b(?:id|name)="([^"]+)"', text)}


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", read(page)))
    for link in map("".join, LINK.findall(prose)):
        parts = urlsplit(link)
        if parts.scheme or parts.netloc:
            continue
        target = page.parent / unquote(parts.path) if parts.path else page
        heading = unquote(parts.fragment) if target.suffix == ".md" else ""
        if not target.exists() or (heading and heading not in anchors(target)):
            yield link


def test_every_relative_link_and_image_resolves():
    pages = [*ROOT.glob("README*.md"), *DOCS.rglob("*.md")]
    assert DOCS / "methods" / "waste.md" in pages
    assert [f"{page.relative_to(ROOT)}: {link}" for page in pages for link in broken_links(page)] == []


def test_the_link_check_finds_missing_files_images_and_headings(tmp_path):
    (tmp_path / "other.md").write_text("# The `kuiki` command\n## 計画\n## 計画\n", encoding="utf-8")
    page = tmp_path / "page.md"
    page.write_text(
        "# Top\n[a](other.md#the-kuiki-command) [b](other.md#計画-1) [c](#top) [d](https://example.org/none)\n"
        "`[e](code.md)`\n```\n[f](fenced.md)\n```\n"
        '[g](gone.md) ![h](gone.png "title") [i](other.md#gone) [j](#gone) <img src="lost.png">\n[k]: lost.md\n',
        encoding="utf-8",
    )
    assert list(broken_links(page)) == ["gone.md", "gone.png", "other.md#gone", "#gone", "lost.png", "lost.md"]


@pytest.fixture(scope="module")
def catalogue():
    output = io.StringIO()
    call_command("methods", format="markdown", stdout=output)
    return output.getvalue()


def test_the_methods_page_is_what_the_catalogue_gives(catalogue):
    if read(DOCS / "methods.md") != catalogue:
        pytest.fail(f"docs/methods.md is stale. Regenerate it: {REGENERATE}", pytrace=False)


def test_the_catalogue_has_every_method_with_its_names_and_departures(catalogue):
    sections = {part.partition("`")[0]: part for part in catalogue.split("\n#### `")[1:]}
    methods = [
        each for sector in METHODS.values() for each in sector.values() if each.id not in (PUBLISHED, OWN_FIGURE)
    ]
    assert len(sections) == len(methods)
    for method in methods:
        texts = [method.label.ja, method.label.en, method.reference, *(each.en for each in method.departures)]
        assert all(text in sections[f"{method.sector}/{method.id}"] for text in texts), (method.sector, method.id)
    # 式21 of the manual; and 式14, which takes floor area only on request.
    assert (
        "- Inputs: `households`; the prefecture's `households`, `carbon`\n" in sections["residential/prefecture_share"]
    )
    usual, _, added = sections["commercial/prefecture_share"].partition("Inputs that options add")
    assert "`taxed_floor_area`" in added
    assert "`taxed_floor_area`" not in usual


@pytest.mark.parametrize(("name", "app"), own_commands().items())
def test_the_commands_page_has_each_command_with_its_options_and_columns(name, app):
    _, heading, rest = read(DOCS / "commands.md").partition(f"### `kuiki {name}`\n")
    assert heading, f"Describe `kuiki {name}` in docs/commands.md"
    section = rest.partition("\n#")[0]
    command = load_command_class(app, name)
    options = set(re.findall(r"--[a-z][a-z-]*", command.create_parser("kuiki", name).format_usage())) - {"--traceback"}
    assert options == set(re.findall(r"--[a-z][a-z-]*", section))
    assert [column for column in getattr(command, "columns", ()) if f"`{column}`" not in section] == []


def test_the_commands_page_has_every_environment_variable():
    used = {name for path in (ROOT / "kuiki").rglob("*.py") for name in re.findall(r'"(KUIKI_[A-Z_]+)"', read(path))}
    assert "KUIKI_DATA_DIR" in used
    assert {name for name in used if f"`{name}`" not in read(DOCS / "commands.md")} == set()
