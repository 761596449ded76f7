"""What must hold for every method, whoever adds it."""

from collections import Counter
from itertools import pairwise

import pytest

from kuiki.factors.table import bundled_table
from kuiki.formulas import Explainer, parse_unit
from kuiki.inventory.methods.catalogue import INDICATORS, OPTIONS
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.registry import METHODS, QUESTIONS, Question
from kuiki.inventory.sample import sample_choices, sample_inputs, sample_rows
from kuiki.inventory.sample.world import MUNICIPALITIES, REGIONS
from kuiki.inventory.sample.world import PREFECTURE as SAMPLE_PREFECTURE
from support.methods import PREFECTURE, TOWN, inputs

SAMPLE_AREAS = [SAMPLE_PREFECTURE, *MUNICIPALITIES]


@pytest.mark.parametrize("sector", METHODS)
def test_with_no_data_every_method_is_not_estimated_and_says_what_it_needs(sector):
    for method in METHODS[sector].values():
        for kind in method.area_kinds:
            data = inputs(area=TOWN if kind == "municipality" else PREFECTURE, years=(2019, 2020))
            figures = list(Evaluation(data).sector(sector, method.id).figures())
            assert {(figure.t_co2e, figure.status) for figure in figures} == {(None, "NE")}, method.id
            needs = data.needs_of(sector, method.id, with_energy=True)
            assert needs.data or needs.options, method.id


@pytest.mark.parametrize("area", SAMPLE_AREAS)
def test_the_sample_estimates_and_explains_every_sector_it_chose(area):
    data = sample_inputs(area)
    evaluation, explainer = Evaluation(data), Explainer()
    for sector, method in data.choices.methods.items():
        result = evaluation.sector(sector)
        assert result.method_at(area, 2022).id == method, sector
        step = explainer.step(result.co2e, year=2022)
        assert step.value is not None, (sector, [str(cause.label) for cause in step.missing()])
        assert all(leaf.label for leaf in step.inputs() if leaf.value), sector


def test_sample_rows_are_valid_and_given_once():
    rows = sample_rows()
    assert [key for key, count in Counter((name, *row[:3]) for name, row in rows).items() if count > 1] == []
    codes = {region.code for region in REGIONS}
    for name, row in rows:
        indicator = INDICATORS[name]
        members = indicator.members(row.breakdown)
        assert row.area in codes
        assert all(
            axis.is_free or member in axis.by_id for axis, member in zip(indicator.breakdowns, members, strict=True)
        )
        assert name == "own_factor" or any(
            parse_unit(row.unit).converts_to(unit) for unit in indicator.units_of(members)
        )
    assert all(option in OPTIONS for area in SAMPLE_AREAS for option in sample_choices(area).options)


def test_every_question_leads_to_a_method_that_the_area_may_use():
    def ends(node):
        return ends(node.yes) + ends(node.no) if isinstance(node, Question) else [node]

    for (sector, kind), first in QUESTIONS.items():
        assert all(kind in METHODS[sector][method].area_kinds for method in ends(first)), (sector, kind)


def test_every_bundled_factor_has_a_known_unit_and_no_overlapping_years():
    for key, rows in bundled_table().rows.items():
        assert all(row.label.ja and row.label.en and parse_unit(row.unit) is not None for row in rows), key
        spans = sorted((row.year_from or 0, row.year_to or 9999) for row in rows)
        assert all(earlier[1] < later[0] for earlier, later in pairwise(spans)), key
