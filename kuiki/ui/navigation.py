"""The links in the header. A page joins the navigation by adding its line here."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.urls import NoReverseMatch, get_script_prefix, reverse
from django.utils.translation import pgettext_lazy

if TYPE_CHECKING:
    from django.template import Context
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Entry:
    url_name: str
    title: "StrOrPromise"
    # A variable of the template context that must be true, such as `is_admin` or `area_is_prefecture`.
    needs: str = ""


# The staff's path. Each of these routes takes the area's code.
STEPS = [
    Entry("inventory:data", pgettext_lazy("navigation", "Data")),
    Entry("inventory:overview", pgettext_lazy("navigation", "Inventory")),
    Entry("plans:bau", pgettext_lazy("navigation", "BAU")),
    Entry("plans:targets", pgettext_lazy("navigation", "Targets")),
    Entry("plans:measures", pgettext_lazy("navigation", "Measures")),
    Entry("plans:plan", pgettext_lazy("navigation", "Plan")),
    Entry("plans:progress", pgettext_lazy("navigation", "Progress")),
]
# Beside the path; these take the area's code too.
AREA_LINKS = [
    Entry("plans:renewables", pgettext_lazy("navigation", "Renewables")),
    Entry("rollup:emissions", pgettext_lazy("navigation", "Municipalities"), needs="area_is_prefecture"),
    Entry("rollup:submissions", pgettext_lazy("navigation", "Submit and compare"), needs="area_is_municipality"),
    Entry("reports:downloads", pgettext_lazy("navigation", "Files")),
    Entry("reports:publishing", pgettext_lazy("navigation", "Public page")),
]
# At the top of every page; these take no argument.
SITE_LINKS = [
    Entry("inventory:reference", pgettext_lazy("navigation", "Reference data"), needs="can_load_reference"),
    Entry("inventory:methods", pgettext_lazy("navigation", "Methods")),
    Entry("factors:list", pgettext_lazy("navigation", "Factors")),
    Entry("jobs:list", pgettext_lazy("navigation", "Jobs")),
    Entry("areas:audit_log", pgettext_lazy("navigation", "Audit log")),
    Entry("areas:staff", pgettext_lazy("navigation", "Staff"), needs="is_admin"),
    Entry("admin:index", pgettext_lazy("navigation", "Administration"), needs="can_manage_factors"),
]


@dataclass
class Link:
    entry: Entry
    url: str
    current: bool = False


@dataclass(frozen=True)
class Menus:
    steps: list[Link]
    area: list[Link]
    site: list[Link]


def url_if_routed(url_name: str, *arguments: str) -> str | None:
    return _url(url_name, arguments, (settings.ROOT_URLCONF, get_script_prefix()))


# Every page has the same twenty links.
@lru_cache(maxsize=4096)
def _url(url_name: str, arguments: tuple[str, ...], _site: object) -> str | None:
    try:
        return reverse(url_name, args=arguments)
    except NoReverseMatch:
        return None


def menus(path: str, area: Any, step: str | None, context: "Context") -> Menus:
    """The current link is the one named by `step`, or else the longest whose address begins the page's."""

    def links(entries: list[Entry], *arguments: str) -> list[Link]:
        allowed = (entry for entry in entries if not entry.needs or context.get(entry.needs))
        return [Link(entry, url) for entry in allowed if (url := url_if_routed(entry.url_name, *arguments))]

    steps, beside = (links(STEPS, area.code), links(AREA_LINKS, area.code)) if area else ([], [])
    site = links(SITE_LINKS)
    every = steps + beside + site
    named = [link for link in every if link.entry.url_name == step]
    if matches := named or [link for link in every if path.startswith(link.url)]:
        max(matches, key=lambda link: len(link.url)).current = True
    return Menus(steps, beside, site)
