"""Oil and natural gas, as in section 3.3.2 of the national inventory report's energy chapter."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kuiki.formulas import Quantity, is_absent, where_positive
from kuiki.inventory.methods.activity_rows import OPERATORS, gas_from
from kuiki.inventory.methods.catalogue import NO_TEXT, Indicator, Presence, Statistic
from kuiki.inventory.methods.fugitive.activity import Leaks, by_source
from kuiki.inventory.methods.indicators import ENERGY_AGENCY
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

_YEARBOOK = Statistic(
    Label("天然ガス資料年報、または鉱業権者への照会", "Natural Gas Yearbook, or the operator"),
    Label("天然ガス鉱業会", "Japan Natural Gas Association"),
)
_GAS_UTILITY = Statistic(
    Label("ガス事業年報、またはガス事業者への照会", "Gas Industry Yearbook, or the gas company"), ENERGY_AGENCY
)
_NETWORK = ("high_pressure_mains", "low_pressure_mains", "gas_customers")
_ALL_THREE = Label(
    "高圧導管、中低圧導管、需要家数の3つをそろえます。区域にないものは「NO」を入力してください。",
    "Both kinds of mains and the customers go together. Enter NO for one that the area does not have.",
)
_HINTS = dict.fromkeys(_NETWORK, _ALL_THREE) | {
    "wells_tested": Label(
        "分からなければ空欄のままで、試掘井数と成功井数の中間値を使います。",
        "Leave it empty to use the mean of the wells drilled and the successful ones.",
    ),
    "oil_refined_gross": Label(
        "低位発熱量が分からないときに入力します。両方あれば低位発熱量を使います。",
        "For when the net heat value is not known. If both are given, the net value is used.",
    ),
}
AMOUNTS = {
    name: Indicator(
        f"oil_gas_{name}",
        Label(japanese, english),
        unit,
        statistic=statistic,
        presence=Presence.OPTIONAL,
        help=_HINTS.get(name, NO_TEXT),
    )
    for name, japanese, english, unit, statistic in (
        ("wells_drilled", "試掘井数", "Exploratory wells drilled", "well", _YEARBOOK),
        ("wells_successful", "成功井数", "Successful exploratory wells", "well", _YEARBOOK),
        ("wells_tested", "試油試ガステストを実施した坑井数", "Wells tested", "well", _YEARBOOK),
        ("wells_producing", "天然ガス及び原油の生産井数", "Producing oil and gas wells", "well", _YEARBOOK),
        (
            "crude_produced",
            "原油生産量（コンデンセートを除く）",
            "Crude oil produced, without condensate",
            "kL",
            OPERATORS,
        ),
        ("condensate_produced", "コンデンセート生産量", "Condensate produced", "kL", OPERATORS),
        ("oil_refined", "原油・NGL精製量（低位発熱量）", "Crude oil and NGL refined, net heat value", "PJ", OPERATORS),
        (
            "oil_refined_gross",
            "原油・NGL精製量（高位発熱量）",
            "Crude oil and NGL refined, gross heat value",
            "PJ",
            OPERATORS,
        ),
        ("gas_produced", "天然ガス生産量", "Natural gas produced", "1000m3", OPERATORS),
        ("pipeline_length", "天然ガスパイプラインの延長", "Length of natural gas pipelines", "km", _YEARBOOK),
        ("gas_works_lng", "都市ガス製造におけるLNG消費量", "LNG made into city gas", "PJ", _GAS_UTILITY),
        (
            "gas_works_natural_gas",
            "都市ガス製造における天然ガス消費量",
            "Natural gas made into city gas",
            "PJ",
            _GAS_UTILITY,
        ),
        ("high_pressure_mains", "都市ガスの高圧導管延長", "High-pressure city gas mains", "km", _GAS_UTILITY),
        (
            "low_pressure_mains",
            "都市ガスの中低圧導管延長",
            "Medium- and low-pressure city gas mains",
            "km",
            _GAS_UTILITY,
        ),
        ("gas_customers", "都市ガスの需要家数", "City gas customers", "household", _GAS_UTILITY),
    )
}


class Term(NamedTuple):
    category: str  # the row of table 3-32 that holds it
    source: str  # the rows of the activity method that it replaces
    amount: str
    factor: str
    gases: tuple[str, ...]
    label: Label


_CH4, _BOTH, _ALL = ("CH4",), ("CO2", "CH4"), ("CO2", "CH4", "N2O")
# fmt: off
TERMS = (
    Term("oil", "drilling", "wells_drilled", "drilling", _BOTH, Label("試掘", "exploratory drilling")),
    Term("oil", "testing", "wells_tested", "testing", _ALL, Label("試油試ガステスト", "testing wells")),
    Term("oil", "crude_production", "crude_produced", "crude_production", _BOTH,
         Label("原油の生産", "producing crude oil")),
    Term("oil", "crude_transport", "crude_produced", "crude_transport", _BOTH,
         Label("原油の輸送", "carrying crude oil")),
    Term("oil", "condensate_transport", "condensate_produced", "condensate_transport", _BOTH,
         Label("コンデンセートの輸送", "carrying condensate")),
    Term("oil", "refining", "oil_refined", "refining", _CH4, Label("原油の精製", "refining")),
    Term("oil", "refining", "oil_refined", "storage", _CH4, Label("原油の貯蔵", "storing crude oil")),
    Term("gas", "gas_production", "gas_produced", "gas_production", _BOTH,
         Label("天然ガスの生産", "producing natural gas")),
    Term("gas", "gas_production", "gas_produced", "gas_processing", _BOTH,
         Label("天然ガスの処理", "processing natural gas")),
    Term("gas", "servicing", "wells_producing", "servicing", _BOTH, Label("生産井の点検", "servicing wells")),
    Term("gas", "gas_transport", "pipeline_length", "pipelines", _CH4,
         Label("天然ガスパイプライン", "natural gas pipelines")),
    Term("gas", "gas_works_lng", "gas_works_lng", "gas_works", _CH4,
         Label("都市ガスの製造・LNG", "making city gas from LNG")),
    Term("gas", "gas_works_natural_gas", "gas_works_natural_gas", "gas_works", _CH4,
         Label("都市ガスの製造・天然ガス", "making city gas from natural gas")),
    Term("gas", "city_gas_supply", "high_pressure_mains", "high_pressure_mains", _CH4,
         Label("高圧導管", "high-pressure mains")),
    Term("gas", "city_gas_supply", "low_pressure_mains", "low_pressure_mains", _CH4,
         Label("中低圧導管・ホルダー", "medium- and low-pressure mains and holders")),
    Term("gas", "city_gas_supply", "gas_customers", "service_pipes", _CH4, Label("供内管", "service pipes")),
    Term("venting", "crude_production", "crude_produced", "venting", _BOTH,
         Label("油田の通気弁", "venting at oil fields")),
    Term("flaring", "crude_production", "crude_produced", "oil_flaring", _ALL,
         Label("油田のフレアリング", "flaring at oil fields")),
    Term("flaring", "gas_production", "gas_produced", "production_flaring", _ALL,
         Label("天然ガス生産時のフレアリング", "flaring in gas production")),
    Term("flaring", "gas_production", "gas_produced", "processing_flaring", _ALL,
         Label("天然ガス処理時のフレアリング", "flaring in gas processing")),
)
# fmt: on


def wells_tested(drilled: Quantity, successful: Quantity) -> Quantity:
    """No statistic counts the wells tested, so the chapter takes the mean of those drilled and those that struck."""
    return ((drilled + successful) / 2).named(
        Label(
            "試油試ガステストを実施した坑井数（試掘井数と成功井数の中間値）",
            "Wells tested (mean of drilled and successful)",
        )
    )


def term_emissions(data: Inputs, amounts: Mapping[str, Quantity]) -> Iterator[tuple[Term, str, Quantity]]:
    for term in TERMS:
        if not is_absent(amounts[term.amount]):
            for gas in term.gases:
                mass = amounts[term.amount] * data.factor(f"oil_gas_{term.factor}_{gas.lower()}")
                yield term, gas, gas_from(mass, gas, term.label)


def oil_and_gas_leaks(data: Inputs) -> Leaks:
    amounts = {name: data.local(indicator) for name, indicator in AMOUNTS.items()}
    drilled = amounts["wells_drilled"]
    mean = where_positive(drilled, wells_tested(drilled, amounts["wells_successful"].required()), drilled)
    amounts["wells_tested"] = amounts["wells_tested"].otherwise(mean)
    net = amounts["oil_refined_gross"] * data.factor("oil_gas_net_heat_ratio")
    amounts["oil_refined"] = amounts["oil_refined"].otherwise(net.named(AMOUNTS["oil_refined"].label))
    # The three together replace the whole of city gas supply, so one of them alone would leave the others out.
    if not all(is_absent(amounts[name]) for name in _NETWORK):
        amounts |= {name: amounts[name].required() for name in _NETWORK}
    return by_source((term.source, gas, mass) for term, gas, mass in term_emissions(data, amounts))
