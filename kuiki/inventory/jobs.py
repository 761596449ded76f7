from pathlib import Path
from typing import Any

from django.contrib.auth import get_user_model

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.editions import effects
from kuiki.inventory.observations import latest_revision
from kuiki.inventory.pins import settings_of
from kuiki.jobs.models import Job
from kuiki.jobs.registry import Progress, handler
from kuiki.jobs.services import start_job
from kuiki.labels import Label

COMPUTING = Label("排出量を計算しています", "Computing emissions")
COMPUTED = Label("計算しました。", "The figures have been computed.")


@handler("compute", title=Label("現況推計の計算", "Computing inventories"))
def compute(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    user = get_user_model().objects.filter(pk=params["user"]).first() if params.get("user") else None
    stored = runs.compute(
        params.get("areas"),
        params.get("years"),
        user=user,
        progress=lambda done, total: progress(done, total, COMPUTING),
    )
    return {"stored": stored} | (
        {"message": COMPUTED, "next_url": params["next_url"]} if params.get("next_url") else {}
    )


def start_compute(area: Area, user: Any, next_url: str = "") -> Job:
    """Recompute one area in the background. A job that read older data or choices does not count as the same."""
    state = {"revision": latest_revision(), "settings": settings_of(area).version}
    return start_job("compute", {"areas": [area.code], "user": user.pk, "next_url": next_url, **state}, user, area)


@handler("load", title=Label("ファイルの取り込み", "Loading files"))
def load(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    from kuiki.inventory.load_paths import load_paths  # the readers need pandas, which computing does not

    reports = list(load_paths([Path(path) for path in params["paths"]], year=params.get("year"), progress=progress))
    return {
        "notes": [line for report in reports for line in report.lines()],
        "failed": sum(report.is_failure for report in reports),
        "read": sum(report.is_read for report in reports),
    }


@handler("edition_effect", title=Label("係数の版の影響の計算", "Computing the effect of a factor edition"))
def edition_effect(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    effects.report(params["edition"], lambda done, total: progress(done, total, COMPUTING))
    return {"next_url": params["back_url"]}
