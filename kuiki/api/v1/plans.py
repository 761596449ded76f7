from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from django.db import transaction
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework import serializers

from kuiki.api.endpoints import Endpoint, operation
from kuiki.api.fields import Amount, Id, Input, Json, Number, Year, count, flag, map_of, text
from kuiki.api.v1.inventory import RunEndpoint
from kuiki.api.v1.jobs import JobSerializer
from kuiki.api.v1.shared import STATUS, Explanation, Notice, address, explained, steps_as_rows
from kuiki.api.v1.uploads import SeenVersion
from kuiki.areas.access import can_edit
from kuiki.formulas import YEAR
from kuiki.inventory.methods.catalogue import SEPARATOR
from kuiki.jobs.models import Job
from kuiki.jobs.services import start_job
from kuiki.labels import Label, UserError
from kuiki.plans import adoption, drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.methods.choices import PlanChoices
from kuiki.plans.methods.outcome import Figure
from kuiki.plans.methods.records import UNKNOWN_FIELD
from kuiki.plans.methods.renewables import choices as renewables
from kuiki.plans.models import LONGEST_NAME, Plan, Status

CHOICES = "`base_year`, `targets`, `bau`, `grid`, `backcast`, `own_rates`, `sinks`, `measures` and more; rates in %."
NO_SUCH_SECTION = Label("この計画の section は {names} です。", "This plan's sections are {names}.")
NOT_ADOPTED = Label("進捗は策定済みの計画について求めます。", "Only an adopted plan has progress.")
SMALLEST_GRID_FACTOR = 0.002
IN_TONNES = Label(
    "grid.current_factor が t-CO₂/kWh の値のようです。kg単位で指定してください（0.000453 なら 0.453）。",
    "`grid.current_factor` looks like t-CO₂/kWh. Give it in kg: 0.000453 becomes 0.453.",
)


class PlanSerializer(serializers.Serializer):
    id = count()
    url = address("plan")
    area = text(source="area_id")
    name = text()
    status = text(", ".join(Status.values))
    is_working = flag("The draft that the pages show.")
    version = count("Counts saves.")
    number = count("1 for the area's first adopted plan, then its revisions.", allow_null=True)
    adopted_on = serializers.DateField(allow_null=True)
    reason = text()
    run = count(source="run_id")
    updated_at = serializers.DateTimeField()


class PlanTarget(serializers.Serializer):
    year = count()
    method = text()
    emissions_t_co2e = Amount(about="Before removals.")
    removals_t_co2e = Amount(about="Positive.")
    reduction_percent = Amount("%", "Against the base year, as the plan counts removals.")
    bau_t_co2e = Amount()


class PlanFigures(serializers.Serializer):
    gwp_set = text()
    base_year = count()
    base_t_co2e = Amount()
    current_year = count(allow_null=True)
    current_t_co2e = Amount()
    targets = PlanTarget(many=True)
    has_newer_data = flag("Of a draft: `refresh` would move it to newer data.")
    notices = Notice(many=True)

    def to_representation(self, instance: Plan) -> Any:
        outcome = evaluate(instance)
        targets = [
            {
                "year": year,
                "method": outcome.choices.method_for(year),
                "emissions_t_co2e": outcome.at("targets.emissions", year=year),
                "removals_t_co2e": outcome.at("targets.removals", year=year),
                "reduction_percent": outcome.at("targets.reduction", year=year),
                "bau_t_co2e": outcome.at("bau.total", year=year),
            }
            for year in outcome.choices.target_years
        ]
        notices = (notice for name in ("inventory", "bau", "targets", "measures") for notice in outcome[name].notices)
        return super().to_representation(
            {
                "gwp_set": instance.run.gwp_set,
                "base_year": outcome.choices.base_year,
                "base_t_co2e": outcome.at("inventory.base"),
                "current_year": outcome["inventory"].facts.get("current_year"),
                "current_t_co2e": outcome.at("inventory.current"),
                "targets": targets,
                "has_newer_data": instance.is_draft and drafts.has_newer_data(instance),
                "notices": list(dict.fromkeys(notices)),
            }
        )


class PlanDetail(PlanSerializer):
    choices = map_of(serializers.JSONField(allow_null=True), CHOICES)
    summary = PlanFigures(source="*")


class PlanQuery(Input):
    status = serializers.ChoiceField(Status.values, required=False)


class PlanFields(Input):
    name = text(required=False, allow_blank=True, max_length=LONGEST_NAME)
    choices = map_of(
        serializers.JSONField(allow_null=True), f"Each that is sent is replaced whole: {CHOICES}", default=dict
    )


class NewPlan(PlanFields):
    copy_of = Id(required=False, help_text="By default the plan that the pages show, or else default choices.")


class PlanChange(PlanFields, SeenVersion):
    pass


def _merged(sent: Json, now: PlanChoices) -> PlanChoices:
    """`PlanChoices` takes any `sections`, and a bad one would otherwise show only when its page was opened."""
    choices = PlanChoices.from_json(now.to_json() | sent)
    if unknown := choices.sections.keys() - now.sections.keys() - {renewables.NAME}:
        raise UserError(UNKNOWN_FIELD, place=f"sections.{min(unknown)}")
    renewables.renewables_of(choices)
    if choices.grid != now.grid and 0 < (choices.grid.current_factor or 0) < SMALLEST_GRID_FACTOR:
        raise UserError(IN_TONNES)
    return choices


def _changed(plan: Plan, sent: Json, version: int | None, user: Any) -> Plan:
    plan = drafts.change(plan, partial(_merged, sent["choices"]), version, user)
    return plan if sent.get("name", plan.name) == plan.name else drafts.rename(plan, sent["name"], user)


class Plans(RunEndpoint):
    @operation("list_plans", PlanSerializer, query=PlanQuery, many=True)
    def get(self) -> Any:
        """The area's drafts and adopted plans."""
        return self.area.plans.filter(**self.query).defer("figures")

    @operation("create_plan", PlanDetail, body=NewPlan, status=201)
    def post(self) -> Plan:
        """Start a draft, which becomes the one that the pages show."""
        self.asked_run()
        asked = self.body.get("copy_of")
        source = drafts.working_plan(self.area) if asked is None else get_object_or_404(self.area.plans, pk=asked)
        with transaction.atomic():
            draft = drafts.copy(source, self.body.get("name", ""), self.user) if source.pk else source
            return _changed(draft, self.body, None, self.user)


class PlanEndpoint(Endpoint):
    def locate(self, **path: Any) -> None:
        self.plan = get_object_or_404(Plan.objects.restrict(self.user).select_related("area", "run"), pk=path["id"])
        self.require(not self.is_writing or can_edit(self.user, self.plan.area))

    def seen_draft(self) -> Plan:
        with transaction.atomic():
            return drafts.as_seen(self.plan, self.body["version"])

    def start(self, kind: str, **params: Any) -> Job:
        area = self.plan.area
        about = {"area": area.code, "plan": self.plan.pk, "version": self.body["version"], "user": self.user.pk}
        return start_job(kind, about | params | {"next_url": reverse("plans:plan", args=[area.code])}, self.user, area)


class OnePlan(PlanEndpoint):
    @operation("get_plan", PlanDetail)
    def get(self) -> Plan:
        """A plan's choices and main figures."""
        return self.plan

    @operation("change_plan", PlanDetail, body=PlanChange)
    def patch(self) -> Plan:
        """Change a draft.

        An adopted plan answers 409: revise it by starting a draft that is a copy.
        """
        with transaction.atomic():
            return _changed(self.plan, self.body, self.body["version"], self.user)

    @operation("delete_plan", status=204)
    def delete(self) -> None:
        """Delete a draft."""
        drafts.delete(self.plan)


class PlanFigure(serializers.Serializer):
    figure = text("Such as `bau.by_sector`.")
    title = text()
    year = count(allow_null=True)
    breakdown = text("Its sector, method or measure; several are joined by `/`.")
    value = Number(allow_null=True)
    unit = text()
    status = text(STATUS)


def _rows(figures: Iterable[tuple[str, Figure]]) -> Iterator[Json]:
    for path, figure in figures:
        about = {"figure": path, "title": figure.label, "unit": str(figure.unit)}
        for place, value, key in figure.cells():
            breakdown = SEPARATOR.join(str(member) for axis, member in place.items() if axis != YEAR)
            cell = {"year": place.get(YEAR), "breakdown": breakdown, "place": place}
            yield about | cell | {"value": value, "status": key.status}


class FigureQuery(Input):
    section = text("Such as `inventory`, `bau`, `targets`, `comparison` or `measures`.", required=False)
    figure = text(required=False)
    year = Year(required=False)


class Figures(PlanEndpoint):
    @operation("list_plan_figures", PlanFigure, query=FigureQuery, many=True)
    def get(self) -> Any:
        """Every number of a plan, each with its unit."""
        outcome = evaluate(self.plan)
        section = self.query.pop("section", None) or self.query.get("figure", "").partition(".")[0]
        if section and section not in outcome:
            raise UserError(NO_SUCH_SECTION, names=", ".join(outcome.names))
        names = [section] if section else outcome.names
        figures = ((f"{name}.{key}", figure) for name in names for key, figure in outcome[name].figures.items())
        return [row for row in _rows(figures) if all(row[name] == wanted for name, wanted in self.query.items())]


class FigurePlace(Input):
    figure = text()
    year = Year(required=False)
    breakdown = text(default="", allow_blank=True)


class FigureExplanation(PlanEndpoint):
    @operation("explain_plan_figure", Explanation, query=FigurePlace)
    def get(self) -> Json:
        """How one of a plan's numbers was made."""
        figure = evaluate(self.plan).figure(self.query["figure"])
        wanted = (self.query.get("year"), self.query["breakdown"])
        row = figure and next((row for row in _rows([("", figure)]) if (row["year"], row["breakdown"]) == wanted), None)
        if not (figure and row):
            raise Http404
        step = figure.step(**row["place"])
        causes = (cause.note or cause.label for cause in step.missing())
        return explained(step, list(dict.fromkeys(map(str, filter(None, causes)))), [])

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return steps_as_rows(answer["explanation"])


class PlanProgress(serializers.Serializer):
    year = count("The year that is set against the plan.", allow_null=True)
    figures = PlanFigure(many=True)
    notices = Notice(many=True)


class ProgressQuery(Input):
    year = Year(required=False, help_text="By default the latest.")


class Progress(PlanEndpoint):
    @operation("get_plan_progress", PlanProgress, query=ProgressQuery)
    def get(self) -> Json:
        """An adopted plan against the current inventory."""
        if self.plan.is_draft:
            raise UserError(NOT_ADOPTED)
        found = adoption.follow_up(self.plan, year=self.query.get("year"))
        return {"year": found.facts.get("year"), "figures": _rows(found.figures.items()), "notices": found.notices}

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return answer["figures"]


class Refresh(PlanEndpoint):
    @operation("refresh_plan", JobSerializer, body=SeenVersion, status=202)
    def post(self) -> Job:
        """Move a draft to the newest data, computing the inventory again if need be."""
        self.seen_draft()
        return self.start("bau")


class Adoption(SeenVersion):
    adopted_on = serializers.DateField()
    name = text(required=False, max_length=LONGEST_NAME)
    reason = text(default="", allow_blank=True, max_length=2000)


class Adopt(PlanEndpoint):
    @operation("adopt_plan", JobSerializer, body=Adoption, status=202)
    def post(self) -> Job:
        """Freeze a draft as the plan in force."""
        draft, day = self.seen_draft(), self.body["adopted_on"]
        adoption.check(draft, evaluate(draft), day)
        return self.start("adopt", adopted_on=day, name=self.body.get("name"), reason=self.body["reason"])
