from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from kuiki.areas.models import Area
from kuiki.inventory.analysis.findings import CHECKS, Finding
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.models import Run
from kuiki.inventory.tables import explain_url
from kuiki.inventory.views.frame import Inventory, inventory_view
from kuiki.ui.downloads import csv_response


def _links(run: Run, finding: Finding) -> list[tuple[str, str]]:
    code, sector = run.area_id, finding.sector
    if sector:
        name = _("Data and methods: %(sector)s") % {"sector": SECTORS[sector].label}
        links = [(reverse("inventory:sector", args=[code, sector]), name)]
    elif finding.check == "held":
        links = [(reverse("inventory:settings", args=[code]), _("Change these settings"))]
    else:
        links = [(reverse("inventory:data", args=[code]), _("Go to the Data page"))]
    if finding.year:
        query = {name: value for name, value in (("sector", sector), ("method", finding.method)) if value}
        links.append((explain_url(run, year=finding.year, **query), _("How this number was made")))
    if finding.check == "held" and sector:
        links.append((reverse("inventory:edition", args=[code]), _("Factors in use")))
    return links


@inventory_view
def checks(request: HttpRequest, area: Area, inventory: Inventory) -> HttpResponseBase:
    findings = inventory.outline.findings
    if "csv" in request.GET:
        rows = [[CHECKS[finding.check], finding.text, finding.advice] for finding in findings]
        return csv_response(f"{area.code}-checks.csv", [[_("Checks"), _("What was found"), _("What to do")], *rows])
    found: dict[str, list[tuple[Finding, list[tuple[str, str]]]]] = {}
    for finding in findings:
        found.setdefault(finding.check, []).append((finding, _links(inventory.run, finding)))
    context = {
        "inventory": inventory,
        "groups": [(CHECKS[check], listed) for check, listed in found.items()],
        "passed": [title for check, title in CHECKS.items() if check not in found],
    }
    return render(request, "inventory/checks.html", context)
