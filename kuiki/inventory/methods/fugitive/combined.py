"""The methods of the fugitive sector, and how the detailed ones combine with the manual's activities."""

from functools import partial

from kuiki.formulas import Member, Quantity, is_absent
from kuiki.inventory.methods.catalogue import Option
from kuiki.inventory.methods.fugitive.activity import activity_leaks
from kuiki.inventory.methods.fugitive.coal import coal_leaks
from kuiki.inventory.methods.fugitive.geothermal import geothermal_leaks
from kuiki.inventory.methods.fugitive.oil_and_gas import oil_and_gas_leaks
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import Question, method, questions
from kuiki.labels import Label

_GEOTHERMAL = Member("geothermal_plants", "地熱発電所別の推計", "Geothermal plants, one by one")
_COAL = Member("coal_mines", "炭鉱別の推計", "Coal mines, one by one")
_OIL_AND_GAS = Member("oil_and_gas", "石油・天然ガスの工程別の推計", "Oil and gas, stage by stage")
_DETAILED = {_GEOTHERMAL: geothermal_leaks, _COAL: coal_leaks, _OIL_AND_GAS: oil_and_gas_leaks}

ALSO_DETAILED = Option(
    "fugitive_detailed_methods",
    Label("あわせて使う詳細な推計", "Detailed methods to use as well"),
    tuple(_DETAILED),
    Label(
        "詳細な推計はいくつでも併用できます。同じ排出源の活動量は置き換えられ、二重には数えません。",
        "Any of the detailed methods can be used together. Each replaces the activity rows for the same source, "
        "so nothing is counted twice.",
    ),
    multiple=True,
)
_REPLACES = Label(
    "同じ排出源の活動量の入力は、この詳細な推計で置き換えており、加えていません。",
    "This detailed estimate replaces the activity entered for the same source, which is not added.",
)
_STANDS_IN = Label(
    "この年度は詳細な推計に必要な値がないため、活動量×排出係数の値を使っています。",
    "The detailed method lacks an input for this year, so activity times factor is used.",
)
_FROM_NATIONAL_INVENTORY = Label(
    "マニュアルにはない、国のインベントリの算定方法です。同じ排出源の活動量×排出係数を置き換え、他の活動はそのまま加えます。",
    "This is the national inventory's method, not the manual's. It replaces activity times factor for the same "
    "sources, and the other activities are added as they are.",
)


@method(
    "fugitive",
    "activity",
    label=Label("活動量×排出係数", "Activity times factor"),
    description=Label(
        "石炭・原油・天然ガスの生産や輸送、都市ガス、木炭、地熱発電の蒸気など、区域にある活動の量に排出係数を乗じます。",
        "Multiplies each activity that the area has by its factor: coal, oil and gas produced or carried, city gas, "
        "charcoal and geothermal steam.",
    ),
    reference="表1-67",
)
def activity(data: Inputs) -> list[Quantity]:
    return list(data.shared(activity_leaks).values())


def detailed(chosen: str, data: Inputs) -> list[Quantity]:
    """Each source once: from a detailed method in use where that has it, else from the manual's activity."""
    in_use = {chosen, *data.options(ALSO_DETAILED)}
    leaks = {
        source: mass
        for name, function in _DETAILED.items()
        if name in in_use
        for source, mass in data.shared(function).items()
        if not is_absent(mass)
    }
    for source, simple in data.shared(activity_leaks).items():
        leaks[source] = leaks[source].noted(_REPLACES).otherwise(simple, _STANDS_IN) if source in leaks else simple
    return list(leaks.values())


method(
    "fugitive",
    str(_GEOTHERMAL),
    label=_GEOTHERMAL.label,
    description=Label(
        "発電所ごとに、蒸気生産量と蒸気中のガスの割合から求めます。国内21の発電所は一覧から選ぶだけで推計できます。",
        "Each plant's steam times the gas in it. For the 21 plants of the national inventory, picking them is enough.",
    ),
    reference="1.B.2.d",
    departures=[
        _FROM_NATIONAL_INVENTORY,
        Label(
            "一覧の発電所の排出係数は、丸めて公表された体積分率から求めるため、出典の表2の値と少しずれます。",
            "A listed plant's factor is worked out from gas fractions that are printed rounded, so it differs "
            "somewhat from the one in the sheet's table 2.",
        ),
    ],
)(partial(detailed, _GEOTHERMAL))
method(
    "fugitive",
    str(_COAL),
    label=_COAL.label,
    description=Label(
        "坑内掘（回収量を差し引く）、露天掘、閉山した炭鉱からの排出を求めます。閉山炭鉱は、閉山した年度と数だけで推計できます。",
        "Underground mines less what they recover, open-cut mines, and closed mines, which need only their number "
        "and year of closure.",
    ),
    reference="1.B.1.a",
    departures=[
        _FROM_NATIONAL_INVENTORY,
        Label(
            "露天掘のCO₂はインベントリ報告書では未推計のため、マニュアル表5-22の係数で求めます。",
            "The energy chapter does not estimate CO₂ from open-cut coal, so the factors of the manual's table 5-22 "
            "are used for it.",
        ),
        Label(
            "閉山炭鉱は、閉山した年度を経過0年として、その年度から数えます。1976年の閉山には54%の割合を使います。",
            "A closed mine counts from the year it closed, as year 0. Closures of 1976 take the share of 54%.",
        ),
    ],
)(partial(detailed, _COAL))
method(
    "fugitive",
    str(_OIL_AND_GAS),
    label=_OIL_AND_GAS.label,
    description=Label(
        "坑井、生産、輸送、精製、パイプライン、都市ガスの導管、通気弁、フレアリングに分けて求めます。",
        "Wells, production, transport, refining, pipelines, city gas mains, venting and flaring.",
    ),
    reference="1.B.2",
    departures=[
        _FROM_NATIONAL_INVENTORY,
        Label(
            "係数は2010年の報告書のもので、マニュアル表5-22～5-24より古い値です。天然ガスから分離したCO₂は生産・処理の係数に"
            "含まれるとされ、表5-22の通気弁の係数で求めるよりかなり小さくなります。",
            "The factors are those of the 2010 report, older than the manual's tables 5-22 to 5-24. It counts CO₂ "
            "removed from natural gas under production and processing, which gives far less than the venting factor "
            "of table 5-22.",
        ),
    ],
)(partial(detailed, _OIL_AND_GAS))

questions(
    "fugitive",
    Question(
        Label("区域に地熱発電所がありますか。", "Is there a geothermal plant in the area?"),
        yes="geothermal_plants",
        no=Question(
            Label(
                "区域に炭鉱（閉山したものを含む）がありますか。", "Is there a coal mine in the area, working or closed?"
            ),
            yes="coal_mines",
            no=Question(
                Label(
                    "算定・報告・公表制度で、非エネルギー起源CO₂・CH₄・N₂Oを報告している鉱山、製油所、ガス事業所がありますか。",
                    "Does a mine, refinery or gas works report other CO₂, CH₄ or N₂O to the national government?",
                ),
                yes="facilities",
                no=Question(
                    Label(
                        "坑井の数や、パイプライン・都市ガス導管の延長が分かりますか。",
                        "Do you know the number of wells, or the length of pipelines and city gas mains?",
                    ),
                    yes="oil_and_gas",
                    no="activity",
                ),
            ),
        ),
    ),
)
