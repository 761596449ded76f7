"""Submitting, reviewing and withdrawing. Each function checks its user; None is the system itself."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from kuiki.areas import access, audit
from kuiki.areas.models import Area, Kind, Topic
from kuiki.labels import Label, UserError
from kuiki.plans.methods.basis import sector_names
from kuiki.rollup import snapshots
from kuiki.rollup.models import Group, State, Subject, Submission

LONGEST_TEXT = 2000
NOT_A_MUNICIPALITY = Label("提出できるのは市区町村だけです。", "Only a municipality can submit.")
UNKNOWN_SUBJECT = Label("提出できるのはinventoryかplanです。", "A submission is of an inventory or a plan.")
NOT_A_MEMBER = Label("{area}は「{group}」の構成団体ではありません。", "{area} is not a member of “{group}”.")
CHANGED = Label(
    "確認した後に内容が変わったため、提出していません。もう一度確認してください。",
    "The figures have changed since you saw them, so nothing was sent. Look at them again.",
)
ALREADY_SENT = Label("同じ内容を提出済みです。", "The same figures have been submitted already.")
FEW_FACILITIES = Label(
    "{sectors}の値、または他の値や提出済みの値との差は、1～2か所の事業所の排出量に基づくため、"
    "事業所が特定されるおそれがあります。扱いを選んでください。",
    "These figures, or their differences from others sent, rest on one or two facilities, which could be recognised: "
    "{sectors}. Say what to do with them.",
)
PLAN_IS_WHOLE = Label(
    "計画は一部の部門を伏せて提出できません。", "A plan cannot be submitted with some of its sectors withheld."
)
NOT_WAITING = Label(
    "この提出は、すでに確認されたか、取り下げ・差し替えられています。",
    "This submission has already been reviewed, withdrawn or replaced.",
)
NOT_OPEN = Label(
    "この提出は、すでに差し戻し・取り下げ・差し替えられています。",
    "This submission has already been returned, withdrawn or replaced.",
)
NEEDS_COMMENT = Label(
    "差し戻すときは、直してほしい点をコメントに書いてください。", "To return it, write what should be put right."
)
TOO_LONG = Label("文章は{limit:,}文字以内にしてください。", "Keep the text within {limit:,} characters.")
RECORDED = {
    State.SUBMITTED: Label("{subject}を{to}に提出しました。", "{subject}: submitted to {to}."),
    State.ACCEPTED: Label("{to}が{subject}を受理しました。", "{subject}: accepted by {to}."),
    State.RETURNED: Label("{to}が{subject}を差し戻しました。", "{subject}: returned by {to}."),
    State.WITHDRAWN: Label("{to}に提出した{subject}を取り下げました。", "{subject}: withdrawn from {to}."),
}


class Identifiable(UserError):
    """`sectors` maps each sector that rests on one or two facilities to its years."""

    def __init__(self, sectors: dict[str, list[int]]) -> None:
        self.sectors = sectors
        super().__init__(FEW_FACILITIES, sectors=sector_names(list(sectors)))


def submit(
    area: Area,
    subject: str,
    user: Any,
    *,
    message: str = "",
    group: Group | None = None,
    seen: int | None = None,
    identifiable: str = "",
) -> Submission:
    """Send the current inventory or the plan in force. `seen` is the `Snapshot.source` that was previewed.

    It replaces one that is still waiting; an accepted one counts until its successor is accepted.
    A group reviews nothing, so what is sent to it counts at once.
    `identifiable` is "send" or "withhold", and is needed only if a figure rests on one or two facilities.
    """
    _require(user is None or access.can_edit(user, area))
    if area.kind != Kind.MUNICIPALITY:
        raise UserError(NOT_A_MUNICIPALITY)
    if subject not in Subject.values:
        raise UserError(UNKNOWN_SUBJECT)
    snapshot = snapshots.take(area, subject)
    if seen not in (None, snapshot.source):
        raise UserError(CHANGED)
    content = _content(snapshot, identifiable)
    with transaction.atomic():
        if group and not Group.objects.select_for_update(of=["self"]).filter(pk=group.pk, members=area):
            raise UserError(NOT_A_MEMBER, area=area.label, group=group.name)
        earlier = _locked(area.code).filter(subject=subject, group=group).open()
        if (latest := earlier.first()) and latest.content == content:
            raise UserError(ALREADY_SENT)
        state = State.ACCEPTED if group else State.SUBMITTED
        end(earlier.filter(state=state), State.REPLACED, user)
        submission = Submission.objects.create(
            area=area,
            group=group,
            subject=subject,
            state=state,
            content=content,
            message=_checked(message),
            submitted_by=user,
            run=snapshot.run,
            plan=snapshot.plan,
        )
        _record(submission, State.SUBMITTED, user)
    return submission


def _record(submission: Submission, state: State, user: Any) -> None:
    recipient = submission.group.area if submission.group else submission.area.parent
    to = submission.group.name if submission.group else recipient and recipient.label
    sentence = RECORDED[state].format(subject=audit.in_both(submission.get_subject_display), to=to)
    audit.record(Topic.SUBMISSIONS, sentence, user, submission.area, recipient=recipient)


def _content(snapshot: snapshots.Snapshot, identifiable: str) -> snapshots.Json:
    if identifiable == "send" or not (sectors := snapshot.identifiable()):
        return snapshot.content
    if identifiable != "withhold":
        raise Identifiable(sectors)
    if snapshot.plan:
        raise UserError(PLAN_IS_WHOLE)
    return snapshot.without(sectors)


def can_review(user: Any, submission: Submission) -> bool:
    prefecture = submission.area.parent
    return submission.group_id is None and prefecture is not None and access.can_edit(user, prefecture)


@transaction.atomic
def accept(submission: Submission, user: Any, comment: str = "") -> Submission:
    _require(user is None or can_review(user, submission))
    sent = _locked(submission.area_id).filter(subject=submission.subject, group=None)
    if not sent.filter(pk=submission.pk, state=State.SUBMITTED).exists():
        raise UserError(NOT_WAITING)
    end(sent.filter(state=State.ACCEPTED), State.REPLACED, user)
    return _reviewed(submission, State.ACCEPTED, user, comment)


@transaction.atomic
def send_back(submission: Submission, user: Any, comment: str) -> Submission:
    """Also for one that was accepted by mistake, which then no longer counts."""
    _require(user is None or can_review(user, submission))
    if not _locked(submission.area_id).filter(pk=submission.pk).open().exists():
        raise UserError(NOT_OPEN)
    if not comment.strip():
        raise UserError(NEEDS_COMMENT)
    return _reviewed(submission, State.RETURNED, user, comment)


@transaction.atomic
def withdraw(submission: Submission, user: Any) -> Submission:
    """The recipient no longer sees it, and its sums go back to the Ministry's figures."""
    _require(user is None or access.can_edit(user, submission.area))
    if not end(_locked(submission.area_id).filter(pk=submission.pk).open(), State.WITHDRAWN, user):
        raise UserError(NOT_OPEN)
    submission.refresh_from_db()
    return submission


def end(submissions: QuerySet[Submission], state: State, user: Any) -> int:
    for submission in submissions.defer("content") if state == State.WITHDRAWN else ():
        _record(submission, state, user)
    return submissions.update(state=state, ended_at=timezone.now(), ended_by=user)


def _reviewed(submission: Submission, state: State, user: Any, comment: str) -> Submission:
    changes = {"state": state, "comment": _checked(comment), "reviewed_at": timezone.now(), "reviewed_by": user}
    Submission.objects.filter(pk=submission.pk).update(**changes)
    _record(submission, state, user)
    submission.refresh_from_db()
    return submission


def _locked(code: str) -> Any:
    """The area's submissions, which nobody else changes until the transaction ends."""
    list(Area.objects.filter(code=code).select_for_update(no_key=True).values_list("code"))
    return Submission.objects.filter(area=code)


def _checked(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise UserError(TOO_LONG, limit=LONGEST_TEXT)
    return text.replace("\x00", "").strip()


def _require(is_allowed: bool) -> None:
    if not is_allowed:
        raise PermissionDenied
