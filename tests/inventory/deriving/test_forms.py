import re

import pytest

from kuiki.factors import drafts
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.setup import install
from kuiki.formulas import explain
from kuiki.inventory import runs
from kuiki.inventory.deriving.catalogue import DERIVATIONS
from kuiki.inventory.methods.combustion.furnaces import furnace_factor
from kuiki.inventory.models import Revision
from kuiki.inventory.pins import next_pins
from support.editions import small_library
from support.metered_town import KEROSENE, commerce, enter, metered

URL = "/areas/01100/factors/derive/?what="
# 10,000 GJ of fuel oil A at 0.0189 t-C/GJ is 693 t-CO2.
OIL = ("fuel_oil_a", 10_000, "GJ")


@pytest.fixture(autouse=True)
def signed_in(db, tmp_path, client, editor):
    client.force_login(editor)
    client.cookies["django_language"] = "en"
    with small_library(tmp_path):
        install()
        yield


def form(year=2021, **values):
    """A list stands for a table, and each tuple in it for a row of fuel, amount and unit."""
    fields = {"year": year, "source": "the annual report"}
    for name, value in values.items():
        for number, row in enumerate(value if isinstance(value, list) else ()):
            cells = row if isinstance(row, dict) else dict(zip(("fuel", "amount", "unit"), row, strict=True))
            fields |= {f"{name}-{number}-{column}": cell for column, cell in cells.items()}
    return fields | {name: value for name, value in values.items() if not isinstance(value, list)}


def derive_and_save(client, url, fields):
    page = client.post(url, fields).context
    assert not page["form"].errors
    assert client.post(url, fields | {"save": page["shown"]}).status_code == 302
    return page["result"].factor.at()


def test_every_form_opens_and_says_what_an_empty_one_lacks(client):
    for name in DERIVATIONS:
        assert client.get(URL + name).status_code == 200
        page = client.post(URL + name, form()).context
        assert page["form"].errors and "result" not in page


@pytest.mark.parametrize(
    ("name", "fields", "printed"),
    [
        ("electricity", {"delivered": 798_971_000, "own_co2": 251_738_400, "purchased_co2": 33_674_000}, "0.357225"),
        ("other_electricity", {"consumed": 110_294_000, "sold_on": 11_365_000, "own_co2": 73_208_600}, "0.60175"),
    ],
)
def test_the_papers_figures_for_1998_typed_into_the_form(client, name, fields, printed):
    page = client.post(URL + name, form(1998, own_share=100, **fields))
    assert page.context["result"].amounts[0].startswith(printed)


def test_a_towns_power_company_gives_the_areas_factor(client, sapporo):
    fields = form(
        delivered="5,000",
        own_fuel=[OIL, ("wood", 500, "t")],
        own_share=50,
        bought=1000,
        bought_factor=0.4,
        received=[("fuel_oil_a", 1000, "MWh")],
        efficiency=36,
    )
    expected = (693 / 2 + 400 + 693) / 5000
    assert derive_and_save(client, URL + "electricity", fields) == pytest.approx(expected)
    assert commerce(metered(sapporo, "electricity", "MWh"))[2021] == pytest.approx(1000 * expected)
    step = explain(runs.evaluation_of(runs.current_run(sapporo)).sector("commercial").co2e, year=2021)
    (own,) = [leaf.origin for leaf in step.inputs() if leaf.origin.kind == "own_factor"]
    assert "Derived from the annual report" in str(own.source) and "Fuel oil A 10,000 GJ" in str(own.note)
    assert "Thermal efficiency: 36 %" in bytes(Revision.objects.exclude(file=None).get().file.content).decode()


def test_a_named_supplier_counts_by_its_share(client, sapporo):
    fields = form(2020, supplier="みどり電力", own_fuel=[OIL], consumed=900, sold_on=100)
    assert derive_and_save(client, URL + "other_electricity", fields) == pytest.approx(0.693)
    enter(sapporo, "supplier_share", "electricity/みどり電力/all", 50, "%")
    enter(sapporo, "supplier_share", "electricity/その他/all", 50, "%")
    assert commerce(metered(sapporo, "electricity", "MWh"))[2020] == pytest.approx((693 + 453) / 2)


@pytest.mark.parametrize(
    ("name", "fields", "carrier", "tonnes"),
    [
        # Two thirds of the energy put in is counted, so 8,000 of the 12,000 GJ sold.
        ("heat", {"fuel": [OIL], "waste_heat": 5000, "sold": 12_000}, "heat", 693 / 8),
        ("heat", {"refuse_heat": 5000, "sold": 4000}, "heat", 0),
        ("city_gas", {"feedstock": [("lng", 9331, "Gg-C")], "produced": 664_661}, "city_gas", 51.4753),
        (
            "blast_furnace_gas",
            {
                "charged": [("coke", 14_404, "Gg-C")],
                "converter": [("converter_gas", 2541, "Gg-C")],
                "produced": 434_801,
            },
            "blast_furnace_gas",
            100.0404,
        ),
    ],
)
def test_a_saved_factor_reaches_the_inventory(client, sapporo, name, fields, carrier, tonnes):
    derive_and_save(client, URL + name, form(**fields))
    assert commerce(metered(sapporo, carrier))[2021] == pytest.approx(tonnes, rel=1e-5)


@pytest.mark.parametrize(("furnace", "fuel"), [("other_boiler", "fuel_oil_a"), ("gas_turbine", "biogas")])
def test_a_furnaces_factor_is_the_one_its_method_reads_even_where_the_manual_has_none(client, sapporo, furnace, fuel):
    fields = form(gas="CH4", furnace=furnace, fuel=fuel, burnt="fuel_oil_a", flue=[{"concentration": 2, "oxygen": 7}])
    derive_and_save(client, URL + "furnace", fields)
    factor = furnace_factor(next_pins(sapporo).inputs("01100", [2020, 2021]), "CH4", furnace, fuel).to("kg-CH4/TJ")
    assert factor.at(year=2021) == pytest.approx(0.498721, rel=1e-5) != factor.at(year=2020)


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("other_electricity", {"own_fuel": [OIL], "consumed": 0}, "division by zero"),
        ("other_electricity", {"own_fuel": [("lng", 5, "kL")], "consumed": 9}, "Give LNG in one of t, GJ"),
        ("other_electricity", {"own_fuel": [("lng", "", "t")], "consumed": 9}, "required"),
        ("other_electricity", {"consumed": 9}, "at least one source"),
        ("electricity", {"delivered": 9, "bought": 5}, "Enter “Factor of the power bought”"),
        ("electricity", {"delivered": 9, "own_co2": 5, "own_share": 150}, "100 or less"),
        ("heat", {"fuel": [OIL], "power": 10, "sold": 9}, "cannot be worked out: .*emission factor"),
        (
            "blast_furnace_gas",
            {"charged": [("coke", 1, "t-C")], "converter": [("converter_gas", 2, "t-C")], "produced": 1},
            "negative",
        ),
    ],
)
def test_figures_that_give_no_factor_say_why(client, name, fields, message):
    errors = client.post(URL + name, form(**fields)).context["form"].errors
    assert re.search(message, errors.as_text())


def test_only_a_figure_that_was_shown_is_saved(client):
    fields = form(own_fuel=[OIL], consumed=1000)
    shown = client.post(URL + "other_electricity", fields).context["shown"]
    assert "nothing was saved" in client.post(URL + "other_electricity", fields | {"consumed": 9, "save": shown}).text
    assert not Revision.objects.exists()


def test_a_factor_administrator_saves_into_a_draft(client, factors_user):
    draft = drafts.copy(latest_edition(), "next")
    client.force_login(factors_user)
    url = f"/factors/editions/{draft.pk}/derive/?what="
    derive_and_save(client, url + "heat", form(supplier="Town Heat", fuel=[OIL], sold=10_000))
    flue = [{"concentration": 22.4, "flow": 1000, "heat": 1000}]
    derive_and_save(client, url + "measured_flow", form(gas="N2O", furnace="other_furnace", fuel="lng", flue=flue))
    table = table_of(draft)
    row = table.find("heat/basic/townheat/all", 2021)
    assert (row.value, row.unit) == (pytest.approx(0.0693), "t-CO2/GJ")
    assert "販売熱量 10,000 GJ" in row.note.ja and "Heat sold 10,000 GJ" in row.note.en
    furnace = [table.find("furnace_n2o/other_furnace/gas", year) for year in (2020, 2021, 2022)]
    assert furnace[0].value == furnace[2].value != furnace[1].value == pytest.approx(44e-6)
    assert client.get(URL + "heat").status_code == 403


def test_an_own_value_needs_the_right_dimension_and_a_large_one_confirming(client, sapporo):
    url = f"/areas/01100/factors/own/?key={KEROSENE}"
    fields = {"value": "0.21", "unit": "t-C/GJ", "year_from": 2020, "year_to": 2021, "source": "Analysis"}
    assert "needs a unit that converts" in client.post(url, fields | {"unit": "t-CO2/GJ"}).text
    assert "11.4 times" in client.post(url, fields).text and not Revision.objects.exists()
    client.post(url, fields | {"confirmed": "on"})
    client.post(url, {"remove": 2021})
    assert list(commerce(metered(sapporo)).values()) == pytest.approx([18.5 * 44 / 12, 770, 18.5 * 44 / 12])
