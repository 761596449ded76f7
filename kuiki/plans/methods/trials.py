"""All six trends over one driver's history, with how each did in the backtest, for staff to choose from."""

from kuiki.formulas import Origin, Quantity, leaf, stack
from kuiki.labels import Label, UserError
from kuiki.plans.methods import activities, drivers
from kuiki.plans.methods.basis import member
from kuiki.plans.methods.choices import Driver
from kuiki.plans.methods.curves import curve
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.trends import TRENDS
from kuiki.plans.methods.workings import Workings

POPULATION = "population"
TREND = "trend"
_HOW = Label(
    "実績を途中の各年度で打ち切って式を当てはめ、残りの年度（{first}～{last}年度）を予測したときの、誤差率の絶対値の平均です。",
    "The history is stopped at each year in turn, and the trend predicts the rest (FY{first}–{last}). "
    "This is the mean of its absolute relative errors.",
)
_ELSEWHERE = Label(
    "{count:,}市区町村の実績で同じ検証をしたときの、平均誤差の中央値です。",
    "The median of the same test over the histories of {count:,} municipalities.",
)
_WEIGHED = Label(
    "過去の年度を伏せて予測させ、この区域と他の市区町村（{count:,}）での誤差が小さく、マイナスや極端な値にならない式を推奨しています。",
    "The recommended trend is the one that best predicted held-out years, here and in {count:,} municipalities, "
    "without going negative or running away.",
)
_ALONE = Label(
    "他の市区町村のデータがないため、この区域の数年分だけで検証しています。全国の統計を取り込むと推奨が安定します。",
    "With no data on other municipalities, the test rests on this area's few years. Loading the national "
    "statistics makes the recommendation steadier.",
)
_UNTESTED = Label(
    "実績が少なく式を検証できないため、直近の実績値を推奨しています。",
    "The history is too short to test the trends on, so the latest value is recommended.",
)


def subject_driver(work: Workings, subject: str) -> Driver:
    return work.choices.bau.population if subject == POPULATION else drivers.driver_of(work, subject)


def trial(work: Workings, subject: str) -> Section:
    """`subject` is a sector or `population`. This is no part of the plan, which holds only the trend chosen."""
    out = Section()
    try:
        driver = subject_driver(work, subject)
        if (past := drivers.fitted_history(work, driver)) is not None:
            _all_trends(work, out, driver, past)
        projection = drivers.project(work, driver, "" if subject == POPULATION else subject)
    except UserError as error:
        out.tell("problem", error)
        return out
    out.add("chosen", projection.values, projection.label)
    out.add("change", (projection.index - 1).to("%"), Label("現状年度からの増減率", "Change from the current year"))
    out.facts["chosen"] = projection.facts
    for level, text in projection.notices:
        out.tell(level, text)
    return out


def _all_trends(work: Workings, out: Section, driver: Driver, past: Quantity) -> None:
    label = activities.activity_label(driver.activity)
    out.add("history", past, Label("{activity}の実績", "History of {activity}").format(activity=label))
    test = activities.try_trends(work.basis, driver.activity, past, work.future)
    fits = {trend: drivers.fit_trend(work, driver, past, trend) for trend in TRENDS}
    out.facts |= {"recommended": test.recommended, "problems": {trend: found[1] for trend, found in fits.items()}}
    years = range(test.years[0], work.last_year + 1)
    curves = {
        member(trend, TRENDS[trend]): curve(past, fitted, years, driver.fixed_year)
        for trend, (fitted, problem) in fits.items()
        if problem != "unfit"
    }
    out.add("trends", stack(TREND, curves), label)
    axes = {TREND: [member(*pair) for pair in TRENDS.items()]}

    def add_errors(name: str, errors: dict[str, float | None], title: Label, how: Label) -> None:
        out.add(
            name,
            leaf(axes, [errors[trend] for trend in TRENDS], "1", Origin("statistic", title, note=how)).to("%"),
            title,
        )

    if test.held_out:
        how = _HOW.format(first=test.held_out[0], last=test.held_out[-1])
        add_errors("own_error", test.own, Label("この区域での予測誤差", "Error in this area"), how)
    has_peers = None not in test.peers.values()
    if has_peers:
        how = _ELSEWHERE.format(count=test.peer_count)
        add_errors("peer_error", test.peers, Label("他の市区町村での予測誤差", "Error in other municipalities"), how)
    if driver.kind == "trend":
        out.tell(
            "note", _WEIGHED.format(count=test.peer_count) if has_peers else _ALONE if test.held_out else _UNTESTED
        )
