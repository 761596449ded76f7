"""Composting of municipal waste, night soil and industrial waste."""

from functools import partial

from kuiki.formulas import Quantity, refuse_where_positive, total
from kuiki.inventory.methods.catalogue import Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.inventory.methods.waste.common import (
    INDUSTRIAL_WASTE_SURVEY,
    ORGANIC_WASTE,
    OVER_THE_WHOLE,
    WASTE,
    WASTE_SURVEY,
    WOOD,
    excess,
    local_percentage,
    wastes,
)
from kuiki.labels import Label

_optional = partial(Indicator, statistic=WASTE_SURVEY, presence=Presence.OPTIONAL)
REFUSE = _optional("composted_waste", Label("ごみ堆肥化施設のごみ処理量", "Refuse taken by composting plants"), "t")
NIGHT_SOIL = _optional(
    "composted_night_soil",
    Label("ごみ堆肥化施設のし尿・浄化槽汚泥処理量", "Night soil and septic tank sludge taken by composting plants"),
    "kL",
)
INDUSTRIAL = _optional(
    "composted_industrial_waste",
    Label("産業廃棄物のコンポスト化量（副資材を除く）", "Industrial waste composted, without bulking material"),
    "t",
    (
        wastes(
            Item("sewage_sludge", "下水汚泥", "Sewage sludge"),
            Item("residues", "動植物性残さ", "Animal and plant residues"),
            Item("by_products", "有価発生物", "By-products of value"),
        ),
    ),
    statistic=INDUSTRIAL_WASTE_SURVEY,
)
COMPOSITION = local_percentage(
    "composted_waste_share", Label("ごみ堆肥化施設でのごみ組成割合", "Share of the refuse composted"), ORGANIC_WASTE
)
BULKING = local_percentage(
    "compost_bulking_share", Label("コンポスト化量に対する副資材の割合", "Bulking material added to industrial waste")
)


@method(
    "composting",
    "activity",
    label=Label("コンポスト化量から", "From the amounts composted"),
    description=Label(
        "ごみ、し尿・浄化槽汚泥、産業廃棄物のコンポスト化量を、堆肥化されやすいものと木くずに分けて係数を乗じます。",
        "Refuse, night soil and industrial waste composted, split into easily composted matter and wood.",
    ),
    reference="表1-109",
    departures=[
        Label(
            "係数は算定式のtではなく、表5-62・表5-63のとおりkg単位として扱います。",
            "The factors give kg as in tables 5-62 and 5-63, not t as in the formulas.",
        )
    ],
)
def activity(data: Inputs) -> list[Quantity]:
    """Wet tonnes of easily composted matter and of wood × their factors."""
    shares, industrial = data.local(COMPOSITION), data.local(INDUSTRIAL).sum(WASTE)
    refuse = data.local(REFUSE) * refuse_where_positive(shares, excess(shares), OVER_THE_WHOLE)
    easy_refuse = refuse.pick(waste=[item for item in ORGANIC_WASTE.items if item != WOOD]).sum(WASTE)
    easy = total([easy_refuse, data.local(NIGHT_SOIL) * data.factor("night_soil_density"), industrial])
    wood = total([refuse.pick(waste=WOOD), industrial * data.local(BULKING)])
    amounts = {
        "easy": easy.named(Label("堆肥化されやすい有機物の量", "Easily composted matter")),
        "hard": wood.named(Label("木くず・副資材の量", "Wood and bulking material")),
    }
    return [
        amount * data.factor(f"composting_{gas}/{kind}") for gas in ("ch4", "n2o") for kind, amount in amounts.items()
    ]
