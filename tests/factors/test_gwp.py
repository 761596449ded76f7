import re

from kuiki.factors.gases import GASES, MIXTURES
from kuiki.factors.table import bundled_table

SPECIES = [gas for gas in GASES if gas not in MIXTURES]


def potentials(gwp_set):
    return [bundled_table().find(f"gwp/{gwp_set}/{gas}", 2020).value for gas in SPECIES]


def test_the_current_set_is_table_5_68(sources):
    text = next(sources.glob("004_*")).read_text(encoding="utf-8").rpartition("表 5-68 地球温暖化係数")[2]
    assert potentials("AR5") == [float(n.replace(",", "")) for n in re.findall(r"\| ([\d,]+) \|$", text, re.M)]


def test_the_earlier_set_is_that_of_the_order(sources):
    text = (sources.parent / "ERRATA.md").read_text(encoding="utf-8").partition("AR4):")[2].partition("- **")[0]
    assert potentials("AR4") == [1, *map(float, re.findall(r"\s(\d+)[,;.]", text))]
