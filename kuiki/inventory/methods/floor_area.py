"""Commercial buildings from floor area by use and the energy that a square metre of each takes (category E)."""

from functools import partial

from kuiki.formulas import Member, Quantity, as_list, nothing, total, where_listed
from kuiki.inventory.methods.carriers import CARRIERS, by_carrier, co2_of, metered_use, prefer_metered
from kuiki.inventory.methods.carriers.fuels import in_gigajoules
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Option, Statistic
from kuiki.inventory.methods.floor_space import HANDBOOK, USE, floor_area_in_five_steps, without_own_buildings
from kuiki.inventory.methods.indicators import EVERY_FIVE_YEARS, OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.labels import Label

BUILDING_CARRIERS = in_gigajoules(CARRIERS.only(["electricity", "city_gas", "lpg", "fuel_oil_a", "kerosene", "heat"]))
OWN_USE = Breakdown("own_building_use", Label("独自の用途区分", "Own class of use"))
_PLANNING_SURVEY = Statistic(
    Label("都市計画基礎調査など", "Basic Survey for City Planning, or the like"),
    Label("都道府県・都市計画の担当課", "The prefecture, or the city planning office"),
    EVERY_FIVE_YEARS,
)
_OPERATIONS_PLAN = Statistic(
    Label("地方公共団体実行計画（事務事業編）", "The action plan for the municipality's own operations"),
    OWN_RECORDS.publisher,
)
_FLOOR_AREA = Label("用途別延床面積", "Floor area by use")
_held = partial(Indicator, carry=Carry.FORWARD, dates_inventory=False)

FLOOR_AREA = _held("floor_area_by_use", _FLOOR_AREA, "m2", (USE,), _PLANNING_SURVEY)
OWN_FLOOR_AREA = _held(
    "floor_area_by_own_use",
    Label("独自の用途区分の延床面積", "Floor area by own use"),
    "m2",
    (OWN_USE,),
    _PLANNING_SURVEY,
)
OWN_INTENSITY = _held(
    "floor_energy_by_own_use",
    Label("独自の用途区分のエネルギー使用原単位", "Energy use per floor area, by own use"),
    "GJ/m2",
    (OWN_USE, BUILDING_CARRIERS),
    OWN_RECORDS,
    additive=False,
    help=Label("電気は1kWhを3.6MJとします。", "Count a kWh of electricity as 3.6 MJ."),
)
INTENSITY = Indicator(
    "floor_energy",
    Label("延床面積当たりのエネルギー使用原単位", "Energy use per floor area"),
    "GJ/m2",
    (USE,),
    HANDBOOK,
    default="floor_energy",
    additive=False,
    dates_inventory=False,
    help=Label(
        "既定値は2014年度の値（表1-29）です。省エネの進み具合を反映するには、要覧の各年度の値を入力します。",
        "The default is that of FY2014 (table 1-29). To follow efficiency, enter each year's from the handbook.",
    ),
)
CARRIER_SHARE = _held(
    "floor_energy_share",
    Label("用途別のエネルギー種別の使用比率", "Share of each carrier, by use"),
    "%",
    (USE, BUILDING_CARRIERS),
    Statistic(Label("民生部門のエネルギー消費実態調査", "Survey of Energy Use in Buildings"), HANDBOOK.publisher),
    default="floor_energy_share",
    maximum=100,
    additive=False,
)
MUNICIPAL_FLOOR_AREA = Indicator(
    "municipal_floor_area",
    Label("事務事業編の対象施設の延床面積", "Floor area of the municipality's own buildings"),
    "m2",
    (USE.only(["office", "school", "hospital", "other"]),),
    _OPERATIONS_PLAN,
)
MUNICIPAL_EMISSIONS = Indicator(
    "municipal_building_emissions",
    Label("事務事業編の対象施設のCO₂排出量", "CO₂ of the municipality's own buildings"),
    "t-CO2",
    (BUILDING_CARRIERS,),
    _OPERATIONS_PLAN,
    help=Label(
        "延床面積を入力した施設のエネルギー起源CO₂です。公用車やごみの焼却の分は含めません。",
        "Energy-origin CO₂ of the buildings whose floor area is entered. Leave out vehicles and the burning of waste.",
    ),
)
AREA_SOURCE = Option(
    "floor_area_source",
    Label("用途別延床面積の求め方", "Where floor area by use comes from"),
    (
        Member("statistics", "概要調書などの統計から推計する", "Estimate it from the tax roll and other statistics"),
        Member("entered", "8つの用途別に直接入力する", "Enter it for the eight uses"),
        Member("own_uses", "独自の用途区分と原単位を使う", "Use own classes with own intensities"),
    ),
)
OWN_BUILDINGS = Option(
    "own_buildings",
    Label("地方公共団体の公共施設", "The municipality's own buildings"),
    (
        Member("estimated", "他の建物と同じく延床面積から推計する", "Estimate them from floor area, like the rest"),
        Member("reported", "事務事業編の排出量に差し替える", "Use the emissions of the plan for own operations"),
    ),
)


def _floor_area(data: Inputs, own_buildings: Quantity | None) -> Quantity:
    if data.option(AREA_SOURCE) == "statistics":
        return floor_area_in_five_steps(data, own_buildings).named(_FLOOR_AREA)
    entered = data.local(FLOOR_AREA)
    if own_buildings is None:
        return entered
    return without_own_buildings(entered, as_list(own_buildings, USE.name))


def _estimated_use(data: Inputs, own_buildings: Quantity | None = None) -> Quantity:
    """式19, added up over the uses."""
    name = Label("用途別エネルギー種別の使用量", "Energy by use and carrier")
    if data.option(AREA_SOURCE) == "own_uses":
        return (data.local(OWN_FLOOR_AREA) * data.local(OWN_INTENSITY)).named(name, "式19").sum(OWN_USE.name)
    floor_area, shares = _floor_area(data, own_buildings), data.nation(CARRIER_SHARE)
    intensity = data.nation(INTENSITY) * (shares / shares.sum(CARRIER))
    intensity = intensity.named(Label("用途別エネルギー種別の原単位", "Intensity by use and carrier"))
    return (floor_area * intensity).named(name, "式19").sum(USE.name)


def floor_area(with_actuals: bool, data: Inputs) -> Outcome:
    """式20, with metered carriers and the municipality's own buildings in place of their estimates."""
    swapped = data.option(AREA_SOURCE) != "own_uses" and data.option(OWN_BUILDINGS) == "reported"
    estimate = _estimated_use(data, data.local(MUNICIPAL_FLOOR_AREA)) if swapped else data.shared(_estimated_use)
    metered = metered_use(data, "commercial") if with_actuals else {}
    emissions = [co2_of(data, prefer_metered(estimate, metered))]
    if swapped:
        reported, none = data.local(MUNICIPAL_EMISSIONS), nothing("t-CO2")
        # The area's metered use already holds that of the municipality's buildings.
        parts = [
            where_listed(metered.get(carrier, none), none, reported.pick(carrier=carrier))
            for carrier in BUILDING_CARRIERS.items
        ]
        emissions.append(total(parts).named(MUNICIPAL_EMISSIONS.label))
    return Outcome(emissions, lambda: by_carrier(prefer_metered(data.shared(_estimated_use), metered)))


_DEPARTURES = (
    Label(
        "表1-30の比率は丸めのため合計が99～101%になるので、合計が100%になるように直して使います。",
        "The shares of table 1-30 add up to between 99 and 101% from rounding, and are scaled to 100%.",
    ),
    Label(
        "手順⑤では、④で病院・診療所に数えた民間の病院・診療所の面積を概要調書の面積から引きます。"
        "本文の字句どおりに公共の分を引くと、民間の分を二重に数えるためです。",
        "Step ⑤ takes the private hospitals and clinics of step ④ out of the tax roll's area. "
        "Taking out the public ones, as the text literally has it, would count the private ones twice.",
    ),
    Label(
        "事務事業編の施設の面積は、全国の構成比で用途に分ける前に引きます。差し替えるのは排出量だけで、"
        "エネルギー使用量はその施設の分も延床面積から推計します。",
        "The floor area of the municipality's own buildings is taken out before the split by national shares. "
        "Only their emissions are swapped; their energy use is still estimated from floor area.",
    ),
)
method(
    "commercial",
    "floor_area",
    label=Label("用途別エネルギー種別原単位活用法", "Floor area by use"),
    description=Label(
        "事務所・店舗・学校・病院などの用途別の延床面積に、全国の延床面積当たりのエネルギー使用量を乗じます。",
        "Floor area of offices, shops, schools and so on, times the nation's energy use per square metre.",
    ),
    category="E",
    reference="式19・20",
    departures=_DEPARTURES,
)(partial(floor_area, False))
method(
    "commercial",
    "floor_area_actuals",
    label=Label("用途別エネルギー種別原単位活用法（実績値活用）", "Floor area by use, with metered energy"),
    description=Label(
        "延床面積による推計のうち、電気や都市ガスなど実績値のあるエネルギー種を実績値に差し替えます。",
        "The floor area method, with metered electricity, city gas or another carrier in place of its estimate.",
    ),
    category="E",
    reference="式19・20",
    departures=_DEPARTURES,
)(partial(floor_area, True))
