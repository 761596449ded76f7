"""Every figure of a roll-up in arrays over municipality, year and part, read in a fixed number of queries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kuiki.factors.gases import GASES
from kuiki.formulas import conversion
from kuiki.inventory import bulk
from kuiki.inventory.methods.indicators import POPULATION, PUBLISHED_EMISSIONS
from kuiki.inventory.methods.registry import PUBLISHED
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import REFERENCE, Observation
from kuiki.rollup.conversion import Converter, Row
from kuiki.rollup.models import Subject
from kuiki.rollup.scopes import Scope
from kuiki.rollup.snapshots import Json

MISSING, MINISTRY, SUBMITTED = range(3)
SOURCES = ("missing", "ministry", "submitted")


@dataclass(frozen=True)
class Sent:
    id: int
    content: Json


def _positions(items: Sequence[Any], index: Mapping[Any, int]) -> Any:
    return np.fromiter(map(index.__getitem__, items), np.intp, len(items))


def _index(items: Sequence[Any]) -> dict[Any, int]:
    return {item: position for position, item in enumerate(items)}


def _reference(indicator: str, codes: list[str], unit: str) -> tuple[Any, Any, Any, Any]:
    """Columns of area, year, breakdown and number. No area's own values are among them."""
    found = bulk.select(
        """SELECT area, year, breakdown, unit, COALESCE(value, CASE WHEN "key" IN ('NO', 'IE') THEN 0.0 END) """
        f"FROM {Observation._meta.db_table} WHERE area IN ({bulk.placeholders(codes) or 'NULL'}) "
        "AND indicator = %s AND owner = %s AND removed_id IS NULL",
        [*codes, indicator, REFERENCE],
    )
    areas, years, breakdowns, units, numbers = zip(*found, strict=True) if found else [()] * 5
    scales = {each: conversion(each, unit) if each else 1.0 for each in set(units)}
    scale = next(iter(scales.values())) if len(scales) == 1 else np.array([scales[each] for each in units])
    return areas, years, breakdowns, np.array(numbers, float) * scale


class Ledger:
    """A part is one gas of one sector. NaN is a figure that is not there.

    Each year of a municipality comes whole from one source. Filling a submission's gaps with the Ministry's
    figures could count twice what the municipality has put under another sector.
    """

    def __init__(self, scope: Scope, converter: Converter) -> None:
        self.codes = [member.code for member in scope.members]
        self.row_of = _index(self.codes)
        self.inventories: dict[str, Sent] = {}
        self.plans: dict[str, Sent] = {}
        for pk, code, subject, content in scope.submissions.values_list("pk", "area", "subject", "content"):
            if code in self.row_of:
                (self.plans if subject == Subject.PLAN else self.inventories)[code] = Sent(pk, content)
        converted = {code: converter.figures(sent.content) for code, sent in sorted(self.inventories.items())}
        self.refused: dict[str, list[Row]] = {code: pair[1] for code, pair in converted.items() if pair[1]}
        sent_rows = [row for rows, _ in converted.values() for row in rows]
        sent_areas = [code for code, (rows, _) in converted.items() for _ in rows]
        sent = list(zip(*sent_rows, strict=True)) or [()] * 7
        sent_parts = list(zip(sent[1], sent[2], strict=True))
        areas, years, sectors, tonnes = _reference(PUBLISHED_EMISSIONS.id, self.codes, "t-CO2")

        self.years: list[int] = sorted({*years, *sent[0]})
        self.column_of = _index(self.years)
        sector_order, gas_order = _index(list(SECTORS)), _index(list(GASES))
        parts = {*((sector, "CO2") for sector in set(sectors)), *sent_parts}
        self.parts: list[tuple[str, str]] = sorted(parts, key=lambda part: (sector_order[part[0]], gas_order[part[1]]))
        self.method_ids: list[str] = sorted({PUBLISHED, *sent[3]})
        shape = (len(self.codes), len(self.years), len(self.parts))
        self.tonnes: Any = np.full(shape, np.nan)
        self.methods: Any = np.full(shape, self.method_ids.index(PUBLISHED), np.int16)
        self.confidential: Any = np.zeros(shape, bool)

        of_co2 = {sector: position for position, (sector, gas) in enumerate(self.parts) if gas == "CO2"}
        self.tonnes[*self._cells(areas, years), _positions(sectors, of_co2)] = tonnes
        self.source: Any = np.where(np.isnan(self.tonnes).all(2), MISSING, MINISTRY)
        cells, part = self._cells(sent_areas, sent[0]), _positions(sent_parts, _index(self.parts))
        submitted = np.zeros(shape[:2], bool)
        submitted[cells] = True
        self.tonnes[submitted], self.source[submitted] = np.nan, SUBMITTED
        self.tonnes[*cells, part] = np.array(sent[5], float)
        self.methods[*cells, part] = _positions(sent[3], _index(self.method_ids))
        self.confidential[*cells, part] = np.array(sent[6], object) == "C"
        self.population = self._population()

    def _cells(self, areas: Sequence[str], years: Sequence[int]) -> tuple[Any, Any]:
        return _positions(areas, self.row_of), _positions(years, self.column_of)

    def _population(self) -> Any:
        population = np.full(self.source.shape, np.nan)
        areas, years, _, people = _reference(POPULATION.id, self.codes, "person")
        columns = np.array([self.column_of.get(year, -1) for year in years], np.intp)
        wanted = (columns >= 0) & (people > 0)
        population[_positions(areas, self.row_of)[wanted], columns[wanted]] = people[wanted]
        return population

    def add_parts(self, keys: Sequence[str | None]) -> tuple[list[str], Any]:
        """The parts added up by a key for each; None leaves a part out. A sum of nothing is NaN."""
        names = [key for key in dict.fromkeys(keys) if key]
        sums = np.full((*self.source.shape, len(names)), np.nan)
        for position, name in enumerate(names):
            sums[..., position] = sum_known(self.tonnes[..., [key == name for key in keys]], 2)
        return names, sums


def sum_known(values: Any, axis: int | None = None) -> Any:
    """The sum of the numbers that are there, and NaN where there are none."""
    return np.where(np.isnan(values).all(axis), np.nan, np.nansum(values, axis))


def ratio(above: Any, below: Any) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(below > 0, np.divide(above, below), np.nan)


def plain(values: Any) -> Any:
    """Python numbers, with None for NaN."""
    nothing: Any = None
    return np.where(np.isnan(values), nothing, values).tolist()
