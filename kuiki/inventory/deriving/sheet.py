"""What a derivation asks for, and the answers as quantities. No Django here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kuiki.formulas import Quantity, assumption, carbon_to_co2, nothing, parse_unit, total
from kuiki.inventory.methods.carriers import FUELS, KIND_OF, co2_factor, gigajoules
from kuiki.inventory.methods.carriers.fuels import fuel_factor, name_of
from kuiki.inventory.methods.inputs import Inputs
from kuiki.labels import Label, UserError

FUEL_UNITS = ("t", "kL", "1000m3", "1000Nm3", "GJ", "TJ")
NO_TEXT = Label("", "")
CARBON_FACTOR = Label("炭素排出係数", "Carbon factor")
_OF_FUEL = Label("{name}：{fuel}", "{name}: {fuel}")
WRONG_UNIT = Label(
    "{fuel}の単位は{units}のいずれかにするか、発熱量を入力してください。",
    "Give {fuel} in one of {units}, or enter its heat value.",
)
NOT_COUNTED = Label(
    "バイオマスと廃棄物由来の燃料のCO₂は0としています（廃棄物のCO₂は廃棄物の分野で計上します）。",
    "Biomass and fuels from waste count with no CO₂; that of waste is counted under waste.",
)
NEEDED = Label("「{name}」を入力してください。", "Enter “{name}”.")


class Number(NamedTuple):
    id: str
    label: Label
    unit: str
    required: bool = False
    help: Label = NO_TEXT
    maximum: float | None = None
    initial: float | None = None


class FuelList(NamedTuple):
    id: str
    label: Label
    units: tuple[str, ...] = FUEL_UNITS
    fuels: tuple[str, ...] = tuple(FUELS.items)


class Readings(NamedTuple):
    """Several measurements, each of the same numbers."""

    id: str
    label: Label
    columns: tuple[Number, ...]


class Pick(NamedTuple):
    id: str
    label: Label
    choices: Mapping[str, Label]
    help: Label = NO_TEXT


class Target(NamedTuple):
    """The factor that a result stands for; `unit` and `label` serve where the library lacks the key."""

    key: str
    unit: str
    label: Label


class Fuel(NamedTuple):
    fuel: str
    amount: float
    unit: str
    heat_value: float | None = None  # GJ in one `unit`
    carbon_factor: float | None = None  # t-C/GJ


Part = Number | FuelList | Readings | Pick


@dataclass(frozen=True)
class Answers:
    """`values` holds, by the id of each part: a number, a list of Fuel, a list of readings, or a choice."""

    data: Inputs
    values: Mapping[str, object]
    source: str = ""

    def typed(self, value: float | None, unit: str, label: Label) -> Quantity:
        return assumption(value, unit, label, Label.plain(self.source))

    def number(self, part: Number, is_needed: bool = False) -> Quantity:
        """An amount left empty is one that the supplier does not have."""
        value = self.values.get(part.id)
        if value is None and (part.required or is_needed):
            raise UserError(NEEDED, name=part.label)
        return self.typed(value, part.unit, part.label) if isinstance(value, int | float) else nothing(part.unit)

    def rows(self, part: FuelList | Readings) -> list:
        rows = self.values.get(part.id)
        return rows if isinstance(rows, list) else []

    def readings(self, part: Readings) -> list[list[Quantity]]:
        if not self.rows(part):
            raise UserError(NEEDED, name=part.label)
        return [[self.typed(row[each.id], each.unit, each.label) for each in part.columns] for row in self.rows(part)]

    def amount(self, row: Fuel) -> Quantity:
        return self.typed(row.amount, row.unit, name_of(row.fuel))

    def energy(self, row: Fuel) -> Quantity:
        unit, name = parse_unit(row.unit), name_of(row.fuel)
        if row.heat_value is not None and not unit.converts_to("GJ"):
            label = _OF_FUEL.format(name=Label("単位発熱量", "Heat value"), fuel=name)
            return (self.amount(row) * self.typed(row.heat_value, f"GJ/{row.unit}", label)).to("GJ")
        # A kilolitre converts to cubic metres, but nobody means that of a gas.
        usual = FUELS.by_id[row.fuel].units
        if row.unit not in usual and not unit.converts_to("GJ"):
            units = Label.join([parse_unit(each).label for each in usual])
            raise UserError(WRONG_UNIT, fuel=name, units=units)
        return gigajoules(self.data, row.fuel, self.amount(row))

    def _carbon_factor(self, row: Fuel) -> Quantity:
        if row.carbon_factor is None:
            return fuel_factor(self.data, "carbon_factor", row.fuel, "t-C/GJ", CARBON_FACTOR)
        return self.typed(row.carbon_factor, "t-C/GJ", _OF_FUEL.format(name=CARBON_FACTOR, fuel=name_of(row.fuel)))

    def carbon(self, part: FuelList, label: Label) -> Quantity:
        def of(row: Fuel) -> Quantity:
            if parse_unit(row.unit).converts_to("t-C"):
                return self.amount(row)
            name = Label("{fuel}の炭素量", "Carbon in {fuel}").format(fuel=name_of(row.fuel))
            return (self.energy(row) * self._carbon_factor(row)).named(name)

        if not self.rows(part):
            raise UserError(NEEDED, name=part.label)
        return total(map(of, self.rows(part)), "t-C").named(label)

    def co2(self, part: FuelList, energy: Callable[[Fuel], Quantity] | None = None) -> list[Quantity]:
        return [self._co2(row, (energy or self.energy)(row)) for row in self.rows(part)]

    def _co2(self, row: Fuel, energy: Quantity) -> Quantity:
        if row.carbon_factor is not None:
            factor = carbon_to_co2(self._carbon_factor(row))
        elif KIND_OF[row.fuel] in ("biomass", "waste"):
            factor = assumption(0, "t-CO2/GJ", Label("排出係数", "Emission factor"), NOT_COUNTED)
        else:
            factor = co2_factor(self.data, row.fuel)
        return (
            (energy * factor).to("t-CO2").named(Label("{fuel}のCO₂", "CO₂ from {fuel}").format(fuel=name_of(row.fuel)))
        )


@dataclass(frozen=True)
class Derivation:
    """The result is a supplier's factor if there is a `supply`, and otherwise the factor that `target` names."""

    id: str
    label: Label
    description: Label
    reference: Label
    sections: Sequence[tuple[Label, Sequence[Part]]]
    function: Callable[[Answers], Quantity]
    supply: str = ""
    target: Callable[[Answers], Target] | None = None

    @property
    def parts(self) -> list[Part]:
        return [part for _, parts in self.sections for part in parts]

    @property
    def lists_fuels(self) -> bool:
        return any(isinstance(part, FuelList) for part in self.parts)
