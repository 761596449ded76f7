import pytest

from kuiki.factors import drafts
from kuiki.factors.editions import latest_edition
from kuiki.factors.setup import install
from support.editions import small_library


@pytest.fixture
def library(tmp_path):
    with small_library(tmp_path) as folder:
        yield folder


@pytest.fixture
def edition(db, library):
    install()
    return latest_edition()


@pytest.fixture
def draft(edition):
    return drafts.copy(edition, "next")
