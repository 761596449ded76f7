from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.translation import gettext_lazy as _

from kuiki.factors import locks


class FactorsConfig(AppConfig):
    name = "kuiki.factors"
    verbose_name = _("Factors")

    def ready(self) -> None:
        # SQLite alters a table by making it anew, which would lose triggers that a migration had created.
        pre_migrate.connect(locks.drop_triggers, sender=self)
        post_migrate.connect(locks.create_triggers, sender=self)
