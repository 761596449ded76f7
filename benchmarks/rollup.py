"""北海道's roll-up, 179 municipalities in all years, beside one SQL query for its figures and their JSON encoding.

Nothing is kept between calls: each reads the database, adds everything up and encodes the whole answer.
"""

import json
import sqlite3
from contextlib import closing

from measure import DATA, call, kuiki, report, scratch, start_django

BARE = """
    SELECT area, year, breakdown, value FROM inventory_observation
    WHERE area IN (SELECT code FROM areas_area WHERE parent_id = '01' AND kind = 'municipality')
    AND indicator = 'published_emissions' AND owner = '' AND removed_id IS NULL
"""


def main() -> None:
    with scratch() as folder:
        kuiki(folder, "setup")
        kuiki(folder, "load", DATA / "areas", DATA / "ministry-results", DATA / "resident-register")
        start_django(folder)
        from kuiki.areas.models import Area
        from kuiki.rollup import scopes
        from kuiki.rollup.emissions import Rollup

        def ours() -> str:
            return json.dumps(Rollup(scopes.of_prefecture(Area.objects.get(code="01"))).all_years())

        with closing(sqlite3.connect(folder / "kuiki.sqlite3")) as database:

            def bare() -> str:
                return json.dumps(database.execute(BARE).fetchall())

            years = json.loads(ours())
            figures = sum(len(row["sectors_t_co2e"]) for year in years for row in year["municipalities"])
            assert figures == len(json.loads(bare())) == 179 * 10 * len(years)
            report(f"Roll up 北海道, {len(years)} years", call(ours, 15), call(bare, 15), 3)


if __name__ == "__main__":
    main()
