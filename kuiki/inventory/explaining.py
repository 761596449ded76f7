"""The explanation of a stored figure, worked out again from its run's pins."""

import math
from dataclasses import dataclass

from kuiki.formulas import Step, explain
from kuiki.formulas.display import format_number
from kuiki.inventory.methods.evaluation import TOTAL, Evaluation
from kuiki.inventory.models import Run
from kuiki.inventory.runs import evaluation_of, figures_of
from kuiki.inventory.summary import Amount, Summary
from kuiki.labels import Label, UserError

NOT_IN_RUN = Label(
    "この現況推計には{year}年度のその値がありません。", "This inventory has no such figure for FY{year}."
)
DIFFERS = Label(
    "保存されている値は{stored} t-CO₂eです。Kuiki {version}で計算された後に算定式が修正されたため、下の説明とは一致しません。"
    "再計算すると一致します。",
    "The stored figure is {stored} t-CO₂e. A formula has been corrected since Kuiki {version} computed it, so the "
    "explanation below differs. Computing again makes them agree.",
)


@dataclass(frozen=True)
class Explained:
    step: Step
    stored: Amount
    evaluation: Evaluation
    warning: Label | None


def explain_figure(
    run: Run, year: int, sectors: list[str] | None = None, *, gas: str | None = None, label: Label = TOTAL
) -> Explained:
    """One sector, one of its gases, several sectors under `label`, or by default the total."""
    stored = Summary(figures_of(run)).amount(year, sectors)
    if gas:
        stored = Amount(tuple(figure for figure in stored.figures if figure.gas == gas))
    if not stored.figures:
        raise UserError(NOT_IN_RUN, year=year)
    # Over all the run's years, as a method may interpolate between them.
    evaluation = evaluation_of(run)
    if sectors and len(sectors) == 1:
        result = evaluation.sector(sectors[0])
        quantity = result.gases[gas].co2e if gas else result.estimated_co2e
    else:
        quantity = evaluation.total(list(dict.fromkeys(figure.sector for figure in stored.figures)), label)
    step = explain(quantity, year=year)
    agrees = (step.value is None) == (stored.value is None) and math.isclose(
        step.value or 0, stored.value or 0, rel_tol=1e-9, abs_tol=1e-9
    )
    warning = None if agrees else DIFFERS.format(stored=format_number(stored.value), version=run.kuiki_version)
    return Explained(step, stored, evaluation, warning)
