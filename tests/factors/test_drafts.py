from dataclasses import replace

import pytest

from kuiki.factors import drafts
from kuiki.factors.checks import Entry, InvalidFactors
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.models import Edition
from kuiki.factors.setup import install
from kuiki.factors.table import FactorRow, bundled_table
from kuiki.labels import Label, UserError
from support.editions import new_edition, publish, put, write_bundle

KEROSENE, CH4, DEFAULT = "carbon_factor/kerosene", "gwp/AR5/CH4", "electricity/basic/default/all"


def row(key, value, unit, first=None, last=None):
    return FactorRow(key, Label.plain("name"), value, unit, "", first, last, publication="test")


def doubts(draft):
    return [str(doubt) for difference in drafts.difference_from_before(draft) for doubt in difference.doubts]


def test_a_copy_has_the_same_rows_and_changing_it_leaves_the_original(edition, draft, factors_user):
    assert drafts.difference_from_before(draft) == []
    put(draft, KEROSENE, value=0.0222, user=factors_user)
    (difference,) = drafts.difference_from_before(draft)
    assert (difference.old.value, difference.relative, difference.doubts) == (0.0185, pytest.approx(0.2), ())
    assert table_of(edition).find(KEROSENE, 2020).value == 0.0185
    assert list(table_of(draft).rows) == list(table_of(edition).rows)
    (change,) = draft.changes.all()
    assert (change.user, change.before["value"], change.after["value"]) == (factors_user, "0.0185", "0.0222")
    with pytest.raises(UserError, match="already an edition named"):
        drafts.copy(edition, "next")


def test_wrong_rows_are_all_named_and_nothing_is_stored(draft):
    wrong = {
        "wrong dimension": row(KEROSENE, 0.07, "t-CO2/GJ", 1990, 1990),
        f"overlap those of {KEROSENE} (FY2009–2022)": row(KEROSENE, 0.02, "t-C/GJ", 2015, 2016),
        "is not known": row(KEROSENE, 0.02, "t-C/barrel", 1991, 1991),
        "No method reads": row("carbon_facter/kerosene", 0.02, "t-C/GJ"),
        "same form": row("carbon_factor/kerosene/extra", 0.02, "t-C/GJ"),
        "needs the same form as “electricity": row("electricity/cheap/a1/all", 0.1, "kg-CO2/kWh"),
        "has no member “camel”": row("enteric_ch4/camel", 0.05, "t-CH4/head"),
        "cannot be negative": row(KEROSENE, -1, "t-C/GJ", 1992, 1992),
        "cannot come before": row(KEROSENE, 0.02, "t-C/GJ", 1995, 1993),
        "Give a number": row(KEROSENE, float("nan"), "t-C/GJ", 1996, 1996),
        "Give the source": replace(row(KEROSENE, 0.02, "t-C/GJ", 1997, 1997), publication=""),
        "too long": row("carbon_factor/" + "x" * 200, 0.02, "t-C/GJ"),
    }
    entries = [Entry(each, Label.plain(f"row {number}")) for number, each in enumerate(wrong.values())]
    with pytest.raises(InvalidFactors) as refusal:
        drafts.change(draft, [*entries, Entry(row(DEFAULT, 0.0004, "t-CO2/kWh", 2021, 2021))], None)
    for number, (line, cause) in enumerate(zip(refusal.value.lines, wrong, strict=True)):
        assert line.en.startswith(f"row {number}, ") and cause in line.en
    assert (drafts.difference_from_before(draft), draft.version) == ([], 0)


def test_a_key_that_methods_need_stays_but_a_supplier_may_go(draft):
    table = table_of(draft)
    with pytest.raises(InvalidFactors, match=f"{CH4} .* has to stay"):
        drafts.change(draft, [], None, replacing=table.rows[CH4])
    with pytest.raises(InvalidFactors, match="has to stay"):
        drafts.change(draft, [], None, whole=True)
    assert drafts.change(draft, [], None, replacing=table.rows["electricity/basic/a0002/all"]).removed == 1


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"value": 0.0924}, []),
        ({"value": 0.0925}, ["5 times the earlier value"]),
        ({"value": 0.0037}, ["1/5 of the earlier value"]),
        ({"value": 0.0}, ["Zero or the sign changes from the earlier value"]),
        ({"value": None, "notation": "NE"}, ["The number becomes the notation key NE"]),
        ({"value": 18.5, "unit": "t-C/TJ"}, ["The unit changes from t-C/GJ to t-C/TJ"]),
        ({"unit": "t-C/TJ"}, ["The unit changes from t-C/GJ to t-C/TJ", "1/1,000 of the earlier value"]),
    ],
)
def test_five_times_or_another_unit_must_be_confirmed(draft, fields, expected):
    put(draft, KEROSENE, **fields)
    assert doubts(draft) == expected
    if expected:
        with pytest.raises(UserError, match=f"to be confirmed: 1, such as {KEROSENE}"):
            drafts.publish(draft, None, drafts.review_token(draft))
    assert publish(draft) == latest_edition()
    assert draft.changes.filter(kind="confirmed").count() == bool(expected)


def test_a_new_year_or_supplier_a_thousand_times_too_large_must_be_confirmed(draft):
    rows = [
        row(DEFAULT, 0.453, "t-CO2/kWh", 2021, 2021),
        row("electricity/basic/a0900/all", 0.731, "t-CO2/kWh", 2021, 2021),
        row("electricity/basic/a0901/all", 0.0005, "t-CO2/kWh", 2021, 2021),
    ]
    drafts.change(draft, list(map(Entry, rows)), None)
    assert doubts(draft) == [
        "1,000 times the value for FY2020 (0.000453 t-CO2/kWh)",
        "1,000 times the nearest factor of its kind (0.000731 t-CO2/kWh)",
    ]


def test_what_changes_during_a_review_or_an_edit_is_not_passed_over(draft):
    with pytest.raises(UserError, match="same as the edition before"):
        publish(draft)
    seen = table_of(draft).find(KEROSENE, 2020)
    put(draft, KEROSENE, value=0.02)
    with pytest.raises(UserError, match="Someone else changed this row"):
        drafts.change(draft, [Entry(replace(seen, value=0.03))], None, replacing=[seen])
    for meanwhile in (lambda: put(draft, KEROSENE, value=0.021), lambda: new_edition("other", CH4, value=30)):
        token = drafts.review_token(draft)
        meanwhile()
        with pytest.raises(UserError, match="While you were reviewing"):
            drafts.publish(draft, None, token)


def test_one_year_entered_leaves_the_other_years_of_a_longer_row(draft):
    drafts.enter_years(draft, [Entry(row(KEROSENE, 0.02, "t-C/GJ", year, year)) for year in (2009, 2015, 2025)], None)
    assert sorted((each.year_from, each.year_to, each.value) for each in table_of(draft).rows[KEROSENE])[1:] == [
        *((2009, 2009, 0.02), (2010, 2014, 0.0185), (2015, 2015, 0.02), (2016, 2022, 0.0185)),
        *((2023, 2024, 0.0187), (2025, 2025, 0.02), (2026, None, 0.0187)),
    ]


def upgrade(library, name="2025-04"):
    """A later Kuiki, whose edition revises two factors and adds one."""
    revised = {CH4: 29.8, "gwp/AR5/N2O": 273}
    rows = [replace(each, value=revised.get(each.key, each.value)) for each in bundled_table()]
    write_bundle(library, name, [*rows, row("oxidation/peat", 1.0, "1")])
    install()


def test_an_upgrade_adds_its_edition_and_never_alters_an_installed_one(edition, library):
    installed = list(edition.factors.order_by("pk").values())
    files = library / "2024-04" / "factors.csv"
    files.write_text(files.read_text().replace("0.0185", "0.0999"))
    upgrade(library)
    install()
    assert [each.name for each in Edition.objects.published()] == ["2025-04", "2024-04"]
    assert list(edition.factors.order_by("pk").values()) == installed


def test_an_upgrade_installs_even_if_an_administrator_has_taken_its_name(edition, library):
    own = drafts.copy(edition, "2025-04")
    upgrade(library)
    install()
    assert (latest_edition().name, Edition.objects.count(), own.factors.count()) == (
        "2025-04 (Kuiki)",
        3,
        edition.factors.count(),
    )


def test_an_upgrades_changes_are_brought_into_an_installations_own(draft, library):
    put(draft, KEROSENE, value=0.02)
    put(draft, CH4, value=27)
    upgrade(library)
    with pytest.raises(InvalidFactors, match="oxidation/peat"):
        publish(draft)
    counts, conflicts = drafts.bring_in(draft, latest_edition(), None)
    table = table_of(publish(draft))
    assert (counts, conflicts) == (drafts.Counts(1, 1, 0), [CH4])
    assert [table.find(key, 2020).value for key in (KEROSENE, CH4, "gwp/AR5/N2O")] == [0.02, 27, 273]


def test_a_copy_of_an_old_edition_gets_the_keys_that_newer_methods_need(edition, library):
    upgrade(library)
    table = table_of(drafts.copy(edition, "back"))
    assert (table.find("oxidation/peat", 2020).value, table.find(CH4, 2020).value) == (1, 28)
