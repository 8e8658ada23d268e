import math
from dataclasses import astuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.profile_import import (
    MAX_PROFILE_POINTS,
    ProfileColumns,
    guess_profile_columns,
    guess_profile_unit,
    read_profile,
)
from copestone.core.exchange.tables.table import pasted_table

METRE = 1000 / 25.4
WALL = "Wall 3\nStation,Roadway (ft),Pad (ft),Ground (ft)\n10+00,101.5,90,92\n10+30,102,90,\n10+30,102,91.25,93\n"


def read(text, unit="ft"):
    table = pasted_table(text)
    return [astuple(row) for row in read_profile(table, guess_profile_columns(table), unit)]


def test_a_profile_with_a_step_and_a_blank():
    assert read(WALL) == [(12000, 1218, 1080, 1104), (12360, 1224, 1080, None), (12360, 1224, 1095, 1116)]


def test_a_falling_table_is_reversed_with_its_step():
    lines = WALL.splitlines()
    assert read("\n".join(lines[:2] + lines[:1:-1])) == read(WALL)


@pytest.mark.parametrize(
    ("text", "unit", "station", "roadway"),
    [
        ("0+000;1,5\n1+030,250;101,125", "m", 1030.25 * METRE, 101.125 * METRE),
        ("0+00,1\nSta. 10+30.5,101", "usft", 1030.5 * 1200 / 3937 * METRE, 101 * 1200 / 3937 * METRE),
        ("-1+00,1\n-0+50,101", "ft", -600, 1212),
        ("0\t1\n30 m\t101'-6 1/2\"", "ft", 30 * METRE, 1218.5),
        ("0\t1\n30\t101 1/2", "ft", 360, 1218),
        ("Sta (m),Elev (mm)\n0,1\n30,2540", "m", 30 * METRE, 100),
        ("Sta (ft),Elev (ft)\n0,1\n3937,3937", "usft", 1200 * METRE, 1200 * METRE),
    ],
)
def test_stations_and_units(text, unit, station, roadway):
    assert read(text, unit)[1][:2] == pytest.approx((station, roadway), rel=1e-12)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Point,Ground elev,Top of leveling pad,Top of wall,Sta", (4, 3, 2, 1)),
        ("Chainage,Offset,Existing,Finished grade,Height", (0, 3, None, 2)),
        ("station_ft,roadway_ft,ground_ft,pad_ft,Grade (%)", (0, 1, 3, 2)),
        ("Station,Grade,Top of barrier,Elevation,c", (0, 3, None, None)),
        ("Kilometer,Oberkante,a,b,c", (0, 1, None, None)),
    ],
)
def test_columns_are_guessed_by_name(header, expected):
    assert astuple(guess_profile_columns(pasted_table(f"{header}\n1,2,3,4,5\n2,3,4,5,6"))) == expected


def test_without_a_header_columns_follow_the_station():
    assert guess_profile_columns(pasted_table("1,10+00,101,90\n2,11+00,102,90")) == ProfileColumns(1, 2, 3, None)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (WALL, "ft"),
        ("1+030,5\n1+040,6", "m"),
        ("Sta,Elev (US ft)\n10+30,5\n10+40,6", "usft"),
        ("0 m,5 m\n9 m,6 m", "m"),
        ("Sta,Elev\n0,5\n9,6", None),
        ("Sta,Elev (m)\n10+30,5\n10+40,6", None),
    ],
)
def test_the_unit_is_guessed_only_when_the_file_says(text, unit):
    table = pasted_table(text)
    assert guess_profile_unit(table, guess_profile_columns(table)) == unit


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        (WALL, "m", "column B.*headed ft, but the unit chosen is m"),
        (WALL, "yd", "must be one of"),
        ("1+030,5\n1+040,6", "ft", "row 1, column A.*station in m"),
        ("10+00,5\n10+5,6", "ft", "row 2.*two digits"),
        ("0,5\n20,6\n10,7\n30,8", "ft", "row 3.*out of order after 20 in row 2"),
        (WALL + "10+30,102,92,93", "ft", "row 6.*third row"),
        (WALL + "10+60,102,102,93", "ft", "row 6, column C.*not below the roadway"),
        (WALL + "10+60,,92,93", "ft", "row 6, column B.*is empty"),
        (WALL + "10+60,5 kip,92,93", "ft", "row 6, column B.*wrong kind of unit"),
        (WALL + "10+60,102,10/30,93", "ft", "row 6, column C.*date"),
        (WALL + "10+60,102500,92,93", "ft", "row 6, column B.*beyond the limit"),
        ("Sta,Roadway,Other\n0,see plan,5\n9,see plan,6", "ft", "row 2, column B"),
        ("Sta,Roadway,Pad\n0,5,#REF!\n9,6,#REF!", "ft", "row 2, column C"),
        ("0,5", "ft", "needs from 2"),
        ("0,5\n0,6", "ft", "same station"),
        ("Station\n0\n5", "ft", "one column"),
        pytest.param("1,2\n" * (MAX_PROFILE_POINTS + 1), "ft", "20,000", id="too many"),
    ],
)
def test_refusals(text, unit, message):
    with pytest.raises(InputError, match=message):
        read(text, unit)


@pytest.mark.parametrize(("columns", "message"), [((0, 0), "both the station and the roadway"), ((0, 9), "no column")])
def test_impossible_choices_of_column(columns, message):
    with pytest.raises(InputError, match=message):
        read_profile(pasted_table(WALL), ProfileColumns(*columns), "ft")


EDITS = st.tuples(st.integers(0, len(WALL)), st.integers(0, 12), st.text("019.,;+-e\"' \t\n/(ft)m²٣\0=#", max_size=4))


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from(",;\t "), st.lists(EDITS, max_size=4))
def test_mutated_input_gives_a_sound_profile_or_an_input_error(separator, edits):
    text = WALL.replace(",", separator)
    for at, cut, insert in edits:
        text = text[:at] + insert + text[at + cut :]
    try:
        table = pasted_table(text)
        columns = guess_profile_columns(table)
        rows = read_profile(table, columns, guess_profile_unit(table, columns) or "ft")
    except InputError as error:
        assert error.place.startswith("Pasted table")
    else:
        assert [row.station for row in rows] == sorted(row.station for row in rows)
        assert all(math.isfinite(value) for row in rows for value in astuple(row) if value is not None)
