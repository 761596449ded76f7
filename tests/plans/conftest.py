import pytest

from support.stored_plans import small_town


@pytest.fixture
def town(installed, sapporo):
    small_town(sapporo.code)
    return sapporo
