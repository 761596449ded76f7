from collections.abc import Iterable, Mapping
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from kuiki.api.endpoints import operation
from kuiki.api.fields import Amount, Id, Input, Json, Year, count, list_of, map_of, text
from kuiki.api.v1.inventory import RunEndpoint
from kuiki.api.v1.shared import Notice
from kuiki.formulas import YEAR
from kuiki.inventory.pins import settings_of
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.methods.choices import FIRST_YEAR, NATIONAL_TARGET_YEAR
from kuiki.plans.outlook import outlook


class BauYear(serializers.Serializer):
    year = count()
    total_t_co2e = Amount()
    sectors_t_co2e = map_of(Amount())


class Bau(serializers.Serializer):
    area = text()
    plan = count("Null where the area has none, and the choices are the defaults.", allow_null=True)
    method = text("`population` or `drivers`.")
    gwp_set = text()
    base_year = count()
    current_year = count(allow_null=True)
    years = BauYear(many=True, help_text="Empty if it cannot be worked out; `notices` then says why.")
    notices = Notice(many=True)


class BauQuery(Input):
    plan = Id(required=False, help_text="By default the one that the pages show.")


class AreaBau(RunEndpoint):
    @operation("get_bau", Bau, query=BauQuery)
    def get(self) -> Json:
        """The business-as-usual projection, by year and sector."""
        self.asked_run()
        asked = self.query.get("plan")
        plan = drafts.working_plan(self.area) if asked is None else get_object_or_404(self.area.plans, pk=asked)
        outcome = evaluate(plan)
        scope, total = outcome["inventory"], outcome.figure("bau.total")
        return {
            "area": self.area.code,
            "plan": plan.pk,
            "method": outcome.choices.bau.method,
            "gwp_set": plan.run.gwp_set,
            "base_year": outcome.choices.base_year,
            "current_year": scope.facts.get("current_year"),
            "years": [
                {
                    "year": year,
                    "total_t_co2e": outcome.at("bau.total", year=year),
                    "sectors_t_co2e": {
                        sector: outcome.at("bau.by_sector", year=year, sector=sector)
                        for sector in scope.facts["sectors"]
                    },
                }
                for year in (total.axes[YEAR] if total else ())
            ],
            "notices": list(dict.fromkeys([*scope.notices, *outcome["bau"].notices])),
        }

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return ({"area": answer["area"], "gwp_set": answer["gwp_set"]} | year for year in answer["years"])


class Outlook(serializers.Serializer):
    area = text()
    gwp_set = text()
    base_year = count()
    base_t_co2e = Amount(source="base_t")
    current_year = count()
    current_t_co2e = Amount(source="current_t")
    target_year = count()
    bau_t_co2e = Amount(about="By population.", source="bau_t")
    targets_t_co2e = map_of(Amount(), "Emitted in the target year, by way of setting the target.", source="targets")
    sectors = list_of(text())
    notes = list_of(text(), "What is missing or left out.")


class OutlookQuery(Input):
    base_year = Year(required=False, min_value=FIRST_YEAR, help_text="By default the inventory's.")
    target_year = Year(default=NATIONAL_TARGET_YEAR, min_value=FIRST_YEAR)


class AreaOutlook(RunEndpoint):
    @operation("get_outlook", Outlook, query=OutlookQuery)
    def get(self) -> Json:
        """Base year, BAU and candidate targets with default choices."""
        run, base_year = self.asked_run(), self.query.get("base_year") or settings_of(self.area).base_year
        figures, notes = outlook(self.area, base_year, self.query["target_year"])
        return figures | {"gwp_set": run.gwp_set, "notes": notes}
