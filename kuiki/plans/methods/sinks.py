"""The removals that a plan expects, and how they count towards its target (table 1-116)."""

from kuiki.formulas import YEAR, Quantity, constant, interpolate, numbers
from kuiki.inventory.methods.sink_accounting import SEPARATE, SINK_COUNTING
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import typed
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.stacking import added_removals
from kuiki.plans.methods.workings import Workings

ACCOUNTING = {str(way): way.label for way in SINK_COUNTING.choices}
EXPECTED = Label("見込む吸収量", "Removals expected")
NO_REMOVALS = Label(
    "吸収量を目標に含める設定ですが、吸収量がありません。「データ」のページで森林などを推計するか、見込む吸収量を入力してください。",
    "The target counts removals, but there are none. Estimate the forest or another sink on the Data page, "
    "or type the removals that you expect.",
)


def expected_removals(work: Workings) -> Quantity | None:
    """Typed values, which stand for everything; else the current year's, plus what measures add."""

    def find() -> Quantity | None:
        if given := work.choices.sinks.removals:
            values = work.basis.as_co2e(typed(YEAR, given, "t-CO2", EXPECTED))
            return interpolate(values, work.years, before="hold", after="hold")
        actual, added = work.outcome.figure("inventory.removals"), added_removals(work)
        if added is not None:
            added = added.otherwise(every_year(constant(0, added.unit), work.years))
        if actual is None:
            return added
        held = every_year(actual.quantity.pick(year=work.current_year), work.years)
        return held if added is None else held + added

    return work.once("expected removals", find)


def counted_removals(work: Workings) -> Quantity | None:
    """What a path may take off its emissions. The base year takes nothing, so the credit phases in from there."""
    if work.choices.sinks.accounting == SEPARATE:
        return None
    removals = expected_removals(work)
    if removals is None:
        raise UserError(NO_REMOVALS)
    phase = ((numbers(YEAR, work.years) - work.base_year) / (work.target_years[0] - work.base_year)).at_most(1)
    return (removals * phase).named(Label("目標に算入する吸収量", "Removals counted towards the target"))
