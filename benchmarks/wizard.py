"""A redraw of the target wizard for 札幌市, beside a bare pandas and Plotly script that draws the same chart.

Kuiki's side is the whole request: session, permissions, validating and saving the draft, every way of setting a
target, the chart and both tables. Both sides run in this process, with their imports done.
"""

from itertools import cycle

from bare.target_chart import target_chart
from measure import DATA, call, kuiki, report, scratch, start_django

AREA = "01100"
TRIES = 30


def main() -> None:
    with scratch() as folder:
        kuiki(folder, "setup")
        kuiki(
            folder, "load", DATA / "areas", DATA / "ministry-results", DATA / "activity" / "population_projection.csv"
        )
        start_django(folder)
        from django.test import Client
        from django.urls import reverse

        from kuiki.areas.accounts import add_user
        from kuiki.areas.models import Area
        from kuiki.plans import drafts, evaluation

        area = Area.objects.get(code=AREA)
        plan = drafts.change(drafts.working_plan(area), lambda choices: choices, None)
        client = Client(headers={"Host": "127.0.0.1", "HX-Request": "true"})
        client.force_login(add_user("clerk", "editor", area))
        url, ways = reverse("plans:targets", args=[AREA]), cycle(["national_by_sector", "backcast_linear"])
        form = {"plan": plan.pk, "base_year": 2013, "way-2050": "national_total"}

        def redraw() -> None:
            response = client.post(url, form | {"version": plan.version, "way-2030": next(ways)})
            plan.version += 1
            assert b'class="chart"' in response.content, response.content.decode()

        def first_draw() -> None:
            evaluation.forget()
            redraw()

        bare = call(lambda: target_chart(folder / "kuiki.sqlite3", AREA), TRIES)
        report("Redraw the target wizard", call(redraw, TRIES), bare, 3)
        print(f"The first draw, which also reads the inventory: {call(first_draw).seconds:.3f} s")


if __name__ == "__main__":
    main()
