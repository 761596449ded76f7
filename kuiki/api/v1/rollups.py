"""Sums of municipalities: for a prefecture, a group and the nation."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from kuiki.api.endpoints import AreaEndpoint, Endpoint, area_at, operation
from kuiki.api.fields import Amount, Input, Json, Year, count, flag, text, units_in
from kuiki.api.v1 import rollup_shapes as shapes
from kuiki.api.v1.shared import address
from kuiki.areas import access
from kuiki.areas.models import Area, Kind
from kuiki.factors.gases import GWP_SETS
from kuiki.rollup import peers, scopes
from kuiki.rollup.emissions import Rollup, public_nation
from kuiki.rollup.models import Group
from kuiki.rollup.reconciliation import reconcile
from kuiki.rollup.targets import add_targets

_KEPT = ("coverage", "goal", "compared", "sectors_per_person_t_co2e")


def _table(*names: str) -> Any:
    return serializers.ChoiceField(names, default=names[0], help_text="Which list a CSV file holds.")


class RollupQuery(Input):
    base_year = Year(required=False, help_text="By default the prefecture's or group's own, or 2013.")
    gwp_set = serializers.ChoiceField(list(GWP_SETS), required=False)


class YearQuery(Input):
    year = Year(required=False, help_text="By default the latest that has the most municipalities.")


class YearsQuery(RollupQuery):
    table = _table("municipalities", "totals", "sectors", "gases")


class EmissionsQuery(YearsQuery, YearQuery):
    pass


class TargetsQuery(RollupQuery):
    year = Year(required=False, help_text="By default the next target year.")
    table = _table("municipalities", "totals", "sectors")


class ReconciliationQuery(RollupQuery, YearQuery):
    table = _table("sectors", "totals")


class NationQuery(Input):
    with_submissions = flag("Use accepted submissions as well as public figures. For an administrator.", default=False)


class NationEmissionsQuery(EmissionsQuery, NationQuery):
    table = _table("municipalities", "prefectures", "totals", "sectors", "gases")


class NationYearsQuery(RollupQuery, NationQuery):
    table = _table("totals", "sectors", "gases")


class NationTargetsQuery(TargetsQuery, NationQuery):
    pass


def _with_units(answer: Json, shape: type[serializers.Serializer]) -> Json:
    return answer | {"units": units_in(shape)}


def _without_lists(row: Json) -> Json:
    """The single figures and their coverage."""
    return {name: value for name, value in row.items() if name in _KEPT or not isinstance(value, list | dict)}


class RollupEndpoint(Endpoint):
    def scope(self) -> scopes.Scope:
        raise NotImplementedError

    def rollup(self) -> Rollup:
        return Rollup(self.scope(), base_year=self.query.get("base_year"), gwp_set=self.query.get("gwp_set"))

    def emissions(self, rollup: Rollup) -> Json:
        return _with_units(rollup.report(self.query.get("year")) | {"years": rollup.years}, shapes.Emissions)

    def all_years(self) -> Json:
        return _with_units({"years": self.rollup().all_years()}, shapes.EmissionsByYear)

    def targets(self) -> Json:
        return _with_units(add_targets(self.rollup(), self.query.get("year")), shapes.Targets)

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        table = self.query["table"]
        for report in [answer] if "year" in answer else answer["years"]:
            rows = [report] if table == "totals" else report[table]
            for row in map(_without_lists, rows) if table in ("totals", "prefectures") else rows:
                yield {"year": report["year"], "gwp_set": report["gwp_set"]} | row


class PrefectureEndpoint(AreaEndpoint, RollupEndpoint):
    kinds = (Kind.PREFECTURE,)

    def scope(self) -> scopes.Scope:
        return scopes.of_prefecture(self.area)


class PrefectureEmissions(PrefectureEndpoint):
    @operation("get_prefecture_emissions", shapes.Emissions, query=EmissionsQuery, plain=True)
    def get(self) -> Json:
        """A prefecture's municipalities added up, with coverage.

        Each is its accepted submission, else the Ministry's figure, else missing.
        """
        return self.emissions(self.rollup())


class PrefectureYears(PrefectureEndpoint):
    @operation("get_prefecture_emissions_by_year", shapes.EmissionsByYear, query=YearsQuery, plain=True)
    def get(self) -> Json:
        """The same for every year."""
        return self.all_years()


class PrefectureTargets(PrefectureEndpoint):
    @operation("get_prefecture_targets", shapes.Targets, query=TargetsQuery, plain=True)
    def get(self) -> Json:
        """Municipal targets added up, against the prefecture's."""
        return self.targets()


class PrefectureReconciliation(PrefectureEndpoint):
    @operation("get_prefecture_reconciliation", shapes.Reconciliation, query=ReconciliationQuery, plain=True)
    def get(self) -> Json:
        """The sum of municipalities against the prefecture's own inventory."""
        return _with_units(reconcile(self.rollup(), self.area, self.query.get("year")), shapes.Reconciliation)


class GroupSerializer(serializers.Serializer):
    id = count()
    url = address("group")
    name = text()
    lead = text("The area that leads it.", source="area_id")
    members = serializers.SerializerMethodField()
    base_year = count()
    target_year = count(allow_null=True)
    target_percent = Amount("%", "The joint reduction.")

    def get_members(self, group: Group) -> list[str]:
        return [area.code for area in group.members.all()]


class Groups(Endpoint):
    @operation("list_groups", GroupSerializer, many=True)
    def get(self) -> Any:
        """The groups with a joint plan that the user's areas lead or belong to."""
        return Group.objects.visible_to(self.user).prefetch_related("members")


class GroupEndpoint(Endpoint):
    def locate(self, **path: Any) -> None:
        self.group = get_object_or_404(Group.objects.visible_to(self.user), pk=path["id"])

    def scope(self) -> scopes.Scope:
        return scopes.of_group(self.group)


class OneGroup(GroupEndpoint):
    @operation("get_group", GroupSerializer)
    def get(self) -> Group:
        """One group."""
        return self.group


class GroupEmissions(GroupEndpoint, RollupEndpoint):
    @operation("get_group_emissions", shapes.Emissions, query=EmissionsQuery, plain=True)
    def get(self) -> Json:
        """A group's members added up.

        Each is what it has shared with the group, else the Ministry's figure.
        """
        return self.emissions(self.rollup())


class GroupYears(GroupEndpoint, RollupEndpoint):
    @operation("get_group_emissions_by_year", shapes.EmissionsByYear, query=YearsQuery, plain=True)
    def get(self) -> Json:
        """The same for every year."""
        return self.all_years()


class GroupTargets(GroupEndpoint, RollupEndpoint):
    @operation("get_group_targets", shapes.Targets, query=TargetsQuery, plain=True)
    def get(self) -> Json:
        """The members' targets added up, against the joint one."""
        return self.targets()


class NationEndpoint(RollupEndpoint):
    """For the staff of any area in it."""

    def locate(self, **path: Any) -> None:
        self.nation = area_at(path["code"], Kind.NATION)
        nations = {Area(code=code).nation_code for code in access.own_area_codes(self.user)}
        self.require(access.is_admin(self.user) or self.nation.code in nations)

    def scope(self) -> scopes.Scope:
        self.require(not self.query["with_submissions"] or access.is_admin(self.user))
        return scopes.of_nation(self.nation.code, with_submissions=self.query["with_submissions"])

    def rollup(self) -> Rollup:
        is_usual = not self.query["with_submissions"] and "gwp_set" not in self.query
        return public_nation(self.nation.code, self.query.get("base_year")) if is_usual else super().rollup()


class NationEmissions(NationEndpoint):
    @operation("get_nation_emissions", shapes.NationalEmissions, query=NationEmissionsQuery, plain=True)
    def get(self) -> Json:
        """All municipalities added up, and by prefecture.

        Japan is `00`, and the sample's fictional nation `ZZ`.
        """
        rollup = self.rollup()
        return self.emissions(rollup) | {"prefectures": rollup.prefectures(self.query.get("year"))}


class NationYears(NationEndpoint):
    @operation("get_nation_emissions_by_year", shapes.TotalsByYear, query=NationYearsQuery, plain=True)
    def get(self) -> Json:
        """The nation's totals for every year, without the list of municipalities."""
        rollup = self.rollup()
        return _with_units({"years": [rollup.totals(year) for year in rollup.years]}, shapes.TotalsByYear)


class NationTargets(NationEndpoint):
    @operation("get_nation_targets", shapes.Targets, query=NationTargetsQuery, plain=True)
    def get(self) -> Json:
        """Municipal targets added up, against the national rate.

        Targets come from submissions, so without `with_submissions` there are none.
        """
        return self.targets()


class Peers(AreaEndpoint):
    kinds = (Kind.MUNICIPALITY,)

    @operation("get_peers", shapes.Comparison, query=YearQuery, plain=True)
    def get(self) -> Json:
        """A municipality beside its 類似団体, its prefecture and the nation, on public figures."""
        return _with_units(peers.compare(self.area, self.query.get("year")), shapes.Comparison)

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return ({"side": name} | _without_lists(side) for name, side in answer["sides"].items())
