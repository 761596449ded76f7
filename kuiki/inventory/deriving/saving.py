"""Working out a derivation, and storing its result where the methods look for it."""

from dataclasses import dataclass, replace
from typing import Any

from django.utils import translation

from kuiki.areas.models import Area
from kuiki.factors import drafts
from kuiki.factors.checks import Entry
from kuiki.factors.editions import table_of
from kuiki.factors.models import Change, Edition
from kuiki.factors.suppliers import SupplierRows
from kuiki.factors.table import NO_NOTE, FactorRow, Factors
from kuiki.formulas import Quantity, Step, carbon_to_co2, explain
from kuiki.formulas.explanation import amount, as_text, describe
from kuiki.inventory import observations
from kuiki.inventory.deriving.sheet import Answers, Derivation, Target
from kuiki.inventory.methods.carriers import AREA_FACTOR, CITY_GAS, SUPPLIER_FACTOR, heat_value
from kuiki.inventory.methods.dataset import Geography, MemoryDataset, Region
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import OWN_FACTOR
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.pins import next_pins
from kuiki.inventory.values import LONGEST_TEXT, Value
from kuiki.labels import Label, UserError

# As the government's lists have them.
_SUPPLY_UNITS = {"electricity": "t-CO2/kWh", "city_gas": "t-CO2/1000m3", "heat": "t-CO2/GJ"}
_LONGEST_NOTE = 5000
NO_RESULT = Label("係数を計算できません：{causes}", "The factor cannot be worked out: {causes}")
NEGATIVE = Label(
    "係数がマイナスになります。入力した量と単位を確かめてください。",
    "The factor comes out negative. Check the amounts and their units.",
)
DERIVED = Label("{source}から計算（方法：{reference}）", "Derived from {source} (method: {reference})")


def inputs_for(owner: Area | Edition, year: int) -> Inputs:
    """An area derives with its own edition and values; a draft with its rows alone."""
    if isinstance(owner, Area):
        return next_pins(owner).inputs(owner.code, [year])
    nation = Region("00", Label("全国", "Japan"), "nation")
    return Inputs(Figures(MemoryDataset(), Geography([nation])), Factors(table_of(owner)), [nation.code], [year])


@dataclass(frozen=True)
class Result:
    derivation: Derivation
    answers: Answers
    factor: Quantity  # in the unit of its source's tables
    stored: Quantity  # in the unit in which the library has it
    target: Target | None  # None for a supplier's factor

    @property
    def step(self) -> Step:
        """Through to the stored value, unless that is only the same figure in another unit."""
        return explain(self.factor if self.stored.unit.converts_to(self.factor.unit) else self.stored)

    @property
    def amounts(self) -> list[str]:
        return list(dict.fromkeys(amount(explain(each)) for each in (self.factor, self.stored)))

    @property
    def source(self) -> str:
        return str(DERIVED.format(source=self.answers.source, reference=self.derivation.reference))

    def note(self, limit: int) -> str:
        """The formula, the numbers put into it and every input, in one paragraph."""
        step = self.step
        explanation = describe(step)
        inputs = dict.fromkeys(f"{leaf.label} {amount(leaf)}" for leaf in step.inputs() if leaf.label)
        sides = filter(None, [explanation.title, explanation.formula, explanation.numbers, explanation.shown])
        text = f"{' = '.join(sides)}. {Label('入力値：', 'Inputs: ')}{'; '.join(inputs)}"
        return text if len(text) <= limit else text[: limit - 1] + "…"


def _target(derivation: Derivation, answers: Answers) -> Target | None:
    """Under the library's name where it has the key, as that may cover more fuels than the one measured."""
    if derivation.target is None:
        return None
    target = derivation.target(answers)
    rows = answers.data.factors.edition.rows.get(target.key)
    return Target(target.key, rows[-1].unit, rows[-1].label) if rows else target


def work_out(derivation: Derivation, answers: Answers) -> Result:
    stored = factor = derivation.function(answers)
    if derivation.supply == CITY_GAS:
        # The methods divide by this same heat value, so the carbon factor comes back exactly.
        by_volume = carbon_to_co2(factor) * heat_value(answers.data, CITY_GAS)
        stored = by_volume.to(_SUPPLY_UNITS[CITY_GAS]).named(Label("都市ガスの排出係数", "City gas factor"))
    target = _target(derivation, answers)
    unit = target.unit if target else _SUPPLY_UNITS[derivation.supply]
    step = explain(stored := stored.to(unit))
    if step.value is None:
        causes = (" ".join(str(text) for text in (cause.label, cause.note) if text) for cause in step.missing())
        raise UserError(NO_RESULT, causes=" ".join(dict.fromkeys(causes)))
    if step.value < 0:
        raise UserError(NEGATIVE)
    return Result(derivation, answers, factor, stored, target)


def save_in_draft(result: Result, draft: Edition, supplier: str, user: Any) -> FactorRow:
    table, (year,) = result.answers.data.factors.edition, result.answers.data.years
    notes = []
    for language in ("ja", "en"):
        with translation.override(language):
            notes.append(result.note(_LONGEST_NOTE))
    row = FactorRow("", NO_NOTE, result.stored.at(), str(result.stored.unit), "", year, year, hold=False)
    row = replace(row, publication=result.source, note=Label(*notes))
    if result.target:
        row = replace(row, key=result.target.key, label=result.target.label)
    else:
        row = SupplierRows(table).row(row, result.derivation.supply, "basic", supplier)
    drafts.enter_years(draft, [Entry(row)], user, kind=Change.Kind.DERIVED)
    return row


def save_for_area(result: Result, area: Area, supplier: str, user: Any) -> None:
    """With no supplier's name, a supply's factor is that of the whole area. The revision keeps the full explanation."""
    supply, (year,) = result.derivation.supply, result.answers.data.years
    if result.target:
        indicator, breakdown = OWN_FACTOR, result.target.key
    elif supplier:
        indicator, breakdown = SUPPLIER_FACTOR, f"{supply}/basic/{supplier.replace('/', '／')}/all"
    else:
        indicator, breakdown = AREA_FACTOR, f"{supply}/basic"
    # Electricity is entered by hand in kg-CO2/kWh, so that is the unit in which staff should find it.
    quantity = result.stored.to(indicator.units_of(indicator.members(breakdown))[0]) if supply else result.stored
    cell = (area.code, indicator.id, year, breakdown)
    observations.save(
        [Value(*cell, quantity.at(), "", str(quantity.unit), result.source, result.note(LONGEST_TEXT))],
        area,
        user=user,
        description=str(result.derivation.label),
        file_name=f"{result.derivation.id}-{year}.txt",
        content=as_text(describe(result.step)).encode("utf-8-sig"),
    )
