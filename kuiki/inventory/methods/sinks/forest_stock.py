"""The whole forest's removal, from the change in its growing stock."""

from bisect import bisect_left

from kuiki.formulas import AREA, YEAR, Key, Member, Quantity, carbon_to_co2, constant, interpolate, missing, stack
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.sink_accounting import sink_base_year
from kuiki.inventory.methods.sinks.forest import (
    AGE_CLASS,
    BIOMASS,
    FOREST_STATISTICS,
    SOIL_IS_A_REMOVAL,
    carbon_per_volume,
    counts_soil,
    expansion_factors,
    soil,
)
from kuiki.inventory.methods.sinks.species import SPECIES
from kuiki.labels import Label

STOCK = Indicator(
    "forest_stock",
    Label("森林蓄積（幹材積）", "Growing stock"),
    "m3",
    (SPECIES, AGE_CLASS),
    FOREST_STATISTICS,
    presence=Presence.OPTIONAL,
    help=Label(
        "森林計画対象森林の蓄積を、2つ以上の年度について同じ区分で入力します。毎年度なくても構いません。"
        "樹種が分からなければ「その他針葉樹」「その他広葉樹」を使います。",
        "The stock of forest under a forest plan, in the same classes for at least two years; not every year is "
        "needed. Where species are unknown, use other conifers and other broadleaves.",
    ),
    dates_inventory=False,
    if_lacking=Label(
        "この年度の蓄積が分からなければ、この手法の設定「蓄積のある期間の外の年度」で延長か据え置きを選べます。"
        "「NO」は蓄積が0という意味のため、その森林がなかった年度にだけ入力します。",
        "If the stock of this year is not known, the option “Years outside the surveys” can extend or hold the trend. "
        "NO means a stock of zero, so enter it only for a year in which there was no such forest.",
    ),
)
YOUNG_SHARE = Indicator(
    "forest_young_share",
    Label("林齢20年以下の蓄積の割合", "Share of the stock up to 20 years old"),
    "%",
    statistic=FOREST_STATISTICS,
    presence=Presence.OPTIONAL,
    carry=Carry.BOTH,
    help=Label(
        "林齢不明の蓄積に、森林計画区の齢級構成を代用するときだけ入力します。入力がなければ、すべて21年以上とします。",
        "Only to give stock of unknown age the age structure of the forest planning district. Without it, all such "
        "stock counts as over 20 years old.",
    ),
    maximum=100,
    additive=False,
    dates_inventory=False,
)
OWNERSHIP = Breakdown(
    "ownership",
    Label("所有区分", "Ownership"),
    (
        Item("private", "民有林（公有林を含む）", "private and local public forest"),
        Item("national", "国有林", "national forest"),
    ),
)
FOREST_AREA = Indicator(
    "forest_area",
    Label("森林面積", "Forest area"),
    "ha",
    (OWNERSHIP,),
    FOREST_STATISTICS,
    carry=Carry.BOTH,
    dates_inventory=False,
)
TENDED_AREA = Indicator(
    "tended_forest_area",
    Label("育成林の面積", "Area of tended forest"),
    "ha",
    statistic=FOREST_STATISTICS,
    carry=Carry.BOTH,
    help=Label(
        "蓄積を入力した森林のうち、育成林の面積です。", "The tended part of the forest whose stock you entered."
    ),
    dates_inventory=False,
)

COMPARISON = Option(
    "forest_comparison",
    Label("蓄積を比べる年度", "Years whose stock is compared"),
    [
        Member("surveys", "蓄積のある前後の年度", "The surveys before and after each year"),
        Member("base_year", "吸収量推計の基準年度とその年度", "The sinks' base year and each year"),
    ],
    Label(
        "どちらも、差を年数で割って1年当たりにします。", "Either way, the difference is divided by the years between."
    ),
)
OUTSIDE_SURVEYS = Option(
    "forest_outside_surveys",
    Label("蓄積のある期間の外の年度", "Years outside the surveys"),
    [
        Member("missing", "推計しない", "Not estimated"),
        Member("extend", "蓄積の傾向を延長する（外挿）", "Extend the trend of the stock"),
        Member("hold", "最も近い期間の吸収量を使う（据え置き）", "Hold the removal of the nearest period"),
    ],
)
NATIONAL_FOREST = Option(
    "forest_national",
    Label("国有林の扱い", "National forest"),
    [
        Member("as_entered", "入力した蓄積だけで推計する", "Use only the stock entered"),
        Member("scaled", "民有林の値を面積比で国有林に広げる", "Scale the private forest up by area"),
    ],
    Label(
        "面積比で広げるのは、国有林の蓄積が得られず、森林の状況が民有林と似ている場合に限ります。",
        "Scale up only where the national forest's stock is unknown and it resembles the private forest.",
    ),
)
KYOTO_SHARE = Option(
    "forest_kyoto_share",
    Label("森林吸収源対策相当への換算", "Conversion to managed forest"),
    [
        Member("no", "しない（森林全体の値）", "None: the whole forest"),
        Member("yes", "便宜的な係数を乗じる", "Apply the manual's rough share"),
    ],
    Label(
        "京都議定書の下での報告に相当する値を示すときに使います。正確な報告値とは異なります。",
        "Gives a figure comparable to reports under the Kyoto Protocol. It is only a rough conversion.",
    ),
)
NEAREST_PERIOD = Label(
    "蓄積のある期間の外のため、最も近い期間の変化を使っています。",
    "The year is outside the surveys, so the change of the nearest period is used.",
)
NO_PERIOD = Label(
    "蓄積の変化は、基準年度（{year}年度）より後の年度についてだけ求められます",
    "A change in stock can be found only for a year after the base year, FY{year}",
)


def _coefficients(data: Inputs) -> Quantity:
    known = expansion_factors(data)
    young, mature = known.pick(age_class="young"), known.pick(age_class="mature")
    unknown = mature + data.local(YOUNG_SHARE) * (young - mature)
    by_age = dict(zip(AGE_CLASS.items, (young, mature, unknown), strict=True))
    return carbon_per_volume(data, stack(AGE_CLASS.name, by_age))


def _carbon_stock(volumes: Quantity, coefficients: Quantity) -> Quantity:
    """数式2."""
    by_type = (volumes * coefficients).named(Label("森林タイプ別の炭素蓄積量", "Carbon stock of one forest type"))
    return by_type.sum_except(AREA, YEAR).named(Label("森林炭素蓄積量", "Carbon stock of the forest"), "数式2")


def yearly_change(carbon: Quantity, first: int, last: int) -> Quantity:
    """数式1: a gain in carbon is a negative emission."""
    gain = carbon.pick(year=last) - carbon.pick(year=first)
    name = Label("{first}年度から{last}年度までの炭素蓄積の変化", "Change in carbon stock from FY{first} to FY{last}")
    years = constant(last - first, label=Label("年数", "Years"))
    return -carbon_to_co2(gain.named(name.format(first=first, last=last)) / years)


def _period(year: int, surveys: list[int], base_year: int | None, outside: str) -> tuple[int, int]:
    """The two years whose stock is compared. One that has no stock is then named as missing."""
    can_fill = outside != "missing" and len(surveys) > 1
    if base_year is not None:
        if can_fill and outside == "hold" and base_year < year:
            first, last = max(base_year, surveys[0]), min(year, surveys[-1])
            return (first, last) if first < last else _period(year, surveys, None, outside)
        return base_year, year
    position = bisect_left(surveys, year)
    if can_fill:
        position = min(max(position, 1), len(surveys) - 1)
    return surveys[position - 1] if position else year - 1, surveys[position] if position < len(surveys) else year


def _volumes(data: Inputs, years: list[int], surveys: list[int], *, extended: bool) -> Quantity:
    entered = data.local(STOCK, years=years)
    between = interpolate(entered, years)
    if not extended or not surveys:
        return between
    # A class that the first or last survey lacks may have become another class, and would then count twice.
    ends = between.pick(year=[surveys[0], surveys[-1]]).sum(YEAR)
    beyond = interpolate(entered, years, before="extend", after="extend")
    return choose([beyond, between], beyond.axes, ends.grid.spread(beyond.axes)[1] == int(Key.NE))


def _biomass(data: Inputs) -> Quantity:
    surveys, outside = data.years_with(STOCK), data.option(OUTSIDE_SURVEYS)
    base_year = sink_base_year(data) if data.option(COMPARISON) == "base_year" else None
    periods = {year: _period(year, surveys, base_year, outside) for year in data.years}
    years = sorted({*surveys, *(end for period in periods.values() for end in period)})
    volumes = _volumes(data, years, surveys, extended=outside == "extend")
    coefficients = _coefficients(data)
    changes = {}
    for year, (first, last) in periods.items():
        # Both ends take this year's coefficients, or a revised one would show as growth.
        carbon = _carbon_stock(volumes, coefficients.pick(year=year))
        change = yearly_change(carbon, first, last) if first < last else missing("t-CO2", NO_PERIOD.format(year=first))
        is_own_period = first >= last or (first < year <= last and base_year in (None, first))
        changes[year] = change if is_own_period else change.noted(NEAREST_PERIOD)
    return stack(YEAR, changes).named(BIOMASS, "数式1")


@method(
    "forest",
    "stock_change",
    label=Label("森林全体の炭素蓄積変化から推計", "Change in the whole forest's carbon stock"),
    description=Label(
        "2時点の森林蓄積を炭素量に換算し、その差を1年当たりのCO₂にします。蓄積が減った期間は排出になります。",
        "The growing stock of two years is turned into carbon, and the difference into CO₂ a year. A period in which "
        "the stock fell is an emission.",
    ),
    reference="数式1～3",
    departures=(SOIL_IS_A_REMOVAL,),
)
def stock_change(data: Inputs) -> Quantity:
    """数式1 to 3, with the manual's remedies for gaps in the data."""
    net = biomass = _biomass(data)
    if counts_soil(data):
        net = net + soil(data, data.local(TENDED_AREA))
    if data.option(NATIONAL_FOREST) == "scaled":
        area = data.local(FOREST_AREA)
        scale = area.sum(OWNERSHIP.name) / area.pick(ownership="private")
        net = net * scale.named(Label("民有林に対する森林全体の面積比", "All forest relative to private forest"))
    if data.option(KYOTO_SHARE) == "yes":
        net = net * data.factor("forest_kyoto_share")
    # With no stock at all, the soil alone must not pass for the forest's figure.
    return net if data.years_with(STOCK) else biomass
