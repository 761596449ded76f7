"""Making a group for a joint plan, and each member's consent."""

import re
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from kuiki.areas.access import area_view
from kuiki.areas.codes import get_area
from kuiki.areas.models import Area
from kuiki.inventory.models import BASE_YEAR
from kuiki.labels import UserError
from kuiki.rollup import groups, scopes
from kuiki.rollup.models import Group, State, Subject
from kuiki.rollup.views.frame import group_of, groups_of, page, read_or_post
from kuiki.rollup.views.submissions import standing
from kuiki.rollup.views.sums import views_of


class GroupForm(forms.Form):
    name = forms.CharField(label=_("Name of the group"), max_length=100)
    members = forms.MultipleChoiceField(label=_("Members"), widget=forms.CheckboxSelectMultiple, required=False)
    others = forms.CharField(
        label=_("Members in other prefectures"), help_text=_("Area codes, separated by spaces."), required=False
    )
    base_year = forms.IntegerField(label=_("Base year"), initial=BASE_YEAR)
    target_year = forms.IntegerField(label=_("Year of the joint target"), required=False)
    target_percent = forms.FloatField(label=_("Joint reduction against the base year"), required=False)

    def __init__(self, area: Area, group: Group | None, data: Any) -> None:
        nearby = scopes.municipalities(area.nation_code).filter(parent=area.prefecture_code).exclude(code=area.code)
        choices = {each.code: str(each) for each in nearby}
        initial: dict[str, Any] = {}
        if group:
            codes = list(group.members.exclude(code=area.code).values_list("code", flat=True))
            initial = forms.model_to_dict(group, exclude=["members"])
            initial |= {"members": codes, "others": " ".join(code for code in codes if code not in choices)}
        super().__init__(data, initial=initial)
        self.fields["members"].choices = list(choices.items())  # type: ignore[attr-defined]


@require_safe
@area_view()
def listing(request: HttpRequest, area: Area) -> HttpResponse:
    return page(request, area, "groups", "groups", groups=groups_of(area).prefetch_related("members"))


@read_or_post
@area_view(edit=True)
def edit(request: HttpRequest, area: Area, group: int | None = None) -> HttpResponse:
    stored = None if group is None else group_of(area, group)
    if stored and stored.area_id != area.code:
        raise PermissionDenied
    form = GroupForm(area, stored, request.POST if request.method == "POST" else None)
    if form.is_valid():
        fields = dict(form.cleaned_data)
        try:
            fields["members"] += [get_area(code).code for code in re.findall(r"[^\s,、]+", fields.pop("others"))]
            saved = groups.save(area, request.user, group=stored, **fields)
        except UserError as error:
            form.add_error(None, str(error))
        else:
            return redirect("rollup:group_members", area.code, saved.pk)
    return page(request, area, "group_form", "groups", form=form, group=stored)


@read_or_post
@area_view()
def members(request: HttpRequest, area: Area, group: int) -> HttpResponse:
    found = group_of(area, group)
    if request.method == "POST":
        if request.POST.get("action") == "delete":
            groups.delete(found, request.user)
            messages.success(request, _("The group was deleted."))
        elif request.POST.get("action") == "leave":
            groups.leave(found, area, request.user)
            messages.success(request, _("You have left the group."))
        return redirect("rollup:groups", area.code)
    consents = found.submissions.filter(state=State.ACCEPTED).defer("content")
    shared = {(each.area_id, each.subject): each for each in consents}
    rows = [(each, [shared.get((each.code, subject)) for subject in Subject]) for each in found.members.all()]
    is_member = any(each == area for each, _shared in rows)
    subjects = [standing(area, subject, consents) for subject in Subject] if is_member else []
    views = views_of(request, area, found, nation=False)
    return page(request, area, "group_members", "groups", group=found, rows=rows, subjects=subjects, views=views)
