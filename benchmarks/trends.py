"""How well each trend, and Kuiki's recommendation, predicts a later year in every municipality.

The recommendation sees only the years that are fitted. It should come within a tenth of the best single trend.
"""

import numpy as np
import pandas as pd
from measure import DATA, kuiki, scratch, start_django

# Activity, the years fitted, and the year predicted. The first two set the goal; the others check that it holds.
BACKTESTS = (
    ("shipments", 2008, 2013, 2018),
    ("households", 2008, 2014, 2019),
    ("shipments", 2008, 2012, 2017),
    ("shipments", 2008, 2014, 2018),
    ("households", 2008, 2013, 2018),
    ("population", 2008, 2014, 2019),
)


def backtest(activity: str, first: int, last: int, predicted: int) -> None:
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
    print(f"{activity}, FY{first}–{last} to FY{predicted}: median error over {len(known):,} municipalities")
    print("  " + ", ".join(f"{trend} {error:.1%}" for trend, error in errors.median().items()))
    ratio = recommended / errors.median().min()
    print(
        f"  own years alone {error_of(own):.1%}; recommended {recommended:.1%}, {ratio:.2f} times the best (limit 1.1)"
    )


def main() -> None:
    with scratch() as folder:
        kuiki(folder, "setup")
        kuiki(folder, "load", DATA / "areas", DATA / "resident-register", DATA / "activity" / "shipments.csv")
        start_django(folder)
        for case in BACKTESTS:
            backtest(*case)


if __name__ == "__main__":
    main()
