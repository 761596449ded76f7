import pytest

from support.api import Api


@pytest.fixture
def api(installed, make_user):
    """`api("editor", "01202")` is a client with that role's token."""
    return lambda role, area=None, **options: Api(make_user(role, area), **options)
