"""Files: received, read in the background, looked at, and only then applied."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import parsers, serializers

from kuiki.api.endpoints import AreaEndpoint, Endpoint, operation
from kuiki.api.errors import Conflict
from kuiki.api.fields import AreaCode, Id, Input, Json, Number, Year, count, list_of, text
from kuiki.api.v1.jobs import JobSerializer
from kuiki.api.v1.shared import address
from kuiki.areas import access
from kuiki.areas.models import Area
from kuiki.inventory.imports import services
from kuiki.inventory.imports.models import Upload
from kuiki.inventory.imports.preview import unpack_lines
from kuiki.jobs.models import Job, as_label
from kuiki.labels import Label

NOT_READY = Label(
    "このファイルは取り込める状態ではないか、確認した後に読み直されています。状態と version を確認してください。",
    "The file is not ready to import, or has been read again since you saw it. Look at its state and version.",
)


class UploadPreview(serializers.Serializer):
    new = count()
    changed = count()
    unchanged = count(source="same")
    skipped = count()
    areas_changed = count(source="areas")
    warnings = list_of(text())


class UploadSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    url = address("upload")
    area = text("Null for reference data.", source="area_id", allow_null=True)
    name = text()
    state = text(f"{', '.join(Upload.State.values)}. The columns of a `mapping` are named on the pages.")
    version = count("Counts readings, so that only the one that was seen is applied.")
    message = text("What the file is, what it asks, or why it cannot be read.", source="sentence")
    question = text("`year`, `area` or `prefecture`.", source="problem.question", allow_null=True)
    preview = serializers.SerializerMethodField()
    job = serializers.UUIDField(source="job_id", allow_null=True)
    created_at = serializers.DateTimeField()

    @extend_schema_field(UploadPreview(allow_null=True))
    def get_preview(self, upload: Upload) -> Any:
        found = upload.preview
        return UploadPreview(found | {"warnings": map(as_label, found["warnings"])}).data if found else None


class UploadQuery(Input):
    job = serializers.UUIDField(required=False, help_text="The job that sending the file answered with.")
    state = serializers.ChoiceField(Upload.State.values, required=False)


class NewUpload(Input):
    file = serializers.FileField(help_text="CSV, Excel or a zip of them.")


class UploadsEndpoint(Endpoint):
    parser_classes = [parsers.MultiPartParser]

    def waiting(self, area: Area | None) -> Any:
        return services.waiting(area).filter(**self.query).order_by("order", "name", "created_at")


class AreaUploads(AreaEndpoint, UploadsEndpoint):
    def locate(self, **path: Any) -> None:
        super().locate(**path)
        self.require(access.can_edit(self.user, self.area))

    @operation("list_uploads", UploadSerializer, query=UploadQuery, many=True)
    def get(self) -> Any:
        """The area's files that wait to be applied."""
        return self.waiting(self.area)

    @operation("create_upload", JobSerializer, body=NewUpload, status=202)
    def post(self) -> Job:
        """Send a file for the area's own layer.

        When the job is done, list the uploads with `?job=`. No data changes until one is applied.
        """
        return services.receive([self.body["file"]], self.area, self.user)


class ReferenceUploads(UploadsEndpoint):
    def locate(self, **path: Any) -> None:
        self.require(access.can_load_reference(self.user))

    @operation("list_reference_uploads", UploadSerializer, query=UploadQuery, many=True)
    def get(self) -> Any:
        """The files of reference data that wait to be applied."""
        return self.waiting(None)

    @operation("create_reference_upload", JobSerializer, body=NewUpload, status=202)
    def post(self) -> Job:
        """Send a file of reference data."""
        return services.receive([self.body["file"]], None, self.user)


class UploadEndpoint(Endpoint):
    def locate(self, **path: Any) -> None:
        self.upload = get_object_or_404(Upload.objects.restrict(self.user, edit=True).defer("content"), pk=path["id"])


class UploadAnswers(Input):
    year = Year(required=False)
    area = AreaCode(required=False)
    prefecture = AreaCode(required=False)


class OneUpload(UploadEndpoint):
    @operation("get_upload", UploadSerializer)
    def get(self) -> Upload:
        """What was found in a file."""
        return self.upload

    @operation("answer_upload", JobSerializer, body=UploadAnswers, status=202)
    def patch(self) -> Job:
        """Answer the file's question, and have it read again."""
        return services.read_again(self.upload, self.user, answers=self.upload.answers | self.body)

    @operation("delete_upload", status=204)
    def delete(self) -> None:
        """Discard a file."""
        self.upload.delete()


def _split(prefix: str, written: float | str | None) -> Json:
    key = written.replace("X", "C") if isinstance(written, str) else ""
    return {f"{prefix}value": None if key else written, f"{prefix}notation": key}


class UploadChange(serializers.Serializer):
    area = text()
    year = count()
    indicator = text()
    breakdown = text()
    value = Number(allow_null=True)
    notation = text()
    unit = text()
    old_value = Number(allow_null=True)
    old_notation = text()
    old_unit = text()
    place = text("The cell or line of the file.")

    def to_representation(self, instance: Any) -> Any:
        return super().to_representation(instance._asdict() | _split("", instance.new) | _split("old_", instance.old))


class Changes(UploadEndpoint):
    @operation("list_upload_changes", UploadChange, many=True)
    def get(self) -> Any:
        """The values that applying the file would add or change."""
        return unpack_lines(bytes(self.upload.listing))


class SeenVersion(Input):
    version = Id(help_text="The version that was read. If it has changed since, the answer is 409.")


class Apply(UploadEndpoint):
    @operation("apply_upload", JobSerializer, body=SeenVersion, status=202)
    def post(self) -> Job:
        """Import a file that is `ready`, whole or not at all."""
        if (self.upload.state, self.upload.version) != (Upload.State.READY, self.body["version"]):
            raise Conflict(NOT_READY)
        return services.start_applying([self.upload.token], self.upload.area, self.user)
