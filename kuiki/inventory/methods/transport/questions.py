"""The questions that lead to a method, after figures 1-37, 1-43, 1-46 and 1-48."""

from kuiki.inventory.methods.registry import Question, questions
from kuiki.labels import Label

_METERED = Label(
    "区域で使われた燃料や電気の量を、実績値かアンケート調査ですべて把握していますか。",
    "Do you know all the fuel and electricity used in the area, from records or a survey?",
)
_BY_CLASS = Question(
    Label(
        "車種や燃料の構成の違いを反映しますか（車種別の保有台数が必要です。都道府県はこちらが望まれます）。",
        "Should the estimate reflect the mix of vehicles and fuels (it needs counts by type, and suits a prefecture)?",
    ),
    "vehicle_class",
    "national_share",
)
_BY_TRIPS = Question(
    Label(
        "住民や地元企業の車の使い方（走行距離や回数）を変える対策を考えていますか。",
        "Are you planning measures that change how far or how often residents and local firms drive?",
    ),
    "trip_survey",
    _BY_CLASS,
)
_BY_OPERATOR = Question(
    Label(
        "区域を走る鉄道事業者ごとに推計しますか（事業者の排出量かエネルギー使用量と、営業キロが必要です）。",
        "Should each operator be estimated separately (this needs its emissions or energy use, and line lengths)?",
    ),
    "operator",
    "national_share",
)
_BY_FLIGHT = Question(
    Label(
        "国際便のある空港があり、国内便との給油量の違いを反映しますか。",
        "Is there an airport with international flights, whose larger fuel loads the estimate should reflect?",
    ),
    "landings_weighted",
    "landings",
)

for _sector in ("road_passenger", "road_freight"):
    questions(_sector, Question(_METERED, "metered", _BY_TRIPS))
questions("rail", Question(_METERED, "metered", _BY_OPERATOR))
questions("navigation", Question(_METERED, "metered", "national_share"))
questions("aviation", Question(_METERED, "metered", _BY_FLIGHT), area_kinds=("prefecture",))
