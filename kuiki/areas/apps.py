from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AreasConfig(AppConfig):
    name = "kuiki.areas"
    verbose_name = _("Areas")

    def ready(self) -> None:
        from kuiki.areas import signals  # noqa: F401
