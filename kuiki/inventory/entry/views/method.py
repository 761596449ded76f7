from django.http import HttpRequest, HttpResponse

from kuiki.areas.access import area_view
from kuiki.areas.models import Area
from kuiki.inventory.entry import changes
from kuiki.inventory.entry.comparison import Comparison
from kuiki.inventory.entry.forms import ChoiceForm, OptionsForm
from kuiki.inventory.entry.live import Live, Trial
from kuiki.inventory.entry.needs import factors_of, inputs_of
from kuiki.inventory.entry.views.common import after_change, method_or_404, page, saved
from kuiki.inventory.methods.choices import Choices
from kuiki.inventory.methods.sectors import SECTORS


@area_view()
def method(request: HttpRequest, area: Area, sector: str, method: str) -> HttpResponse:
    live = Live(area)
    trial = Trial(live, method_or_404(area, sector, method))
    choices, version = live.pins.choices, {"version": live.settings.version}
    action = request.POST.get("action")
    its_options = [option for option in trial.needs_with_energy.options if not option.inventory_wide]
    options = OptionsForm(its_options, choices, request.POST if action == "options" else None, initial=version)
    initial = version | {"fallback": sector not in choices.no_fallback}
    choice = ChoiceForm(request.POST if action == "choose" else None, initial=initial, auto_id="choice-%s")
    has_fallback = len(Choices({sector: method}).candidates(sector)) > 1

    def choose(seen: int) -> None:
        changes.choose_method(area, seen, sector, method, fallback=choice.cleaned_data["fallback"] or not has_fallback)

    if saved(options, area, lambda seen: changes.choose(area, seen, **options.changes())) or saved(
        choice, area, choose
    ):
        return after_change(request, area, request.path)
    inputs = inputs_of(trial)
    return page(
        request,
        area,
        "method",
        sector=SECTORS[sector],
        method=trial.method,
        trial=trial,
        is_chosen=choices.methods.get(sector) == method and sector not in choices.excluded,
        has_fallback=has_fallback,
        comparison=Comparison(live, [trial]),
        inputs={group: [each for each in inputs if each.group == group] for group in ("data", "suppliers", "energy")},
        factors=factors_of(trial),
        options=options,
        choice=choice,
    )
