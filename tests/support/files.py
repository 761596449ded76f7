"""Writing small tables in the forms that people save them in."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from kuiki.inventory.readers import AreaDirectory, AreaRow, CodeChange, read_file

NAMES = {
    "01100": "札幌市",
    "01202": "函館市",
    "01221": "名寄市",
    "01403": "泊村",
    "03216": "滝沢市",
    "08208": "龍ケ崎市",
    "11201": "川越市",
    "12211": "成田市",
    "13206": "府中市",
    "13303": "瑞穂町",
    "28481": "上郡町",
    "29203": "大和郡山市",
    "34208": "府中市",
}
DIRECTORY = AreaDirectory(
    [AreaRow(code, name) for code, name in NAMES.items()], [CodeChange("03305", "03216", "滝沢村")]
)
SECTORS = [
    "製造業",
    "建設業・鉱業",
    "農林水産業",
    "業務",
    "家庭",
    "旅客自動車",
    "貨物自動車",
    "鉄道",
    "船舶",
    "一般廃棄物",
]
HEADER = ["area", "year", "indicator", "breakdown", "value", "unit", "source"]


def as_csv(rows, encoding="utf-8", delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows, name="Sheet1", merges=(), **more_sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for sheet_name, sheet_rows in (more_sheets | {name: rows}).items():
            sheet = workbook.add_worksheet(sheet_name)
            for merge in merges:
                sheet.merge_range(merge, "")
            for number, row in enumerate(sheet_rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def as_xls(rows):
    content, workbook = io.BytesIO(), xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet1")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    workbook.save(content)
    return content.getvalue()


def as_zip(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def ods_of(rows_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="Sheet1">{rows_xml}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def as_ods(rows):
    def cell_xml(cell):
        if isinstance(cell, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{cell!r}"/>'

    lines = ("".join(map(cell_xml, row)) or "<table:table-cell/>" for row in rows)
    return ods_of("".join(f"<table:table-row>{line}</table:table-row>" for line in lines))


def values_of(reading):
    """{(area, year, indicator, breakdown): the number, or its notation key}."""
    return {tuple(row[:4]): row.key or row.value for row in reading.values.itertuples(index=False)}


def read(table, **answers):
    """Read rows, or a file's bytes, with the small directory."""
    content = table if isinstance(table, bytes) else as_csv(table)
    return read_file("table.csv", content, directory=DIRECTORY, **answers)


def results_table(each):
    """The Ministry's results for one city, saved as CSV, with the same figure in every sector."""
    return [["市区町村コード", "市区町村", *SECTORS, "排出量合計"], ["01100", "札幌市", *[each] * 10, each * 10]]
