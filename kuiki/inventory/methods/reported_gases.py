"""Other CO2, CH4, N2O and fluorinated gases as large facilities report them.

They are reported by gas and not by activity, so a facility's industry decides which one sector counts each figure.
"""

from collections.abc import Iterable, Mapping
from functools import reduce

from kuiki.factors.gases import GAS
from kuiki.formulas import Member, Quantity, stack
from kuiki.inventory.methods.catalogue import Indicator, Option, Presence, Statistic
from kuiki.inventory.methods.facilities import OTHER_CO2, Codes, facility_count, facility_emissions, listed_codes
from kuiki.inventory.methods.fluorinated_gases import SPECIES
from kuiki.inventory.methods.given import REPORTED_GAS
from kuiki.inventory.methods.indicators import OWN_RECORDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Outcome, Question, method, questions
from kuiki.labels import Label

_FLUORINATED = ("HFCs", "PFCs", "SF6", "NF3")
# Beginnings of codes in the Japan Standard Industrial Classification.
_COAL_OIL_AND_GAS = ("052", "053", "34")
_REFINERIES, _POWER_STATIONS = "171", "33"
_ESTIMATED_ELSEWHERE = {
    "01": ("cultivation", "livestock", "crop_burning"),
    "363": ("wastewater_sewage",),
    "881": ("incineration_municipal", "landfill_municipal", "wastewater_night_soil"),
    "882": ("incineration_industrial", "landfill_industrial"),
}

POWER_STATION_GASES = Option(
    "power_station_gases",
    Label("発電所が報告した非エネルギー起源CO₂・CH₄の計上先", "Where power stations' other CO₂ and CH₄ count"),
    (
        Member("fugitive", "燃料からの漏出（地熱発電所）", "Fugitive emissions (geothermal plants)"),
        Member("industrial_process", "工業プロセス（火力発電所の脱硫など）", "Industrial processes (thermal plants)"),
    ),
    Label(
        "産業分類では地熱と火力を区別できません。特定事業所に地熱発電所がなければ、工業プロセスを選びます。",
        "The industry code does not tell geothermal from thermal plants. If no large facility is geothermal, "
        "choose industrial processes.",
    ),
)
PUBLIC_FACILITY_GASES = Indicator(
    "public_facility_fluorinated_gases",
    Label("公共施設の代替フロン等の排出量", "Fluorinated gases from public facilities"),
    "t-gas",
    (REPORTED_GAS.only(["HFCs", "PFCs", *SPECIES.by_id]),),
    Statistic(
        Label("地方公共団体実行計画（事務事業編）の実績", "The municipality's plan for its own operations"),
        OWN_RECORDS.publisher,
    ),
    presence=Presence.OPTIONAL,
    help=Label(
        "事務事業編で把握していれば入力します。特定事業所として入力した施設の分は除いてください。",
        "Enter it if that plan has it, leaving out any facility that is on the list of large facilities.",
    ),
)

_LABEL = Label("特定事業所の排出量", "Sum of large facilities")
_BY_INDUSTRY = Label(
    "特定事業所の排出量はガス別の報告で、マニュアルでは燃料からの漏出と工業プロセスの両方に同じ値を使うことになります。"
    "二重に数えないよう、産業分類でどちらか一方に振り分けます。",
    "Facilities report by gas, so the manual would use the same figures for fugitive emissions and for industrial "
    "processes. Each goes to one of the two by its industry, so that nothing is counted twice.",
)
_LEFT_OUT = Label(
    "産業分類 {codes} の特定事業所は、他の分野で推計しているため除いています。",
    "Large facilities of industry {codes} are left out, as another sector estimates them.",
)
_HOLDS_COMBUSTION = Label(
    "報告されたCH₄・N₂Oには炉での燃焼による分も含まれ、分けられません。「燃料の燃焼」の推計と重なる可能性があります。",
    "Reported CH₄ and N₂O include what furnaces emit, which cannot be told apart. "
    "That part may also be in stationary combustion.",
)


def _among(code: str, beginnings: Iterable[str]) -> bool:
    """A two-digit code stands for its whole group, so it matches any class within it."""
    return any(code.startswith(beginning) or beginning.startswith(code) for beginning in beginnings)


def _fugitive_industries(data: Inputs) -> dict[str, tuple[str, ...]]:
    power = (_POWER_STATIONS,) if data.option(POWER_STATION_GASES) == "fugitive" else ()
    # A refinery's other CO2 comes from making hydrogen, an industrial process; its CH4 leaks.
    return {
        OTHER_CO2: (*_COAL_OIL_AND_GAS, *power),
        "CH4": (*_COAL_OIL_AND_GAS, _REFINERIES, *power),
        "N2O": _COAL_OIL_AND_GAS,
    }


def _matching(beginnings: tuple[str, ...], *, wanted: bool = True) -> Codes:
    return lambda code: _among(code, beginnings) == wanted


def _reported(data: Inputs, codes: Mapping[str, Codes], notes: Mapping[str, Label]) -> Outcome:
    emissions, counts = [], []
    for category, accepts in codes.items():
        amounts = facility_emissions(data, category, accepts)
        if category in notes:
            amounts = [amount.noted(notes[category]) for amount in amounts]
        if category != OTHER_CO2 and "combustion_stationary" in data.choices.sectors:
            amounts = [amount.noted(_HOLDS_COMBUSTION) for amount in amounts]
        emissions += amounts
        counts.append(facility_count(data, [category], accepts))
    return Outcome(emissions, facility_count=_fewest(counts))


def _fewest(counts: list[Quantity]) -> Quantity:
    """Each gas is shown alone, so the one that the fewest facilities report decides whether they can be identified."""
    return reduce(lambda fewest, count: fewest.at_most(count).otherwise(count), counts)


@method(
    "fugitive",
    "facilities",
    label=_LABEL,
    description=Label(
        "炭鉱、油田・ガス田、ガス事業所、発電所（地熱）が報告した非エネルギー起源CO₂・CH₄などと、製油所のCH₄を合計します。"
        "活動量や詳細な推計は加えません。",
        "Adds the other CO₂, CH₄ and N₂O reported by coal mines, oil and gas fields and gas works, with power "
        "stations' CO₂ and CH₄ and refineries' CH₄. No activity or detailed estimate is added to it.",
    ),
    reference="1-3-3 (2)",
    departures=[_BY_INDUSTRY],
)
def fugitive(data: Inputs) -> Outcome:
    return _reported(data, {gas: _matching(industries) for gas, industries in _fugitive_industries(data).items()}, {})


@method(
    "industrial_process",
    "facilities",
    label=_LABEL,
    description=Label(
        "特定事業所が報告した非エネルギー起源CO₂・CH₄・N₂Oを合計します。燃料からの漏出、農業、廃棄物の分野を推計している場合、"
        "その業種の事業所は除きます。",
        "Adds the other CO₂, CH₄ and N₂O that large facilities report. Where the inventory covers fugitive emissions, "
        "agriculture or waste, the facilities of those industries are left out.",
    ),
    reference="1-3-3 (3)",
    departures=[_BY_INDUSTRY],
)
def industrial_process(data: Inputs) -> Outcome:
    covered = set(data.choices.sectors)
    elsewhere = tuple(industry for industry, sectors in _ESTIMATED_ELSEWHERE.items() if covered & set(sectors))
    left_out = {
        category: elsewhere + (industries if "fugitive" in covered else ())
        for category, industries in _fugitive_industries(data).items()
    }
    notes = {
        category: _LEFT_OUT.format(codes=", ".join(codes))
        for category, industries in left_out.items()
        if (codes := [code for code in listed_codes(data) if _among(code, industries)])
    }
    return _reported(data, {gas: _matching(industries, wanted=False) for gas, industries in left_out.items()}, notes)


@method(
    "fluorinated_gases",
    "facilities",
    label=_LABEL,
    description=Label(
        "特定事業所が報告したHFC・PFC・SF₆・NF₃に、事務事業編で把握した公共施設の排出量を加えます。冷媒の使用時の漏えいは含みません。",
        "The HFCs, PFCs, SF₆ and NF₃ that large facilities report, with those of public facilities where known. "
        "Refrigerant that leaks during use is not included.",
    ),
    reference="1-3-3 (6)",
)
def fluorinated_gases(data: Inputs) -> Outcome:
    emissions = [amount for category in _FLUORINATED for amount in facility_emissions(data, category)]
    emissions += [stack(GAS, {gas: amount}, is_list=True) for gas, amount in data.each(PUBLIC_FACILITY_GASES, GAS)]
    return Outcome(emissions, facility_count=_fewest([facility_count(data, [gas]) for gas in _FLUORINATED]))


for _sector, _gases in (
    ("industrial_process", Label("非エネルギー起源CO₂・CH₄・N₂O", "other CO₂, CH₄ or N₂O")),
    ("fluorinated_gases", Label("HFC・PFC・SF₆・NF₃", "HFCs, PFCs, SF₆ or NF₃")),
):
    _text = Label(
        "算定・報告・公表制度で{gases}を報告している特定事業所が、区域にありますか。",
        "Does a large facility in the area report {gases} to the national government?",
    )
    questions(_sector, Question(_text.format(gases=_gases), yes="facilities", no="activity"))
