from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from kuiki.api.endpoints import Endpoint, operation
from kuiki.api.fields import AreaCode, Input, count, list_of, text
from kuiki.api.v1.shared import address
from kuiki.jobs.models import Job, State
from kuiki.jobs.pulse import with_latest_progress
from kuiki.jobs.services import latest


class JobSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    url = address("job")
    kind = text()
    title = text(source="*")
    area = text(source="area_id", allow_null=True)
    state = text(", ".join(State.values))
    done = count("Steps done, out of `total`.")
    total = count("0 until it is known.")
    message = text("What it is doing, what it did, or why it failed.", source="sentence")
    notes = list_of(text())
    created_at = serializers.DateTimeField(source="created")
    finished_at = serializers.DateTimeField(source="finished", allow_null=True)

    def to_representation(self, instance: Job) -> Any:
        return super().to_representation(with_latest_progress(instance))


class JobQuery(Input):
    area = AreaCode(required=False)
    kind = text(required=False)
    state = serializers.ChoiceField(State.values, required=False)


class Jobs(Endpoint):
    @operation("list_jobs", JobSerializer, query=JobQuery, many=True)
    def get(self) -> Any:
        """The user's jobs and those of the user's areas, newest first."""
        return Job.objects.restrict(self.user).filter(**self.query).defer("params")


class OneJob(Endpoint):
    @operation("get_job", JobSerializer)
    def get(self) -> Job:
        """A job and its progress.

        Ask until `state` is `done` or `failed`.
        """
        return latest(get_object_or_404(Job.objects.restrict(self.user).only("pk"), pk=self.kwargs["id"]).pk)
