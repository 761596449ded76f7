from typing import Any

from django.utils import translation

from kuiki.areas.models import Area
from kuiki.jobs.registry import Progress, handler
from kuiki.labels import Label
from kuiki.plans.reports.services import format_of, make_export

MAKING = Label("{name}を作成しています", "Making the file: {name}")
MADE = Label("{name}を作成しました。ダウンロードできます。", "The file is ready to download: {name}.")


@handler("export", title=Label("ファイルの作成", "Making a file"))
def export(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    label = format_of(params["format"]).label
    progress(0, 0, MAKING.format(name=label))
    with translation.override(params["language"]):
        made = make_export(Area.objects.get(code=params["area"]), params["format"])
    return {"export": str(made.pk), "message": MADE.format(name=label), "next_url": params.get("back_url", "")}
