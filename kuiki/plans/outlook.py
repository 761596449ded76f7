"""An area's base year, BAU and targets with default choices, in a few plain numbers."""

from typing import Any

from kuiki.areas.models import Area
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.methods.choices import PlanChoices, PrefectureRates, Target
from kuiki.plans.methods.paths import WAYS

# These need no choice from staff, so each has its key even where it has no answer.
ALWAYS = ("national_total", "national_by_sector", "backcast_linear")
NO_BAU_YEAR = Label(
    "BAUは現状年度（{year}年度）以降について求めます。目標年度を後にしてください。",
    "BAU starts at the current year, FY{year}. Choose a later target year.",
)
ABOUT = Label("{way}：{why}", "{way}: {why}")


def outlook(area: Area, base_year: int, target_year: int) -> tuple[dict[str, Any], list[Label]]:
    """The figures, None where there is none, and a sentence for each thing that is missing or left out."""
    rates = drafts.prefecture_rates(area) or PrefectureRates()
    choices = PlanChoices(base_year=base_year, targets=(Target(target_year),), prefecture=rates)
    outcome = evaluate(drafts.new_draft(area, choices))
    inventory, comparison = outcome["inventory"], outcome["comparison"]
    if inventory.problems:
        raise UserError(inventory.problems[0].text)
    current_year = inventory.facts["current_year"]
    targets = {way: outcome.at("comparison.emissions", method=way, year=target_year) for way in WAYS}
    figures = {
        "area": area.code,
        "base_year": base_year,
        "base_t": outcome.at("inventory.base"),
        "current_year": current_year,
        "current_t": outcome.at("inventory.current"),
        "target_year": target_year,
        "bau_t": outcome.at("bau.total", year=target_year),
        "targets": {way: tonnes for way, tonnes in targets.items() if tonnes is not None or way in ALWAYS},
        "sectors": inventory.facts["sectors"],
    }
    notes = [notice.text for notice in [*inventory.notices, *outcome["bau"].problems]]
    notes += [ABOUT.format(way=WAYS[n.about].label, why=n.text) for n in comparison.notices if n.about in ALWAYS]
    return figures, notes + ([NO_BAU_YEAR.format(year=current_year)] if target_year < current_year else [])
