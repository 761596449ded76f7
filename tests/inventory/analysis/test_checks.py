import pytest

from kuiki.inventory.analysis.checks import run_checks
from kuiki.inventory.analysis.confidential import confidential_figures
from kuiki.inventory.methods.carriers import METERED_USE
from kuiki.inventory.methods.combustion.stationary import FURNACE_FUEL, FURNACE_SITES, FURNACE_SOURCE
from kuiki.inventory.methods.facilities import FACILITY_EMISSIONS
from kuiki.inventory.methods.indicators import CARBON, SHIPMENTS
from kuiki.inventory.methods.waste.wastewater import PRIMARY_ONLY, SEWAGE
from support.analysis import BASE, LATER, home_carriers, homes, metered, own, study
from support.methods import PREFECTURE, given


def found(check, *arguments, **more):
    return [finding for finding in run_checks(study(*arguments, **more)) if finding.check == check]


def texts(*arguments, **more):
    return [str(finding.text) for finding in found(*arguments, **more)]


def test_a_sound_inventory_has_no_finding():
    assert run_checks(study({"residential": None}, *homes(BASE), *homes(LATER))) == []


def test_a_gap_names_its_years():
    (gap,) = found("gap", {"residential": None}, *homes(2013), *homes(2016), years=(2013, 2014, 2015, 2016))
    assert (str(gap.text), gap.sector) == (
        "FY2014–2015: not estimated, and so not in the total: Residential.",
        "residential",
    )


def test_a_method_that_does_not_reach_the_base_year_leads_to_what_it_lacks_there():
    (change,) = found("method", {"residential": "own_figure"}, *homes(BASE), own("residential", 9))
    assert "(standard method)” in FY2013; “Own figure” in FY2020" in str(change.text)
    assert (change.year, change.method, change.is_warning) == (BASE, "own_figure", True)


def test_a_chosen_method_that_no_year_can_use_is_reported():
    assert "is chosen, but no year" in texts("method", {"residential": "metered"}, *homes(BASE), *homes(LATER))[0]


def test_a_town_above_its_prefecture():
    households, emissions = texts("above_whole", {"residential": None}, *homes(BASE), *homes(LATER, households=4000))
    assert households.startswith("FY2020: Households is above the prefecture's (4,000 against 400")
    assert "440,000 against 44,000" in emissions


def test_a_part_above_the_indicator_that_it_is_part_of():
    process = str(SEWAGE.breakdowns[0].items[0])
    rows = [given(SEWAGE, 100, process), given(PRIMARY_ONLY, 120, process)]
    assert "120 against 100" in texts("above_whole", {"wastewater_sewage": "activity"}, *rows)[0]


def test_metered_use_above_the_prefectures_suggests_a_wrong_unit():
    rows = [*homes(LATER), *home_carriers(LATER), given(METERED_USE, 200_000, "residential/electricity")]
    assert "720,000 against 360,000 GJ" in texts("above_whole", {"residential": None}, *rows)[0]


def test_facilities_above_the_sectors_figure_suggest_another_method():
    rows = [own("manufacturing", 900), given(FACILITY_EMISSIONS, 1000, "Works/2211/energy_co2")]
    (finding,) = found("above_whole", {"manufacturing": "own_figure"}, *rows)
    assert "1,000 against 900" in str(finding.text)
    assert "summing facilities" in str(finding.advice)


def test_a_break_is_reported_only_if_it_lies_between_the_years():
    def breaks(first):
        return texts("break", {"residential": None}, *homes(first), *homes(LATER), years=(first, LATER))

    assert "foreign nationality" in breaks(2011)[0]
    assert breaks(2012) == []


def test_secret_shipments_counted_as_zero():
    rows = [
        given(SHIPMENTS, "C"),
        given(SHIPMENTS, 50, area=PREFECTURE),
        given(CARBON, 3, "manufacturing", area=PREFECTURE),
    ]
    assert texts("secret", {"manufacturing": None}, *rows)[0].startswith("FY2020: Manufacturing counts")


def test_a_held_factor_is_a_note_and_a_fixed_electricity_factor_a_warning():
    rows = [*metered("commercial", 2003, 10, 0.5), *metered("commercial", 2004, 10, None)]
    sectors, years = {"commercial": "metered"}, (2003, 2004)
    (held,) = found("held", sectors, *rows, years=years, options={"hold_supplier_factors": "yes"})
    assert ("factors of FY2003 stand in for FY2004" in str(held.text), held.is_warning) == (True, False)
    (fixed,) = found("held", sectors, *rows, years=years, options={"fixed_electricity_year": "2003"})
    assert fixed.is_warning


def test_a_figure_of_two_facilities_is_confidential_and_one_of_three_is_not():
    rows = [given(FACILITY_EMISSIONS, 10, f"{name}/3311/energy_co2", year=BASE) for name in "ABC"]
    rows += [given(FACILITY_EMISSIONS, 10, f"{name}/3311/energy_co2") for name in "AB"]
    town = study({"energy_conversion": "facilities"}, *rows)
    assert confidential_figures(town.evaluation) == [(LATER, "energy_conversion", "CO2", 2)]
    assert run_checks(town)[0].check == "facilities"


def test_each_gas_is_judged_by_its_own_facilities():
    rows = [given(FACILITY_EMISSIONS, 10, f"{name}/2121/other_co2") for name in "ABC"]
    rows.append(given(FACILITY_EMISSIONS, 10, "A/2121/N2O", unit="t-N2O"))
    town = study({"industrial_process": "facilities"}, *rows)
    assert confidential_figures(town.evaluation) == [(LATER, "industrial_process", "N2O", 1)]


@pytest.mark.parametrize(("sites", "flagged"), [(None, {None}), (2, {2}), (3, set())])
def test_survey_returns_are_confidential_until_three_sites_are_known(sites, flagged):
    rows = [
        given(FURNACE_FUEL, 1000, "commercial/gas_engine/city_gas", unit="GJ"),
        *homes(LATER),
        *home_carriers(LATER),
    ]
    rows += [given(FURNACE_SITES, sites)] if sites else []
    town = study({"combustion_stationary": "activity"}, *rows, options={FURNACE_SOURCE.id: "survey"})
    assert town.emissions("combustion_stationary").at(year=LATER)
    assert {figure.facilities for figure in confidential_figures(town.evaluation)} == flagged


def test_a_facility_that_reports_zero_hides_nobody():
    amounts = {"A": 10, "B": 10, "C": 0}
    rows = [given(FACILITY_EMISSIONS, tonnes, f"{name}/3311/energy_co2") for name, tonnes in amounts.items()]
    town = study({"energy_conversion": "facilities"}, *rows)
    assert confidential_figures(town.evaluation) == [(LATER, "energy_conversion", "CO2", 2)]
