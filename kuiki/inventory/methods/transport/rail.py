"""Rail from each operator's own figures, shared out by the length of line in the area (category B)."""

from kuiki.formulas import Quantity, as_list, refuse_where_positive, where_listed
from kuiki.inventory.methods.carriers import BILLED_CARRIERS, by_carrier, co2_of, use_of
from kuiki.inventory.methods.catalogue import Breakdown, Carry, Indicator, Presence, Statistic
from kuiki.inventory.methods.indicators import ENVIRONMENT_MINISTRY
from kuiki.inventory.methods.inputs import SHARE, Inputs
from kuiki.inventory.methods.registry import CARRIER, Outcome, method
from kuiki.labels import Label

OPERATOR = Breakdown("rail_operator", Label("鉄道事業者", "Railway operator"))
_OPERATORS = Label("各鉄道事業者", "Each railway operator")
_TIMETABLE = Statistic(Label("鉄道時刻表、事業者のウェブサイト", "Timetables and operators' websites"), _OPERATORS)

NETWORK_LENGTH = Indicator(
    "rail_network_length",
    Label("事業者の全線の営業キロ", "Length of the operator's whole network"),
    "km",
    (OPERATOR,),
    _TIMETABLE,
    carry=Carry.BOTH,
    additive=False,
    dates_inventory=False,
)
LOCAL_LENGTH = Indicator(
    "rail_local_length",
    Label("区域内の営業キロ", "Length of line in the area"),
    "km",
    (OPERATOR,),
    _TIMETABLE,
    carry=Carry.BOTH,
    dates_inventory=False,
    part_of=NETWORK_LENGTH,
    help=Label(
        "変わった年度にだけ入力します。開業前や廃止後の年度には「NO」を入力します。",
        "Enter it for the years in which it changes, and NO for years before a line opened or after it closed.",
    ),
)
OPERATOR_EMISSIONS = Indicator(
    "rail_operator_emissions",
    Label("事業者の鉄道事業全体のCO₂排出量", "CO₂ of the operator's whole railway"),
    "t-CO2",
    (OPERATOR,),
    Statistic(
        Label("温室効果ガス排出量算定・報告・公表制度", "Mandatory greenhouse gas reporting system"),
        ENVIRONMENT_MINISTRY,
        Label("3年", "3 years"),
    ),
    presence=Presence.ROSTER,
    additive=False,
    help=Label(
        "事業者ごとに、排出量かエネルギー使用量のどちらかがあれば足ります。両方あるときは排出量を使います。",
        "Either this or the energy use is enough for an operator. With both, this is used.",
    ),
)
OPERATOR_ENERGY = Indicator(
    "rail_operator_energy",
    Label("事業者の鉄道事業全体のエネルギー使用量", "Energy use of the operator's whole railway"),
    "GJ",
    (OPERATOR, BILLED_CARRIERS.only(["electricity", "diesel", "steam_coal", "kerosene", "fuel_oil_a", "city_gas"])),
    Statistic(Label("環境報告書、事業者のウェブサイト", "Environmental reports and operators' websites"), _OPERATORS),
    presence=Presence.OPTIONAL,
    additive=False,
    help=Label("その事業者が使うすべてのエネルギー種を入力します。", "Enter every carrier that the operator uses."),
)
_LONGER = Label(
    "区域内の営業キロが全線の営業キロを超えています", "The line in the area is longer than the whole network"
)


@method(
    "rail",
    "operator",
    label=Label("全国事業者別按分法", "Share of each operator"),
    description=Label(
        "区域を走る鉄道事業者の排出量かエネルギー使用量を、営業キロで按分します。",
        "Shares out the emissions or energy use of each operator in the area by length of line.",
    ),
    category="B",
    reference="式48・49",
)
def operator(data: Inputs) -> Outcome:
    """式48 for an operator that reports its CO2, and 式49 for one that gives its energy use."""
    local, network = data.local(LOCAL_LENGTH), data.local(NETWORK_LENGTH)
    share = refuse_where_positive(local / network, local - network, _LONGER).named(
        SHARE.format(name=LOCAL_LENGTH.label)
    )
    use = use_of(data, OPERATOR_ENERGY)
    reported = data.local(OPERATOR_EMISSIONS)
    whole = reported.otherwise(co2_of(data, use).sum(CARRIER)) if use else reported
    emissions = (whole.required() * share).named(Label("事業者別のCO₂排出量", "CO₂ by operator"))

    def energy() -> Quantity:
        # An operator that gives only its CO2 leaves the area's energy use unknown.
        given = by_carrier(use)
        known = where_listed(given.sum(CARRIER), given, given.required())
        operators = known.pick(rail_operator=emissions.axes[OPERATOR.name]) if use else known
        return as_list(operators, CARRIER) * share

    return Outcome([emissions.sum(OPERATOR.name)], energy)
