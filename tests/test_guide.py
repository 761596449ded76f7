"""The staff guide calls every button, tab and heading what the page calls it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
IN_PROSE = {"bold", "太字", "English"}


@pytest.mark.parametrize("guide", ["guide.md", "guide.ja.md"])
def test_every_name_in_bold_is_a_whole_text_of_the_interface(guide):
    files = [*(ROOT / "kuiki/locale/ja").glob("*.po"), *(ROOT / "kuiki").rglob("*.py")]
    texts = "".join(file.read_text(encoding="utf-8") for file in files)
    names = set(re.findall(r"\*\*(.+?)\*\*", (ROOT / "docs" / guide).read_text(encoding="utf-8"))) - IN_PROSE
    assert len(names) > 50
    assert sorted(name for name in names if f'"{name}"' not in texts) == []
