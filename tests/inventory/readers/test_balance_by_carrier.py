import pytest

from kuiki.inventory.methods.business.industries import MANUFACTURING
from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.readers import read_file


@pytest.fixture(scope="module")
def reading(reference_data):
    path = reference_data / "energy-balance" / "stte_2023.xlsx"
    return read_file(path.name, path.read_bytes())


def figures(reading, indicator):
    rows = reading.values[reading.values.indicator == indicator]
    return dict(zip(rows.breakdown, rows.value, strict=True))


def test_the_industries_add_up_to_the_balances_manufacturing(reading):
    carbon = figures(reading, "industry_carbon")
    assert sum(carbon[industry] for industry in MANUFACTURING.items) == pytest.approx(85_297, abs=0.5)
    assert [carbon[name] for name in ("food", "steelworks", "trade")] == pytest.approx([3_745, 34_704, 9_481], abs=0.5)
    assert reading.warnings == []


def test_energy_leaves_out_feedstock_and_electricity_carries_its_carbon(reading):
    def of_manufacturing(indicator, carrier=""):
        parts = {key: value for key, value in figures(reading, indicator).items() if key.endswith(carrier)}
        return sum(value for key, value in parts.items() if key.partition("/")[0] in MANUFACTURING.by_id)

    assert of_manufacturing("industry_energy") == pytest.approx(3_689_829, rel=1e-4)
    assert of_manufacturing("industry_carrier_carbon", "/electricity") == pytest.approx(33_483, abs=0.5)


def test_rail_by_carrier_adds_up_to_its_carbon(reading):
    parts = [value for key, value in figures(reading, "carrier_carbon").items() if key.startswith("rail/")]
    # The columns by carrier include the lubricants that the sector's carbon leaves out.
    assert sum(parts) == pytest.approx(1_871 + 92, rel=0.003)


def test_every_breakdown_is_one_that_its_indicator_declares(reading):
    for name, breakdown in zip(reading.values.indicator, reading.values.breakdown, strict=True):
        indicator = INDICATORS[name]
        assert all(
            part in axis.by_id for axis, part in zip(indicator.breakdowns, indicator.split(breakdown), strict=True)
        )
