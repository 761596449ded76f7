import io
import zipfile

import pytest
import xlsxwriter

from kuiki.sheets import SheetError, limits, open_book, stack_headers, unpack
from support.files import as_csv, as_ods, as_xls, as_xlsx, as_zip, ods_of

ROWS = [["市区町村", "人口"], ["札幌市", "1,234"], ["ｻｯﾎﾟﾛ", "5"]]


def rows_of(content, name="table.csv"):
    return next(iter(open_book(name, content))).rows


def workbook_with(write):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        write(workbook, workbook.add_worksheet())
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932", "euc_jp"])
@pytest.mark.parametrize("delimiter", ",\t;")
def test_encoding_and_delimiter_are_found_from_the_content(encoding, delimiter):
    assert rows_of(as_csv(ROWS, encoding, delimiter)) == ROWS


@pytest.mark.parametrize("write", [as_xlsx, as_xls, as_ods])
def test_a_workbook_is_read_whatever_its_name_says(write):
    assert rows_of(write(ROWS), "really.csv") == ROWS


def test_a_percent_format_and_an_error_are_read_as_excel_shows_them():
    def write(workbook, sheet):
        sheet.write(0, 0, 0.305, workbook.add_format({"num_format": "0.0%"}))
        sheet.write_formula(0, 1, "=1/0", None, "#DIV/0!")
        sheet.write(0, 2, 0.305, workbook.add_format({"num_format": '0.0"%"'}))

    assert rows_of(workbook_with(write)) == [["30.5%", "#DIV/0!", 0.305]]


def test_a_merged_header_reaches_only_the_columns_beneath_it():
    sheet = open_book("a.csv", as_csv([["人口", "", "世帯数", ""], ["男", "女", "", ""], [1, 2, 3, 4]])).sheet("")
    assert stack_headers(sheet, range(2)) == [("人口", "男"), ("人口", "女"), ("世帯数",), ()]


def test_names_in_a_zip_from_windows_are_japanese():
    # Ten cp932 bytes in place of ten ASCII ones, so that the UTF-8 flag stays off.
    content = as_zip({"AAAAAA.csv": b"a,b", "__MACOSX/._a": b"", "inner.zip": as_zip({"世帯.csv": b"c,d"})})
    content = content.replace(b"AAAAAA", "人口表".encode("cp932"))
    assert unpack("a.zip", content) == [("a.zip/人口表.csv", b"a,b"), ("a.zip/inner.zip/世帯.csv", b"c,d")]


def test_a_workbook_is_not_unpacked():
    content = as_xlsx(ROWS)
    assert unpack("a.xlsx", content) == [("a.xlsx", content)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (as_xlsx(ROWS)[:2000], "corrupt"),
        (as_xls(ROWS)[:1500], "corrupt"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"a,b\n" * 20_000 + b"1,\x002\n", "row 20001: The file is corrupt"),
        (b"%PDF-1.7", "not a table"),
        (b"<html><table>", "not a table"),
        (as_zip({"[Content_Types].xml": "", "word/document.xml": ""}), "not a table"),
        (b'a,b\n1,"2\n3,4\n', "row 2: A quotation mark"),
        ("a,札幌市\n".encode() * 3 + b"\x81\xff\x81", "row 4: The encoding"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_mistyped_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(SheetError, match=f"a.xlsx.*{cause}"):
        rows_of(content, "a.xlsx")


def test_a_zip_with_a_password_is_refused():
    content = bytearray(as_zip({"a.csv": b"a,b"}))
    content[content.index(zipfile.stringCentralDir) + 8] |= 1
    with pytest.raises(SheetError, match="password"):
        unpack("a.zip", bytes(content))


def test_a_stray_cell_far_from_the_table_is_refused_before_memory_is_spent():
    content = workbook_with(lambda _, sheet: (sheet.write("A1", 1), sheet.write("XFD1048576", 1)))
    with pytest.raises(SheetError, match="1,048,576 rows × 16,384 columns"):
        rows_of(content)
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="1000"/>'
    with pytest.raises(SheetError, match="beyond the limit"):
        rows_of(ods_of(f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'))


def test_formatting_alone_far_from_the_table_does_no_harm():
    def write(workbook, sheet):
        sheet.write("A1", 1)
        sheet.write_blank("XFD1048576", None, workbook.add_format({"bold": True}))

    assert rows_of(workbook_with(write)) == [[1]]


@pytest.mark.parametrize("limit", ["FILE_BYTES", "UNPACKED_BYTES", "ARCHIVE_FILES", "ROWS", "COLUMNS", "CELLS"])
def test_each_limit_is_enforced(limit, monkeypatch):
    content = as_zip({"a.csv": as_csv(ROWS), "b.csv": as_csv(ROWS)})
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(SheetError, match=r"limit|more than"):
        rows_of(unpack("a.zip", content)[0][1])
