"""Installs the sample's plans: the prefecture's and one city's adopted, and a town's draft."""

from dataclasses import replace
from datetime import date

from django.db import transaction

from kuiki.areas.models import Area
from kuiki.inventory.models import Revision
from kuiki.inventory.sample.world import FARM, PREFECTURE, SOURCE, SUBURB
from kuiki.plans import adoption, drafts, indicators
from kuiki.plans.methods.choices import Bau, Grid, Measure, PlanChoices, Target
from kuiki.plans.methods.follow_up import RENEWABLES
from kuiki.plans.methods.renewables.choices import Biomass, Demand, Partner, Renewables, Site, Supply, with_renewables
from kuiki.plans.models import Plan

BY_SECTOR = (Target(2030, "national_by_sector"), Target(2040), Target(2050))
# Drawn up on FY2019, so that the later years of the sample have something to follow up.
DRAWN_UP_ON, ADOPTED_ON = 2019, date(2022, 3, 25)
MEASURES = (
    Measure("boilers", "manufacturing", "unit", "boilers", carrier="fuel", potential=300, uptake_from=10, uptake_to=60,
            actor="市内の製造事業者", cost=900_000_000, lifetime=15, source=SOURCE),
    Measure("water_heaters", "residential", "unit", "home_heat_pump_water_heaters", carrier="fuel", potential=55_000,
            uptake_from=12, uptake_to=45, actor="市民", cost=2_700_000_000, lifetime=12, source=SOURCE),
    Measure("lighting", "commercial", "unit", "commercial_lighting", carrier="electricity", potential=900_000,
            uptake_from=35, actor="事業者・市", cost=1_200_000_000, lifetime=10, source=SOURCE),
    Measure("vehicles", "road_passenger", "rate", "next_generation_vehicles", carrier="fuel", energy_use=100,
            energy_unit="%", uptake_from=10, uptake_to=60, actor="市民・事業者", source=SOURCE),
    Measure("retrofits", "residential", "entered", "home_retrofits", effect=24_000, actor="市民", source=SOURCE),
    Measure("cycling", "road_passenger", "unquantified", "cycling", actor="市"),
)  # fmt: skip
SUBURB_RENEWABLES = Renewables(
    {
        "solar_building": Supply(potential=310, planned={2030: 2}, other={2030: 20, 2040: 55, 2050: 95}),
        "solar_land": Supply(potential=140, planned={2030: 6}, other={2030: 8, 2040: 20, 2050: 35}),
        "solar_heat": Supply(existing=9_000, potential=400_000, other={2030: 12_000, 2050: 45_000}),
    },
    Demand(outlook="population"),
    {2030: 36, 2040: 55, 2050: 80},
    (Site("public_buildings", "市立の学校と庁舎", 60_000),
     Site("detached_houses", "丘の上団地", 300_000, too_old=20, uptake=30)),
    partners=(Partner("見本田園町", amounts={2030: 30_000, 2050: 60_000}),),
    source=SOURCE,
)  # fmt: skip
FARM_MEASURES = (
    Measure("greenhouses", "agriculture_forestry_fishery", "rate", name="ハウス暖房の木質燃料への転換", carrier="fuel",
            energy_use=30, energy_unit="%", saving_rate=100, uptake_to=40, actor="農業者・町", source=SOURCE),
    MEASURES[3],
)  # fmt: skip
FARM_RENEWABLES = Renewables(
    {"solar_land": Supply(potential=420, other={2030: 5, 2050: 60}), "biomass": Supply(0, planned={2030: 0.4})},
    sites=(Site("farmland", "営農型の候補地", 60, "ha", excluded=15),),
    biomass={"forest_residues": Biomass(16_000, 4_000, 1_000, 60, heat_value=9, to_power=20, to_heat=40)},
    partners=(Partner("見本丘市", supplies_us=False, amounts={2030: 30_000, 2050: 60_000}),),
    source=SOURCE,
)
# The city's indicators in the three years after the one that its plan was drawn up on.
INDICATORS = {
    "boilers": (10, 24, 43),
    "water_heaters": (1_100, 2_300, 3_400),
    "lighting": (61_000, 128_000, 190_000),
    "vehicles": (3.1, 6.8, 11.2),
    RENEWABLES: (31.9, 35.5, 39.6),
}


def _draft(code: str, renewables: Renewables | None = None, **changes: object) -> Plan:
    def edit(choices: PlanChoices) -> PlanChoices:
        return with_renewables(replace(choices, **changes), renewables or Renewables())  # type: ignore[arg-type]

    return drafts.change(drafts.new_draft(Area.objects.get(code=code)), edit, None)


def _adopt(plan: Plan) -> Plan:
    return adoption.adopt(plan, ADOPTED_ON, name=f"{plan.area.name}地球温暖化対策実行計画（架空）")


@transaction.atomic
def install(sample: bool = False) -> None:
    """A sample that has plans stays as its users left it."""
    installed = sample and Revision.objects.filter(kind=Revision.Kind.SAMPLE).exists()
    if not installed or Plan.objects.filter(area__is_sample=True).exists():
        return
    _adopt(_draft(PREFECTURE, targets=BY_SECTOR, current_year=DRAWN_UP_ON))
    more = {"measures": MEASURES, "bau": Bau("drivers"), "grid": Grid("measures")}
    city = _adopt(_draft(SUBURB, SUBURB_RENEWABLES, targets=BY_SECTOR, current_year=DRAWN_UP_ON, **more))
    for year, values in enumerate(zip(*INDICATORS.values(), strict=True), DRAWN_UP_ON + 1):
        indicators.record(city, year, {name: (value, SOURCE) for name, value in zip(INDICATORS, values, strict=True)})
    targets = (Target(2030, "prefecture_against_base"), Target(2050))
    _draft(FARM, FARM_RENEWABLES, targets=targets, measures=FARM_MEASURES)
