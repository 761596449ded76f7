"""A plan in a few lines: its choices in words, its main figures, and how two plans differ."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kuiki.formulas.display import fiscal_year, format_significant
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans.methods.activities import activity_label
from kuiki.plans.methods.choices import TOTAL, Backcast, Driver, Measure, Rates
from kuiki.plans.methods.drivers import KINDS
from kuiki.plans.methods.outcome import Outcome
from kuiki.plans.methods.paths import WAYS
from kuiki.plans.methods.sinks import ACCOUNTING
from kuiki.plans.methods.trends import TRENDS

BAU_METHODS = {
    "population": Label("人口で推計する（簡易）", "By population (the simple way)"),
    "drivers": Label("部門・分野別の活動量で推計する", "By a driver for each sector"),
}
GRID_USES = {
    "nowhere": Label("見込まない", "Not counted"),
    "measures": Label("対策の一つとして見込む", "Counted as a measure"),
    "bau": Label("BAUに含める", "Counted in BAU"),
}
_PAIR = Label("{name}：{detail}", "{name}: {detail}")
_IN_YEAR = Label("{year}年度 {name}", "{name}, FY{year}")


def driver_in_words(facts: Mapping[str, Any], driver: Driver | None = None) -> Label:
    """From what the `bau` section records of a sector's driver."""
    if facts["kind"] == "projection" and facts["activity"] == "population":
        return Label("将来推計人口", "Projected population")
    how = TRENDS[facts["trend"]] if "trend" in facts else KINDS[facts["kind"]]
    if driver and driver.kind == "growth":
        how = Label("年{rate:+g}%", "{rate:+g}% a year").format(rate=driver.growth)
    elif driver and driver.kind == "values":
        how = _by_year(driver.values, "")
    return _PAIR.format(name=activity_label(facts["activity"]), detail=how)


def _by_year(values: Mapping[int, float], unit: str) -> Label:
    pair = Label("{year}年度 {value}{unit}", "FY{year} {value}{unit}")
    return Label.join([pair.format(year=y, value=format_significant(v), unit=unit) for y, v in sorted(values.items())])


def _rates(rates: Mapping[str, float]) -> Label:
    rest = Label("全体", "Total") if len(rates) == 1 else Label("それ以外の部門・分野", "Any other sector")
    names = {each: rest if each == TOTAL else SECTORS[each].label for each in rates}
    ordered = [each for each in (*SECTORS, TOTAL) if each in rates]
    return Label.join(
        [Label("{name} {rate:.3g}%", "{name} {rate:.3g}%").format(name=names[s], rate=rates[s]) for s in ordered]
    )


def backcast_in_words(chosen: Backcast, ways: Collection[str]) -> Label:
    """Waypoints may be typed only for the comparison, and then are no part of the plan."""
    waypoints = chosen.waypoints if "backcast_own_path" in ways else {}
    return _by_year(waypoints | {chosen.year: chosen.reduction}, "%")


def _measure(outcome: Outcome, measure: Measure) -> Label:
    parts = [SECTORS[measure.sector].label]
    if years := outcome["measures"].facts.get("periods", {}).get(measure.id):
        parts.append(Label("{first}～{last}年度", "FY{first}–{last}").format(first=years[0], last=years[1]))
        indicator = outcome.figure(f"measures.indicator/{measure.id}")
        if indicator:
            amount = format_significant(indicator.at(year=indicator.axes["year"][-1]))
            parts.append(Label("{amount} {unit}", "{amount} {unit}").format(amount=amount, unit=indicator.unit.label))
    return Label.join([*parts, *([Label.plain(measure.actor)] if measure.actor else [])])


def decisions(outcome: Outcome) -> dict[str, tuple[Label, Label]]:
    """What staff decided, as a heading and a text under a key that is the same in every plan."""
    return {key: (heading, text) for key, heading, text in _decisions(outcome) if text}


def _decisions(outcome: Outcome) -> Iterator[tuple[str, Label, Label]]:
    chosen, scope = outcome.choices, outcome["inventory"].facts
    yield "base_year", Label("基準年度", "Base year"), fiscal_year(chosen.base_year)
    if scope:
        yield "current_year", Label("現状年度", "Current year"), fiscal_year(scope["current_year"])
        yield (
            "sectors",
            Label("対象の部門・分野", "Sectors covered"),
            Label.join([SECTORS[s].label for s in scope["sectors"]]),
        )
        yield "gwp", Label("地球温暖化係数", "GWP set"), Label.plain(scope["gwp_set"])
    yield "bau", Label("BAUの推計手法", "BAU"), BAU_METHODS[chosen.bau.method]
    drivers = outcome["bau"].facts.get("drivers", {})
    # PostgreSQL does not keep the order of a frozen plan's keys.
    for sector, facts in ((each, drivers[each]) for each in SECTORS if each in drivers):
        if f"activity/{sector}" in outcome["bau"]:
            heading = Label("{sector}の活動量", "Driver of {sector}").format(sector=SECTORS[sector].label)
            yield f"driver/{sector}", heading, driver_in_words(facts, chosen.bau.drivers.get(sector))
        else:
            yield (
                "population",
                Label("人口の見通し", "Population outlook"),
                driver_in_words(facts, chosen.bau.population),
            )
    yield "grid", Label("電気の排出係数の低減", "Fall of the grid factor"), GRID_USES[chosen.grid.counted_in]
    rates: dict[str, Rates] = {
        "own_rates": chosen.own_rates,
        "prefecture_against_base": chosen.prefecture.against_base,
        "prefecture_against_bau": chosen.prefecture.against_bau,
    }
    for year in chosen.target_years:
        way = WAYS[chosen.method_for(year)]
        given = rates.get(way.id, {}).get(year)
        heading = Label("{year}年度の目標の設定方法", "How the target for FY{year} is set").format(year=year)
        yield f"target/{year}", heading, _PAIR.format(name=way.label, detail=_rates(given)) if given else way.label
    if backcasts := [target.method for target in chosen.targets if target.method.startswith("backcast")]:
        goal = backcast_in_words(chosen.backcast, backcasts)
        yield "backcast", Label("バックキャストの削減率", "Reductions of the backcast"), goal
    yield "sinks", Label("吸収源の扱い", "Sinks"), ACCOUNTING[chosen.sinks.accounting]
    yield "removals", Label("見込む吸収量", "Removals expected"), _by_year(chosen.sinks.removals, " t-CO₂")
    yield (
        "energy",
        Label("エネルギー消費量の削減率", "Reduction in energy use"),
        _by_year(chosen.other.energy_reductions, "%"),
    )
    for measure in chosen.measures:
        yield (
            f"measure/{measure.id}",
            _PAIR.format(name=Label("対策", "Measure"), detail=measure.label),
            _measure(outcome, measure),
        )
    if "renewables" in chosen.sections and "renewables" in outcome and outcome["renewables"].facts.get("has_target"):
        for year in outcome["renewables"].facts["years"]:
            heading = _IN_YEAR.format(year=year, name=Label("再エネ導入目標", "Renewables target"))
            yield f"renewables/{year}", heading, _renewables(outcome, year)


def _renewables(outcome: Outcome, year: int) -> Label:
    parts = []
    for name in ("capacity_total", "generation_total", "share", "share_aimed_at", "heat_capacity_total", "supply"):
        figure = outcome.figure(f"renewables.{name}")
        if figure and (value := figure.at(year=year)) is not None:
            text = Label("{name} {value} {unit}", "{name} {value} {unit}")
            parts.append(text.format(name=figure.label, value=format_significant(value, 4), unit=figure.unit.label))
    return Label.join(parts)


@dataclass(frozen=True)
class Headline:
    label: Label
    path: str
    year: int | None = None
    digits: int = 0

    @property
    def place(self) -> dict[str, Any]:
        return {} if self.year is None else {"year": self.year}

    def value(self, outcome: Outcome) -> float | None:
        return outcome.at(self.path, **self.place)


_BY_YEAR = (
    ("bau.total", Label("BAU排出量", "BAU emissions"), 0),
    ("targets.emissions", Label("目標排出量", "Target emissions"), 0),
    ("targets.removals", Label("見込む吸収量", "Removals expected"), 0),
    ("targets.reduction", Label("基準年度比の削減率", "Reduction against the base year"), 1),
    ("measures.joint", Label("対策による削減量", "Cut by measures"), 0),
    ("measures.gap", Label("目標までの不足量", "Gap to the target"), 0),
    ("targets.cumulative", Label("基準年度からの累積排出量", "Cumulative emissions"), 0),
)


def headlines(*outcomes: Outcome) -> list[Headline]:
    """The main figures that any of the plans has."""
    lines = [
        Headline(Label("基準年度の排出量", "Base-year emissions"), "inventory.base"),
        Headline(Label("現状年度の排出量", "Current emissions"), "inventory.current"),
    ]
    for year in sorted({year for outcome in outcomes for year in outcome.choices.target_years}):
        lines += [
            Headline(_IN_YEAR.format(year=year, name=name), path, year, digits) for path, name, digits in _BY_YEAR
        ]
    return [line for line in lines if any(line.value(outcome) is not None for outcome in outcomes)]


def _same(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-6)


def differences(*outcomes: Outcome) -> tuple[list[Headline], list[tuple[Label, list[Label | None]]]]:
    """The main figures that differ between plans, and the decisions that do, with each plan's text."""
    figures = [
        line
        for line in headlines(*outcomes)
        if not all(_same(line.value(outcomes[0]), line.value(each)) for each in outcomes)
    ]
    decided = [decisions(outcome) for outcome in outcomes]
    headings = {key: heading for each in decided for key, (heading, _) in each.items()}
    rows = [(heading, [each[key][1] if key in each else None for each in decided]) for key, heading in headings.items()]
    return figures, [(heading, texts) for heading, texts in rows if len(set(texts)) > 1]
