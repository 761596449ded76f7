"""The main pages as requests to the installation that this process uses. Import it after `start_django`."""

import re
from collections.abc import Callable
from itertools import cycle
from typing import Any

from country import CITY, LATEST_YEAR, PREFECTURE
from django.core.cache import cache
from django.db import connection
from django.test import Client

from kuiki.areas.accounts import add_user
from kuiki.areas.models import Area
from kuiki.plans import drafts, evaluation

Visit = Callable[[], str]


class Staff:
    """Someone signed in to one area."""

    def __init__(self, code: str, role: str) -> None:
        self.area, self.client = Area.objects.get(code=code), Client(headers={"Host": "127.0.0.1"})
        self.client.force_login(add_user(f"staff{code}", role, self.area))

    def _answer(self, send: Any, path: str, *arguments: Any, **more: Any) -> str:
        response = send(f"/areas/{self.area.code}/{path}", *arguments, **more)
        connection.close()  # as a server does after each request, and the test client does not
        assert response.status_code == 200, (path, response.status_code)
        return response.content.decode()

    def opens(self, path: str) -> Visit:
        return lambda: self._answer(self.client.get, path)

    def changes(self, path: str, form: dict[str, Any], field: str, values: list[Any]) -> Visit:
        plan, turns = drafts.working_plan(self.area), cycle(values)

        def redraw() -> str:
            seen = {"plan": plan.pk, "version": self.version, field: next(turns)}
            page = self._answer(self.client.post, path, form | seen, headers={"HX-Request": "true"})
            assert 'class="chart"' in page, page
            self.version = int(re.findall(r'name="version" value="(\d+)"', page)[0])
            return page

        self.version: int = plan.version
        return redraw


def of_the_city() -> dict[str, Visit]:
    """A redraw saves one of two values in turn. They give the same figures, so that other pages stay comparable."""
    staff = Staff(CITY, "editor")
    targets = {"base_year": 2013, "current_year": drafts.working_plan(staff.area).chosen.current_year}
    targets |= {"way-2030": "national_by_sector"}
    measure = {"kind": "unit", "sector": "residential", "carrier": "any", "energy_unit": "MWh"}
    measure |= {"potential": "900000", "potential_unit": "unit", "uptake_to": "30"}
    explanation = f"inventory/explain/?year={LATEST_YEAR}"
    return {
        "Data": staff.opens("data/"),
        "Inventory": staff.opens("inventory/"),
        "Explanation of the total": staff.opens(explanation),
        "Explanation of a method": staff.opens(f"{explanation}&sector=residential&method=prefecture_share"),
        "BAU": staff.opens("bau/"),
        "Targets": staff.opens("targets/"),
        "Targets, saving and redrawing": staff.changes(
            "targets/", targets, "way-2050", ["backcast_linear", "national_total"]
        ),
        "Measures": staff.opens("measures/"),
        "A measure, saving and redrawing": staff.changes("measures/edit/heaters/", measure, "actor", ["市民", ""]),
        "Plan": staff.opens("plan/"),
        "Progress": staff.opens("progress/"),
    }


def of_the_prefecture() -> dict[str, Visit]:
    staff = Staff(PREFECTURE, "prefecture")
    adopted = staff.area.plans.get(status="adopted")
    return {
        "北海道's roll-up": staff.opens("rollup/"),
        "Explanation of 北海道's adopted target": staff.opens(
            f"plan/explain/?plan={adopted.pk}&figure=targets.emissions&year=2030"
        ),
    }


def as_the_first(visit: Visit) -> Visit:
    """As after a recompute or a change of the reference data: nothing worked out from the data is kept."""

    def first() -> str:
        evaluation.forget()
        cache.clear()
        return visit()

    return first


def queries(visit: Visit) -> int:
    sent = []

    def count(execute: Any, *arguments: Any) -> Any:
        sent.append(arguments[0])
        return execute(*arguments)

    with connection.execute_wrapper(count):
        visit()
    return len(sent)
