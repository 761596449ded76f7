"""Large facilities' own reports plus an estimate for the small sites (式7–9, 式16–18), and energy conversion."""

from collections.abc import Callable
from functools import partial

from kuiki.formulas import (
    Member,
    Quantity,
    as_list,
    carbon_to_co2,
    note_where_positive,
    refuse_where_positive,
    stack,
    where_listed,
    where_positive,
)
from kuiki.inventory.methods.business.industries import (
    BUSINESSES,
    COMMERCIAL,
    INDUSTRY,
    INDUSTRY_CARBON,
    MANUFACTURING,
    industry_of,
)
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Option, Presence, Statistic
from kuiki.inventory.methods.facilities import (
    CONVERSION_CODES,
    ENERGY_CO2,
    REPORTING_SYSTEM,
    facility_co2,
    facility_count,
    in_sector,
    listed_codes,
)
from kuiki.inventory.methods.indicators import INTERNAL_AFFAIRS_MINISTRY, TWO_YEARS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Outcome, method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_INDUSTRIES = {"manufacturing": MANUFACTURING, "commercial": COMMERCIAL}
_WITHOUT_CONVERSION = Label(
    "エネルギー転換部門の事業所（表1-55）を除いた値です。", "Without the facilities of energy conversion (table 1-55)."
)
ESTABLISHMENTS = Indicator(
    "industry_establishments",
    Label("業種別事業所数", "Establishments by industry"),
    "site",
    (BUSINESSES,),
    Statistic(
        Label(
            "経済構造実態調査（製造業）、経済センサス（業務その他部門）",
            "Annual Business Survey (manufacturing); Economic Census (commercial)",
        ),
        INTERNAL_AFFAIRS_MINISTRY,
        TWO_YEARS,
    ),
    presence=Presence.OPTIONAL,
    carry=Carry.FORWARD,
    dates_inventory=False,
    help=Label(
        "特定事業所を含むすべての事業所の数です。区域と全国で同じ統計を使ってください。",
        "All establishments, large facilities included. Use the same statistic for the area and the nation.",
    ),
)
REPORTED_EMISSIONS = Indicator(
    "industry_facility_emissions",
    Label("業種別の特定事業所のエネルギー起源CO₂排出量", "Energy-origin CO₂ of large facilities by industry"),
    "t-CO2",
    (BUSINESSES,),
    REPORTING_SYSTEM,
    dates_inventory=False,
    help=_WITHOUT_CONVERSION,
)
REPORTING_FACILITIES = Indicator(
    "industry_facilities",
    Label("業種別の特定事業所数", "Large facilities by industry"),
    "site",
    (BUSINESSES,),
    REPORTING_SYSTEM,
    dates_inventory=False,
    help=_WITHOUT_CONVERSION,
)
_REMEDIES = (
    Member("keep", "マイナスの原単位をそのまま使う", "Use the negative intensity as it is"),
    Member("prefecture", "その業種は都道府県の統計から求める", "Work that industry out from the prefecture's figures"),
    Member("zero", "その業種の中小規模事業所を0と見なす", "Count no small sites in that industry"),
    Member("sector", "業種別ではなく部門全体で差し引く", "Subtract for the whole sector, not by industry"),
)
NEGATIVE_INTENSITY = {
    sector: Option(
        f"{sector}_negative_intensity",
        Label(
            "中小規模事業所の原単位がマイナスになる業種の扱い（{name}）",
            "Where small sites' intensity comes out negative ({name})",
        ).format(name=SECTORS[sector].label),
        _REMEDIES,
        Label(
            "全国の特定事業所の排出量が総合エネルギー統計の値を上回る業種があります。マニュアルの脚注22の4つの対応から選びます。",
            "In some industries large facilities report more than the energy balance has in all. "
            "These are the four remedies of the manual's footnote 22.",
        ),
    )
    for sector in _INDUSTRIES
}

_INTENSITY = Label("中小規模事業所の1事業所当たりCO₂排出量", "CO₂ of one small site")
_REMEDY_TAKEN = Label(
    "全国の原単位がマイナスになるため、「{remedy}」を選んでいます（脚注22）。",
    "The national intensity is negative; the remedy chosen is “{remedy}” (footnote 22).",
)
_BY_SECTOR = Label(
    "業種別ではなく、部門全体で差し引いた原単位です（脚注22）。",
    "The intensity of the whole sector, not of each industry (footnote 22).",
)
_FEWER_SITES = Label(
    "特定事業所の数が、その業種の事業所数を超えています", "There are more large facilities than establishments"
)
_STILL_NEGATIVE = Label(
    "都道府県の統計から求めた原単位もマイナスです", "The intensity from the prefecture's figures is negative too"
)
_NEGATIVE_TOTAL = Label(
    "排出量がマイナスになります（原単位がマイナスの業種の扱いを変えてください）",
    "Emissions come out negative (choose another remedy for a negative intensity)",
)


def _small_sites(read: Callable[[Indicator], Quantity], industries: Breakdown) -> tuple[Quantity, Quantity]:
    """The CO2 and the number of the small sites of the nation or a prefecture."""
    carbon, reported, sites, large = (
        read(indicator).pick(industry=industries.items)
        for indicator in (INDUSTRY_CARBON, REPORTED_EMISSIONS, ESTABLISHMENTS, REPORTING_FACILITIES)
    )
    small = sites.required() - large
    return carbon_to_co2(carbon).to("t-CO2") - reported, refuse_where_positive(small, -small, _FEWER_SITES)


def _intensity(data: Inputs, sector: str) -> Quantity:
    """式7, with the remedy that staff chose for a negative result."""
    emissions, sites = _small_sites(data.nation, _INDUSTRIES[sector])
    remedy = data.option(NEGATIVE_INTENSITY[sector])
    if remedy == "sector":
        return (emissions.sum(INDUSTRY) / sites.sum(INDUSTRY)).noted(_BY_SECTOR)
    intensity = national = emissions / sites
    if remedy == "zero":
        intensity = national.at_least(0)
    elif remedy == "prefecture":
        emissions, sites = _small_sites(data.prefecture, _INDUSTRIES[sector])
        regional = refuse_where_positive(emissions / sites, -emissions, _STILL_NEGATIVE)
        intensity = where_positive(-national, regional, national)
    chosen = next(member.label for member in _REMEDIES if member == remedy)
    return note_where_positive(intensity, -national, _REMEDY_TAKEN.format(remedy=chosen))


def _counts(data: Inputs, industries: Breakdown, *, converting: bool) -> Quantity:
    """The area's large facilities by industry: those of energy conversion, or all the others."""
    codes: dict[str | None, set[str]] = {}
    for code in listed_codes(data):
        if (code in CONVERSION_CODES) == converting:
            codes.setdefault(industry_of(code), set()).add(code)
    counts = {
        item: facility_count(data, [ENERGY_CO2], codes[item].__contains__) for item in industries.items if item in codes
    }
    return stack(INDUSTRY, counts, "site", is_list=True)


def facilities(sector: str, equations: tuple[str, str], data: Inputs) -> Outcome:
    industries = _INDUSTRIES[sector]
    # With no list for a year the large facilities are unknown, not absent.
    large = facility_co2(data, ENERGY_CO2, in_sector(sector)).required()
    listed = [item for item in data.listed(ESTABLISHMENTS, INDUSTRY) if item in industries.by_id]
    sites = data.local(ESTABLISHMENTS).pick(industry=listed or industries.items)
    sites = as_list(where_listed(sites.sum(INDUSTRY), sites, sites.required()), INDUSTRY)
    small = sites - _counts(data, industries, converting=False)
    small = as_list(refuse_where_positive(small, -small, _FEWER_SITES), INDUSTRY)
    # A refinery or power station is counted under energy conversion, so it is no small site either.
    converting = _counts(data, industries, converting=True).pick(industry=sites.axes[INDUSTRY])
    small = (small - converting).at_least(0).named(Label("中小規模事業所数", "Small sites"), equations[1])
    intensity = _intensity(data, sector).named(_INTENSITY, equations[0])
    rest = (as_list(small, INDUSTRY) * intensity).sum(INDUSTRY)
    emissions = large + rest.named(Label("中小規模事業所のCO₂排出量", "CO₂ of small sites"))
    return Outcome(
        [refuse_where_positive(emissions, -emissions, _NEGATIVE_TOTAL)],
        facility_count=facility_count(data, [ENERGY_CO2], in_sector(sector)),
    )


_LABEL = Label("事業所排出量積上法", "Sum of large facilities")
_DEPARTURES = (
    Label(
        "Kuikiが参照したマニュアルの式は掛け算になっていますが、本文のとおり、特定事業所の排出量に中小規模事業所の排出量を足します。",
        "Our copy of the equation multiplies; as the text says, small sites' emissions are added to large facilities'.",
    ),
    Label(
        "エネルギー転換部門に計上する特定事業所も、中小規模事業所数から除きます。",
        "Large facilities that count under energy conversion are also taken out of the number of small sites.",
    ),
)
for _sector, _equations, _reference, _advice in (
    (
        "manufacturing",
        ("式7", "式8"),
        "式7～9",
        Label("大規模な工場の多い区域に向いています。", "It suits an area with many large plants."),
    ),
    (
        "commercial",
        ("式16", "式17"),
        "式16～18",
        Label(
            "特定事業所の割合が小さい区域では誤差が大きくなります。", "It errs where large facilities are a small part."
        ),
    ),
):
    method(
        _sector,
        "facilities",
        label=_LABEL,
        description=Label(
            "特定事業所の報告値に、全国の原単位から求めた中小規模事業所の分を足します。{advice}",
            "Large facilities' own reports, plus small sites at the national intensity. {advice}",
        ).format(advice=_advice),
        category="D",
        reference=_reference,
        departures=_DEPARTURES,
    )(partial(facilities, _sector, _equations))


@method(
    "energy_conversion",
    "facilities",
    label=_LABEL,
    description=Label(
        "石油精製業、コークス製造業、発電所、変電所、ガス製造工場、熱供給業の特定事業所の排出量を合計します。"
        "販売した電気や熱の分は含めません。",
        "The sum of the large refineries, coke works, power stations, substations, gas works and heat suppliers, "
        "without the electricity and heat that they sell.",
    ),
    category="D",
    reference="表1-55",
)
def energy_conversion(data: Inputs) -> Outcome:
    codes = in_sector("energy_conversion")
    return Outcome([facility_co2(data, ENERGY_CO2, codes)], facility_count=facility_count(data, [ENERGY_CO2], codes))
