"""The real files through the `kuiki` command, against the Ministry's results for all 1,741 municipalities."""

import io
import subprocess
import sys

import pandas as pd
import pytest

from support.processes import fresh_environment

COLUMNS = {
    "製造業": "manufacturing",
    "建設業・鉱業": "construction_mining",
    "農林水産業": "agriculture_forestry_fishery",
    "業務": "commercial",
    "家庭": "residential",
    "鉄道": "rail",
    "一般廃棄物": "incineration_municipal",
}
WITHOUT_2015 = [2013, 2014, 2016, 2017, 2018, 2019]


@pytest.fixture(scope="module")
def kuiki(tmp_path_factory):
    environment = fresh_environment(tmp_path_factory.mktemp("country"))

    def run(*arguments):
        command = [sys.executable, "-m", "kuiki", *map(str, arguments)]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    run("setup")
    return run


def table(done):
    return pd.read_csv(io.StringIO(done.stdout), dtype={"area": str}, keep_default_na=False, na_values=[""])


@pytest.fixture(scope="module")
def ours(kuiki, reference_data):
    """With no published figure loaded, the standard method is the one in force."""
    registers = [reference_data / "resident-register" / f"{year - 1999}03ssjin.xlsx" for year in WITHOUT_2015]
    balances = [reference_data / "energy-balance" / f"stte_{year}.xlsx" for year in WITHOUT_2015]
    activity = [reference_data / "activity" / name for name in ("shipments.csv", "prefecture_carbon_derived.csv")]
    others = [
        reference_data / name for name in ("areas", "ssdse/SSDSE-A-2018.csv", "incinerators/fy2019_incineration.xlsx")
    ]
    kuiki("load", *registers, *balances, *activity, *others)
    kuiki("compute")
    return table(kuiki("results", "--format", "csv")).set_index(["sector", "year", "area"]).sort_index()


@pytest.fixture(scope="module")
def error(ours, reference_data):
    """Our relative difference from the Ministry's workbook, read here without Kuiki."""
    published = {}
    for year in range(2013, 2020):
        sheet = pd.read_excel(reference_data / "ministry-results" / f"{year}_10.xlsx", header=1, engine="calamine")
        sheet = sheet.rename(columns=lambda name: "".join(str(name).split())).dropna(subset="市区町村コード")
        published[year] = sheet.set_index(sheet["市区町村コード"].map(lambda code: f"{int(code):05}"))

    def relative(sector, year):
        theirs = published[year].rename(columns=COLUMNS)[sector] * 1000
        assert len(theirs) == 1741
        difference = (ours.loc[sector, year].t_co2e.reindex(theirs.index) - theirs).abs()
        return (difference / theirs).mask(difference == 0, 0.0)

    return relative


@pytest.mark.parametrize("year", WITHOUT_2015)
def test_rail_from_raw_inputs_alone(error, year):
    assert (error("rail", year) <= (1e-4 if year < 2015 else 6e-3)).all()


def test_rail_of_sapporo(ours):
    assert round(ours.loc["rail", 2013, "01100"].t_co2e) == 149_333


@pytest.mark.parametrize("year", WITHOUT_2015)
def test_residential(error, year):
    assert (error("residential", year) <= 1e-9).all()


@pytest.mark.parametrize("year", range(2014, 2020))
@pytest.mark.parametrize("sector", ["commercial", "construction_mining", "agriculture_forestry_fishery"])
def test_sectors_shared_out_by_employees(error, sector, year):
    found = error(sector, year)
    # The Ministry's FY2018 file has 0 for 40341 in two sectors, which shifts the rest of Fukuoka.
    shifted = year == 2018 and sector != "agriculture_forestry_fishery"
    assert {code[:2] for code in found[~(found <= 1e-9)].index} == ({"40"} if shifted else set())


@pytest.mark.parametrize("year", [2013, 2014, 2015])
def test_manufacturing(error, year):
    found = error("manufacturing", year)
    assert (found <= 1e-2).all()
    assert (found <= 1e-3).sum() >= 1718


def test_incineration_of_municipalities_with_a_plant_of_their_own(error):
    assert (error("incineration_municipal", 2019) <= 1e-3).sum() >= 380


def test_what_has_no_input_is_not_estimated_and_secret_shipments_are_zero_with_status_c(ours):
    gaps = [("residential", 2015), ("rail", 2015), ("commercial", 2013), ("road_freight", 2019), ("navigation", 2019)]
    for gap in gaps:
        rows = ours.loc[gap].loc[lambda rows: rows.index.str.len() == 5]
        assert (set(rows.status), rows.t_co2e.count()) == ({"NE"}, 0), gap
    assert set(ours[ours.status == "C"].t_co2e) == {0}


def test_municipalities_add_up_to_their_prefecture(ours):
    rows = ours.loc["residential", 2019].t_co2e
    towns = rows[rows.index.str.len() == 5]
    assert towns.groupby(towns.index.str[:2]).sum().to_dict() == pytest.approx(
        rows[rows.index.str.len() == 2].to_dict()
    )


@pytest.mark.parametrize(("year", "kilotonnes"), [(2013, 1_230_176.535), (2019, 987_303.782)])
def test_the_published_figures_take_over_and_give_the_national_total(kuiki, ours, reference_data, year, kilotonnes):
    kuiki("load", reference_data / "ministry-results" / f"{year}_10.xlsx")
    kuiki("compute", "--area", "00", "--year", year)
    nation = table(kuiki("results", "--area", "00", "--year", year, "--format", "csv"))
    assert (set(nation.method), round(nation.t_co2e.sum() / 1000, 3)) == ({"published"}, kilotonnes)
