"""The schema of the roll-ups. Their services return plain JSON, which is sent as it is; a test holds it to these."""

from rest_framework.serializers import Serializer

from kuiki.api.fields import FRACTION, Amount, count, flag, list_of, map_of, text

SOURCE = "`submitted`, `ministry` or `missing`."
PER_PERSON = "t-CO2e/person"


class WithUnits(Serializer):
    units = map_of(text(), "The unit of each figure, by the name of its field.")


class Coverage(Serializer):
    municipalities = count("How many there are, registered or not.")
    covered = count("How many are in the total.")
    submitted = count()
    ministry = count()
    missing = count()
    population_share = Amount(FRACTION, "Of those covered.")
    per_person = count("How many are in the figure per person.")
    change = count("How many are in the change.")
    progress = count("How many are in the progress.")


class SectorSum(Serializer):
    sector = text()
    t_co2e = Amount()
    municipalities = count()
    is_sink = flag()
    gases = list_of(text())
    methods = map_of(count(), "How many municipalities used each.")
    confidential = count("How many municipalities withhold a figure.")


class GasSum(Serializer):
    gas = text()
    t_co2e = Amount()
    municipalities = count()


class Sum(Serializer):
    total_t_co2e = Amount(about="Without sinks.")
    population = Amount("person")
    per_person_t_co2e = Amount(PER_PERSON)
    change = Amount(FRACTION, "Since the base year, over the sectors and gases that both years cover.")
    progress = Amount(FRACTION, "The cut so far, of the cut to the next target.")


class Totals(Sum):
    year = count()
    base_year = count()
    gwp_set = text()
    sinks_t_co2e = Amount(about="Negative for a removal.")
    coverage = Coverage()
    sectors = SectorSum(many=True)
    gases = GasSum(many=True)


class MunicipalEmissions(Sum):
    code = text()
    name = text()
    source = text(SOURCE)
    submission = count(allow_null=True)
    base_source = text(SOURCE)
    same_coverage = flag("Whether the base year has the same sectors and gases.")
    sectors_t_co2e = map_of(Amount())


class Unconverted(Serializer):
    code = text()
    sector = text()
    gas = text()
    gwp_set = text()
    t_co2e = Amount()


class YearOfEmissions(Totals):
    municipalities = MunicipalEmissions(many=True, help_text="The whole list, never paged.")
    confidential = map_of(list_of(text()), "By municipality, the sectors that it withholds.")
    other_base_years = map_of(count(), "By municipality.")
    converted = map_of(text(), "The GWP set that a municipality submitted under, where it is another.")
    refused = Unconverted(many=True, help_text="Figures under another GWP set that cannot be converted; left out.")


class Emissions(YearOfEmissions, WithUnits):
    years = list_of(count(), "The years that have figures.")


class PrefectureTotals(Totals):
    code = text()
    name = text()
    name_en = text()


class NationalEmissions(Emissions):
    prefectures = PrefectureTotals(many=True)


class EmissionsByYear(WithUnits):
    years = YearOfEmissions(many=True)


class TotalsByYear(WithUnits):
    years = Totals(many=True)


class Goal(Serializer):
    kind = text("`plan`, `group` or `national`.")
    name = text()
    base_year = count()
    target_years = list_of(count())
    is_refused = flag("Its GWP set cannot be converted.")
    base_t_co2e = Amount()
    target_t_co2e = Amount()
    reduction = Amount(FRACTION)


class Compared(Serializer):
    targets_t_co2e = Amount()
    held_t_co2e = Amount(about="The latest emissions, where there is no target.")
    goal_t_co2e = Amount()


class SectorTargets(Compared):
    sector = text()
    with_target = count()
    held = count()
    gap_t_co2e = Amount()


class TargetCoverage(Serializer):
    municipalities = count()
    with_target = count()
    held = count()
    missing = count()


class MunicipalTarget(Serializer):
    code = text()
    name = text()
    status = text("`target`, `path`, `other_years`, `refused` or `none`.")
    submission = count(allow_null=True)
    base_year = count(allow_null=True)
    target_years = list_of(count())
    gwp_set = text(allow_null=True)
    base_t_co2e = Amount()
    target_t_co2e = Amount()
    reduction = Amount(FRACTION)
    removals_t_co2e = Amount()
    latest_t_co2e = Amount()
    sectors_t_co2e = map_of(Amount())


class Targets(WithUnits):
    year = count()
    years = list_of(count(), "The years that some target is for.")
    latest_year = count(allow_null=True)
    gwp_set = text()
    targets_t_co2e = Amount(about="The municipal targets added up, before removals.")
    base_t_co2e = Amount()
    reduction = Amount(FRACTION)
    base_years = list_of(count())
    goal = Goal(allow_null=True)
    compared = Compared()
    gap_t_co2e = Amount(about="Targets plus held emissions, less the goal.")
    gap_is_incomplete = flag("Some municipality is left out of a compared sector.")
    coverage = TargetCoverage()
    without_target = list_of(text())
    sectors = SectorTargets(many=True)
    municipalities = MunicipalTarget(many=True)


class TwoSides(Serializer):
    municipalities_t_co2e = Amount()
    prefecture_t_co2e = Amount()
    difference_t_co2e = Amount(about="The municipalities' sum less the prefecture's figure.")


class SectorDifference(TwoSides):
    sector = text()
    municipalities = count()
    methods = map_of(count())
    prefecture_method = text(allow_null=True)
    reasons = list_of(text())


class Reconciliation(TwoSides, WithUnits):
    year = count()
    gwp_set = text()
    coverage = Coverage()
    is_outdated = flag("Of the prefecture's own inventory.")
    sectors = SectorDifference(many=True)


class Side(Totals):
    sectors_per_person_t_co2e = map_of(Amount(PER_PERSON))
    per_person_by_year = list_of(Amount(PER_PERSON), "In the order of `years`.")


class Comparison(WithUnits):
    year = count()
    years = list_of(count())
    base_year = count()
    peer_group = text()
    sides = map_of(Side(), "`municipality`, `peers`, `prefecture` and `nation`.")
    peers = MunicipalEmissions(many=True)
