"""Incineration of industrial waste."""

from functools import partial

from kuiki.formulas import Quantity, refuse_where_positive, total
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.waste.common import (
    EXCEEDS,
    INDUSTRIAL_WASTE_SURVEY,
    NATURAL_TEXTILES,
    OVER_THE_WHOLE,
    PAPER,
    WASTE,
    WOOD,
    excess,
    local_percentage,
    wastes,
    where_given,
    whole,
)
from kuiki.labels import Label

KIND = wastes(
    Item("oil", "廃油（特別管理産業廃棄物を含む）", "Waste oil, specially controlled oil included"),
    Item(
        "plastics", "廃プラスチック類（廃タイヤ・合成繊維を除く）", "Plastics other than tyres and synthetic textiles"
    ),
    PAPER,
    WOOD,
    NATURAL_TEXTILES,
    Item("residues", "動植物性残さ・家畜の死体", "Animal and plant residues, carcasses"),
    Item("infectious", "感染性廃棄物（廃プラスチック類を除く）", "Infectious waste other than plastics"),
    Item("sludge", "汚泥（下水汚泥を除く）", "Sludge other than sewage sludge"),
)
SLUDGE_FURNACE = Breakdown(
    "process",
    Label("凝集剤と炉の種類", "Flocculant and furnace"),
    (
        Item("fluidised_normal", "高分子凝集剤・流動床炉・通常燃焼", "Polymer, fluidised bed, normal temperature"),
        Item("fluidised_high", "高分子凝集剤・流動床炉・高温燃焼", "Polymer, fluidised bed, high temperature"),
        Item("multiple_hearth", "高分子凝集剤・多段炉", "Polymer, multiple hearth"),
        Item("lime", "石灰系凝集剤", "Lime"),
        Item(
            "staged_or_stoker",
            "多段吹込燃焼式流動床炉・二段燃焼式循環流動床炉・ストーカー炉",
            "Staged fluidised bed or stoker",
        ),
        Item("carbonisation", "炭化固形燃料化炉", "Carbonisation to solid fuel"),
        Item("other", "その他の焼却", "Other"),
    ),
)
_optional = partial(Indicator, statistic=INDUSTRIAL_WASTE_SURVEY, presence=Presence.OPTIONAL)
_share = partial(_optional, unit="%", carry=Carry.BOTH, maximum=100, additive=False, dates_inventory=False)
BURNT = _optional("industrial_waste_burnt", Label("産業廃棄物の焼却量", "Industrial waste burnt"), "t", (KIND,))
ALL_BURNT = _optional(
    "industrial_waste_burnt_total",
    Label("産業廃棄物の焼却量の合計（下水汚泥を除く）", "All industrial waste burnt, without sewage sludge"),
    "t",
    presence=Presence.ROSTER,
    help=Label(
        "種類別の焼却量が分からないときに、組成率とともに入力します。",
        "Enter it, with the composition, where the amounts by kind are not known.",
    ),
)
COMPOSITION = _share(
    "industrial_waste_composition",
    Label("焼却する産業廃棄物の組成率", "Composition of the industrial waste burnt"),
    breakdowns=(KIND,),
)
WITHOUT_FUEL_USE = _share(
    "simple_incineration_share",
    Label("燃料利用を伴わない単純焼却の割合", "Share burnt without use as fuel"),
    breakdowns=(KIND.only(["oil", "plastics", "paper"]),),
    help=Label(
        "入力がなければ100%とします。燃料として利用した分は「廃棄物の原燃料使用等」で計上します。",
        "100% unless entered. What is used as fuel belongs under waste used as fuel.",
    ),
)
CONTROLLED_OIL = _optional(
    "controlled_waste_oil_burnt",
    Label("廃油のうち特別管理産業廃棄物の焼却量", "Specially controlled oil within the waste oil burnt"),
    "t",
    help=Label("把握していなければ入力は不要です。", "Leave it out if it is not known."),
)
HAZARDOUS_OIL = _optional(
    "hazardous_waste_oil_reduced",
    Label("特定有害産業廃棄物の廃油の減量化量", "Specified hazardous waste oil reduced by treatment"),
    "t",
    part_of=CONTROLLED_OIL,
)
SEWAGE_SLUDGE = _optional(
    "sewage_sludge_burnt", Label("下水汚泥の焼却量", "Sewage sludge burnt"), "t", (SLUDGE_FURNACE,)
)
BIOGENIC_OIL = local_percentage(
    "biogenic_waste_oil_share", Label("廃油に占める動植物性廃油の割合", "Animal and vegetable share of waste oil")
)
PAPER_MOISTURE = local_percentage(
    "industrial_paper_moisture", Label("産業廃棄物の紙くずの含水率", "Moisture of industrial waste paper")
)

_PAPER_AND_WOOD = Item("paper_and_wood", "紙くず・木くず", "Paper and wood")
_FACTOR_ROWS = {item: _PAPER_AND_WOOD if item in (PAPER, WOOD) else item for item in KIND.items}


def _oil_co2(data: Inputs, oil: Quantity) -> Quantity:
    controlled = data.local(CONTROLLED_OIL)
    hazardous = (data.local(HAZARDOUS_OIL) * (1 + data.factor("waste_oil_residue_rate"))).named(
        Label("特定有害産業廃棄物の廃油の焼却量", "Specified hazardous waste oil burnt")
    )
    flammable = (controlled - hazardous).named(Label("引火性の廃油の焼却量", "Flammable waste oil burnt"))
    ordinary = ((oil - controlled) * (1 - data.local(BIOGENIC_OIL))).named(
        Label("化石燃料起源の廃油の焼却量（特別管理を除く）", "Mineral waste oil burnt, not specially controlled")
    )
    co2 = total(
        [
            total([ordinary, flammable]) * data.factor("industrial_incineration_co2/oil"),
            hazardous * data.factor("industrial_incineration_co2/hazardous_oil"),
        ]
    )
    co2 = refuse_where_positive(co2, -ordinary, EXCEEDS.format(part=CONTROLLED_OIL.label, whole=BURNT.label_of("oil")))
    return refuse_where_positive(co2, -flammable, EXCEEDS.format(part=hazardous.label, whole=CONTROLLED_OIL.label))


@method(
    "incineration_industrial",
    "activity",
    label=Label("種類別の焼却量から", "From the amounts burnt"),
    description=Label(
        "廃油、廃プラスチック類、紙くずのCO₂と、種類別のCH₄・N₂Oを求めます。産業廃棄物を管轄する都道府県と政令市が対象です。",
        "CO₂ of waste oil, plastics and paper, and CH₄ and N₂O of each kind of waste. It is meant for prefectures "
        "and the cities that supervise industrial waste.",
    ),
    reference="表5-43・表5-46・表5-47",
    departures=[
        Label(
            "マニュアルは廃ゴムタイヤを対象に挙げていますが、表5-43に係数がないため含めません。",
            "The manual names waste tyres, but table 5-43 has no factor for them, so they are left out.",
        ),
        Label(
            "単純焼却の割合にはマニュアルの既定値がないため、入力がなければ100%とします。",
            "The manual has no default for the share burnt without use as fuel; it is 100% unless entered.",
        ),
    ],
)
def activity(data: Inputs) -> list[Quantity]:
    """Wet tonnes of each kind × its factor; for CO₂, only the fossil part that is not used as fuel."""
    shares, all_burnt = data.local(COMPOSITION), data.local(ALL_BURNT)
    burnt = data.local(BURNT).otherwise(shares * all_burnt)
    sludge = data.local(SEWAGE_SLUDGE)

    def checked(emission: Quantity) -> Quantity:
        # A total with no composition must not vanish from the sum.
        unsplit = burnt.sum(WASTE).named(COMPOSITION.label).required()
        emission = where_given(all_burnt, where_given(unsplit, emission, unsplit.read_as(emission.unit)), emission)
        return refuse_where_positive(emission, excess(shares), OVER_THE_WHOLE)

    def by_kind(gas: str) -> Quantity:
        factors = data.factor(f"industrial_incineration_{gas}", WASTE).look_up(WASTE, WASTE, _FACTOR_ROWS)
        return checked((burnt * factors).sum(WASTE).named(Label("種類別の合計", "Sum over the kinds of waste")))

    dry_paper = (burnt.pick(waste="paper") * (1 - data.local(PAPER_MOISTURE))).read_as("t-dry")
    fossil = {
        "oil": _oil_co2(data, burnt.pick(waste="oil")),
        "plastics": burnt.pick(waste="plastics") * data.factor("industrial_incineration_co2/plastics"),
        "paper": dry_paper * data.factor("industrial_paper_incineration_co2"),
    }
    simple = data.local(WITHOUT_FUEL_USE)
    co2 = total(
        (emission * simple.pick(waste=kind).otherwise(whole(WITHOUT_FUEL_USE.label))).named(KIND.member(kind).label)
        for kind, emission in fossil.items()
    )
    of_sludge = Label("下水汚泥", "Sewage sludge")
    return [
        checked(co2),
        by_kind("ch4"),
        (sludge.sum(SLUDGE_FURNACE.name) * data.factor("industrial_incineration_ch4/sludge")).named(of_sludge),
        by_kind("n2o"),
        (sludge * data.factor("sewage_sludge_incineration_n2o", SLUDGE_FURNACE)).named(of_sludge),
    ]
