from typing import Any

from django.contrib.auth import get_user_model
from django.db import transaction

from kuiki.inventory import observations
from kuiki.inventory.imports.models import SavedMapping, Upload
from kuiki.inventory.imports.preview import replaced_digest
from kuiki.inventory.imports.reading import inspect, read
from kuiki.inventory.load_areas import remove_unused_areas
from kuiki.inventory.loading import load_reading
from kuiki.inventory.models import Revision
from kuiki.jobs.registry import Progress, handler
from kuiki.labels import Label, UserError
from kuiki.sheets import is_archive, unpack

IMPORTED = Label(
    "{files}件のファイルを取り込みました（新規{new:,}件、変更{changed:,}件）。",
    "Imported {files} file(s): {new:,} new values, {changed:,} changed.",
)
OUT_OF_DATE = Label(
    "「{name}」は、確認した後にデータか読み方が変わったか、一緒に選んだファイルと同じ値を含んでいます。"
    "何も取り込んでいません。内容を確認し直して、1件ずつ取り込んでください。",
    "Since you saw “{name}”, the data or its reading has changed, or it overlaps another file chosen with it. "
    "Nothing was imported. Look at the preview again, and import the files one at a time.",
)
NOTHING_WAITING = Label(
    "これらのファイルは取り込み済みか、破棄されています。", "These files have been imported or discarded."
)
UNDONE = Label(
    "取り込みを取り消しました（削除{removed:,}件、元の値に戻したもの{restored:,}件）。",
    "The import was undone: {removed:,} values removed, {restored:,} put back.",
)
LATER_CHANGES_STAY = Label(
    "{undone}その後に変更された{count:,}件は、そのままです。",
    "{undone} {count:,} that were changed since stay as they are.",
)
AREAS_REMOVED = Label(
    "{undone}このファイルで追加した区域{count:,}件も削除しました。",
    "{undone} The {count:,} area(s) that it added were removed.",
)


class _OutOfDate(UserError):
    pass


def _unpacked(upload: Upload) -> list[Any]:
    """The ids of the uploads that take the place of a zip; a file that is none stands for itself."""
    try:
        if not is_archive(upload.name, bytes(upload.content)):
            return [upload.pk]
        members = unpack(upload.name, bytes(upload.content))
    except UserError as error:
        Upload.objects.filter(pk=upload.pk).update(state=Upload.State.REFUSED, problem={"message": error.message})
        return [upload.pk]
    with transaction.atomic():
        same = {"area": upload.area, "user": upload.user, "job": upload.job}
        upload.delete()
        return [Upload.objects.create(name=name, content=content, **same).pk for name, content in members]


def _inspect_all(ids: list[Any], progress: Progress) -> None:
    for done, upload_id in enumerate(ids):
        if upload := Upload.objects.filter(pk=upload_id).first():
            progress(done, len(ids), upload.name)
            inspect(upload)


def _inspect_waiting(area: str | None, progress: Progress) -> None:
    """Previews were made against the data as it was, and a refused file may have lacked only its areas."""
    others = Upload.objects.filter(area=area).exclude(state=Upload.State.UNREAD)
    _inspect_all(list(others.values_list("pk", flat=True)), progress)


@handler("read_uploads", title=Label("ファイルの内容の確認", "Reading files"))
def read_uploads(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    ids = [each for upload in Upload.objects.filter(pk__in=params["uploads"]).iterator(1) for each in _unpacked(upload)]
    unread = Upload.objects.filter(pk__in=ids, state=Upload.State.UNREAD)
    _inspect_all(list(unread.values_list("pk", flat=True)), progress)
    only = Upload.objects.filter(pk__in=ids).only("state").first() if len(ids) == 1 else None
    return {"next_url": only.get_absolute_url() if only else params["back_url"]}


@handler("apply_uploads", title=Label("ファイルの取り込み", "Importing files"))
def apply_uploads(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    user = get_user_model().objects.filter(pk=params["user"]).first()
    named = {token.partition(":")[0] for token in params["tokens"]}
    try:
        with observations.writing():
            uploads = [
                each for each in Upload.objects.filter(area=params["area"]).defer("content") if str(each.pk) in named
            ]
            if not uploads:
                return {"message": NOTHING_WAITING, "next_url": params["back_url"]}
            counts = {name: sum(upload.preview.get(name, 0) for upload in uploads) for name in ("new", "changed")}
            areas_changed = 0
            for done, upload in enumerate(uploads):
                progress(done, len(uploads), upload.name)
                areas_changed += _apply(upload, params["tokens"], user)
    except _OutOfDate:
        _inspect_waiting(params["area"], progress)
        raise
    if areas_changed:
        _inspect_waiting(params["area"], progress)
    return {"message": IMPORTED.format(files=len(uploads), **counts), "next_url": params["back_url"]}


def _apply(upload: Upload, tokens: list[str], user: Any) -> int:
    if upload.state != Upload.State.READY or upload.token not in tokens:
        raise _OutOfDate(OUT_OF_DATE, name=upload.name)
    loaded = load_reading(read(upload), upload.name, bytes(upload.content), owner=upload.area, user=user)
    if replaced_digest(loaded) not in ("", upload.preview["replaces"]):
        raise _OutOfDate(OUT_OF_DATE, name=upload.name)
    if upload.mapping:
        saved = {"mapping": upload.mapping, "file_name": upload.name}
        SavedMapping.objects.update_or_create(saved, area=upload.area, fingerprint=upload.outline["fingerprint"])
    upload.delete()
    upload.content = b""  # the job holds on to every upload until all are applied
    return loaded.areas_changed


@handler("undo_import", title=Label("取り込みの取り消し", "Undoing an import"))
def undo_import(params: dict[str, Any], progress: Progress) -> dict[str, Any]:
    revision = Revision.objects.get(pk=params["revision"])
    user = get_user_model().objects.filter(pk=params["user"]).first()
    with observations.writing():
        undoing = Revision.objects.filter(undoes=revision).first() or observations.undo(revision, user)
        areas = remove_unused_areas(revision)
    message = UNDONE.format(removed=undoing.removed_count, restored=undoing.changed_count)
    if left := revision.new_count + revision.changed_count - undoing.removed_count - undoing.changed_count:
        message = LATER_CHANGES_STAY.format(undone=message, count=left)
    if areas:
        message = AREAS_REMOVED.format(undone=message, count=areas)
    return {"message": message, "next_url": params["back_url"]}
