"""The sum of a prefecture's municipalities against its own inventory, sector by sector."""

from math import fsum

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.pins import next_pins
from kuiki.labels import Label
from kuiki.rollup.conversion import Row, by_sector
from kuiki.rollup.emissions import Rollup
from kuiki.rollup.snapshots import Json

REASONS = {
    "only_prefecture": Label("都道府県だけが推計", "Only the prefecture estimates it"),
    "only_municipalities": Label("市区町村だけが推計", "Only municipalities estimate it"),
    "coverage": Label("値のない市区町村がある", "Some municipalities have no figure"),
    "confidential": Label("秘匿の値がある", "Some figures are confidential"),
    "gases": Label("対象のガスが異なる", "The gases differ"),
    "methods": Label("推計手法が異なる", "The methods differ"),
    "refused": Label("換算できないガスを除いている", "A gas could not be converted"),
    "inputs": Label("手法は同じで、データか係数が異なる", "The same method, with other data or factors"),
}


def reconcile(rollup: Rollup, prefecture: Area, year: int | None = None) -> Json:
    """Differences are the municipalities' sum less the prefecture's figure, and add up to that of the totals."""
    report = rollup.report(year)
    run = runs.current_run(prefecture)
    figures = runs.figures_of(run) if run else runs.preview(prefecture)
    rows, refused = rollup.converter.figures(
        {
            "gwp_set": run.gwp_set if run else next_pins(prefecture).choices.gwp_set,
            "figures": [
                list(figure[1:])
                for figure in figures
                if figure.year == report["year"] and SECTORS[figure.sector].kind != "sink"
            ],
        }
    )
    own = by_sector(rows)
    summed = {entry["sector"]: entry for entry in report["sectors"] if entry["municipalities"] and not entry["is_sink"]}
    unconverted = {row[1] for row in refused} | {entry["sector"] for entry in report["refused"]}
    sectors = []
    for sector in (sector for sector in SECTORS if sector in own or sector in summed):
        parts, theirs = [row for row in rows if row[1] == sector and row[5] is not None], summed.get(sector, {})
        difference = theirs.get("t_co2e", 0) - own.get(sector, 0)
        agrees = bool(parts and theirs) and abs(difference) <= 1e-6 * abs(own[sector])
        reasons = [] if agrees else _reasons(parts, theirs, rollup.scope.expected, sector in unconverted)
        sectors.append(
            {
                "sector": sector,
                "municipalities_t_co2e": theirs.get("t_co2e"),
                "prefecture_t_co2e": own.get(sector),
                "difference_t_co2e": difference,
                "municipalities": theirs.get("municipalities", 0),
                "methods": theirs.get("methods", {}),
                "prefecture_method": parts[0][3] if parts else None,
                "reasons": reasons,
            }
        )
    is_comparable = bool(own and summed)
    return {
        "year": report["year"],
        "gwp_set": rollup.gwp_set,
        "coverage": report["coverage"],
        "municipalities_t_co2e": report["total_t_co2e"],
        "prefecture_t_co2e": fsum(own.values()) if own else None,
        "difference_t_co2e": fsum(entry["difference_t_co2e"] for entry in sectors) if is_comparable else None,
        "is_outdated": run is not None and runs.is_outdated(run),
        "sectors": sectors if is_comparable else [],
    }


def _reasons(own: list[Row], summed: Json, expected: int, is_unconverted: bool) -> list[str]:
    if not own or not summed:
        return ["refused" if is_unconverted else "only_prefecture" if own else "only_municipalities"]
    found = {
        "coverage": summed["municipalities"] < expected,
        "confidential": summed["confidential"] > 0,
        "gases": set(summed["gases"]) != {row[2] for row in own},
        "methods": set(summed["methods"]) != {own[0][3]},
        "refused": is_unconverted,
    }
    return [reason for reason, holds in found.items() if holds] or ["inputs"]
