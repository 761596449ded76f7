"""The order in which tests start, and which of them are repeated on PostgreSQL. Entries begin a test's id."""

# These start first, so that no worker is left with a long file when the others have finished.
LONG = (
    "tests/browser/",
    "tests/faults/",
    "tests/config/",
    "tests/test_access.py",
    "tests/inventory/test_known_answers.py",
    "tests/plans/reports/",
)

# What these prove is the same on any database, and quicker tests send the same queries.
NOT_REPEATED = (
    "tests/browser/",
    "tests/test_access.py::test_every_role_on_every_route[others]",
    "tests/api/test_schema.py",
    "tests/inventory/deriving/",
    "tests/inventory/entry/test_pages.py::test_every_method_and_shape_of_input",
    "tests/inventory/test_analysis_pages.py",
    "tests/plans/reports/",
    "tests/plans/test_measure_pages.py",
)
REPEATED_ALL_THE_SAME = (
    "tests/browser/test_plan_journey.py::test_sapporo_goes_from_the_real_files_to_a_first_follow_up[en]",
    "tests/plans/reports/test_exports.py",
    "tests/plans/test_measure_pages.py::test_progress",
)

DATABASE_FIXTURES = {"db", "transactional_db", "live_server", "django_db_setup"}


def is_repeated(item):
    if not item.get_closest_marker("django_db") and not DATABASE_FIXTURES & set(item.fixturenames):
        return False
    return item.nodeid.startswith(REPEATED_ALL_THE_SAME) or not item.nodeid.startswith(NOT_REPEATED)


def stale_entries(items):
    entries = (*LONG, *NOT_REPEATED, *REPEATED_ALL_THE_SAME)
    return [entry for entry in entries if not any(item.nodeid.startswith(entry) for item in items)]
