import csv
import io
import zipfile
from itertools import combinations

import numpy as np
import pytest
from django.db import transaction
from django.test import Client
from django.utils.html import escape
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from kuiki.inventory import runs
from kuiki.labels import UserError
from kuiki.plans import evaluation, indicators
from kuiki.plans.methods.choices import Measure, Sinks, Target
from kuiki.plans.reports import secrecy
from kuiki.plans.reports.public import publishing
from support.documents import AWKWARD_NAMES, adopted, entered, power_stations
from support.stored_plans import publish

PUBLIC, STAFF = "/public/01100/", "/areas/01100/public-page/"
FILES = ["emissions.csv", "targets.csv", "measures.csv"]
THREE = {"北": 700, "南": 300, "東": 200}


def turn_on(area, chosen=None):
    return publishing.publish(area, publishing.propose(area, chosen).digest, chosen)


def everything():
    """All that a resident can fetch."""
    answers = [Client().get(f"{PUBLIC}{name}?lang={language}") for name in ["", *FILES] for language in ("ja", "en")]
    assert all(answer.status_code == 200 and not answer.cookies for answer in answers)
    return "\n".join(answer.content.decode() for answer in answers)


def table(name):
    return list(csv.reader(io.StringIO(Client().get(f"{PUBLIC}{name}?lang=en").content.decode("utf-8-sig"))))


def test_the_page_is_off_until_published_and_changes_only_when_staff_publish_again(clerk, town):
    assert "There is no adopted plan" in clerk.get(STAFF).text
    adopted(town)
    assert "20.0% less" in clerk.get(f"{STAFF}preview/").text
    assert {Client().get(PUBLIC + name).status_code for name in ["", *FILES]} == {404}

    clerk.post(f"{STAFF}publish/", {"seen": clerk.get(STAFF).context["proposal"].digest})
    first, seen = everything(), publishing.propose(town).digest
    assert "46.0%減" in first and "1,080 t-CO₂" in first
    assert [row[2:6] for row in table("emissions.csv")[-2:]] == [
        ["2019", "total", "Total", ""],
        ["2020", "total", "Total", "1600"],
    ]

    publish(town.code, 2021, manufacturing=1.5, residential=0.7)
    runs.compute([town.code])
    assert everything() == first
    assert "nothing was published" in clerk.post(f"{STAFF}publish/", {"seen": seen}, follow=True).text
    assert everything() == first
    turn_on(town)
    assert "10.0%増" in everything()

    with zipfile.ZipFile(io.BytesIO(clerk.get(f"{STAFF}files/").content)) as archive:
        assert set(archive.namelist()) == {"index.html", "public.css", *FILES}
        assert 'href="/' not in archive.read("index.html").decode()
    assert Client().get(f"{PUBLIC}other.csv").status_code == 404
    clerk.post(f"{STAFF}withdraw/")
    assert {Client().get(PUBLIC + name).status_code for name in ["", *FILES]} == {404}


def test_a_viewer_previews_and_cannot_publish(client, viewer, town):
    adopted(town)
    client.force_login(viewer)
    assert client.get(f"{STAFF}preview/?file=targets").status_code == 200
    assert client.post(f"{STAFF}publish/", {"seen": publishing.propose(town).digest}).status_code == 403
    assert publishing.live(town.code) is None


def test_typed_text_stays_text_and_what_is_for_staff_stays_out(town):
    measures = [entered(n, name, actor=name, note="内部のメモ", cost=987_654) for n, name in enumerate(AWKWARD_NAMES)]
    plan = adopted(town, "<script>", measures=tuple(measures))
    indicators.record(plan, 2022, {"m0": (3, "内部の事情")})
    turn_on(town)
    page = Client().get(PUBLIC).text
    assert all(f"<h3>{escape(name)}</h3>" in page for name in AWKWARD_NAMES)
    assert "<script" not in page and "2022年度：3 t-CO₂（計画 2）" in page
    assert [row[2] for row in table("measures.csv")[1:]] == ["'=1+1", *AWKWARD_NAMES[1:]]
    assert "内部" not in everything() and "987" not in everything()


WAYS = [
    "national_total",
    "national_by_sector",
    "backcast_linear",
    "measures_from_bau",
    "measures_from_base",
    "own_rates",
]
SECRETS = st.lists(st.integers(1, 90_000), min_size=6, max_size=6)


def published_with(area, secrets, stations, way, sinks, base_year):
    """Publish a plan whose power stations return `secrets`, and undo it all."""
    with transaction.atomic():
        amounts = iter(secrets * 2)
        returns = {year: {name: next(amounts) for name in stations} for year in (2013, 2015, 2020)}
        power_stations(area, returns)
        share = {"energy_use": 50, "energy_unit": "%", "saving_rate": 20}
        adopted(
            area,
            base_year=base_year,
            targets=(Target(2030, way), Target(2050)),
            own_rates={2030: {"total": 40, "energy_conversion": 10}},
            sinks=Sinks(sinks, {2030: 150}),
            measures=(entered(1, "断熱"), Measure("plant", "energy_conversion", "rate", name="高効率化", **share)),
        )
        turn_on(area)
        found = everything()
        transaction.set_rollback(True)
    evaluation.forget()
    return found


@settings(max_examples=3, suppress_health_check=list(HealthCheck))
@example([700] * 6, [5, 9, 800, 70, 4000, 1], 2, "national_by_sector", "separate", 2013)
@example([700] * 6, [5, 9, 800, 70, 4000, 1], 1, "national_total", "gross_net", 2015)
@given(
    SECRETS,
    SECRETS,
    st.integers(1, 2),
    st.sampled_from(WAYS),
    st.sampled_from(["separate", "gross_net", "net"]),
    st.sampled_from([2013, 2015]),
)
def test_not_one_published_byte_depends_on_the_returns_of_one_or_two_facilities(
    town, one, other, count, way, sinks, year
):
    """So no subtraction, ratio or comparison with other publications can give them back."""
    publish(town.code, 2015, manufacturing=1.1, residential=0.8)
    first, second = (published_with(town, each, list(THREE)[:count], way, sinks, year) for each in (one, other))
    assert first == second
    assert "エネルギー転換部門は、個々の事業所の情報を守るため" in first


def test_the_same_comparison_sees_the_returns_of_three(town):
    first, second = (published_with(town, [n] * 6, THREE, "national_total", "separate", 2013) for n in (100, 101))
    assert first != second


def test_a_sector_that_is_identifying_in_one_year_is_withheld_in_all_and_from_the_target(town):
    power_stations(town, {2013: THREE, 2020: THREE})
    adopted(town, targets=(Target(2030, "own_rates"),), own_rates={2030: {"total": 40, "energy_conversion": 0}})
    assert publishing.propose(town).content["base"] == 3200
    publish(town.code, 2021, manufacturing=1, residential=0.5)
    power_stations(town, {2021: {"北": 650}})
    content = publishing.propose(town).content
    assert (content["base"], content["targets"][0]["emissions"], content["targets"][0]["reduction"]) == (2000, 1200, 40)


def test_a_facility_added_between_two_publications_cannot_be_had_from_their_difference(town):
    power_stations(town, {2013: THREE, 2020: THREE})
    adopted(town)
    publish(town.code, 2021, manufacturing=1, residential=0.5)
    power_stations(town, {2021: THREE})
    assert turn_on(town).content["actual"][-1] == [2021, 2700]
    publishing.withdraw(town)
    power_stations(town, {2021: {"西": 55}})
    assert turn_on(town).content["actual"][-1] == [2021, 1500]


def test_what_staff_withhold_stays_withheld_in_the_next_update(town):
    adopted(town)
    turn_on(town, ["manufacturing"])
    assert publishing.propose(town).content["base"] == 800
    with pytest.raises(UserError, match="No sector is left"):
        publishing.propose(town, ["manufacturing", "residential"])


RETURNS = [(facility, f"{facility}{number}") for facility in "ABCDEF" for number in range(2)]
GROUPS = [frozenset(RETURNS[start::2][first : first + 3]) for start in (0, 1) for first in (0, 3)]
SUMS = st.one_of(
    st.frozensets(st.sampled_from(RETURNS), min_size=1),
    st.lists(st.sampled_from(GROUPS), min_size=1).map(lambda groups: frozenset().union(*groups)),
)


@settings(max_examples=200)
@given(st.dictionaries(st.sampled_from("wxyz"), st.sets(SUMS, min_size=1, max_size=3), min_size=1))
def test_no_linear_combination_of_the_sums_let_through_is_of_two_facilities_alone(sums):
    hidden = secrecy.revealing(sums)
    rows = [[each in one for each in RETURNS] for sector in sums.keys() - hidden for one in sums[sector]]
    matrix = np.array([[0] * len(RETURNS), *rows], float)
    for pair in combinations("ABCDEF", 2):
        # The rank drops without their columns exactly when some combination has nothing but them.
        others = [facility not in pair for facility, _ in RETURNS]
        assert np.linalg.matrix_rank(matrix[:, others]) == np.linalg.matrix_rank(matrix)


def test_returns_with_no_name_are_shown_whole_or_not_at_all():
    furnaces = frozenset({("", "a"), ("", "b")})
    assert not secrecy.isolates([furnaces])
    assert secrecy.isolates([furnaces, furnaces | {("", "c")}])
