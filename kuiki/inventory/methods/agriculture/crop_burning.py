"""CH4 and N2O from crop residues burned in the field."""

from kuiki.formulas import Quantity, stack
from kuiki.inventory.methods.agriculture.crops import (
    BURNED_SHARE,
    BURNING_GROUP,
    BURNING_GROUP_OF,
    CROP,
    FARM_RECORDS,
    HARVEST,
)
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.labels import Label

_BARLEY = Item("barley", "大麦（二条、六条、裸麦）", "barley (two-row, six-row and naked)")
_GREEN_CUT = (
    Item("green_oats", "青刈りえん麦", "green-cut oats"),
    Item("green_rye", "青刈りらい麦", "green-cut rye"),
    Item("green_cereals", "その他の青刈りの麦", "other green-cut cereals"),
)
# The harvested crops that tables 5-40 and 5-41 have a factor for, each with its row there.
_BURNED_AS = {
    crop: _BARLEY if crop.endswith("barley") else crop
    for crop, group in BURNING_GROUP_OF.items()
    if group not in ("vegetables", "other") or crop in ("maize", "potato")
}
_GROUP_OF = {burned: BURNING_GROUP_OF[crop] for crop, burned in _BURNED_AS.items()} | dict.fromkeys(
    _GREEN_CUT, "cereals"
)
BURNED_CROP = Breakdown("burned_crop", CROP.label, tuple(_GROUP_OF))

CROP_RESIDUE = Indicator(
    "crop_residue",
    Label("残さ量", "Crop residue"),
    "t",
    (BURNED_CROP,),
    FARM_RECORDS,
    presence=Presence.OPTIONAL,
    help=Label(
        "焼却しなかった分を含む残さの全量を、直接把握している場合だけ入力します。収穫量から求めた値に代えて使います。"
        "青刈りの作物は、飼料用を除いた全量が残さです。",
        "All the residue, burned or not, and only where it is known directly; it replaces the figure from the "
        "harvest. Of a green-cut crop, all that is not used as feed is residue.",
    ),
)


@method(
    "crop_burning",
    "activity",
    label=Label("収穫量と野焼き率から推計", "From harvest and the share burned"),
    description=Label(
        "収穫量から求めた残さ量に、野焼き率と排出係数を乗じます。収穫量は耕作と共通です。",
        "Residue from the harvest, times the share burned in the field and the factor. The harvest is the one "
        "entered for cultivation.",
    ),
    reference="表1-91～1-93",
    departures=(
        Label(
            "二条大麦、六条大麦、裸麦には大麦の値を使います。表1-92に野焼き率があっても排出係数のない作物（野菜類など）は推計しません。",
            "Two-row, six-row and naked barley take the values of barley. Crops that table 1-92 gives a share for but "
            "that have no factor, such as vegetables, are not estimated.",
        ),
    ),
)
def crop_burning(data: Inputs) -> list[Quantity]:
    """Residue, known directly (①) or from the harvest (②), times the share burned."""
    harvest = stack(CROP.name, {crop: data.local(HARVEST, crop) for crop in _BURNED_AS}, is_list=True)
    ratio = data.factor("burning_residue_ratio", BURNED_CROP)
    from_harvest = (harvest.group(CROP.name, BURNED_CROP.name, _BURNED_AS) * ratio).named(CROP_RESIDUE.label)
    groups = dict.fromkeys(_GROUP_OF.values())
    shares = stack(BURNING_GROUP.name, {group: data.local(BURNED_SHARE, group) for group in groups})
    share = shares.look_up(BURNING_GROUP.name, BURNED_CROP.name, _GROUP_OF)
    burned = (data.local(CROP_RESIDUE).otherwise(from_harvest) * share).named(Label("屋外焼却量", "Residue burned"))
    return [burned * data.factor(family, BURNED_CROP) for family in ("crop_burning_ch4", "crop_burning_n2o")]
