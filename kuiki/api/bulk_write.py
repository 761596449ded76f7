"""Storing many values that a script sent, by the rules of the entry pages."""

from collections.abc import Sequence
from typing import Any

from kuiki.areas.models import Area
from kuiki.factors.editions import latest_edition, table_of
from kuiki.factors.table import FactorTable
from kuiki.formulas import conversion, parse_unit
from kuiki.inventory import observations
from kuiki.inventory.entry.edits import JUMP, amount_text
from kuiki.inventory.entry.grid import default_key
from kuiki.inventory.loading import WARD, in_known_spelling
from kuiki.inventory.methods.carriers.suppliers import AREA_FACTOR, SUPPLIER_FACTOR, usual_factor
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
UNUSUAL = Label(
    "{new} は、係数一覧にある同じ種類の値（{usual}）と10倍以上違います。"
    "単位を確認し、正しければ confirm_unusual を true にしてください。",
    "{new} differs tenfold or more from the library's factor of this kind, {usual}. "
    "Check the unit; if it is right, set `confirm_unusual`.",
)


def _doubt(value: Value, factors: FactorTable) -> Label | None:
    """A factor that is a slip of the unit away from the library's, which the entry pages also ask about."""
    indicator = INDICATORS[value.indicator]
    if indicator in (AREA_FACTOR, SUPPLIER_FACTOR):
        usual, unit = usual_factor(factors, indicator.split(value.breakdown)[0], value.year)
    elif (key := default_key(indicator, value.breakdown)) and (row := factors.find(key, value.year, hold=True)):
        usual, unit = row.value, row.unit
    else:
        return None
    if not (value.value and usual and parse_unit(value.unit).converts_to(unit)):
        return None
    ratio = abs(value.value * conversion(value.unit, unit) / usual)
    if round(max(ratio, 1 / ratio), 9) < JUMP:
        return None
    return UNUSUAL.format(new=amount_text(value), usual=amount_text(value._replace(value=usual, unit=unit)))


def _doubts(difference: Difference) -> dict[Value, Label]:
    factors = table_of(latest_edition())
    written = [*difference.new, *(value for _, value in difference.changed)]
    return {value: doubt for value in written if (doubt := _doubt(value, factors))}


def _problem(value: Value, owner: Area | None) -> Label | None:
    if value.indicator not in INDICATORS:
        return UNKNOWN_INDICATOR.format(name=value.indicator)
    if is_ward(value.area):
        return WARD
    return NOT_ITS_OWN if owner and not may_hold(owner, value.area, INDICATORS[value.indicator]) else None


def write(
    values: Sequence[Value],
    remove: Sequence[Value],
    owner: Area | None,
    user: Any,
    *,
    description: str,
    dry_run: bool,
    confirm_unusual: bool,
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
        else:
            problems |= {} if confirm_unusual else _doubts(difference)
        if problems:
            order = {value.place: position for position, value in enumerate([*values, *remove])}
            raise InvalidValues(sorted(problems.items(), key=lambda pair: order[pair[0].place]))
        if dry_run or not difference:
            return difference, None
        revision = observations.open_revision(Revision.Kind.API, owner, user=user, description=description)
        return difference, observations.apply(difference, revision)
