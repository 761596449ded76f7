from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FactorsConfig(AppConfig):
    name = "kuiki.factors"
    verbose_name = _("Factors")
