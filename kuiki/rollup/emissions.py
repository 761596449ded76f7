"""The roll-up of emissions. Its answers are plain JSON values, described in docs/rollup.md."""

from functools import cached_property, lru_cache
from math import fsum
from typing import Any

import numpy as np

from kuiki.factors.gases import GAS_GROUPS, gas_group
from kuiki.inventory.methods.registry import PUBLISHED
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import Revision
from kuiki.labels import Label, UserError
from kuiki.rollup.conversion import Converter
from kuiki.rollup.ledger import MINISTRY, SOURCES, SUBMITTED, Ledger, plain, ratio, sum_known
from kuiki.rollup.scopes import Scope, of_nation
from kuiki.rollup.snapshots import Json

NO_FIGURES = Label(
    "集計できる排出量がまだありません。管理者が環境省の現況推計を取り込むか、市区町村からの提出を受理すると表示されます。",
    "There is nothing to add up yet. Figures appear once an administrator has loaded the Ministry's results, "
    "or a municipality's submission has been accepted.",
)
NO_SUCH_YEAR = Label(
    "{year}年度の排出量はありません。排出量のある年度は{years}です。",
    "There are no figures for FY{year}. The years that have them are {years}.",
)
EVERYONE = slice(None)


class Rollup:
    """Read once, then ask about any year. `rows` picks some of the municipalities by position."""

    def __init__(self, scope: Scope, *, base_year: int | None = None, gwp_set: str | None = None) -> None:
        self.scope, self.base_year = scope, base_year or scope.base_year
        self.converter = Converter(gwp_set or scope.gwp_set)
        self.gwp_set = self.converter.gwp_set
        ledger = self.ledger = Ledger(scope, self.converter)
        self.years = ledger.years
        kinds = [SECTORS[sector].kind for sector, _ in ledger.parts]
        self._emits = np.array([kind != "sink" for kind in kinds], bool)
        self._emitted = ledger.tonnes[..., self._emits]
        self.total = sum_known(self._emitted, 2)
        self.sectors, self.by_sector = ledger.add_parts([sector for sector, _ in ledger.parts])
        self._gases, self._by_gas = ledger.add_parts(
            [
                None if kind == "sink" else gas_group(gas, kind == "energy")
                for (_, gas), kind in zip(ledger.parts, kinds, strict=True)
            ]
        )

    @cached_property
    def latest_year(self) -> int | None:
        """The latest year that has the most municipalities, so that a few early submissions do not pass for a total."""
        counts = (~np.isnan(self.total)).sum(0)
        return max(zip(counts.tolist(), self.years, strict=True))[1] if self.years else None

    def column(self, year: int | None) -> int:
        if self.latest_year is None:
            raise UserError(NO_FIGURES)
        if year is not None and year not in self.years:
            raise UserError(NO_SUCH_YEAR, year=year, years=", ".join(map(str, self.years)))
        return self.ledger.column_of[year or self.latest_year]

    def report(self, year: int | None = None) -> Json:
        """One year, by default the latest, with every municipality."""
        column = self.column(year)
        return self.totals(year) | {"municipalities": self._municipalities(column)} | self._differences(column)

    def all_years(self) -> list[Json]:
        return [self.report(year) for year in self.years]

    def totals(self, year: int | None = None, rows: Any = EVERYONE, expected: int | None = None) -> Json:
        column, ledger = self.column(year), self.ledger
        total, people = self.total[rows, column], ledger.population[rows, column]
        has_figure = ~np.isnan(total)
        with_people = has_figure & ~np.isnan(people)
        before, after = (side[rows, column] for side in self._like_for_like)
        achieved, planned = (side[rows, column] for side in self._cuts)
        source = ledger.source[rows, column][has_figure]
        expected = self.scope.expected if rows is EVERYONE else max(expected or 0, len(total))
        is_everyone_counted = len(total) == expected and not np.isnan(people).any()
        return {
            "year": self.years[column],
            "base_year": self.base_year,
            "gwp_set": self.gwp_set,
            "total_t_co2e": plain(sum_known(total)),
            "sinks_t_co2e": plain(sum_known(ledger.tonnes[rows, column][:, ~self._emits])),
            "population": plain(sum_known(people[with_people])),
            "per_person_t_co2e": plain(ratio(total[with_people].sum(), people[with_people].sum())),
            "change": plain(ratio(sum_known(after), sum_known(before)) - 1),
            "progress": plain(ratio(sum_known(achieved), sum_known(planned))),
            "coverage": {
                "municipalities": expected,
                "covered": len(source),
                "submitted": int((source == SUBMITTED).sum()),
                "ministry": int((source == MINISTRY).sum()),
                "missing": expected - len(source),
                "population_share": plain(ratio(people[has_figure].sum(), people.sum() * is_everyone_counted)),
                "per_person": int(with_people.sum()),
                "change": int((~np.isnan(before)).sum()),
                "progress": int((~np.isnan(planned)).sum()),
            },
            "sectors": self._sectors(column, rows),
            "gases": sorted(_sums("gas", self._gases, self._by_gas[rows, column]), key=_gas_order),
        }

    def _sectors(self, column: int, rows: Any) -> list[Json]:
        ledger = self.ledger
        methods, is_known = ledger.methods[rows, column], ~np.isnan(ledger.tonnes[rows, column])
        confidential = ledger.confidential[rows, column]
        found = _sums("sector", self.sectors, self.by_sector[rows, column], keep_empty=True)
        for entry in found:
            parts = [position for position, part in enumerate(ledger.parts) if part[0] == entry["sector"]]
            # All gases of a sector come from one method.
            used = np.where(is_known[:, parts], methods[:, parts], -1).max(1, initial=-1)
            counts = np.bincount(used[used >= 0]).tolist()
            entry["is_sink"] = SECTORS[entry["sector"]].kind == "sink"
            entry["gases"] = [ledger.parts[part][1] for part in parts if is_known[:, part].any()]
            entry["methods"] = {name: count for name, count in zip(ledger.method_ids, counts, strict=False) if count}
            entry["confidential"] = int(confidential[:, parts].any(1).sum())
        return [entry for entry in found if entry["municipalities"] or entry["confidential"]]

    @cached_property
    def _like_for_like(self) -> tuple[Any, Any]:
        """The base year and each year, over the sectors and gases that a municipality has in both."""
        base = self.ledger.column_of.get(self.base_year)
        before = np.nan if base is None else self._emitted[:, [base]]
        return sum_known(before + 0 * self._emitted, 2), sum_known(self._emitted + 0 * before, 2)

    @cached_property
    def paths(self) -> dict[str, dict[int, dict[str, float]] | None]:
        """Each accepted plan's path under the roll-up's GWP set; None if it cannot be converted."""
        return {code: self.converter.path(sent.content) for code, sent in self.ledger.plans.items()}

    @cached_property
    def _cuts(self) -> tuple[Any, Any]:
        """The cut so far and the cut to the next target, over each plan's own sectors and from its own base year."""
        achieved, planned = np.full((2, *self.total.shape), np.nan)
        for code, path in self.paths.items():
            row, plan = self.ledger.row_of[code], self.ledger.plans[code].content
            if path is None or not path[plan["base_year"]].keys() <= set(self.sectors):
                continue
            base = path[plan["base_year"]]
            actual = self.by_sector[row][:, [self.sectors.index(sector) for sector in base]].sum(1)
            start, is_published = fsum(base.values()), all(figure[3] == PUBLISHED for figure in plan["figures"])
            for column, year in enumerate(self.years):
                target_year = next((each for each in plan["target_years"] if each >= year), plan["target_years"][-1])
                cut = start - fsum(path[target_year].values())
                # The Ministry's figure says nothing about a plan that was made with other methods.
                is_comparable = is_published or self.ledger.source[row, column] == SUBMITTED
                if year > plan["base_year"] and cut > 0 and is_comparable and not np.isnan(actual[column]):
                    achieved[row, column], planned[row, column] = start - actual[column], cut
        return achieved, planned

    def _municipalities(self, column: int) -> list[Json]:
        ledger, base = self.ledger, self.ledger.column_of.get(self.base_year)
        total, people, source = self.total[:, column], ledger.population[:, column], ledger.source[:, column]
        before, after = (side[:, column] for side in self._like_for_like)
        achieved, planned = (side[:, column] for side in self._cuts)
        base_source = np.zeros_like(source) if base is None else ledger.source[:, base]
        known = ~np.isnan(self._emitted)
        same_parts = (known[:, column] == known[:, column if base is None else base]).all(1)
        numbers = np.stack([total, people, ratio(total, people), ratio(after, before) - 1, ratio(achieved, planned)], 1)
        sectors, inventories = self.sectors, ledger.inventories
        return [
            {
                "code": member.code,
                "name": member.name,
                "source": SOURCES[origin],
                "submission": inventories[member.code].id if origin == SUBMITTED else None,
                "total_t_co2e": figures[0],
                "population": figures[1],
                "per_person_t_co2e": figures[2],
                "change": figures[3],
                "progress": figures[4],
                "base_source": SOURCES[base_origin],
                "same_coverage": same,
                "sectors_t_co2e": {name: t for name, t in zip(sectors, tonnes, strict=True) if t is not None},
            }
            for member, origin, base_origin, same, figures, tonnes in zip(
                self.scope.members,
                np.where(np.isnan(total), 0, source).tolist(),
                base_source.tolist(),
                same_parts.tolist(),
                plain(numbers),
                plain(self.by_sector[:, column]),
                strict=True,
            )
        ]

    def _differences(self, column: int) -> Json:
        """What the submissions of that year did differently."""
        ledger, year = self.ledger, self.years[column]
        used = {
            code: sent.content
            for code, sent in sorted(ledger.inventories.items())
            if ledger.source[ledger.row_of[code], column] == SUBMITTED
        }
        confidential: dict[str, dict[str, None]] = {}
        for row, part in np.argwhere(ledger.confidential[:, column]).tolist():
            confidential.setdefault(ledger.codes[row], {})[ledger.parts[part][0]] = None
        return {
            "confidential": {code: list(sectors) for code, sectors in confidential.items()},
            "other_base_years": {
                code: sent["base_year"] for code, sent in used.items() if sent["base_year"] != self.base_year
            },
            "converted": {code: sent["gwp_set"] for code, sent in used.items() if sent["gwp_set"] != self.gwp_set},
            "refused": [
                {"code": code, "sector": row[1], "gas": row[2], "gwp_set": used[code]["gwp_set"], "t_co2e": row[5]}
                for code, rows in ledger.refused.items()
                for row in rows
                if row[0] == year
            ],
        }

    def prefectures(self, year: int | None = None) -> list[Json]:
        """The nation's roll-up, a row for each prefecture."""
        prefixes = np.array([code[:2] for code in self.ledger.codes], str)
        return [
            {"code": area.code, "name": area.name, "name_en": area.name_en}
            | self.totals(year, prefixes == area.code, area.municipality_count)
            for area in (self.scope.area.children.filter(kind="prefecture") if self.scope.area else ())
        ]


def public_nation(code: str, base_year: int | None = None) -> Rollup:
    """The nation on public figures. It is the same for everyone, so it is read once for each change of the data."""
    scope = of_nation(code)
    revision = Revision.objects.filter(area=None).order_by("pk").values_list("pk", "created_at").last()
    return _public_nation(code, base_year or scope.base_year, (revision, scope.expected, tuple(scope.members)))


@lru_cache(maxsize=4)
def _public_nation(code: str, base_year: int, _state: object) -> Rollup:
    return Rollup(of_nation(code), base_year=base_year)


def _sums(key: str, names: list[str], values: Any, *, keep_empty: bool = False) -> list[Json]:
    counts = (~np.isnan(values)).sum(0).tolist()
    return [
        {key: name, "t_co2e": tonnes, "municipalities": count}
        for name, tonnes, count in zip(names, plain(sum_known(values, 0)), counts, strict=True)
        if count or keep_empty
    ]


def _gas_order(entry: Json) -> int:
    return list(GAS_GROUPS).index(entry["gas"])
