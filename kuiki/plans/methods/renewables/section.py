"""The `renewables` section. It adds to the target for the total, so what it lacks never stops a plan."""

from kuiki.plans.methods.outcome import Section
from kuiki.plans.methods.renewables import shares, supply
from kuiki.plans.methods.renewables.choices import NAME, renewables_of
from kuiki.plans.methods.renewables.demand import demand
from kuiki.plans.methods.renewables.emissions import emissions
from kuiki.plans.methods.renewables.kinds import HEAT
from kuiki.plans.methods.renewables.sites import biomass, sites
from kuiki.plans.methods.renewables.study import Study
from kuiki.plans.methods.workings import Workings, section


@section(NAME, order=70)
def renewables(work: Workings, out: Section) -> None:
    chosen = renewables_of(work.choices)
    years = [year for year in work.target_years if year > work.current_year] or work.target_years[-1:]
    study = Study(work, out, chosen, years)
    is_advanced = chosen.sites or chosen.biomass or chosen.partners or chosen.supply.keys() & HEAT.keys()
    out.facts |= {"years": years, "method": "advanced" if is_advanced else "standard", "published": {}}
    from_sites = sites(study)
    biomass(study)
    supply.power(study, from_sites)
    supply.heat(study, from_sites)
    demand(study)
    shares.power_shares(study)
    shares.partners(study)
    shares.energy_shares(study)
    shares.yardsticks(study)
    emissions(study)
    out.facts["has_target"] = any(name in out for name in ("added", "heat_added", "imports", "share_aimed_at"))
