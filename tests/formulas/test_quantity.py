import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kuiki import formulas
from kuiki.formulas import Key, Member, Origin, UnitError, conversion, explain, leaf, parse_unit
from kuiki.formulas.freezing import freeze, from_bytes, thaw, to_bytes
from kuiki.formulas.uncertainty import uncertainty
from kuiki.labels import Label

amounts = st.floats(0.001, 1e9)
maybe = st.none() | amounts


def number(value, unit="1", name="input", key=Key.OK, percent=None):
    return leaf({}, value, unit, Origin("statistic", Label.plain(name), uncertainty=percent), key)


def over(dimension, values, unit="t", is_list=False):
    origin = Origin("statistic", Label.plain(dimension))
    return leaf({dimension: values}, list(values.values()), unit, origin, open_axes=[dimension] if is_list else [])


@pytest.mark.parametrize(
    ("source", "target", "scale"),
    [("千t-CO₂", "t-CO2", 1e3), ("百万円", "万円", 100), ("万kWh", "GJ", 36), ("千ｍ³", "kL", 1e3), ("%", "1", 0.01)],
)
def test_units_convert_as_people_write_them(source, target, scale):
    assert conversion(source, target) == scale


@pytest.mark.parametrize(
    ("one", "other"), [("t-C", "t-CO2"), ("t", "t-dry"), ("m3", "Nm3"), ("t-CO2e-AR4", "t-CO2e-AR5"), ("人", "世帯")]
)
def test_different_things_do_not_add(one, other):
    with pytest.raises(UnitError):
        number(1, one) + number(1, other)


@given(st.sampled_from(["kg-CH4/(head*day)", "1", "1/year", "GJ/千Nm3", "t-CO2e-AR5/t-gas", "百万円", "kWh*t/%"]))
def test_a_unit_reads_back_from_its_own_text(text):
    assert parse_unit(str(parse_unit(text))) == parse_unit(text)


@given(amounts, amounts, st.sampled_from([("kWh", 1), ("MWh", 1e3), ("万kWh", 1e4), ("GJ", 1 / 0.0036)]))
def test_the_unit_of_entry_does_not_change_the_result(use, factor, entry):
    result = number(use / entry[1], entry[0]) * number(factor, "kg-CO2/kWh")
    assert result.to("t-CO2").at() == pytest.approx(use * factor / 1000)


def test_percent_is_a_unit():
    assert (number(200, "t") * (1 - number(30, "%"))).at() == pytest.approx(140)


@given(maybe, maybe, st.sampled_from(["+", "-", "*", "/", "min", "max"]))
def test_missing_never_turns_into_a_number(left, right, operation):
    step = explain(number(left, name="left").combine(operation, number(right, name="right")))
    lacking = [name for name, value in (("left", left), ("right", right)) if value is None]
    assert (step.value is None) == bool(lacking)
    assert [cause.label.en for cause in step.missing()] == lacking


def test_zero_times_missing_is_missing_but_what_does_not_occur_needs_no_factor():
    assert (number(0) * number(None)).status() == "NE"
    assert (number(None, key=Key.NO) * number(None)).cell() == (0, Key.NO)


def test_division_by_zero_is_not_estimated_and_says_why():
    (cause,) = explain(number(0) / number(0)).missing()
    assert "division by zero" in cause.note.en


@given(st.dictionaries(st.text("abcdef", min_size=1, max_size=2), maybe, min_size=1))
def test_parts_add_up_to_the_whole_however_they_are_grouped(parts):
    quantity = over("fuel", parts)
    grouped = quantity.group("fuel", "family", {member: member[0] for member in parts}).sum("family")
    expected = None if None in parts.values() else pytest.approx(math.fsum(parts.values()))
    assert quantity.sum("fuel").at() == expected
    assert grouped.at() == expected
    assert [part.value for part in explain(quantity.sum("fuel")).operands] == list(parts.values())


@given(st.dictionaries(st.text("abcdef", min_size=1, max_size=2), amounts, min_size=1), amounts)
def test_shares_give_back_the_whole(weights, whole):
    weight = over("area", weights)
    assert (number(whole, "t-C") * (weight / weight.sum("area"))).sum("area").at() == pytest.approx(whole)


def test_a_listed_amount_with_no_factor_is_missing_whichever_comes_first():
    use, factor = over("fuel", {"coal": 2, "peat": 1}, is_list=True), over("fuel", {"oil": 5, "coal": 3}, "GJ/t")
    for product in (use * factor, factor * use):
        assert (product.at(fuel="coal"), product.at(fuel="peat"), product.sum("fuel").at()) == (6, None, None)
    assert (use.pick(fuel=["coal"]) * factor).sum("fuel").at() == 6


def test_nothing_adds_nothing_and_alone_is_not_estimated():
    assert formulas.total([formulas.nothing("t"), number(2, "kt")]).at() == 2000
    assert (formulas.total([], "t").status(), (formulas.nothing("t") - number(1, "t")).status()) == ("NE", "NE")


def test_interpolation_is_linear_inside_and_holds_or_extends_outside():
    known = over("year", {2020: 100, 2025: None, 2030: 80, 2040: 20})
    years = [2018, 2020, 2025, 2035, 2042]

    def filled(**rules):
        return [value for _, value, _ in formulas.interpolate(known, years, **rules).cells()]

    assert filled() == [None, 100, 90, 50, None]
    assert filled(before="hold", after="hold") == [100, 100, 90, 50, 20]
    assert filled(before="extend", after="extend") == pytest.approx([104, 100, 90, 50, 8])
    assert {step.value for step in explain(formulas.interpolate(known, years), year=2035).inputs()} == {80, 20}


def test_a_branch_ignores_the_side_not_taken():
    assert formulas.where_positive(number(1), number(2), number(None)).at() == 2
    assert formulas.where_positive(number(None), number(2), number(3)).at() is None


def test_uncertainty_adds_in_quadrature_and_says_what_is_unstated():
    mined = number(3, percent=200) * number(10, "t", percent=10)
    assert round(uncertainty(explain(mined)).percent) == 200
    whole = uncertainty(explain(number(30, percent=10) + number(40, percent=10) + number(30)))
    assert (whole.percent, whole.unstated) == pytest.approx((5, 0.3))


def test_an_input_used_twice_errs_the_same_way_in_both_places():
    shared = number(2, percent=10)
    # 2 × (30 + 40) and 2 × (100 − 90) are both as uncertain as the 2.
    for figure in (shared * 30 + shared * 40, shared * 100 - shared * 90):
        assert uncertainty(explain(figure)).percent == pytest.approx(10)
    # x ÷ (x + 6) has the slope 6 ÷ 64, and x is uncertain by 0.2.
    assert uncertainty(explain(shared / (shared + 6))).absolute == pytest.approx(0.01875)


@pytest.mark.parametrize("write", [to_bytes, lambda frozen: json.dumps(frozen).encode()], ids=["by line", "one line"])
def test_an_explanation_survives_freezing(write):
    carbon = over("fuel", {Member("coal", "石\n炭", "Coal"): 0.0, "oil": 12}, "kt-C")
    step = explain(formulas.carbon_to_co2(carbon.sum("fuel")).to("t-CO2").named(Label("計", "Total"), "式1"))
    back = thaw(from_bytes(write(freeze({"total": step}))))("total")

    def outline(root):
        return [(s.operation, s.value, s.unit, s.label, s.place, s.origin, s.scale, s.reference) for s in root.walk()]

    assert back.value == pytest.approx(44_000)
    assert outline(back) == outline(step)
