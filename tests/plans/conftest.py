import pytest

from kuiki.factors.setup import install as install_factors
from support.stored_plans import small_town


@pytest.fixture
def factors(db):
    install_factors()


@pytest.fixture
def town(factors, sapporo):
    small_town(sapporo.code)
    return sapporo
