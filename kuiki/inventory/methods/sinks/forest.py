"""What the forest methods share: the carbon in a cubic metre of trunk, the soil, and the choice between them."""

from kuiki.formulas import Member, Quantity, carbon_to_co2, refuse_where_positive
from kuiki.inventory.methods.catalogue import Breakdown, Item, Option, Statistic
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.regional import parameter_prefecture, regional
from kuiki.inventory.methods.registry import Question, questions
from kuiki.inventory.methods.sink_accounting import sink_base_year
from kuiki.inventory.methods.sinks.species import CONIFERS, SPECIES, table_rows
from kuiki.labels import Label

FORESTRY_OFFICE = Label("都道府県の森林・林業担当部局", "The prefecture's forestry department")
FOREST_STATISTICS = Statistic(
    Label("森林・林業統計書、森林簿", "Forestry statistics and the forest register"), FORESTRY_OFFICE
)
MANAGEMENT_RECORDS = Statistic(
    Label(
        "森林簿の施業履歴、伐採等届、補助事業の関係書類",
        "Management history in the forest register, felling notices and subsidy records",
    ),
    Label("林務担当課", "The forestry section"),
)
AGE_CLASS = Breakdown(
    "age_class",
    Label("林齢", "Age"),
    (
        Item("young", "20年以下（1～4齢級）", "up to 20 years"),
        Item("mature", "21年以上（5齢級以上）", "over 20 years"),
        Item("unknown", "林齢不明", "age unknown"),
    ),
)
COUNT_SOIL = Option(
    "forest_soil",
    Label("森林の土壌", "Forest soil"),
    [Member("no", "含めない", "Leave it out"), Member("yes", "含める（数式3）", "Count it (equation 3)")],
    Label(
        "森林を育成することで流出せずに保持される土壌炭素を、吸収量に加えます。",
        "Adds the soil carbon that tending a forest keeps from being washed away.",
    ),
)
BIOMASS = Label("生体バイオマスの排出・吸収量", "Net emissions of living biomass")
SOIL_IS_A_REMOVAL = Label(
    "数式3と数式7は吸収をプラスで表しますが、他の式に合わせてマイナスにしています。数式3の算定対象年数は1年です。",
    "Equations 3 and 7 give a removal as positive; here it is negative, like the others. Equation 3 is for one year.",
)


def carbon_per_volume(data: Inputs, expansion: Quantity) -> Quantity:
    """BEF × (1 + R) × WD × CF of 数式2, by species."""
    leaves = {species: "conifer" if species in CONIFERS else "broadleaf" for species in SPECIES.items}
    fraction = data.factor("tree_carbon_fraction", "leaves").look_up("leaves", SPECIES.name, leaves)
    carbon = expansion * (1 + _by_species(data, "tree_root_ratio")) * _by_species(data, "wood_density") * fraction
    return regional(data, carbon).named(Label("幹材積1m³当たりの炭素量", "Carbon for each m³ of trunk"), "表1-119")


def expansion_factors(data: Inputs) -> Quantity:
    return _by_species(data, "tree_expansion", AGE_CLASS)


def _by_species(data: Inputs, family: str, *dimensions: Breakdown) -> Quantity:
    return data.factor(family, "row", *dimensions).look_up("row", SPECIES.name, table_rows(parameter_prefecture(data)))


def counts_soil(data: Inputs) -> bool:
    return data.option(COUNT_SOIL) == "yes"


def soil(data: Inputs, tended_area: Quantity) -> Quantity:
    """数式3, for one year."""
    kept = data.factor("forest_soil_carbon") * data.factor("forest_soil_retention") * tended_area
    removed = carbon_to_co2(kept * data.factor("forest_soil_release"))
    return (-removed).named(Label("土壌の吸収量", "Removal by the soil"), "数式3")


def from_base_year(data: Inputs, quantity: Quantity) -> Quantity:
    """Not estimated before the sinks' base year."""
    base_year = sink_base_year(data)
    reason = Label(
        "吸収量推計の基準年度（{year}年度）より前の年度です", "The year is before the sinks' base year, FY{year}"
    )
    return refuse_where_positive(quantity, base_year - data.year, reason.format(year=base_year))


questions(
    "forest",
    Question(
        Label(
            "間伐や植林などの対策を行った森林だけを対象にしますか。「いいえ」なら区域の森林全体を対象にします。",
            "Should only forest that was thinned, planted or otherwise managed count? (No counts all forest.)",
        ),
        yes=Question(
            Label(
                "樹種・林齢・地位別の施業実績と、収穫表がありますか。",
                "Do you have management records by species, age and site class, and yield tables?",
            ),
            yes="managed_stands",
            no="managed_area",
        ),
        no="stock_change",
    ),
)
