import numpy as np
import pytest

from kuiki.formulas.display import fiscal_year, format_number, format_percent, format_significant


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (0.5, 0, "1"),
        (2.5, 0, "3"),
        (-2.5, 0, "-3"),
        (2.675, 2, "2.68"),
        (1.005, 2, "1.01"),
        (1234567.5, 0, "1,234,568"),
        (1250, -2, "1,300"),
        (-0.04, 1, "0.0"),
        (np.int64(1000), 1, "1,000.0"),
        (1e30, 0, "1" + ",000" * 10),
    ],
)
def test_numbers_round_half_away_from_zero(value, digits, text):
    assert format_number(value, digits) == text


@pytest.mark.parametrize("show", [format_number, format_percent, format_significant])
def test_missing_is_a_dash_and_a_notation_key_is_kept(show):
    assert [show(value) for value in (None, float("nan"), float("inf"), "", "NO")] == ["—", "—", "—", "—", "NO"]


def test_percentages_are_of_fractions():
    assert format_percent(0.285, 0) == "29%"
    assert [format_percent(value, signed=True) for value in (0.4567, -0.46, -0.0001)] == ["+45.7%", "-46.0%", "0.0%"]


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.000453, "0.000453"), (44 / 12, "3.66667"), (12345678.9, "12,345,679"), (100, "100"), (0, "0")],
)
def test_a_value_of_any_size_keeps_its_significant_figures(value, text):
    assert format_significant(value) == text


@pytest.mark.parametrize(
    ("year", "era"),
    [(1988, "昭和63"), (1990, "平成2"), (2013, "平成25"), (2018, "平成30"), (2019, "令和元"), (2030, "令和12")],
)
def test_a_fiscal_year_names_its_era(year, era):
    assert fiscal_year(year).ja == f"{year}年度（{era}年度）"
    assert fiscal_year(year).en == f"FY{year}"
