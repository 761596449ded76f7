"""The rules for missing values, as LibreOffice applies the formulas beside the quantities that they were made from."""

from itertools import product

import pytest
from django.utils import translation

from kuiki.formulas import (
    Explainer,
    Key,
    Origin,
    assumption,
    constant,
    exp,
    leaf,
    log,
    missing,
    nothing,
    stack,
    total,
    where_positive,
)
from kuiki.formulas.excel import LONGEST_FORMULA, Address, ranges_of, shown
from kuiki.labels import Label
from kuiki.plans.reports.workbook.book import NUMBER, Book, Sheet, number_format, years_text
from kuiki.plans.reports.workbook.workings import Workings
from support.libreoffice import (
    agree,
    disagreements,
    find,
    parts_of,
    read,
    through_libreoffice,
    typed_into,
    without_results,
)

TONNE = constant(1, "t")
EXPRESSIONS = {
    "product": lambda a, b, c: a * b / c,
    "difference": lambda a, b, c: a - (b - c),
    "sum": lambda a, b, c: total([a, b, c]),
    "sum in a product": lambda a, b, c: (a + b) * c,
    "sum below the line": lambda a, b, c: a / (b + c),
    "products in a sum": lambda a, b, c: total([a * b, c * c]),
    "remainder": lambda a, b, c: a * (1 - b / TONNE) * c,
    "bounds": lambda a, b, c: (a - b).at_least(0).at_most(c),
    "branch": lambda a, b, c: where_positive(a - b, c, a),
    "powers": lambda a, b, c: exp(-a / TONNE) * log(b / TONNE) * (c / TONNE) ** 2,
    "units": lambda a, b, c: a.to("kg") + b * constant(-3.5, "%") - c,
    "with nothing": lambda a, b, c: (nothing("t") + a - nothing("t")).at_most(nothing("t")) * b,
}
# These keep a missing factor of a NO apart only where the file was made with one; else they say "not estimated".
MADE_ONLY = {
    "product in a difference": lambda a, b, c: a * b / TONNE - c,
    "secret": lambda a, b, c: total([each.secret_as_zero() for each in (a, b, c)]),
    "secret share": lambda a, b, c: a.secret_as_zero() * b / c,
    "absent": lambda a, b, c: (nothing("t") * a).required() + b * c,
}
NUMBERS = (3.0, 2.0, 5.0)
HELD = list(product(*[(number, 0.0, "NO", "IE", "C", "NE") for number in NUMBERS]))
TYPED = [*product(*[(number * 2, "NO", "IE", None) for number in NUMBERS]), ("１２", 2.0, 5.0), (3.0, "x", 5.0)]
FIRST_YEAR = 1801


def statistic(name, values):
    """Each case is a year."""
    keys = [Key.OK if isinstance(v, float) else Key[v if v in ("NO", "IE", "C") else "NE"] for v in values]
    axes = {"area": ["13201"], "year": range(FIRST_YEAR, FIRST_YEAR + len(values))}

    def origin(place):
        return Origin("statistic", Label.plain(name), id=f"data:{name}:13201:{place['year']}:t:")

    return leaf(axes, [[v if isinstance(v, float) else None for v in values]], "t", origin, [keys])


def worked_out(expressions, cases):
    inputs = [statistic(name, values) for name, values in zip("abc", zip(*cases, strict=True), strict=True)]
    return {name: function(*inputs).named(Label.plain(name)) for name, function in expressions.items()}


def workbook_of(quantities):
    explainer, years = Explainer(), next(iter(quantities.values())).axes["year"]
    work, target = Workings(["13201"], years), Book("test", "")
    rows = {name: [explainer.step(quantity, year=year) for year in years] for name, quantity in quantities.items()}
    for name, steps in rows.items():
        work.add(Label.plain("all"), Label.plain(name), steps)
    work.lay_out()
    sheet = Sheet(target, "results", [10] * (len(years) + 1))
    for row, (name, steps) in enumerate(rows.items()):
        sheet.put(row, 0, name)
        for column, step in enumerate(steps, 1):
            work.link(sheet, row, column, step, {**NUMBER, "num_format": "0"})
    work.write(target)
    return target.close()


def scattered_sum():
    """Of every second one of 1,200 statistics: far more ranges than a formula or a function may have."""
    parts = {f"{number:04}": statistic(f"item{number}", [float(number), "NO"]) for number in range(1200)}
    every = stack("item", parts)
    return {"all": every.sum("item"), "even": every.pick(item=list(parts)[::2]).sum("item")}


def wrong(book, quantities, cases):
    results = {name: values for name, *values in book["results"]}
    return [
        (name, case, got, shown(value, key))
        for name, quantity in quantities.items()
        for case, got, (_, value, key) in zip(cases, results[name], quantity.cells(), strict=True)
        if not agree(got, shown(value, key))
    ]


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    with translation.override("en"):
        plain = workbook_of(worked_out(EXPRESSIONS, [NUMBERS] * len(TYPED)))
        made = {"held": workbook_of(worked_out(EXPRESSIONS | MADE_ONLY, HELD)), "long": workbook_of(scattered_sum())}
    cells = read(plain)
    edits = {
        find(cells, "Inputs", year, name): value
        for year, case in enumerate(TYPED, FIRST_YEAR)
        for name, value in zip("abc", case, strict=True)
    }
    made["typed"] = typed_into(plain, edits)
    bare = {name: without_results(content) for name, content in made.items()}
    return made, through_libreoffice(bare, tmp_path_factory.mktemp("formulas"))


def test_every_mix_of_numbers_and_keys_recalculates_to_the_quantity(books):
    made, recalculated = books
    assert wrong(recalculated["held"], worked_out(EXPRESSIONS | MADE_ONLY, HELD), HELD) == []
    assert disagreements(read(made["held"]), recalculated["held"]) == []


def test_keys_blanks_and_text_typed_over_numbers_keep_their_meaning(books):
    assert wrong(books[1]["typed"], worked_out(EXPRESSIONS, TYPED), TYPED) == []


@pytest.mark.parametrize(
    ("name", "case", "expected"),
    [
        ("product", (6.0, 4.0, 10.0), 2.4),
        ("product", (None, 4.0, 10.0), "NE"),
        ("product", ("NO", None, 10.0), "NO"),
        ("product", (6.0, 4.0, "NO"), "NE"),
        ("sum", (6.0, None, 10.0), "NE"),
        ("sum", (6.0, "NO", "IE"), 6),
        ("sum", ("NO", "NO", "IE"), "IE"),
        ("sum", ("１２", 2.0, 5.0), "NE"),
    ],
)
def test_a_cleared_cell_is_never_zero(books, name, case, expected):
    (row,) = (values for values in books[1]["typed"]["results"] if values[0] == name)
    assert row[1 + TYPED.index(case)] == expected


def test_a_sum_of_scattered_cells_stays_within_the_limits_of_a_formula(books):
    made, recalculated = books
    assert recalculated["long"]["results"] == [["all", 1199 * 1200 / 2, "NO"], ["even", 599 * 600, "NO"]]
    assert disagreements(read(made["long"]), recalculated["long"]) == []
    formulas = [text.split("</f>")[0] for part in parts_of(made["long"]).values() for text in part.split("<f>")[1:]]
    assert max(map(len, formulas)) < LONGEST_FORMULA
    assert max(formula.count(",") for formula in formulas) < 255


def test_a_setting_not_yet_typed_has_a_cell_to_fill_and_a_refusal_has_none():
    amount = statistic("a", [3.0])
    gaps = {"open": assumption(None, "%", Label.plain("rate")), "shut": missing("%", Label.plain("contradiction"))}
    book = read(workbook_of({name: (amount * gap).named(Label.plain(name)) for name, gap in gaps.items()}))
    assert [(row[0], row[2]) for row in book["Settings"][3:]] == [("rate", "NE")]
    assert book["results"] == [["open", "NE"], ["shut", "NE"]]


def test_neighbouring_cells_become_ranges_and_a_repeated_one_counts_twice():
    down = [Address("Inputs", 26, row) for row in (3, 4, 5, 5, 9)]
    assert ranges_of(down, "Inputs") == ["AA4:AA6", "AA6", "AA10"]
    assert ranges_of([Address("Tom's", column, 0) for column in (2, 0, 1)], "Other") == ["'Tom''s'!A1:C1"]


def test_formats_show_typed_digits_and_never_round_a_small_result_to_zero():
    assert number_format([1234567.891, 12.0]) == "#,##0"
    assert number_format([0.000453]) == "#,##0.000000"
    assert number_format([38.25, 40.0], as_typed=True) == "#,##0.00"
    assert number_format([3e-9]) == "0.000E+00"
    assert years_text([2013, 2015, 2014, 2018, None]) == "FY2013–2015, 2018"
