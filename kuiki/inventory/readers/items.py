"""Tables keyed by the item codes of 社会・人口統計体系, which e-Stat's downloads and SSDSE share."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.readers.entries import Entry, Walk, add_values
from kuiki.inventory.readers.reading import Collector, Context
from kuiki.inventory.readers.table import Column, Table
from kuiki.inventory.readers.vocabulary import Target, is_unit
from kuiki.labels import Label
from kuiki.sheets import Cell, split_unit, text_of

_ITEM = re.compile(r"([A-M][0-9]{4,8})(?:[_ ].*)?", re.IGNORECASE)
_SERVICES = (38, 39, 40, 41, *range(44, 53))


@dataclass(frozen=True)
class Recipe:
    """An indicator as a sum of items, less others."""

    indicator: str
    breakdown: str
    unit: str  # the system's own, for a table that does not print it
    added: tuple[str, ...]
    subtracted: tuple[str, ...] = ()
    is_private_only: bool = False


# Where two recipes give the same indicator, the first that the table has the items for is used.
RECIPES = (
    Recipe("census_population", "", "人", ("A1101",)),
    Recipe("census_households", "", "世帯", ("A7101",)),
    Recipe("single_households", "", "世帯", ("A810105",)),
    Recipe("shipments", "", "百万円", ("C3401",)),
    Recipe("employees", "agriculture_forestry_fishery", "人", ("C2210",)),
    Recipe("employees", "construction_mining", "人", ("C2211",), ("C220709",)),
    Recipe("employees", "manufacturing", "人", ("C220709",)),
    Recipe("employees", "commercial", "人", ("C2212",)),
    Recipe("employees", "agriculture_forestry_fishery", "人", ("C220832", "C220833"), is_private_only=True),
    Recipe("employees", "construction_mining", "人", ("C220835", "C220836"), is_private_only=True),
    Recipe("employees", "manufacturing", "人", ("C220837",), is_private_only=True),
    Recipe("employees", "commercial", "人", tuple(f"C2208{number}" for number in _SERVICES), is_private_only=True),
)
KNOWN_ITEMS = {item for recipe in RECIPES for item in recipe.added + recipe.subtracted}
_PRIVATE_ONLY = Label(
    "{year}年の従業者数は民営事業所のみで、公務を含みません。",
    "The employees of {year} are those of private establishments; the public sector is left out.",
)
_UNUSED_ITEM = Label("Kuikiで使わない項目", "An item that Kuiki does not use")
_LACKS_PARTNER = Label("組み合わせて使う項目がそろっていません", "The items that this one is combined with are missing")
_BETWEEN_CENSUSES = Label(
    "国勢調査のない年の総人口（推計値）も「国勢調査人口」として読みました。",
    "Total population in years with no census is an estimate; it too was read as census population.",
)


def _item(texts: Iterable[Cell]) -> tuple[str, str]:
    """The item code among some texts, and the unit in brackets after its name."""
    matches = [match for text in texts if (match := _ITEM.fullmatch(text_of(text)))]
    units = [unit for match in matches if is_unit(unit := split_unit(match[0])[1])]
    return (matches[0][1].upper(), units[0] if units else "") if matches else ("", "")


class Items:
    """Where a table keeps its item codes: above each column, in each row, or once in its preamble."""

    def __init__(self, table: Table) -> None:
        self.table, self.values = table, table.having("value")
        self.in_header = {column.index: _item(column.parts) for column in self.values}
        sample = table.sheet.rows[table.header.stop : table.header.stop + 5]
        labels = [column.index for column in table.columns if column.role not in ("value", "source")]
        self.row_columns = [index for index in labels if any(_item([row[index]])[0] for row in sample)]
        in_titles = {item for text in table.titles if (item := _item([text]))[0]}
        self.in_title = max(in_titles) if len({code for code, _ in in_titles}) == 1 else ("", "")

    def at(self, row: int, column: Column) -> tuple[str, str]:
        if self.in_header[column.index][0]:
            return self.in_header[column.index]
        if self.row_columns:
            return _item(self.table.sheet.rows[row][index] for index in self.row_columns)
        return self.in_title if column.year or len(self.values) == 1 else ("", "")

    def has_usable(self) -> bool:
        rows = range(self.table.header.stop, len(self.table.sheet.rows)) if self.row_columns else [0]
        codes = {self.at(row, column)[0] for row in rows for column in self.values}
        return any(codes.issuperset(recipe.added + recipe.subtracted) for recipe in RECIPES)


def read_items(table: Table, context: Context, out: Collector) -> None:
    items, walk = Items(table), Walk(table, context, out)
    unused: dict[str, str] = {}

    def columns_of(number: int) -> list[Column]:
        codes = [(column, items.at(number, column)[0]) for column in items.values]
        for column, code in codes:
            if code not in KNOWN_ITEMS and code not in unused:
                unused[code] = table.sheet.place(number, column.index)
        return [column for column, code in codes if code in KNOWN_ITEMS]

    found: dict[tuple[str, int], dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in walk.entries(columns_of):
        found[entry.area, entry.year][items.at(entry.row, entry.column)[0]].append(entry)
    for entries in found.values():
        _record(entries, items, walk)
    for place in unused.values():
        out.skip(place, _UNUSED_ITEM)


def _record(entries: dict[str, list[Entry]], items: Items, walk: Walk) -> None:
    done: dict[tuple[str, str], Recipe] = {}
    for recipe in RECIPES:
        codes = recipe.added + recipe.subtracted
        if (
            not all(code in entries for code in codes)
            or done.setdefault((recipe.indicator, recipe.breakdown), recipe) != recipe
        ):
            continue
        target = Target(INDICATORS[recipe.indicator], recipe.breakdown)
        # A table may repeat an item; each repeat is recorded, so that a disagreement is reported.
        for repeat in range(max(len(entries[code]) for code in codes)):
            parts = [entries[code][min(repeat, len(entries[code]) - 1)] for code in codes]
            signs = [-1 if code in recipe.subtracted else 1 for code in codes]
            value = add_values([p.value._replace(number=s * p.value.number) for s, p in zip(signs, parts, strict=True)])
            first = parts[0]._replace(value=value)
            walk.record(first, target, items.at(first.row, first.column)[1], chosen_unit=recipe.unit)
        if recipe.is_private_only:
            walk.out.warn(_PRIVATE_ONLY.format(year=first.year))
        if recipe.indicator == "census_population" and first.year % 5 and not value.key:
            walk.out.warn(_BETWEEN_CENSUSES)
    used = {code for recipe in done.values() for code in recipe.added + recipe.subtracted}
    for code in entries.keys() - used:
        walk.out.skip(walk.sheet.place(entries[code][0].row, entries[code][0].column.index), _LACKS_PARTNER)
