"""Households as a share of the prefecture, alone (category A) or with metered energy (category C)."""

from kuiki.inventory.methods.business.questions import ALL_METERED, SOME_METERED
from kuiki.inventory.methods.carriers import Whole, apportioned, sector_whole, with_actuals
from kuiki.inventory.methods.carriers.apportioning import FUEL_SPLIT
from kuiki.inventory.methods.indicators import HOUSEHOLDS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Outcome, Question, method, questions
from kuiki.labels import Label


def _by_households(data: Inputs) -> Whole:
    return sector_whole(data, "residential", data.share("prefecture", HOUSEHOLDS))


@method(
    "residential",
    "prefecture_share",
    label=Label("都道府県別按分法【標準的手法】", "Share of the prefecture (standard method)"),
    description=Label(
        "都道府県の炭素排出量を世帯数で按分します。", "The prefecture's carbon, shared out by households."
    ),
    category="A",
    standard=True,
    reference="式21",
)
def prefecture_share(data: Inputs) -> Outcome:
    return apportioned(data, _by_households(data))


@method(
    "residential",
    "prefecture_share_actuals",
    label=Label("都道府県別按分法（実績値活用）", "Share of the prefecture, with metered energy"),
    description=Label(
        "電気や都市ガスは区域の使用量の実績値から求め、その他のエネルギーは都道府県の値を世帯数で按分します。",
        "Electricity and city gas as metered in the area; the prefecture's other energy shared out by households.",
    ),
    category="C",
    reference="式40",
    departures=[FUEL_SPLIT],
)
def prefecture_share_actuals(data: Inputs) -> Outcome:
    return with_actuals(data, "residential", _by_households(data))


# Figure 1-31.
_GAS_COVERAGE = Label(
    "都市ガスの普及率が県庁所在地と違うことを反映しますか（家計調査の値が必要です）。",
    "Should the estimate reflect that city gas reaches a different share of homes than in the prefecture's capital "
    "(this needs the household survey)?",
)
questions(
    "residential",
    Question(
        ALL_METERED,
        "metered",
        Question(
            SOME_METERED,
            Question(_GAS_COVERAGE, "household_survey_actuals", "prefecture_share_actuals"),
            Question(_GAS_COVERAGE, "household_survey", "prefecture_share"),
        ),
    ),
)
