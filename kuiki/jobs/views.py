from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from kuiki.areas.access import show_area
from kuiki.jobs.models import Job, State
from kuiki.jobs.recovery import recover
from kuiki.jobs.services import latest


@require_safe
def job_list(request: HttpRequest) -> HttpResponse:
    # With every worker gone, so is the watchdog.
    for job in Job.objects.restrict(request.user).filter(state=State.RUNNING):
        recover(job)
    jobs = Job.objects.restrict(request.user).select_related("area", "user").defer("params", "result")
    return render(request, "jobs/list.html", {"page": Paginator(jobs, 50).get_page(request.GET.get("page"))})


@require_safe
@never_cache
def job_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = _permitted(request, job_id)
    if _leads_on(job) and "stay" not in request.GET:
        _announce(request, job)
        return redirect(job.next_url)
    if job.area:
        show_area(request, job.area)
    return render(request, "jobs/job.html", {"job": job})


@require_safe
@never_cache
def job_progress(request: HttpRequest, job_id: UUID) -> HttpResponse:
    """What the progress bar polls. When the job is done, the browser moves on or reloads the page around the bar."""
    job = _permitted(request, job_id)
    if job.state != State.DONE or job.notes:
        return render(request, "jobs/progress.html", {"job": job})
    if job.next_url:
        _announce(request, job)
        return HttpResponseClientRedirect(job.next_url)
    return HttpResponseClientRefresh()


def _permitted(request: HttpRequest, job_id: UUID) -> Job:
    return latest(get_object_or_404(Job.objects.restrict(request.user).only("pk"), pk=job_id).pk)


def _leads_on(job: Job) -> bool:
    return job.state == State.DONE and bool(job.next_url) and not job.notes


def _announce(request: HttpRequest, job: Job) -> None:
    if job.interruption:
        messages.info(request, str(job.interruption))
    if job.sentence:
        messages.success(request, str(job.sentence))
