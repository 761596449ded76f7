"""A roll-up as tables for CSV and Excel: unrounded tonnes, with coverage beside every total."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kuiki.areas.models import Kind
from kuiki.factors.gases import GAS_GROUPS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.rollup import reconciliation, targets, words
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.snapshots import Json

Rows = Iterator[list[Any]]
TONNES, DECIMAL, SHARE, COUNT = "#,##0", "#,##0.00", "0.0%", "0"
FIGURES = ("total_t_co2e", "population", "per_person_t_co2e", "change", "progress")
SAMPLE = Label("架空のサンプルです。実際の計画には使えません。", "A fictional sample. Do not use it in a real plan.")
MISSING = Label("空欄は値がないことを表し、0ではありません。", "An empty cell is a missing figure, not zero.")


class Column(NamedTuple):
    title: object
    format: str = ""


class Table(NamedTuple):
    title: str
    columns: list[Column]
    rows: Rows

    def csv_rows(self) -> list[list[Any]]:
        return [[column.title for column in self.columns], *self.rows]


def _tonnes(title: object) -> Column:
    return Column(f"{title} (t-CO2e)", TONNES)


def _area_columns(rollup: Rollup, kind: str) -> list[Column]:
    return [
        Column(_("Fiscal year"), COUNT),
        *map(Column, (_("Area code"), kind, _("Source of the figure"))),
        _tonnes(_("Total emissions")),
        Column(_("Population"), TONNES),
        Column(f"{_('Per person')} (t-CO2e)", DECIMAL),
        Column(_("Change since FY%(year)s") % {"year": rollup.base_year}, SHARE),
        Column(_("Progress to the target"), SHARE),
        *(_tonnes(SECTORS[sector].label) for sector in rollup.sectors),
        Column(_("GWP set")),
    ]


def municipalities(rollup: Rollup, years: list[int]) -> Table:
    def rows() -> Rows:
        for report in map(rollup.report, years):
            for member, row in zip(rollup.scope.members, report["municipalities"], strict=True):
                start = [report["year"], member.code, member.label, words.SOURCES[row["source"]]]
                by_sector = map(row["sectors_t_co2e"].get, rollup.sectors)
                yield [
                    *start,
                    *map(row.get, FIGURES),
                    *by_sector,
                    rollup.gwp_set,
                    words.joined(words.remarks(row, report)),
                ]
            sums = {entry["sector"]: entry["t_co2e"] for entry in report["sectors"]}
            start = [report["year"], None, _("Total"), words.COVERAGE.format(**report["coverage"])]
            yield [*start, *map(report.get, FIGURES), *map(sums.get, rollup.sectors), rollup.gwp_set, None]

    columns = [*_area_columns(rollup, _("Municipality")), Column(_("Remarks"))]
    return Table(_("By municipality"), columns, rows())


def prefectures(rollup: Rollup, year: int) -> Table:
    def rows() -> Rows:
        for row in [*rollup.prefectures(year), rollup.totals(year) | {"code": None, "name": _("Total")}]:
            sums = {entry["sector"]: entry["t_co2e"] for entry in row["sectors"]}
            start = [year, row["code"], row["name"], words.COVERAGE.format(**row["coverage"])]
            yield [*start, *map(row.get, FIGURES), *map(sums.get, rollup.sectors), rollup.gwp_set]

    return Table(_("By prefecture"), _area_columns(rollup, _("Prefecture")), rows())


def totals(rollup: Rollup) -> Table:
    def rows() -> Rows:
        for found in map(rollup.totals, rollup.years):
            coverage = found["coverage"]
            lines = [(_("Total"), _("Total emissions"), found["total_t_co2e"], coverage["covered"], "")]
            for each in found["sectors"]:
                kind, name = _("Sinks") if each["is_sink"] else _("Sector"), str(SECTORS[each["sector"]].label)
                methods = str(words.methods_used(each["sector"], each["methods"]))
                lines.append((kind, name, each["t_co2e"], each["municipalities"], methods))
            for each in found["gases"]:
                lines.append((_("Gas"), str(GAS_GROUPS[each["gas"]]), each["t_co2e"], each["municipalities"], ""))
            for *line, methods in lines:
                yield [found["year"], *line, coverage["municipalities"], rollup.gwp_set, methods]

    columns = [
        Column(_("Fiscal year"), COUNT),
        *map(Column, (_("Breakdown"), _("Item"))),
        _tonnes(_("Emissions")),
        Column(_("Municipalities with a figure"), COUNT),
        Column(_("All municipalities"), COUNT),
        *map(Column, (_("GWP set"), _("Methods (municipalities)"))),
    ]
    return Table(_("Totals by year"), columns, rows())


def municipal_targets(found: Json) -> Table:
    def rows() -> Rows:
        keys = ("base_year", "base_t_co2e", "target_t_co2e", "reduction", "removals_t_co2e", "latest_t_co2e")
        for row in found["municipalities"]:
            yield [found["year"], row["code"], row["name"], targets.STATUSES[row["status"]], *map(row.get, keys)]
        coverage = "{with_target} / {municipalities}".format(**found["coverage"])
        sums = (found["base_t_co2e"], found["targets_t_co2e"], found["reduction"])
        yield [found["year"], None, _("Total"), f"{targets.STATUSES['target']}: {coverage}", None, *sums, None, None]

    columns = [
        Column(_("Target year"), COUNT),
        *map(Column, (_("Area code"), _("Municipality"), _("Plan submitted"))),
        Column(_("Base year"), COUNT),
        *map(_tonnes, (_("Emissions in the base year"), _("Target emissions"))),
        Column(_("Reduction"), SHARE),
        *map(_tonnes, (_("Removals expected"), _("Latest emissions"))),
    ]
    return Table(_("Targets by municipality"), columns, rows())


def gap(found: Json) -> Table:
    def rows() -> Rows:
        keys = ("targets_t_co2e", "with_target", "held_t_co2e", "held", "goal_t_co2e", "gap_t_co2e")
        everyone = found["coverage"]["municipalities"]
        for entry in found["sectors"]:
            yield [found["year"], SECTORS[entry["sector"]].label, *map(entry.get, keys), everyone]
        sums = found["coverage"] | found["compared"] | {"gap_t_co2e": found["gap_t_co2e"]}
        yield [found["year"], _("Total of the sectors compared"), *map(sums.get, keys), everyone]

    count = Column(_("Municipalities with a figure"), COUNT)
    columns = [
        Column(_("Target year"), COUNT),
        Column(_("Sector")),
        *(_tonnes(_("Sum of municipal targets")), count, _tonnes(_("No target: latest emissions")), count),
        *map(_tonnes, (_("Target of the whole"), _("Gap to the target"))),
        Column(_("All municipalities"), COUNT),
    ]
    return Table(_("Gap by sector"), columns, rows())


def difference(found: Json) -> Table:
    def rows() -> Rows:
        keys = ("municipalities_t_co2e", "prefecture_t_co2e", "difference_t_co2e")
        for entry in found["sectors"]:
            why = words.joined(reconciliation.REASONS[reason] for reason in entry["reasons"])
            yield [found["year"], SECTORS[entry["sector"]].label, *map(entry.get, keys), entry["municipalities"], why]
        coverage = found["coverage"]
        yield [found["year"], _("Total"), *map(found.get, keys), coverage["covered"], words.COVERAGE.format(**coverage)]

    columns = [
        Column(_("Fiscal year"), COUNT),
        Column(_("Sector")),
        *map(_tonnes, (_("Sum of municipalities"), _("The prefecture's inventory"), _("Difference"))),
        Column(_("Municipalities with a figure"), COUNT),
        Column(_("Why they differ")),
    ]
    return Table(_("Against the own inventory"), columns, rows())


def workbook(rollup: Rollup, year: int | None, target_year: int | None = None, *, is_sample: bool) -> bytes:
    import xlsxwriter  # slow to import

    report, goals, area = rollup.totals(year), targets.add_targets(rollup, target_year), rollup.scope.area
    tables = [municipalities(rollup, [report["year"]]), totals(rollup), municipal_targets(goals), gap(goals)]
    if area and area.kind == Kind.PREFECTURE:
        tables.append(difference(reconciliation.reconcile(rollup, area, year)))
    if area and area.kind == Kind.NATION:  # all its years would keep the request waiting for ten seconds
        tables.insert(0, prefectures(rollup, report["year"]))
    else:
        tables.append(municipalities(rollup, rollup.years)._replace(title=_("By municipality, all years")))
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        header = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#e9ebf0", "bottom": 1})
        formats = {each: book.add_format({"num_format": each}) for each in (TONNES, DECIMAL, SHARE, COUNT)}
        for table in tables:
            sheet = book.add_worksheet(table.title[:31])
            sheet.write_string(0, 0, f"{rollup.scope.label} {table.title}", bold)
            sheet.write_string(1, 0, f"{SAMPLE if is_sample else ''} {MISSING} GWP: {rollup.gwp_set}".strip())
            sheet.freeze_panes(4, 0)
            sheet.set_row(3, 48)
            for number, column in enumerate(table.columns):
                sheet.set_column(number, number, 14 if column.format else 20, formats.get(column.format))
                sheet.write_string(3, number, str(column.title), header)
            for line, row in enumerate(table.rows, 4):
                for number, cell in enumerate(row):
                    if isinstance(cell, int | float):
                        sheet.write_number(line, number, cell)
                    elif cell:
                        sheet.write_string(line, number, str(cell))
    return output.getvalue()
