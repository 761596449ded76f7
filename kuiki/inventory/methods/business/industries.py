"""The industries of the energy balance, and the statistics that are kept by industry."""

from kuiki.inventory.methods.carriers import BILLED_CARRIERS, CARRIER_CARBON, CARRIERS, GROUPS, KIND_OF
from kuiki.inventory.methods.carriers.fuels import in_gigajoules
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.indicators import ENERGY_BALANCE
from kuiki.labels import Label

INDUSTRY = "industry"
# With their group in the Japan Standard Industrial Classification, and their row in the energy balance.
_MANUFACTURING = (
    ("food", "09", "621100", "食料品", "Food"),
    ("beverages", "10", "621200", "飲料・たばこ・飼料", "Beverages, tobacco and feed"),
    ("textiles", "11", "622100", "繊維", "Textiles"),
    ("lumber", "12", "623100", "木材・木製品", "Lumber and wood products"),
    ("furniture", "13", "623200", "家具・装備品", "Furniture and fixtures"),
    ("paper", "14", "624100", "パルプ・紙・紙加工品", "Pulp, paper and paper products"),
    ("printing", "15", "625100", "印刷・同関連業", "Printing"),
    ("chemicals", "16", "626100", "化学", "Chemicals"),
    ("oil_and_coal_products", "17", "626500", "石油製品・石炭製品", "Petroleum and coal products"),
    ("plastics", "18", "627100", "プラスチック製品", "Plastic products"),
    ("rubber", "19", "627200", "ゴム製品", "Rubber products"),
    ("leather", "20", "627300", "なめし革・同製品・毛皮", "Leather and fur"),
    ("ceramics", "21", "628100", "窯業・土石製品", "Ceramic, stone and clay products"),
    ("steel", "22", "629100", "鉄鋼", "Iron and steel"),
    ("non_ferrous_metals", "23", "629300", "非鉄金属", "Non-ferrous metals"),
    ("metal_products", "24", "629500", "金属製品", "Metal products"),
    ("general_machinery", "25", "630100", "はん用機械器具", "General-purpose machinery"),
    ("production_machinery", "26", "630200", "生産用機械器具", "Production machinery"),
    ("business_machinery", "27", "630300", "業務用機械器具", "Business machinery"),
    ("electronic_parts", "28", "630400", "電子部品・デバイス・電子回路", "Electronic parts and devices"),
    ("electrical_machinery", "29", "630500", "電気機械器具", "Electrical machinery"),
    ("communication_equipment", "30", "630600", "情報通信機械器具", "Information and communication equipment"),
    ("transport_equipment", "31", "630700", "輸送用機械器具", "Transport equipment"),
    ("other_manufacturing", "32", "641000", "その他の製造業", "Other manufacturing"),
)
# The divisions of services, each with its letter and its last group.
_COMMERCIAL = (
    ("utilities", "F", "36", "651000", "電気・ガス・熱供給・水道業", "Electricity, gas, heat and water"),
    ("communications", "G", "41", "652000", "情報通信業", "Information and communications"),
    ("transport_services", "H", "49", "653000", "運輸業、郵便業", "Transport and postal services"),
    ("trade", "I", "61", "654000", "卸売業、小売業", "Wholesale and retail trade"),
    ("finance", "J", "67", "655000", "金融業、保険業", "Finance and insurance"),
    ("real_estate", "K", "70", "656000", "不動産業、物品賃貸業", "Real estate and leasing"),
    ("research", "L", "74", "657000", "学術研究、専門・技術サービス業", "Research and professional services"),
    ("hospitality", "M", "77", "658000", "宿泊業、飲食サービス業", "Accommodation and food services"),
    ("personal_services", "N", "80", "659000", "生活関連サービス業、娯楽業", "Personal services and amusement"),
    ("education", "O", "82", "660000", "教育、学習支援業", "Education"),
    ("health", "P", "85", "661000", "医療、福祉", "Health care and welfare"),
    ("compound_services", "Q", "87", "662000", "複合サービス事業", "Compound services"),
    ("other_services", "R", "96", "663000", "サービス業（他に分類されないもの）", "Other services"),
    ("government", "S", "98", "680000", "公務", "Government"),
)
# Heavy industries that the balance shows on their own, and the industry that each is part of.
_HEAVY = (
    ("chemical_fibres", "textiles", "622110", "大規模 化学繊維工業", "Large chemical fibre plants"),
    ("paper_mills", "paper", "624110", "大規模 パルプ・紙・紙製品製造業", "Large pulp and paper mills"),
    ("petrochemicals", "chemicals", "626110", "石油化学・アンモニア・ソーダ工業", "Petrochemicals, ammonia and soda"),
    ("cement", "ceramics", "628110", "セメント・板ガラス・石灰製造業", "Cement, sheet glass and lime"),
    ("steelworks", "steel", "629110", "製鉄・製鋼・鋼製品製造業", "Iron, steel and steel products"),
    ("smelters", "non_ferrous_metals", "629310", "銅・鉛・亜鉛・アルミ地金製造業", "Copper, lead, zinc and aluminium"),
)
MINING = Item("mining", "鉱業、採石業、砂利採取業", "Mining and quarrying")

_LABEL = Label("業種", "Industry")
MANUFACTURING = Breakdown(
    INDUSTRY, _LABEL, tuple(Item(name, f"{code} {ja}", f"{code} {en}") for name, code, _, ja, en in _MANUFACTURING)
)
COMMERCIAL = Breakdown(
    INDUSTRY, _LABEL, tuple(Item(name, f"{code} {ja}", f"{code} {en}") for name, code, _, _, ja, en in _COMMERCIAL)
)
HEAVY = Breakdown(INDUSTRY, _LABEL, tuple(Item(name, ja, en) for name, _, _, ja, en in _HEAVY))
BUSINESSES = Breakdown(INDUSTRY, _LABEL, (*MANUFACTURING.items, *COMMERCIAL.items))
_WITH_CARRIERS = Breakdown(INDUSTRY, _LABEL, (*MANUFACTURING.items, *HEAVY.items, MINING))
PART_OF = {name: parent for name, parent, *_ in _HEAVY}
BALANCE_ROWS = {row[0]: row[-3] for row in (*_MANUFACTURING, *_COMMERCIAL, *_HEAVY)}
MACHINERY = [name for name, code, *_ in _MANUFACTURING if "25" <= code <= "31"]
_LAST_GROUPS = {row[0]: row[-4] for row in (*_MANUFACTURING, *_COMMERCIAL)}


def industry_of(code: str) -> str | None:
    """The industry of a code of manufacturing or services."""
    found = (name for name, last in _LAST_GROUPS.items() if "09" <= code[:2] <= last)
    return next(found, None)


INDUSTRY_CARBON = Indicator(
    "industry_carbon",
    Label("業種別炭素排出量", "Carbon emissions by industry"),
    "kt-C",
    (Breakdown(INDUSTRY, _LABEL, (*BUSINESSES.items, *HEAVY.items, MINING)),),
    ENERGY_BALANCE,
    dates_inventory=False,
)
INDUSTRY_CARRIER_CARBON = Indicator(
    "industry_carrier_carbon",
    Label("業種別エネルギー種別炭素排出量", "Carbon emissions by industry and carrier"),
    "kt-C",
    (_WITH_CARRIERS, GROUPS),
    ENERGY_BALANCE,
    dates_inventory=False,
    help=CARRIER_CARBON.help,
)
INDUSTRY_ENERGY = Indicator(
    "industry_energy",
    Label("業種別エネルギー種別エネルギー消費量", "Energy consumption by industry and carrier"),
    "TJ",
    (
        _WITH_CARRIERS,
        in_gigajoules(
            CARRIERS.only(item for item in CARRIERS.items if item in BILLED_CARRIERS.by_id or item not in KIND_OF)
        ),
    ),
    ENERGY_BALANCE,
    presence=Presence.OPTIONAL,
    dates_inventory=False,
    help=Label("全国値は非エネルギー利用を除いた値です。", "The nation's figures leave out non-energy use."),
)
