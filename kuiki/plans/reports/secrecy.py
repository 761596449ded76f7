"""Which sectors cannot be shown to the public, because a facility's return could be worked out from them."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence

from kuiki.formulas import Explainer, Step
from kuiki.inventory.analysis.confidential import confidential_figures
from kuiki.inventory.methods.evaluation import Evaluation
from kuiki.inventory.methods.facilities import FACILITY, IDENTIFYING_COUNT

# One confidential value, as digests of whose it is and of which value it is. Whose is empty if it has no name.
Return = tuple[str, str]
# The returns that one shown figure adds up.
Sum = frozenset[Return]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def _returns(step: Step) -> Sum:
    return frozenset(
        (_digest(str(name)) if (name := dict(each.place).get(FACILITY)) else "", _digest(each.origin.id, each.value))
        for each in step.inputs()
        if each.origin and each.origin.confidential and each.value
    )


def sums_by_year(evaluation: Evaluation) -> dict[tuple[str, int], Sum]:
    """What is in each sector's figure of each year, if anything confidential is."""
    data, explainer, found = evaluation.data, Explainer(), {}
    for sector in (sector for sector in data.choices.sectors if sector in data.choices.methods):
        amount = evaluation.sector(sector).estimated_co2e
        for year in data.years:
            if amount.at(year=year) is not None and (returns := _returns(explainer.step(amount, year=year))):
                found[sector, year] = returns
    return found


def sums_of(evaluation: Evaluation) -> dict[str, set[Sum]]:
    """The same by sector."""
    found: dict[str, set[Sum]] = {}
    for (sector, _), returns in sums_by_year(evaluation).items():
        found.setdefault(sector, set()).add(returns)
    return found


def isolates(sums: Iterable[Sum]) -> bool:
    """Whether adding and subtracting these figures might leave the returns of only one or two facilities.

    Returns that are in exactly the same figures stay together under any such arithmetic, so it is enough that
    each such group has three facilities. Returns with no name are judged by their count, in `too_few`.
    """
    places: dict[Return, list[int]] = {}
    for number, returns in enumerate(set(sums)):
        for each in returns:
            places.setdefault(each, []).append(number)
    groups: dict[tuple[int, ...], set[str]] = {}
    for (facility, _), numbers in places.items():
        groups.setdefault(tuple(numbers), set()).add(facility)
    is_whole = {numbers: len(numbers) == 1 and _alone(numbers[0], groups) for numbers in groups}
    return any(
        len(facilities - {""}) <= IDENTIFYING_COUNT and not ("" in facilities and is_whole[numbers])
        for numbers, facilities in groups.items()
    )


def _alone(number: int, groups: Iterable[tuple[int, ...]]) -> bool:
    """A count is of a whole figure, so it vouches for no part of one."""
    return sum(number in numbers for numbers in groups) == 1


def too_few(evaluation: Evaluation) -> set[str]:
    """The sectors in which some gas of some year rests on one or two facilities, or on an unknown number."""
    return {figure.sector for figure in confidential_figures(evaluation)} if evaluation.data.years else set()


def revealing(sums: Mapping[str, set[Sum]], shown: Sequence[Sum] = ()) -> set[str]:
    """The sectors to leave out, so that the rest isolate nobody, even with the figures that were `shown` before."""
    public, found = set(shown), set()
    for sector, own in sums.items():
        if isolates(public | own):
            found.add(sector)
        else:
            public |= own
    return found


def identifying(evaluation: Evaluation) -> set[str]:
    """Of one inventory on its own."""
    return too_few(evaluation) | revealing(sums_of(evaluation))
