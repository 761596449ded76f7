from django.apps import AppConfig

from kuiki.inventory.apps import OUTLINE_STORES


class RollupConfig(AppConfig):
    name = "kuiki.rollup"

    def ready(self) -> None:
        OUTLINE_STORES.add("kuiki.rollup.boundaries.store")
