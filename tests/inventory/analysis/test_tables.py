import math

import pytest

from kuiki.formulas.explanation import as_text, describe
from kuiki.inventory.analysis.catalogue import ANALYSES
from kuiki.inventory.analysis.study import Study
from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.indicators import HOUSEHOLDS, OWN_FACTOR, PUBLISHED_EMISSIONS
from kuiki.inventory.methods.metered import BUNKER_FUEL
from kuiki.inventory.sample import sample_inputs
from kuiki.inventory.sample.world import CITY, ISLAND, PORT, YEARS
from support.analysis import BASE, LATER, by_id, home_carriers, homes, metered, own, study
from support.methods import given


def tables(name, *arguments, **more):
    return by_id(ANALYSES[name](study(*arguments, **more)))


def test_energy_is_shown_by_carrier_and_sectors_without_it_are_named():
    table = tables("energy", {"residential": None, "rail": None}, *homes(LATER), *home_carriers(LATER))["carriers"]
    # A quarter of 360 TJ and 140 TJ; a kWh is 3.6 MJ.
    shown = [table.value("total", column) for column in ("electricity", "oil_products", "all", "electricity_kwh")]
    assert shown == pytest.approx([90_000, 35_000, 125_000, 25_000_000])
    assert table.cells(table.row("rail"))[-2].plain == "NE"
    assert str(table.notes[0]).endswith("not known: Rail")


def test_an_inventory_with_no_energy_or_sink_has_no_such_tables():
    assert tables("energy", {"residential": None}, *homes(LATER)) == tables("sinks", {"residential": None}) == {}


def test_metered_electricity_under_basic_adjusted_and_held_factors():
    rows = [*metered("commercial", BASE, 1000, 0.5, 0.45), *metered("commercial", LATER, 800, 0.4, 0.3)]
    found = tables("energy", {"commercial": "metered"}, *rows)
    assert [found["kinds"].value(row, LATER) for row in ("basic", "adjusted")] == pytest.approx([320, 240])
    assert [found["held"].value(row, LATER) for row in ("actual", "held", "difference")] == pytest.approx(
        [320, 400, -80]
    )


def test_a_missing_factor_is_not_estimated_rather_than_replaced_by_the_published_figure():
    rows = [*metered("commercial", 2000, 1000, None), *metered("commercial", LATER, 800, 0.4)]
    rows += [given(PUBLISHED_EMISSIONS, 9, "commercial", year=year) for year in (2000, LATER)]
    held = tables("energy", {"commercial": "metered"}, *rows, years=(2000, LATER))["held"]
    assert (held.value("actual", LATER), held.value("held", LATER)) == (pytest.approx(320), None)


def test_an_apportioned_sector_is_held_at_the_base_years_carbon_of_electricity():
    rows = [*homes(BASE), *home_carriers(BASE), *homes(LATER, carbon=9), *home_carriers(LATER, electricity_carbon=6)]
    found = tables("energy", {"residential": None}, *rows)
    assert found["held"].value("difference", LATER) == pytest.approx(-3_000 / 4 * 44 / 12)
    assert "kinds" not in found


def test_the_held_view_covers_only_what_it_can_hold_and_never_calls_the_unknown_no_effect():
    rows = [*homes(BASE), *home_carriers(BASE), *homes(2015), *homes(LATER), *home_carriers(LATER, electricity=300)]
    rows += [own("rail", 5, year) for year in (BASE, 2015, LATER)]
    held = tables("energy", {"residential": None, "rail": "own_figure"}, *rows, years=(BASE, 2015, LATER))["held"]
    assert [held.value("difference", year) for year in (BASE, 2015, LATER)] == pytest.approx([0, None, 1_375])
    assert held.value("actual", LATER) == pytest.approx(11_000)
    assert str(held.notes[0]).endswith("Rail")


def test_gases_are_grouped_with_their_masses():
    rows = [own("rail", 100), own("industrial_process", 40), own("livestock", 2, gas="CH4")]
    rows += [own("fluorinated_gases", 0.01, gas="HFC-32"), own("fluorinated_gases", 50, gas="HFCs", unit="t-CO2e-AR5")]
    found = tables("gases", {row.breakdown.split("/")[0]: "own_figure" for _, row in rows}, *rows, years=(LATER,))
    groups = {row.id: found["series"].value(row.id, LATER) for row in found["series"].rows}
    assert groups == pytest.approx({"energy_co2": 100, "other_co2": 40, "CH4": 56, "HFCs": 56.77, "total": 252.77})
    assert [found["masses"].value(gas, "mass") for gas in ("CO2", "CH4", "HFC-32", "HFCs")] == [140, 2, 0.01, None]
    assert "N₂O, PFCs, SF₆, NF₃" in str(found["series"].notes[-1])


def test_scopes_are_split_only_where_electricity_is_known():
    rows = [*homes(LATER), *home_carriers(LATER), *metered("commercial", LATER, 800, 0.4), own("rail", 70)]
    rows += [own("livestock", 2, gas="CH4")]
    sectors = {"residential": None, "commercial": "metered", "rail": "own_figure", "livestock": "own_figure"}
    table = tables("gases", sectors, *rows)["gpc"]

    def scopes(row):
        return [table.value(row, column) for column in ("scope1", "scope2", "unsplit")]

    assert scopes("residential") == pytest.approx([2_750, 8_250, None])  # 9 of 12 kt-C are electricity
    assert scopes("stationary") == pytest.approx([2_750, 8_570, None])
    assert (scopes("transportation"), scopes("afolu")) == ([None, None, 70], [56, None, None])


def test_a_published_figure_is_split_in_the_standard_methods_proportions():
    rows = [*homes(LATER), *home_carriers(LATER), given(PUBLISHED_EMISSIONS, 10, "residential")]
    assert tables("gases", {"residential": None}, *rows)["gpc"].value("residential", "scope2") == pytest.approx(7_500)


def test_metered_electricity_replaces_the_apportioned_in_scope_two():
    rows = [*homes(LATER), *home_carriers(LATER), *metered("commercial", LATER, 800, 0.4)]
    moved = [(name, row._replace(breakdown=row.breakdown.replace("residential", "commercial"))) for name, row in rows]
    moved = [
        ("employees", row._replace(breakdown="commercial", unit="person")) if name == HOUSEHOLDS.id else (name, row)
        for name, row in moved
    ]
    table = tables("gases", {"commercial": "prefecture_share_actuals"}, *moved)["gpc"]
    assert [table.value("commercial", scope) for scope in ("scope1", "scope2")] == pytest.approx([2_750, 320])


def test_bunkers_are_shown_outside_the_total():
    rows = [
        given(METERED_USE, 1000, "navigation/fuel_oil_a", unit="GJ"),
        given(BUNKER_FUEL, 2000, "fuel_oil_a", unit="GJ"),
    ]
    found = tables("gases", {"navigation": "metered"}, *rows, years=(LATER,))
    tonnes = 1000 * 0.0189 * 44 / 12
    assert found["series"].value("total", LATER) == pytest.approx(tonnes)
    assert found["memo"].value("navigation.0", LATER) == pytest.approx(2 * tonnes)


def test_biomass_co2_is_a_memo_item_once_it_has_a_factor():
    rows = [given(METERED_USE, 1000, f"commercial/{fuel}", unit="GJ") for fuel in ("wood", "fuel_oil_a")]
    factor = given(OWN_FACTOR, 0.03, "carbon_factor/wood", unit="t-C/GJ")
    for more, expected in (([], None), ([factor], 110)):
        found = tables("gases", {"commercial": "metered"}, *rows, *more, years=(LATER,))
        assert found["memo"].value("commercial.0", LATER) == pytest.approx(expected)
        assert found["series"].value("total", LATER) == pytest.approx(69.3)


def test_sinks_are_averaged_and_counted_in_three_ways():
    rows = [own("rail", 1000, 2018), own("rail", 900, 2019), own("rail", 800)]
    rows += [own("forest", -10, 2018), own("forest", -40, 2019), own("forest", -60)]
    sectors, options = {"rail": "own_figure", "forest": "own_figure"}, {"sink_average_years": "2"}
    found = tables("sinks", sectors, *rows, years=(2018, 2019, 2020), options=options)
    assert [found["average"].value("forest", year) for year in (2018, 2019, 2020)] == [None, -25, -50]
    ways = {
        row.id: [found["ways"].value(row.id, column) for column in ("assessed", "reduction", "from_sinks")]
        for row in found["ways"].rows
    }
    assert ways == {
        "separate": pytest.approx([800, 20, None]),
        "gross_net": pytest.approx([750, 25, 5]),
        "net": [750, None, None],
    }


def test_no_reduction_is_given_against_a_base_year_that_covers_less():
    rows = [own("rail", 1000, BASE), own("rail", 800), own("navigation", 50), own("forest", -60)]
    ways = tables("sinks", dict.fromkeys(["rail", "navigation", "forest"], "own_figure"), *rows)["ways"]
    assert (ways.value("gross_net", "assessed"), ways.value("gross_net", "reduction")) == (790, None)


def test_uncertainties_add_in_quadrature_and_the_rest_is_called_unstated():
    rows = [own("rail", 300, uncertainty=10), own("navigation", 200, uncertainty=20), own("commercial", 1500)]
    table = tables("uncertainty", dict.fromkeys(["rail", "navigation", "commercial"], "own_figure"), *rows)["sectors"]
    whole = [table.value("total", column) for column in ("stated", "absolute", "relative", "unstated_share")]
    assert whole == pytest.approx([500, 50, 10, 75])
    assert table.value("commercial", "absolute") is None
    assert "75.0%" in str(table.lead)


def test_the_uncertainty_of_a_product_is_explained_by_its_inputs():
    stated = {"metered_use": 10, "area_supply_factor": 200}
    rows = [(name, row._replace(uncertainty=stated[name])) for name, row in metered("commercial", LATER, 800, 0.4)]
    table = tables("uncertainty", {"commercial": "metered"}, *rows)["sectors"]
    assert table.value("total", "relative") == pytest.approx(math.hypot(200, 10))
    assert "Uncertainty of Metered energy use" in as_text(describe(table.step("commercial", "absolute")))


def test_a_factor_that_sectors_share_is_as_uncertain_in_their_total():
    sectors = ("commercial", "residential")
    rows = [
        (name, row._replace(uncertainty=10) if name == "area_supply_factor" else row)
        for sector in sectors
        for name, row in metered(sector, LATER, 800, 0.4)
    ]
    table = tables("uncertainty", dict.fromkeys(sectors, "metered"), *rows)["sectors"]
    assert [table.value(row, "relative") for row in (*sectors, "total")] == pytest.approx([10, 10, 10])


@pytest.mark.parametrize("area", [CITY, PORT, ISLAND])
def test_on_the_sample_every_regrouping_adds_up_and_numbers_are_explained(area):
    whole = Study(Evaluation(sample_inputs(area)), YEARS[0], YEARS[-1], [YEARS[0], YEARS[-1]])
    found = {(name, table.id): table for name, make in ANALYSES.items() for table in make(whole)}
    for table in found.values():
        for cell in (cell for cell in table.cells(table.rows[0]) if cell.applies):
            assert table.step(table.rows[0].id, cell.column.id).value == cell.value
    emitted = whole.evaluation.total().at(year=YEARS[-1])
    for table in (found["gases", "sectors"], found["gases", "gpc"]):
        *parts, added = (cell.value or 0 for cell in table.cells(table.row("total")))
        assert sum(parts) == pytest.approx(emitted) == added
    change = found["change", "sectors"]
    for row in change.rows:
        *parts, after, _ = (cell.value or 0 for cell in change.cells(row))
        assert sum(parts) == pytest.approx(after, rel=1e-12)
