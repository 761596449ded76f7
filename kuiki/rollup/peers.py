"""A municipality beside its prefecture, the nation and its 類似団体, on public figures only."""

from typing import Any

import numpy as np

from kuiki.areas.models import Area
from kuiki.inventory.pins import settings_of
from kuiki.labels import Label, UserError
from kuiki.rollup.emissions import Rollup, public_nation
from kuiki.rollup.ledger import plain, ratio, sum_known
from kuiki.rollup.snapshots import Json

NOT_COMPARED = Label(
    "{area}には環境省の公表値がないため、比較できません。比較には公表値だけを使います。",
    "{area} cannot be compared, as it has no figures published by the Ministry. The comparison uses those alone.",
)


def compare(area: Area, year: int | None = None) -> Json:
    """The municipality's own side is the Ministry's figure too, so that all are made by the same method."""
    rollup = public_nation(area.nation_code, settings_of(area).base_year)
    scope = rollup.scope
    row = rollup.ledger.row_of.get(area.code)
    years = [each for column, each in enumerate(rollup.years) if row is not None and rollup.total[row, column] >= 0]
    if row is None or not years or area.parent is None:
        raise UserError(NOT_COMPARED, area=area.label)
    year = year or years[-1]
    members = rollup.report(year)["municipalities"]
    codes = np.array(rollup.ledger.codes)
    sides = {
        "municipality": (codes == area.code, 1),
        "peers": (np.array([each.peer_group == area.peer_group for each in scope.members]), 0),
        "prefecture": (np.char.startswith(codes, area.parent.code), area.parent.municipality_count),
        "nation": (np.ones(len(codes), bool), scope.expected),
    }
    if not area.peer_group:
        del sides["peers"]
    return {
        "year": year,
        "years": years,
        "base_year": rollup.base_year,
        "peer_group": area.peer_group,
        "sides": {name: _side(rollup, year, years, *side) for name, side in sides.items()},
        "peers": [members[position] for position in np.flatnonzero(sides["peers"][0])] if area.peer_group else [],
    }


def _side(rollup: Rollup, year: int, years: list[int], rows: Any, expected: int | None) -> Json:
    """The totals of some municipalities, with their emissions per person by sector and by year."""
    column = rollup.column(year)
    people = rollup.ledger.population[rows, column]
    tonnes = rollup.by_sector[rows, column] + 0 * people[:, None]
    per_person = ratio(sum_known(tonnes, 0), sum_known(people[:, None] + 0 * tonnes, 0))
    return rollup.totals(year, rows, expected) | {
        "sectors_per_person_t_co2e": dict(zip(rollup.sectors, plain(per_person), strict=True)),
        "per_person_by_year": [rollup.totals(each, rows, expected)["per_person_t_co2e"] for each in years],
    }
