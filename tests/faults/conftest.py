import pytest

from kuiki.inventory.models import Result
from support import rollups, servers
from support.processes import free_port


@pytest.fixture
def open_town(transactional_db, installed, administrator):
    """`open_town(code)` adds a town whose households emitted 1,000 t a year in FY2013–2017."""

    def add(code):
        area = rollups.town(code)
        rollups.own(code, {(year, "residential/CO2"): (1000, "t-CO2") for year in range(2013, 2018)})
        return area

    return add


@pytest.fixture
def town(open_town):
    return open_town("01202")


@pytest.fixture
def staff(make_user, town):
    return make_user("editor", town)


@pytest.fixture
def tonnes():
    """A town's household emissions in force, year by year."""

    def read(code="01202"):
        results = Result.objects.in_force().filter(run__area=code, sector="residential", gas="CO2")
        return list(results.order_by("year").values_list("t_co2e", flat=True))

    return read


@pytest.fixture
def quick_recovery(settings):
    settings.JOB_SILENCE_SECONDS = 4


@pytest.fixture
def redis(settings, monkeypatch, tmp_path):
    """`with redis():` runs a Redis of this test's own, each time empty and on the same port."""
    port = free_port()
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{port}/0"
    monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
    return lambda: servers.redis(port, tmp_path)
