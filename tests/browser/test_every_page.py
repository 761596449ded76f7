"""axe on every page that tests/support/routes.py lists, so that a new page cannot be missed.

The pages take turns in one document, which loads axe and each stylesheet once. Their scripts do not run: the other
browser tests check charts as they are drawn.
"""

import re

from axe_playwright_python.sync_playwright import Axe
from django.test import Client

from support.rollups import three_towns
from support.routes import ROUTES
from support.world import furnish

SHOW_AND_CHECK = """async html => {
  const next = new DOMParser().parseFromString(html, "text/html");
  const links = root => [...root.querySelectorAll("link[rel=stylesheet]")];
  const wanted = links(next), has = (list, link) => list.some(each => each.href === link.href);
  const fresh = wanted.filter(link => !has(links(document), link)).map(link => document.importNode(link));
  await Promise.all(fresh.map(link => new Promise((onload, onerror) =>
    document.head.append(Object.assign(link, {onload, onerror})))));
  for (const link of links(document)) link.sheet.disabled = !has(wanted, link);
  document.documentElement.lang = next.documentElement.lang;
  document.documentElement.dataset.theme = "auto";  // as the admin's script sets it
  document.title = next.title;
  // A long list only repeats its markup, and is most of what axe would spend.
  for (const repeat of next.querySelectorAll(":is(tbody > tr, td, th, option):nth-child(n+9)")) repeat.remove();
  window.checked ??= new Set();
  for (const frame of next.querySelectorAll("body > header, body > footer, #nav-sidebar")) {
    if (checked.has(frame.textContent)) frame.remove();
    checked.add(frame.textContent);
  }
  document.body.replaceWith(next.body);
  for (const details of document.querySelectorAll("main details")) details.open = true;
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const {violations} = await axe.run({runOnly, resultTypes: ["violations"], preload: false});
  return violations.map(({id, nodes}) => `${id} in ${nodes.length}: ${nodes[0].html.slice(0, 200)}`);
}"""


def address_of(route, world):
    path = re.sub(r"<(\w+)>", lambda found: route.arguments[found[1]], route.arguments[""])
    return f"/{path}?{route.query}".format(**world).removesuffix("?")


def test_axe_finds_no_violation_on_any_page(page, make_user, installed):
    three_towns()
    editor = make_user("editor", "01202")
    world, anonymous, administrator = furnish(editor), Client(), Client()
    administrator.force_login(make_user("admin", None))
    pages = {}
    for route in ROUTES:
        if route.readers and not route.pattern.startswith("api/v1/"):
            client = anonymous if "anonymous" in route.readers else administrator
            response = client.get(address_of(route, world), follow=True)
            if response["Content-Type"].startswith("text/html") and "<html" in response.text:
                pages[response.wsgi_request.get_full_path()] = response.text
    assert {"/sign-in/", "/areas/01202/targets/", "/areas/01/rollup/", "/public/01202/", "/admin/"} <= pages.keys()

    page.goto("/sign-in/")
    page.evaluate(Axe().axe_script)
    faulty = '<html lang="ja"><title>x</title><main><input></main>'
    assert [line.split()[0] for line in page.evaluate(SHOW_AND_CHECK, faulty)] == ["label"]
    found = [f"{path}: {line}" for path, html in pages.items() for line in page.evaluate(SHOW_AND_CHECK, html)]
    assert not found, "\n".join(found)
