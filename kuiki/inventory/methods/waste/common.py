"""What the waste methods have in common."""

from kuiki.formulas import Quantity, assumption
from kuiki.formulas.grid import ABSENT, PARTIAL, joint_axes
from kuiki.formulas.quantity import choose
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Item, Statistic
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY, OWN_RECORDS, TWO_YEARS
from kuiki.labels import Label

WASTE = "waste"
WASTE_SURVEY = Statistic(
    Label("一般廃棄物処理実態調査結果", "Survey of Municipal Waste Treatment"), ENVIRONMENT_MINISTRY, TWO_YEARS
)
INDUSTRIAL_WASTE_SURVEY = Statistic(
    Label("産業廃棄物実態調査", "Survey of industrial waste"),
    Label("都道府県・政令市の廃棄物担当課", "The waste department of the prefecture or city"),
)
EXCEEDS = Label("{part}（{whole}を超えています）", "{part} (it exceeds: {whole})")
OVER_THE_WHOLE = Label(
    "組成割合（合計が100%を超えています。既定値のままの項目も確認してください）",
    "Composition (the shares add up to more than 100%; check those left at their default too)",
)

FOOD = Item("food", "食物くず", "Food waste")
PAPER = Item("paper", "紙くず", "Paper")
NATURAL_TEXTILES = Item("natural_textiles", "天然繊維くず", "Natural textiles")
WOOD = Item("wood", "木くず", "Wood")


def wastes(*items: Item) -> Breakdown:
    return Breakdown(WASTE, Label("廃棄物の種類", "Kind of waste"), items)


ORGANIC_WASTE = wastes(FOOD, PAPER, NATURAL_TEXTILES, WOOD)


def local_percentage(factor: str, label: Label, *breakdowns: Breakdown) -> Indicator:
    """A percentage of the manual that a local value replaces, in every year so that years stay comparable."""
    return Indicator(
        factor,
        label,
        "%",
        breakdowns,
        OWN_RECORDS,
        carry=Carry.BOTH,
        default=factor,
        maximum=100,
        additive=False,
        dates_inventory=False,
    )


def where_given(test: Quantity, then: Quantity, otherwise: Quantity, note: Label | None = None) -> Quantity:
    """`then` where `test` has a number, else `otherwise` with the note."""
    otherwise = otherwise.to(then.unit)
    axes = joint_axes([test.grid, then.grid, otherwise.grid])
    keys = test.grid.spread(axes)[1]
    return choose([then, otherwise], axes, (keys == ABSENT) | (keys > PARTIAL), [None, note])


def whole(label: Label) -> Quantity:
    """100%, for a share that staff enter only where it is less."""
    return assumption(100, "%", label, Label("入力がないため全量としています", "None entered, so the whole is taken"))


def excess(shares: Quantity) -> Quantity:
    """How far shares add up to more than the whole, beyond what their rounding explains."""
    return shares.sum(WASTE).to("1") - 1.005
