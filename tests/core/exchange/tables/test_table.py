import datetime
import io
import math
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.tables import grid
from copestone.core.exchange.tables.table import pasted_table, read_table
from copestone.core.units.numbers import parse_number

VALUES = [[0, 1030.5, 2000], [101.25, 102, -3.5]]
ROWS = [["Station", "Elev (ft)"], [0, 101.25], [1030.5, 102], [2000, -3.5]]
SHEET = "xl/worksheets/sheet1.xml"


def numbers(table, required=True):
    columns = table.numeric_columns()
    return [table.values(column, 1, parse_number, required=required).tolist() for column in columns]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def repacked(data, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return stream.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        path = tmp_path / "wall.csv"  # The content, not the name, tells the kind.
        path.write_bytes(data)
        return read_table(path, **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Station,Elev (ft)\n0,101.25\n1030.5,102\n2000,-3.5",
        "Station;Elev (ft)\r\n0;101,25\r\n1.030,5;102\r\n2.000;-3,5\r\n",
        "sep=;\nStation;Elev (ft)\n0;101,25\n1\u00a0030,5;102\n2\u202f000;−3,5\n",
        "Station\tElev (ft)\t\n0\t101.25\t\n1'030.5\t102\t\n2'000\t-3.5\t\n",
        'Station,Elev (ft)\n0,101.25\n"1,030.5",102\n"2,000",-3.5\n',
        '"Station","Elev\n(ft)"\n"0","101,25"\n"1030,5","102"\n"2000","-3,5"\n',
        "Wall 3, north side\nDate:,2024-01-02\n\n,Station,,Elev\n,,,ft\n,0,,101.25\n,,,\n,1030.5,,102\n,2000,,-3.5\n",
        "Station,Elev (ft)\n-,-\n0,101.25\n1030.5,102\n2000,-3.5",
        "Job,12,Rev,3\nStation,Elev (ft)\n0,101.25\n1030.5,102\n2000,-3.5",
        "Station | Elev (ft)\n--- | ---\n0 | 101.25\n1030.5 | 102\n2000 | -3.5\n",
        "Wall 3\nStation Elev (ft)\n     0  101,25\n1030,5     102\n  2000    -3,5\n",
        "Station, Elev (ft)\n0, 101.25,\n1.0305E+3, '102,\n+2000, -3.5 ,\n",
    ],
)
def test_tables_as_people_save_them(text, read):
    for table in (pasted_table(text), read(text.encode("utf-16"))):
        assert table.headers == ("Station", "Elev (ft)")
        assert table.row_count == 3
        assert numbers(table) == VALUES


def test_without_a_header_no_row_is_lost():
    table = pasted_table("0\t101.25\n1030.5\t102\n2000\t-3.5\n")
    assert table.headers == ("Column 1", "Column 2")
    assert table.preview(1) == [["0", "101.25"]]
    assert numbers(table) == VALUES


@pytest.mark.parametrize("header", ["", "Station,Elev\n"])
@pytest.mark.parametrize("first", ["0,1O1", "0,#REF!", "start,101", "0,"])
def test_a_spoiled_first_row_is_not_taken_for_a_header(header, first):
    with pytest.raises(InputError, match=f"row {2 if header else 1}, column"):
        numbers(pasted_table(f"{header}{first}\n10,102\n20,103\n"))


def test_a_header_in_two_rows():
    table = pasted_table("Station,Roadway,Pad\n,Elev,Elev\nft,ft,ft\n0,10,5\n9,10,5\n")
    assert table.headers == ("Station (ft)", "Roadway Elev (ft)", "Pad Elev (ft)")


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Elev (ft)", "ft"),
        ("Elev (m, NAVD88)", "m"),
        ("Station [US survey feet]", "usft"),
        ("Elev in metres", "m"),
        ("ax [g]", "g"),
        ("Accel (G's)", "g"),
        ("time_s", "s"),
        ("Time/ms", "ms"),
        ("ax_m_s2", "m/s²"),
        ("ay ft/s^2", "ft/s²"),
        ("ax (m/s/s)", "m/s²"),
        ("yaw_rate_deg_s", "deg/s"),
        ("Yaw rate °/s", "deg/s"),
        ("Elev (NAVD88)", None),
        ("acc_y", None),
        ("Elev (in cut)", None),
    ],
)
def test_unit_hints(header, unit):
    assert pasted_table(f"Name\t{header}\n1\t2\n").unit_hint(1) == unit


@pytest.mark.parametrize("mark", [".", ","])
def test_a_doubtful_mark_is_refused_with_both_readings_until_chosen(mark):
    text = f"a;b\n1{mark}030;5\n1{mark}250;6\n"
    with pytest.raises(InputError, match=r"row 2, column A.*could mean 1\.03 or 1030"):
        numbers(pasted_table(text))
    assert numbers(pasted_table(text, mark))[0] == [1.03, 1.25]
    assert numbers(pasted_table(text, "," if mark == "." else "."))[0] == [1030, 1250]


def test_another_column_settles_the_mark_but_a_date_does_not():
    assert numbers(pasted_table("a;b\n1.030;5,5\n1.250;6\n"))[0] == [1030, 1250]
    assert numbers(pasted_table("a;b\n1.030;5.5\n1.250;6\n"))[0] == [1.03, 1.25]
    with pytest.raises(InputError, match="could mean"):
        numbers(pasted_table("a;b\n1,030;01.02.2024\n1,250;02.02.2024\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("Station,Elev\n", "no rows of numbers"),
        ("a;b\n1;1.5\n2;2,5\n", "row 3, column B.*another decimal mark"),
        ("a;b\n1;101.25\n2;101,375\n3;101.5\n", "row 3, column B.*could mean"),
        ("a,b\n0,101\n10,101,5\n20,102\n", "row 3: has 3 cells where 2"),
        ("a,b,c\n990,101,\n1,030,101,\n1040,102,\n", "row 3: has 4 cells where 3"),
        ("a\tb\n1\t0\t101\n2\t10\t102\n", "row 2: has 3 cells where 2"),
        ("Station (ft) Top of wall (ft)\n0 101\n10 102\n", "row 1: its headings cannot be matched"),
        ("a b c\n0 101 90\n10 91\n20 102 92\n", "row 3: has 2 cells where 3"),
        ('a,b,note\n0,1,x\n1,2,"\n2,3,"\n3,4,y\n', "row 3: a quotation mark"),
        ('Title\n\n"a\nb",,c\n1,,2\n\n2,,x\n3,,4\n', "row 6, column C.*“x” is not a number"),
        ("a,b\n1,2\n2,nan\n3,4\n", "row 3, column B"),
        ("a,b\n1,2\n2,1_0\n3,4\n", "row 3, column B"),
        ("a,b\n1,2\n2,1e999\n3,4\n", "too large"),
        pytest.param("1,2" + ",3" * grid.MAX_COLUMNS, "more than 1,000 columns", id="wide"),
        pytest.param("1,2" * 50_000, "a line of more than", id="long"),
        pytest.param("\n" * (grid.MAX_ROWS + 1), "more than 2,000,000 rows", id="tall"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        numbers(pasted_table(text))


def test_workbook_sheets_titles_and_numbers_stored_as_text(read):
    rows = [["Wall 3"], [], [None, *ROWS[0]], [None, 0, "101,25"], [], [None, 1030.5, " 102"], [None, 2000, -3.5]]
    data = workbook(Cover=[["Job", 12]], Profile=rows, Other=[[1.125, 2], [3, 4]])
    table = read(data)
    assert (table.sheets, table.sheet) == (("Cover", "Profile", "Other"), "Profile")
    assert numbers(table) == VALUES
    assert table.place(1, 1) == "wall.csv › sheet “Profile” › row 6, column C (“Elev (ft)”)"
    assert numbers(read(data, sheet="Other", decimal=",")) == [[1.125, 3], [2, 4]]
    with pytest.raises(InputError, match="no sheet “Nope”"):
        read(data, sheet="Nope")


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=B2+1", "no saved result"), (True, "True"), ("#REF!", "REF"), (datetime.date(2024, 10, 30), "2024")],
)
def test_workbook_cells_that_are_not_numbers(read, cell, message):
    with pytest.raises(InputError, match=f"row 5, column B.*{message}"):
        numbers(read(workbook(A=[*ROWS, [2100, cell]])), required=False)


def test_a_formula_gives_its_saved_result_even_if_that_is_empty(read):
    def results(xml):
        xml = xml.replace(b"<f>7</f><v />", b"<f>7</f><v>7</v>")
        return xml.replace(b'<c r="B6">', b'<c r="B6" t="str">')

    values = numbers(read(repacked(workbook(A=[*ROWS, [2100, "=7"], [2200, '=""']]), results)), required=False)
    assert values[1][3] == 7
    assert math.isnan(values[1][4])


def test_a_wrongly_stated_sheet_size_loses_no_rows(read):
    data = repacked(workbook(A=ROWS), lambda xml: xml.replace(b'ref="A1:B4"', b'ref="A1:A2"'))
    assert numbers(read(data)) == VALUES


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 8_000_000, "times its size"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "entities"),
        (lambda xml: b"<a>" * 100 + xml + b"</a>" * 100, "nested"),
        (lambda xml: xml[:-30], "cut short"),
        (lambda xml: xml.replace(b'<row r="4"', b'<row r="999999999"'), "more than 2,000,000 rows"),
    ],
)
def test_swollen_and_damaged_workbooks(read, change, message):
    with pytest.raises(InputError, match=message):
        read(repacked(workbook(A=ROWS), change))


def test_other_kinds_of_file_are_named(read):
    with pytest.raises(InputError, match="old XLS"):
        read(b"\xd0\xcf\x11\xe0" + bytes(100))
    with pytest.raises(InputError, match="cut-short workbook"):
        read(workbook(A=ROWS)[:-100])


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.integers(0, 900), st.integers(0, 5), st.sampled_from([b"", b"9", b"-", b"<", b"Z", b"e99", b'"']))
def test_a_mutated_workbook_raises_only_input_errors(tmp_path_factory, at, cut, insert):
    path = tmp_path_factory.getbasetemp() / "mutated.xlsx"
    path.write_bytes(repacked(workbook(A=ROWS), lambda xml: xml[:at] + insert + xml[at + cut :]))
    try:
        values = numbers(read_table(path))
    except InputError as error:
        assert "mutated.xlsx" in error.place
    else:
        assert all(math.isfinite(value) for column in values for value in column)
