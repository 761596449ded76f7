"""What a submission holds. These are stored formats: only add to them."""

from dataclasses import dataclass
from typing import Any

from kuiki.areas.models import Area
from kuiki.inventory import analyses, runs
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import Run
from kuiki.inventory.pins import settings_of
from kuiki.inventory.summary import Summary
from kuiki.labels import Label, UserError
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan
from kuiki.plans.reports import secrecy
from kuiki.rollup.models import Subject, Submission

Json = dict[str, Any]
NO_INVENTORY = Label(
    "提出できる排出量がまだありません。先に「現況推計」のページで推計してください。",
    "There are no emissions to submit yet. Estimate them on the Inventory page first.",
)
NO_PLAN = Label(
    "策定済みの計画がありません。計画案は提出できないため、先に「計画」のページで策定してください。",
    "There is no adopted plan. A draft cannot be submitted, so adopt it on the Plan page first.",
)


@dataclass(frozen=True)
class Snapshot:
    """`content["figures"]` has rows of year, sector, gas, method, mass, t_co2e and status."""

    subject: str
    run: Run
    plan: Plan | None
    content: Json

    @property
    def source(self) -> int:
        """Names what was copied, so that what is sent is what was previewed."""
        return self.plan.pk if self.plan else self.run.pk

    def identifiable(self) -> dict[str, list[int]]:
        """The sectors, with their years, from which one or two facilities could be recognised.

        That is from the figure alone, or from its difference to another in this or an earlier submission.
        """
        sent = _disclosed(self.content)
        flagged = {(figure.sector, figure.year) for figure in analyses.confidential_figures(self.run)}
        if sums := {place: each for place, each in _sums(self.run).items() if place in sent - flagged}:
            shown = _sent_before(self.run.area)
            flagged |= {place for place, each in sums.items() if not _joins(shown, each)}
        found: dict[str, list[int]] = {}
        for sector, year in sorted(flagged & sent):
            found.setdefault(sector, []).append(year)
        return {sector: found[sector] for sector in SECTORS if sector in found}

    def matches(self, content: Json) -> bool:
        """Whether this is what was sent, apart from anything withheld."""
        withheld: dict[str, list[int]] = {}
        for year, sector, *_, tonnes, status in content["figures"]:
            if tonnes is None and status == "C":
                withheld.setdefault(sector, []).append(year)
        return content in (self.content, self.without(withheld))

    def without(self, sectors: dict[str, list[int]]) -> Json:
        """The content with these figures marked confidential. It holds no total from which to work them back."""
        figures = [
            [*row[:4], None, None, "C"] if row[0] in sectors.get(row[1], ()) else row for row in self.content["figures"]
        ]
        return self.content | {"figures": figures}


def _disclosed(content: Json) -> set[tuple[str, int]]:
    """The sectors and years whose actual figure is given. A plan's path may hold those up to its current year."""
    found = {(row[1], row[0]) for row in content["figures"] if row[5] is not None}
    past = (year for year in content.get("path", ()) if int(year) <= content["current_year"])
    return found | {(sector, int(year)) for year in past for sector in content["path"][year]}


def _sums(run: Run) -> dict[tuple[str, int], secrecy.Sum]:
    return secrecy.sums_by_year(runs.evaluation_of(run)) if run.chosen.methods and run.years else {}


def _joins(shown: set[secrecy.Sum], figure: secrecy.Sum) -> bool:
    """Add a figure to those shown, unless that would isolate a facility."""
    is_safe = figure in shown or not secrecy.isolates(shown | {figure})
    if is_safe:
        shown.add(figure)
    return is_safe


def _sent_before(area: Area) -> set[secrecy.Sum]:
    """To anyone, in any state: a recipient may have kept it. What staff knowingly disclosed is passed over."""
    places: dict[Run, set[tuple[str, int]]] = {}
    for submission in Submission.objects.filter(area=area).select_related("run").order_by("pk"):
        places.setdefault(submission.run, set()).update(_disclosed(submission.content))
    shown: set[secrecy.Sum] = set()
    for run, sent in places.items():
        for place, figure in _sums(run).items():
            if place in sent:
                _joins(shown, figure)
    return shown


def take(area: Area, subject: str) -> Snapshot:
    """What the area would submit now."""
    if subject == Subject.PLAN:
        plan = drafts.plan_in_force(area)
        if plan is None:
            raise UserError(NO_PLAN)
        return Snapshot(subject, plan.run, plan, plan_content(plan))
    run = runs.current_run(area)
    if run is None:
        raise UserError(NO_INVENTORY)
    return Snapshot(subject, run, None, _inventory_content(run, settings_of(area).base_year))


def _inventory_content(run: Run, base_year: int) -> Json:
    """The years up to the current year; a later one with only a few sectors would displace the Ministry's figures."""
    figures = runs.figures_of(run)
    summary = Summary(figures)
    current_year = summary.current_year(base_year)
    if current_year is None:
        raise UserError(NO_INVENTORY)
    years = {year for year in summary.years if year <= current_year and summary.amount(year).covered}
    return {
        "gwp_set": run.gwp_set,
        "edition": run.edition.name,
        "base_year": base_year,
        "current_year": current_year,
        "figures": [list(figure[1:]) for figure in figures if figure.year in years],
    }


def plan_content(plan: Plan) -> Json:
    """The path by sector, and the base year by gas, through which it converts to another GWP set."""
    outcome = evaluate(plan)
    scope, targets = outcome["inventory"].facts, outcome["targets"]
    path: dict[str, dict[str, float]] = {}
    for place, tonnes, _ in targets["path_by_sector"].cells():
        if tonnes is not None:
            path.setdefault(str(place["year"]), {})[str(place["sector"])] = tonnes
    base = (figure for figure in runs.figures_of(plan.run) if figure.year == scope["base_year"])
    return {
        "gwp_set": scope["gwp_set"],
        "edition": plan.run.edition.name,
        "base_year": scope["base_year"],
        "current_year": scope["current_year"],
        "figures": [list(figure[1:]) for figure in base if figure.sector in scope["sectors"]],
        "name": plan.name,
        "adopted_on": str(plan.adopted_on),
        "target_years": list(targets.facts["years"]),
        "path": path,
        "removals": {str(year): outcome.at("targets.removals", year=year) for year in targets.facts["years"]},
        "sink_accounting": targets.facts["sink_accounting"],
    }
