from django.apps import AppConfig


class RollupConfig(AppConfig):
    name = "kuiki.rollup"

    def ready(self) -> None:
        from kuiki.inventory.loading import OUTLINE_STORES
        from kuiki.rollup.boundaries import store

        OUTLINE_STORES[:] = [store]
