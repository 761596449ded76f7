from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import pre_save
from django.utils.translation import gettext_lazy as _

# The app that draws maps lies above this one. It names here its function of a reading and a revision, which stores
# the outlines and returns how many changed.
OUTLINE_STORES: set[str] = set()


class InventoryConfig(AppConfig):
    name = "kuiki.inventory"
    verbose_name = _("Inventory")

    def ready(self) -> None:
        pre_save.connect(_date_new_area, sender="areas.Area")


def _date_new_area(instance: Any, raw: bool, **others: Any) -> None:
    """An area added by form joins the sums of later runs only. The areas app cannot ask for the revision itself."""
    if instance._state.adding and not raw and not instance.since_revision and instance.kind == "municipality":
        revisions = apps.get_model("inventory", "Revision").objects
        latest = revisions.order_by("pk").values_list("pk", flat=True).last()
        instance.since_revision = latest + 1 if latest else 0
