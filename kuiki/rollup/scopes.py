"""Whose figures a roll-up adds, and which submissions it may use."""

from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet

from kuiki.areas.models import NATION, SAMPLE_NATION, Area, Kind
from kuiki.factors.gases import DEFAULT_GWP_SET
from kuiki.inventory.models import BASE_YEAR
from kuiki.inventory.pins import settings_of
from kuiki.inventory.readers.directory import is_ward
from kuiki.labels import Label, UserError
from kuiki.rollup.models import Group, State, Submission

NOT_A_PREFECTURE = Label("{area}は都道府県ではありません。", "{area} is not a prefecture.")


class Member(NamedTuple):
    code: str
    name: str
    name_en: str
    peer_group: str

    @property
    def label(self) -> Label:
        return Label(self.name, self.name_en or self.name)


@dataclass(frozen=True)
class Scope:
    label: Label
    members: list[Member]
    expected: int  # more than the members if some municipalities are not registered
    submissions: QuerySet[Submission]
    base_year: int = BASE_YEAR
    gwp_set: str = DEFAULT_GWP_SET
    area: Area | None = None  # the prefecture or nation
    group: Group | None = None


def municipalities(nation: str) -> QuerySet[Area]:
    """Those that make up a nation: no ward of a city, no joint association, nothing fictional in Japan."""
    areas = Area.objects.filter(kind=Kind.MUNICIPALITY, has_statistics=True, parent__parent=nation)
    return areas if nation == SAMPLE_NATION else areas.filter(is_sample=False)


def _members(areas: QuerySet[Area]) -> list[Member]:
    return [Member(*row) for row in areas.values_list(*Member._fields) if not is_ward(row[0])]


def _accepted(areas: QuerySet[Area], group: Group | None = None) -> QuerySet[Submission]:
    return Submission.objects.filter(area__in=areas, group=group, state=State.ACCEPTED)


def of_prefecture(area: Area) -> Scope:
    """With the base year and GWP set of the prefecture's own inventory. It is for the prefecture's staff."""
    if area.kind != Kind.PREFECTURE:
        raise UserError(NOT_A_PREFECTURE, area=area.label)
    areas, settings = municipalities(area.nation_code).filter(parent=area), settings_of(area)
    members, gwp_set = _members(areas), settings.choices.get("gwp_set", DEFAULT_GWP_SET)
    expected = max(area.municipality_count or 0, len(members))
    return Scope(area.label, members, expected, _accepted(areas), settings.base_year, gwp_set, area)


def of_group(group: Group) -> Scope:
    """What a member sent to its prefecture stays out: only what it shared with this group enters."""
    areas = municipalities(group.area.nation_code).filter(joint_groups=group)
    members = _members(areas)
    return Scope(Label.plain(group.name), members, len(members), _accepted(areas, group), group.base_year, group=group)


def of_nation(code: str = NATION, *, with_submissions: bool = False) -> Scope:
    """On public figures. Submissions were made to prefectures, so only an administrator may ask for them."""
    nation, areas = Area.objects.get(code=code, kind=Kind.NATION), municipalities(code)
    members = _members(areas)
    counts = nation.children.values_list("municipality_count", flat=True)
    submissions = _accepted(areas) if with_submissions else Submission.objects.none()
    return Scope(nation.label, members, max(sum(filter(None, counts)), len(members)), submissions, area=nation)
