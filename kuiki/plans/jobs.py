from datetime import date
from typing import Any

from django.contrib.auth import get_user_model

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.jobs.registry import Progress, handler
from kuiki.labels import Label
from kuiki.plans import adoption, drafts
from kuiki.plans.evaluation import evaluate
from kuiki.plans.models import Plan
from kuiki.plans.outlook import outlook

INVENTORY = Label("排出量を計算しています", "Computing emissions")
PROJECTING = Label("将来の排出量を推計しています", "Projecting emissions")
FREEZING = Label("すべての数値と算定根拠を保存しています", "Freezing every figure and its explanation")
MOVED = Label("計画案を最新のデータで計算し直しました。", "The draft now stands on the newest data.")
ADOPTED = Label(
    "計画を策定しました。数値と算定根拠は今後変わりません。",
    "The plan is adopted. Its figures and explanations will not change.",
)


def _user(params: dict[str, Any]) -> Any:
    return get_user_model().objects.filter(pk=params.get("user") or 0).first()


def _plan(params: dict[str, Any]) -> Plan:
    if plan := Plan.objects.filter(pk=params["plan"]).first():
        return plan
    raise drafts.Conflict(drafts.CHANGED)


@handler("bau", title=Label("BAU推計", "Projecting BAU"))
def bau(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """Project an area, computing its inventory if it has none.

    With `target_year`, the outlook with default choices. With `plan` and `version`, that draft on the newest data.
    """
    area, user = Area.objects.get(pk=params["area"]), _user(params)
    progress(0, 2, INVENTORY)
    run = drafts.up_to_date_run(area, user) if "plan" in params else runs.ensure_run(area, user)
    progress(1, 2, PROJECTING)
    if "target_year" in params:
        figures, notes = outlook(area, params["base_year"], params["target_year"])
        return {"outlook": figures, "notes": notes}
    plan = _plan(params) if "plan" in params else drafts.working_plan(area)
    if "plan" in params and drafts.has_newer_data(plan):
        plan = drafts.move_to(plan, run, params["version"], user)
    outcome = evaluate(plan)
    result: dict[str, Any] = {
        "bau_t": {year: outcome.at("bau.total", year=year) for year in outcome.choices.target_years}
    }
    return result | ({"message": MOVED, "next_url": params["next_url"]} if params.get("next_url") else {})


@handler("adopt", title=Label("計画の策定", "Adopting the plan"))
def adopt(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    plan = _plan(params)
    if plan.is_draft:  # a job that is run again may find its work done
        if plan.version != params["version"]:
            raise drafts.Conflict(drafts.CHANGED)
        progress(0, 1, FREEZING)
        day = date.fromisoformat(params["adopted_on"])
        adoption.adopt(plan, day, _user(params), name=params["name"], reason=params["reason"])
    return {"message": ADOPTED, "next_url": params["next_url"]}
