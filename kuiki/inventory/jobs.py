from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.db import transaction

from kuiki.areas import audit
from kuiki.areas.models import Area, Topic
from kuiki.inventory import runs
from kuiki.inventory.editions import effects
from kuiki.inventory.observations import latest_revision
from kuiki.inventory.pins import settings_of
from kuiki.jobs.models import Job
from kuiki.jobs.parts import run_in_parts
from kuiki.jobs.registry import Progress, handler
from kuiki.jobs.services import start_job
from kuiki.labels import Label

COMPUTING = Label("排出量を計算しています", "Computing emissions")
COMPUTED = Label("計算しました。", "The figures have been computed.")
STORED = Label("{count:,}区域の現況推計を保存しました。", "Stored new inventories for {count:,} area(s).")
UP_TO_DATE = Label("現況推計はすでに最新です。", "The inventories were already up to date.")
ASKED_FOR_ALL = Label("すべての区域の再計算を開始しました。", "Started computing every area again.")
# Four parts for the country: each reads the national statistics anew, so more cost more than further workers save.
AREAS_A_PART = 440


def stored_sentence(count: int) -> Label:
    return STORED.format(count=count) if count else UP_TO_DATE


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


@handler("compute_all", title=Label("全区域の再計算", "Computing every area"))
def compute_all(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """Where there are workers, each takes a few prefectures at a time."""
    if settings.CELERY_BROKER_URL:
        codes, finished = runs.inventory_areas(), []
        parts = list(runs.whole_prefectures(codes, AREAS_A_PART))

        def on_done(position: int) -> None:
            finished.extend(parts[position])
            progress(len(finished), len(codes), COMPUTING)

        progress(0, len(codes), COMPUTING)
        shared = {"years": params.get("years"), "user": params.get("user"), "revision": latest_revision()}
        results = run_in_parts("compute", [{"areas": part, **shared} for part in parts], on_done)
    else:
        results = [compute(params, progress)]
    stored = sum(result["stored"] for result in results)
    return {"stored": stored, "message": stored_sentence(stored), "next_url": params.get("back_url", "")}


@transaction.atomic
def start_compute_all(user: Any, back_url: str) -> Job:
    audit.record(Topic.SYSTEM, ASKED_FOR_ALL, user)
    return start_job("compute_all", {"user": user.pk, "revision": latest_revision(), "back_url": back_url}, user)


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
