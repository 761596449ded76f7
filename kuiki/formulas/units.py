"""Units as products of atoms, with Pint working out dimensions and scales.

Each substance has a dimension of its own, so tonnes of carbon, of CO2, of dry matter and of CO2
equivalent under each GWP set never convert into one another.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from kuiki.labels import Label, UserError

MASSES = ("mg", "g", "kg", "t", "kt", "Gg", "Mt")
SUBSTANCES = {
    "CO2": Label.plain("CO₂"),
    "CH4": Label.plain("CH₄"),
    "N2O": Label.plain("N₂O"),
    "C": Label.plain("C"),
    "N": Label.plain("N"),
    "BOD": Label.plain("BOD"),
    "dry": Label("乾燥", "dry"),
    "gas": Label("ガス", "gas"),
    "CO2e-AR4": Label.plain("CO₂e(AR4)"),
    "CO2e-AR5": Label.plain("CO₂e"),
}
MAGNITUDES = {
    10**2: Label("百", "100 "),
    10**3: Label("千", "1,000 "),
    10**4: Label("万", "10,000 "),
    10**6: Label("百万", "million "),
    10**8: Label("億", "100 million "),
    10**9: Label("十億", "billion "),
    10**12: Label("兆", "trillion "),
}
_PREFIXES = {
    spelling: size
    for size, label in MAGNITUDES.items()
    for spelling in (label.ja, label.en.replace(" ", ""), str(size), f"{size:,}")
} | {"thousand": 10**3, "100万": 10**6, "10億": 10**9}
_LONGEST_UNIT = 60


class UnitError(UserError):
    """A unit is unknown, or two units measure different things."""


@dataclass(frozen=True)
class _Atom:
    id: str
    label: Label
    dimension: tuple[tuple[str, float], ...]
    scale: float


@dataclass(frozen=True)
class Unit:
    atoms: tuple[tuple[str, int], ...] = ()

    def __str__(self) -> str:
        return self._write(lambda atom: atom, "*") or "1"

    @property
    def label(self) -> Label:
        return _label(self)

    @property
    def dimension(self) -> tuple[tuple[str, float], ...]:
        return _measure(self)[0]

    def converts_to(self, other: "Unit | str") -> bool:
        return self.dimension == parse_unit(other).dimension

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = dict(self.atoms)
        for atom, exponent in other.atoms:
            powers[atom] = powers.get(atom, 0) + exponent * power
        return Unit(tuple((atom, exponent) for atom, exponent in powers.items() if exponent))

    def _write(self, name: Any, dot: str) -> str:
        above = [name(atom) for atom, power in self.atoms for _ in range(power)]
        below = [name(atom) for atom, power in self.atoms for _ in range(-power)]
        if not below:
            return dot.join(above)
        divisor = below[0] if len(below) == 1 else f"({dot.join(below)})"
        return f"{dot.join(above) or '1'}/{divisor}"


ONE = Unit()


@cache
def _catalogue() -> tuple[dict[str, _Atom], dict[str, str]]:
    """The atoms by id, and the id of every spelling."""
    import pint  # slow to import, and many commands never touch a unit

    lines = Path(__file__).with_name("units.txt").read_text(encoding="utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("|")] for line in lines if line.strip() and line[0] != "#"]
    registry: Any = pint.UnitRegistry(None)
    for name, definition, *_ in rows:
        registry.define(f"{_pint_name(name)} = {definition}")
    atoms: dict[str, _Atom] = {}
    spellings: dict[str, str] = {}
    for name, _, japanese, english, others in rows:
        scale, root = registry.get_root_units(_pint_name(name))
        atoms[name] = _Atom(name, Label(japanese, english), tuple(sorted(root.dimensionality.items())), float(scale))
        for spelling in (japanese, english, *others.split()):
            spellings.setdefault(_normalise(spelling), name)
    for spelling, mass in [pair for pair in spellings.items() if pair[1] in MASSES] + [(m, m) for m in MASSES]:
        for substance, label in SUBSTANCES.items():
            name, plain = f"{mass}-{substance}", atoms[mass]
            shown = Label.join([plain.label, label], "-", "-")
            atoms[name] = _Atom(name, shown, ((f"[{substance}]", 1),), plain.scale)
            for written in (substance, label.ja) if "CO2e" not in substance else (substance,):
                spellings[_normalise(f"{spelling}-{written}")] = spellings[_normalise(spelling + written)] = name
    return atoms, spellings | {name: name for name in atoms}


def _pint_name(name: str) -> str:
    return "percent" if name == "%" else name


def _normalise(text: str) -> str:
    return re.sub(r"[‐‑‒–—−]", "-", re.sub(r"\s", "", unicodedata.normalize("NFKC", text)))


@lru_cache(maxsize=2048)
def _atom(text: str) -> _Atom:
    atoms, spellings = _catalogue()
    if text in spellings:
        return atoms[spellings[text]]
    for prefix, size in _PREFIXES.items():
        if text.startswith(prefix) and text[len(prefix) :] in spellings:
            plain = atoms[spellings[text[len(prefix) :]]]
            label = Label.join([MAGNITUDES[size], plain.label], "", "")
            return _Atom(f"{size}{plain.id}", label, plain.dimension, plain.scale * size)
    raise UnitError(Label("単位「{unit}」は使えません。", "The unit “{unit}” is not known."), unit=text)


def parse_unit(text: Unit | str) -> Unit:
    """Read `t-CO2/kWh`, `kg-CH4/(head*day)`, `百万円` or `千m³`; an empty text or `1` has no unit."""
    return text if isinstance(text, Unit) else _parse(text)


@lru_cache(maxsize=2048)
def _parse(text: str) -> Unit:
    cleaned = _normalise(text).replace("頭・羽", "頭")
    if len(cleaned) > _LONGEST_UNIT:
        raise UnitError(Label("単位が長すぎます。", "The unit is too long."))
    unit = ONE
    for position, part in enumerate(cleaned.split("/")):
        for name in re.split(r"[*·・×]", part.removeprefix("(").removesuffix(")")):
            if name != "1" and cleaned:
                unit = unit.times(Unit(((_atom(name or text).id, 1),)), -1 if position else 1)
    return unit


@lru_cache(maxsize=4096)
def _label(unit: Unit) -> Label:
    return Label(
        unit._write(lambda atom: _atom(atom).label.ja, "・"), unit._write(lambda atom: _atom(atom).label.en, "·")
    )


@lru_cache(maxsize=4096)
def _measure(unit: Unit) -> tuple[tuple[tuple[str, float], ...], float]:
    powers: dict[str, float] = {}
    scale = 1.0
    for name, power in unit.atoms:
        atom = _atom(name)
        scale *= atom.scale**power
        for dimension, exponent in atom.dimension:
            powers[dimension] = powers.get(dimension, 0) + exponent * power
    return tuple(sorted(pair for pair in powers.items() if pair[1])), scale


@lru_cache(maxsize=4096)
def conversion(source: Unit | str, target: Unit | str) -> float:
    """What a number in `source` is multiplied by to be in `target`."""
    source, target = parse_unit(source), parse_unit(target)
    if source.dimension != target.dimension:
        raise UnitError(
            Label("単位「{source}」は「{target}」に換算できません。", "“{source}” cannot be converted to “{target}”."),
            source=source.label or "1",
            target=target.label or "1",
        )
    # Fifteen digits drop the binary noise, so that kt to t is exactly 1000.
    return float(f"{_measure(source)[1] / _measure(target)[1]:.15g}")


@lru_cache(maxsize=4096)
def without_ratios(unit: Unit) -> Unit:
    """The unit with % and ppm left out."""
    return Unit(tuple(pair for pair in unit.atoms if _atom(pair[0]).dimension))


@lru_cache(maxsize=4096)
def cancelled(unit: Unit) -> Unit:
    """The unit with like atoms above and below the line cancelled: MWh·t-CO2/kWh is t-CO2."""
    for above, _ in (pair for pair in unit.atoms if pair[1] > 0):
        for below, _ in (pair for pair in unit.atoms if pair[1] < 0):
            if _atom(above).dimension == _atom(below).dimension:
                return cancelled(unit.times(Unit(((above, -1), (below, 1)))))
    return unit


def similar_units(unit: Unit | str) -> list[Unit]:
    """The unit, then the single atoms that it converts to, for a list to pick from."""
    unit = parse_unit(unit)
    atoms = [atom for atom in _catalogue()[0].values() if atom.dimension == unit.dimension and atom.dimension]
    return list(dict.fromkeys([unit, *(Unit(((atom.id, 1),)) for atom in sorted(atoms, key=lambda a: a.scale))]))
