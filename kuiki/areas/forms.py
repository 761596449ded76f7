from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.utils.translation import gettext_lazy as _

from kuiki.areas.builtin import WITHOUT_STATISTICS
from kuiki.areas.codes import Successors, parse_area_code
from kuiki.areas.models import Area, AreaClass, Kind
from kuiki.labels import UserError


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("The user name or the password is wrong. Capital and small letters count as different.")
    }


class MunicipalityForm(forms.ModelForm):
    code = forms.CharField(label=_("Local government code"), help_text=_("Five digits, or six with the check digit."))
    area_class = forms.ChoiceField(
        label=_("Class of municipality"),
        choices=[choice for choice in AreaClass.choices if choice[0] != AreaClass.PREFECTURE],
        initial=AreaClass.OTHER,
    )

    class Meta:
        model = Area
        fields = ["code", "name", "name_en", "area_class"]

    def clean_code(self) -> str:
        try:
            code = parse_area_code(self.cleaned_data["code"])
        except UserError as error:
            raise forms.ValidationError(str(error)) from error
        if len(code) != 5:
            raise forms.ValidationError(_("This is not the code of a municipality."))
        if existing := Area.objects.filter(code=code).first():
            raise forms.ValidationError(_("%(name)s already has this code."), params={"name": existing})
        if (successor := Successors.load().resolve(code)) != code:
            raise forms.ValidationError(_("This code has been replaced by %(code)s."), params={"code": successor})
        prefecture = Area.objects.filter(code=code[:2], kind=Kind.PREFECTURE).first()
        if prefecture is None:
            raise forms.ValidationError(_("The first two digits are not the code of a prefecture."))
        self.instance.parent = prefecture
        self.instance.is_sample = prefecture.is_sample
        self.instance.has_statistics = code not in WITHOUT_STATISTICS
        return code
