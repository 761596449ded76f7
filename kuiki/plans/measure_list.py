"""Adding measures to a plan's choices, and finding them in the catalogue."""

import unicodedata
from dataclasses import replace
from itertools import count

from kuiki.formulas import Quantity
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label, UserError
from kuiki.plans.methods import activities
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.catalogue import TABLES, Entry, catalogue
from kuiki.plans.methods.choices import Measure, PlanChoices
from kuiki.plans.methods.records import load
from kuiki.plans.methods.renewables.emissions import LOCAL_POWER

MOST_MEASURES = 200
TOO_MANY = Label(
    "対策は{most}件までです。似た対策をまとめるか、不要なものを外してください。",
    "A plan has up to {most} measures. Merge some or remove one first.",
)
ONE_EACH = Label(
    "対象の数は{year}年度の世帯数（1世帯に1つと仮定）", "Potential: households in FY{year}, taking one each"
)
# A home has one of these, so the number of households is their potential.
_ONE_A_HOME = (
    "home_heat_pump_water_heaters",
    "home_condensing_water_heaters",
    "home_energy_management",
    "home_energy_advice",
)
_WHOLE_SECTOR = "next_generation_vehicles"
# Hiragana finds katakana.
_KANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().translate(_KANA)


def search(words: str) -> list[Entry]:
    """The entries that have every word, in either language."""

    def text(entry: Entry) -> str:
        labels = (entry.name, entry.description, entry.indicator, SECTORS[entry.sector].label, TABLES[entry.table])
        return _folded(" ".join(f"{label.ja} {label.en}" for label in labels))

    wanted = _folded(words).split()
    return [entry for entry in catalogue().values() if all(word in text(entry) for word in wanted)]


def latest_activity(basis: Basis, activity: str, current_year: int) -> tuple[Quantity, int] | None:
    past = activities.history(basis, activity, current_year)
    return None if past is None else (past.pick(year=past.axes["year"][-1]), int(past.axes["year"][-1]))


def _free_id(choices: PlanChoices, stem: str) -> str:
    taken = {measure.id for measure in choices.measures}
    return next(name for number in count(1) if (name := stem if number == 1 else f"{stem}-{number}") not in taken)


def new_measure(choices: PlanChoices, entry: Entry, basis: Basis, current_year: int) -> Measure:
    """With what the area's statistics can say. Its uptake does not rise until staff set a goal."""
    fields: dict[str, object] = {"kind": entry.kind, "potential_unit": entry.potential_unit, "energy_unit": "%"}
    if entry.id in _ONE_A_HOME and (found := latest_activity(basis, "households", current_year)):
        fields |= {"potential": found[0].at(), "source": str(ONE_EACH.format(year=found[1]))}
    elif entry.id == _WHOLE_SECTOR:
        fields |= {"energy_use": 100}
    elif entry.id == LOCAL_POWER:
        fields |= {"kind": "rate", "energy_unit": "MWh", "saving_rate": 100}
    fields |= {"id": _free_id(choices, entry.id), "sector": entry.sector, "carrier": entry.carrier}
    return load(Measure, fields | {"catalogue": entry.id, "uptake_to": 0})


def ready_to_use(choices: PlanChoices, basis: Basis, current_year: int) -> list[Entry]:
    """Entries not yet in the plan that need nothing from staff but the uptake."""
    has_households = latest_activity(basis, "households", current_year) is not None
    ready = [_WHOLE_SECTOR, *(_ONE_A_HOME if has_households else ())]
    taken = {measure.catalogue for measure in choices.measures}
    return [catalogue()[name] for name in ready if name not in taken]


def own_measure(choices: PlanChoices, name: str, sector: str) -> Measure:
    fields = {"id": _free_id(choices, "own"), "sector": sector, "name": name.strip(), "kind": "entered"}
    return load(Measure, fields | {"energy_unit": "%", "uptake_to": 0})


def with_measure(choices: PlanChoices, measure: Measure) -> PlanChoices:
    """In place of the one with its id, or else last."""
    measures = {each.id: each for each in choices.measures} | {measure.id: measure}
    if len(measures) > MOST_MEASURES:
        raise UserError(TOO_MANY, most=MOST_MEASURES)
    return replace(choices, measures=tuple(measures.values()))


def without_measure(choices: PlanChoices, measure_id: str) -> PlanChoices:
    return replace(choices, measures=tuple(each for each in choices.measures if each.id != measure_id))
