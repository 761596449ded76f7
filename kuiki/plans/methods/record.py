"""The `record` section: the whole inventory by gas, so that an adopted plan keeps all that its workbook shows."""

from kuiki.factors.gases import GASES
from kuiki.formulas import YEAR
from kuiki.inventory.methods.indicators import POPULATION
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans.methods.outcome import Figure, Section
from kuiki.plans.methods.workings import Workings, section

_OF = Label("{sector}：{name}", "{sector}: {name}")


@section("record", order=5)
def record(work: Workings, out: Section) -> None:
    """`parts` lists each sector and gas with its years; `methods` gives each sector's method, year by year."""
    basis, area = work.basis, work.basis.data.areas[0]
    out.facts |= {"years": list(basis.years), "parts": [], "methods": {}}
    if not basis.years:
        return
    out.facts["current_year"] = basis.summary.current_year(work.base_year)
    for sector in basis.data.choices.sectors:
        result, name = basis.inventory.sector(sector), SECTORS[sector].label
        stored = list(result.figures())
        for gas, emission in result.gases.items():
            if years := [int(figure.year) for figure in stored if figure.gas == gas]:
                label = _OF.format(sector=name, name=GASES[gas].label)
                out.figures[f"{sector}/{gas}"] = Figure(basis.here(emission.co2e), label)
                out.facts["parts"].append([sector, gas, years])
        methods = [result.method_at(area, year) for year in basis.years]
        out.facts["methods"][sector] = [[each.label.ja, each.label.en] for each in methods]
        for method_id in dict.fromkeys(each.id for each in methods):
            in_force = [year for year, each in zip(basis.years, methods, strict=True) if each.id == method_id]
            for number, (label, memo) in enumerate(basis.data.outcome(sector, method_id).memo.items()):
                amount = basis.here(memo).sum_except(YEAR).named(label)
                amount = amount.pick(year=in_force) if YEAR in amount.axes else amount
                out.figures[f"memo/{sector}/{method_id}/{number}"] = Figure(amount, _OF.format(sector=name, name=label))
    out.figures["population"] = Figure(basis.here(basis.data.local(POPULATION)), POPULATION.label)
