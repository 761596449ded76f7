"""Groups of municipalities that write a joint plan."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from kuiki.areas import access
from kuiki.areas.models import Area, Kind
from kuiki.inventory.models import BASE_YEAR
from kuiki.labels import Label, UserError
from kuiki.rollup import scopes, submissions
from kuiki.rollup.models import Group, State

FIRST_YEAR, LAST_YEAR = 1990, 2100
BAD_NAME = Label("グループの名前を100文字以内で入力してください。", "Give the group a name of up to 100 characters.")
NOT_MEMBERS = Label(
    "{codes}はグループに加えられません。区や都道府県は加えられず、架空の団体と実在の団体も混ぜられません。",
    "These cannot be members: {codes}. Members are municipalities, and the sample does not mix with real ones.",
)
TOO_FEW = Label("市区町村を2つ以上選んでください。", "Choose at least two municipalities.")
LEAD_STAYS = Label(
    "とりまとめ団体は抜けられません。不要になったグループは削除してください。",
    "The area that leads a group cannot leave it. Delete the group if it is no longer needed.",
)
BAD_TARGET = Label(
    "共同の目標には、基準年度より後の目標年度と、0～100%の削減率の両方を入力してください。",
    "A joint target needs both a year after the base year and a reduction of 0 to 100%.",
)
BAD_BASE_YEAR = Label(
    "基準年度は{first}～{last}の西暦で入力してください。", "The base year must be from {first} to {last}."
)


@transaction.atomic
def save(
    lead: Area,
    user: Any,
    *,
    name: str,
    members: Collection[str],
    base_year: int = BASE_YEAR,
    target_year: int | None = None,
    target_percent: float | None = None,
    group: Group | None = None,
) -> Group:
    """Create a group, or change one that `lead` leads.

    Members consented to the group as it was, so a new member ends every consent; one who is removed takes its own.
    """
    if (user and not access.can_edit(user, lead)) or (group and group.area_id != lead.code):
        raise PermissionDenied
    codes = {*members, lead.code} if lead.kind == Kind.MUNICIPALITY else set(members)
    _check(lead, name.strip(), codes, base_year, target_year, target_percent)
    group = Group.objects.select_for_update().get(pk=group.pk) if group else Group(area=lead)
    group.name, group.base_year = name.strip(), base_year
    group.target_year, group.target_percent = target_year, target_percent
    group.save()
    consents = group.submissions.filter(state=State.ACCEPTED)
    has_newcomers = codes - set(group.members.values_list("code", flat=True))
    submissions.end(consents if has_newcomers else consents.exclude(area__in=codes), State.WITHDRAWN, user)
    group.members.set(Area.objects.filter(code__in=codes))
    return group


def _check(lead: Area, name: str, codes: set[str], base_year: int, year: int | None, percent: float | None) -> None:
    if not 0 < len(name) <= 100:
        raise UserError(BAD_NAME)
    if wrong := codes - set(scopes.municipalities(lead.nation_code).values_list("code", flat=True)):
        raise UserError(NOT_MEMBERS, codes=", ".join(sorted(wrong)))
    if len(codes) < 2:
        raise UserError(TOO_FEW)
    if not FIRST_YEAR <= base_year <= LAST_YEAR:
        raise UserError(BAD_BASE_YEAR, first=FIRST_YEAR, last=LAST_YEAR)
    is_whole = year is not None and percent is not None and base_year < year <= LAST_YEAR and 0 <= percent <= 100
    if (year, percent) != (None, None) and not is_whole:
        raise UserError(BAD_TARGET)


@transaction.atomic
def leave(group: Group, area: Area, user: Any) -> None:
    if not access.can_edit(user, area):
        raise PermissionDenied
    if group.area_id == area.code:
        raise UserError(LEAD_STAYS)
    Group.objects.select_for_update().get(pk=group.pk).members.remove(area)
    submissions.end(group.submissions.filter(area=area, state=State.ACCEPTED), State.WITHDRAWN, user)


def delete(group: Group, user: Any) -> None:
    if not access.can_edit(user, group.area):
        raise PermissionDenied
    group.delete()
