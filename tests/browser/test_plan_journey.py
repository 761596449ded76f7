"""From signing in to a target, measures and renewables, an adopted plan and its first follow-up."""

from collections.abc import Callable
from dataclasses import dataclass

import pytest
from django.urls import reverse
from docx import Document
from docx.oxml.ns import qn
from playwright.sync_api import expect

from kuiki.areas.models import Area
from kuiki.inventory import runs
from kuiki.inventory.sample.world import FARM, PREFECTURE, SUBURB
from kuiki.inventory.setup import install as install_sample
from kuiki.plans import adoption, drafts, setup
from kuiki.plans.evaluation import evaluate
from kuiki.plans.pages.renewables.steps import TABS
from support.installation import install_factors
from support.stored_plans import load_real


@dataclass
class Journey:
    page: object
    code: str
    check: Callable = lambda: None  # run on each page

    def url(self, name):
        return reverse(name, args=[self.code])

    def change(self, field, value):
        with self.page.expect_response(lambda response: response.request.method == "POST"):
            self.page.select_option(f"[name={field}]", value)
        expect(self.page.locator("#status .good")).to_be_visible()

    def to_a_word_draft(self):
        """By each page's one primary button, typing nothing. Returns the text of the draft."""
        page = self.page
        for name in ("plans:bau", "plans:targets", "plans:measures", "plans:plan", "reports:downloads"):
            page.locator("main .primary").click()
            page.wait_for_url(f"**{self.url(name)}")
        with page.expect_download() as download:
            page.locator("[aria-labelledby=format-docx] a.button").click()
        return "".join(part.text or "" for part in Document(download.value.path()).element.iter(qn("w:t")))

    def to_a_saved_target(self):
        """Returns the cell of the FY2030 target."""
        page = self.page
        page.goto(self.url("inventory:overview"))
        page.locator(".next-step a.primary").click()
        expect(page.locator("#picture .chart[data-state=drawn]")).to_be_visible()
        page.locator("button[name=next]").click()
        page.wait_for_url(f"**{self.url('plans:targets')}")
        expect(page.locator("#picture .key-figures > div").nth(1)).to_contain_text("46.0")
        self.change("way-2030", "national_by_sector")
        expect(page.locator("#picture .chart[data-state=drawn]")).to_be_visible()
        page.reload()
        expect(page.locator("[name=way-2030]")).to_have_value("national_by_sector")
        return page.locator("#picture .key-figures > div").nth(1).locator("a").first

    def type(self, values):
        self.page.locator(f"[name={next(iter(values))}]").wait_for(state="attached")
        self.page.wait_for_load_state()  # until then nothing listens to the form
        for name, value in values.items():
            with self.page.expect_response(lambda response: response.request.method == "POST"):
                self.page.fill(f"[name={name}]", value)
        expect(self.page.locator("#status .good")).to_be_visible()

    def go_on(self, name):
        self.page.locator("button[name=next]").click()
        self.page.wait_for_url(f"**{self.url(name)}")

    def through_the_measures(self):
        page = self.page
        self.go_on("plans:measures")
        page.locator(f".next-step a[href='{self.url('plans:catalogue')}']").click()
        page.fill("[name=q]", "ボイラー")
        page.locator("[role=search] button").click()
        page.wait_for_url("**q=*")
        self.check()
        page.locator("button[value=boilers]").click()
        self.type({"potential": "20", "uptake_to": "50"})
        expect(page.locator("#picture .key-figures dd").first).to_contain_text("648")
        expect(page.locator("[name=saving_rate]")).to_be_hidden()
        self.check()
        self.go_on("plans:measures")
        expect(page.locator(".chart[data-state=drawn]")).to_have_count(2)
        self.check()

    def past_a_measure_with_an_awkward_name(self):
        page, name = self.page, "=1+1<b>x</b>"
        page.goto(self.url("plans:catalogue"))
        page.fill("#own [name=name]", name)
        page.locator("#own button").click()
        self.type({"source": "Our study", "effect": "100"})
        expect(page.locator("#picture .legendtext", has_text=name)).to_be_visible()
        page.once("dialog", lambda dialog: dialog.accept())
        page.locator("button[form=removal]").click()
        page.wait_for_url(f"**{self.url('plans:measures')}")
        expect(page.locator("main")).not_to_contain_text(name)

    def through_the_renewables(self):
        page = self.page
        page.locator(f".next-step a[href='{self.url('plans:renewables')}']").click()
        self.type({"solar_building-existing": "10", "solar_building-potential": "40"})
        self.check()
        self.go_on("plans:renewables_demand")
        self.type({"current": "600,060"})
        self.check()
        self.go_on("plans:renewables_additions")
        self.type({"solar_building-other-2030": "40"})
        # 50 MW at 13.7% is 60,006 MWh, and above the potential.
        expect(page.locator("#tables")).to_contain_text("60,006")
        expect(page.locator("#picture .notice.warning")).to_contain_text("40 MW")
        self.check()

    def to_an_adopted_plan(self):
        page = self.page
        page.locator(f"nav.path a[href='{self.url('plans:plan')}']").click()
        page.locator(f".next-step a[href='{self.url('plans:adopt')}']").click()
        page.locator("main form button.primary").click()
        expect(page.locator("h1 .badge.success")).to_be_visible()
        return drafts.plan_in_force(Area.objects.get(code=self.code))

    def to_a_follow_up_that_shows(self, number):
        page = self.page
        page.locator(".next-step a.primary").click()
        page.wait_for_url(f"**{self.url('plans:progress')}")
        expect(page.locator("main")).to_contain_text(number)
        self.check()

    def to_an_indicator(self, year, share):
        page = self.page
        page.locator(".next-step a.primary").click()
        page.locator(f".subjects a[href='?year={year}']").click()
        page.wait_for_url(f"**year={year}")
        page.fill("[name=value-boilers]", "1")
        page.locator("#indicators button.primary").click()
        expect(page.locator("#indicators tbody tr").first).to_contain_text(share)
        self.check()


@pytest.mark.parametrize("language", ["ja", "en"])
def test_sapporo_goes_from_the_real_files_to_a_first_follow_up(
    page, sign_in, editor, reference_data, language, check_accessibility
):
    install_factors()
    files = "ministry-results/2013_10.xlsx", "ministry-results/2018_10.xlsx", "activity/population_projection.csv"
    load_real(reference_data, "01100", *files)
    seen = []
    page.on("framenavigated", lambda frame: seen.append(frame.url))
    sign_in(editor, language)
    journey = Journey(page, "01100", check_accessibility) if language == "ja" else Journey(page, "01100")
    if language == "ja":
        assert "7,796.0" in journey.to_a_word_draft()  # 46% off 14,437,017 t
        assert len(seen) <= 10, seen  # with the sign-in form and the progress bars
    expect(journey.to_a_saved_target()).to_have_text("6,906.5")
    journey.check()
    if language == "ja":
        journey.through_the_measures()
        journey.past_a_measure_with_an_awkward_name()
        journey.through_the_renewables()
        for name in (*list(TABS)[3:], "progress"):
            page.goto(journey.url(f"plans:{name}"))
            journey.check()
    plan = journey.to_an_adopted_plan()

    page.locator(".key-figures > div").nth(1).locator("a").first.click()
    expect(page.locator(".key-figures")).to_contain_text("6,906,469")
    expect(page.locator(".explanation")).to_contain_text("表2-3" if language == "ja" else "table 2-3")
    load_real(reference_data, "01100", "ministry-results/2019_10.xlsx")
    runs.compute(["01100"])
    page.locator("[data-back]").click()
    # FY2019 was 13,062.2 kt, which leaves 6,155.8 kt to cut in eleven years.
    assert adoption.follow_up(plan)["needed"].at(year=2030) == pytest.approx(6_155_765 / 11, abs=1)
    journey.to_a_follow_up_that_shows("559.6")
    if language == "ja":
        journey.to_an_indicator(2019, "120.0")  # of ten boilers in twelve years


def test_sample_towns_go_to_a_first_follow_up_in_both_languages(page, sign_in, prefectures, make_user):
    install_factors()
    install_sample(sample=True)
    setup.install(sample=True)
    assert all(drafts.plan_in_force(Area.objects.get(code=code)) for code in (PREFECTURE, SUBURB))
    assert evaluate(drafts.working_plan(Area.objects.get(code=FARM))).at("targets.emissions", year=2030) > 0
    assert evaluate(drafts.plan_in_force(Area.objects.get(code=SUBURB))).at("other_targets.energy", year=2013) > 0
    for code, language in (("99302", "ja"), ("99401", "en")):
        page.context.clear_cookies()
        sign_in(make_user("editor", code), language)
        journey = Journey(page, code)
        shown = journey.to_a_saved_target().inner_text()
        expect(page.locator(".sample-banner")).to_be_visible()
        journey.change("current_year", "2021")
        if language == "ja":
            journey.through_the_measures()
            journey.through_the_renewables()
        plan = journey.to_an_adopted_plan()
        assert shown == f"{evaluate(plan).at('targets.emissions', year=2030):,.0f}"
        journey.to_a_follow_up_that_shows(f"{adoption.follow_up(plan)['actual'].at(year=2022):,.0f}")
        if language == "ja":
            journey.to_an_indicator(2022, "90.0")  # of ten boilers in nine years
