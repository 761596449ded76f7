"""Processes die and messages repeat. Nothing is lost, doubled or half written, and the user is told."""

import os
import signal
from contextlib import ExitStack

import pytest

from kuiki.areas.models import Area, Event
from kuiki.inventory import observations
from kuiki.inventory.jobs import start_compute
from kuiki.inventory.models import Observation, Result, Revision, Run
from kuiki.jobs import tasks
from kuiki.jobs.models import Job
from kuiki.jobs.services import run_here
from support import servers
from support.clerk import Clerk
from support.demonstration import wait_until
from support.processes import free_port
from support.town import value

pytestmark = pytest.mark.usefixtures("quick_recovery")
TOLD = "was interrupted on the server"
YEARS = range(2013, 2018)


def imported():
    return (
        Revision.objects.filter(kind="import").count(),
        Observation.objects.filter(indicator="population").count(),
        Event.objects.filter(text_en__contains="people.csv").count(),
    )


def save_1001_tonnes(town):
    observations.save([value("own_emissions", 1001, "t-CO2", "residential/CO2", area=town.code)], town)


def last_job():
    return Job.objects.latest("created")


def has_only_whole_runs():
    return Result.objects.count() == Run.objects.count() * Result.objects.in_force().count()


def test_the_embedded_server_is_killed_in_an_import(staff):
    port = free_port()
    with ExitStack() as pause, servers.embedded_server(port) as address:
        clerk = Clerk(address, staff)
        form = clerk.upload("01202", YEARS)
        halfway = pause.enter_context(servers.pausing())
        page = clerk.post(*form)
        halfway()
    assert (last_job().state, imported()) == ("running", (0, 0, 0))

    with servers.embedded_server(port):
        # Nobody is looking at the job, so this is the server's own watchdog.
        wait_until(lambda: last_job().state == "done")
        assert TOLD in clerk.wait(page).text
    assert (last_job().attempts, imported()) == (2, (1, 5, 1))


@pytest.mark.services
def test_a_worker_is_killed_in_an_import_and_another_in_a_run(town, staff, redis, tonnes):
    with redis(), servers.embedded_server() as address:
        clerk = Clerk(address, staff)
        with ExitStack() as pause, servers.worker():
            form = clerk.upload("01202", YEARS)
            halfway = pause.enter_context(servers.pausing())
            page = clerk.post(*form)
            halfway()
        assert (last_job().state, imported()) == ("running", (0, 0, 0))
        # With no worker left, looking at the list is enough to end "running".
        wait_until(lambda: "is starting again" in clerk.request("GET", "/jobs/").text)

        with servers.worker() as worker:
            assert TOLD in clerk.wait(page).text
            assert (last_job().attempts, imported()) == (2, (1, 5, 1))

            save_1001_tonnes(town)
            with servers.pausing() as halfway:
                job = start_compute(town, staff, "/areas/01202/data/")
                child = halfway()
                # Only the process that runs the job, as when memory runs out.
                assert os.getpgid(child) == worker.pid != child
                os.kill(child, signal.SIGKILL)
            assert (tonnes(), Run.objects.count()) == ([1000] * 5, 1)
            wait_until(lambda: last_job().state == "done")
            assert TOLD in clerk.request("GET", job.get_absolute_url()).text
    assert (last_job().attempts, Run.objects.count(), tonnes()) == (2, 2, [1001, 1000, 1000, 1000, 1000])
    assert has_only_whole_runs()


@pytest.mark.services
def test_redis_stops_and_starts_again(staff, redis, tonnes):
    with ExitStack() as broker, servers.embedded_server() as address, servers.worker():
        broker.enter_context(redis())
        clerk = Clerk(address, staff)
        form = clerk.upload("01202", YEARS)
        with servers.pausing() as halfway:
            page = clerk.post(*form)
            halfway()
            broker.close()
        assert "Imported 1 file" in clerk.wait(page).text
        assert (last_job().attempts, imported()) == (1, (1, 5, 1))

        page = clerk.post(*clerk.edit("01202", 2014, 1002))
        assert 'data-state="waiting"' in page.text
        assert Observation.objects.filter(value=1002).count() == 1
        with redis():
            wait_until(lambda: last_job().state == "done")
    assert (last_job().attempts, Run.objects.count(), tonnes()) == (1, 2, [1000, 1002, 1000, 1000, 1000])


@pytest.mark.services
def test_two_workers_run_a_task_delivered_twice_once_and_share_a_national_recompute(town, staff, redis, tonnes):
    with redis(), servers.worker(), servers.worker():
        save_1001_tonnes(town)
        with servers.pausing() as halfway:
            job = start_compute(town, staff)
            halfway()
            tasks.publish(str(job.pk))
            # The free worker has dealt with the copy once it has run what was queued behind it.
            run_here("write", {}, queue=True)
        wait_until(lambda: Job.objects.get(pk=job.pk).state == "done")
        tasks.publish(str(job.pk))
        run_here("write", {}, queue=True)
        assert (Job.objects.get(pk=job.pk).attempts, Run.objects.count(), tonnes()[0]) == (1, 2, 1001)

        Area.objects.bulk_create(
            Area(code=f"{prefecture:02}{number}", name="町", parent_id=f"{prefecture:02}")
            for prefecture in range(2, 10)
            for number in range(300, 370)
        )
        assert run_here("compute_all", {}, queue=True)["stored"] == 47 + 560
    parts = [job.params["areas"] for job in Job.objects.filter(kind="compute", area=None)]
    assert len(parts) > 1
    assert sorted(code for part in parts for code in part) == sorted(
        Run.objects.filter(is_current=True).values_list("area", flat=True)
    )
