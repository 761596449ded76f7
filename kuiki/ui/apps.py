from django.apps import AppConfig
from django.utils.translation import get_language

from kuiki.labels import follow_language


class UiConfig(AppConfig):
    name = "kuiki.ui"

    def ready(self) -> None:
        follow_language(get_language)
