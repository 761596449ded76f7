"""CH4 from paddies, N2O from fertiliser and residues, and CO2 from lime and urea."""

from kuiki.formulas import AREA, YEAR, Quantity, is_absent
from kuiki.inventory.methods.agriculture.crops import (
    BURNED_SHARE,
    BURNING_GROUP,
    BURNING_GROUP_OF,
    CROP,
    CROP_SURVEY,
    FARM_RECORDS,
    FERTILISED_CROP,
    HARVEST,
    RESIDUE,
    RESIDUE_OF,
)
from kuiki.inventory.methods.agriculture.shares import adding_up
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.regional import parameter_prefecture, regional
from kuiki.inventory.methods.registry import method
from kuiki.labels import Label

# Each region with the codes of its prefectures.
_PADDY_REGIONS = (
    (Item("hokkaido", "北海道", "Hokkaido"), [1]),
    (Item("tohoku", "東北", "Tohoku"), [*range(2, 8)]),
    (Item("hokuriku", "北陸", "Hokuriku"), [*range(15, 19)]),
    (Item("kanto", "関東", "Kanto"), [*range(8, 15), 19, 20]),
    (Item("tokai_kinki", "東海・近畿", "Tokai and Kinki"), [*range(21, 31)]),
    (Item("chugoku_shikoku", "中国・四国", "Chugoku and Shikoku"), [*range(31, 40)]),
    (Item("kyushu_okinawa", "九州・沖縄", "Kyushu and Okinawa"), [*range(40, 48)]),
)
_PADDY_REGION_OF = {f"{number:02}": region for region, prefectures in _PADDY_REGIONS for number in prefectures}
PADDY_REGION = Breakdown("paddy_region", Label("地域", "Region"), tuple(region for region, _ in _PADDY_REGIONS))
WATER_REGIME = Breakdown(
    "water_regime",
    Label("水田の種類", "Kind of paddy"),
    (
        Item("intermittent", "間断灌漑水田（中干しあり）", "intermittently flooded"),
        Item("continuous", "常時湛水田", "continuously flooded"),
    ),
)
FERTILISER = Breakdown(
    "fertiliser",
    Label("肥料", "Fertiliser"),
    (Item("synthetic", "化学肥料", "synthetic"), Item("organic", "有機肥料", "organic")),
)
AMENDMENT = Breakdown(
    "amendment",
    Label("資材", "Material"),
    (
        Item("calcium_carbonate", "炭酸カルシウム", "calcium carbonate"),
        Item("dolomite", "ドロマイト", "dolomite"),
        Item("urea", "尿素", "urea"),
    ),
)

PLANTED_AREA = Indicator(
    "planted_area",
    Label("作付面積", "Area planted"),
    "ha",
    (FERTILISED_CROP,),
    CROP_SURVEY,
    presence=Presence.OPTIONAL,
    help=Label(
        "水稲の面積は、水田のCH₄と肥料のN₂Oの両方に使います。",
        "The area of rice gives both the paddies' CH₄ and the fertiliser's N₂O.",
    ),
)
WATER_SHARE = Indicator(
    "paddy_water_share",
    Label("水管理割合", "Water management of paddies"),
    "%",
    (PADDY_REGION, WATER_REGIME),
    FARM_RECORDS,
    carry=Carry.BOTH,
    help=Label(
        "地域は都道府県から決まります。区域の値にするときは、合計が100%になるよう両方を入力します。",
        "The region follows from the prefecture. To use local shares, enter both so that they add up to 100%.",
    ),
    default="paddy_water_share",
    maximum=100,
    additive=False,
    dates_inventory=False,
)
AMENDMENT_APPLIED = Indicator(
    "soil_amendment",
    Label("石灰・尿素の施用量", "Lime and urea applied"),
    "t",
    (AMENDMENT,),
    FARM_RECORDS,
    presence=Presence.OPTIONAL,
)
PLOUGHED_RESIDUE = Indicator(
    "ploughed_residue",
    Label("すき込まれた残さ量（乾物）", "Residue ploughed in (dry)"),
    "t-dry",
    (RESIDUE,),
    FARM_RECORDS,
    presence=Presence.OPTIONAL,
    help=Label(
        "直接把握している場合だけ入力します。同じ作物の収穫量から求めた値に代えて使います。牧草、青刈り作物、みずな、"
        "もみがら、稲の地下部には残さ率がないため、ここに入力した場合だけ推計します。",
        "Only where it is known directly; it replaces the figure from the same crop's harvest. Grass, green-cut crops, "
        "mizuna, rice husks and rice roots have no residue ratio, and count only if entered here.",
    ),
)
LEFT_OUT = Label("入力がないため、次の排出は含まれていません：{sources}", "Left out for want of any input: {sources}.")


def paddies(data: Inputs) -> Quantity:
    shares = data.local(WATER_SHARE, _PADDY_REGION_OF[parameter_prefecture(data)])
    rice = data.local(PLANTED_AREA, "rice").to("m2")
    area = rice * regional(data, adding_up(shares, WATER_SHARE, rice))
    return area.named(Label("水田の種類ごとの作付面積", "Area by kind of paddy")) * data.factor(
        "paddy_ch4", WATER_REGIME
    )


def fertiliser(data: Inputs) -> Quantity:
    """Both factors are averages over all farmland, so both apply to the whole area."""
    emitted = data.local(PLANTED_AREA) * data.factor("fertiliser_n2o", FERTILISER, FERTILISED_CROP)
    return emitted.sum(FERTILISED_CROP.name).named(Label("肥料の種類ごとのN₂O", "N₂O by kind of fertiliser"))


def lime_and_urea(data: Inputs) -> Quantity:
    return data.local(AMENDMENT_APPLIED) * data.factor("soil_amendment_co2", AMENDMENT)


def residues(data: Inputs) -> Quantity:
    burned = data.local(BURNED_SHARE).look_up(BURNING_GROUP.name, CROP.name, BURNING_GROUP_OF)
    residue = data.local(HARVEST) * data.factor("crop_dry_fraction", CROP) * data.factor("crop_residue_ratio", CROP)
    from_harvest = residue * (1 - burned).named(Label("すき込み率", "Share ploughed in"))
    kinds = {crop: RESIDUE.by_id[kind] for crop, kind in RESIDUE_OF.items()}
    from_harvest = from_harvest.named(PLOUGHED_RESIDUE.label).group(CROP.name, RESIDUE.name, kinds)
    # Table 5-32 says only "per tonne"; the manual's formula applies it to dry matter.
    return data.local(PLOUGHED_RESIDUE).otherwise(from_harvest).read_as("t") * data.factor("residue_n2o", RESIDUE)


_SOURCES = (
    (paddies, Label("水田からのCH₄", "CH₄ from paddies"), "表5-28"),
    (fertiliser, Label("肥料の使用に伴うN₂O", "N₂O from fertiliser"), "表5-29、5-30"),
    (lime_and_urea, Label("石灰・尿素の施用に伴うCO₂", "CO₂ from lime and urea"), "表5-31"),
    (residues, Label("農作物残さのすき込みに伴うN₂O", "N₂O from residues ploughed in"), "表5-32"),
)


@method(
    "cultivation",
    "activity",
    label=Label("作付面積と収穫量から推計", "From area planted and harvest"),
    description=Label(
        "水田のCH₄と肥料のN₂Oを作付面積から、残さのすき込みのN₂Oを収穫量から、石灰・尿素のCO₂を施用量から求めます。",
        "Paddy CH₄ and fertiliser N₂O from the area planted, residue N₂O from the harvest, and CO₂ from the lime "
        "and urea applied.",
    ),
    reference="表1-71～1-77",
    departures=(
        Label(
            "表1-71には都道府県の対応がないため、農林水産統計の全国農業地域に合わせ、山梨県と長野県は関東、静岡県は東海・近畿、"
            "新潟県は北陸としています。",
            "Table 1-71 does not list prefectures. As in the agricultural statistics, Yamanashi and Nagano count as "
            "Kanto, Shizuoka as Tokai and Kinki, and Niigata as Hokuriku.",
        ),
        Label(
            "水稲の残さ率は1つ、係数は3つ（稲わら、もみがら、地下部）あります。収穫量から求めた残さには稲わらの係数を使います。",
            "Rice has one residue ratio but three factors (straw, husks, roots). Residue from the harvest takes that "
            "of straw.",
        ),
        Label(
            "表5-32にえんどうまめがないため、さやえんどうの係数を使います。桑の残さは係数がないため推計しません。",
            "Table 5-32 has no peas, so they take the factor of snow peas. Mulberry residue has no factor and is not "
            "estimated.",
        ),
    ),
)
def cultivation(data: Inputs) -> list[Quantity]:
    """The manual's four sources, each an amount times its factor."""
    parts = {label: source(data).sum_except(AREA, YEAR).named(label, table) for source, label, table in _SOURCES}
    left_out = [label for label, part in parts.items() if is_absent(part)]
    note = LEFT_OUT.format(sources=Label.join(left_out, en="; "))
    return [part.noted(note) if left_out else part for part in parts.values()]
