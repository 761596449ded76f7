"""The additive logarithmic mean Divisia index (LMDI-I), which splits a change among factors with no residual."""

import math
from collections.abc import Sequence

from kuiki.formulas import Quantity, constant, log
from kuiki.labels import Label

Pair = tuple[Quantity, Quantity]  # before and after
_WEIGHT = Label("排出量の対数平均", "Logarithmic mean of emissions")
_ALL_TO_ONE = Label(
    "0または符号の変わる値があり対数をとれないため、その原因となった要因に増減のすべてを割り当てています。",
    "A value is zero or changes sign, so there is no logarithm. The whole change goes to the factor that does so.",
)
_BEFORE, _AFTER = Label("{name}（前）", "{name}, before"), Label("{name}（後）", "{name}, after")
# Closer than this, the quotient of two tiny differences is mostly rounding error.
_ALIKE = 1e-8


def _numbers(pair: Pair) -> tuple[float, float]:
    before, after = pair[0].at(), pair[1].at()
    if before is None or after is None:
        raise ValueError("a change can be split only between two numbers")
    return before, after


def _keeps_sign(pair: Pair) -> bool:
    before, after = _numbers(pair)
    return min(before, after) > 0 or max(before, after) < 0


def can_carry(level: Pair, following: Pair) -> bool:
    """Whether `following` is `level` times some ratio in both years: nothing comes of no activity."""
    return all(first != 0 or second == 0 for first, second in zip(_numbers(level), _numbers(following), strict=True))


def split(chain: Sequence[Pair], names: Sequence[Label]) -> list[Quantity]:
    """One effect for each link of a chain such as activity, energy, emissions. They add up to the change in the last.

    The first factor is the first link, and each further one is its link over the one before; `names` names them.
    """
    before, after = chain[-1]
    broken = next((number for number, link in enumerate(chain) if not _keeps_sign(link)), None)
    if broken is not None:
        none = constant(0, after.unit)
        return [((after - before) if number == broken else none).noted(_ALL_TO_ONE) for number in range(len(chain))]
    is_alike = math.isclose(*_numbers(chain[-1]), rel_tol=_ALIKE)
    weight = ((before + after) / 2 if is_alike else (after - before) / log(after / before)).named(_WEIGHT)
    effects = []
    for number, (link, name) in enumerate(zip(chain, names, strict=True)):
        if number:
            start, end = (
                (amount / per).named(text.format(name=name))
                for amount, per, text in zip(link, chain[number - 1], (_BEFORE, _AFTER), strict=True)
            )
        else:
            start, end = link
        effects.append(weight * log(end / start))
    return effects
