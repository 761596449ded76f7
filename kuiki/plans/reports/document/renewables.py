"""The chapter on renewables."""

from collections.abc import Sequence

from kuiki.formulas.display import DASH
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.renewables.kinds import HEAT, POWER
from kuiki.plans.reports.document import words
from kuiki.plans.reports.document.paper import NEXT_TABLE, Paper, Row
from kuiki.plans.reports.document.subject import Subject

Column = tuple[str, str, int | None]  # heading, figure, year
UNKNOWN = f"{DASH}は、値を把握していないか、目標を定めていないものです。合計には含みません。"
DIGITS = {"MW": 2, "%": 1}


def _value(section: Section, name: str, **place: object) -> float | None:
    return section[name].at(**place) if name in section else None


def _cell(section: Section, name: str, **place: object) -> str:
    digits = DIGITS.get(str(section[name].unit), 0) if name in section else 0
    return words.number(_value(section, name, **place), digits)


def sentence(subject: Subject) -> str:
    """The first target year's target; empty if there is none."""
    section = subject.section("renewables")
    if not section.facts.get("has_target"):
        return ""
    year = section.facts["years"][0]
    aims = [
        text.format(_cell(section, name, year=year))
        for name, text in (
            ("added_total", "発電設備を新たに{}MW導入すること"),
            ("heat_added_total", "熱の利用を年間{}GJ増やすこと"),
            ("imports_total", "区域外から年間{}MWhの電気を調達すること"),
            ("share_aimed_at", "電力需要に対する比率を{}%とすること"),
        )
        if _value(section, name, year=year)
    ]
    return f"再生可能エネルギーについて、{year}年度までに{'、'.join(aims)}を目指します。" if aims else ""


def chapter(paper: Paper, subject: Subject) -> None:
    section = subject.section("renewables")
    paper.chapter("再生可能エネルギーの導入")
    paper.remark(subject.warnings("renewables"))
    now: list[Column] = [
        ("設備容量\n（MW）", "existing", None),
        ("発電電力量\n（MWh/年）", "existing_generation", None),
        ("ポテンシャル\n（MW）", "potential", None),
        ("ポテンシャル\n（MWh/年）", "potential_generation", None),
    ]
    if "existing_total" in section or "potential_total" in section:
        paper.section("導入状況とポテンシャル")
        capacity, share = (_value(section, name) is not None for name in ("existing_total", "share_now"))
        paper.say(
            f"把握できている発電設備の容量は、合計{_cell(section, 'existing_total')}MWです。" * capacity,
            f"その発電電力量は、区域の電力需要の{_cell(section, 'share_now')}%に相当します。" * share,
            "現在の導入量は把握できていません。" * (not capacity),
            "種類別の値は",
            NEXT_TABLE,
            "のとおりです。",
        )
        dated = "、".join(f"{year}年度" for year in sorted(set(section.facts["published"].values())))
        source = f"設備容量には、固定価格買取制度の公表値（{dated}）を用いたものがあります。" * bool(dated)
        _by_technology(paper, section, "再生可能エネルギーの導入状況とポテンシャル", now, source)
    if section.facts.get("has_target"):
        _targets(paper, subject, section)
    else:
        paper.say("再生可能エネルギーの導入量の数値目標は設定していません。")
    paper.blank("再生可能エネルギーの導入の方針、促進区域、自然環境や景観への配慮")


def _by_technology(paper: Paper, section: Section, title: str, columns: Sequence[Column], *notes: str) -> None:
    columns = [column for column in columns if column[1] in section]
    rows = [
        Row([kind.label, *(_cell(section, name, technology=kind, year=year) for _, name, year in columns)])
        for kind in (*POWER.values(), *HEAT.values())
    ]
    rows = [row for row in rows if set(row.cells[1:]) != {DASH}]
    rows.append(Row(["合計", *(_cell(section, f"{name}_total", year=year) for _, name, year in columns)], "total"))
    unknown = UNKNOWN * any(DASH in row.cells for row in rows)
    paper.table(title, ["種類", *(column[0] for column in columns)], rows, (38, 22), notes=[unknown, *notes])


def _short_of_aim(section: Section, year: int) -> str:
    name = "supply_share" if "supply_share" in section else "share"
    share, aim = (_value(section, each, year=year) for each in (name, "share_aimed_at"))
    if share is None or aim is None or words.direction(aim - share) <= 0:
        return ""
    return f"現時点で見込む導入量による比率は{words.percent(share)}で、目指す比率には届いていません。"


def _targets(paper: Paper, subject: Subject, section: Section) -> None:
    years = section.facts["years"]
    paper.section("導入目標")
    paper.say(sentence(subject), _short_of_aim(section, years[0]), "目標年度ごとの値は", NEXT_TABLE, "のとおりです。")
    rows = [
        [f"{label}（{section[name].unit.label}）", *(_cell(section, name, year=year) for year in years)]
        for name, label in (
            ("added_total", "新たに導入する設備容量"),
            ("capacity_total", "設備容量の合計"),
            ("generation_total", "年間の発電電力量"),
            ("demand", "年間の電力需要の見通し"),
            ("share", "電力需要に対する比率"),
            ("imports_total", "区域外から調達する電力量"),
            ("exports_total", "区域外へ供給する電力量"),
            ("supply_share", "地域間連携を含む比率"),
            ("share_aimed_at", "目指す比率"),
            ("heat_capacity_total", "年間の再エネ熱の供給量"),
            ("energy_share", "最終エネルギー消費量に対する比率"),
        )
        if name in section
    ]
    growing = section["added"].axes["technology"] if "added" in section else ()
    unknown = "、".join(kind.label.ja for kind in growing if _value(section, "existing", technology=kind) is None)
    notes = [
        f"{unknown}は既存の設備容量を把握していないため、合計と比率に既存の分を含みません。" * bool(unknown),
        "系統へ売る電気の効果は電気の排出係数に含まれるため、この目標を排出量から重ねて差し引いてはいません。",
    ]
    paper.table("再生可能エネルギーの導入目標", ["項目", *(f"{y}年度" for y in years)], rows, (70, 26), notes=notes)
    for name, title, unit in (("", "発電設備", "MW"), ("heat_", "再エネ熱", "GJ/年")):
        if f"{name}added" in section:
            paper.say(f"{title}の種類別の目標は", NEXT_TABLE, "のとおりです。")
            columns: list[Column] = [("現状", f"{name}existing", None)]
            columns += [(f"{year}年度", f"{name}capacity", year) for year in years]
            columns += [("ポテンシャル", f"{name}potential", None)]
            _by_technology(
                paper,
                section,
                f"{title}の種類別の目標（{unit}）",
                columns,
                "目標年度の値は、把握している現状の分を含む累計です。",
            )
