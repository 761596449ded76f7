"""HFCs, PFCs, SF6 and NF3 by activity and species: tables 1-111 to 1-114, with the factors of tables 5-64 to 5-67."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kuiki.factors.gases import GAS, GASES, HFCS, PFCS
from kuiki.formulas import Quantity, is_absent, missing, nothing, stack, total, where_positive
from kuiki.inventory.methods.activity_rows import OPERATORS, gas_from, less_recovered
from kuiki.inventory.methods.catalogue import Breakdown, Indicator, Item, Presence
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import method
from kuiki.labels import Label

ALL_OF_IT = ""  # in place of a factor, where all that is not recovered is released
_FAMILIES = {"HFCs": HFCS, "PFCs": PFCS}


class Use(NamedTuple):
    item: Item
    factors: Mapping[str, str]  # by the gas used, or its family
    by_products: tuple[tuple[str, str, str], ...] = ()  # the gas used, the gas formed, and the factor
    recovery: Presence | None = None  # whether an amount recovered may, or must, be given

    def factor_of(self, gas: str) -> str | None:
        return next((factor for name, factor in self.factors.items() if gas in _FAMILIES.get(name, (name,))), None)


def _use(name: str, japanese: str, english: str, gases: str = "HFCs") -> Use:
    return Use(Item(name, japanese, english), {gases: name})


def _emptied(name: str, japanese: str, english: str, gases: str = "HFCs") -> Use:
    """Equipment opened or discarded. Most of its gas is usually recovered, so no figure does not mean none."""
    item = Item(name, f"{japanese}（残存量）", f"{english} (gas left in it)")
    return Use(item, {gases: ALL_OF_IT}, recovery=Presence.REQUIRED)


def _etching(device: str, japanese: str, english: str, *more: tuple[str, str, str]) -> Use:
    factors = {gas: f"{gas.lower().replace('-', '')}_{device}" for gas in ("PFC-14", "PFC-116", "SF6", "NF3")}
    factors |= {"HFCs": f"hfc_{device}", "PFC-218": "pfc218_etching", "PFC-c318": "pfcc318_etching"}
    by_products = (
        ("PFC-116", "PFC-14", "pfc14_from_pfc116"),
        ("PFC-218", "PFC-14", "pfc14_from_pfc218"),
        ("PFC-c318", "PFC-14", f"pfc14_from_pfcc318_{device}"),
        ("PFC-c318", "PFC-116", "pfc116_from_pfcc318"),
        ("PFC-c318", "HFC-23", "hfc23_from_pfcc318"),
        ("HFC-23", "PFC-14", "pfc14_from_hfc23"),
        ("HFC-23", "PFC-116", "pfc116_from_hfc23"),
        *more,
    )
    return Use(Item(device, japanese, english), factors, by_products, Presence.OPTIONAL)


_BY_MASS = (
    Use(
        Item("gas_making", "HFC・PFC・SF₆・NF₃の製造（製造量）", "making the gas itself (amount made)"),
        {"HFCs": "hfc_making", "PFCs": "pfc_making", "SF6": "sf6_making", "NF3": "nf3_making"},
    ),
    Use(
        Item("magnesium_casting", "マグネシウム合金の鋳造（使用量）", "casting magnesium alloy (amount used)"),
        {"HFCs": ALL_OF_IT, "SF6": ALL_OF_IT},
    ),
    _etching(
        "semiconductor",
        "半導体の加工（使用量）",
        "processing semiconductors (amount used)",
        ("NF3", "PFC-14", "pfc14_from_nf3"),
    ),
    Use(
        Item(
            "semiconductor_remote_plasma",
            "半導体の加工・リモートプラズマ方式（NF₃使用量）",
            "processing semiconductors by remote plasma (NF₃ used)",
        ),
        {"NF3": "nf3_semiconductor_remote_plasma"},
        (("NF3", "PFC-14", "pfc14_from_nf3_remote_plasma"),),
        Presence.OPTIONAL,
    ),
    _etching("liquid_crystal", "液晶デバイスの加工（使用量）", "processing liquid crystal devices (amount used)"),
    Use(
        Item(
            "liquid_crystal_remote_plasma",
            "液晶デバイスの加工・リモートプラズマ方式（NF₃使用量）",
            "processing liquid crystal devices by remote plasma (NF₃ used)",
        ),
        {"NF3": "nf3_liquid_crystal_remote_plasma"},
        recovery=Presence.OPTIONAL,
    ),
    _use("photovoltaic_making", "光電池の製造（使用量）", "making photovoltaic cells (amount used)", "PFC-14")._replace(
        recovery=Presence.OPTIONAL
    ),
    _use("home_air_conditioner_making", "家庭用エアコンの製造（使用量）", "making home air conditioners (amount used)"),
    _use("commercial_cooling_making", "業務用冷凍空調機器の製造（使用量）", "making commercial cooling (amount used)"),
    _use(
        "commercial_cooling_installation",
        "業務用冷凍空調機器の使用開始（使用量）",
        "installing commercial cooling (amount used)",
    ),
    _emptied("commercial_cooling_servicing", "業務用冷凍空調機器の整備", "servicing commercial cooling"),
    _use(
        "commercial_cooling_recharge",
        "業務用冷凍空調機器の整備（再封入量）",
        "servicing commercial cooling (amount recharged)",
    ),
    _emptied("vending_machine_servicing", "自動販売機の整備", "servicing vending machines"),
    _emptied("refrigerator_disposal", "家庭用電気冷蔵庫の廃棄", "discarding home refrigerators"),
    _emptied("home_air_conditioner_disposal", "家庭用エアコンの廃棄", "discarding home air conditioners"),
    _emptied("commercial_cooling_disposal", "業務用冷凍空調機器の廃棄", "discarding commercial cooling"),
    _emptied("vending_machine_disposal", "自動販売機の廃棄", "discarding vending machines"),
    _emptied("car_air_conditioner_disposal", "自動車用エアコンの廃棄", "discarding car air conditioners"),
    Use(
        Item("polyethylene_foam", "ポリエチレンフォームの製造（使用量）", "making polyethylene foam (amount used)"),
        {"HFCs": ALL_OF_IT},
    ),
    _use("urethane_foam", "ウレタンフォームの製造（使用量）", "making urethane foam (amount used)"),
    _use("aerosol_filling", "噴霧器の製造（使用量）", "filling aerosols (amount used)"),
    Use(Item("aerosol_use", "噴霧器の使用（噴霧量）", "using aerosols (amount sprayed)"), {"HFCs": ALL_OF_IT}),
    Use(
        Item("solvent", "溶剤等としての使用（使用量）", "use as a solvent (amount used)"),
        {"HFCs": ALL_OF_IT, "PFCs": ALL_OF_IT},
        recovery=Presence.OPTIONAL,
    ),
    _emptied("rectifier_disposal", "鉄道用シリコン整流器の廃棄", "discarding railway rectifiers", "PFCs"),
    _use(
        "switchgear_charging",
        "電気機械器具の製造・使用開始（使用量）",
        "making and installing electrical equipment (amount used)",
        "SF6",
    ),
    _use(
        "switchgear_use",
        "電気機械器具の使用（年平均の封入量）",
        "using electrical equipment (mean charge over the year)",
        "SF6",
    ),
    _emptied("switchgear_inspection", "電気機械器具の点検", "inspecting electrical equipment", "SF6"),
    _emptied("switchgear_disposal", "電気機械器具の廃棄", "discarding electrical equipment", "SF6"),
    *(
        _use(
            f"{kind}_accelerator",
            f"{japanese}の使用（年平均の封入量）",
            f"using {english} (mean charge over the year)",
            "SF6",
        )
        for kind, japanese, english in (
            ("research", "研究施設の粒子加速器", "research accelerators"),
            ("industrial", "産業用粒子加速器", "industrial accelerators"),
            ("medical", "医療用粒子加速器", "medical accelerators"),
            ("small", "1MeV未満の電子加速器", "electron accelerators under 1 MeV"),
        )
    ),
)
_BY_NUMBER = (
    _use("vending_machine_making", "自動販売機の製造", "making vending machines"),
    _use("car_air_conditioner_making", "自動車用エアコンの製造", "making car air conditioners"),
    _use("vending_machine_recharge", "自動販売機の整備での再封入", "recharging vending machines"),
)
_HCFC22 = Use(Item("hcfc22_making", "HCFC-22の製造", "making HCFC-22"), {}, recovery=Presence.OPTIONAL)
USES = {str(use.item): use for use in (_HCFC22, *_BY_MASS, *_BY_NUMBER)}

_USE = Breakdown("activity", Label("排出活動", "Activity"), tuple(use.item for use in USES.values()))
SPECIES = Breakdown(
    GAS,
    Label("ガスの種類", "Gas"),
    tuple(Item(gas, GASES[gas].label.ja, GASES[gas].label.en) for gas in (*HFCS, *PFCS, "SF6", "NF3")),
)
HANDLED = Indicator(
    "fluorinated_gas_handled",
    Label("代替フロン等の取扱量", "Fluorinated gas handled"),
    "t-gas",
    (_USE.only(use.item for use in _BY_MASS), SPECIES),
    OPERATORS,
    presence=Presence.OPTIONAL,
    help=Label(
        "CO₂換算ではなく、ガスそのものの質量です。混合冷媒（R-410Aなど）は、成分のガスに分けて入力します。",
        "The mass of the gas itself, not its CO₂ equivalent. Enter a blend such as R-410A as the gases it is made of.",
    ),
)
MACHINES = Indicator(
    "fluorinated_gas_machines",
    Label("HFCを封入した機器の台数", "Machines charged with an HFC"),
    "unit",
    (_USE.only(use.item for use in _BY_NUMBER), SPECIES.only(HFCS)),
    OPERATORS,
    presence=Presence.OPTIONAL,
)
HCFC22_MADE = Indicator(
    "hcfc22_made", Label("HCFC-22の製造量", "HCFC-22 made"), "t-gas", statistic=OPERATORS, presence=Presence.OPTIONAL
)
RECOVERED = Indicator(
    "fluorinated_gas_recovered",
    Label("代替フロン等の回収・適正処理量", "Fluorinated gas recovered or destroyed"),
    "t-gas",
    (_USE.only(name for name, use in USES.items() if use.recovery), SPECIES),
    OPERATORS,
    presence=Presence.OPTIONAL,
    help=Label(
        "副生したガスは、その副生ガスの種類で入力します。整備・点検・廃棄では必須で、回収がなければ「NO」を入力します。",
        "Enter a by-product under its own species. Servicing, inspection and disposal need a figure: "
        "enter NO if nothing was recovered.",
    ),
)
_NOTHING_TO_RECOVER = Label(
    "「{use}」の{gas}は、回収量だけがあり、取扱量がありません",
    "{gas} is recovered from {use}, but none is handled there",
)
_WRONG_GAS = Label(
    "「{use}」に{gas}の算定方法はありません。排出活動とガスの種類を確認してください",
    "The manual has no way to estimate {gas} from {use}. Check the activity and the gas",
)


def _cells(amounts: Quantity) -> Iterator[tuple[str, str, Quantity]]:
    for name in amounts.axes["activity"]:
        for gas in amounts.axes[GAS]:
            if not is_absent(amount := amounts.pick(activity=name, gas=gas)):
                yield str(name), str(gas), amount


def _releases(data: Inputs) -> Iterator[tuple[str, str, Quantity]]:
    """The activity, the gas released and its mass before recovery."""
    for indicator, family in ((HANDLED, "fluorinated_release"), (MACHINES, "fluorinated_per_unit")):
        for name, gas, amount in _cells(data.local(indicator)):
            use = USES[name]
            factor = use.factor_of(gas)
            if factor is None:
                yield name, gas, missing("t-gas", _WRONG_GAS.format(use=use.item.label, gas=GASES[gas].label))
                continue
            yield name, gas, amount * data.factor(f"{family}/{factor}") if factor else amount
            for used, formed, by_product in use.by_products:
                if used == gas:
                    yield name, formed, amount * data.factor(f"{family}/{by_product}")
    if not is_absent(made := data.local(HCFC22_MADE)):
        yield str(_HCFC22.item), "HFC-23", made * data.factor("fluorinated_release/hcfc22_making")


@method(
    "fluorinated_gases",
    "activity",
    label=Label("活動量×排出係数", "Activity times factor"),
    description=Label(
        "ガスの種類ごとに、製造・使用・整備・廃棄の量に排出係数を乗じ、回収量を差し引きます。冷媒の使用時の漏えいは含みません。",
        "For each species, the amount made, used, serviced or discarded times its factor, less what is recovered. "
        "Refrigerant that leaks during use is not included.",
    ),
    reference="表1-111～1-114",
    departures=[
        Label(
            "マニュアルは係数だけを示し、式は算定・報告マニュアルに委ねています。係数が「—」の活動は、回収しなかった全量を排出とします。",
            "The manual gives the factors and leaves the formulas to the reporting system's manual. "
            "Where its table has a dash, all that is not recovered counts as released.",
        )
    ],
)
def activity(data: Inputs) -> list[Quantity]:
    released: dict[tuple[str, str], list[Quantity]] = {}
    for name, gas, mass in _releases(data):
        released.setdefault((name, gas), []).append(mass)
    recoveries = data.local(RECOVERED)
    for name, gas, _ in _cells(recoveries):
        if (name, gas) not in released:
            unmatched = _NOTHING_TO_RECOVER.format(use=USES[name].item.label, gas=GASES[gas].label)
            released[name, gas] = [missing("t-gas", unmatched)]
    emissions = []
    for (name, gas), masses in released.items():
        use, before = USES[name], total(masses, "t-gas")
        recovered = recoveries.pick(activity=name, gas=gas)
        if use.recovery is Presence.REQUIRED:
            # A year with no such equipment needs no figure for recovery.
            net = where_positive(before, less_recovered(before, recovered.required(), use.item.label), before)
        else:
            net = less_recovered(before, recovered, use.item.label)
        emissions.append(stack(GAS, {GASES[gas]: gas_from(net, gas, use.item.label)}, is_list=True))
    return emissions or [no_fluorinated_gas(data)]


def no_fluorinated_gas(data: Inputs) -> Quantity:
    """Stands for an empty list, so that the sector shows as not estimated under a gas of its own."""
    return stack(GAS, {GASES["HFCs"]: nothing(data.co2e)}, is_list=True)
