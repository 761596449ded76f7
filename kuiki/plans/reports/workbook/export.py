"""The workbook of an area in the database."""

from collections.abc import Iterator

from django.utils import timezone

import kuiki
from kuiki.areas.models import Area
from kuiki.factors.gases import GWP_SETS
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.labels import Label
from kuiki.plans import drafts
from kuiki.plans.evaluation import evaluate, workings
from kuiki.plans.models import Plan
from kuiki.plans.reports.services import adopted_plan
from kuiki.plans.reports.workbook.assembly import Subject, assemble

NEWER_DATA = Label(
    "この数値を計算した後に、データか設定が更新されています。このブックには反映されていません。",
    "Data or choices have changed since these figures were computed. This workbook does not have those changes.",
)
AS_ADOPTED = Label("{name}（{day} 策定。数値は策定時のまま）", "{name} (adopted on {day}; figures as they were then)")
AS_DRAFT = Label("{name}（策定前の案）", "{name} (a draft, not adopted)")


def build(area: Area) -> bytes:
    """Of the plan that the pages show; of the inventory alone where staff have not begun one."""
    return workbook_of(drafts.working_plan(area))


def build_adopted(area: Area) -> bytes:
    return workbook_of(adopted_plan(area))


def workbook_of(plan: Plan) -> bytes:
    area, outcome = plan.area, evaluate(plan)
    record = (outcome if "record" in outcome else workings(plan).outcome)["record"]
    codes = list(dict.fromkeys(filter(None, [area.code, area.prefecture_code, area.nation_code])))
    warnings = [NEWER_DATA] if plan.is_draft and drafts.has_newer_data(plan) else []
    subject = Subject(area.label, codes, area.is_sample, list(_facts(plan)), warnings)
    return assemble(subject, record, outcome.choices.base_year, outcome if plan.pk else None)


def _facts(plan: Plan) -> Iterator[tuple[Label, object]]:
    run, pair = plan.run, Label("{name}（{detail}）", "{name} ({detail})")
    yield Label("区域", "Area"), pair.format(name=plan.area.label, detail=plan.area.code)
    if plan.pk:
        yield Label("計画", "Plan"), (AS_DRAFT if plan.is_draft else AS_ADOPTED).format(name=plan, day=plan.adopted_on)
    made = Label("{time}、データの版 {revision}", "{time}, data revision {revision}")
    time = f"{timezone.localtime(run.created_at):%Y-%m-%d %H:%M}"
    yield Label("現況推計の計算", "Inventory computed"), made.format(time=time, revision=run.revision)
    earlier = [pair.format(name=name, detail=year) for year, name in sorted(run.earlier_editions.items())]
    yield Label("係数の版", "Factor edition"), Label.join([Label.plain(run.edition.name), *earlier])
    yield Label("地球温暖化係数", "GWP set"), GWP_SETS[run.gwp_set]
    if excluded := run.chosen.excluded:
        reasons = [pair.format(name=SECTORS[sector].label, detail=reason) for sector, reason in excluded.items()]
        yield Label("対象外とした部門・分野", "Sectors left out"), Label.join(reasons, "\n", "\n")
    yield Label("作成", "Made"), f"{timezone.localtime():%Y-%m-%d %H:%M}, Kuiki {kuiki.__version__}"
