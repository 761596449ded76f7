"""Writes this release's backup of the sample, which every later release must open.

PYTHONPATH=tests python -m support.released_backup
"""

import json
import os
import tempfile
from pathlib import Path

FOLDER = Path(__file__).with_name("released_backups")


def stored_figures():
    """What no later release may change: each inventory's stored total, and the adopted plans' headline figures."""
    from kuiki.inventory.models import Result
    from kuiki.plans.evaluation import evaluate
    from kuiki.plans.models import Plan

    figures = {}
    for area, tonnes in (
        Result.objects.in_force().exclude(t_co2e=None).order_by("pk").values_list("run__area", "t_co2e")
    ):
        figures[f"{area} inventory"] = figures.get(f"{area} inventory", 0) + tonnes
    for plan in Plan.objects.in_force():
        for path in ("inventory.base", "bau.total", "targets.emissions"):
            figures[f"{plan.area_id} {path}"] = [value for _, value, _ in evaluate(plan).figure(path).cells()]
    return figures


def write():
    import django

    django.setup()
    from django.contrib.auth.models import User
    from django.core.management import call_command

    import kuiki
    from kuiki.config.backups.saving import back_up

    with tempfile.TemporaryFile("w") as unread:
        call_command("setup", sample=True, stdout=unread, stderr=unread)
    User.objects.update(password="!")
    FOLDER.mkdir(exist_ok=True)
    path = FOLDER / f"{kuiki.__version__}.zip"
    back_up(path, compression=9)
    path.with_suffix(".json").write_text(json.dumps(stored_figures(), indent=1) + "\n")
    print(path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(KUIKI_DATA_DIR=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="kuiki.config.settings")
        write()
