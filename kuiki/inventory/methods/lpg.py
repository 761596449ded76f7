"""LPG is surveyed by volume and its factors are by mass. The manual gives no conversion, so staff enter one."""

from functools import partial

from kuiki.inventory.methods.catalogue import Carry, Indicator, Statistic
from kuiki.labels import Label

_density = partial(
    Indicator,
    statistic=Statistic(
        Label(
            "温室効果ガス排出量算定・報告マニュアル", "Manual for Calculating and Reporting Greenhouse Gas Emissions"
        ),
        Label("環境省・経済産業省", "Ministries of the Environment and of Economy, Trade and Industry"),
    ),
    carry=Carry.BOTH,
    additive=False,
    dates_inventory=False,
    help=Label(
        "算定・報告マニュアルのLPGの単位換算（Ver5.0ではII-37ページ）か、供給事業者の値を使います。"
        "一度入力するとすべての年度に使われます。",
        "See the unit conversion for LPG in that manual (page II-37 of version 5.0), or ask the supplier. "
        "One value serves every year.",
    ),
)
LIQUID_DENSITY = _density(
    "lpg_liquid_density", Label("LPG（液体）1kL当たりの重量", "Mass of a kilolitre of liquid LPG"), "t/kL", maximum=1
)
GAS_DENSITY = _density(
    "lpg_gas_density", Label("LPガス（気体）1m³当たりの重量", "Mass of a cubic metre of LPG as gas"), "kg/m3", maximum=5
)
