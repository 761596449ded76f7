"""A method's inputs as a checklist: what is there, what is missing, and where to type it."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from kuiki.areas.models import Area
from kuiki.factors.suppliers import is_supplier_key
from kuiki.factors.table import FactorTable
from kuiki.inventory.coverage import year_spans
from kuiki.inventory.entry.live import Trial
from kuiki.inventory.methods.carriers.suppliers import AREA_FACTOR, SUPPLIER_FACTOR, SUPPLIER_SHARE
from kuiki.inventory.methods.catalogue import INDICATORS, Indicator, Presence, Upward
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.inputs import Needs
from kuiki.inventory.methods.registry import Method
from kuiki.labels import Label

Picks = list[dict[str, str]]
_SUPPLIER_INPUTS = (AREA_FACTOR, SUPPLIER_SHARE, SUPPLIER_FACTOR)
_STATES = {
    "lacking": Label("不足", "Missing"),
    "own": Label("入力済み", "Entered"),
    "reference": Label("共通データあり", "In the reference data"),
    "default": Label("既定値あり", "Has a default"),
    "empty": Label("未入力", "Not entered"),
    "optional": Label("該当すれば入力", "If it applies"),
}


def values_url(code: str, indicator: str, method: Method | None = None, **query: Any) -> str:
    context = {"sector": method.sector, "method": method.id} if method else {}
    wanted = urlencode({name: value for name, value in (context | query).items() if value})
    return f"{reverse('inventory:values', args=[code, indicator])}?{wanted}".rstrip("?")


def _cell_to_fill(area: Area, origin: str) -> tuple[str, str, str, str]:
    """The indicator, area, year and row of a `data:` origin. A sum that lacks a part is put right as a whole."""
    _, indicator, about, year, _, row = origin.split(":", 5)
    upward, prefecture = INDICATORS[indicator].upward, area.code[:2]
    if upward is Upward.SUM and about != area.code:
        about = prefecture if about[:2] == prefecture else area.nation_code
    return indicator, about, year, "" if upward is Upward.GATHER and area.code == prefecture else row


def url_for_origin(area: Area, origin: str, method: Method | None) -> str:
    """Where to type the number with this `Origin.id`; empty if it is not one that can be typed."""
    code, (kind, _, rest) = area.code, origin.partition(":")
    if kind == "data":
        indicator, about, year, row = _cell_to_fill(area, origin)
        return values_url(code, indicator, method, about=about if about != code else "", year=year, row=row)
    if kind == "factor" and rest.endswith(":missing"):
        key, year, _ = rest.rsplit(":", 2)
        return values_url(code, OWN_FACTOR.id, method, row=key, year=year if year != "0" else "")
    return ""


def wanted(area: Area, needs: Needs) -> dict[tuple[Indicator, str], Picks]:
    """For each indicator and the area it is about, the sets of members that were asked for."""
    scopes = {"local": area.code, "prefecture": area.code[:2], "nation": area.nation_code}
    found: dict[tuple[Indicator, str], Picks] = {}
    for need in needs.data:
        listed = {axis.name for axis in need.indicator.breakdowns if not axis.is_free}
        # The list of facilities is one for all sectors, so it is always shown whole.
        picks = {name: member for name, member in need.picks if name in listed and not need.indicator.confidential}
        found.setdefault((need.indicator, str(scopes.get(need.scope, need.scope))), []).append(picks)
    return found


def is_picked(indicator: Indicator, breakdown: str, picks: Picks) -> bool:
    members = dict(zip((axis.name for axis in indicator.breakdowns), indicator.split(breakdown), strict=False))
    return any(each.items() <= members.items() for each in picks)


@dataclass(frozen=True)
class Input:
    indicator: Indicator
    about: Label | None  # None for the area itself
    state: str
    years: Label
    url: str
    group: str  # data, suppliers, or energy for what only the energy view needs

    @property
    def state_label(self) -> Label:
        return _STATES[self.state]


def inputs_of(trial: Trial) -> list[Input]:
    """The area's own figures first, in the order that the method asks for them."""
    area, data = trial.live.area, trial.live.evaluation.data
    essential = wanted(area, trial.needs)
    cells = [_cell_to_fill(area, lack.origin) for lack in trial.lacks if lack.origin.startswith("data:")]
    lacking = {(indicator, about) for indicator, about, year, _ in cells if year}
    inputs = []
    for (indicator, about), picks in wanted(area, trial.needs_with_energy).items():
        rows = data.figures.rows(indicator, (about,))
        if not rows and indicator.upward is Upward.SUM and (parts := data.geography.parts(about)):
            rows = data.figures.rows(indicator, (parts[0].code,))
        picked = {name for name in {row.breakdown for row in rows} if is_picked(indicator, name, picks)}
        rows = [row for row in rows if row.breakdown in picked]
        if (indicator.id, about) in lacking:
            state = "lacking"
        elif rows:
            state = "own" if any(row.owner for row in rows) else "reference"
        else:
            state = (
                "default" if indicator.default else "empty" if indicator.presence is Presence.REQUIRED else "optional"
            )
        group = (
            "suppliers" if indicator in _SUPPLIER_INPUTS else "data" if (indicator, about) in essential else "energy"
        )
        is_local = about == area.code
        url = values_url(area.code, indicator.id, trial.method, about="" if is_local else about)
        years = year_spans(sorted({row.year for row in rows}))
        inputs.append(Input(indicator, None if is_local else data.geography[about].label, state, years, url, group))
    return sorted(inputs, key=lambda each: each.about is not None)


def factor_keys(needs: Needs, table: FactorTable) -> dict[str, list[str]]:
    """The factors that staff may replace, by family. Suppliers' factors and defaults have inputs of their own."""
    defaults = {need.indicator.default for need in needs.data}
    families: dict[str, dict[str, None]] = {}
    for prefix in needs.factors:
        family = prefix.split("/")[0]
        if prefix not in defaults and not is_supplier_key(prefix) and table.keys_under(family):
            families.setdefault(family, {}).update(dict.fromkeys(table.keys_under(prefix) or [prefix]))
    return {family: list(keys) for family, keys in families.items()}


@dataclass(frozen=True)
class FactorFamily:
    label: Label
    others: int
    is_replaced: bool
    url: str


def factors_of(trial: Trial) -> list[FactorFamily]:
    factors = trial.live.evaluation.data.factors
    return [
        FactorFamily(
            next(
                (factors.edition.rows[key][0].label for key in keys if key in factors.edition.rows),
                Label.plain(keys[0]),
            ),
            len(keys) - 1,
            any(key in factors.own.rows for key in keys),
            values_url(trial.live.area.code, OWN_FACTOR.id, trial.method, family=family),
        )
        for family, keys in factor_keys(trial.needs_with_energy, factors.edition).items()
    ]
