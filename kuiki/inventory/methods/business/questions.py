"""The questions that lead to a method, after figures 1-10, 1-19, 1-22, 1-25 and 1-52."""

from kuiki.inventory.methods.registry import Question, questions
from kuiki.labels import Label

ALL_METERED = Label(
    "この部門で使うすべてのエネルギー（電気・ガス・石油など）の使用量を、実績値かアンケート調査で把握していますか。",
    "Do you know the sector's use of every kind of energy (electricity, gas, oil and so on), from meters or a survey?",
)
_LARGE = Label(
    "大規模な事業所（特定事業所）の排出量の割合が大きく、そのデータを入手できますか。",
    "Do large facilities make up much of the emissions, and can you get their reports?",
)
SOME_METERED = Label(
    "この部門の電気や都市ガスの使用量の実績値を把握していますか。",
    "Do you know the sector's metered use of electricity or city gas?",
)
_BY_USE = Label(
    "建物の用途（事務所・店舗・病院など）による違いを反映しますか。",
    "Should the estimate reflect what buildings are used for (offices, shops, hospitals and so on)?",
)

questions(
    "manufacturing",
    Question(
        ALL_METERED,
        "metered",
        Question(
            _LARGE,
            "facilities",
            Question(
                SOME_METERED,
                Question(
                    Label("その実績値は業種別に分かれていますか。", "Is that use known for each industry?"),
                    "industry_share_actuals",
                    "prefecture_share_actuals",
                ),
                Question(
                    Label(
                        "業種による違いを反映しますか（業種別の製造品出荷額等が必要です）。",
                        "Should the estimate reflect the mix of industries (this needs shipments by industry)?",
                    ),
                    "industry_share",
                    "prefecture_share",
                ),
            ),
        ),
    ),
)
for _sector in ("construction_mining", "agriculture_forestry_fishery"):
    questions(
        _sector,
        Question(ALL_METERED, "metered", Question(SOME_METERED, "prefecture_share_actuals", "prefecture_share")),
    )
questions(
    "commercial",
    Question(
        ALL_METERED,
        "metered",
        Question(
            _LARGE,
            "facilities",
            Question(
                SOME_METERED,
                Question(_BY_USE, "floor_area_actuals", "prefecture_share_actuals"),
                Question(_BY_USE, "floor_area", "prefecture_share"),
            ),
        ),
    ),
)
questions(
    "energy_conversion",
    Question(
        Label(
            "発電所・熱供給施設・製油所などの、特定事業所としての排出量データを入手できますか。",
            "Can you get the reported emissions of the area's power stations, heat plants and refineries?",
        ),
        "facilities",
        "metered",
    ),
)
questions(
    "waste_as_fuel",
    Question(
        Label(
            "区域で燃料や原料として使われた廃棄物の量を、種類別に把握していますか。",
            "Do you know how much of each kind of waste is used as fuel or material in the area?",
        ),
        "activity",
        "facilities",
    ),
)
