"""Commercial floor area by use, put together from the tax roll and public registers in the manual's five steps."""

from kuiki.formulas import Quantity, refuse_where_positive, stack
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Statistic
from kuiki.inventory.methods.indicators import EVERY_FIVE_YEARS, INTERNAL_AFFAIRS_MINISTRY, ONE_YEAR, TWO_YEARS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

USE = Breakdown(
    "building_use",
    Label("用途区分", "Use"),
    (
        Item("office", "事務所ビル", "Offices"),
        Item("restaurant", "飲食店", "Restaurants"),
        Item("retail", "卸・小売業", "Wholesale and retail"),
        Item("school", "学校・試験研究機関", "Schools and laboratories"),
        Item("hospital", "病院・医療機関", "Hospitals and clinics"),
        Item("hotel", "ホテル・旅館", "Hotels and inns"),
        Item("entertainment", "劇場・娯楽場", "Theatres and amusement"),
        Item("other", "その他サービス業", "Other services"),
    ),
)
_OFFICE_USES, _SERVICE_USES = ("office", "restaurant"), ("hotel", "entertainment", "other")

HANDBOOK = Statistic(
    Label("エネルギー・経済統計要覧（EDMC）", "Handbook of Japan's Energy and Economic Statistics (EDMC)"),
    Label("日本エネルギー経済研究所", "Institute of Energy Economics, Japan"),
    TWO_YEARS,
)
_PUBLIC_FACILITIES = Statistic(
    Label("公共施設状況調", "Survey of Public Facilities"), INTERNAL_AFFAIRS_MINISTRY, TWO_YEARS
)
_TAXED_OFFICES = (
    Item("office_and_shop", "事務所・銀行・店舗", "Offices, banks and shops"),
    Item("department_store", "百貨店", "Department stores"),
    Item("mixed_use", "併用住宅のその他の部分", "Business part of mixed-use houses"),
)
_TAXED_SERVICES = (
    Item("hotel", "旅館・料亭・ホテル", "Inns and hotels"),
    Item("theatre_and_hospital", "劇場・病院", "Theatres and hospitals"),
    Item("bathhouse", "公衆浴場", "Public baths"),
    Item("other", "その他", "Other"),
)
TAXED_FLOOR_AREA = Indicator(
    "taxed_floor_area",
    Label("民間建物の延床面積", "Floor area of private buildings"),
    "m2",
    (Breakdown("taxed_building", Label("家屋の種類", "Kind of building"), (*_TAXED_OFFICES, *_TAXED_SERVICES)),),
    Statistic(
        Label("固定資産の価格等の概要調書", "Summary Record of Fixed Asset Prices"),
        Label("資産税の担当課", "The property tax office"),
        ONE_YEAR,
    ),
    help=Label("木造と非木造を合計します。", "Add wooden and other buildings together."),
)
SALES_FLOOR_AREA = Indicator(
    "sales_floor_area",
    Label("小売業の売場面積", "Sales floor area of retailers"),
    "m2",
    statistic=Statistic(
        Label("経済構造実態調査（以前は商業統計）", "Annual Business Survey (earlier, Census of Commerce)"),
        Label("総務省・経済産業省", "Ministries of Internal Affairs and of Economy, Trade and Industry"),
        EVERY_FIVE_YEARS,
    ),
    carry=Carry.FORWARD,
    dates_inventory=False,
)
PUBLIC_FLOOR_AREA = Indicator(
    "public_floor_area",
    Label("公共施設の延床面積", "Floor area of public buildings"),
    "m2",
    (
        Breakdown(
            "building_owner",
            Label("所有者", "Owner"),
            (
                Item("municipality", "市町村", "Municipality"),
                Item("prefecture", "都道府県", "Prefecture"),
                Item("nation", "国", "Nation"),
            ),
        ),
        Breakdown(
            "public_building",
            Label("施設の種類", "Kind of building"),
            (
                Item("office", "庁舎・支所・出張所", "Offices"),
                Item("nursery_or_laboratory", "保育所・試験研究施設", "Nurseries and laboratories"),
                Item("other", "その他の施設", "Other"),
            ),
        ),
    ),
    _PUBLIC_FACILITIES,
    help=Label(
        "国の施設は財務省の国有財産一件別情報、都道府県の施設は都道府県の資料によります。"
        "学校と病院は校数・病床数から求めるため、「その他の施設」には含めません。",
        "National buildings are in the Ministry of Finance's list of national property; ask the prefecture for its "
        "own. Leave schools and hospitals out of “other”: they are worked out from their numbers.",
    ),
)
SCHOOL_TYPE = Breakdown(
    "school_type",
    Label("学校種別", "Kind of school"),
    (
        Item("kindergarten", "幼稚園", "Kindergartens"),
        Item("elementary", "小学校", "Elementary schools"),
        Item("junior_high", "中学校", "Junior high schools"),
        Item("high", "高等学校・高等専門学校・専修学校", "High schools, technical and vocational colleges"),
        Item("other", "特別支援学校・各種学校・中等教育学校", "Special needs, miscellaneous and secondary schools"),
        Item("university", "短期大学・大学・大学院", "Junior colleges and universities"),
    ),
)
SCHOOLS = Indicator(
    "schools",
    Label("学校数", "Schools"),
    "school",
    (SCHOOL_TYPE,),
    Statistic(
        Label("学校基本調査", "School Basic Survey"),
        Label("文部科学省", "Ministry of Education"),
        Label("該当年内", "within the year"),
    ),
)
_FOUNDER = Breakdown(
    "founder", Label("開設者", "Run by"), (Item("public", "公立・国立", "Public"), Item("private", "民間", "Private"))
)
_FOUNDER_HELP = Label(
    "都道府県立・国立の数が分からなければ、市町村立以外を民間とします。",
    "If you cannot tell prefectural and national ones apart, count all but the municipality's own as private.",
)
HOSPITAL_BEDS = Indicator(
    "hospital_beds", Label("病院の病床数", "Hospital beds"), "bed", (_FOUNDER,), _PUBLIC_FACILITIES, help=_FOUNDER_HELP
)
CLINICS = Indicator(
    "clinics", Label("診療所の数", "Clinics"), "clinic", (_FOUNDER,), _PUBLIC_FACILITIES, help=_FOUNDER_HELP
)
NATIONAL_FLOOR_AREA = Indicator(
    "national_floor_area",
    Label("全国の業務部門業種別延床面積", "Commercial floor area of the nation"),
    "百万m2",
    (USE.only([*_OFFICE_USES, *_SERVICE_USES]),),
    HANDBOOK,
    carry=Carry.FORWARD,
    dates_inventory=False,
)


def _less(whole: Quantity, part: Quantity, reason: Label) -> Quantity:
    """`whole` without `part`; not estimated, for `reason`, where the part is the larger."""
    return refuse_where_positive(whole - part, part - whole, reason)


def without_own_buildings(area: Quantity, own: Quantity) -> Quantity:
    reason = Label(
        "事務事業編の延床面積が、その用途の区域全体の延床面積を超えています",
        "The municipality's own buildings are larger than all the floor area of their use",
    )
    return _less(area, own, reason).named(Label("事務事業編の施設を除く延床面積", "Floor area less own buildings"))


def floor_area_in_five_steps(data: Inputs, own_buildings: Quantity | None = None) -> Quantity:
    """Floor area over the eight uses. `own_buildings` (table 1-32) are taken out where they were put in."""
    taxed = data.local(TAXED_FLOOR_AREA)
    public = data.local(PUBLIC_FLOOR_AREA).sum("building_owner")

    retail = data.local(SALES_FLOOR_AREA).named(Label("卸・小売業の用途面積", "Wholesale and retail floor area"), "①")
    offices = _less(
        taxed.pick(taxed_building=_TAXED_OFFICES).sum("taxed_building"),
        retail,
        Label(
            "小売業の売場面積が、概要調書の事務所・店舗等の面積を超えています",
            "The sales floor area is larger than all offices and shops on the tax roll",
        ),
    ) + public.pick(public_building="office")

    classrooms = data.local(SCHOOLS) * data.factor("school_floor_area", SCHOOL_TYPE)
    schools = classrooms.sum(SCHOOL_TYPE.name) + public.pick(public_building="nursery_or_laboratory")

    wards = data.local(HOSPITAL_BEDS) * data.factor("hospital_floor_area")
    medical = wards + data.local(CLINICS) * data.factor("clinic_floor_area")
    medical = medical.named(Label("病院と診療所の延床面積", "Floor area of hospitals and clinics"))
    services = _less(
        taxed.pick(taxed_building=_TAXED_SERVICES).sum("taxed_building"),
        medical.pick(founder="private"),
        Label(
            "民間の病院・診療所の推計面積が、概要調書の旅館・劇場・病院等の面積を超えています",
            "Private hospitals and clinics come out larger than all hotels, theatres and hospitals on the tax roll",
        ),
    ) + public.pick(public_building="other")

    pools = {
        "office": offices.named(Label("事務所ビルと飲食店の面積", "Floor area of offices and restaurants"), "②"),
        "school": schools.named(Label("学校・試験研究機関の用途面積", "Floor area of schools and laboratories"), "③"),
        "hospital": medical.sum("founder").named(Label("病院・診療所の用途面積", "Medical floor area"), "④"),
        "other": services.named(Label("ホテル・娯楽場・その他の面積", "Floor area of hotels and other services"), "⑤"),
    }
    if own_buildings is not None:
        pools = {use: without_own_buildings(pool, own_buildings.pick(building_use=use)) for use, pool in pools.items()}

    national = data.nation(NATIONAL_FLOOR_AREA)
    areas = {"retail": retail, "school": pools["school"], "hospital": pools["hospital"]}
    for pool, uses in (("office", _OFFICE_USES), ("other", _SERVICE_USES)):
        among = national.pick(building_use=[USE.by_id[use] for use in uses])
        share = (among / among.sum(USE.name)).named(Label("全国の延床面積の構成比", "Share of the nation's floor area"))
        divided = pools[pool] * share
        areas |= {use: divided.pick(building_use=use) for use in uses}
    return stack(USE.name, {use: areas[use] for use in USE.items})
