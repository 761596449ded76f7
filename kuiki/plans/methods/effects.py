"""One measure's effect, as if it were the only one (manual 3-3)."""

from kuiki.formulas import YEAR, Quantity, assumption, constant, numbers
from kuiki.labels import Label
from kuiki.plans.methods.bau import GRID_OUTLOOK
from kuiki.plans.methods.catalogue import catalogue
from kuiki.plans.methods.choices import NATIONAL_TARGET_YEAR, Measure
from kuiki.plans.methods.workings import Workings


def given(measure: Measure, value: float | None, unit: str, japanese: str, english: str) -> Quantity:
    label = Label("{what}（{name}）", "{what} ({name})").format(what=Label(japanese, english), name=measure.label)
    return assumption(value, unit, label, Label.plain(measure.source) if measure.source else None)


def _value(work: Workings, measure: Measure, own: float | None, unit: str, japanese: str, english: str) -> Quantity:
    """What staff typed, else the catalogue's value if it is of the same kind."""
    entry = catalogue().get(measure.catalogue)
    if own is None and entry and entry.kind == measure.kind:
        factor = work.basis.factor(entry.factor, NATIONAL_TARGET_YEAR)
        if factor.unit.converts_to(unit):
            return factor
    return given(measure, own, unit, japanese, english)


def uptake_rise(measure: Measure) -> Quantity:
    goal = given(measure, measure.uptake_to, "%", "目標の導入率", "Uptake aimed at")
    rise = goal - given(measure, measure.uptake_from, "%", "現状の導入率", "Uptake now")
    return rise.named(Label("導入率の増分", "Rise in uptake"))


def amount(measure: Measure) -> Quantity:
    """The measure's indicator once it is in full: things added, or the rise in uptake."""
    if measure.kind != "unit":
        return uptake_rise(measure)
    potential = given(measure, measure.potential, measure.potential_unit, "導入ポテンシャル", "Potential")
    return (potential * uptake_rise(measure)).named(Label("対策の導入量", "Amount introduced"))


def full_effect(work: Workings, measure: Measure, sector_emissions: Quantity) -> Quantity:
    """Manual 3-3: the yearly cut once the measure is in full, if it were the only one."""
    if measure.kind == "unit":
        per = f"t-CO2/({measure.potential_unit})"
        effect = amount(measure) * _value(work, measure, measure.unit_effect, per, "削減量原単位", "Unit effect")
    elif measure.kind == "rate":
        rate = _value(work, measure, measure.saving_rate, "%", "エネルギー削減率", "Energy saving rate")
        unit = measure.energy_unit
        if unit == "%":
            share = given(measure, measure.energy_use, unit, "部門の排出量に占める割合", "Share of the sector")
            return sector_emissions * share * uptake_rise(measure) * rate
        use = given(measure, measure.energy_use, unit, "対象設備のエネルギー使用量", "Energy used by the equipment")
        saved = (use * uptake_rise(measure) * rate).named(Label("エネルギー削減量", "Energy saved"))
        effect = saved if unit == "t-CO2" else saved * _emission_factor(work, measure)
    else:
        effect = given(measure, measure.effect, "t-CO2", "削減量", "Effect")
    return work.basis.as_co2e(effect)


def _emission_factor(work: Workings, measure: Measure) -> Quantity:
    if measure.emission_factor is None and measure.carrier == "electricity" and measure.energy_unit != "kL":
        return work.basis.factor(GRID_OUTLOOK, NATIONAL_TARGET_YEAR)
    return given(measure, measure.emission_factor, f"t-CO2/{measure.energy_unit}", "排出係数", "Emission factor")


def period(work: Workings, measure: Measure) -> tuple[int, int]:
    upcoming = [year for year in work.target_years if year > work.current_year] or [work.current_year + 1]
    start = measure.start_year or min(work.current_year + 1, measure.end_year or work.last_year + 1)
    return start, measure.end_year or max(start, upcoming[0])


def progress(work: Workings, measure: Measure, years: range, since: int) -> Quantity:
    """How much of the measure is in place, in even steps, counting only what comes after the year `since`."""
    start, end = period(work, measure)

    def done(year: Quantity) -> Quantity:
        return ((year - (start - 1)) / (end - start + 1)).at_least(0).at_most(1)

    share = done(numbers(YEAR, years))
    # What was in place by then is already in that year's emissions.
    share = share - done(constant(since)) if start <= since else share
    return share.named(Label("対策の進み具合", "Share of the measure in place"))
