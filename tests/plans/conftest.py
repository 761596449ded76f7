import pytest

from kuiki.plans import drafts
from support.stored_plans import small_town


@pytest.fixture
def town(installed, sapporo):
    small_town(sapporo.code)
    return sapporo


@pytest.fixture
def clerk(client, editor, town):
    client.force_login(editor)
    client.cookies["django_language"] = "en"
    drafts.working_plan(town)
    return client
