"""Landfill of municipal and industrial waste, and the treatment of its leachate."""

from functools import partial

from kuiki.formulas import Quantity, refuse_where_positive, stack, total, where_listed
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence
from kuiki.inventory.methods.indicators import OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.waste.common import (
    EXCEEDS,
    INDUSTRIAL_WASTE_SURVEY,
    ORGANIC_WASTE,
    OVER_THE_WHOLE,
    WASTE,
    WASTE_SURVEY,
    excess,
    local_percentage,
    wastes,
    whole,
)
from kuiki.inventory.methods.waste.sharing import PLANT, Plants, Read, sharing_indicator
from kuiki.labels import Label

STRUCTURE = Breakdown(
    "structure",
    Label("最終処分場の構造", "Structure of the site"),
    (
        Item("anaerobic", "嫌気性埋立（構造が不明な場合を含む）", "Anaerobic, or not known"),
        Item("semi_aerobic", "準好気性埋立", "Semi-aerobic"),
    ),
)
_TREATED_FOOD = Item("treated_food", "食物くず（中間処理後）", "Food waste, after treatment")
MUNICIPAL_WASTE = wastes(
    *ORGANIC_WASTE.items,
    _TREATED_FOOD,
    Item("night_soil_sludge", "し尿処理・浄化槽汚泥", "Night soil and septic tank sludge"),
    Item("treated_night_soil_sludge", "し尿処理・浄化槽汚泥（中間処理後）", "Night soil sludge, after treatment"),
)
_WITH_DEFAULT_SOLIDS = wastes(
    *ORGANIC_WASTE.items,
    _TREATED_FOOD,
    Item("manufacturing_sludge", "製造業有機性汚泥", "Organic sludge from manufacturing"),
    Item("manure", "動物のふん尿", "Manure"),
    Item("treated_manure", "動物のふん尿（中間処理後）", "Manure, after treatment"),
)
_SLUDGE = wastes(
    Item("sewage_sludge", "下水汚泥（消化汚泥を除く）", "Sewage sludge, undigested"),
    Item("digested_sludge", "下水汚泥（消化汚泥）", "Sewage sludge, digested"),
    Item("waterworks_sludge", "浄水汚泥", "Waterworks sludge"),
)
INDUSTRIAL_WASTE = wastes(*_WITH_DEFAULT_SOLIDS.items, *_SLUDGE.items)

_municipal = partial(Indicator, statistic=WASTE_SURVEY, presence=Presence.OPTIONAL)
_industrial = partial(Indicator, statistic=INDUSTRIAL_WASTE_SURVEY, presence=Presence.OPTIONAL)
_percentage = partial(Indicator, unit="%", maximum=100, additive=False, dates_inventory=False)
_DRY_HELP = Label(
    "乾燥重量が分かる場合に入力します。同じ種類の排出ベースの量より優先します。",
    "Enter it where the dry weight is known. It takes precedence over the wet weight of the same waste.",
)
MIXED = _municipal(
    "landfilled_mixed_waste",
    Label("混合ごみの埋立量（覆土を含まない）", "Mixed waste landfilled, without cover soil"),
    "t",
    (PLANT, STRUCTURE),
    help=Label(
        "災害廃棄物と、種類別に入力した量は除きます。焼却残さを含む量なら、最終処分量とその焼却残さ量も入力してください。",
        "Leave out disaster waste and what you enter by kind. If it includes incineration ash, also enter the "
        "final disposal and the ash in it.",
    ),
)
MUNICIPAL_SHARE = _percentage(
    "landfill_municipal_share",
    Label("埋立量に占める一般廃棄物の割合", "Municipal share of what the site takes"),
    breakdowns=(PLANT,),
    statistic=WASTE_SURVEY,
    presence=Presence.OPTIONAL,
    help=Label("産業廃棄物も受け入れる最終処分場だけ入力します。", "Only for a site that also takes industrial waste."),
)
DISPOSAL = _municipal("final_disposal", Label("最終処分量の合計", "Final disposal of municipal waste"), "t")
ASH = _municipal(
    "final_disposal_ash",
    Label("最終処分量のうち焼却残さ量", "Incineration ash in the final disposal"),
    "t",
    part_of=DISPOSAL,
)
MUNICIPAL_WET = _municipal(
    "landfilled_municipal_waste",
    Label("一般廃棄物の種類別埋立量（排出ベース）", "Municipal waste landfilled by kind, wet"),
    "t",
    (PLANT, STRUCTURE, MUNICIPAL_WASTE),
    statistic=OWN_RECORDS,
)
MUNICIPAL_DRY = _municipal(
    "landfilled_municipal_waste_dry",
    Label("一般廃棄物の種類別埋立量（乾燥ベース）", "Municipal waste landfilled by kind, dry"),
    "t-dry",
    (PLANT, STRUCTURE, MUNICIPAL_WASTE),
    statistic=OWN_RECORDS,
    help=_DRY_HELP,
)
SHARING = sharing_indicator("landfill_sharing", Label("埋立の広域処理の按分", "Share of joint landfill"))
COMPOSITION = local_percentage(
    "landfilled_waste_share",
    Label("埋立ごみの組成割合（排出ベース）", "Share of the mixed waste, wet basis"),
    ORGANIC_WASTE,
)
MUNICIPAL_SOLIDS = local_percentage(
    "municipal_landfill_solids",
    Label("埋め立てる一般廃棄物の固形分割合", "Solids in landfilled municipal waste"),
    MUNICIPAL_WASTE,
)
INDUSTRIAL_WET = _industrial(
    "landfilled_industrial_waste",
    Label("産業廃棄物の埋立量（排出ベース）", "Industrial waste landfilled, wet"),
    "t",
    (STRUCTURE, INDUSTRIAL_WASTE),
)
INDUSTRIAL_DRY = _industrial(
    "landfilled_industrial_waste_dry",
    Label("産業廃棄物の埋立量（乾燥ベース）", "Industrial waste landfilled, dry"),
    "t-dry",
    (STRUCTURE, INDUSTRIAL_WASTE),
    help=_DRY_HELP,
)
WATERWORKS_SOIL = _industrial(
    "waterworks_sludge_disposed",
    Label("浄水汚泥の処分土量合計（乾燥ベース）", "Waterworks sludge disposed of, dry"),
    "t-dry",
    (STRUCTURE,),
    help=Label(
        "浄水汚泥の埋立量が分からないときに、埋立割合とともに入力します。",
        "Enter it, with the share landfilled, where the amount landfilled is not known.",
    ),
)
WATERWORKS_SHARE = _percentage(
    "waterworks_sludge_landfilled_share",
    Label("浄水汚泥の埋立割合", "Share of waterworks sludge landfilled"),
    statistic=INDUSTRIAL_WASTE_SURVEY,
)
INDUSTRIAL_SOLIDS = local_percentage(
    "industrial_landfill_solids",
    Label("埋め立てる産業廃棄物の固形分割合", "Solids in landfilled industrial waste"),
    _WITH_DEFAULT_SOLIDS,
)
SLUDGE_MOISTURE = _percentage(
    "landfilled_sludge_moisture",
    Label("埋め立てる汚泥の平均含水率", "Mean moisture of landfilled sludge"),
    breakdowns=(_SLUDGE,),
    statistic=OWN_RECORDS,
    carry=Carry.BOTH,
)
BIOLOGICAL_SHARE = local_percentage(
    "leachate_biological_share", Label("浸出液が生物処理される割合", "Share of leachate treated biologically")
)

DRY = Label("埋立量（乾燥ベース）", "Waste landfilled, dry")
ORGANIC = Label("有機性廃棄物の最終処分量（排出ベース）", "Organic waste landfilled, wet")
WITHOUT_ASH = Label("焼却残さ以外の割合", "Share that is not incineration ash")
SOLIDS_ERRATUM = Label(
    "表1-97の中間処理後のし尿処理・浄化槽汚泥の固形分割合は、0.30%を30%の誤記として扱います。",
    "Table 1-97's 0.30% of solids in treated night soil sludge is taken as a slip for 30%.",
)


def _ch4_factors(data: Inputs, family: str, kinds: Breakdown) -> Quantity:
    rows = {item: kinds.member(item.removeprefix("treated_")) for item in kinds.items}
    return data.factor(family, STRUCTURE, WASTE).look_up(WASTE, WASTE, rows)


def _dry(wet: Quantity, solids: Quantity) -> Quantity:
    return (wet * solids).read_as("t-dry")


def _organic_in_mixed(data: Inputs, read: Read) -> Quantity:
    """Wet tonnes of each organic waste in the mixed waste of each site."""
    mixed, disposal, ash = read(MIXED), data.local(DISPOSAL), data.local(ASH)
    municipal = read(MUNICIPAL_SHARE).pick(plant=mixed.axes[PLANT.name])
    # Once either is entered, in any year, both are needed.
    entered = total([disposal, ash])
    measured = ((disposal.required() - ash.required()) / disposal).named(WITHOUT_ASH)
    without_ash = where_listed(entered, measured, whole(WITHOUT_ASH))
    without_ash = refuse_where_positive(without_ash, -measured, EXCEEDS.format(part=ASH.label, whole=DISPOSAL.label))
    shares = data.local(COMPOSITION)
    shares = refuse_where_positive(shares, excess(shares), OVER_THE_WHOLE)
    return mixed * where_listed(municipal, municipal, whole(MUNICIPAL_SHARE.label)) * without_ash * shares


def _sites(data: Inputs) -> Plants:
    def tonnage(read: Read) -> Quantity:
        return total([read(MIXED).sum(STRUCTURE.name), read(MUNICIPAL_WET).sum(STRUCTURE.name, WASTE)])

    return Plants(data, SHARING, tonnage)


@method(
    "landfill_municipal",
    "activity",
    label=Label("埋立量から", "From the amounts landfilled"),
    description=Label(
        "有機性廃棄物の埋立量（乾燥ベース）に、種類別・構造別の係数を乗じます。将来の分解による排出も埋め立てた年度に計上します。",
        "Dry tonnes of organic waste times a factor for its kind and the site's structure. All future decay is "
        "counted in the year of landfilling.",
    ),
    reference="表1-97・表1-98",
    departures=[SOLIDS_ERRATUM],
)
def municipal(data: Inputs) -> Quantity:
    """Wet tonnes × share of each organic waste × solids × factor, for the area's part of each site."""
    solids, factors = data.local(MUNICIPAL_SOLIDS), _ch4_factors(data, "municipal_landfill_ch4", MUNICIPAL_WASTE)

    def ch4(read: Read) -> Quantity:
        kinds = ORGANIC_WASTE.items
        mixed = _dry(_organic_in_mixed(data, read), solids.pick(waste=kinds)).named(DRY) * factors.pick(waste=kinds)
        by_kind = read(MUNICIPAL_DRY).otherwise(_dry(read(MUNICIPAL_WET), solids)).named(DRY) * factors
        sites = total(part.sum(STRUCTURE.name, WASTE) for part in (mixed, by_kind))
        return sites.named(Label("最終処分場のCH₄排出量", "CH₄ of the site"))

    return _sites(data).our_part(ch4, Label("埋立に伴うCH₄", "CH₄ from landfill"))


def _industrial_solids(data: Inputs) -> Quantity:
    solids, moisture = data.local(INDUSTRIAL_SOLIDS), data.local(SLUDGE_MOISTURE)
    parts = {item: solids.pick(waste=item) for item in _WITH_DEFAULT_SOLIDS.items}
    return stack(WASTE, parts | {item: 1 - moisture.pick(waste=item) for item in _SLUDGE.items}, "1")


def _industrial_dry(data: Inputs) -> Quantity:
    """What was entered as dry weight."""
    waterworks = {_SLUDGE.member("waterworks_sludge"): data.local(WATERWORKS_SOIL) * data.local(WATERWORKS_SHARE)}
    return data.local(INDUSTRIAL_DRY).otherwise(stack(WASTE, waterworks, is_list=True))


@method(
    "landfill_industrial",
    "activity",
    label=Label("埋立量から", "From the amounts landfilled"),
    description=Label(
        "有機性の産業廃棄物の埋立量（乾燥ベース）に、種類別・構造別の係数を乗じます。産業廃棄物を管轄する都道府県と政令市が対象です。",
        "Dry tonnes of organic industrial waste times a factor for its kind and the site's structure. It is meant "
        "for prefectures and the cities that supervise industrial waste.",
    ),
    reference="表1-97",
)
def industrial(data: Inputs) -> Quantity:
    """Dry tonnes × factor; wet tonnes are first multiplied by their solids."""
    dry = _industrial_dry(data).otherwise(_dry(data.local(INDUSTRIAL_WET), _industrial_solids(data))).named(DRY)
    return dry * _ch4_factors(data, "industrial_landfill_ch4", INDUSTRIAL_WASTE)


@method(
    "wastewater_leachate",
    "activity",
    label=Label("有機性廃棄物の埋立量から", "From the organic waste landfilled"),
    description=Label(
        "埋立の推計に入力した有機性廃棄物の量から、浸出液の処理に伴うCH₄・N₂Oを求めます。寄与はごく小さく、推計は任意です。",
        "CH₄ and N₂O of treating leachate, from the organic waste already entered for landfill. It is very small, "
        "and optional.",
    ),
    reference="表1-108",
    departures=[
        Label(
            "係数がkg単位のためtに換算します。N₂Oの係数は、算定式のkg-BOD当たりではなく表5-61のkg-N当たりとします。",
            "The factors give kg, which are converted to t. That for N₂O is per kg-N as in table 5-61, not per "
            "kg-BOD as in the formula.",
        )
    ],
)
def leachate(data: Inputs) -> list[Quantity]:
    """Wet organic waste × what passes into leachate × the share treated biologically × factor."""
    solids = data.local(MUNICIPAL_SOLIDS)

    def organic(read: Read) -> Quantity:
        by_kind = read(MUNICIPAL_WET).otherwise((read(MUNICIPAL_DRY) / solids).read_as("t"))
        return total(part.sum(STRUCTURE.name, WASTE) for part in (_organic_in_mixed(data, read), by_kind))

    from_dry = (_industrial_dry(data) / _industrial_solids(data)).read_as("t")
    of_industry = data.local(INDUSTRIAL_WET).otherwise(from_dry).sum(STRUCTURE.name, WASTE)
    parts = [
        _sites(data).our_part(organic, Label("有機性の一般廃棄物", "Organic municipal waste")),
        of_industry.named(Label("有機性の産業廃棄物", "Organic industrial waste")),
    ]
    treated = total(parts).named(ORGANIC) * data.local(BIOLOGICAL_SHARE)
    return [
        treated * data.factor("leachate_bod") * data.factor("leachate_ch4"),
        treated * data.factor("leachate_nitrogen") * data.factor("leachate_n2o"),
    ]
