"""Incineration of municipal waste: the Ministry's standard method, and the manual's by composition."""

from functools import partial

import numpy as np

from kuiki.formulas import AREA, Key, Member, Origin, Quantity, estimated_only, leaf, refuse_where_positive, stack
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Presence, Upward
from kuiki.inventory.methods.dataset import Geography, MemoryDataset, Region, Row
from kuiki.inventory.methods.figures import Figures, Selection
from kuiki.inventory.methods.indicators import OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import PUBLISHED, Question, method, questions
from kuiki.inventory.methods.waste.common import (
    OVER_THE_WHOLE,
    PAPER,
    WASTE,
    WASTE_SURVEY,
    excess,
    local_percentage,
    wastes,
    where_given,
)
from kuiki.inventory.methods.waste.sharing import PLANT, Plants, Read, sharing_indicator
from kuiki.labels import Label

FURNACE = Breakdown(
    "furnace",
    Label("炉の型式", "Furnace type"),
    (
        Item("continuous", "連続燃焼式", "Continuous"),
        Item("semi_continuous", "准連続燃焼式", "Semi-continuous"),
        Item("batch", "バッチ燃焼式", "Batch"),
        Item("gasification", "ガス化溶融炉", "Gasification melting"),
    ),
)
BURNT_WASTE = wastes(
    Item("plastics", "プラスチックごみ", "Plastics"),
    Item("pet_bottles", "ペットボトル", "PET bottles"),
    Item("textiles", "繊維くず", "Textiles"),
    PAPER,
)
_of_plants = partial(Indicator, statistic=WASTE_SURVEY, presence=Presence.ROSTER, upward=Upward.GATHER)
_analysis = partial(_of_plants, unit="%", breakdowns=(PLANT,), maximum=100, additive=False, dates_inventory=False)
THROUGHPUT = _of_plants(
    "incinerator_throughput",
    Label("焼却施設の年間処理量", "Incinerator throughput"),
    "t",
    (PLANT, FURNACE),
    help=Label(
        "「施設整備状況」の焼却施設の表を取り込むと自動で入ります。組合の施設は、広域処理の按分に組合名を入力すると使えます。"
        "都道府県が独自の値を入力した年度は、市町村・組合の施設の代わりに、入力した施設だけを使います。",
        "Filled in by loading the survey's table of incinerators. For an association's plants, enter your share. "
        "In a year for which a prefecture enters plants itself, they replace all those of its municipalities.",
    ),
)
CAPACITY = _of_plants(
    "incinerator_capacity",
    Label("焼却施設の処理能力", "Incinerator capacity"),
    "t/day",
    (PLANT, FURNACE),
    help=Label(
        "施設ごとの処理量が分からないときだけ、区域の焼却量の按分に使います。",
        "Used only to split the area's tonnage where the plants' throughput is not known.",
    ),
    dates_inventory=False,
)
PLASTICS = _analysis(
    "incinerator_plastics",
    Label("ごみ組成：ビニール、合成樹脂、ゴム、皮革類", "Waste analysis: plastics, rubber and leather"),
)
PAPER_AND_CLOTH = _analysis("incinerator_paper", Label("ごみ組成：紙・布類", "Waste analysis: paper and cloth"))
MOISTURE = _analysis("incinerator_moisture", Label("ごみの三成分：水分", "Waste analysis: moisture"))
SHARING = sharing_indicator("incinerator_sharing", Label("焼却の広域処理の按分", "Share of joint incineration"))
AREA_TONNAGE = Indicator(
    "municipal_waste_burnt",
    Label("区域から出た一般廃棄物の焼却量", "The area's municipal waste burnt"),
    "t",
    statistic=WASTE_SURVEY,
    presence=Presence.ROSTER,
    help=Label(
        "分かる場合に、区域外から受け入れたごみを除き、区域外で焼却したごみを含めて入力します。施設の処理量より優先します。",
        "If known: without waste from elsewhere, with your waste burnt elsewhere. It replaces the plants' tonnage.",
    ),
)
COMPOSITION = Indicator(
    "burnt_waste_share",
    Label("焼却量に占める割合（排出ベース）", "Share of the waste burnt, wet basis"),
    "%",
    (BURNT_WASTE,),
    OWN_RECORDS,
    carry=Carry.BOTH,
    help=Label(
        "独自の組成調査の値です。焼却施設のごみ組成より優先し、年度間で比べられるよう、調査より前の年度にも使います。"
        "ペットボトルがプラスチックごみに含まれる場合は「IE」とします。",
        "From your own survey; it replaces the plants' analyses, in earlier years too so that they compare. "
        "If PET bottles are within plastics, enter IE.",
    ),
    default="burnt_waste_share",
    maximum=100,
    additive=False,
    dates_inventory=False,
)
SOLIDS = local_percentage("burnt_waste_solids", Label("焼却ごみの固形分割合", "Solids in the waste burnt"), BURNT_WASTE)
SYNTHETIC = local_percentage(
    "synthetic_textile_share",
    Label("繊維くず中の合成繊維の割合（乾燥ベース）", "Synthetic share of textiles, dry basis"),
)
ANALYSIS_USE = Option(
    "incinerator_analysis",
    Label("焼却施設のごみ組成の使い方", "How to use the plants' waste analyses"),
    (
        Member("wet", "排出ベースの割合として使う（マニュアルのとおり）", "As shares of wet waste, as the manual says"),
        Member(
            "dry", "乾ベースの割合として、施設の水分とともに使う", "As shares of dry waste, with the plant's moisture"
        ),
        Member("unused", "使わない（既定値を使う）", "Not at all: use the defaults"),
    ),
    Label(
        "マニュアルは調査の組成を排出ベースの割合として使いますが、調査の表は2016年度以降「乾ベース」と明記しています。"
        "乾ベースとして使うと、多くの施設でCO₂が小さくなります。",
        "The manual takes the survey's analysis as shares of wet waste, but since FY2016 the table says it is of dry "
        "waste. Taken as dry, it gives less CO₂ at most plants.",
    ),
)

NO_ANALYSIS = Label(
    "この施設にはプラスチック類の割合か水分の報告がないため、環境省の推計と同じ既定値を使っています。",
    "This plant reports no plastics share or no moisture, so the Ministry's standard value is used.",
)
UNANALYSED = Label(
    "この施設にはこの年度のごみ組成がないため、既定値を使っています。組成のある年度とは大きく違うことがあります。",
    "This plant has no analysis for the year, so the default is used. It may be far from that of other years.",
)
OWN_PLANTS_ONLY = Label(
    "この団体の施設の分だけです。組合や他の団体の施設でも焼却している場合は、広域処理の按分を入力してください。",
    "Only the area's own plants count. If some waste is burnt by an association or another town, enter that share.",
)
PET_WITHIN_PLASTICS = Origin(
    "assumption",
    Label("ペットボトル", "PET bottles"),
    note=Label("施設のごみ組成ではプラスチックごみに含まれます。", "The plant's analysis has them within plastics."),
)
INCINERATION_OF = Label("焼却に伴う{gas}", "{gas} from incineration")
BURNT = Label("焼却量（排出ベース）", "Waste burnt, wet")
DRY_BURNT = Label("焼却量（乾燥ベース）", "Waste burnt, dry")
PLANT_CO2 = Label("施設のCO₂排出量", "CO₂ of the plant")
CO2 = INCINERATION_OF.format(gas="CO₂")


def _burnt(read: Read) -> Quantity:
    return read(THROUGHPUT).sum(FURNACE.name)


def _analysis_of(read: Read, indicator: Indicator, burnt: Quantity) -> Quantity:
    return read(indicator).pick(plant=burnt.axes[PLANT.name]).required()


def _with_reminder(data: Inputs, quantity: Quantity) -> Quantity:
    alone = data.is_municipality and not data.listed(SHARING, "partner")
    return quantity.noted(OWN_PLANTS_ONLY) if alone else quantity


def _surveyed_co2(data: Inputs, read: Read) -> Quantity:
    burnt = _burnt(read)
    analysed = (1 - _analysis_of(read, MOISTURE, burnt)) * _analysis_of(read, PLASTICS, burnt)
    content = analysed.read_as("t-dry/t").otherwise(data.factor("facility_survey_content/plastics"), NO_ANALYSIS)
    plastics = (burnt * content).named(Label("プラスチック類の焼却量（乾燥ベース）", "Plastics burnt, dry"))
    textiles = (burnt * data.factor("facility_survey_content/synthetic_textiles")).named(
        Label("合成繊維の焼却量（乾燥ベース）", "Synthetic textiles burnt, dry")
    )
    from_plastics = plastics * data.factor("facility_survey_co2/plastics")
    return (from_plastics + textiles * data.factor("facility_survey_co2/synthetic_textiles")).named(PLANT_CO2)


@method(
    "incineration_municipal",
    "facility_survey",
    label=Label("焼却施設の処理量から【標準的手法】", "From the survey of incinerators (standard method)"),
    description=Label(
        "施設ごとの処理量、水分、プラスチック類の割合から、プラスチック類と合成繊維のCO₂を求めます。環境省の公表値と同じ計算です。",
        "CO₂ of plastics and synthetic textiles, from each plant's throughput, moisture and plastics share. "
        "The Ministry's published figures are made this way.",
    ),
    standard=True,
    departures=[
        Label(
            "環境省の公表値を再現するため、マニュアルの表5-42より古い係数を使い、紙くずとCH₄・N₂Oを含めません。",
            "To reproduce the published figures it uses factors older than table 5-42, and leaves out paper, "
            "CH₄ and N₂O.",
        )
    ],
)
def facility_survey(data: Inputs) -> Quantity:
    """Per plant, tonnage × (1 − moisture) × plastics share × factor, plus synthetic textiles."""
    if len(data.areas) > 1:
        return _survey_of_many(data)
    return _with_reminder(data, Plants(data, SHARING, _burnt).our_part(partial(_surveyed_co2, data), CO2))


def _survey_of_many(data: Inputs) -> Quantity:
    """Work on one list of all plants: a grid of every area by every plant would be huge and nearly empty."""
    pool = Region("", Label("", ""), "nation")
    rows = [
        (indicator.id, Row(pool.code, row.year, f"{row.area} {row.breakdown}", *row[3:]))
        for indicator in (THROUGHPUT, PLASTICS, MOISTURE)
        for row in data.figures.rows(indicator, data.areas, data.years)
    ]
    pooled = Inputs(Figures(MemoryDataset(rows), Geography([pool])), data.factors, [pool.code], data.years)
    by_plant = _surveyed_co2(data, partial(pooled.elsewhere, pool.code))
    operators = {plant: plant.partition(" ")[0] for plant in by_plant.axes[PLANT.name]}
    areas = [data.geography[code].member for code in data.areas]
    own = by_plant.group(PLANT.name, AREA, operators).pick(area=areas).named(CO2)
    sharers = {
        code: facility_survey(Inputs(data.figures, data.factors, [code], data.years, data.choices)).pick(area=code)
        for code in sorted({row.area for row in data.figures.rows(SHARING, data.areas)})
    }
    if not sharers:
        return own
    return choose([own, stack(AREA, sharers)], own.axes, np.array([[code in sharers] for code in data.areas]))


def _entered_composition(data: Inputs) -> Quantity:
    """The area's own shares, without the defaults: a plant's analysis comes between the two."""
    return data.figures.quantity(Selection(COMPOSITION, (), "%"), data.areas, data.years)


def _fossil_co2(data: Inputs, burnt: Quantity, read: Read | None = None) -> Quantity:
    """CO₂ of each kind of waste in `burnt`; with `read`, by plant and using the plants' analyses."""
    shares, solids = data.local(COMPOSITION), data.local(SOLIDS)
    content = {waste: shares.pick(waste=waste) * solids.pick(waste=waste) for waste in BURNT_WASTE.by_id}
    content["textiles"] = content["textiles"] * data.local(SYNTHETIC)
    use = data.option(ANALYSIS_USE)
    if read and use != "unused":
        entered = _entered_composition(data)
        analysed = {}
        for waste, indicator in (("plastics", PLASTICS), ("paper", PAPER_AND_CLOTH)):
            dry_part = solids.pick(waste=waste) if use == "wet" else 1 - _analysis_of(read, MOISTURE, burnt)
            analysed[waste] = _analysis_of(read, indicator, burnt) * dry_part
            ours = content[waste]
            content[waste] = where_given(entered.pick(waste=waste), ours, analysed[waste].otherwise(ours, UNANALYSED))
        pet = content["pet_bottles"]
        within = where_given(analysed["plastics"], leaf({}, 0.0, "1", PET_WITHIN_PLASTICS, Key.IE), pet)
        content["pet_bottles"] = where_given(entered.pick(waste="plastics"), pet, within)
    by_waste = stack(WASTE, {BURNT_WASTE.member(waste): part for waste, part in content.items()}, "1")
    dry = (burnt * by_waste).read_as("t-dry").named(DRY_BURNT)
    factors = data.factor("municipal_incineration_co2", BURNT_WASTE).pick(waste=BURNT_WASTE.items)
    return (dry * factors).sum(WASTE)


@method(
    "incineration_municipal",
    "composition",
    label=Label("ごみの組成と炉の型式から", "From waste composition and furnace type"),
    description=Label(
        "プラスチックごみ、ペットボトル、合成繊維、紙くずのCO₂と、炉の型式別のCH₄・N₂Oを求めます。"
        "組成は独自の調査、焼却施設のごみ組成、マニュアルの既定値の順に使います。",
        "CO₂ of plastics, PET bottles, synthetic textiles and paper, and CH₄ and N₂O by furnace type. Composition "
        "comes from your own survey, else the plant's analysis, else the manual's defaults.",
    ),
    reference="表1-94・表1-95",
    departures=[
        Label(
            "繊維くずと合成繊維の割合は、マニュアルにある2組の値のうち3.4%と53.2%を既定値とします。",
            "Of the manual's two pairs of defaults for textiles, 3.4% and 53.2% are used.",
        ),
        Label(
            "組合の施設は、マニュアルの分担金のほか、搬入量でも按分できます。",
            "An association's plants may be shared by deliveries as well as by the manual's contributions.",
        ),
    ],
)
def composition(data: Inputs) -> list[Quantity]:
    """Dry tonnes of each fossil waste × its CO₂ factor; wet tonnes by furnace type × the CH₄ and N₂O factors."""
    plants, tonnage = Plants(data, SHARING, _burnt), data.local(AREA_TONNAGE)
    scale = (tonnage / plants.our_part(_burnt, BURNT)).named(
        Label("区域の焼却量と施設の処理量の比", "The area's tonnage over that of its plants")
    )
    capacity = data.local(CAPACITY)
    by_capacity = (capacity / capacity.sum(PLANT.name, FURNACE.name) * tonnage).named(
        Label("処理能力で按分した焼却量", "Tonnage split by capacity")
    )

    def for_area(of_plants: Quantity, of_tonnage: Quantity) -> Quantity:
        scaled = where_given(scale, of_plants * scale, of_tonnage)
        return where_given(tonnage, scaled, _with_reminder(data, of_plants)).required()

    def by_furnace(gas: str, label: Label) -> Quantity:
        factors = data.factor(f"municipal_incineration_{gas}", FURNACE)
        split = (by_capacity * factors).sum(PLANT.name, FURNACE.name)
        return for_area(
            plants.our_part(lambda read: read(THROUGHPUT) * factors, label),
            split.named(Label("炉の型式別の処理量又は処理能力", "Throughput or capacity by furnace type")),
        )

    co2 = for_area(
        plants.our_part(lambda read: _fossil_co2(data, _burnt(read), read).named(PLANT_CO2), CO2),
        _fossil_co2(data, tonnage),
    )
    return [
        refuse_where_positive(co2, excess(estimated_only(_entered_composition(data))), OVER_THE_WHOLE),
        by_furnace("ch4", INCINERATION_OF.format(gas="CH₄")),
        by_furnace("n2o", INCINERATION_OF.format(gas="N₂O")),
    ]


questions(
    "incineration_municipal",
    Question(
        Label(
            "CH₄・N₂Oも推計しますか。または、区域の焼却量やごみ組成を独自に把握していますか。",
            "Do you want CH₄ and N₂O too, or do you have your own tonnage or waste composition?",
        ),
        "composition",
        Question(
            Label(
                "環境省がまだ公表していない年度も、同じ計算で求めますか。",
                "Do you want the Ministry's calculation for years that it has not published yet?",
            ),
            "facility_survey",
            PUBLISHED,
        ),
    ),
)
