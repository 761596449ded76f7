"""The 自治体排出量カルテ as someone may have tidied it."""

from support.files import SECTORS, as_xlsx, read, values_of

HEADER = ["年度", "市区町村コード", "市区町村", *(f"aa_{name}" for name in SECTORS)]
SAPPORO = [2020, "01100", "札幌市", *[1500.5] * 10]


def test_the_karte_takes_a_row_of_units_and_skips_a_total():
    rows = [HEADER, ["年度", "", "", *["(t-CO2)"] * 10], SAPPORO, [2021, *SAPPORO[1:]], ["合計", "", "", *[3001] * 10]]
    reading = read(as_xlsx(rows, "データシート1"))
    assert set(reading.values["unit"]) == {"t-CO2"}
    assert list(values_of(reading).values()) == [1500.5] * 20
    assert [skipped.reason.en for skipped in reading.skipped] == ["A note or a heading", "A total or subtotal row"]
