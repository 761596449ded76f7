"""An area moves to a new edition when its staff choose, and its earlier years may stay as published."""

from typing import Any

from django.db import transaction

from kuiki.areas import audit
from kuiki.areas.models import Area, Topic
from kuiki.factors.models import Edition
from kuiki.inventory import runs
from kuiki.inventory.methods.evaluation import Figure
from kuiki.inventory.models import Run
from kuiki.inventory.pins import Pins, change_settings
from kuiki.labels import Label, UserError

RECOMPUTED = Label(
    "確認している間に現況推計が計算し直されました。変わる値をもう一度確認してください。",
    "The inventory was computed again while you were looking. Review what would change once more.",
)
MOVED = Label(
    "すべての年度の係数を、版「{name}」に切り替えました。", "Moved every year to the factor edition “{name}”."
)
MOVED_FROM = Label(
    "{year}年度以降の係数を、版「{name}」に切り替えました。", "Moved to the factor edition “{name}” from FY{year} on."
)


def newer_edition(area: Area) -> Edition | None:
    """The latest edition, if the area's inventory uses another."""
    latest = Edition.objects.published().first()
    return latest if Run.objects.filter(area=area, is_current=True).exclude(edition=latest).exists() else None


def editions_by_year(run: Run) -> dict[int, str]:
    """As in `Factors.edition_of`, a year before those that stay goes with the first of them."""
    first = min(map(int, run.earlier_editions), default=0)
    return {year: run.earlier_editions.get(str(max(year, first)), run.edition.name) for year in run.years}


def pins_after(run: Run, edition: Edition, first_year: int | None) -> Pins:
    """`edition` from `first_year` on, or in every year. Data and choices stay, so only factors make the difference."""
    kept = {year: name for year, name in editions_by_year(run).items() if first_year and year < first_year}
    earlier = {str(year): name for year, name in kept.items() if name != edition.name}
    return Pins.of(run).but(edition=edition, earlier_editions=earlier)


def figures_after(run: Run, edition: Edition, first_year: int | None) -> list[Figure]:
    """A year that stays keeps its stored figures, whatever has happened to the formulas since."""
    fresh = runs.preview(run.area, pins_after(run, edition, first_year))
    if first_year is None:
        return fresh
    kept = [figure for figure in runs.figures_of(run) if figure.year < first_year]
    return [*kept, *(figure for figure in fresh if figure.year >= first_year)]


def move(run: Run, edition: Edition, first_year: int | None, user: Any = None) -> None:
    """`run` is the one whose difference the editor saw."""
    pins, figures = pins_after(run, edition, first_year), figures_after(run, edition, first_year)
    with transaction.atomic():
        change_settings(run.area, edition=edition, earlier_editions=dict(pins.earlier_editions))
        if runs.current_run(run.area) != run:
            raise UserError(RECOMPUTED)
        runs.adopt(run.area, pins, figures, user)
        sentence = (MOVED_FROM if first_year else MOVED).format(name=edition.name, year=first_year)
        audit.record(Topic.SETTINGS, sentence, user, run.area)
