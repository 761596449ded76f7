"""The three documents of an area in the database."""

from django.utils import translation

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.labels import UserError
from kuiki.plans import adoption, drafts
from kuiki.plans.models import Plan
from kuiki.plans.reports import comparability, secrecy
from kuiki.plans.reports.document import follow_up, inventory, measures, outlook, renewables, scope, summary
from kuiki.plans.reports.document.appendix import Appendix
from kuiki.plans.reports.document.subject import Subject
from kuiki.plans.reports.services import adopted_plan


def build(area: Area) -> bytes:
    """Of the plan that the pages show; of the inventory alone where staff have not begun one."""
    return draft_of(drafts.working_plan(area))


def build_adopted(area: Area) -> bytes:
    return draft_of(adopted_plan(area))


def build_summary(area: Area) -> bytes:
    return summary_of(drafts.working_plan(area))


def build_adopted_summary(area: Area) -> bytes:
    return summary_of(adopted_plan(area))


@translation.override("ja")
def draft_of(plan: Plan) -> bytes:
    subject = Subject(plan)
    paper = subject.paper(subject.title)
    scope.cover(paper, subject)
    scope.chapter(paper, subject)
    inventory.chapter(paper, subject)
    if subject.has_plan:
        outlook.bau_chapter(paper, subject)
        outlook.targets_chapter(paper, subject)
        measures.chapter(paper, subject)
        renewables.chapter(paper, subject)
    measures.sinks_chapter(paper, subject)
    if subject.has_plan:
        follow_up.chapter(paper, subject)
    Appendix(paper, subject).write()
    return paper.close()


@translation.override("ja")
def summary_of(plan: Plan) -> bytes:
    subject = Subject(plan)
    paper = subject.paper(f"{subject.title} 概要", brief=True)
    summary.write(paper, subject)
    return paper.close()


@translation.override("ja")
def build_progress(area: Area) -> bytes:
    plan = adopted_plan(area)
    progress, subject, run = adoption.follow_up(plan), Subject(plan), runs.ensure_run(area)
    if progress.problems:
        raise UserError(progress.problems[0].text)
    subject.secret |= secrecy.identifying(runs.evaluation_of(run))
    notes = comparability.notes(plan.run, subject.base_year, run, progress.facts["year"], subject.sectors)
    paper = subject.paper(f"{subject.title} 進捗状況報告書")
    follow_up.report(paper, subject, progress, notes)
    return paper.close()
