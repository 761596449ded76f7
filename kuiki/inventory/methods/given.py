"""The two methods that every sector has, in which the figure is given and not worked out."""

from functools import partial

from kuiki.factors.gases import GAS, GASES, GWP_SETS, MIXTURES, co2e_unit, mass_unit
from kuiki.formulas import Quantity, missing, stack
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.indicators import OWN_RECORDS, PUBLISHED_EMISSIONS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import OWN_FIGURE, PUBLISHED, method
from kuiki.inventory.methods.sectors import SECTOR, SECTORS, STANDARD_SECTORS
from kuiki.labels import Label

NOT_PUBLISHED = Label("環境省はこの部門の値を公表していません", "The Ministry publishes no figure for this sector")


def _units(gas: str) -> list[str]:
    by_mass = [] if gas in MIXTURES else [mass_unit(gas)]
    return by_mass if gas == "CO2" else [*by_mass, *map(co2e_unit, GWP_SETS)]


REPORTED_GAS = Breakdown(
    GAS,
    Label("ガス", "Gas"),
    tuple(Item(gas, member.label.ja, member.label.en, *_units(gas)) for gas, member in GASES.items()),
)
OWN_EMISSIONS = Indicator(
    "own_emissions",
    Label("独自に把握した排出量", "Own figure for emissions"),
    "t-CO2",
    (SECTOR, REPORTED_GAS),
    OWN_RECORDS,
    presence=Presence.OPTIONAL,
    signed=True,
    help=Label(
        "前の計画や独自調査の値を、出典とともに入力します。吸収量はマイナスで入力してください。",
        "A figure from an earlier plan or your own study, with its source. Enter removals as negative figures.",
    ),
)


def published(sector: str, data: Inputs) -> Quantity:
    if sector not in STANDARD_SECTORS:
        return missing("t-CO2", NOT_PUBLISHED)
    return data.local(PUBLISHED_EMISSIONS, sector)


def own_figure(sector: str, data: Inputs) -> list[Quantity]:
    return [stack(GAS, {gas: amount}, is_list=True) for gas, amount in data.each(OWN_EMISSIONS, GAS, sector=sector)]


for _sector in SECTORS:
    method(
        _sector,
        PUBLISHED,
        label=Label("環境省の公表値", "The Ministry's published figure"),
        description=Label(
            "環境省が標準的手法で推計し、毎年公表している値をそのまま使います。都道府県は市区町村の合計です。",
            "The figure that the Ministry estimates by the standard method and publishes every year. "
            "A prefecture's is the sum of its municipalities'.",
        ),
        area_kinds=("prefecture", "municipality") if _sector in STANDARD_SECTORS else (),
    )(partial(published, _sector))
    method(
        _sector,
        OWN_FIGURE,
        label=Label("独自の値", "Own figure"),
        description=Label(
            "前の計画や独自の調査で求めた値を、出典とともに入力します。",
            "A figure from the municipality's earlier plan or its own study, entered with its source.",
        ),
    )(partial(own_figure, _sector))
