"""From stored content to what the templates and the CSV files show."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from kuiki.formulas.display import fiscal_year, format_number
from kuiki.labels import Label
from kuiki.plans.reports.units import TONNES

Content = Mapping[str, Any]
_LEFT, _RIGHT, _TOP, _BOTTOM = 8, 94, 9, 90  # percent of the chart
_NET_ZERO, _ZERO = Label("実質ゼロ", "Net zero"), Label("排出ゼロ", "Zero")
_DOWN, _UP, _LEVEL = Label("{}%減", "{}% less"), Label("{}%増", "{}% more"), Label("増減なし", "No change")
_FICTIONAL = Label("架空のサンプル", "Fictional sample")


def text(pair: list[str] | None) -> str:
    return str(Label(*pair)) if pair else ""


def change(rate: float | None) -> str:
    """A rise in percent, in words."""
    if rate is None:
        return format_number(None)
    size = format_number(abs(rate), 1)
    return str(_LEVEL) if size == "0.0" else str(_UP if rate > 0 else _DOWN).format(size)


@dataclass(frozen=True)
class Page:
    content: Content

    @property
    def area(self) -> str:
        return text(self.content["area"]["name"])

    @property
    def adopted_on(self) -> date:
        return date.fromisoformat(self.content["plan"]["adopted_on"])

    @property
    def withheld(self) -> str:
        return text(self.content["withheld"])

    @property
    def notes(self) -> list[str]:
        return [text(note) for note in self.content["notes"]]

    @property
    def latest(self) -> int:
        return self.content["actual"][-1][1]

    @property
    def change(self) -> str:
        return change(self.content["change"])

    @property
    def targets(self) -> Iterator[dict[str, Any]]:
        for target in self.content["targets"]:
            rate = target["reduction"]
            aim = change(None if rate is None else -rate)
            aim = str(_NET_ZERO if self.content["counts_sinks"] else _ZERO) if rate == 100 else aim
            yield target | {"aim": aim}

    @property
    def verdicts(self) -> dict[str, list[Label]]:
        found: dict[str, list[Label]] = {}
        for target in self.content["targets"]:
            if target["verdict"]:
                found.setdefault(text(target["verdict"]), []).append(fiscal_year(target["year"], era=False))
        return found

    @property
    def years(self) -> list[tuple[int, int | None, int | None]]:
        """Actual and planned emissions, in the years so far and the target years."""
        actual, planned = dict(self.content["actual"]), dict(self.content["path"])
        years = sorted({*actual, *(target["year"] for target in self.content["targets"])})
        return [(year, actual.get(year), planned.get(year)) for year in years]

    @property
    def sectors(self) -> Iterator[dict[str, Any]]:
        latest = [(sector, sector["actual"][-1][1] or 0) for sector in self.content["sectors"]]
        most = max(tonnes for _, tonnes in latest) or 1
        for sector, tonnes in sorted(latest, key=lambda pair: -pair[1]):
            rate = (tonnes / sector["base"] - 1) * 100 if sector["base"] else None
            width = f"{max(tonnes, 0) / most * 100:.1f}%"
            yield {"name": text(sector["name"]), "tonnes": tonnes, "change": change(rate), "width": width}

    @property
    def measures(self) -> Iterator[dict[str, Any]]:
        for measure in self.content["measures"]:
            shown = measure | {"name": text(measure["name"]), "sector": text(measure.get("sector"))}
            if indicator := measure.get("indicator"):
                shown["indicator"] = indicator | {"name": text(indicator["name"]), "unit": text(indicator["unit"])}
            yield shown

    @property
    def chart(self) -> dict[str, Any]:
        """Bars for what was emitted and a line for the path, placed in percent so that text keeps its size."""
        actual, path = ({y: t for y, t in self.content[name] if t is not None} for name in ("actual", "path"))
        first, last, most = self.content["base_year"], max(*actual, *path), max(*actual.values(), *path.values()) or 1
        step = (_RIGHT - _LEFT) / (last - first)
        width = min(step * 0.75, 8)

        def x(year: int, shift: float = 0) -> str:
            return f"{_LEFT + (year - first) * step + shift:.2f}%"

        def y(tonnes: float) -> str:
            return f"{_BOTTOM - tonnes / most * (_BOTTOM - _TOP):.2f}%"

        targets = [target["year"] for target in self.content["targets"] if target["year"] in path]
        ticks: list[int] = []
        for year in (first, last, *targets, self.content["latest_year"]):
            ticks += [year] if all(abs(year - other) * step >= 13 for other in ticks) else []
        return {
            "bars": [
                (x(year, -width / 2), y(t), f"{width:.2f}%", f"{max(t, 0) / most * (_BOTTOM - _TOP):.2f}%")
                for year, t in actual.items()
            ],
            "line": [(x(year - 1), y(path[year - 1]), x(year), y(t)) for year, t in path.items() if year - 1 in path],
            "points": [(x(year), y(path[year])) for year in targets],
            "ticks": [(x(year), year) for year in ticks],
            "top": (f"{_TOP}%", most),
            "bottom": f"{_BOTTOM}%",
        }


def _emissions(content: Content) -> Iterator[list[object]]:
    yield [Label("年度", "Fiscal year"), "id", Label("部門・分野", "Sector"), _in_tonnes("排出量", "Emissions")]
    for sector in content["sectors"]:
        yield from ([year, sector["id"], text(sector["name"]), tonnes] for year, tonnes in sector["actual"])
    yield from ([year, "total", Label("合計", "Total"), tonnes] for year, tonnes in content["actual"])


def _targets(content: Content) -> Iterator[list[object]]:
    rate = Label("目標の基準年度比削減率（%）", "Target reduction against the base year (%)")
    yield [
        Label("年度", "Fiscal year"),
        _in_tonnes("計画値", "Planned emissions"),
        _in_tonnes("見込む吸収量", "Removals expected"),
        rate,
    ]
    targets = {target["year"]: target for target in content["targets"]}
    for year, tonnes in content["path"]:
        yield [year, tonnes, *(targets.get(year, {}).get(name) for name in ("removals", "reduction"))]


def _measures(content: Content) -> Iterator[list[object]]:
    year = content["measure_year"]
    yield [
        Label("対策", "Measure"),
        Label("部門・分野", "Sector"),
        Label("実施主体", "Who acts"),
        _in_tonnes(f"{year}年度の削減見込量", f"Cut expected in FY{year}"),
        Label("指標", "Indicator"),
        Label("単位", "Unit"),
        Label("実績の年度", "Fiscal year"),
        Label("計画値", "Planned"),
        Label("実績", "Actual"),
    ]
    for measure in Page(content).measures:
        indicator = measure.get("indicator") or {}
        yield [
            *(measure.get(name) for name in ("name", "sector", "actor", "cut")),
            *(indicator.get(name) for name in ("name", "unit", "year", "planned", "actual")),
        ]


def _in_tonnes(japanese: str, english: str) -> Label:
    return Label(f"{japanese}（{TONNES}）", f"{english} ({TONNES})")


DATASETS: dict[str, tuple[Label, Callable[[Content], Iterator[list[object]]]]] = {
    "emissions": (Label("部門・分野別の排出量", "Emissions by sector"), _emissions),
    "targets": (Label("目標と年度ごとの計画値", "Targets and the path to them"), _targets),
    "measures": (Label("対策と指標", "Measures and indicators"), _measures),
}


def dataset(content: Content, name: str) -> Iterator[list[object]]:
    """Each row names its area and what it leaves out, since a file travels without its page."""
    page, rows = Page(content), DATASETS[name][1](content)
    remarks = [*[str(_FICTIONAL)] * content["area"]["is_sample"], page.withheld, *page.notes]
    remark = " ".join(filter(None, remarks))
    yield [Label("団体コード", "Area code"), Label("団体名", "Area"), *next(rows), Label("備考", "Remark")]
    yield from ([content["area"]["code"], page.area, *row, remark] for row in rows)
