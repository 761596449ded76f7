"""What the household survey method reads. Figures for the prefecture's capital are kept with the prefecture."""

from calendar import month_name
from functools import partial

from kuiki.formulas import Member
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Option, Statistic, Upward
from kuiki.inventory.methods.indicators import (
    CENSUS,
    CENSUS_HOUSEHOLDS,
    INTERNAL_AFFAIRS_MINISTRY,
    ONE_YEAR,
    TWO_YEARS,
)
from kuiki.labels import Label

_GAS_SUPPLIER = Statistic(
    Label(
        "都市ガス事業者への照会、ガス事業年報（2017年度版まで）",
        "The city gas supplier, or the Annual Report on the Gas Industry (to FY2017)",
    ),
    Label("都市ガス事業者・資源エネルギー庁", "Gas suppliers; Agency for Natural Resources and Energy"),
    TWO_YEARS,
)
_surveyed = partial(
    Indicator,
    statistic=Statistic(
        Label("家計調査（家計収支編、二人以上の世帯）", "Family Income and Expenditure Survey (two or more persons)"),
        INTERNAL_AFFAIRS_MINISTRY,
        ONE_YEAR,
    ),
    additive=False,
)
MONTH = Breakdown(
    "month",
    Label("月", "Month"),
    tuple(Item(f"{month:02}", f"{month}月", month_name[month]) for month in (*range(4, 13), 1, 2, 3)),
)
PRICE_BASIS = Breakdown(
    "gas_price_basis",
    Label("単価の基準", "Priced by"),
    (
        Item("billed", "検針した1m³当たり", "A cubic metre as billed", "yen/m3"),
        Item("normal", "1Nm³当たり", "A normal cubic metre", "yen/Nm3"),
        Item("heat", "41.8605MJ当たり（供給約款料金単価）", "41.8605 MJ (regional tariff)", "yen"),
    ),
)

GAS_SPENDING = _surveyed(
    "capital_gas_spending",
    Label("県庁所在地の1世帯当たり年間都市ガス購入額", "Spending on city gas a year per household in the capital"),
    "yen/household",
)
MONTHLY_GAS_SPENDING = _surveyed(
    "capital_monthly_gas_spending",
    Label("県庁所在地の1世帯当たり月別都市ガス購入額", "Spending on city gas by month per household in the capital"),
    "yen/household",
    (MONTH,),
)
LPG_BOUGHT = _surveyed(
    "capital_lpg_bought",
    Label("県庁所在地の1世帯当たり年間LPガス（プロパンガス）購入量", "LPG bought a year per household in the capital"),
    "m3/household",
)
KEROSENE_BOUGHT = _surveyed(
    "capital_kerosene_bought",
    Label("県庁所在地の1世帯当たり年間灯油購入量", "Kerosene bought a year per household in the capital"),
    "L/household",
)
GAS_PURCHASES = _surveyed(
    "capital_gas_purchases",
    Label("県庁所在地の都市ガス購入頻度", "How often city gas is paid for a year in the capital"),
    "1/100household",
    help=Label(
        "100世帯当たりの年間の回数です。全世帯が毎月支払うと1,200になります。", "Per 100 households: 1,200 is all."
    ),
)
GAS_PRICE = Indicator(
    "capital_gas_price",
    Label("県庁所在地の都市ガス平均単価", "Mean price of city gas in the capital"),
    "yen/m3",
    (PRICE_BASIS,),
    _GAS_SUPPLIER,
    additive=False,
    help=Label(
        "家計調査の購入額は消費税と基本料金を含みます。税抜きの単価を使うと、使用量がその分大きく出ます。",
        "Spending in the survey includes tax and standing charges. A price without tax makes the use come out higher.",
    ),
)
GAS_METERS = Indicator(
    "household_gas_meters",
    Label("家庭用の都市ガスメーター調定数", "Household gas meters in use"),
    "household",
    statistic=_GAS_SUPPLIER,
    upward=Upward.SUM,
    help=Label(
        "取付数ではなく、実際に使われている数です。都市ガスのない区域は「NO」を入力します。",
        "Those being billed, not all that are fitted. Enter NO if the area has no city gas.",
    ),
)
CAPITAL_GAS_METERS = Indicator(
    "capital_gas_meters",
    Label("県庁所在地の家庭用の都市ガスメーター調定数", "Household gas meters in use in the capital"),
    "household",
    statistic=_GAS_SUPPLIER,
)
CAPITAL_HOUSEHOLDS = Indicator(
    "capital_households",
    Label("県庁所在地の国勢調査世帯数", "Census households of the capital"),
    "household",
    statistic=CENSUS,
    carry=Carry.FORWARD,
    dates_inventory=False,
)
_coverage = partial(Indicator, unit="%", statistic=_GAS_SUPPLIER, maximum=100, additive=False)
GAS_COVERAGE = _coverage("gas_coverage", Label("都市ガス普及率", "Share of homes with city gas"))
CAPITAL_GAS_COVERAGE = _coverage(
    "capital_gas_coverage", Label("県庁所在地の都市ガス普及率", "Share of homes with city gas in the capital")
)
SINGLE_HOUSEHOLDS = Indicator(
    "single_households",
    Label("国勢調査の単身世帯数", "Single households in the census"),
    "household",
    statistic=CENSUS,
    carry=Carry.FORWARD,
    upward=Upward.SUM,
    dates_inventory=False,
    part_of=CENSUS_HOUSEHOLDS,
)

PRICED_BY = Option("gas_price_basis", Label("都市ガス単価の基準", "What the gas price is for"), PRICE_BASIS.items)
COVERAGE_SOURCE = Option(
    "gas_coverage_source",
    Label("都市ガス普及率の求め方", "Where gas coverage comes from"),
    (
        Member("meters", "メーター調定数から求める", "Meters in use"),
        Member(
            "purchases", "区域は調定数、県庁所在地は家計調査の購入頻度から", "Meters here; purchases in the capital"
        ),
        Member("given", "普及率を直接入力する", "Enter the two shares"),
        Member("capital", "県庁所在地なので補正しない", "This is the capital: no correction"),
    ),
)
SHIFT_TO = Option(
    "gas_shift",
    Label("都市ガスの差の振り替え先", "What homes without city gas use instead"),
    (
        Member("lpg", "すべてLPガス", "LPG for everything"),
        Member("lpg_and_kerosene", "暖房は灯油、その他はLPガス", "Kerosene for heating, LPG for the rest"),
    ),
    Label(
        "灯油で暖房する家が多い区域は、暖房用を灯油に振り替える方法を選びます。月別の都市ガス購入額が必要になります。",
        "Choose the second where many homes are heated with kerosene. It needs spending on gas by month.",
    ),
)
