"""The catalogue as promised: every id is listed, and the sample prefecture shows every method at work."""

import csv
import io

from django.core.management import call_command

from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED
from kuiki.inventory.methods.sectors import ENERGY_SECTORS, STANDARD_SECTORS
from kuiki.inventory.sample import sample_inputs
from kuiki.inventory.sample.world import MUNICIPALITIES, PREFECTURE

# Scripts and stored choices rely on these ids.
PROMISED = {
    "manufacturing": "prefecture_share industry_share prefecture_share_actuals industry_share_actuals facilities",
    "construction_mining": "prefecture_share prefecture_share_actuals",
    "agriculture_forestry_fishery": "prefecture_share prefecture_share_actuals",
    "commercial": "prefecture_share prefecture_share_actuals facilities floor_area floor_area_actuals",
    "residential": "prefecture_share household_survey household_survey_actuals prefecture_share_actuals",
    "road_passenger": "national_share vehicle_class trip_survey",
    "road_freight": "national_share vehicle_class trip_survey",
    "rail": "national_share operator",
    "navigation": "national_share",
    "aviation": "landings landings_weighted",
    "energy_conversion": "facilities",
    "waste_as_fuel": "facilities activity",
    "combustion_stationary": "activity",
    "combustion_road": "distance motorcycles_and_gas_vehicles",
    "combustion_rail": "activity",
    "combustion_navigation": "activity",
    "combustion_aviation": "activity",
    "fugitive": "facilities activity geothermal_plants coal_mines oil_and_gas",
    "industrial_process": "facilities activity",
    "cultivation": "activity",
    "livestock": "per_head manure_systems",
    "crop_burning": "activity",
    "incineration_municipal": "facility_survey composition",
    "incineration_industrial": "activity",
    "landfill_municipal": "activity",
    "landfill_industrial": "activity",
    "wastewater_industrial": "activity",
    "wastewater_sewage": "activity",
    "wastewater_night_soil": "activity",
    "wastewater_household": "activity",
    "wastewater_leachate": "activity",
    "composting": "activity",
    "fluorinated_gases": "facilities activity",
    "forest": "stock_change managed_stands managed_area",
    "cropland_soil": "national_inventory",
    "urban_green": "planted conserved",
}


def test_the_command_lists_every_promised_method():
    output = io.StringIO()
    call_command("methods", "--format", "csv", stdout=output)
    listed = {(row["sector"], row["method"]) for row in csv.DictReader(io.StringIO(output.getvalue()))}
    promised = {(sector, method) for sector, methods in PROMISED.items() for method in methods.split()}
    promised |= {(sector, OWN_FIGURE) for sector in PROMISED}
    promised |= {(sector, PUBLISHED) for sector in STANDARD_SECTORS}
    promised |= {(sector, "metered") for sector in ENERGY_SECTORS}
    assert promised - listed == set()


def test_the_sample_prefecture_uses_every_method():
    evaluations = {area: Evaluation(sample_inputs(area)) for area in (PREFECTURE, *MUNICIPALITIES)}
    figures = [figure for evaluation in evaluations.values() for figure in evaluation.figures() if figure.t_co2e]
    used = {(figure.sector, figure.method) for figure in figures}
    # These two are one function each, whatever the sector.
    assert {PUBLISHED, OWN_FIGURE} <= {method for _, method in used}
    others = {(sector, method) for sector in METHODS for method in METHODS[sector].keys() - {PUBLISHED, OWN_FIGURE}}
    # Both methods by landings are for prefectures, and the one prefecture can have only one in force.
    assert others - used == {("aviation", "landings")}
    assert all(figure.t_co2e for figure in evaluations[PREFECTURE].sector("aviation", "landings").figures())
