"""Settings, runs, results and their explanations."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from kuiki.api.endpoints import AreaEndpoint, Endpoint, operation
from kuiki.api.fields import FRACTION, Amount, AreaCode, Id, Input, Json, Year, count, flag, list_of, map_of, text
from kuiki.api.v1.catalogue import sector_filter
from kuiki.api.v1.jobs import JobSerializer
from kuiki.api.v1.shared import STATUS, Explanation, address, explained, steps_as_rows
from kuiki.areas.access import can_load_reference
from kuiki.areas.models import Kind
from kuiki.factors.gases import GASES, GWP_SETS
from kuiki.inventory import explaining, runs
from kuiki.inventory.entry.changes import choose
from kuiki.inventory.jobs import start_compute, start_compute_all
from kuiki.inventory.methods.catalogue import OPTIONS
from kuiki.inventory.models import Result, Run
from kuiki.inventory.pins import next_pins, settings_of
from kuiki.inventory.summary import Summary
from kuiki.jobs.models import Job
from kuiki.labels import Label
from kuiki.plans.methods import choices

LIST_IF_MULTIPLE = Label(
    "複数選べる項目はリストで、それ以外は文字列で指定してください。",
    "Give a list for an option that takes several choices, and a string for any other.",
)
GAS_NEEDS_SECTOR = Label("gas を指定するときは sector も指定してください。", "Give `sector` together with `gas`.")


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})
class OptionValue(serializers.Field):
    def to_representation(self, value: Any) -> Any:
        return value

    def to_internal_value(self, data: Any) -> Any:
        return (list_of(text()) if isinstance(data, list) else text(max_length=1000)).run_validation(data)


class InventoryChoices(serializers.Serializer):
    gwp_set = text()
    methods = map_of(text(), "By sector. Any other takes the Ministry's figure, else the standard method.")
    options = map_of(OptionValue())
    excluded = map_of(text(), "Sectors left out, each with its reason.")
    no_fallback = list_of(text(), "Sectors that stay not estimated where their chosen method lacks data.")


class InventorySettings(InventoryChoices):
    base_year = count()
    edition = text("The factor edition that the next run will use.")
    version = count()


class InventorySettingsChange(Input):
    version = Id(required=False, help_text="The version that was read. If it has changed since, the answer is 409.")
    base_year = Year(required=False, min_value=choices.FIRST_YEAR)
    gwp_set = serializers.ChoiceField(list(GWP_SETS), required=False)
    methods = map_of(text(allow_null=True), "Merged into what is there; null removes an entry.", required=False)
    options = map_of(OptionValue(allow_null=True), "Merged likewise.", required=False)
    excluded = map_of(text(allow_null=True, max_length=1000), "Merged likewise.", required=False)
    no_fallback = list_of(text(), required=False)

    def validate_options(self, options: Json) -> Json:
        for name, value in options.items():
            if name in OPTIONS and value is not None and isinstance(value, list) != OPTIONS[name].multiple:
                raise serializers.ValidationError({name: [str(LIST_IF_MULTIPLE)]})
        return options


class Settings(AreaEndpoint):
    @operation("get_inventory_settings", InventorySettings)
    def get(self) -> Json:
        """What the area's next run will use."""
        return self.current()

    @operation("change_inventory_settings", InventorySettings, body=InventorySettingsChange)
    def patch(self) -> Json:
        """Choose methods, options, the GWP set or the base year.

        Results stay as they are until a run is started.
        """
        choose(self.area, self.body.pop("version", None), **self.body)
        return self.current()

    def current(self) -> Json:
        pins, stored = next_pins(self.area), settings_of(self.area)
        return pins.choices.to_json() | {
            "base_year": stored.base_year,
            "edition": pins.edition.name,
            "version": stored.version,
        }


class RunSerializer(serializers.Serializer):
    id = count()
    url = address("run")
    area = text(source="area_id")
    is_current = flag()
    created_at = serializers.DateTimeField()
    years = list_of(count())
    revision = count("Of the data.")
    edition = text(source="edition.name")
    earlier_editions = map_of(text(), "By year, for years that stay on an earlier edition.")
    choices = InventoryChoices(source="chosen")
    kuiki_version = text()


class AreaRuns(AreaEndpoint):
    @operation("list_area_runs", RunSerializer, many=True)
    def get(self) -> Any:
        """The area's runs, newest first."""
        return self.area.runs.select_related("edition").order_by("-pk")

    @operation("start_area_run", JobSerializer, status=202)
    def post(self) -> Job:
        """Compute the inventory on today's data and settings.

        If nothing has changed, the current run stays.
        """
        return start_compute(self.area, self.user)


class Runs(Endpoint):
    def locate(self, **path: Any) -> None:
        self.require(not self.is_writing or can_load_reference(self.user))

    @operation("list_runs", RunSerializer, many=True)
    def get(self) -> Any:
        """The current run of every computed area that the user may see."""
        return Run.objects.restrict(self.user).filter(is_current=True).select_related("edition").order_by("area_id")

    @operation("start_runs", JobSerializer, status=202)
    def post(self) -> Job:
        """Compute every area again, for an administrator."""
        return start_compute_all(self.user, reverse("inventory:reference"))


class OneRun(Endpoint):
    @operation("get_run", RunSerializer)
    def get(self) -> Run:
        """One run, with all that it pins."""
        return get_object_or_404(Run.objects.restrict(self.user), pk=self.kwargs["id"])


class RunQuery(Input):
    run = Id(required=False, help_text="By default the current one.")


class RunEndpoint(AreaEndpoint):
    def asked_run(self) -> Run:
        """As on the pages, an area with no figures yet is computed without asking."""
        if "run" in self.query:
            return get_object_or_404(self.area.runs, pk=self.query.pop("run"))
        return runs.ensure_run(self.area)


class LeftOut(serializers.Serializer):
    sector = text()
    gas = text()
    status = text(STATUS)


class InventoryYear(serializers.Serializer):
    year = count()
    total_t_co2e = Amount(about="Without sinks.")
    status = text(STATUS)
    sinks_t_co2e = Amount(about="Negative for a removal.")
    change_fraction = Amount(FRACTION, "Since the base year, over the sectors and gases that both years cover.")
    sectors_t_co2e = map_of(Amount())
    left_out = LeftOut(many=True, help_text="What the total lacks.")


class Inventory(serializers.Serializer):
    area = text()
    run = count()
    gwp_set = text()
    is_outdated = flag("Data, settings or factors have changed since the run.")
    base_year = count()
    current_year = count("The latest that covers all that the base year does.", allow_null=True)
    years = InventoryYear(many=True)


def _year(summary: Summary, year: int, base_year: int) -> Json:
    total = summary.amount(year)
    return {
        "year": year,
        "total_t_co2e": total.value,
        "status": total.status,
        "sinks_t_co2e": summary.amount(year, summary.sinks).value,
        "change_fraction": summary.change(base_year, year),
        "sectors_t_co2e": {sector: summary.amount(year, [sector]).value for sector in summary.sectors + summary.sinks},
        "left_out": [figure._asdict() for figure in total.left_out],
    }


class AreaInventory(RunEndpoint):
    @operation("get_inventory", Inventory, query=RunQuery)
    def get(self) -> Json:
        """The area's totals by year, with what each leaves out."""
        run, base_year = self.asked_run(), settings_of(self.area).base_year
        summary = Summary(runs.figures_of(run))
        return {
            "area": self.area.code,
            "run": run.pk,
            "gwp_set": run.gwp_set,
            "is_outdated": runs.is_outdated(run),
            "base_year": base_year,
            "current_year": summary.current_year(base_year),
            "years": [_year(summary, year, base_year) for year in summary.years],
        }

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return ({"area": answer["area"], "gwp_set": answer["gwp_set"]} | year for year in answer["years"])


class ResultSerializer(serializers.Serializer):
    area = text(source="run__area")
    year = count()
    sector = text()
    gas = text()
    method = text()
    t_co2e = Amount(about="Unrounded; negative for a removal.")
    status = text(STATUS)
    mass_t = Amount("t", "Of the gas itself.", source="mass")
    gwp_set = text(source="run__gwp_set")
    run = count()


class ResultFilters(Input):
    year = Year(required=False)
    sector = sector_filter()
    gas = serializers.ChoiceField(list(GASES), required=False)
    status = serializers.ChoiceField(["ok", "NO", "IE", "NE", "C"], required=False)


class AreaResultQuery(ResultFilters, RunQuery):
    pass


class ResultQuery(ResultFilters):
    area = AreaCode(required=False, source="run__area")
    prefecture = AreaCode(required=False, source="run__area__parent", help_text="Only its municipalities.")


def _listed(results: QuerySet[Result]) -> Any:
    columns = [str(field.source) for field in ResultSerializer().fields.values()]
    return results.order_by("run__area", "year", "pk").values(*columns)


class AreaResults(RunEndpoint):
    @operation("list_area_results", ResultSerializer, query=AreaResultQuery, many=True)
    def get(self) -> Any:
        """The area's figures by year, sector and gas."""
        run = self.asked_run()
        return _listed(run.results.filter(**self.query))


class Results(Endpoint):
    @operation("list_results", ResultSerializer, query=ResultQuery, many=True)
    def get(self) -> Any:
        """The figures in force of every computed area that the user may see.

        A prefecture's rows cover the same emissions as its municipalities': for sums, use the roll-ups.
        """
        results = Result.objects.all().restrict(self.user).in_force().exclude(run__area__kind=Kind.NATION)
        return _listed(results.filter(**self.query))


class ResultPlace(RunQuery):
    year = Year()
    sector = sector_filter(help_text="By default the total.")
    gas = serializers.ChoiceField(list(GASES), required=False)

    def validate(self, attrs: Json) -> Json:
        if "gas" in attrs and "sector" not in attrs:
            raise serializers.ValidationError({"gas": [str(GAS_NEEDS_SECTOR)]})
        return attrs


class ResultExplanation(RunEndpoint):
    @operation("explain_result", Explanation, query=ResultPlace)
    def get(self) -> Json:
        """How a figure was made, down to each input and its source."""
        run, year, sector = self.asked_run(), self.query["year"], self.query.get("sector", "")
        found = explaining.explain_figure(run, year, [sector] if sector else None, gas=self.query.get("gas"))
        method = found.evaluation.sector(sector).method_at(self.area.code, year) if sector else None
        missing = [f"{lack.title} {lack.where}".strip() for lack in explaining.lacking(found, sector, method)]
        return explained(found.step, missing, [found.warning] if found.warning else [])

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return steps_as_rows(answer["explanation"])
