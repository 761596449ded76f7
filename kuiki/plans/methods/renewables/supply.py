"""What exists, what could, and what is expected to be added, for power and for heat (manual 3-1-2)."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from kuiki.formulas import YEAR, Member, Quantity, constant, interpolate, nothing, stack, total, where_positive
from kuiki.formulas.display import format_significant
from kuiki.inventory.methods.local_statistics import RENEWABLE_CAPACITY
from kuiki.labels import Label
from kuiki.plans.methods.curves import every_year
from kuiki.plans.methods.renewables.choices import about
from kuiki.plans.methods.renewables.kinds import HEAT, POWER, PUBLISHED_AS, TECHNOLOGY, TIER, TIERS
from kuiki.plans.methods.renewables.study import Study, is_known, names_of

HOURS = constant(365 * 24, "h")
TOTAL = Label("合計", "total")
POWER_FIGURES = {
    "existing": Label("現状の設備容量", "Existing capacity"),
    "existing_generation": Label("現状の年間発電電力量", "Existing generation"),
    "capacity_factor": Label("設備利用率", "Capacity factor"),
    "potential": Label("導入ポテンシャル", "Potential"),
    "potential_generation": Label("ポテンシャルの年間発電電力量", "Generation of the potential"),
    "room": Label("導入可能量", "Potential not yet used"),
    "added": Label("追加する設備容量", "Capacity added"),
    "added_generation": Label("追加する年間発電電力量", "Generation added"),
    "capacity": Label("再エネの設備容量", "Renewable capacity"),
    "generation": Label("再エネの年間発電電力量", "Renewable generation"),
    "potential_used": Label("ポテンシャルに対する割合", "Share of the potential"),
    "allotted": Label("2030年度の導入量の目安", "Guide to capacity in FY2030"),
    "allotted_generation": Label("目安の年間発電電力量", "Generation of the guide"),
}
HEAT_FIGURES = {
    "existing": Label("現状の再エネ熱", "Existing renewable heat"),
    "potential": Label("再エネ熱のポテンシャル", "Potential for heat"),
    "room": Label("再エネ熱の導入可能量", "Potential for heat not yet used"),
    "added": Label("追加する再エネ熱", "Heat added"),
    "capacity": Label("再エネ熱の供給量", "Renewable heat"),
    "potential_used": Label("再エネ熱のポテンシャルに対する割合", "Share of the potential for heat"),
}
NATIONAL_FIELDS = {
    "national_outlook": Label("全国の2030年度の導入見込み量", "National outlook for FY2030"),
    "national_potential": Label("全国のポテンシャル", "National potential"),
}
_NOT_ADDED_UP = ("capacity_factor", "potential_used")
ABOVE_POTENTIAL = Label(
    "{name}の{year}年度の目標（{target} {unit}）が、ポテンシャル（{potential} {unit}）を上回っています。"
    "目標かポテンシャルの値と単位を確認してください。",
    "{name}: the target for FY{year}, {target} {unit}, is above the potential, {potential} {unit}. "
    "Check both values and their unit.",
)
FALLS = Label(
    "{name}の追加量が、前の目標年度より少なくなっています。各年度には、現状からその年度までの累計を入力してください。",
    "{name}: less is added than by the target year before. For each year, enter all that is added from now until then.",
)
NO_EXISTING = Label(
    "{names}は現状の導入量が不明のため、合計に現状分を含んでいません。資源エネルギー庁のFIT制度の情報公表や"
    "自治体排出量カルテで確認し、なければ0を入力してください。",
    "The totals leave out what already exists of: {names}. Look it up in the feed-in tariff disclosures or the "
    "Ministry's municipal emissions profile, and enter 0 if there is none.",
)
NO_POTENTIAL = Label(
    "{names}はポテンシャルが未入力のため、目標と比べていません。環境省のREPOS「自治体再エネ情報カルテ」で確認できます。",
    "With no potential entered, these targets are not checked against one: {names}. The Ministry's REPOS lists it.",
)
Figures = dict[str, Quantity]


def _existing(study: Study, name: Member, unit: str, label: Label) -> Quantity | None:
    if (own := study.chosen.of(name).existing) is not None:
        return study.chosen.given(own, unit, label, name.label)
    if name in PUBLISHED_AS and (found := study.published(RENEWABLE_CAPACITY, PUBLISHED_AS[name])):
        study.out.facts["published"][str(name)] = found[1]
        return found[0].to(unit).named(about(label, name.label))
    return None


def _tiers(study: Study, name: Member, unit: str, from_sites: Quantity | None) -> dict[Member, Quantity]:
    tiers = {}
    for key, values in study.chosen.of(name).tiers.items():
        parts = [study.stepped(values, unit, about(TIERS[key].label, name.label))] if values else []
        parts += [from_sites] if key == "zoned" and from_sites is not None else []
        if parts:
            tiers[TIERS[key]] = total(parts)
        if any(later < earlier for (_, earlier), (_, later) in pairwise(sorted(values.items()))):
            study.out.tell("warning", FALLS.format(name=name.label), str(name))
    return tiers


def _amounts(study: Study, name: Member, tiers: Mapping[Member, Quantity], from_balance: Quantity | None) -> Figures:
    """Capacity or heat. `from_balance` is what the area's biomass could give on top of what exists."""
    unit, labels = ("GJ", HEAT_FIGURES) if name in HEAT else ("MW", POWER_FIGURES)
    found: Figures = {}
    if (existing := _existing(study, name, unit, labels["existing"])) is not None:
        found["existing"] = existing
    if tiers:
        found["added"] = total(tiers.values()).named(about(labels["added"], name.label))
    if found:
        found["capacity"] = total(every_year(part, study.years) for part in found.values())
    if (own := study.chosen.of(name).potential) is not None:
        found["potential"] = study.chosen.given(own, unit, labels["potential"], name.label)
    elif from_balance is not None and is_known(from_balance):
        found["potential"] = total([*([] if existing is None else [existing]), from_balance], unit)
    if "potential" in found and existing is not None:
        found["room"] = (found["potential"] - existing).at_least(0)
    if "potential" in found and "capacity" in found:
        if potential := found["potential"].at():
            found["potential_used"] = (found["capacity"] / found["potential"]).to("%")
        for year in study.years:
            if (target := found["capacity"].at(year=year) or 0) > (potential or 0) * (1 + 1e-9):
                amounts = {"target": format_significant(target), "potential": format_significant(potential)}
                text = ABOVE_POTENTIAL.format(name=name.label, year=year, unit=unit, **amounts)
                study.out.tell("warning", text, str(name))
                break
    return found


def _power(study: Study, name: Member, tiers: Mapping[Member, Quantity]) -> Figures:
    chosen, own, label = study.chosen, study.chosen.of(name), POWER_FIGURES["capacity_factor"]
    if own.capacity_factor is None:
        factor = study.factor(f"capacity_factor/{name}", "%", about(label, name.label))
    else:
        factor = chosen.given(own.capacity_factor, "%", label, name.label)

    def generated(capacity: Quantity) -> Quantity:
        energy = (capacity * HOURS * factor).to("MWh")
        # Where there is no capacity, a missing factor does not matter.
        return energy if is_known(factor) else where_positive(capacity, energy, constant(0, "MWh"))

    fuel = study.get("biomass_power_total") if name == "biomass" else None
    found = _amounts(study, name, tiers, None if fuel is None else (fuel / (HOURS * factor)).to("MW"))
    if "potential" in found and (own.national_outlook, own.national_potential) != (None, None):
        outlook = chosen.given(own.national_outlook, "MW", NATIONAL_FIELDS["national_outlook"], name.label)
        whole = chosen.given(own.national_potential or None, "MW", NATIONAL_FIELDS["national_potential"], name.label)
        found["allotted"] = outlook * (found["potential"] / whole)
    for key in ("existing", "added", "potential", "allotted"):
        if key in found:
            found[f"{key}_generation"] = generated(found[key]).named(
                about(POWER_FIGURES[f"{key}_generation"], name.label)
            )
    if own.generation is not None:
        measured = POWER_FIGURES["existing_generation"]
        found["existing_generation"] = chosen.given(own.generation, "MWh", measured, name.label)
    if parts := [found[key] for key in ("existing_generation", "added_generation") if key in found]:
        found["generation"] = total(every_year(part, study.years) for part in parts)
    for key in ("generation", "potential_generation", "allotted_generation"):
        if key in found:
            study.is_complete(found[key], name)
    return found | {"capacity_factor": factor} if is_known(factor) else found


def _publish(study: Study, by_technology: Mapping[Member, Figures], labels: Mapping[str, Label], prefix: str) -> None:
    figures: dict[str, dict[Member, Quantity]] = defaultdict(dict)
    for name, found in by_technology.items():
        for key, quantity in found.items():
            figures[key][name] = quantity
    for key, label in labels.items():
        study.add(prefix + key, TECHNOLOGY, figures[key], label)
        if key not in _NOT_ADDED_UP:
            study.add_total(f"{prefix}{key}_total", prefix + key, TECHNOLOGY, about(label, TOTAL))
    growing = {name: found for name, found in by_technology.items() if "added" in found}
    known = {name for name, found in by_technology.items() if found.keys() & {"existing", "existing_generation"}}
    if unknown := [name for name in by_technology if name not in known and (name in PUBLISHED_AS or name in growing)]:
        level = "warning" if growing.keys() & set(unknown) else "note"
        study.out.tell(level, NO_EXISTING.format(names=names_of(unknown)), f"{prefix}existing")
    if unchecked := [name for name, found in growing.items() if "potential" not in found]:
        study.out.tell("note", NO_POTENTIAL.format(names=names_of(unchecked)), f"{prefix}potential")


def power(study: Study, from_sites: Mapping[str, Quantity]) -> None:
    tiers = {name: _tiers(study, name, "MW", from_sites.get(name)) for name in POWER.values()}
    _publish(study, {name: _power(study, name, own) for name, own in tiers.items()}, POWER_FIGURES, "")
    by_tier = {}
    for tier in TIERS.values():
        if parts := {name: own[tier] for name, own in tiers.items() if tier in own}:
            study.add(f"added/{tier}", TECHNOLOGY, parts, about(POWER_FIGURES["added"], tier.label))
            by_tier[tier] = study.out[f"added/{tier}"].quantity.sum(TECHNOLOGY)
    study.add("added_by_tier", TIER, by_tier, Label("確度別の追加する設備容量", "Capacity added, by tier"), "図3-9")
    published = study.out.facts["published"].values()
    study.out.facts["start_year"] = min(max(published, default=study.work.current_year), study.years[0] - 1)
    if by_tier:
        _path(study)


def _path(study: Study) -> None:
    """Even steps from what exists to each target, for the yearly follow-up."""
    existing, start = study.get("existing_total"), study.out.facts["start_year"]
    added = stack(YEAR, {start: constant(0, "MW")}).otherwise(study.out["added_total"].quantity)
    path = interpolate(added, range(start, study.years[-1] + 1)) + (nothing("MW") if existing is None else existing)
    study.out.add("path", path, Label("再エネの設備容量の計画値", "Planned renewable capacity"))


def heat(study: Study, from_sites: Mapping[str, Quantity]) -> None:
    by_technology = {
        name: _amounts(
            study,
            name,
            _tiers(study, name, "GJ", from_sites.get(name)),
            study.get("biomass_heat_total") if name == "biomass_heat" else None,
        )
        for name in HEAT.values()
    }
    _publish(study, by_technology, HEAT_FIGURES, "heat_")
