"""Installs the sample's plans: the prefecture's and one city's adopted, and a town's draft."""

from dataclasses import replace
from datetime import date

from django.db import transaction

from kuiki.areas.models import Area
from kuiki.inventory.models import Revision
from kuiki.inventory.sample.world import FARM, PREFECTURE, SOURCE, SUBURB
from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import Bau, Measure, PlanChoices, Target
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


def _draft(code: str, **changes: object) -> Plan:
    def edit(choices: PlanChoices) -> PlanChoices:
        return replace(choices, **changes)  # type: ignore[arg-type]

    return drafts.change(drafts.new_draft(Area.objects.get(code=code)), edit, None)


@transaction.atomic
def install(sample: bool = False) -> None:
    """A sample that has plans stays as its users left it."""
    installed = sample and Revision.objects.filter(kind=Revision.Kind.SAMPLE).exists()
    if not installed or Plan.objects.filter(area__is_sample=True).exists():
        return
    for code, changes in ((PREFECTURE, {}), (SUBURB, {"measures": MEASURES, "bau": Bau("drivers")})):
        plan = _draft(code, targets=BY_SECTOR, current_year=DRAWN_UP_ON, **changes)
        adoption.adopt(plan, ADOPTED_ON, name=f"{plan.area.name}地球温暖化対策実行計画（架空）")
    _draft(FARM, targets=(Target(2030, "prefecture_against_base"), Target(2050)))
