"""Storing many values that a script sent, by the rules of the entry pages."""

from collections.abc import Sequence
from typing import Any

from kuiki.areas.models import Area
from kuiki.inventory import observations
from kuiki.inventory.loading import WARD, in_known_spelling
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.models import Revision
from kuiki.inventory.observations import Difference
from kuiki.inventory.own_layer import may_hold
from kuiki.inventory.readers.directory import is_ward
from kuiki.inventory.values import UNKNOWN_INDICATOR, InvalidValues, Value
from kuiki.labels import Label

NOT_ITS_OWN = Label(
    "独自の値を持てるのは、自区域、同じ都道府県内の区域、全国についてです（非公開の項目は自区域のみ）。",
    "An area holds values about itself, about areas of its prefecture and about the nation; "
    "confidential ones only about itself.",
)
ALSO_WRITTEN = Label("同じ値を、書き込みと削除の両方に指定しています。", "The same value is both written and removed.")


def _problem(value: Value, owner: Area | None) -> Label | None:
    if value.indicator not in INDICATORS:
        return UNKNOWN_INDICATOR.format(name=value.indicator)
    if is_ward(value.area):
        return WARD
    return NOT_ITS_OWN if owner and not may_hold(owner, value.area, INDICATORS[value.indicator]) else None


def write(
    values: Sequence[Value], remove: Sequence[Value], owner: Area | None, user: Any, *, description: str, dry_run: bool
) -> tuple[Difference, Revision | None]:
    """One revision, or none if nothing changes. Of `remove`, only the cells count."""
    problems = {value: problem for value in [*values, *remove] if (problem := _problem(value, owner))}
    with observations.writing():
        kept = in_known_spelling([value for value in values if value not in problems], owner)
        going = in_known_spelling([value for value in remove if value not in problems], owner)
        written = {value.cell for value in kept}
        problems |= {value: ALSO_WRITTEN for value in going if value.cell in written}
        try:
            difference = observations.compare(kept, owner, remove=list({value.cell: None for value in going}))
        except InvalidValues as error:
            problems |= dict(error.problems)
        if problems:
            order = {value.place: position for position, value in enumerate([*values, *remove])}
            raise InvalidValues(sorted(problems.items(), key=lambda pair: order[pair[0].place]))
        if dry_run or not difference:
            return difference, None
        revision = observations.open_revision(Revision.Kind.API, owner, user=user, description=description)
        return difference, observations.apply(difference, revision)
