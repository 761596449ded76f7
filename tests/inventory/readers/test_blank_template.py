import pytest

from kuiki.inventory.methods.catalogue import INDICATORS
from kuiki.inventory.methods.registry import METHODS
from kuiki.inventory.readers.blank_template import Request, blank_template
from kuiki.inventory.readers.table import find_table
from kuiki.sheets import open_book
from support.files import as_csv, read, values_of
from support.methods import PREFECTURE, TOWN, inputs


def filled_in(content, indicator):
    """The template as it comes back: 1 in every row that is complete, and in one where members were to be chosen."""
    book = open_book("a.xlsx", content)
    rows = [list(row) for row in next(iter(book)).rows]
    # Advice that read as a note on units or dashes would apply to the figures.
    table = find_table(next(iter(book)))
    assert (table.stated_units, table.dash) == ([], ""), indicator.id
    header = next(number for number, row in enumerate(rows) if row[0] == "団体コード")
    unit, year = rows[header].index("単位"), rows[header].index("2020年度")
    for row in rows[header + 1 :]:
        members = [axis.items[-1] if axis.items else "第1工場" for axis in indicator.breakdowns]
        for column, (axis, member) in enumerate(zip(indicator.breakdowns, members, strict=True), start=3):
            row[column] = row[column] or (member if axis.is_free else str(member))
        row[unit] = row[unit] or indicator.units_of(members)[0]
        row[year] = 1
    return rows, len({tuple(row)[:unit] for row in rows[header + 1 :]})


def test_a_value_in_any_row_of_any_indicators_template_reads_back_as_written():
    for indicator in INDICATORS.values():
        if indicator.id != "own_factor":
            rows, count = filled_in(
                blank_template("題", [Request("01100", "札幌市", indicator, {})], [2020]), indicator
            )
            values = values_of(read(as_csv(rows)))
            assert (len(values), set(values.values())) == (count, {1}), indicator.id
            assert {key[:3] for key in values} == {("01100", 2020, indicator.id)}


@pytest.mark.parametrize("sector", ["manufacturing", "residential", "fugitive"])
def test_a_template_returned_blank_changes_nothing(sector):
    for method in METHODS[sector].values():
        if method.area_kinds:
            data = inputs(area=TOWN if "municipality" in method.area_kinds else PREFECTURE)
            needs = data.needs_of(sector, method.id).data
            requests = [Request("01100", "札幌市", need.indicator, dict(need.picks)) for need in needs]
            reading = read(blank_template("題", requests, [2019, 2020]))
            assert reading.reader == "activity" and reading.values.empty, method.id
