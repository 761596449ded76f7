from kuiki import formulas
from kuiki.formulas import Member, Origin, explain, leaf
from kuiki.formulas.explanation import describe
from kuiki.labels import Label


def number(name, value, unit="1"):
    return leaf({}, value, unit, Origin("statistic", Label.plain(name), Label.plain(f"source of {name}")))


def test_the_formula_is_written_in_words_and_numbers_with_only_the_brackets_it_needs():
    a, b, c = number("A", 10, "kt-C"), number("B", 4, "kt-C"), number("C", 25, "%")
    described = describe(
        explain(formulas.carbon_to_co2((a - b) * (1 - c)).to("t-CO2").named(Label.plain("Total"), "式1"))
    )
    assert described.formula == "(A − B) × (1 − C) × 44/12 × 1,000 (unit conversion)"
    assert described.numbers == "(10 kt-C − 4 kt-C) × (1 − 25 %) × 44/12 × 1,000"
    assert (described.shown, described.reference) == ("16,500 t-CO₂", "式1")
    assert [part.source for part in described.parts] == ["source of A", "source of B", "source of C"]


def test_a_divisor_that_is_a_product_keeps_its_brackets():
    assert describe(explain(number("A", 8) / (number("B", 2) * number("C", 2)))).formula == "A ÷ (B × C)"


def test_each_member_of_a_sum_is_a_part_under_its_own_name():
    fuels = [Member("coal", "石炭", "coal"), Member("oil", "石油", "oil")]
    use = leaf({"fuel": fuels}, [1, 2], "t", Origin("own", Label.plain("Use")))
    described = describe(explain((use * number("Heat", 3, "GJ/t")).named(Label.plain("Energy")).sum("fuel")))
    assert [(part.title, part.shown) for part in described.parts] == [
        ("Energy (coal)", "3 GJ"),
        ("Energy (oil)", "6 GJ"),
    ]


def test_a_fallback_says_so_on_the_value_that_stood_in():
    used = number("Local", None).otherwise(number("Default", 2), Label.plain("the default"))
    (part, _) = describe(explain(used * number("B", 3))).parts
    assert (part.title, part.notes) == ("Default", ["the default"])
