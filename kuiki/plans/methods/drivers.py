"""How an activity goes on after the current year: a projection, a trend, a growth rate or typed values."""

from dataclasses import asdict, dataclass, field
from typing import Any

from kuiki.formulas import YEAR, Quantity, assumption, constant, interpolate, numbers, where_positive
from kuiki.inventory.methods.indicators import POPULATION_PROJECTION
from kuiki.labels import Label, UserError
from kuiki.plans.methods import activities, trends
from kuiki.plans.methods.basis import typed
from kuiki.plans.methods.choices import Driver
from kuiki.plans.methods.curves import curve, every_year
from kuiki.plans.methods.workings import Workings

KINDS = {
    "projection": Label("取り込んだ将来推計", "A loaded projection"),
    "trend": Label("過去の実績の傾向", "A trend of the history"),
    "growth": Label("一定の増減率", "A yearly rate of change"),
    "values": Label("値を入力", "Typed values"),
}
INDEX = Label("{activity}の変化率（現状年度＝1）", "{activity}, relative to the current year")
NO_POPULATION_PROJECTION = Label(
    "この区域の将来推計人口がありません。「将来推計（BAU）」の「活動量の見通し」タブで、人口ビジョンなどの値を入力するか、"
    "過去の実績の傾向を選んでください。国立社会保障・人口問題研究所の「日本の地域別将来推計人口」に載っている区域なら、"
    "「データ」のページで取り込むこともできます。",
    "There is no population projection for this area. On the BAU page, under “Outlook for activities”, type the values "
    "of your own population vision or choose a trend of the history. If the Regional Population Projections list "
    "the area, you can also load them on the Data page.",
)
NO_PROJECTION = Label(
    "「活動量の将来推計（指数）」が2年度分以上ありません。「データ」のページで入力するか、別の見通しの立て方を選んでください。",
    "“Projected activity (index)” needs two years or more. Enter it on the Data page, or choose another outlook.",
)
NO_HISTORY = Label(
    "{activity}の実績が、指定した期間にありません。「データ」のページで取り込むか、増減率や値を入力してください。",
    "{activity} has no history in these years. Load it on the Data page, or enter a rate of change or values.",
)
NO_GROWTH = Label("{activity}の年間の増減率を入力してください。", "Enter the yearly rate of change of: {activity}.")
NO_VALUES = Label(
    "{activity}の値を、現状年度（{year}年度）かそれ以前の年度と、将来の年度について入力してください。",
    "Enter values of {activity} for the current year, FY{year}, or an earlier one, and for a later year.",
)
NOTHING_NOW = Label(
    "{activity}が現状年度に0のため、変化率を求められません。別の活動量を選んでください。",
    "{activity} is zero in the current year, so it has no rate of change. Choose another activity.",
)
TREND_PROBLEMS = {
    "unfit": Label(
        "{activity}には{trend}を当てはめられません。3年度分以上の正の実績（ロジスティック式では実績の範囲外の収束値、"
        "指定年ではその年度の実績）が必要です。別の式を選んでください。",
        "{trend} does not fit {activity}. A curve needs three years of positive values; a logistic one, a limit "
        "outside their range; a single year, a value for it. Choose another trend.",
    ),
    "negative": Label(
        "{activity}は、{trend}では途中でマイナスになります（0で止めています）。自然対数式などを検討してください。",
        "{trend} takes {activity} below zero, where it is stopped. Consider the logarithmic trend or another.",
    ),
    "runaway": Label(
        "{activity}は、{trend}では過去の実績から大きく離れます（最大値の2倍超、または最小値の4分の1未満）。別の式を検討してください。",
        "{trend} runs away with {activity}, to over twice its highest value or under a quarter of its lowest. "
        "Consider another trend.",
    ),
}
FAR_OFF = Label(
    "{activity}の見通しが、現状年度の2倍超または4分の1未満になります。増減率や、値の単位を確認してください。",
    "The outlook takes {activity} to over twice its current value or under a quarter. Check the rate, or the values' "
    "unit.",
)
HELD = Label(
    "{activity}の見通しは{year}年度までのため、その後は横ばいとしています。",
    "The outlook for {activity} ends in FY{year}, and stays level after it.",
)
NO_CURRENT_VALUE = Label(
    "{activity}は現状年度の実績がないため、近似式の値を現状年度の値としています。",
    "{activity} has no value for the current year, so the trend's value stands in for it.",
)
FAR_AHEAD = Label(
    "{activity}は、{known}年度分の傾向を{ahead}年先まで延ばしています。長期の値は将来推計人口などと見比べてください。",
    "{activity} carries a trend of {known} years {ahead} years on. Check its far end against the projected population.",
)
BREAK = Label(
    "{activity}の実績は途中で定義が変わっています。{what}", "{activity} changes definition on the way. {what}"
)


@dataclass
class Projection:
    """`values` and `index` run from the current year to the end of the plan."""

    label: Label
    values: Quantity
    index: Quantity
    notices: list[tuple[str, Label]] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)


def driver_of(work: Workings, sector: str) -> Driver:
    """The sector's own driver, whether or not BAU is by sector."""
    chosen = work.choices.bau.drivers.get(sector)
    return chosen or activities.usual_driver(work.basis, sector, work.current_year) or work.choices.bau.population


def project(work: Workings, driver: Driver, sector: str = "") -> Projection:
    loaded_for = sector if driver.kind == "projection" and driver.activity != "population" else ""
    return work.once(("projection", repr(driver), loaded_for), lambda: _project(work, driver, loaded_for))


def _project(work: Workings, driver: Driver, sector: str) -> Projection:
    label = activities.activity_label(driver.activity)
    result = Projection(label, constant(1), constant(1), facts={"activity": driver.activity, "kind": driver.kind})
    match driver.kind:
        case "projection":
            values = _loaded(work, driver, sector, result)
        case "trend":
            values = _trend(work, driver, result)
        case "growth":
            values = _growth(work, driver, label)
        case _:
            values = _typed(work, driver, result)
    now = values.pick(year=work.current_year)
    if not now.at():
        raise UserError(NOTHING_NOW, activity=label)
    result.values, result.index = values, (values / now).named(INDEX.format(activity=label))
    index, most = result.index.grid.values, trends.RUNAWAY_MULTIPLE
    if driver.kind in ("growth", "values") and (index.max() > most or index.min() < 1 / most**2):
        result.notices.append(("warning", FAR_OFF.format(activity=label)))
    return result


def current_value(work: Workings, activity: str) -> Quantity | None:
    if activity not in activities.ACTIVITIES:
        return None
    value = activities.actual(work.basis, activity, work.future[:1]).pick(year=work.current_year)
    return None if value.at() is None else value


def _loaded(work: Workings, driver: Driver, sector: str, result: Projection) -> Quantity:
    """Linear between its years, with its first segment extended backwards, so that it never mixes with the register."""
    basis, is_population = work.basis, driver.activity == "population"
    indicator = POPULATION_PROJECTION if is_population else activities.ACTIVITY_PROJECTION

    def read() -> tuple[Quantity, list[int]]:
        years = activities.years_with_rows(basis, indicator) or [work.current_year]
        given = basis.here(basis.statistics.local(indicator, *filter(None, [sector]), years=years))
        known = [place[YEAR] for place, value, _ in given.cells() if value is not None]
        return interpolate(given, work.future, before="extend", after="hold"), known

    values, known = basis.keep(("loaded", sector, work.future), read) if is_population or sector else (constant(1), [])
    if len(known) < 2:
        raise UserError(NO_POPULATION_PROJECTION if is_population else NO_PROJECTION)
    if known[-1] < work.last_year:
        result.notices.append(("note", HELD.format(activity=result.label, year=known[-1])))
    return values


def _growth(work: Workings, driver: Driver, label: Label) -> Quantity:
    if driver.growth is None:
        raise UserError(NO_GROWTH, activity=label)
    name = Label("{activity}の年間増減率", "Yearly change of {activity}").format(activity=label)
    rate = assumption(driver.growth, "%", name, Label.plain(driver.source) if driver.source else None)
    index = (1 + rate) ** (numbers(YEAR, work.future) - work.current_year)
    now = current_value(work, driver.activity)
    return now * index if now is not None and now.at() else index


def _typed(work: Workings, driver: Driver, result: Projection) -> Quantity:
    now, year = current_value(work, driver.activity), work.current_year
    anchored = any(each <= year for each in driver.values)
    if not any(each > year for each in driver.values) or (now is None and not anchored):
        raise UserError(NO_VALUES, activity=result.label, year=year)
    known = activities.ACTIVITIES.get(driver.activity)
    name = Label("{activity}の見通し", "Outlook for {activity}").format(activity=result.label)
    values = typed(YEAR, driver.values, known.indicator.unit if known else "1", name, driver.source)
    if now is not None and not anchored:
        values = values.otherwise(every_year(now, [year]))
    if max(driver.values) < work.last_year:
        result.notices.append(("note", HELD.format(activity=result.label, year=max(driver.values))))
    return interpolate(values, work.future, after="hold")


def fitted_history(work: Workings, driver: Driver) -> Quantity | None:
    past = activities.history(work.basis, driver.activity, work.current_year)
    years = [] if past is None else [year for year in past.axes[YEAR] if year >= (driver.fit_from or year)]
    return past.pick(year=years) if past is not None and years else None


def fit_trend(work: Workings, driver: Driver, past: Quantity, trend: str) -> tuple[trends.Fit, str]:
    """The fit, and what is wrong with it over the years of the plan, if anything."""
    table = activities.as_table(past)
    fitted = trends.fit(table, trend, limit=driver.limit, year=driver.fixed_year)
    return fitted, str(trends.problems(table, fitted.at(list(work.future)))[0])


def _trend(work: Workings, driver: Driver, result: Projection) -> Quantity:
    past, label = fitted_history(work, driver), result.label
    if past is None:
        raise UserError(NO_HISTORY, activity=label)
    test = activities.try_trends(work.basis, driver.activity, past, work.future)
    trend = test.recommended if driver.trend == "recommended" else driver.trend
    result.facts |= {"trend": trend, "test": asdict(test)}
    fitted, problem = fit_trend(work, driver, past, trend)
    if problem:
        sentence = TREND_PROBLEMS[problem].format(activity=label, trend=trends.TRENDS[trend])
        if problem == "unfit":
            raise UserError(sentence)
        result.notices.append(("warning", sentence))
    for year, what in activities.ACTIVITIES[driver.activity].indicator.breaks.items():
        if test.years[0] < year <= test.years[-1] and trend != "fixed_year":
            result.notices.append(("note", BREAK.format(activity=label, what=what)))
    ahead = work.last_year - test.years[-1]
    if trend in ("linear", "exponential") and ahead > len(test.years):
        result.notices.append(("note", FAR_AHEAD.format(activity=label, known=len(test.years), ahead=ahead)))
    values = curve(past, fitted, work.future, driver.fixed_year)
    if problem == "negative":
        values = where_positive(values, values, constant(0, values.unit))
    now = current_value(work, driver.activity)
    if now is None:
        result.notices.append(("note", NO_CURRENT_VALUE.format(activity=label)))
        return values
    return every_year(now, work.future[:1]).otherwise(values)
