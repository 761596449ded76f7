"""Parts that exceed their whole, which nearly always means a wrong unit or a value in the wrong row."""

from collections.abc import Iterator

from kuiki.formulas import AREA, YEAR, Member, Quantity, carbon_to_co2
from kuiki.formulas.display import format_significant
from kuiki.inventory.analysis.findings import Finding
from kuiki.inventory.analysis.study import Study, year_names
from kuiki.inventory.methods.carriers import CARRIER_ENERGY, GROUP_OF, GROUPS, metered_use
from kuiki.inventory.methods.carriers.use import by_carrier
from kuiki.inventory.methods.catalogue import Indicator
from kuiki.inventory.methods.facilities import ENERGY_CO2, facility_co2, in_sector
from kuiki.inventory.methods.indicators import CARBON
from kuiki.inventory.methods.inputs import Inputs, Need
from kuiki.inventory.methods.registry import CARRIER, METHODS, standard_method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

_ABOVE = Label(
    "{years}：{part}が、{whole}を超えています（{year}年度は {amount} に対して {limit} {unit}）。",
    "{years}: {part} is above {whole} ({amount} against {limit} {unit} in FY{year}).",
)
_CHECK_UNITS = Label(
    "両方の値の単位と、入力した区域・年度を確かめてください。",
    "Check the unit of both values, and the area and year that they were entered for.",
)
_USE_FACILITIES = Label(
    "特定事業所の値が正しければ、今の手法はこの部門を過小に推計しています。事業所排出量積上法などを検討してください。",
    "If the facilities' figures are right, the method in force understates this sector. Consider summing facilities.",
)
_MAY_BE_RIGHT = Label(
    "単位（kWhとMWhなど）を確かめてください。正しければ、按分したその他のエネルギーが過小である可能性があります。",
    "Check the unit (kWh or MWh, for example). If it is right, the apportioned carriers may be understated.",
)
_LEVELS = {"prefecture": Label("都道府県の値", "the prefecture's"), "nation": Label("全国の値", "the nation's")}
_OF = Label("{sector}の{what}", "{what} of {sector}")
# Published parts and wholes are rounded separately.
_ROUNDING = 1e-3


def _above(
    study: Study, sector: str, part: Quantity, whole: Quantity, names: tuple[Label, Label], advice: Label = _CHECK_UNITS
) -> Iterator[Finding]:
    """One finding for all the years, naming the members and numbers of the latest cell that is too large."""
    if not part.unit.converts_to(whole.unit):
        return
    whole = whole.to(part.unit)
    part = part.sum_except(YEAR, *whole.axes)
    whole = whole.sum_except(*part.axes)
    over = [
        (place, amount, limit)
        for place, amount, _ in part.cells()
        if amount and place.get(YEAR) in study.years
        if (limit := whole.at(**place)) is not None and amount > limit + abs(limit) * _ROUNDING
    ]
    if not over:
        return
    place, amount, limit = max(over, key=lambda cell: cell[0][YEAR])
    members = [member.label for name, member in place.items() if name != AREA and isinstance(member, Member)]
    text = _ABOVE.format(
        years=year_names({cell[0][YEAR] for cell in over}),
        part=Label.join([names[0], *members], "・"),
        whole=names[1],
        year=place[YEAR],
        amount=format_significant(amount),
        limit=format_significant(limit),
        unit=part.unit.label,
    )
    yield Finding("above_whole", text, advice, sector, place[YEAR], is_warning=advice is _CHECK_UNITS)


def _needs(study: Study) -> dict[Need, str]:
    """What the chosen methods and those in force read, each with the first sector that does."""
    needs: dict[Need, str] = {}
    for sector in study.data.choices.sectors:
        chosen = study.data.choices.methods.get(sector)
        used = [*filter(None, [chosen]), *(study.method(sector, year).id for year in study.years)]
        for method in dict.fromkeys(used):
            needs |= {need: sector for need in study.data.needs_of(sector, method).data if need not in needs}
    return needs


def _read(data: Inputs, scope: str, indicator: Indicator, picks: dict[str, str]) -> Quantity:
    read = {"local": data.local, "prefecture": data.prefecture, "nation": data.nation}[scope]
    return read(indicator, **{axis.name: picks[axis.name] for axis in indicator.breakdowns if axis.name in picks})


def _inputs(study: Study) -> Iterator[Finding]:
    data, needs = study.data, _needs(study)
    for need, sector in needs.items():
        indicator, picks = need.indicator, dict(need.picks)
        name = indicator.label_with(
            [axis.member(picks[axis.name]).label for axis in indicator.breakdowns if axis.name in picks]
        )
        if need.scope in _LEVELS and indicator.additive and Need(indicator, "local", need.picks) in needs:
            part, whole = (_read(data, scope, indicator, picks) for scope in ("local", need.scope))
            yield from _above(study, sector, part, whole, (name, _LEVELS[need.scope]))
        elif need.scope == "local" and indicator.part_of:
            part, whole = (_read(data, "local", each, picks) for each in (indicator, indicator.part_of))
            yield from _above(study, sector, part, whole, (name, indicator.part_of.label))


def _metered(study: Study, sector: str) -> Iterator[Finding]:
    data, label = study.data, SECTORS[sector].label
    if not (metered := metered_use(data, sector)):
        return
    use = by_carrier(metered).group(CARRIER, CARRIER, GROUP_OF)
    name = _OF.format(sector=label, what=Label("エネルギー使用量の実績値", "Metered use"))
    if data.is_municipality:
        whole = data.prefecture(CARRIER_ENERGY, sector).group(CARRIER, CARRIER, GROUP_OF)
        if found := list(_above(study, sector, use, whole.pick(carrier=GROUPS.items), (name, _LEVELS["prefecture"]))):
            yield from found
            return
    standard = standard_method(sector)
    energy = study.outcome(standard).energy if standard else None
    if energy and data.choices.methods.get(sector, "").endswith("_actuals"):
        names = name, Label("按分による部門全体のエネルギー消費量", "the apportioned use of all carriers")
        yield from _above(study, sector, use.sum(CARRIER), energy().sum_except(AREA, YEAR), names, _MAY_BE_RIGHT)


def _emissions(study: Study, sector: str) -> Iterator[Finding]:
    data, label = study.data, SECTORS[sector].label
    emitted = study.emissions(sector).read_as("t-CO2")
    name = _OF.format(sector=label, what=Label("排出量", "Emissions"))
    if data.is_municipality:
        whole = carbon_to_co2(data.prefecture(CARBON, sector))
        yield from _above(study, sector, emitted, whole, (name, _LEVELS["prefecture"]))
    if "facilities" in METHODS[sector] and sector != "waste_as_fuel":
        reported = facility_co2(data, ENERGY_CO2, in_sector(sector))
        names = _OF.format(sector=label, what=Label("特定事業所の排出量", "Large facilities' CO₂")), name
        yield from _above(study, sector, reported, emitted, names, _USE_FACILITIES)


def above_wholes(study: Study) -> Iterator[Finding]:
    yield from _inputs(study)
    for sector in study.sectors("energy"):
        yield from _metered(study, sector)
        yield from _emissions(study, sector)
