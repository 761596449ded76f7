"""Made-up plants, mines, wells and factories for the fugitive, process and fluorinated gas methods."""

from collections.abc import Iterator

from kuiki.inventory.methods import fluorinated_gases as fluorinated
from kuiki.inventory.methods.facilities import FACILITY_EMISSIONS
from kuiki.inventory.methods.fugitive import coal, geothermal
from kuiki.inventory.methods.fugitive.activity import FUGITIVE_ACTIVITY
from kuiki.inventory.methods.fugitive.oil_and_gas import AMOUNTS
from kuiki.inventory.methods.industrial_processes import PROCESS_ACTIVITY
from kuiki.inventory.methods.reported_gases import PUBLIC_FACILITY_GASES
from kuiki.inventory.sample.world import CITY, COAST, FARM, PORT, SPA, Entry, series

METHODS = {
    CITY: {"fugitive": "activity", "industrial_process": "activity", "fluorinated_gases": "activity"},
    PORT: dict.fromkeys(("fugitive", "industrial_process", "fluorinated_gases"), "facilities"),
    SPA: {"fugitive": "geothermal_plants"},
    COAST: {"fugitive": "coal_mines"},
    FARM: {"fugitive": "oil_and_gas"},
}
OPTIONS = {COAST: {"fugitive_detailed_methods": ["oil_and_gas"]}}


def rows() -> Iterator[Entry]:
    yield from _city()
    yield from _port()
    yield from _geothermal()
    yield from _mines()
    for area, name, first, growth, uncertainty in (
        (FARM, "wells_drilled", 1, 0, 10),
        (FARM, "wells_successful", 1, 0, 10),
        (FARM, "wells_producing", 14, 0, 10),
        (FARM, "crude_produced", 2_400, -0.03, 5),
        (FARM, "gas_produced", 18_000, -0.02, 5),
        (FARM, "pipeline_length", 22, 0, 10),
        (COAST, "high_pressure_mains", "NO", 0, None),
        (COAST, "low_pressure_mains", 64, 0, 10),
        (COAST, "gas_customers", 2_100, -0.01, 10),
    ):
        yield from series(area, AMOUNTS[name], "", first, growth, uncertainty=uncertainty)
    yield from series(FARM, FUGITIVE_ACTIVITY, "charcoal", 35.0, -0.03)


def _city() -> Iterator[Entry]:
    for indicator, breakdown, first, growth in (
        (FUGITIVE_ACTIVITY, "gas_works_lng", 9.5, 0.004),
        (FUGITIVE_ACTIVITY, "city_gas_supply", 230_000, 0.004),
        (PROCESS_ACTIVITY, "quicklime_limestone", 96_000, -0.012),
        (PROCESS_ACTIVITY, "glass_domestic_soda_ash", 7_500, -0.02),
        (PROCESS_ACTIVITY, "lubricant", 1_800, -0.01),
        (PROCESS_ACTIVITY, "electricity", 140_000_000, -0.005),
        (PROCESS_ACTIVITY, "anaesthetic", 2.4, -0.06),
        (fluorinated.HANDLED, "semiconductor/PFC-116", 1.1, -0.02),
        (fluorinated.RECOVERED, "semiconductor/PFC-116", 0.3, 0.02),
        (fluorinated.HANDLED, "semiconductor_remote_plasma/NF3", 6.0, 0.03),
        (fluorinated.HANDLED, "commercial_cooling_disposal/HFC-32", 8.0, 0.04),
        (fluorinated.RECOVERED, "commercial_cooling_disposal/HFC-32", 3.0, 0.06),
        (fluorinated.HANDLED, "commercial_cooling_disposal/HFC-125", 8.0, 0.04),
        (fluorinated.RECOVERED, "commercial_cooling_disposal/HFC-125", 3.0, 0.06),
        (fluorinated.HANDLED, "switchgear_use/SF6", 42.0, 0),
        (fluorinated.MACHINES, "vending_machine_recharge/HFC-134a", 300, -0.05),
    ):
        yield from series(CITY, indicator, breakdown, first, growth)


def _port() -> Iterator[Entry]:
    for entry, first, unit in (
        ("見本製鉄 港製鉄所/2211/other_co2", 120_000, "t-CO2"),
        ("見本化学 第一工場/1631/other_co2", 46_000, "t-CO2"),
        ("見本化学 第一工場/1631/N2O", 9_000, "t-CO2e-AR4"),
        ("見本ガス開発 港沖鉱場/0532/other_co2", 5_200, "t-CO2"),
        ("見本ガス開発 港沖鉱場/0532/CH4", 3_400, "t-CO2e-AR4"),
        ("見本自動車 港工場/3111/HFCs", 3_800, "t-CO2e-AR5"),
        ("見本化学 第一工場/1631/SF6", 4_600, "t-CO2e-AR4"),
    ):
        yield from series(PORT, FACILITY_EMISSIONS, entry, first, -0.015, unit=unit)
    yield from series(PORT, PUBLIC_FACILITY_GASES, "HFC-134a", 4.2, -0.01, unit="kg-gas")


def _geothermal() -> Iterator[Entry]:
    flash, binary = "見本温泉地熱発電所", "見本湯けむり発電所"
    # FY2016 is interpolated and FY2022 held.
    surveyed = [year for year in range(2013, 2022) if year != 2016]
    yield from series(SPA, geothermal.STEAM_RATE, f"{flash}/steam", 140, -0.02, years=surveyed)
    yield from series(SPA, geothermal.HOURS, flash, 8_300, -0.003, years=surveyed)
    yield from series(SPA, geothermal.SHARES["gas"], flash, 0.35, years=[2013])
    yield from series(SPA, geothermal.STEAM_RATE, f"{binary}/binary", 6, years=[2018])
    yield from series(SPA, FUGITIVE_ACTIVITY, "charcoal", 20.0, -0.02)


def _mines() -> Iterator[Entry]:
    yield from series(COAST, coal.UNDERGROUND_COAL, "見本浜炭鉱", 60_000, -0.05)
    yield from series(COAST, coal.RECOVERED_METHANE, "見本浜炭鉱/mining", 20_000, -0.05)
    yield from series(COAST, coal.OPEN_CUT_COAL, "見本山露天坑", 25_000, -0.02, uncertainty=10)
    for closure, mines in (("1965/dry", 2), ("1972/dry", 1), ("1972/flooded", 1)):
        yield from series(COAST, coal.CLOSED_MINES, closure, mines, years=[2013])
