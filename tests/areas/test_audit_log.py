import csv
import io
from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from kuiki.areas import audit
from kuiki.areas.models import Event
from kuiki.factors import drafts as editions
from kuiki.factors.checks import Entry
from kuiki.factors.editions import latest_edition, table_of
from kuiki.inventory import observations
from kuiki.inventory.pins import change_settings
from kuiki.plans import adoption, drafts
from kuiki.plans.methods.choices import PlanChoices, Target
from kuiki.rollup import submissions
from support.town import publish, value


def seen(user, *topics):
    return [event.text_en for event in audit.visible_to(user).filter(topic__in=topics).order_by("pk")]


def test_each_role_reads_its_own_part(
    installed, sapporo, hakodate, editor, viewer, prefecture_user, factors_user, administrator, make_user
):
    neighbour = make_user("editor", hakodate)
    publish(2013, 10)
    revision = observations.save([value("population", 5, "person")], sapporo, user=editor)
    change_settings(sapporo, gwp_set="AR4")
    plan = drafts.new_draft(sapporo, PlanChoices(targets=(Target(2030),)))
    adoption.adopt(plan, date(2024, 3, 1), editor, name="Zero")
    submissions.accept(submissions.submit(sapporo, "plan", editor), prefecture_user)
    draft = editions.copy(latest_edition(), "2025")
    row = next(row for row in table_of(draft) if row.value)
    editions.change(draft, [Entry(replace(row, value=row.value * 0.99))], factors_user)
    editions.publish(draft, factors_user, editions.review_token(draft))

    work = ("data", "settings", "plans", "submissions", "factors")
    sent = ["Adopted plan: submitted to Hokkaido.", "Adopted plan: accepted by Hokkaido."]
    entered, *others = seen(viewer, *work)
    assert entered.startswith("Entered by hand: Population")
    assert entered.endswith(f"(1 new, 0 changed, 0 removed; revision {revision.pk})")
    assert others == ["GWP set: AR4", "Adopted the plan “Zero”, version 1, dated 2024-03-01.", *sent]
    assert seen(prefecture_user, *work) == sent
    assert seen(neighbour, *work) == []
    assert seen(neighbour, "accounts") == [f"Gave {neighbour} the role “Editor 函館市”."]
    assert seen(factors_user, *work)[2:] == ["Published “2025”. Rows that differ: 1."]
    assert audit.visible_to(administrator).count() == Event.objects.count()


def test_a_change_that_is_rolled_back_leaves_no_event(installed, sapporo):
    with transaction.atomic():
        observations.save([value("population", 5, "person")], sapporo)
        transaction.set_rollback(True)
    assert not Event.objects.exists()


def test_the_page_filters_and_downloads_in_either_language(client, editor, viewer):
    for user in (viewer, editor):
        client.post("/sign-out/")
        client.post("/sign-in/", {"username": user.username, "password": "password"})
    tomorrow = timezone.localdate() + timedelta(days=1)
    for query, count in [("", 3), ("topic=accounts", 2), (f"q={viewer}", 1), (f"first={tomorrow}", 0), ("last=x", 0)]:
        assert len(client.get(f"/audit-log/?{query}").context["rows"]) == count
    assert "ログインしました。" in client.get("/audit-log/").text
    client.cookies["django_language"] = "en"
    header, line = csv.reader(io.StringIO(client.get("/audit-log/?topic=sign_in&csv=1").content.decode("utf-8-sig")))
    assert (header[1], line[1:]) == ("Who", [editor.username, "", "Sign-ins", "Signed in.", "127.0.0.1"])


def test_a_change_in_the_administration_pages_is_recorded(client, administrator):
    client.force_login(administrator)
    client.post("/admin/areas/codechange/add/", {"old_code": "01998", "new_code": "01100"})
    event = Event.objects.get(topic="system")
    assert (event.user, "01998" in event.text_ja, event.text_en.endswith("Added.")) == (administrator, True, True)


@pytest.mark.parametrize("url", ["/sign-in/", "/admin/login/"])
def test_five_wrong_passwords_pause_that_person_at_that_address_only(client, administrator, settings, url):
    settings.PROXY_COUNT = 1

    def attempt(password, forwarded):
        form = {"username": administrator.username, "password": password}
        return client.post(url, form, headers={"X-Forwarded-For": forwarded}).status_code

    # Only the last address is the proxy's word.
    assert [attempt("wrong", f"192.0.2.{number}, 192.0.2.50") for number in range(5)] == [200] * 4 + [429]
    assert attempt("password", "192.0.2.50") == 429
    assert attempt("password", "192.0.2.51") == 302
    assert Event.objects.get(text_en__contains="paused").address == "192.0.2.50"


def test_a_password_typed_as_the_name_is_not_kept(client, db):
    client.post("/sign-in/", {"username": "sakura-kaede-17", "password": "x"})
    assert Event.objects.get().text_en == "A sign-in as an unknown user failed."
