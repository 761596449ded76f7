"""What each step of the Renewables wizard shows."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from kuiki.formulas import YEAR
from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.renewables import kinds
from kuiki.plans.methods.renewables.kinds import TECHNOLOGY, YARDSTICK
from kuiki.plans.methods.renewables.sites import BALANCE
from kuiki.plans.pages import charts
from kuiki.plans.pages.frame import Page
from kuiki.plans.pages.measures.overview import years_ahead
from kuiki.plans.pages.numbers import Cell, KeyFigure, Result, Row, Table, short_year
from kuiki.plans.pages.targets import figure_table
from kuiki.ui.charts import ACCENT, INK, PALETTE

COLOURS = dict(
    zip([*kinds.POWER, *kinds.HEAT], (PALETTE[n] for n in (5, 4, 1, 0, 2, 3, 6, 9, 5, 7, 3, 9)), strict=True)
)
# A column of a table: its heading, its figure, and the place in that figure.
Column = tuple[object, str, dict[str, Any]]


class Results:
    def __init__(self, page: Page) -> None:
        self.page, self.numbers, self.years = page, page.numbers, years_ahead(page)
        self.section = page.outcome["renewables"] if "renewables" in page.outcome else Section()

    def cell(self, name: str, **place: Any) -> Cell:
        return self.numbers.cell(f"renewables.{name}", **place)

    def _heading(self, name: str) -> str:
        return f"{self.section[name].label} ({self.numbers.unit(f'renewables.{name}')})"

    def now(self, *names: str) -> list[Column]:
        return [(self._heading(name), name, {}) for name in names if name in self.section]

    def later(self, *names: str) -> list[Column]:
        known = [name for name in names if name in self.section]
        return [(short_year(y), name, {YEAR: y}) for name in known for y in self.years]

    def table(self, caption: object, axis: str, heading: object, columns: Sequence[Column]) -> Table:
        """A row for each member that any column has, and their total where there is one."""
        found = dict.fromkeys(each for _heading, name, _place in columns for each in self.section[name].axes[axis])
        rows = [
            Row(
                each.label,
                [self.cell(name, **place, **{axis: each}) for _heading, name, place in columns],
                colour=COLOURS.get(each, ""),
            )
            for each in (sorted(found, key=list(COLOURS).index) if axis == TECHNOLOGY else found)
        ]
        totals = [self.cell(f"{name}_total", **place) for _heading, name, place in columns]
        if any(cell.url for cell in totals):
            rows.append(Row(_("Total"), [cell if cell.url else Cell("") for cell in totals], "total"))
        above = [self._heading(name) if place else "" for _heading, name, place in columns]
        groups = [(text, len(list(same))) for text, same in groupby(["", *above])] if any(above) else []
        return Table(caption, [heading, *(column[0] for column in columns)], rows, groups)

    def by_technology(self, caption: object, columns: Sequence[Column]) -> Table:
        return self.table(caption, TECHNOLOGY, _("Technology"), columns)

    def by_year(self, caption: object, *names: str) -> Table:
        return figure_table(self.page, caption, [f"renewables.{name}" for name in names], self.years)

    def _series(self, now: str, later: str, **place: Any) -> dict[str, list[Any]]:
        points = [(_("Now"), now, place), *((short_year(year), later, place | {YEAR: year}) for year in self.years)]
        values = [(name, self.page.outcome.at(f"renewables.{key}", **at), key, at) for name, key, at in points]
        if all(value is None for _name, value, _key, _at in values):
            return {"x": [], "y": []}
        return {
            "x": [name for name, _value, _key, _at in values],
            "y": [value for _name, value, _key, _at in values],
            "urls": [
                "" if value is None else self.numbers.url(f"renewables.{key}", **at) for _name, value, key, at in values
            ],
        }

    def _mark(self, name: object, series: dict[str, list[Any]], colour: str, symbol: str) -> charts.Trace:
        look = {
            "mode": "lines+markers",
            "marker": {"size": 12, "symbol": symbol, "line": {"color": "#fff", "width": 1}},
            "cliponaxis": False,
        }
        return charts.line(self.numbers, name, series, colour, "dot", 1.5) | look | {"hovertemplate": charts.hover(0)}

    def _bars(self, names: Iterable[Any], now: str, later: str) -> list[charts.Trace]:
        bar = {"type": "bar", "hovertemplate": charts.hover(0)}
        return [
            {"name": name.label, "marker": {"color": COLOURS[name]}, **bar, **self._series(now, later, technology=name)}
            for name in names
        ]

    def power_chart(self, yardsticks: Iterable[str]) -> dict[str, Any] | None:
        traces = self._bars(kinds.POWER.values(), "existing_generation", "generation")
        traces.append(self._mark(_("Electricity demand"), self._series("demand_now", "demand"), INK, "square"))
        if "supply" in self.section:
            traces.append(
                self._mark(self.section["supply"].label, self._series("", "supply"), PALETTE[3], "triangle-up")
            )
        for key, colour in zip(yardsticks, (ACCENT, PALETTE[7], PALETTE[8], PALETTE[6]), strict=False):
            series = self._series("", "goal", yardstick=key)
            traces.append(self._mark(kinds.YARDSTICKS[key].label, series, colour, "diamond"))
        return charts.figure(
            traces,
            "MWh",
            height=400 + 15 * sum(bool(t["x"]) for t in traces),
            barmode="stack",
            xaxis={"type": "category"},
        )

    def key_figures(self) -> list[KeyFigure]:
        year, named = self.years[0], {"year": short_year(self.years[0])}
        share = _("Share of demand")
        return [
            KeyFigure(_("Capacity now"), self.cell("existing_total"), share, self.cell("share_now")),
            KeyFigure(
                _("Capacity in %(year)s") % named,
                self.cell("capacity_total", year=year),
                share,
                self.cell("share", year=year),
            ),
        ]

    def result(self, *tables: Table, yardsticks: Iterable[str] = ("own_share", "national_low"), **more: Any) -> Result:
        shown: dict[str, Any] = {
            "notices": [each for each in self.section.notices if each.about != "gap" or each.level != "note"],
            "figures": self.key_figures(),
            "chart": self.power_chart(yardsticks),
            "chart_label": _("Renewable generation against demand"),
            "tables": [table for table in tables if table.rows],
            "paths": [f"renewables.{name}" for name in self.section.figures],
        }
        return Result(**shown | more)

    def existing(self) -> Result:
        columns = self.now("existing", "existing_generation", "potential", "potential_generation", "room")
        table = self.by_technology(_("What exists, and what could"), columns)
        loaded = self.section.facts.get("published", {})
        remarks: dict[object, str] = {
            kinds.POWER[name].label: _("Statistic of %(year)s") % {"year": short_year(year)}
            for name, year in loaded.items()
        }
        rows = [replace(row, remark=remarks.get(row.heading, "")) for row in table.rows]
        return self.result(replace(table, rows=rows))

    def _shares(self) -> Table:
        names = ("demand", "generation_total", "share", "share_without_large_hydro", "share_aimed_at", "surplus")
        return self.by_year(_("Renewable generation against demand"), *names)

    def demand(self) -> Result:
        year, known = self.years[0], self.section.facts.get("demand_year", self.page.current_year)
        figures = [
            KeyFigure(_("Demand in %(year)s") % {"year": short_year(known)}, self.cell("demand_now")),
            KeyFigure(_("Demand in %(year)s") % {"year": short_year(year)}, self.cell("demand", year=year)),
        ]
        return self.result(self._shares(), figures=figures)

    def additions(self) -> Result:
        return self.result(
            self.by_technology(_("Targets by technology"), self.later("capacity", "generation", "potential_used")),
            self.table(_("Additions by tier"), kinds.TIER, _("Item"), self.later("added_by_tier")),
            self._shares(),
        )

    def goal(self) -> Result:
        names = ("power_to_close", "heat_to_close", "displaced_factor", "local_limit", "avoided")
        paths = ["measures.gap", *(f"renewables.{name}" for name in names)]
        return self.result(
            self.table(_("Overall target"), YARDSTICK, _("Yardstick"), self.later("goal", "shortfall")),
            figure_table(self.page, _("Renewables and the emissions target"), paths, self.years),
            self.by_technology(kinds.YARDSTICKS["by_potential"].label, self.now("allotted", "allotted_generation")),
            self._shares(),
            yardsticks=("own_share", "national_low", "backcast", "by_potential"),
            notices=self.section.notices,
        )

    def sites(self) -> Result:
        return self.result(
            self.table(_("Sites"), kinds.SITE, _("Name"), self.now("sites", "heat_sites")),
            self.by_technology(_("Targets by technology"), self.later("capacity", "potential_used")),
        )

    def heat(self) -> Result:
        year = self.years[0]
        traces = self._bars(kinds.HEAT.values(), "heat_existing", "heat_capacity")
        later = _("Renewable heat in %(year)s") % {"year": short_year(year)}
        columns = self.now("heat_existing", "heat_potential") + self.later("heat_capacity")
        return self.result(
            self.by_technology(_("Renewable heat"), columns),
            self.by_year(_("Against demand"), "heat_demand", "heat_share", "energy", "energy_share", "heat_to_close"),
            notices=[n for n in self.section.notices if n.level == "problem" or "heat" in n.about],
            figures=[
                KeyFigure(_("Renewable heat now"), self.cell("heat_existing_total")),
                KeyFigure(
                    later,
                    self.cell("heat_capacity_total", year=year),
                    _("Share of demand"),
                    self.cell("heat_share", year=year),
                ),
            ],
            chart=charts.figure(traces, "GJ", barmode="stack", xaxis={"type": "category"}),
            chart_label=_("Renewable heat"),
        )

    def biomass(self) -> Result:
        columns = self.now(*(f"biomass_{key}" for key in BALANCE))
        return self.result(
            self.table(_("Biomass balance"), kinds.RESOURCE, _("Resource"), columns),
            notices=[
                n
                for n in self.section.notices
                if n.level == "problem" or n.about in kinds.RESOURCES or "biomass" in n.about
            ],
            figures=[KeyFigure(BALANCE[key], self.cell(f"biomass_{key}_total")) for key in ("power", "heat")],
            chart=None,
        )

    def partners(self) -> Result:
        names = ("generation_total", "imports_total", "exports_total", "supply", "demand", "supply_share", "surplus")
        return self.result(
            self.table(_("Partner areas"), "partner", _("Partner area"), self.later("imports", "exports")),
            self.by_year(_("Against demand"), *names),
        )
