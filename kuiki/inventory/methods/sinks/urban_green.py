"""The removal of urban greenery: new planting, or conserved green space."""

from collections.abc import Iterator

from kuiki.formulas import AREA, YEAR, Member, Quantity, carbon_to_co2, constant, is_absent, missing, stack, total
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Presence, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.regional import parameter_prefecture, regional
from kuiki.inventory.methods.registry import Question, method, questions
from kuiki.inventory.methods.sink_accounting import sink_base_year, year_member
from kuiki.labels import Label

PARKS_SECTION = Label("公園緑地・道路の担当課", "The parks and roads sections")
GREEN_PLAN = Statistic(Label("緑の基本計画など", "The green master plan and similar records"), PARKS_SECTION)
GREEN_SPACE = Breakdown(
    "green_space",
    Label("緑地の種類", "Kind of green space"),
    (
        Item("park", "都市公園（大規模なものを除く）", "city parks other than large ones"),
        Item("large_park", "都市公園（都市基幹公園、大規模公園）", "city-wide and regional parks"),
        Item("port", "港湾緑地", "port greenery"),
        Item("sewage_works", "下水道処理施設における外構緑地", "grounds of sewage works"),
        Item("river", "河川・砂防緑地", "river and erosion-control greenery"),
        Item("government", "官庁施設外構緑地", "grounds of government buildings"),
        Item("public_housing", "公的賃貸住宅地内緑地", "grounds of public rental housing"),
        Item("conservation_zone", "特別緑地保全地区", "special green conservation zones"),
    ),
)
PLANTING = Breakdown(
    "planting",
    Label("植栽の場所", "Where planted"),
    (Item("road", "道路緑地", "roadsides"), Item("private", "民有地", "private land")),
)
EARLY, LATE, EXTENDED = BANDS = (
    Item("early", "整備後20年以下", "up to 20 years old"),
    Item("late", "整備後21～30年", "21 to 30 years old"),
    Item("extended", "整備後31～50年", "31 to 50 years old"),
)
OUTSIDE = Member("outside", "対象期間外", "outside the period that counts")
OPENED = Breakdown(
    "opened",
    Label("造成・指定・植栽の年度", "Year laid out, designated or planted"),
    (*BANDS, *(Item(member, member.label.ja, member.label.en) for member in map(year_member, range(2050, 1939, -1)))),
)
_ENTER_ONCE = Label(
    "整備した年度ごとに一度入力すれば、経過年数は自動で数えます。整備年度が分からなければ、経過年数の区分で毎年度入力します。",
    "Enter each year's planting once, and its age is counted for you. If the year is unknown, enter it by age band "
    "for every fiscal year.",
)


def _by_vintage(
    indicator_id: str, label: Label, unit: str, kinds: Breakdown, source: Statistic, advice: Label
) -> Indicator:
    return Indicator(
        indicator_id,
        label,
        unit,
        (kinds, OPENED),
        source,
        presence=Presence.OPTIONAL,
        carry=Carry.BOTH,
        help=Label.join([_ENTER_ONCE, advice], "", " "),
        dates_inventory=False,
        # Greenery moves from one band to the next, so a band held over would count it twice.
        uncarried=BANDS,
    )


GREEN_AREA = _by_vintage(
    "urban_green_area",
    Label("緑化面積", "Area of greenery"),
    "ha",
    GREEN_SPACE,
    Statistic(
        Label(
            "都市公園等整備現況調査、都市緑化データベース、緑の基本計画",
            "City park survey, urban greening database and green master plan",
        ),
        PARKS_SECTION,
    ),
    Label(
        "都市公園は敷地面積、官庁施設と公的賃貸住宅は敷地面積から建築面積を引いた値です。",
        "For parks it is the site; for government buildings and housing, the site less the buildings.",
    ),
)
TREES_PLANTED = _by_vintage(
    "urban_trees",
    Label("高木植栽本数", "Tall trees planted"),
    "tree",
    PLANTING,
    Statistic(Label("道路緑化樹木現況調査、緑の基本計画", "Roadside tree survey and green master plan"), PARKS_SECTION),
    Label("樹高が3～5m以上になる樹木が対象です。", "A tall tree is one that grows to 3–5 m or more."),
)
TREE_AREA = _by_vintage(
    "urban_tree_area",
    Label("高木を植栽した面積", "Area planted with tall trees"),
    "ha",
    PLANTING,
    GREEN_PLAN,
    Label("本数の分からない植栽だけを入力します。", "Only for planting whose trees were not counted."),
)
GREEN_SHARE = Indicator(
    "park_green_share",
    Label("都市公園の緑地率", "Green share of parks"),
    "%",
    (GREEN_SPACE.only(("park", "large_park")),),
    GREEN_PLAN,
    presence=Presence.OPTIONAL,
    carry=Carry.BOTH,
    help=Label(
        "グラウンドなどが多く、敷地面積と緑地面積が大きく違う場合だけ入力します。",
        "Only where sports grounds and the like make the site much larger than its greenery.",
    ),
    maximum=100,
    additive=False,
    dates_inventory=False,
)
CARE = Breakdown(
    "care",
    Label("保全の状況", "Care"),
    (
        Item("managed", "間伐更新や補植などの管理あり", "thinned and replanted"),
        Item("protected", "管理はないが、法律・条例による保全施策あり", "protected by law but not tended"),
    ),
)
CONSERVED_AREA = Indicator(
    "conserved_green_area",
    Label("緑地の保全区域面積", "Area of conserved greenery"),
    "ha",
    (CARE,),
    GREEN_PLAN,
    presence=Presence.OPTIONAL,
    help=Label("森林の吸収量に数えた区域は除きます。", "Leave out any land that is counted as forest."),
)
PLANTING_COUNTED = Option(
    "urban_green_counted",
    Label("対象とする緑化", "Greenery that counts"),
    [
        Member("all", "成長期間にあるすべての緑地", "All that is still growing"),
        Member(
            "since_base_year",
            "吸収量推計の基準年度以降に整備した緑地だけ",
            "Only that laid out since the sinks' base year",
        ),
    ],
)
YEAR_NEEDED = Label(
    "基準年度以降の緑化だけを数えるには、経過年数の区分ではなく整備年度が必要です",
    "To count only greenery since the base year, enter the year it was laid out, not an age band",
)
NOT_COUNTED = Label(
    "対象期間外の緑地（整備前、成長期間の終了後、基準年度より前の整備）",
    "Greenery that does not count (not yet laid out, past its growing period, or from before the base year)",
)


class _Vintages:
    """Sorts what was planted into age bands, year by year."""

    def __init__(self, data: Inputs) -> None:
        self.data = data
        self.limits = data.factor("urban_green_age_limit", "band")
        self.since = sink_base_year(data) if data.option(PLANTING_COUNTED) == "since_base_year" else None

    def banded(self, entered: Quantity, bands: tuple[Item, ...] = (EARLY, LATE)) -> Quantity:
        if self.since is not None:
            usable = {
                opened: missing("1", YEAR_NEEDED) if opened in BANDS else constant(1)
                for opened in entered.axes[OPENED.name]
            }
            entered = entered * stack(OPENED.name, usable) if set(usable) & set(BANDS) else entered
        by_year = {}
        for year in self.data.years:
            band_of = {opened: self._band(opened, year, bands) for opened in entered.axes[OPENED.name]}
            by_year[year] = entered.pick(year=year).group(OPENED.name, "band", band_of)
        return stack(YEAR, by_year)

    def _band(self, opened: Item, year: int, bands: tuple[Item, ...]) -> Member:
        if opened in BANDS:
            return opened if opened in bands else OUTSIDE
        age = year - int(opened)
        if age < 0 or int(opened) < (self.since or 0):
            return OUTSIDE
        return next((band for band in bands if age <= (self.limits.at(band=band, year=year) or 0)), OUTSIDE)


def _growing(banded: Quantity, label: Label) -> Quantity:
    return (
        banded.pick(band=[EARLY, LATE])
        .sum("band")
        .named(Label("成長期間にある{name}", "{name}, still growing").format(name=label))
    )


def _outside(banded: Quantity) -> Quantity:
    """Zero, where leaving the greenery out altogether would read as not estimated."""
    return banded.pick(band=OUTSIDE).named(NOT_COUNTED) * constant(0, f"t-C/{banded.unit}")


def _region(data: Inputs) -> str:
    return "hokkaido" if parameter_prefecture(data) == "01" else "elsewhere"


def _pools(data: Inputs, space: Member, area: Quantity) -> Iterator[Quantity]:
    """The carbon that one kind of green space gains: 数式8 for parks and ports, 数式9 for the rest."""
    region, growing = _region(data), _growing(area, GREEN_AREA.label)
    row = "park" if space == "large_park" else space
    unpruned = area.pick(band=EXTENDED) * data.factor("unpruned_woodland_share")
    wooded = (
        growing if is_absent(unpruned) else growing + unpruned.named(Label("無剪定樹林地の面積", "Unpruned woodland"))
    )
    growth = regional(data, data.factor(f"urban_green_growth/{region}/{row}"))
    yield (wooded * growth).named(Label("生体バイオマスの炭素蓄積増加量", "Carbon gained by living biomass"))
    if row in ("park", "port"):
        yield (growing * data.factor(f"urban_green_litter/{region}")).named(
            Label("リターの炭素蓄積増加量", "Carbon gained by litter")
        )
        soil = area.pick(band=[EARLY, LATE]) * data.factor("urban_green_soil", "band")
        yield soil.sum("band").named(Label("土壌の炭素蓄積増加量", "Carbon gained by soil"))
    yield _outside(area)


def _removal(carbon: Quantity, place: Member, reference: str) -> Quantity:
    return (-carbon_to_co2(carbon)).named(
        Label("吸収量（{place}）", "Removal by {place}").format(place=place.label), reference
    )


@method(
    "urban_green",
    "planted",
    label=Label("緑化面積と高木本数から推計", "From area greened and trees planted"),
    description=Label(
        "整備後30年以内の公園などの面積と高木の本数に、吸収係数を乗じます。大規模な都市公園は、50年まで一部を数えます。",
        "The area of parks and other greenery, and the number of tall trees, up to 30 years old, times their rates "
        "of growth. Part of a large park counts up to 50 years.",
    ),
    reference="数式8～10",
    departures=(
        Label(
            "民有地の高木には係数がないため、表1-127の道路緑地の値を使います。整備した年度を0年目と数えます。",
            "Trees on private land have no factor and take that of roadside trees, table 1-127. The year of planting "
            "is year 0.",
        ),
    ),
)
def planted(data: Inputs) -> Quantity:
    """数式8 to 10."""
    vintages, region = _Vintages(data), _region(data)
    areas, shares = data.local(GREEN_AREA), data.local(GREEN_SHARE)
    parts = []
    for space in areas.axes[GREEN_SPACE.name]:
        area, share = areas.pick(green_space=space), shares.pick(green_space=space)
        banded = vintages.banded(
            area if is_absent(share) else area * share, BANDS if space == "large_park" else (EARLY, LATE)
        )
        reference = "数式8" if space in ("park", "large_park", "port") else "数式9"
        parts.append(_removal(total(_pools(data, space, banded)), space, reference))
    from_area = data.local(TREE_AREA) * data.factor(f"street_tree_density/{region}")
    trees = total(
        [data.local(TREES_PLANTED), from_area.named(Label("面積から換算した本数", "Trees, from the area planted"))]
    )
    growth = regional(data, data.factor(f"street_tree_growth/{region}"))
    for place in trees.axes[PLANTING.name]:
        banded = vintages.banded(trees.pick(planting=place))
        parts.append(
            _removal(total([_growing(banded, TREES_PLANTED.label) * growth, _outside(banded)]), place, "数式10")
        )
    return total(parts, "t-CO2").sum_except(AREA, YEAR)


@method(
    "urban_green",
    "conserved",
    label=Label("緑地の保全面積から推計", "From the area conserved"),
    description=Label(
        "管理や保全を行っている緑地の面積に、吸収係数を乗じます。整備の実績が分からないときの代わりの方法です。",
        "The area of green space that is tended or protected, times a removal for each hectare. It stands in where "
        "planting was not recorded.",
    ),
    reference="数式11",
    departures=(
        Label(
            "表1-128の2つの係数のうち、育成林に基づく値を管理のある緑地に、天然生林に基づく値を保全施策だけの緑地に使います。"
            "吸収はマイナスで表します。",
            "Of the two factors of table 1-128, that from tended forest is used for tended greenery, and that from "
            "natural forest for greenery that is only protected. The removal is negative.",
        ),
    ),
)
def conserved(data: Inputs) -> Quantity:
    """数式11."""
    removed = data.local(CONSERVED_AREA) * data.factor("conserved_green_removal", CARE)
    return -removed.sum(CARE.name)


questions(
    "urban_green",
    Question(
        Label(
            "公園などを整備した年度と面積、または高木を植えた本数が分かりますか。",
            "Do you know when parks and other greenery were laid out and their area, "
            "or how many tall trees were planted?",
        ),
        yes="planted",
        no="conserved",
    ),
)
