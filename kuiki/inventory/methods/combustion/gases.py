"""What the combustion methods share."""

from kuiki.formulas import Quantity, missing, where_listed
from kuiki.inventory.methods.carriers import by_carrier
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import CARRIER
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label

# Each gas with the suffix of its factor families.
GASES = {"CH4": "ch4", "N2O": "n2o"}
_NONE_BURNT = Label("エネルギー使用量のうち対象の燃料はなし", "None of the energy used is such a fuel")


def emitted(gas: str, japanese: str, english: str) -> Label:
    formula = {"CH4": "CH₄", "N2O": "N₂O"}[gas]
    return Label(f"{japanese}の{formula}排出量", f"{formula} from {english}")


def sector_energy(data: Inputs, sector: str, otherwise: str = "") -> Quantity:
    """The energy use behind a sector's CO2; `otherwise` names a method to ask if the one in force gives none."""
    energy = data.energy(sector)
    if energy is not None:
        return energy
    if otherwise and (give := data.outcome(sector, otherwise).energy):
        return give()
    unknown = Label(
        "{name}の燃料使用量（選んだ手法では求まりません）", "Fuel use of {name}, which its method does not give"
    )
    return by_carrier({"oil_products": missing("GJ", unknown.format(name=SECTORS[sector].label))})


def zero_if_none_burnt(amount: Quantity, energy: Quantity) -> Quantity:
    """Where `amount` is absent, it is zero if the sector's `energy` is known, and missing if that is not."""
    zero = (energy.sum(CARRIER).required() * 0).read_as(amount.unit).named(_NONE_BURNT)
    return where_listed(amount, amount, zero)
