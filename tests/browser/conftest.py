import os
import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from kuiki.jobs.dispatch import wait_for_thread

# Chromium would otherwise call its maker's services on its own account.
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
# Playwright's own way of refusing requests turns the cache off, and plotly.js is then read anew for every page.
LOOPBACK_ONLY = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]
# The first has no interface of its own to draw, and takes much less time.
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
WCAG_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
PATIENCE_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("KUIKI_CHROMIUM", ""), *BROWSERS]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not installed; put it on the PATH or set KUIKI_CHROMIUM.")
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET + LOOPBACK_ONLY)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def problems():
    """What went wrong in the browser. A test that provokes an error checks this list and clears it."""
    return []


@pytest.fixture
def page(browser, live_server, transactional_db, problems):
    """A page whose `goto` takes a path on the live server."""
    context = browser.new_context(base_url=live_server.url, viewport={"width": 1280, "height": 900})
    context.set_default_timeout(PATIENCE_MS)

    def watch(request):
        parts = urlsplit(request.url)
        if parts.scheme not in ("data", "blob") and parts.hostname not in ("localhost", "127.0.0.1"):
            problems.append(f"request to {request.url}")

    context.on("request", watch)
    context.on("console", lambda message: problems.append(message.text) if message.type == "error" else None)
    context.on("weberror", lambda error: problems.append(str(error.error)))
    yield context.new_page()
    context.close()
    wait_for_thread()
    assert problems == []


@pytest.fixture
def sign_in(page):
    """Sign in through the form, using the language switch first for English."""

    def sign_in(user, language="ja", password="password"):
        page.goto(settings.LOGIN_URL)
        if page.locator("html").get_attribute("lang") != language:
            page.locator(f"button[name=language][value={language}]").click()
            expect(page.locator("html")).to_have_attribute("lang", language)
        page.locator("[name=username]").fill(user.username)
        page.locator("[name=password]").fill(password)
        page.locator("main button.primary").click()
        page.wait_for_url(lambda url: settings.LOGIN_URL not in url)

    return sign_in


@pytest.fixture
def check_accessibility(page):
    """Fail if axe finds a WCAG AA violation on the page as it now is."""

    def check():
        expect(page.locator(".chart[data-figure]:not([data-state=drawn])")).to_have_count(0)
        options = {"runOnly": {"type": "tag", "values": WCAG_AA}, "resultTypes": ["violations"], "preload": False}
        results = Axe().run(page, options=options)
        assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"

    return check
