"""The activities that drive a sector's emissions (table 1-130), for projecting them and for explaining a change."""

from dataclasses import dataclass

from kuiki.inventory.methods import indicators
from kuiki.inventory.methods.business.prefecture_share import COMMERCIAL_FLOOR_AREA
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.waste.incinerators import AREA_TONNAGE
from kuiki.labels import Label


@dataclass(frozen=True)
class Activity:
    indicator: Indicator
    breakdown: str = ""

    @property
    def id(self) -> str:
        return "/".join(filter(None, [self.indicator.id, self.breakdown]))

    @property
    def label(self) -> Label:
        return self.indicator.label_of(self.breakdown)


ACTIVITIES = {
    activity.id: activity
    for activity in (
        Activity(indicators.POPULATION),
        Activity(indicators.HOUSEHOLDS),
        Activity(indicators.SHIPMENTS),
        *(Activity(indicators.EMPLOYEES, str(sector)) for sector in indicators.EMPLOYEES.breakdowns[0].items),
        *(Activity(indicators.VEHICLES, str(sector)) for sector in indicators.VEHICLES.breakdowns[0].items),
        Activity(indicators.PORT_TONNAGE),
        Activity(COMMERCIAL_FLOOR_AREA),
        Activity(AREA_TONNAGE),
    )
}
USUAL = {
    "manufacturing": "shipments",
    "construction_mining": "employees/construction_mining",
    "agriculture_forestry_fishery": "employees/agriculture_forestry_fishery",
    "commercial": "employees/commercial",
    "residential": "households",
    "road_passenger": "vehicles/road_passenger",
    "road_freight": "vehicles/road_freight",
    "navigation": "port_tonnage",
    "incineration_municipal": AREA_TONNAGE.id,
}
