"""Greenhouse gases, their groups, and CO2 equivalent under a GWP set. No Django here."""

from kuiki.formulas import Member, Quantity
from kuiki.labels import Label

GAS = "gas"
GWP_SETS = {
    "AR5": Label("第5次評価報告書の値（2024年4月以降の施行令）", "Fifth Assessment Report (the Order from April 2024)"),
    "AR4": Label(
        "第4次評価報告書の値（2024年3月までの施行令）", "Fourth Assessment Report (the Order until March 2024)"
    ),
}
DEFAULT_GWP_SET = "AR5"
_HFC_NUMBERS = "23 32 41 125 134 134a 143 143a 152 152a 161 227ea 236fa 236ea 236cb 245ca 245fa 365mfc 43-10mee"
HFCS = tuple(f"HFC-{number}" for number in _HFC_NUMBERS.split())
PFCS = tuple(f"PFC-{number}" for number in ("14", "116", "218", "c216", "31-10", "c318", "41-12", "51-14", "91-18"))
# Reported in CO2 equivalent with no species, so their mass is not known.
MIXTURES = ("HFCs", "PFCs")
_SHOWN = {"CO2": "CO₂", "CH4": "CH₄", "N2O": "N₂O", "SF6": "SF₆", "NF3": "NF₃"}
GASES = {
    gas: Member(gas, _SHOWN.get(gas, gas), _SHOWN.get(gas, gas))
    for gas in ("CO2", "CH4", "N2O", "HFCs", *HFCS, "PFCs", *PFCS, "SF6", "NF3")
}
GAS_GROUPS = {
    "energy_co2": Label("エネルギー起源CO₂", "Energy-origin CO₂"),
    "other_co2": Label("非エネルギー起源CO₂", "Other CO₂"),
    **{gas: GASES[gas].label for gas in ("CH4", "N2O", "HFCs", "PFCs", "SF6", "NF3")},
}


def gas_group(gas: str, energy_origin: bool) -> str:
    if gas == "CO2":
        return "energy_co2" if energy_origin else "other_co2"
    return f"{gas[:3]}s" if gas[:3] in ("HFC", "PFC") else gas


def mass_unit(gas: str) -> str:
    return f"t-{gas}" if gas in ("CO2", "CH4", "N2O") else "t-gas"


def co2e_unit(gwp_set: str) -> str:
    """Each set has a unit of its own, so figures under different sets cannot be added."""
    return f"t-CO2e-{gwp_set}"


def gwp_set_of(quantity: Quantity) -> str | None:
    return next((name for name in GWP_SETS if quantity.unit.converts_to(co2e_unit(name))), None)
