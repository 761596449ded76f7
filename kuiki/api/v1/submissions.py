from collections.abc import Iterable, Mapping
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from kuiki.api.endpoints import AreaEndpoint, Endpoint, operation
from kuiki.api.fields import Amount, AreaCode, Id, Input, count, list_of, map_of, text
from kuiki.api.v1.shared import STATUS, address
from kuiki.areas.access import can_edit
from kuiki.rollup import submissions
from kuiki.rollup.models import Group, State, Subject, Submission


class SubmissionSerializer(serializers.Serializer):
    id = count()
    url = address("submission")
    area = text(source="area_id")
    subject = text(", ".join(Subject.values))
    state = text(", ".join(State.values))
    group = count("Null for one sent to the prefecture.", source="group_id", allow_null=True)
    message = text("From the municipality.")
    comment = text("From the prefecture.")
    submitted_at = serializers.DateTimeField()
    reviewed_at = serializers.DateTimeField(allow_null=True)
    ended_at = serializers.DateTimeField(allow_null=True)


class SubmittedFigure(serializers.Serializer):
    year = count()
    sector = text()
    gas = text()
    method = text()
    mass_t = Amount("t", "Of the gas itself.")
    t_co2e = Amount()
    status = text(STATUS)

    def to_representation(self, instance: list[Any]) -> Any:
        return dict(zip(self.fields, instance, strict=False))


class SubmittedPlan(serializers.Serializer):
    name = text()
    adopted_on = text()
    target_years = list_of(count())
    path_t_co2e = map_of(map_of(Amount()), "By year, then by sector.", source="path")
    removals_t_co2e = map_of(Amount(), "By target year.", source="removals")
    sink_accounting = text()


class SubmissionDetail(SubmissionSerializer):
    gwp_set = text(source="content.gwp_set")
    edition = text(source="content.edition")
    base_year = count(source="content.base_year")
    current_year = count(source="content.current_year")
    figures = SubmittedFigure(source="content.figures", many=True, help_text="Of a plan, its base year.")
    plan = serializers.SerializerMethodField()

    @extend_schema_field(SubmittedPlan(allow_null=True))
    def get_plan(self, submission: Submission) -> Any:
        return SubmittedPlan(submission.content).data if submission.subject == Subject.PLAN else None


class SubmissionFilters(Input):
    subject = serializers.ChoiceField(Subject.values, required=False)
    state = serializers.ChoiceField(State.values, required=False)
    group = Id(required=False)


class SubmissionQuery(SubmissionFilters):
    area = AreaCode(required=False)
    prefecture = AreaCode(required=False, source="area__parent")


class Submissions(Endpoint):
    @operation("list_submissions", SubmissionSerializer, query=SubmissionQuery, many=True)
    def get(self) -> Any:
        """What the user's areas have sent or received, newest first."""
        return Submission.objects.visible_to(self.user).filter(**self.query).defer("content")


class NewSubmission(Input):
    subject = serializers.ChoiceField(Subject.values)
    message = text(default="", allow_blank=True, max_length=submissions.LONGEST_TEXT)
    group = Id(required=False, help_text="Share with this group, and not with the prefecture.")
    seen = Id(required=False, help_text="The id of the run or plan that is meant. If another is in force, 409.")
    identifiable = serializers.ChoiceField(
        ["send", "withhold"],
        required=False,
        help_text="What to do with figures that rest on one or two facilities. Without it, they are an error.",
    )


class AreaSubmissions(AreaEndpoint):
    @operation("list_area_submissions", SubmissionSerializer, query=SubmissionFilters, many=True)
    def get(self) -> Any:
        """What the area has sent, newest first."""
        return self.area.submissions.filter(**self.query).defer("content")

    @operation("create_submission", SubmissionDetail, body=NewSubmission, status=201)
    def post(self) -> Submission:
        """Submit a copy of the current inventory or of the plan in force."""
        if "group" in self.body:
            self.body["group"] = get_object_or_404(Group.objects.visible_to(self.user), pk=self.body["group"])
        return submissions.submit(self.area, user=self.user, **self.body)


class SubmissionEndpoint(Endpoint):
    def locate(self, **path: Any) -> None:
        self.submission = get_object_or_404(Submission.objects.visible_to(self.user), pk=path["id"])
        self.require(not self.is_writing or self.may_change())

    def may_change(self) -> bool:
        return submissions.can_review(self.user, self.submission)


class OneSubmission(SubmissionEndpoint):
    @operation("get_submission", SubmissionDetail)
    def get(self) -> Submission:
        """A submission with its figures."""
        return self.submission

    def csv_rows(self, answer: Any) -> Iterable[Mapping[str, Any]]:
        return ({"area": answer["area"], **figure, "gwp_set": answer["gwp_set"]} for figure in answer["figures"])


class Acceptance(Input):
    comment = text(default="", allow_blank=True, max_length=submissions.LONGEST_TEXT)


class Accept(SubmissionEndpoint):
    @operation("accept_submission", SubmissionSerializer, body=Acceptance)
    def post(self) -> Submission:
        """Accept it into the prefecture's roll-up."""
        return submissions.accept(self.submission, self.user, self.body["comment"])


class Returning(Input):
    comment = text("What should be put right.", max_length=submissions.LONGEST_TEXT)


class Return(SubmissionEndpoint):
    @operation("return_submission", SubmissionSerializer, body=Returning)
    def post(self) -> Submission:
        """Return it to the municipality with a comment."""
        return submissions.send_back(self.submission, self.user, self.body["comment"])


class Withdraw(SubmissionEndpoint):
    def may_change(self) -> bool:
        return can_edit(self.user, self.submission.area)

    @operation("withdraw_submission", SubmissionSerializer)
    def post(self) -> Submission:
        """Take it back, so that the recipient no longer sees it."""
        return submissions.withdraw(self.submission, self.user)
