from kuiki.inventory.analysis.checks import run_checks
from kuiki.inventory.methods.carriers.suppliers import SUPPLIER_FACTOR, SUPPLIER_SHARE
from kuiki.inventory.methods.sinks.forest_stock import STOCK
from support.analysis import BASE, LATER, homes, metered, study
from support.methods import given


def supply_findings(*rows):
    return [each for each in run_checks(study({"residential": "metered"}, *rows)) if each.check == "supply"]


def test_a_factor_loaded_in_the_wrong_unit_is_a_warning_and_a_clean_suppliers_is_not():
    (slip,) = supply_findings(*metered("residential", BASE, 100, 0.000678), *metered("residential", LATER, 100, 0.03))
    assert slip.is_warning
    assert slip.text.en.startswith("FY2013: The area's emission factor (Electricity, Basic factor) is 0.000678 kg")


def test_a_supplier_with_a_share_and_no_factor_is_named():
    shares = [given(SUPPLIER_SHARE, 50, f"electricity/{name}/all") for name in ("見本電力", "見本でんりょく")]
    (note,) = supply_findings(*shares, given(SUPPLIER_FACTOR, 0.4, "electricity/basic/見本電力/all"))
    assert ("“見本でんりょく”" in note.text.en, note.is_warning) == (True, False)


def test_a_sink_that_lacks_only_the_base_year_is_a_note():
    stocks = [given(STOCK, 1000, "larch/mature", year=year) for year in (BASE, LATER)]
    (gap,) = run_checks(study({"residential": None, "forest": "stock_change"}, *homes(BASE), *homes(LATER), *stocks))
    assert (gap.text.en, gap.is_warning) == ("FY2013: this sink is not estimated: Forest.", False)
