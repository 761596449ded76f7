"""The measures of tables 3-27 to 3-37. Their values are factors, so an edition can change them."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kuiki.labels import Label

TABLES = {
    "3-27": Label("産業部門", "Industry"),
    "3-28": Label("業務その他部門", "Commercial"),
    "3-29": Label("家庭部門", "Residential"),
    "3-30": Label("運輸部門", "Transport"),
    "3-31": Label("エネルギー転換部門", "Energy conversion"),
    "3-32": Label("部門横断", "Across sectors"),
    "3-33": Label("非エネルギー起源CO₂", "Non-energy CO₂"),
    "3-34": Label("メタン・一酸化二窒素", "Methane and nitrous oxide"),
    "3-35": Label("代替フロン等4ガス", "Fluorinated gases"),
    "3-36": Label("吸収源", "Sinks"),
    "3-37": Label("横断的施策", "Cross-cutting policies"),
}
_SAVING_RATES = "measure_saving_rate"
_COUNTED_IN = {
    "measure_effect_per_unit": "unit",
    "measure_effect_per_kilowatt": "kW",
    "measure_effect_per_tonne": "t",
    "measure_effect_per_dry_tonne": "t-dry",
    "measure_effect_per_tonne_km": "t*km",
    "measure_effect_per_household": "household",
    "measure_effect_per_site": "site",
}


@dataclass(frozen=True)
class Entry:
    id: str
    table: str
    sector: str  # where its effect usually shows in an inventory; staff may choose another
    carrier: str
    name: Label
    description: Label
    indicator: Label
    factor: str  # the key of its unit effect or saving rate; empty where the manual gives none

    @property
    def kind(self) -> str:
        if not self.factor:
            return "entered"
        return "rate" if self.factor.startswith(_SAVING_RATES) else "unit"

    @property
    def potential_unit(self) -> str:
        return _COUNTED_IN.get(self.factor.split("/")[0], "unit")


@cache
def catalogue() -> dict[str, Entry]:
    with Path(__file__).with_name("catalogue.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["id"]: Entry(
                row["id"],
                row["table"],
                row["sector"],
                row["carrier"],
                Label(row["name_ja"], row["name_en"]),
                Label(row["description_ja"], row["description_en"]),
                Label(row["indicator_ja"], row["indicator_en"]),
                row["factor"],
            )
            for row in csv.DictReader(file)
        }
