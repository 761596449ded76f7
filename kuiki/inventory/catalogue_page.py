"""The catalogue of methods as the Markdown page docs/methods.md."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from kuiki.factors.table import Factors, bundled_table
from kuiki.inventory.coverage import KINDS
from kuiki.inventory.methods.catalogue import Indicator, Option
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.dataset import Geography, MemoryDataset
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.inputs import Inputs, Needs
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED, Method, methods_of
from kuiki.inventory.methods.sectors import SECTORS, STANDARD_SECTORS
from kuiki.inventory.sample.world import CITY, PREFECTURE, REGIONS, YEARS

REGENERATE = "python manage.py methods --format markdown > docs/methods.md"
INTRODUCTION = f"""\
# Methods

<!-- Generated from the catalogue. Do not edit; run: {REGENERATE} -->

Every estimation method, with its inputs and each point in which it departs from its source. 式 (equation), 表 (table)
and 図 (figure) are those of the Ministry of the Environment's manual (算定手法編, April 2024) unless another source is
named. ★ marks the Ministry's standard method. The [glossary](glossary.md) explains the manual's categories A to E.

An input is the area's own figure unless it is marked as the prefecture's or the nation's. Not all are required: some
are alternatives, have a default, or apply only where the area has that activity. A method's page in Kuiki says which
are missing. [Inputs](#inputs) and [options](#options) are described at the end.

| For reasons, limits and how figures are counted once | See |
|---|---|
| The Ministry's published results, and how closely Kuiki agrees | [Published results](methods/published-results.md) |
| Fuels, electricity, industry and commerce | [Energy](methods/energy.md) |
| Homes, floor area, transport; CH₄ and N₂O from combustion | \
[Households, transport and combustion](methods/households-transport-and-combustion.md) |
| Fugitive emissions, industrial processes, fluorinated gases | \
[Fugitive and process emissions](methods/fugitive-and-process-emissions.md) |
| Incineration, landfill, wastewater | [Waste](methods/waste.md) |
| Crops, livestock, forests, greenery | [Agriculture and sinks](methods/agriculture-and-sinks.md) |
"""
_GIVEN = (PUBLISHED, OWN_FIGURE)
_SCOPES = {"local": "", "prefecture": "the prefecture's ", "nation": "the nation's "}


@cache
def _without_data(kind: str, option: Option | None = None, choice: str = "") -> Inputs:
    options: dict[str, str | list[str]] = {option.id: [choice] if option.multiple else choice} if option else {}
    figures = Figures(MemoryDataset(), Geography(REGIONS))
    area = CITY if kind == "municipality" else PREFECTURE
    return Inputs(figures, Factors(bundled_table()), [area], YEARS[-2:], Choices(options=options))


def _is_year(option: Option) -> bool:
    return bool(option.choices) and all(choice.isdecimal() for choice in option.choices)


@cache
def _needs(method: Method) -> tuple[Needs, Needs]:
    """What the method asks for by default, and what under any one choice of an option as well."""
    usual, every = Needs(), Needs()
    for kind in sorted(method.area_kinds):
        default = _without_data(kind).needs_of(method.sector, method.id)
        tried = [
            _without_data(kind, option, choice).needs_of(method.sector, method.id)
            for option in default.options
            if not _is_year(option)
            for choice in (option.choices if option.multiple else option.choices[1:])
        ]
        # A prefecture asks as its own for what its municipalities ask of it, and that is listed once.
        of_prefecture = {need.indicator for need in every.data if need.scope == "prefecture"}
        for found, into in [(default, usual), *((each, every) for each in (default, *tried))]:
            into.options |= found.options
            into.data |= {n: None for n in found.data if n.scope != "local" or n.indicator not in of_prefecture}
    return usual, every


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def _codes(ids: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in dict.fromkeys(ids))


def _inputs(needs: Needs) -> list[tuple[str, str]]:
    # Another area's figure, such as a joint association's, counts among the area's own inputs.
    return [(need.scope if need.scope in _SCOPES else "local", need.indicator.id) for need in needs.data]


def _by_scope(inputs: Sequence[tuple[str, str]]) -> str:
    listed = {whose: _codes(name for each, name in inputs if each == scope) for scope, whose in _SCOPES.items()}
    return "; ".join(whose + names for whose, names in listed.items() if names)


def _method(method: Method, heading: str) -> Iterator[str]:
    usual, every = _needs(method)
    yield heading + " ★" * method.standard
    yield f"**{method.label.ja}** / {method.label.en}"
    yield method.description.en
    facts = {
        "Category": method.category,
        "Reference": method.reference,
        "Only for": f"a {method.area_kinds[0]}" if len(method.area_kinds) == 1 else "",
        "Inputs": _by_scope(_inputs(usual)),
        "Options": _codes(option.id for option in every.options),
        "Inputs that options add": _by_scope([each for each in _inputs(every) if each not in _inputs(usual)]),
    }
    lines = [f"- {title}: {text}" for title, text in facts.items() if text]
    if method.departures:
        lines += ["- Departures:", *(f"  - {departure.en}" for departure in method.departures)]
    yield "\n".join(lines)


def _calculated(sector: str) -> list[Method]:
    return [method for method in methods_of(sector) if method.id not in _GIVEN]


def _sectors() -> Iterator[str]:
    for kind, title in KINDS.items():
        yield f"## {title.en}"
        for sector in (sector for sector in SECTORS.values() if sector.kind == kind):
            yield f"### {sector.id}"
            yield f"{sector.label.ja} / {sector.label.en}"
            for method in _calculated(sector.id):
                yield from _method(method, f"#### `{sector.id}/{method.id}`")


def _indicator_row(indicator: Indicator) -> list[str]:
    items = [item for axis in indicator.breakdowns for item in axis.items if item.units]
    units = {unit for item in items for unit in item.units} or {indicator.unit}
    held = indicator.statistic
    return [
        f"`{indicator.id}`",
        f"{indicator.label.ja} / {indicator.label.en}",
        _codes(sorted(units)) if len(units) <= 3 else "by item",
        ", ".join(axis.name for axis in indicator.breakdowns),
        f"{held.title.ja}（{held.publisher.ja}）" if held else "",
    ]


def _option_row(option: Option) -> list[str]:
    choices = "<br>".join(f"`{choice}`: {choice.label.en}" for choice in option.choices if choice) or "Typed"
    if _is_year(option):
        choices = f"`{option.choices[0]}`, or any from `{min(option.choices)}` to `{max(option.choices)}`"
    return [f"`{option.id}`", f"{option.label.ja} / {option.label.en}", "Any of:<br>" * option.multiple + choices]


def catalogue_page() -> str:
    given = [METHODS[STANDARD_SECTORS[0]][name] for name in _GIVEN]
    needs = [_needs(method)[1] for method in [*given, *(each for sector in SECTORS for each in _calculated(sector))]]
    indicators = {need.indicator.id: need.indicator for each in needs for need in each.data}
    options = {option.id: option for each in needs for option in each.options}
    contents = [
        [
            f"[{sector.label.en}](#{sector.id})",
            sector.label.ja,
            ", ".join(f"`{each.id}`{' ★' * each.standard}" for each in _calculated(sector.id)),
        ]
        for sector in SECTORS.values()
    ]
    blocks = [
        INTRODUCTION.rstrip(),
        _table(["Sector", "部門・分野", "Methods"], contents),
        "## Figures taken as given",
        f"Every sector has `{OWN_FIGURE}`, and those with a standard method (★) have `{PUBLISHED}`.",
        *(block for method in given for block in _method(method, f"### `{method.id}`")),
        *_sectors(),
        "## Inputs",
        "The ids are those of the [activity format](importing.md#the-activity-format).",
        _table(
            ["Id", "Name", "Unit", "By", "Held in"], (_indicator_row(indicators[name]) for name in sorted(indicators))
        ),
        "## Options",
        "The first choice is the default; where several may be chosen, the default is none.",
        _table(["Id", "Name", "Choices"], (_option_row(options[name]) for name in sorted(options))),
    ]
    return "\n\n".join(blocks) + "\n"
