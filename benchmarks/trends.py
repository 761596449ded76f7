"""How well each trend, and Kuiki's recommendation, predicts a later year in every municipality.

The recommendation sees only the years that are fitted. It should come within a tenth of the best single trend.
"""

import country
import numpy as np
import pandas as pd
from measure import Table, marked, start_django

LIMIT = 1.1
# Activity, the years fitted, and the year predicted. The first two set the goal; the others check that it holds.
BACKTESTS = (
    ("shipments", 2008, 2013, 2018),
    ("households", 2008, 2014, 2019),
    ("shipments", 2008, 2012, 2017),
    ("shipments", 2008, 2014, 2018),
    ("households", 2008, 2013, 2018),
    ("population", 2008, 2014, 2019),
)


def backtest(table: Table, activity: str, first: int, last: int, predicted: int) -> None:
    from kuiki.inventory.observations import latest_revision
    from kuiki.plans.evaluation import peer_histories
    from kuiki.plans.methods import trends

    known = peer_histories(latest_revision(), "00", activity, predicted)
    known = known[(known[[*range(first, last + 1), predicted]] > 0).all(axis=1)]
    history, actual = known.loc[:, first:last], known[predicted]
    errors = pd.DataFrame({t: abs(trends.fit(history, t).at([predicted])[:, 0] / actual - 1) for t in trends.TRENDS})
    own, held_out = trends.backtest(history), len(trends.held_out_years(history))

    def error_of(ranking: pd.DataFrame) -> float:
        chosen = errors.columns.get_indexer(trends.recommend(history, ranking, [predicted]))
        return float(np.nanmedian(errors.to_numpy()[np.arange(len(errors)), chosen]))

    recommended = error_of(trends.scores(own, trends.peer_errors(own), held_out))
    medians = errors.median()
    shown = medians["fixed_year"], medians["linear"], medians.min(), error_of(own), recommended
    ratio = marked(recommended / medians.min(), LIMIT)
    title = f"{activity.capitalize()}, FY{first}–{last} to FY{predicted}"
    table.add(title, f"{len(known):,}", *map("{:.1%}".format, shown), ratio)


def main() -> None:
    with country.computed() as folder:
        start_django(folder)
        heads = "Last value", "Linear", "Best trend", "Own years alone", "Recommended", "Against the best"
        table = Table("trends", "Fitted and predicted", "Municipalities", *heads)
        for case in BACKTESTS:
            backtest(table, *case)


if __name__ == "__main__":
    main()
