from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from kuiki.areas.codes import get_area
from kuiki.areas.models import Area, Kind, Membership, Role, Topic
from kuiki.areas.search import search_areas
from kuiki.labels import UserError

LONGEST_NAME = 150


class AreaField(forms.CharField):
    """A code, or a name that fits one area."""

    def clean(self, value: Any) -> Area | None:
        if not (text := super().clean(value)):
            return None
        if text.isdecimal():
            try:
                return get_area(text)
            except UserError as error:
                raise forms.ValidationError(str(error)) from error
        found = search_areas(Area.objects.filter(kind__in=[Kind.PREFECTURE, Kind.MUNICIPALITY]), text)
        match list(found.filter(name=text)[:5]) or list(found[:5]):
            case []:
                raise forms.ValidationError(gettext("No area matches. Try a part of the name, or the code."))
            case [area]:
                return area
            case several:
                names = ", ".join(f"{area.code} {area}" for area in several)
                raise forms.ValidationError(gettext("Several areas match. Give the code: %(names)s") % {"names": names})


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=pgettext_lazy("staff", "Role"), choices=Role, initial=Role.EDITOR)
    area = AreaField(
        label=pgettext_lazy("staff", "Area"),
        required=False,
        help_text=_("Its name or code. Leave it empty for either kind of administrator."),
    )

    def clean(self) -> None:
        if not self.errors:
            Membership(role=self.cleaned_data["role"], area=self.cleaned_data["area"]).clean()


class PersonForm(forms.Form):
    name = UsernameField(
        label=pgettext_lazy("staff", "User name"),
        max_length=LONGEST_NAME,
        validators=[UnicodeUsernameValidator()],
        help_text=_("What they type to sign in, such as a staff number. No spaces."),
    )
    full_name = forms.CharField(label=pgettext_lazy("staff", "Full name"), max_length=LONGEST_NAME, required=False)


class InvitationForm(RoleForm, PersonForm):
    pass


class PeopleField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: User) -> str:
        return f"{obj.username} {obj.get_full_name()}".strip()


class HandoverForm(PersonForm):
    leaving = PeopleField(
        User.objects.none(),
        label=_("Who is leaving"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They lose this area. An account with no other role is suspended."),
    )
    has_account = forms.BooleanField(label=_("The successor already has a Kuiki account"), required=False)
    note = forms.CharField(
        label=_("Note for the successor"),
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("It goes into the audit log, where this area's staff can read it."),
    )
    field_order = ["leaving", "name", "full_name", "has_account", "note"]

    def __init__(self, area: Area, data: Any) -> None:
        super().__init__(data)
        staff = User.objects.filter(memberships__area=area).distinct().order_by("username")
        leaving: Any = self.fields["leaving"]
        # A form that is sent twice names someone who has left by then.
        leaving.queryset = staff if data is None else User.objects.all()
        leaving.widget.choices = [(user.pk, leaving.label_from_instance(user)) for user in staff]
        self.fields["name"].label = _("Successor's user name")

    def clean(self) -> None:
        name = self.cleaned_data.get("name")
        if name and self.cleaned_data["has_account"] and not User.objects.filter(username=name).exists():
            self.add_error("name", _("There is no account with this user name."))


class LogFilter(forms.Form):
    topic = forms.ChoiceField(
        label=pgettext_lazy("audit", "Kind"),
        choices=[("", pgettext_lazy("audit", "All")), *Topic.choices],
        required=False,
    )
    first = forms.DateField(
        label=pgettext_lazy("audit", "From"), required=False, widget=forms.DateInput({"type": "date"})
    )
    last = forms.DateField(label=pgettext_lazy("audit", "To"), required=False, widget=forms.DateInput({"type": "date"}))
    q = forms.CharField(label=_("Person, area or words"), required=False, max_length=200)
