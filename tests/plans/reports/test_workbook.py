"""LibreOffice recalculates whole workbooks and gets Kuiki's figures."""

import io
import re
from dataclasses import replace

import openpyxl
import pytest
from django.utils import translation

from kuiki.areas.models import Area
from kuiki.factors.gases import GASES
from kuiki.factors.table import Factors, FactorTable, bundled_table
from kuiki.inventory import observations, runs
from kuiki.inventory.load_paths import load_paths
from kuiki.inventory.methods.dataset import Geography, MemoryDataset
from kuiki.inventory.methods.figures import Figures
from kuiki.inventory.methods.indicators import HOUSEHOLDS, POPULATION, SHIPMENTS
from kuiki.inventory.methods.inputs import Inputs
from kuiki.inventory.methods.registry import METHODS, OWN_FIGURE, PUBLISHED
from kuiki.inventory.methods.sectors import SECTORS
from kuiki.inventory.sample import sample_choices, sample_rows
from kuiki.inventory.sample.world import CITY, COAST, ISLAND, MUNICIPALITIES, PORT, PREFECTURE, REGIONS, SUBURB, YEARS
from kuiki.inventory.summary import Summary
from kuiki.inventory.values import Value
from kuiki.plans.methods.basis import Basis
from kuiki.plans.methods.choices import Bau, Grid, Measure, PlanChoices
from kuiki.plans.methods.outcome import freeze_outcome, thaw_outcome
from kuiki.plans.methods.renewables.choices import Biomass, Demand, Partner, Renewables, Site, Supply, with_renewables
from kuiki.plans.methods.workings import Workings
from kuiki.plans.reports.workbook import export
from kuiki.plans.reports.workbook.assembly import Subject, assemble
from kuiki.plans.setup import BY_SECTOR, MEASURES
from support.installation import install_factors
from support.libreoffice import (
    agree,
    disagreements,
    find,
    parts_of,
    read,
    through_libreoffice,
    typed_into,
    value_at,
    without_results,
    zipped,
)

AREAS = (PREFECTURE, *MUNICIPALITIES)
NAMES = {region.code: region.label for region in REGIONS}
ROWS = sample_rows()
# Every third year keeps these tests short; the plan's workbook has them all.
SOME_YEARS = YEARS[::3]
AWKWARD = ("=1+1", "<b>", "<r><t>&</t></r>", '+A1&"x"', "http://example.invalid/")
RENEWABLES = Renewables(
    {
        "solar_building": Supply(existing=20, potential=300, planned={2030: 15, 2050: 60}, other={2050: 40}),
        "onshore_wind": Supply(existing=0, zoned={2040: 12}),
        "solar_heat": Supply(existing=900, planned={2030: 400}),
    },
    Demand(current=650_000, outlook="growth", growth=0.5),
    shares={2030: 20},
    sites=(Site("detached_houses", "<b>", 400_000),),
    biomass={"food_waste": Biomass(9000, 1000, 8000, 50)},
    partners=(Partner("=1+1", amounts={2030: 5000}),),
)
SAVING = Measure("s", "residential", "rate", name="節電", saving_rate=30, start_year=2016, cost=7e8, lifetime=8)
CHOICES = PlanChoices(
    current_year=2019,
    targets=BY_SECTOR,
    bau=Bau("drivers"),
    grid=Grid("measures"),
    measures=(
        *MEASURES,
        # These shrink with the grid factor, and began before the current year.
        replace(SAVING, id="power", carrier="electricity", energy_use=20, energy_unit="%"),
        replace(SAVING, id="mixed", name="省エネ", energy_use=9000, energy_unit="t-CO2"),
        *(Measure(f"m{n}", "commercial", "entered", name=t, effect=90, source=t) for n, t in enumerate(AWKWARD)),
    ),
)
EVERY_METHOD = {(sector, name) for sector in METHODS for name in METHODS[sector] if name not in (PUBLISHED, OWN_FIGURE)}
PLAN = with_renewables(CHOICES, RENEWABLES)
COMMON_FUNCTIONS = {
    "ABS",
    "AND",
    "COUNT",
    "COUNTIF",
    "EXP",
    "IF",
    "IFERROR",
    "ISNUMBER",
    "LN",
    "MAX",
    "MIN",
    "N",
    "OR",
    "SUM",
}


def workings(area, choices=None, rows=ROWS, table=None, chosen=None):
    figures = Figures(MemoryDataset(rows), Geography(REGIONS))
    years = YEARS if choices else SOME_YEARS
    data = Inputs(figures, Factors(table or bundled_table()), [area], years, chosen or sample_choices(area))
    return Workings(Basis(data), choices or PlanChoices())


def with_only(sector, method):
    excluded = {other: "test" for other in SECTORS if other != sector}
    chosen = replace(sample_choices(PREFECTURE), methods={sector: method}, excluded=excluded)
    return workings(PREFECTURE, chosen=chosen)


def methods_in(work):
    return {(each.sector, each.method) for each in work.basis.inventory.figures() if each.t_co2e is not None}


def workbook(area, outcome, with_plan=False, language="ja"):
    with translation.override(language):
        subject = Subject(NAMES[area], [area, PREFECTURE, "ZZ"], is_sample=True)
        return assemble(subject, outcome["record"], 2013, outcome if with_plan else None)


def changed(indicator, area, year, value):
    """The sample with one value changed, or with None missing."""
    return [
        (name, row._replace(value=value) if (name, row.area, row.year) == (indicator.id, area, year) else row)
        for name, row in ROWS
    ]


def wrong_figures(book, figures):
    """Where the sheet by gas, or a year's total, is not Kuiki's figure."""
    words = {"NE": "未推計", "C": "秘匿", "NO": "NO", "IE": "IE"}
    assert figures
    found = []
    for figure in figures:
        got = value_at(book, "排出量_ガス別", figure.year, SECTORS[figure.sector].label.ja, GASES[figure.gas].label.ja)
        has_number = figure.t_co2e is not None and figure.status in ("ok", "C")
        found.append((figure[1:4], got, figure.t_co2e if has_number else words[figure.status]))
    summary = Summary(figures)
    for year in summary.years:
        whole = summary.amount(year)
        found.append((year, value_at(book, "排出量", year, "排出量の合計"), whole.value or words[whole.status]))
        found.append((year, value_at(book, "排出量", year, "合計に含まない未推計の件数"), len(whole.left_out)))
    return [entry for entry in found if not agree(*entry[1:])]


class Bench:
    """Workbooks to recalculate, each with the evaluation that it should then agree with."""

    def __init__(self, folder):
        self.work = {area: workings(area) for area in AREAS} | {"plan": workings(SUBURB, PLAN)}
        self.made = {area: workbook(area, self.work[area].outcome) for area in AREAS}
        # A method for prefectures alone has to take turns, as the sample has only one.
        self.unchosen = EVERY_METHOD.difference(*(methods_in(self.work[area]) for area in AREAS))
        for pair in sorted(self.unchosen):
            self.work[pair] = with_only(*pair)
            self.made[pair] = workbook(PREFECTURE, self.work[pair].outcome)
        self.made["plan"] = workbook(SUBURB, self.work["plan"].outcome, with_plan=True)
        self.made["english"] = workbook(ISLAND, self.work[ISLAND].outcome, language="en")
        without = changed(HOUSEHOLDS, ISLAND, 2016, None)
        self.made["lacking"] = workbook(ISLAND, workings(ISLAND, rows=without).outcome)
        self.stored = {name: read(content) for name, content in self.made.items()}

        households = find(self.stored[ISLAND], "入力", 2016, "世帯数", "見本島村")
        original = value_at(self.stored[ISLAND], "入力", 2016, "世帯数", "見本島村")
        self.work["changed"] = workings(ISLAND, rows=changed(HOUSEHOLDS, ISLAND, 2016, 777.0))
        self.work["cleared"] = workings(ISLAND, rows=without)
        edited = {
            "changed": typed_into(self.made[ISLAND], {households: 777}),
            "cleared": typed_into(self.made[ISLAND], {households: None}),
            "filled": typed_into(self.made["lacking"], {households: original}),
            "factor": self._with_another_gwp(),
            "replanned": self._replanned(),
            "broken": zipped(
                {n: t.replace("(44/12)", "(44/12.000001)") for n, t in parts_of(self.made[ISLAND]).items()}
            ),
        }
        bare = {name: without_results(content) for name, content in (self.made | edited).items()}
        self.recalculated = through_libreoffice(bare | {"stale": edited["changed"]}, folder)

    def _with_another_gwp(self):
        rows = [row for rows in bundled_table().rows.values() for row in rows]
        (methane,) = bundled_table().rows["gwp/AR5/CH4"]
        table = FactorTable(replace(row, value=31.5) if row is methane else row for row in rows)
        self.work["factor"] = workings(COAST, table=table)
        return typed_into(self.made[COAST], {find(self.stored[COAST], "係数", "値", methane.label.ja): 31.5})

    def _replanned(self):
        """A statistic of the current year, and a measure's effect."""
        measures = tuple(replace(each, effect=30_000) if each.id == "retrofits" else each for each in PLAN.measures)
        rows = changed(HOUSEHOLDS, SUBURB, 2019, 58_000.0)
        self.work["replanned"] = workings(SUBURB, replace(PLAN, measures=measures), rows)
        (effect,) = (row[0] for row in self.stored["plan"]["設定値"] if row[2] == 24_000)
        edits = {
            find(self.stored["plan"], "入力", 2019, "世帯数", "見本丘市"): 58_000,
            find(self.stored["plan"], "設定値", "値", effect): 30_000,
        }
        return typed_into(self.made["plan"], edits)

    def wrong(self, name, like=None):
        return wrong_figures(self.recalculated[name], list(self.work[like or name].basis.inventory.figures()))


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("workbooks"))


@pytest.mark.parametrize("area", AREAS)
def test_libreoffice_gets_kuikis_figures_for_the_sample(bench, area):
    assert bench.wrong(area) == []


def test_every_method_is_in_a_workbook_that_was_checked(bench):
    assert set().union(*(methods_in(bench.work[name]) for name in (*AREAS, *bench.unchosen))) >= EVERY_METHOD
    assert [wrong for pair in bench.unchosen for wrong in bench.wrong(pair)] == []


def test_every_stored_result_is_what_its_formula_gives(bench):
    assert {name: disagreements(book, bench.recalculated[name]) for name, book in bench.stored.items()} == {
        name: [] for name in bench.stored
    }


@pytest.mark.parametrize("name", ["changed", "factor"])
def test_changing_an_input_in_both_gives_the_same_figures_again(bench, name):
    assert bench.wrong(name) == []
    assert bench.wrong(name, like=ISLAND if name == "changed" else COAST) != []


def test_the_check_fails_on_trusted_results_and_on_a_slightly_wrong_formula(bench):
    assert bench.wrong("stale", like=ISLAND) == []  # LibreOffice did not recalculate
    assert (2016, "residential", "CO2") in [place for place, *_ in bench.wrong("stale", like="changed")]
    assert bench.wrong("broken", like=ISLAND) != []


def test_a_cleared_input_is_not_estimated_and_the_total_says_so(bench):
    assert bench.wrong("cleared") == []
    book = bench.recalculated["cleared"]
    assert value_at(book, "排出量", 2016, "家庭部門") == "未推計"
    left_out = {row[0]: row[1].strip() for row in book["排出量"] if isinstance(row[0], int | float)}
    assert (left_out[2013], left_out[2016]) == ("なし", "・家庭部門")


def test_filling_in_a_missing_input_brings_its_result_to_life(bench):
    assert value_at(bench.stored["lacking"], "入力", 2016, "世帯数", "見本島村") == "未推計"
    assert value_at(bench.stored["lacking"], "排出量", 2016, "家庭部門") == "未推計"
    assert "世帯数" in value_at(bench.stored["lacking"], "排出量_ガス別", "備考", "家庭部門")
    assert bench.wrong("filled", like=ISLAND) == []


def test_changes_and_emissions_per_person_are_those_of_the_pages(bench):
    basis, book = bench.work[CITY].basis, bench.recalculated[CITY]
    people = basis.data.local(POPULATION).at(year=2022)
    assert agree(value_at(book, "排出量", "増減率\n2013→2022", "排出量の合計"), basis.summary.change(2013, 2022))
    assert agree(
        value_at(book, "排出量", 2022, "1人当たり排出量（t-CO₂e/人）"), basis.summary.amount(2022).value / people
    )


@pytest.mark.parametrize("name", ["plan", "replanned"])
def test_bau_targets_and_measures_follow_the_inputs(bench, name):
    outcome, book = bench.work[name].outcome, bench.recalculated[name]
    assert not [notice for section in ("grid", "bau", "targets", "measures") for notice in outcome[section].problems]
    for path in ("bau.total", "targets.emissions", "targets.reduction", "measures.joint", "measures.gap"):
        figure = outcome.figure(path)
        for year in (2030, 2040, 2050):
            assert agree(value_at(book, "計画の概要", year, figure.label.ja), figure.at(year=year)), (path, year)


def test_renewables_are_live_too(bench):
    book = bench.recalculated["plan"]
    added = bench.work["plan"].outcome.figure("renewables.added")
    values = [value for _, value, _ in added.cells() if value]
    assert values and all(any(agree(cell, value) for row in book["再エネ"] for cell in row) for value in values)


def test_a_changed_plan_recalculates_to_the_workbook_of_its_frozen_steps(bench):
    replanned = bench.work["replanned"]
    numbers, steps = freeze_outcome(replanned.outcome)
    frozen = read(workbook(SUBURB, thaw_outcome(replanned.choices, numbers, lambda: steps), with_plan=True))
    sheets = [name for name in frozen if name != "計画の概要"]  # which also puts the choices in words
    assert disagreements(frozen, bench.recalculated["replanned"], sheets) == []
    assert len(disagreements(bench.stored["plan"], frozen, sheets)) > 100


def test_every_number_outside_the_input_sheets_is_a_formula_of_common_functions(bench):
    functions = set()
    for name in ("plan", CITY):
        parts = parts_of(bench.made[name])
        assert not [part for part in parts if "vba" in part.lower()]
        for number, sheet in enumerate(bench.stored[name], 1):
            text = parts[f"xl/worksheets/sheet{number}.xml"]
            typed = {float(value) for value in re.findall(r'<c r="\w+"(?: s="\d+")?><v>([^<]*)</v>', text)}
            formulas = [re.sub(r'"[^"]*"|\'[^\']*\'', "", each) for each in re.findall("<f>([^<]*)</f>", text)]
            functions.update(found for formula in formulas for found in re.findall(r"([A-Z_.a-z]+)\(", formula))
            if sheet.startswith(("入力", "設定値", "係数", "出典")):
                assert not formulas
            else:
                assert typed <= set(range(1950, 2051)), sheet
            assert sheet == "表紙" or 'state="frozen"' in text
    assert {"SUM", "EXP", "LN"} <= functions <= COMMON_FUNCTIONS


@pytest.mark.parametrize("name", [*AREAS, "plan"])
def test_each_statistic_and_factor_is_in_one_cell_with_its_unit_and_source(bench, name):
    book = bench.stored[name]
    places = [
        (row[0], row[1], year)
        for sheet in book
        if sheet.startswith("入力")
        for row in book[sheet][3:]
        for year, value in zip(book[sheet][2][4:-2], row[4:-2], strict=True)
        if value != "–"
    ]
    places += [(row[0], row[1], row[5]) for row in book.get("係数", [])[3:]]
    assert [place for place in set(places) if places.count(place) > 1] == []
    assert all(row[5] for row in book.get("係数", [])[3:] if not isinstance(row[2], str))
    people = next(row for row in book["入力"] if row[0] == "人口")
    assert people[2] == "人" and "架空" in people[-2]


def test_typed_text_stays_text_in_cells_and_chart_labels(bench):
    sheet = openpyxl.load_workbook(io.BytesIO(bench.made["plan"]), read_only=True)["対策"]
    texts = {cell.value for row in sheet.iter_rows(max_col=1) for cell in row if cell.data_type == "s"}
    assert set(AWKWARD) <= texts
    assert set(AWKWARD) <= set(bench.recalculated["plan"]["年度別の見通し"][2])
    charts = "".join(text for name, text in parts_of(bench.made["plan"]).items() if name.startswith("xl/charts/"))
    assert charts.count("<c:chartSpace") == 3
    assert "<c:v>=1+1</c:v>" in charts and "<c:v>&lt;b&gt;</c:v>" in charts and "<c:f>1+1" not in charts


def test_the_cover_warns_of_fiction_and_of_confidential_data_only_where_there_is_some(bench):
    covers = {area: str(bench.stored[area]["表紙"]) for area in AREAS}
    marked = {area for area in AREAS if any(row[3] == "非公開" for row in bench.stored[area]["入力"])}
    assert all("架空のサンプル" in cover for cover in covers.values())
    assert {area for area, cover in covers.items() if "取扱注意" in cover} == marked
    assert PORT in marked and ISLAND not in marked


def test_an_english_workbook_has_english_sheets_and_keys(bench):
    book = bench.recalculated["english"]
    assert list(book)[:4] == ["Cover", "Emissions", "Emissions by gas", "Inputs"]
    assert agree(
        value_at(book, "Emissions", 2013, "Total emissions"), bench.work[ISLAND].basis.summary.amount(2013).value
    )


def test_real_municipalities_recalculate_before_and_after_a_change(db, reference_data, tmp_path):
    """札幌市, and a town whose shipments are secret. FY2013 is the Ministry's figure, FY2018 the standard method's."""
    files = [
        "areas/soumu_codes_000925835.xlsx",
        "areas/code_changes_since_2008.csv",
        "ministry-results/2013_10.xlsx",
        "resident-register/1903ssjin.xlsx",
        "energy-balance/stte_2018.xlsx",
        "incinerators/fy2018_incineration.xlsx",
    ]
    paths = [reference_data / name for name in files]
    for name in ("shipments.csv", "prefecture_carbon_derived.csv"):
        header, *lines = (reference_data / "activity" / name).read_text(encoding="utf-8").splitlines()
        paths.append(tmp_path / name)
        paths[-1].write_text("\n".join([header, *(x for x in lines if re.match(r"01\d*,2018,", x))]), encoding="utf-8")
    install_factors()
    assert [report.problem for report in load_paths(paths, progress=lambda *_: None) if report.problem] == []
    secret = next(line[:5] for line in paths[-2].read_text(encoding="utf-8").splitlines() if ",X," in line)

    made, figures = {}, {}
    for area in Area.objects.filter(code__in=["01100", secret]):
        with translation.override("ja"):
            made[area.code] = export.build(area)
        figures[area.code] = runs.figures_of(runs.ensure_run(area))
        cell = find(read(made[area.code]), "入力", 2018, SHIPMENTS.label.ja, area.name)
        made[area.code, "changed"] = typed_into(made[area.code], {cell: 123_456})
        observations.save([Value(area.code, SHIPMENTS.id, 2018, "", 123_456.0, "", SHIPMENTS.unit, "test")], area)
        figures[area.code, "changed"] = runs.preview(area)
        assert figures[area.code, "changed"] != figures[area.code]

    recalculated = through_libreoffice({name: without_results(content) for name, content in made.items()}, tmp_path)
    assert {name: wrong_figures(recalculated[name], figures[name]) for name in made} == {name: [] for name in made}
    assert [disagreements(read(made[code]), recalculated[code]) for code in ("01100", secret)] == [[], []]
    assert {PUBLISHED, "prefecture_share", "national_share"} <= {f.method for f in figures["01100"] if f.t_co2e}
    assert "秘匿" in str(read(made[secret])["入力"]) and "架空" not in str(read(made[secret])["表紙"])
