import os
from itertools import count
from pathlib import Path

import pytest
from django.utils import translation
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from kuiki.areas.accounts import add_user
from kuiki.areas.models import Area, AreaClass
from kuiki.areas.setup import install_areas
from kuiki.inventory.setup import install as install_inventory
from kuiki.jobs.models import Job
from kuiki.jobs.runner import run_job
from support import passes
from support.installation import install_factors

ROOT = Path(__file__).resolve().parent.parent

hypothesis_settings.register_profile(
    "kuiki",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
hypothesis_settings.load_profile("kuiki")


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help="only the tests that depend on the database's engine")


def pytest_collection_modifyitems(config, items):
    def wanted(item):
        if item.get_closest_marker("services"):
            return bool(os.environ.get("KUIKI_TEST_BROKER_URL"))
        return not is_second_pass or passes.is_repeated(item)

    is_second_pass = config.getoption("--database-only")
    if is_second_pass and not config.option.file_or_dir and (stale := passes.stale_entries(items)):
        raise pytest.UsageError(f"tests/support/passes.py names tests that do not exist: {stale}")
    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = sorted(filter(wanted, items), key=lambda item: not item.nodeid.startswith(passes.LONG))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"A test may not be skipped in CI. {report.longrepr[-1]}"
    return report


@pytest.fixture(autouse=True)
def english():
    """Outside a request, labels and errors read in English. Pages are Japanese unless the client switches."""
    with translation.override("en"):
        yield


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real public statistics."""
    folder = Path(os.environ.get("KUIKI_REFERENCE_DATA") or ROOT.parent / "shared" / "data").resolve()
    if not folder.is_dir():
        pytest.skip(f"The real statistics are not in {folder}; set KUIKI_REFERENCE_DATA.")
    return folder


@pytest.fixture(scope="session")
def sources(reference_data):
    """The folder of the publications' texts."""
    folder = reference_data.parent / "sources"
    if not folder.is_dir():
        pytest.skip(f"The publications' texts are not in {folder}.")
    return folder


@pytest.fixture
def prefectures(db):
    install_areas()


@pytest.fixture
def sapporo(prefectures):
    fields = {"name": "札幌市", "name_kana": "サッポロシ", "parent_id": "01", "area_class": AreaClass.DESIGNATED}
    return Area.objects.get_or_create(code="01100", defaults=fields)[0]


@pytest.fixture
def hakodate(prefectures):
    return Area.objects.get_or_create(code="01202", defaults={"name": "函館市", "parent_id": "01"})[0]


@pytest.fixture
def make_user(db):
    """`make_user("editor", area_or_code)`. The password is "password"."""
    numbers = count(1)

    def make(role, area=None):
        area = Area.objects.get(code=area) if isinstance(area, str) else area
        return add_user(f"{role}{next(numbers)}", role, area, password="password")

    return make


@pytest.fixture
def viewer(make_user, sapporo):
    return make_user("viewer", sapporo)


@pytest.fixture
def editor(make_user, sapporo):
    return make_user("editor", sapporo)


@pytest.fixture
def prefecture_user(make_user, prefectures):
    return make_user("prefecture", "01")


@pytest.fixture
def factors_user(make_user):
    return make_user("factors")


@pytest.fixture
def administrator(make_user):
    return make_user("admin")


@pytest.fixture
def run_jobs(db):
    """Call it to run the waiting jobs, oldest first. Inside a test's transaction nothing else starts them."""

    def run():
        while job := Job.objects.filter(state="waiting").order_by("created").first():
            run_job(job.pk)

    return run


@pytest.fixture
def installed(db):
    """The built-in areas and the bundled factors."""
    install_factors()


@pytest.fixture
def sample(installed):
    """The fictional prefecture with its inventories. It takes a few seconds, so check much in one test."""
    install_inventory(sample=True)
