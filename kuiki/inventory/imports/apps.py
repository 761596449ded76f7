from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "kuiki.inventory.imports"
