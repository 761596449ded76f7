"""Everything that decides an inventory's figures, and the way from that to a live evaluation."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from django.db import transaction

from kuiki.areas import audit
from kuiki.areas.models import Area, Topic
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.gases import GWP_SETS
from kuiki.factors.models import Edition
from kuiki.factors.table import Factors
from kuiki.inventory import bulk
from kuiki.inventory.methods.catalogue import OPTIONS
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.dataset import Geography
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import methods_of
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import InventorySettings, Run
from kuiki.inventory.observations import latest_revision
from kuiki.inventory.setting_words import changes_between, describe, flattened
from kuiki.inventory.store import StoredDataset, geography_at
from kuiki.labels import Label, UserError

NOT_OFFERED = Label("「{choice}」はこの区域では選べません。", "“{choice}” cannot be chosen for this area.")
SETTINGS_CHANGED = Label(
    "他の人が設定を変更しました。ページを開き直して、もう一度選んでください。",
    "Someone else has changed these settings. Open the page again and repeat your choice.",
)


@dataclass(frozen=True)
class Pins:
    revision: int
    edition: Edition
    choices: Choices = field(default_factory=Choices)
    earlier_editions: Mapping[str, str] = field(default_factory=dict)  # edition names by year

    @classmethod
    def of(cls, run: Run) -> "Pins":
        return cls(run.revision, run.edition, run.chosen, run.earlier_editions)

    def but(self, **changes: Any) -> "Pins":
        return replace(self, **changes)

    def factors(self) -> Factors:
        names = set(self.earlier_editions.values())
        editions = Edition.objects.in_bulk(names, field_name="name") if names else {}
        by_year = {int(year): table_of(editions[name]) for year, name in self.earlier_editions.items()}
        return Factors(table_of(self.edition), by_year)

    def inputs(self, code: str, years: Iterable[int], geography: Geography | None = None) -> Inputs:
        """One area's inputs, with its own values over the reference data."""
        figures = Figures(StoredDataset(self.revision, code), geography or geography_at(self.revision, [code]))
        return Inputs(figures, self.factors(), [code], years, self.choices)


def next_pins(area: Area) -> Pins:
    """What a run made now would use."""
    return next_pins_of([area.code])[area.code]


def next_pins_of(codes: Sequence[str]) -> dict[str, Pins]:
    """An area stays with its edition until its staff move. Areas with the defaults share one Pins."""
    revision = latest_revision()
    latest = latest_edition()

    @cache
    def defaults(edition_id: int) -> Pins:
        return Pins(revision, latest if edition_id == latest.pk else Edition.objects.get(pk=edition_id))

    pins = dict.fromkeys(codes, defaults(latest.pk))
    for batch in bulk.batches(codes):
        for code, edition_id in Run.objects.filter(area__in=batch, is_current=True).values_list("area", "edition"):
            pins[code] = defaults(edition_id)
        for row in InventorySettings.objects.filter(area__in=batch):
            edition = (defaults(row.edition_id) if row.edition_id else pins[row.area_id]).edition
            pins[row.area_id] = Pins(revision, edition, Choices.from_json(row.choices), row.earlier_editions)
    return pins


def settings_of(area: Area) -> InventorySettings:
    """The stored settings, or unsaved defaults."""
    return InventorySettings.objects.filter(area=area).first() or InventorySettings(area=area)


@transaction.atomic
def change_settings(area: Area, *, version: int | None = None, **changes: Any) -> InventorySettings:
    """Change fields of `Choices` or of `InventorySettings`. `version` is the one the editor saw.

    `methods`, `options` and `excluded` are merged into what is there; a value of None removes its entry.
    """
    InventorySettings.objects.get_or_create(area=area)
    row = InventorySettings.objects.select_for_update().get(area=area)
    if version is not None and version != row.version:
        raise UserError(SETTINGS_CHANGED)
    before, chosen = flattened(row), Choices.from_json(row.choices).to_json()
    for name, value in changes.items():
        if name not in chosen:
            setattr(row, name, value)
        elif isinstance(chosen[name], dict):
            chosen[name] = {key: entry for key, entry in (chosen[name] | dict(value)).items() if entry is not None}
        else:
            chosen[name] = value
    _check(Choices.from_json(chosen), area)
    row.choices, row.version = Choices.from_json(chosen).to_json(), row.version + 1
    row.save()
    if said := [describe(key, new) for key, (_, new) in changes_between(before, flattened(row)).items()]:
        audit.record(Topic.SETTINGS, Label.join(said, "、", "; "), area=area)
    return row


def _check(choices: Choices, area: Area) -> None:
    wrong = [sector for sector in (*choices.methods, *choices.excluded, *choices.no_fallback) if sector not in SECTORS]
    wrong = wrong or [
        f"{sector}/{method}"
        for sector, method in choices.methods.items()
        if method not in [entry.id for entry in methods_of(sector, area.kind)]
    ]
    for name, value in choices.options.items():
        picked = [value] if isinstance(value, str) else value
        if name not in OPTIONS or (OPTIONS[name].choices and not set(picked) <= set(OPTIONS[name].choices)):
            wrong.append(f"{name}={value}")
    if wrong or choices.gwp_set not in GWP_SETS:
        raise UserError(NOT_OFFERED, choice=wrong[0] if wrong else choices.gwp_set)
