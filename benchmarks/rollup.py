"""北海道's roll-up, 179 municipalities in all years, beside one SQL query for its figures and their JSON encoding.

Nothing is kept between calls: each reads the database, adds everything up and encodes the whole answer.
"""

import json
import sqlite3
from contextlib import closing

import country
from measure import Table, in_turns, start_django, times

BARE = """
    SELECT area, year, breakdown, value FROM inventory_observation
    WHERE area IN (SELECT code FROM areas_area WHERE parent_id = '01' AND kind = 'municipality')
    AND indicator = 'published_emissions' AND owner = '' AND removed_id IS NULL
"""


def main() -> None:
    with country.computed() as folder:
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
            costs = in_turns(ours, bare, tries=15)
    table = Table("rollup", "Work", "Kuiki, ms", "Bare SQL and JSON, ms", "Ratio")
    title = f"北海道, {len(years)} years, {figures:,} figures"
    table.add(title, *(cost.milliseconds for cost in costs), times(*costs, limit=3))


if __name__ == "__main__":
    main()
