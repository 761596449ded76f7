"""Activity times factor as rows of data, for the sectors that follow the national reporting system."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from kuiki.factors.gases import GASES, mass_unit
from kuiki.formulas import Key, Origin, Quantity, is_absent, leaf, refuse_where_positive, total
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label

OPERATORS = Statistic(
    Label("事業者への照会、事業者の公表値、地方公共団体の統計", "Operators' own figures, or local statistics"),
    Label("区域内の事業者", "Operators in the area"),
)
GAS_FROM = Label("{gas}排出量（{source}）", "{gas} from {source}")
TOO_MUCH_RECOVERED = Label(
    "回収量が、回収前の排出量を超えています（{source}）。値と単位を確認してください",
    "More is recovered than would have been released ({source}). Check the values and their units",
)
# Equal amounts entered in different units may differ in their last binary digit.
_TOLERANCE = 1 + 1e-12


@dataclass(frozen=True)
class Activity:
    item: Item
    # By gas, the keys of the factors that apply. With none, the amount entered is itself the emission.
    factors: Mapping[str, Sequence[str]]


def activity_axis(activities: Sequence[Activity]) -> Breakdown:
    return Breakdown("activity", Label("排出活動", "Activity"), tuple(activity.item for activity in activities))


def activity_emissions(
    data: Inputs, indicator: Indicator, activities: Sequence[Activity]
) -> Iterator[tuple[str, str, Quantity]]:
    """The activity's id, the gas and its mass, for each activity that the area has."""
    by_id = {str(activity.item): activity for activity in activities}
    for member, amount in data.each(indicator, "activity"):
        for gas, keys in by_id[member].factors.items():
            parts = [amount * data.factor(key, unit=f"t-{gas}/{amount.unit}") for key in keys] or [amount]
            yield str(member), gas, gas_from(total(parts, mass_unit(gas)), gas, member.label)


def gas_from(mass: Quantity, gas: str, source: Label, reference: str = "") -> Quantity:
    return mass.to(mass_unit(gas)).named(GAS_FROM.format(gas=GASES[gas].label, source=source), reference)


def less_recovered(released: Quantity, recovered: Quantity, source: Label) -> Quantity:
    if is_absent(recovered):
        return released
    excess = recovered.to(released.unit) - released * _TOLERANCE
    return refuse_where_positive(released - recovered, excess, TOO_MUCH_RECOVERED.format(source=source))


def not_occurring(unit: str, reason: Label) -> Quantity:
    return leaf({}, 0.0, unit, Origin("assumption", reason), Key.NO)
