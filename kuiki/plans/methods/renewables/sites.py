"""The advanced method's resources: sites with their deductions (tables 3-11 to 3-18), and the biomass balance."""

from kuiki.formulas import YEAR, Member, Quantity, constant, stack, total
from kuiki.labels import Label
from kuiki.plans.methods.basis import member
from kuiki.plans.methods.renewables.choices import Biomass, Site, about
from kuiki.plans.methods.renewables.kinds import HEAT, RESOURCE, RESOURCES, SITE, SITE_KINDS
from kuiki.plans.methods.renewables.study import Study

SITE_FIELDS = {
    "amount": Label("面積またはポテンシャル", "Area or potential"),
    "excluded": Label("法規制・環境・系統などで除く量", "Left out for law, habitat or the grid"),
    "vacant": Label("空家率", "Share vacant"),
    "too_old": Label("耐荷重が足りない建物の割合", "Share too old to bear the load"),
    "uptake": Label("導入率", "Share taken up"),
}
BIOMASS_FIELDS = {
    "endowment": (Label("賦存量", "Arising"), "t"),
    "used": (Label("利用量", "Used"), "t"),
    "disposed": (Label("処分量", "Disposed of"), "t"),
    "recoverable": (Label("収集・利用できる割合", "Share that can be recovered"), "%"),
    "converted": (Label("エネルギー利用へ転換する量", "Use to be turned to energy"), "t"),
    "heat_value": (Label("発熱量", "Heat value"), "GJ/t"),
    "to_power": (Label("発電効率", "Share that becomes power"), "%"),
    "to_heat": (Label("熱回収率", "Share that becomes heat"), "%"),
}
BALANCE = {
    "unused": Label("未利用量", "Unused"),
    "use_rate": Label("利用率", "Share in use"),
    "available": Label("利用可能量", "Available"),
    "target": Label("利用目標量", "Aimed at"),
    "power": Label("発電できる電力量", "Power that it can give"),
    "heat": Label("供給できる熱量", "Heat that it can give"),
}


def _site(study: Study, site: Site) -> Quantity:
    kind = SITE_KINDS[site.kind]

    def given(name: str, unit: str = "%") -> Quantity:
        return study.chosen.given(getattr(site, name), unit, SITE_FIELDS[name], site.label)

    amount = given("amount", site.unit)
    if site.excluded is not None:
        amount = (amount - given("excluded", site.unit)).named(Label("設置できる量", "What can be used"))
    if amount.unit.converts_to("m2"):
        per = "m2" if kind.density.startswith("solar") else "km2"
        amount = amount.to(per) * study.factor(kind.density, f"kW/{per}", Label("設置密度", "Capacity per area"))
    if site.vacant is not None:
        amount *= 1 - given("vacant")
    elif kind.is_housing:
        amount *= 1 - study.factor("renewable_siting/vacant_homes", "%", SITE_FIELDS["vacant"])
    if site.too_old is not None:
        amount *= 1 - given("too_old")
    if site.uptake is not None:
        amount *= given("uptake")
    elif site.kind == "public_buildings":
        amount *= study.factor("renewable_siting/public_buildings", "%", SITE_FIELDS["uptake"])
    return amount.to("GJ" if kind.technology in HEAT else "MW").named(site.label)


def sites(study: Study) -> dict[str, Quantity]:
    """What the sites add by each target year, by technology."""
    power: dict[Member, Quantity] = {}
    heat: dict[Member, Quantity] = {}
    added: dict[str, list[Quantity]] = {}
    for number, site in enumerate(study.chosen.sites, 1):
        name, technology = member(f"site-{number}", site.label), SITE_KINDS[site.kind].technology
        amount = (heat if technology in HEAT else power)[name] = _site(study, site)
        if study.is_complete(amount, name):
            by_year = {y: amount if y >= (site.year or y) else constant(0, amount.unit) for y in study.years}
            added.setdefault(technology, []).append(stack(YEAR, by_year))
    study.add("sites", SITE, power, Label("候補地別の設備容量", "Capacity by site"), "3-1-2")
    study.add("heat_sites", SITE, heat, Label("候補地別の熱供給量", "Heat by site"), "3-1-2")
    return {technology: total(parts) for technology, parts in added.items()}


def _balance(study: Study, name: Member, resource: Biomass) -> dict[str, Quantity]:
    given = {
        field: study.chosen.given(getattr(resource, field), unit, label, name.label)
        for field, (label, unit) in BIOMASS_FIELDS.items()
    }

    def step(key: str, quantity: Quantity) -> Quantity:
        return quantity.named(about(BALANCE[key], name.label))

    unused = step("unused", given["endowment"] - (given["used"] + given["disposed"]))
    available = given["disposed"] + unused
    available = step("available", available if resource.recoverable is None else available * given["recoverable"])
    target = step("target", available if resource.converted is None else available + given["converted"])
    found = {"unused": unused, "available": available, "target": target}
    found["use_rate"] = (given["used"] / given["endowment"]).to("%")
    for key, unit in (("power", "MWh"), ("heat", "GJ")):
        if getattr(resource, f"to_{key}") is not None:
            found[key] = (target * given["heat_value"] * given[f"to_{key}"]).to(unit)
    study.is_complete(found.get("power", found.get("heat", target)), name)
    return found


def biomass(study: Study) -> None:
    entered = study.chosen.biomass
    balances = {name: _balance(study, name, entered[key]) for key, name in RESOURCES.items() if key in entered}
    for key, label in BALANCE.items():
        parts = {name: balance[key] for name, balance in balances.items() if key in balance}
        whole = Label("バイオマス：{what}", "Biomass: {what}").format(what=label)
        study.add(f"biomass_{key}", RESOURCE, parts, whole, "表3-19")
        if key in ("power", "heat"):
            study.add_total(f"biomass_{key}_total", f"biomass_{key}", RESOURCE, about(whole, Label("合計", "total")))
