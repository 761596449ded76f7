"""What the combustion methods share."""

from kuiki.labels import Label

# Each gas with the suffix of its factor families.
GASES = {"CH4": "ch4", "N2O": "n2o"}


def emitted(gas: str, japanese: str, english: str) -> Label:
    formula = {"CH4": "CH₄", "N2O": "N₂O"}[gas]
    return Label(f"{japanese}の{formula}排出量", f"{formula} from {english}")
