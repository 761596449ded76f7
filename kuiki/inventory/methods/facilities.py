"""The one list of large facilities (特定事業所), from which every sector takes its part.

A facility's industry code and the category of each figure decide its sector, so nothing is counted twice.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from kuiki.factors.gases import GAS, GASES, GWP_SETS, MIXTURES, co2e_unit, mass_unit
from kuiki.formulas import AREA, YEAR, Origin, Quantity, as_list, is_absent, leaf, missing, stack, total, where_listed
from kuiki.formulas.grid import ABSENT, OK
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

FACILITY, INDUSTRY_CODE, CATEGORY = "facility", "industry_code", "reported_category"
ENERGY_CO2, WASTE_FUEL_CO2, OTHER_CO2 = "energy_co2", "waste_fuel_co2", "other_co2"
CONVERSION_CODES = ("1711", "1731", "3311", "3312", "3411", "3511")  # table 1-55
# Footnote 100: a figure from this many facilities or fewer would identify them.
IDENTIFYING_COUNT = 2

Codes = Callable[[str], bool]


def _reported_gas(gas: str) -> Item:
    by_mass = [] if gas in MIXTURES else [mass_unit(gas)]
    return Item(gas, GASES[gas].label.ja, GASES[gas].label.en, *map(co2e_unit, GWP_SETS), *by_mass)


CATEGORIES = Breakdown(
    CATEGORY,
    Label("報告区分", "Reported category"),
    (
        Item(ENERGY_CO2, "エネルギー起源CO₂（廃棄物の原燃料使用を除く）", "Energy-origin CO₂, waste fuel apart"),
        Item(WASTE_FUEL_CO2, "廃棄物の原燃料使用に伴うCO₂", "CO₂ from waste used as fuel or material"),
        Item(OTHER_CO2, "非エネルギー起源CO₂（廃棄物の原燃料使用を除く）", "Other CO₂, waste fuel apart"),
        *map(_reported_gas, ("CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3")),
    ),
)
REPORTING_SYSTEM = Statistic(
    Label(
        "温室効果ガス排出量算定・報告・公表制度の特定事業所データ（または条例の計画書制度）",
        "Facility data of the mandatory GHG reporting system (or of a local ordinance)",
    ),
    Label("環境省・経済産業省", "Ministries of the Environment and of Economy, Trade and Industry"),
    Label("3年", "3 years"),
)
FACILITY_EMISSIONS = Indicator(
    "facility_emissions",
    Label("特定事業所の排出量", "Emissions of large facilities"),
    "t-CO2",
    (
        Breakdown(FACILITY, Label("事業所名", "Facility")),
        Breakdown(INDUSTRY_CODE, Label("産業分類コード", "Industry code")),
        CATEGORIES,
    ),
    REPORTING_SYSTEM,
    presence=Presence.ROSTER,
    confidential=True,
    help=Label(
        "一度入力すればすべての部門で使います。産業分類は日本標準産業分類の細分類（4桁、例：2211）か中分類（2桁）です。"
        "中分類17・33・34・35は4桁が必要です。発電所と熱供給施設は、販売分を控除した後の排出量を入力します。"
        "部門に特定事業所がない年度は、事業所名を「なし」、値を NO として、その部門のコードで入力します。"
        "CO₂以外のガスは、2024年3月までに報告された値なら、単位に AR4 のCO₂換算を選びます。",
        "Entered once for all sectors. The code is the four-digit class (such as 2211) or two-digit group of the Japan "
        "Standard Industrial Classification; groups 17, 33, 34 and 35 need four digits. Power and heat plants are net "
        "of what they sell. If a sector has none, enter a facility named “none” with a code of that sector and NO. "
        "For a gas other than CO₂ that was reported up to March 2024, pick CO₂ equivalent under AR4 as the unit.",
    ),
)
FACILITY_COUNT = Label("特定事業所の数", "Number of large facilities")
_BAD_CODE = Label(
    "特定事業所の産業分類コード「{code}」から部門を決められません（4桁の細分類を入力してください）",
    "No sector follows from the industry code “{code}” of a large facility (enter its four-digit class)",
)
_TWICE = Label(
    "同じ特定事業所が、同じ年度に複数の産業分類コードで入力されています",
    "A large facility is entered under more than one industry code in the same year",
)


def industry_code(text: str) -> str | None:
    """The two or four digits of what staff typed, such as `E2211 高炉による製鉄業`; None if no sector follows."""
    found = re.match(r"[A-Za-z]?\s*([0-9]+)", unicodedata.normalize("NFKC", text).strip())
    code = found[1].zfill(2) if found else ""
    undecided = code in {conversion[:2] for conversion in CONVERSION_CODES}
    return code if len(code) in (2, 4) and not undecided and "01" <= code[:2] <= "98" else None


def sector_of(code: str) -> str:
    """The sector of a facility's energy-origin CO2."""
    if code in CONVERSION_CODES:
        return "energy_conversion"
    last_groups = (("04", "agriculture_forestry_fishery"), ("08", "construction_mining"), ("32", "manufacturing"))
    return next((sector for last, sector in last_groups if code[:2] <= last), "commercial")


def in_sector(sector: str) -> Codes:
    return lambda code: sector_of(code) == sector


def _entries(data: Inputs, category: str) -> list[Quantity]:
    """A category over facility and industry code, once for each unit that it was entered in."""
    units = FACILITY_EMISSIONS.units_of([CATEGORIES.by_id[category]])
    found = [data.local(FACILITY_EMISSIONS, reported_category=category, unit=unit) for unit in units]
    return [entries for entries in found if not is_absent(entries)] or found[:1]


def _chosen(entries: Quantity, codes: Codes | None) -> Quantity:
    """The entries under some codes. A code that cannot be read might belong, so it stays."""
    if codes is None:
        return entries
    typed = entries.axes[INDUSTRY_CODE]
    return entries.pick(industry_code=[text for text in typed if (code := industry_code(text)) is None or codes(code)])


def _checked(entries: Quantity, codes: Codes | None) -> Quantity:
    chosen = _chosen(entries, codes)
    for text in chosen.axes[INDUSTRY_CODE] if codes else ():
        if industry_code(text) is None:
            unreadable = entries.pick(industry_code=[text])
            chosen = where_listed(unreadable, missing(chosen.unit, _BAD_CODE.format(code=text)), chosen)
    keys = entries.grid.keys
    twice = (keys >= OK).sum(list(entries.axes).index(INDUSTRY_CODE), keepdims=True) > 1
    if twice.any():
        chosen = choose([chosen, missing(chosen.unit, _TWICE)], chosen.axes, twice & (chosen.grid.keys >= OK))
    return as_list(as_list(chosen, FACILITY), INDUSTRY_CODE)


def facility_emissions(data: Inputs, category: str, codes: Codes | None = None) -> list[Quantity]:
    """One category's emissions, as `Outcome.emissions` takes them, of the facilities whose code `codes` accepts."""
    name = FACILITY_EMISSIONS.label_with([CATEGORIES.by_id[category].label])
    sums = [_checked(entries, codes).sum(FACILITY, INDUSTRY_CODE).named(name) for entries in _entries(data, category)]
    if category not in GASES:
        return sums
    return [stack(GAS, {GASES[category]: amount}, is_list=True) for amount in sums]


def facility_co2(data: Inputs, category: str, codes: Codes | None = None) -> Quantity:
    return total(facility_emissions(data, category, codes), "t-CO2")


def facility_count(data: Inputs, categories: Iterable[str], codes: Codes | None = None) -> Quantity:
    """How many different facilities have a figure in any of these categories; absent where none has."""
    listed = [_chosen(entries, codes).sum(INDUSTRY_CODE) for each in categories for entries in _entries(data, each)]
    axes = {AREA: listed[0].axes[AREA], YEAR: listed[0].axes[YEAR]}
    axes[FACILITY] = tuple(dict.fromkeys(name for entries in listed for name in entries.axes[FACILITY]))
    counts = np.any([entries.grid.spread(axes)[1] >= OK for entries in listed], 0).sum(-1)
    del axes[FACILITY]
    origin = Origin("own", FACILITY_COUNT, FACILITY_EMISSIONS.label)
    return leaf(axes, counts, "site", origin, np.where(counts, OK, ABSENT))


def listed_codes(data: Inputs) -> list[str]:
    """Every readable industry code on the list, in any year."""
    return sorted({code for text in data.listed(FACILITY_EMISSIONS, INDUSTRY_CODE) if (code := industry_code(text))})
