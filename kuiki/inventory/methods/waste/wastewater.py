"""Treatment of domestic and commercial wastewater: sewage works, night soil plants and septic tanks."""

from kuiki.formulas import Quantity, refuse_where_positive, stack, where_listed
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence, Statistic, Upward
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY, OWN_RECORDS, TWO_YEARS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.waste.common import EXCEEDS, WASTE_SURVEY, where_given
from kuiki.labels import Label

PROCESS = "process"
SEWAGE_PROCESS = Breakdown(
    PROCESS,
    Label("処理方法", "Process"),
    (
        Item("standard", "標準活性汚泥法（他に該当しない方法を含む）", "Conventional activated sludge, or any other"),
        Item("anaerobic_aerobic", "嫌気好気活性汚泥法", "Anaerobic-aerobic activated sludge"),
        Item(
            "denitrification",
            "嫌気無酸素好気法・循環式硝化脱窒法",
            "Anaerobic-anoxic-aerobic, or recycled denitrification",
        ),
        Item("membrane", "循環式硝化脱窒型膜分離活性汚泥法", "Membrane bioreactor with denitrification"),
    ),
)
SEWERAGE_STATISTICS = Statistic(
    Label("下水道統計", "Sewerage Statistics"), Label("日本下水道協会", "Japan Sewage Works Association"), TWO_YEARS
)
SEWAGE = Indicator(
    "sewage_treated",
    Label("終末処理場の年間下水処理量", "Sewage treated"),
    "m3",
    (SEWAGE_PROCESS,),
    SEWERAGE_STATISTICS,
    presence=Presence.OPTIONAL,
)
PRIMARY_ONLY = Indicator(
    "sewage_primary_only",
    Label("下水処理量のうち一次処理（沈殿処理）のみの量", "Sewage given primary treatment only"),
    "m3",
    (SEWAGE_PROCESS,),
    SEWERAGE_STATISTICS,
    presence=Presence.OPTIONAL,
    help=Label("下水処理量に含まれている場合だけ入力します。", "Enter it only if the sewage treated includes it."),
    part_of=SEWAGE,
)


@method(
    "wastewater_sewage",
    "activity",
    label=Label("下水処理量から", "From the sewage treated"),
    description=Label(
        "一次処理を除く下水処理量に係数を乗じます。N₂Oは処理方法別に求めます。",
        "Sewage treated beyond settling, times a factor; for N₂O, that of its process.",
    ),
    reference="表1-103",
)
def sewage(data: Inputs) -> list[Quantity]:
    treated = (data.local(SEWAGE) - data.local(PRIMARY_ONLY)).named(
        Label("一次処理を除く下水処理量", "Sewage treated biologically")
    )
    too_much = EXCEEDS.format(part=PRIMARY_ONLY.label, whole=SEWAGE.label)
    return [
        refuse_where_positive(treated * factor, -treated, too_much).pick(process=treated.axes[PROCESS])
        for factor in (data.factor("sewage_ch4"), data.factor("sewage_n2o", SEWAGE_PROCESS))
    ]


NIGHT_SOIL_PROCESS = Breakdown(
    PROCESS,
    Label("処理方式", "Process"),
    (
        Item("anaerobic", "嫌気性消化処理", "Anaerobic digestion"),
        Item("aerobic", "好気性消化処理", "Aerobic digestion"),
        Item("standard", "標準脱窒素処理", "Standard denitrification"),
        Item("high_load", "高負荷生物学的脱窒素処理", "High-load denitrification"),
        Item("membrane", "膜分離処理", "Membrane separation"),
        Item("other", "その他処理", "Other"),
    ),
)
NIGHT_SOIL_KIND = Breakdown(
    "kind",
    Label("種類", "Kind"),
    (Item("night_soil", "生し尿", "Night soil"), Item("septic_sludge", "浄化槽汚泥", "Septic tank sludge")),
)
NIGHT_SOIL = Indicator(
    "night_soil_treated",
    Label("し尿処理施設の年間処理量", "Treated at night soil plants"),
    "kL",
    (NIGHT_SOIL_KIND,),
    WASTE_SURVEY,
    upward=Upward.SUM,
)
NIGHT_SOIL_CAPACITY = Indicator(
    "night_soil_capacity",
    Label("し尿処理施設の処理能力", "Capacity of night soil plants"),
    "kL/day",
    (NIGHT_SOIL_PROCESS,),
    WASTE_SURVEY,
    presence=Presence.OPTIONAL,
    help=Label(
        "処理方式別の係数の加重平均に使います。入力がなければ全国の加重平均値を使います。",
        "It weights the factors by process. With none entered, the national mean is used.",
    ),
    dates_inventory=False,
)
NIGHT_SOIL_CONCENTRATION = Indicator(
    "night_soil_nitrogen",
    Label("し尿及び浄化槽汚泥の窒素濃度", "Nitrogen in night soil and septic tank sludge"),
    "g-N/L",
    statistic=OWN_RECORDS,
    carry=Carry.BOTH,
    default="night_soil_nitrogen",
    additive=False,
    dates_inventory=False,
)
NIGHT_SOIL_NITROGEN = Indicator(
    "night_soil_nitrogen_treated",
    Label("し尿及び浄化槽汚泥中の窒素量", "Nitrogen treated at night soil plants"),
    "t-N",
    statistic=OWN_RECORDS,
    presence=Presence.ROSTER,
    help=Label("入力がなければ処理量と窒素濃度から求めます。", "With none entered, it is volume times concentration."),
)


@method(
    "wastewater_night_soil",
    "activity",
    label=Label("し尿・浄化槽汚泥の処理量から", "From the night soil and sludge treated"),
    description=Label(
        "処理量（N₂Oは窒素量）に、処理方式別の係数を処理能力で加重平均して乗じます。",
        "The volume treated (for N₂O, its nitrogen) times the factors by process, weighted by capacity.",
    ),
    reference="表1-104・表1-105",
)
def night_soil(data: Inputs) -> list[Quantity]:
    volume = data.local(NIGHT_SOIL).sum(NIGHT_SOIL_KIND.name).named(NIGHT_SOIL.label)
    from_volume = (volume * data.local(NIGHT_SOIL_CONCENTRATION)).named(NIGHT_SOIL_NITROGEN.label)
    capacity = data.local(NIGHT_SOIL_CAPACITY)

    def factor(gas: str) -> Quantity:
        by_process = data.factor(f"night_soil_{gas}", NIGHT_SOIL_PROCESS)
        weighted = (capacity / capacity.sum(PROCESS) * by_process).sum(PROCESS)
        weighted = weighted.named(Label("処理能力で加重平均した排出係数", "Factor weighted by capacity"))
        return where_listed(capacity.sum(PROCESS), weighted, by_process.pick(process="unknown"))

    return [volume * factor("ch4"), data.local(NIGHT_SOIL_NITROGEN).otherwise(from_volume) * factor("n2o")]


SERVED_BY = Breakdown(
    "system",
    Label("処理形態", "System"),
    (
        Item("community_plant", "コミュニティ・プラント人口", "Community plants"),
        Item("septic_tank", "浄化槽人口（合併処理を含む）", "Septic tanks of any kind"),
        Item("combined_tank", "浄化槽人口のうち合併処理浄化槽人口", "Combined septic tanks among them"),
        Item("vault_toilet", "非水洗化人口（くみ取り）", "Vault toilets"),
    ),
)
TANK = Breakdown(
    "tank",
    Label("合併処理浄化槽の型式", "Type of combined septic tank"),
    (
        Item("advanced_tank", "性能評価型（窒素・りん・BOD除去型の高度処理）", "Certified, advanced treatment"),
        Item("certified_tank", "その他の性能評価型", "Certified, other"),
        Item("standard_tank", "構造例示型（旧構造基準・新構造基準）", "Standard structure"),
    ),
)
PEOPLE_SERVED = Indicator(
    "wastewater_population",
    Label("生活排水の処理人口", "People served"),
    "person",
    (SERVED_BY,),
    WASTE_SURVEY,
    upward=Upward.SUM,
)
TANKS = Indicator(
    "combined_septic_tanks",
    Label("合併処理浄化槽の設置基数", "Combined septic tanks installed"),
    "item",
    (TANK,),
    Statistic(Label("浄化槽の指導普及に関する調査結果", "Survey of septic tanks"), ENVIRONMENT_MINISTRY, TWO_YEARS),
    carry=Carry.FORWARD,
    help=Label(
        "前年度末の基数です。市町村の値がそろわなければ都道府県の値を使います。",
        "At the end of the year before. Unless the municipality has all three, the prefecture's are used.",
    ),
    dates_inventory=False,
)
PREFECTURE_TANKS = Label(
    "市町村の設置基数がないため、都道府県の割合を使っています。",
    "The municipality has no count of its own, so the prefecture's shares are used.",
)


@method(
    "wastewater_household",
    "activity",
    label=Label("処理人口から", "From the people served"),
    description=Label(
        "コミュニティ・プラント、浄化槽、くみ取り便槽の処理人口に係数を乗じます。合併処理浄化槽は設置基数の割合で型式別に分けます。",
        "People served by community plants, septic tanks and vault toilets, times a factor. Those with combined "
        "tanks are split by the number of tanks of each type.",
    ),
    reference="表1-106・表1-107",
    departures=[
        Label(
            "くみ取り便槽のN₂O排出係数は、表5-59の値を省令に合わせて10分の1に訂正しています。",
            "The N₂O factor for vault toilets is a tenth of table 5-59's, as in the ordinance.",
        )
    ],
)
def household(data: Inputs) -> list[Quantity]:
    people = data.local(PEOPLE_SERVED)
    combined = people.pick(system="combined_tank")
    single = people.pick(system="septic_tank") - combined
    too_many = EXCEEDS.format(part=PEOPLE_SERVED.label_of("combined_tank"), whole=SERVED_BY.member("septic_tank").label)
    tanks = data.local(TANKS)
    if data.is_municipality:
        tanks = where_given(tanks.sum(TANK.name), tanks, data.prefecture(TANKS), PREFECTURE_TANKS)
    shares = (tanks / tanks.sum(TANK.name)).named(Label("設置基数の割合", "Share of the tanks"))
    by_system = {item: people.pick(system=item) for item in SERVED_BY.only(["community_plant", "vault_toilet"]).items}
    by_system[Item("single_tank", "既存単独処理浄化槽", "Septic tanks for toilet water only")] = refuse_where_positive(
        single, -single, too_many
    )
    by_system |= {item: combined * shares.pick(tank=item) for item in TANK.items}
    served = stack(SERVED_BY.name, by_system).named(
        Label("施設の種類別の処理人口", "People served, by kind of facility")
    )
    return [served * data.factor(f"household_wastewater_{gas}", SERVED_BY.name) for gas in ("ch4", "n2o")]
