"""CH4 from enteric fermentation, and CH4 and N2O from manure."""

from collections.abc import Mapping

from kuiki.formulas import AREA, YEAR, Quantity, estimated_only, stack
from kuiki.inventory.methods.agriculture.animals import (
    ANIMAL,
    HANDLING_SHARE,
    HEAD,
    HOUSED,
    LIVESTOCK,
    STREAM,
    SYSTEM,
    SYSTEM_SHARE,
    UNHOUSED,
)
from kuiki.inventory.methods.agriculture.shares import adding_up
from kuiki.inventory.methods.catalogue import Item
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Question, method, questions
from kuiki.labels import Label

ENTERIC = Label("消化管内発酵に伴うCH₄", "CH₄ from enteric fermentation")
HOUSED_MANURE = Label(
    "厩舎牛、豚、鶏の排せつ物管理に伴う{gas}", "{gas} from the manure of housed cattle, pigs and poultry"
)
OTHER_MANURE = Label("放牧家畜、馬などの排せつ物に伴う{gas}", "{gas} from the manure of grazing and other animals")
OTHER_SYSTEM_USED = Label(
    "この管理区分には排出係数がないため、「その他」の係数を使っています。",
    'This system has no factor of its own, so that of "other" is used.',
)
FREE_RANGE_POULTRY = Label(
    "放牧鶏のN₂Oは、本文に対象外とする記述もありますが、表1-86と表5-39に従って推計します。",
    "One sentence of the manual leaves out N₂O from free-range poultry; it is estimated, as in tables 1-86 and 5-39.",
)
_KIN = {"dairy_cattle": "cattle", "beef_cattle": "cattle", "pig": "pig", "layer": "poultry", "broiler": "poultry"}


def _by_head(data: Inputs, family: str, rows: Mapping[Item, str]) -> Quantity:
    """Animals times the factor in their row of a table; one with no row there is outside the source."""
    covered = {kind: row for kind, row in rows.items() if row}
    factor = data.factor(family, "row").look_up("row", LIVESTOCK.name, covered)
    return (data.local(HEAD).pick(livestock=list(covered)) * factor).sum(LIVESTOCK.name)


def _common_sources(data: Inputs) -> list[Quantity]:
    """What both methods estimate per head: enteric fermentation, and the manure of animals not housed."""
    enteric = {kind: "" if _KIN[animal] == "poultry" else str(animal) for kind, animal in HOUSED.items()}
    enteric |= {kind: rows.enteric for kind, rows in UNHOUSED.items()}
    methane = _by_head(data, "other_manure_ch4", {kind: rows.manure_ch4 for kind, rows in UNHOUSED.items()})
    nitrous = _by_head(data, "other_manure_n2o", {kind: rows.manure_n2o for kind, rows in UNHOUSED.items()})
    return [
        _by_head(data, "enteric_ch4", enteric).named(ENTERIC, "表5-33"),
        methane.named(OTHER_MANURE.format(gas="CH₄"), "表5-36"),
        nitrous.named(OTHER_MANURE.format(gas="N₂O"), "表5-39"),
    ]


@method(
    "livestock",
    "per_head",
    label=Label("飼養頭数から推計（簡易）", "Per head (simple)"),
    description=Label(
        "消化管内発酵も排せつ物の管理も、飼養頭羽数に1頭当たりの排出係数を乗じて求めます。",
        "Enteric fermentation and manure alike are the animals kept times a factor per head.",
    ),
    reference="表1-78～1-80",
    departures=(FREE_RANGE_POULTRY,),
)
def per_head(data: Inputs) -> list[Quantity]:
    methane = _by_head(data, "housed_manure_ch4", {kind: kind for kind in HOUSED})
    nitrous = _by_head(data, "housed_manure_n2o", {kind: _KIN[animal] for kind, animal in HOUSED.items()})
    return [
        *_common_sources(data),
        methane.named(HOUSED_MANURE.format(gas="CH₄"), "表5-35"),
        nitrous.named(HOUSED_MANURE.format(gas="N₂O"), "表5-38"),
    ]


def _through_systems(data: Inputs, excreted: Quantity, content: Label, family: str) -> Quantity:
    """Send the organic matter or nitrogen in dung and urine through the systems that handle it."""
    excreted = excreted.group(LIVESTOCK.name, ANIMAL.name, HOUSED).named(content)
    both = excreted.sum(STREAM.name)
    handling = adding_up(data.local(HANDLING_SHARE), HANDLING_SHARE, both)
    dung, urine, mixed = STREAM.items
    streams = {stream: excreted.pick(stream=stream) * handling.pick(handling="separated") for stream in (dung, urine)}
    streams[mixed] = both * handling.pick(handling="mixed")
    amount = stack(STREAM.name, streams).named(
        Label("{name}（分離・混合別）", "{name}, by handling").format(name=content)
    )
    # Table 1-84 lists only the systems in use; that the listed ones make a whole is checked.
    shares = adding_up(estimated_only(data.local(SYSTEM_SHARE).pick(system=SYSTEM.items)), SYSTEM_SHARE, amount)
    factor = data.factor(family, ANIMAL, STREAM, SYSTEM).pick(system=SYSTEM.items)
    factor = factor.otherwise(factor.pick(system="other"), OTHER_SYSTEM_USED)
    by_system = (amount * shares * factor).named(Label("管理区分ごとの排出量", "Emissions of one system"))
    by_animal = by_system.sum(STREAM.name, SYSTEM.name).named(Label("家畜種ごとの排出量", "Emissions of one animal"))
    return by_animal.sum_except(AREA, YEAR)


@method(
    "livestock",
    "manure_systems",
    label=Label("排せつ物の管理区分ごとに推計", "By manure management system"),
    description=Label(
        "排せつ物中の有機物と窒素を管理区分（堆積発酵、貯留など）に振り分け、区分ごとの排出係数を乗じます。"
        "割合にはマニュアルの既定値が入っており、区域の値に置き換えられます。",
        "The organic matter and nitrogen in manure are shared among management systems, each with its factor. "
        "The shares start as the manual's defaults, which local values replace.",
    ),
    reference="表1-78～1-90",
    departures=(
        Label(
            "公共下水道、放牧など、排出係数のない管理区分には「その他」の係数を使います。こうすると牛の値が表5-35とほぼ一致します。",
            'Systems with no factor, such as the public sewer and grazing, take that of "other". Cattle then come '
            "close to table 5-35.",
        ),
        FREE_RANGE_POULTRY,
    ),
)
def manure_systems(data: Inputs) -> list[Quantity]:
    housed = data.local(HEAD).pick(livestock=[kind for kind in data.listed(HEAD, LIVESTOCK.name) if kind in HOUSED])
    organic_share = data.factor("excreta_organic_share", ANIMAL, STREAM).look_up(ANIMAL.name, LIVESTOCK.name, HOUSED)
    organic = housed * data.factor("excreta_per_head", LIVESTOCK, STREAM) * organic_share
    nitrogen = housed * data.factor("excreta_nitrogen", LIVESTOCK, STREAM)
    methane = _through_systems(data, organic, Label("排せつ物中の有機物量", "Organic matter in manure"), "manure_ch4")
    nitrous = _through_systems(data, nitrogen, Label("排せつ物中の窒素量", "Nitrogen in manure"), "manure_n2o")
    return [
        *_common_sources(data),
        methane.named(HOUSED_MANURE.format(gas="CH₄"), "表5-34"),
        nitrous.named(HOUSED_MANURE.format(gas="N₂O"), "表5-37"),
    ]


questions(
    "livestock",
    Question(
        Label(
            "排せつ物の処理方法（堆積発酵、貯留、浄化など）の割合を推計に反映しますか。"
            "分からない割合には全国の値を使えます。",
            "Should the estimate reflect how manure is managed (piling, storage, purification)? National shares "
            "stand in for those you do not know.",
        ),
        yes="manure_systems",
        no="per_head",
    ),
)
