from django.urls import path

from kuiki.plans.pages import bau, drivers, explain, plan, targets
from kuiki.plans.pages.measures import catalogue, editing, overview
from kuiki.plans.pages.progress import emissions, indicators
from kuiki.plans.pages.renewables import steps as renewables

app_name = "plans"
urlpatterns = [
    path("areas/<str:code>/bau/", bau.method, name="bau"),
    path("areas/<str:code>/bau/drivers/", drivers.first_driver, name="drivers"),
    path("areas/<str:code>/bau/drivers/<slug:subject>/", drivers.driver, name="driver"),
    path("areas/<str:code>/bau/grid/", bau.grid, name="grid"),
    path("areas/<str:code>/targets/", targets.compare, name="targets"),
    path("areas/<str:code>/targets/backcast/", targets.backcast, name="backcast"),
    path("areas/<str:code>/targets/prefecture/", targets.prefecture_rates, name="prefecture_rates"),
    path("areas/<str:code>/targets/prefecture/take/", targets.take_prefecture_rates, name="take_prefecture_rates"),
    path("areas/<str:code>/targets/own/", targets.own_rates, name="own_rates"),
    path("areas/<str:code>/targets/sinks/", targets.sinks, name="sinks"),
    path("areas/<str:code>/targets/other/", targets.other_targets, name="other_targets"),
    path("areas/<str:code>/measures/", overview.overview, name="measures"),
    path("areas/<str:code>/measures/catalogue/", catalogue.browse, name="catalogue"),
    path("areas/<str:code>/measures/add/", editing.add, name="add_measure"),
    path("areas/<str:code>/measures/edit/<slug:measure_id>/", editing.edit, name="measure"),
    path("areas/<str:code>/measures/edit/<slug:measure_id>/remove/", editing.remove, name="remove_measure"),
    *(
        path(f"areas/<str:code>/renewables/{tail}", renewables.step, {"name": name}, name)
        for name, tail in renewables.ROUTES
    ),
    path("areas/<str:code>/progress/", emissions.progress, name="progress"),
    path("areas/<str:code>/progress/indicators/", indicators.enter, name="indicators"),
    path("areas/<str:code>/progress/explain/", emissions.explain, name="explain_progress"),
    path("areas/<str:code>/plan/", plan.summary, name="plan"),
    path("areas/<str:code>/plan/<int:pk>/", plan.one_plan, name="one_plan"),
    path("areas/<str:code>/plan/explain/", explain.explain, name="explain"),
    path("areas/<str:code>/plan/compare/", plan.compare, name="compare"),
    path("areas/<str:code>/plan/scenario/<slug:action>/", plan.scenario, name="scenario"),
    path("areas/<str:code>/plan/newer/", plan.newer_data, name="newer_data"),
    path("areas/<str:code>/plan/adopt/", plan.adopt, name="adopt"),
]
