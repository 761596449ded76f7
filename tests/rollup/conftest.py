import pytest

from kuiki.plans import evaluation
from support.rollups import three_towns


@pytest.fixture
def towns(installed):
    evaluation.forget()
    three_towns()
