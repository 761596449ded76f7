"""What a reader must know before comparing two years' totals."""

from collections.abc import Iterable, Iterator, Sequence

from kuiki.inventory import runs
from kuiki.inventory.models import Run
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label
from kuiki.plans.methods.basis import sector_names

_AND_MORE = Label("{names}ほか{count}区分", "{names} and {count} more")
_OTHER_METHODS = Label(
    "{sectors}は基準年度と推計手法が異なり、増減にはその影響も含まれます。",
    "Some of the change comes from a method other than the base year's in: {sectors}.",
)
_OTHER_GASES = Label(
    "{sectors}は、推計できたガスの種類が基準年度と異なります。",
    "The gases that are estimated differ from the base year's in: {sectors}.",
)
_LACKS_GASES = Label("{sectors}には、推計できていないガスがあります。", "Some gases are not estimated in: {sectors}.")
_SECRET = Label(
    "{sectors}は統計の秘匿値を0として推計しており、実際の排出量はこれより多くなります。",
    "A confidential statistic counts as zero, so true emissions are higher, in: {sectors}.",
)


def some_names(sectors: Iterable[str], most: int = 99) -> Label:
    found = list(sectors)
    named = sector_names(found[:most])
    return _AND_MORE.format(names=named, count=len(found) - most) if found[most:] else named


def caveats(before: Amount, after: Amount, most: int = 99) -> Iterator[Label]:
    found: dict[Label, list[str]] = {_OTHER_METHODS: [], _OTHER_GASES: [], _LACKS_GASES: [], _SECRET: []}
    for sector in dict.fromkeys(figure.sector for figure in after.figures):
        old, new = (Amount(tuple(f for f in whole.figures if f.sector == sector)) for whole in (before, after))
        is_uneven = old.covered != new.covered
        applies = old.methods != new.methods, is_uneven, new.left_out and not is_uneven, "C" in (old.status, new.status)
        for sectors, is_so in zip(found.values(), applies, strict=True):
            sectors += [sector] if is_so else []
    return (text.format(sectors=some_names(sectors, most)) for text, sectors in found.items() if sectors)


def notes(adopted: Run, base_year: int, today: Run, year: int, sectors: Sequence[str]) -> list[Label]:
    """For a year of today's inventory against the base year as it was adopted."""
    before, after = (Summary(runs.figures_of(run)) for run in (adopted, today))
    return list(caveats(before.amount(base_year, sectors), after.amount(year, sectors)))
