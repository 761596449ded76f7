"""A method's blank template for one area."""

from django.utils import timezone

from kuiki.areas.models import Area
from kuiki.inventory.methods.registry import Method
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import BASE_YEAR
from kuiki.inventory.pins import next_pins, settings_of
from kuiki.inventory.readers.blank_template import Request, blank_template
from kuiki.sheets import fiscal_year


def template_for(area: Area, method: Method) -> tuple[str, bytes]:
    """Its file name and content, with a column for each year from the base year to the last that has ended."""
    first, last = min(settings_of(area).base_year, BASE_YEAR), fiscal_year(timezone.localdate()) - 1
    years = range(first, last + 1)
    needs = next_pins(area).inputs(area.code, years).needs_of(method.sector, method.id, with_energy=True)
    scopes = {"local": area.code, "prefecture": area.code[:2], "nation": area.nation_code}
    wanted = sorted(needs.data, key=lambda need: need.scope != "local")
    codes = [scopes.get(need.scope, need.scope) for need in wanted]
    names = dict(Area.objects.filter(code__in=codes).values_list("code", "name"))
    requests = [
        Request(code, names.get(code, ""), need.indicator, dict(need.picks))
        for code, need in zip(codes, wanted, strict=True)
    ]
    subject = f"{SECTORS[method.sector].label.ja}・{method.label.ja}"
    content = blank_template(f"{area.name}　温室効果ガス排出量の推計に使うデータ（{subject}）", requests, years)
    return f"入力シート_{area.name}_{subject}.xlsx", content
