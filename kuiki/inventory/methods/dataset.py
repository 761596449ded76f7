"""Areas and stored values as the methods see them, whether from the database or from memory."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

from kuiki.formulas import Member
from kuiki.labels import Label


class Row(NamedTuple):
    area: str
    year: int
    breakdown: str
    value: float | None
    key: str = ""  # NO, NE, IE or C
    unit: str = ""
    source: str = ""
    owner: str | None = None  # the area whose own value this is; None for reference data
    note: str = ""
    uncertainty: float | None = None


class Dataset(Protocol):
    def rows(self, indicator: str, areas: Sequence[str], years: Collection[int] | None = None) -> Iterable[Row]:
        """The values in force, at most one for an area, year and breakdown."""


class MemoryDataset:
    """A dataset for tests, samples and what-if figures; it may lie over another."""

    def __init__(self, rows: Iterable[tuple[str, Row]] = (), under: Dataset | None = None) -> None:
        self._rows: dict[tuple[str, str], dict[tuple[int, str], Row]] = {}
        self._under = under
        for indicator, row in rows:
            self._rows.setdefault((indicator, row.area), {})[row.year, row.breakdown] = row

    def rows(self, indicator: str, areas: Sequence[str], years: Collection[int] | None = None) -> list[Row]:
        found = [row for area in areas for row in self._rows.get((indicator, area), {}).values()]
        found = [row for row in found if years is None or row.year in years]
        if self._under is None:
            return found
        covered = {row[:3] for row in found}
        return found + [row for row in self._under.rows(indicator, areas, years) if row[:3] not in covered]


class RememberingDataset:
    """Reads each area's rows of an indicator once, however they are asked for afterwards."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._rows: dict[str, dict[str, list[Row]]] = {}

    def rows(self, indicator: str, areas: Sequence[str], years: Collection[int] | None = None) -> list[Row]:
        known = self._rows.setdefault(indicator, {})
        if unread := [str(area) for area in areas if area not in known]:
            known.update((area, []) for area in unread)
            for row in self._dataset.rows(indicator, unread):
                known[row.area].append(row)
        wanted = None if years is None else set(years)
        return [row for area in areas for row in known[area] if wanted is None or row.year in wanted]

    def forget(self) -> None:
        self._rows.clear()


@dataclass(frozen=True)
class Region:
    code: str
    label: Label
    kind: str  # nation, prefecture, municipality or association
    parent: str | None = None
    area_class: str = "other"
    expected_parts: int = 0  # a list with fewer municipalities than this is not the whole prefecture
    has_statistics: bool = True

    @cached_property
    def member(self) -> Member:
        return Member(self.code, self.label.ja, self.label.en)


class Geography:
    def __init__(self, regions: Iterable[Region]) -> None:
        self.regions = {region.code: region for region in regions}
        self._parts: dict[str | None, list[Region]] = {}
        self._associations: dict[str | None, list[Region]] = {}
        for region in self.regions.values():
            if region.kind == "association":
                self._associations.setdefault(region.parent, []).append(region)
            elif region.has_statistics:
                self._parts.setdefault(region.parent, []).append(region)

    def __getitem__(self, code: str) -> Region:
        return self.regions[code]

    def parts(self, code: str) -> list[Region]:
        """The areas that add up to this one."""
        return self._parts.get(code, [])

    def associations(self, code: str) -> list[Region]:
        return self._associations.get(code, [])

    def above(self, code: str, kind: str) -> Region:
        """The area's prefecture or nation; an area at or above that level is its own."""
        region = self.regions[code]
        while region.kind != kind and region.parent:
            region = self.regions[region.parent]
        return region
