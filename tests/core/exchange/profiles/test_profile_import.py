import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles.profile_columns import guess_profile, guess_profile_unit
from copestone.core.exchange.profiles.profile_import import read_profile
from copestone.core.exchange.profiles.profile_types import MAX_PROFILE_POINTS, ProfileColumns
from copestone.core.exchange.tables.table import pasted_table

METRE = 1000 / 25.4
WALL = "Wall 3\nStation,Roadway (ft),Pad (ft),Ground (ft)\n10+00,101.5,90,92\n10+30,102,90,\n10+30,102,91.25,93\n"


def guess_profile_columns(table):
    return guess_profile(table).columns


def read(text, unit="ft"):
    table = pasted_table(text)
    return [astuple(row) for row in read_profile(table, guess_profile_columns(table), unit)[0]]


def test_a_profile_with_a_step_and_a_blank():
    assert read(WALL) == [(12000, 1218, 1080, 1104), (12360, 1224, 1080, None), (12360, 1224, 1095, 1116)]


def test_a_falling_table_is_reversed_with_its_step():
    lines = WALL.splitlines()
    assert read("\n".join(lines[:2] + lines[:1:-1])) == read(WALL)


@pytest.mark.parametrize(
    ("text", "unit", "station", "roadway"),
    [
        ("0+000;1,5\n1+030,250;101,125", "m", 1030.25 * METRE, 101.125 * METRE),
        ("0+00,1\nSta. 10+30.5,101", "usft", 1030.5 * 12, 101 * 12),
        ("-1+00,1\n-0+50,101", "ft", -600, 1212),
        ("0\t1\n30 m\t101'-6 1/2\"", "ft", 30 * METRE, 1218.5),
        ("0\t1\n30\t101 1/2", "ft", 360, 1218),
        ("Sta (m),Elev (mm)\n0,1\n30,2540", "m", 30 * METRE, 100),
        ("Sta (ft),Elev (ft)\n0,1\n3937,3937", "usft", 3937 * 12, 3937 * 12),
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
    assert astuple(guess_profile_columns(pasted_table(f"{header}\n1,2,3,4,5\n2,3,4,5,6")))[:4] == expected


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


def understood(text, unit="ft", part=None):
    """The rows in feet, and all that is said of them."""
    table = pasted_table(text)
    guess = guess_profile(table)
    if guess.doubts:
        raise guess.doubts[0]
    rows, notes = read_profile(table, guess.columns, unit, part)
    return np.array([astuple(row) for row in rows], dtype=float) / 12, " ".join((*guess.notes, *notes))


LEVELS = {"R": 612, "P": 598, "G": 601, "-": 606, "+": 615}


@pytest.mark.parametrize(
    ("header", "roles"),
    [
        ("Exist. Elev.,Prop. Elev.", "GR"),
        ("EG,FG", "GR"),
        ("Existing Grade,Proposed Grade", "GR"),
        ("Existing Ground,Finished Ground", "GR"),
        ("Elevation Existing,Elevation Design", "GR"),
        ("NSL,FSL", "GR"),
        ("Natural Surface RL,Design RL", "GR"),
        ("OGL,FRL,Founding Level", "GRP"),
        ("Ground Level,Road Level", "GR"),
        ("EGElev,PGLElev", "GR"),
        ("T.O.W.,T.O.L.P.,F.G.", "RPG"),
        ("T/Wall,T/Footing,B/Footing", "RP-"),
        ("TW,BW", "RP"),
        ("TW,BW,Leveling Pad", "RGP"),
        ("Top of Wall Elev,Finished Grade Elev,Top of Leveling Pad Elev", "RGP"),
        ("Top of Coping,Existing Ground,Finished Grade", "R-G"),
        ("Top of Coping,Original Ground,Final Ground", "R-G"),
        ("Top of Barrier,Gutter Line,Ground at Bottom of Wall", "+RG"),
        ("Existing Ground at Base of Wall,Top of Wall", "GR"),
        ("FG at Front Face,FG at Top of Wall,Wall Height", "GR-"),
        ("Existing Pavement,Proposed Pavement", "-R"),
        ("Bottom of Leveling Pad,Top of Leveling Pad,Profile Grade", "-PR"),
        ("Grade,Ground", "RG"),
        ("Existing Ground at Leveling Pad,Top of Wall at Front Face", "GR"),
        ("Top of Ground,Design Speed,Profile No,Grade Elevation in ft", "G--R"),
        ("Pavement Base,Pavement Surface", "-R"),
    ],
)
def test_headings_of_us_and_commonwealth_practice(header, roles):
    cells = ",".join(str(LEVELS[role]) for role in roles)
    rows, _ = understood(f"Station,{header}\n10+00,{cells}\n11+00,{cells}")
    assert rows[0, 1:] == pytest.approx([LEVELS[role] if role in roles else np.nan for role in "RPG"], nan_ok=True)


@pytest.mark.parametrize("heading", ["Grade", "Proposed Grade", "Profile Grade", "Gradient", "Road grade (%)"])
def test_grades_are_not_elevations(heading):
    rows, _ = understood(f"Station,{heading},Elevation\n0,2,10\n100,-1,12\n200,-1,11")
    assert rows[:, 1:] == pytest.approx(np.array([[level, np.nan, np.nan] for level in (10, 12, 11)]), nan_ok=True)


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("Station,Existing Ground\n0,5\n9,6", "roadway"),
        ("Station,Grade\n0,2.5\n9,1.5", "roadway"),
        ("Station,Left EOP,Right EOP\n0,50,51\n9,60,61", "roadway"),
        ("Station,Alpha,Beta\n0,50,51\n9,60,61", "roadway"),
        ("Wall Sta,CL Sta,Roadway\n0,500,51\n9,509,61", "station"),
        ("Station,Road,Ground L,Ground R\n0,50,41,42\n9,60,41,42", "ground"),
        ("0,41,50\n9,42,51", "roadway"),
    ],
)
def test_columns_that_are_in_doubt(text, choice):
    with pytest.raises(Doubt) as raised:
        understood(text)
    assert raised.value.choice == choice


@pytest.mark.parametrize(
    "text",
    [
        "Sta,Elev,L.V.C.\n0,100,-\n5+00,120,400\n10+00,110,N/A",
        "VPI Sta,VPI Elev,Length,G1,G2\n0+00,100,0,,4%\n5+00,120,400,4%,-2%\n10+00,110,0,-2%,",
        "PVI Station,PVI Elevation,K\n0,100,\n500,120,66.6667\n1000,110,",
        "IP Chainage,IP Level,Radius\n0,100,\n500,120,-6666.67\n1000,110,",
        "PVC Sta,PVC Elev,PVI Sta,PVI Elev,PVT Sta\n,,0+00,100,\n3+00,112,5+00,120,7+00\n,,10+00,110,",
        "Station,Elevation,Length In,Length Out\n0,100,,\n500,120,200,200\n1000,110,,",
        "Point,Station,Elevation\nPOB,0,100\nVPC,300,112\nVPI,500,120\nHigh,567,117.3\nVPT,700,116\nPOE,1000,110",
        "Distance,Start Height,Start Gradient\n0,100,0.04\n300,112,0.04\n700,116,-0.02\n1000,110,-0.02",
        "0 100\n500 120 400\n1000 110",
        "0,100.0\n500,120.0,400\n1000,110.0",
        "1000\t110\t0\n500\t120\t400\n0\t100\t0",
    ],
)
def test_a_crest_curve_however_it_is_tabulated(text):
    rows, said = understood(text)
    found = np.interp([100, 400, 500, 700, 900], rows[:, 0], rows[:, 1])
    assert found == pytest.approx([104, 115.25, 117, 116, 112], abs=0.011)
    assert np.isnan(rows[:, 2:]).all() and "chords" in said


def test_the_ground_runs_straight_under_a_curve_and_a_strip_length_is_no_curve():
    rows, _ = understood("Sta,Road,Ground,VC Length\n0,100,90,\n500,120,100,400\n1000,110,90,")
    assert rows[:, 3] == pytest.approx(100 - abs(rows[:, 0] - 500) / 50)
    assert len(understood("Sta,Road,Length\n0,100,12\n500,120,14\n1000,110,12")[0]) == 3


def test_curves_that_overlap_are_named_and_the_rest_is_offered():
    text = "Sta,Elev,Curve Length\n0,100,\n500,120,400\n800,110,400\n1500,117,"
    with pytest.raises(Doubt, match=r"curve at 8\+00 overlaps the curve at 5\+00") as raised:
        understood(text)
    assert raised.value.options == ("0+00 to 3+00", "10+00 to 15+00")
    assert understood(text, part=2)[0][:, :2] == pytest.approx(np.array([(1000, 112), (1500, 117)]))


@pytest.mark.parametrize(
    "text",
    [
        "Sta,Road\n10+00,100\n10+50.25 BK,101\n20+00 AH,101\n20+49.75,102",
        "Sta,Road\n10+00,100\n10+50.25 Back,101\n9+00 Ahead,101\n9+49.75,102",
        "Sta,Road\n10+00,100\n10+50.25 BK = 20+00 AH,101\n20+49.75,102",
        "Sta,Road\n10+00 R1,100\n10+50.25 R1 = 2+00 R2,101\n2+49.75 R2,102",
        "Sta,Road,Remark\n10+00,100,\n10+50.25,101,BK\n20+00,101,AH\n20+49.75,102,",
        "Sta Back,Sta Ahead,Road\n10+00,,100\n10+50.25,20+00,101\n20+49.75,,102",
    ],
)
def test_a_station_equation_adds_no_length(text):
    rows, said = understood(text)
    assert rows[:, :2] == pytest.approx(np.array([(1000, 100), (1050.25, 101), (1100, 102)]))
    assert "equation 10+50.25 back" in said


@pytest.mark.parametrize("mark", ["{} R{}", "{} R {}", "{}.00:{}", "{},{}"])
def test_regions_with_no_equation_between_them_are_offered_apart(mark):
    stations = [mark.format(*pair) for pair in (("10+00", 1), ("11+00", 1), ("30+00", 2), ("31+00", 2))]
    text = ("Sta,Region,Road" if "," in mark else "Sta,Road") + "".join(f"\n{station},100" for station in stations)
    with pytest.raises(Doubt, match=r"row 4.*equation"):
        understood(text)
    assert understood(text, part=2)[0][:, 0].tolist() == [3000, 3100]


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
        rows, _ = read_profile(table, columns, guess_profile_unit(table, columns) or "ft")
    except InputError as error:
        assert error.place.startswith("Pasted table")
    else:
        assert [row.station for row in rows] == sorted(row.station for row in rows)
        assert all(math.isfinite(value) for row in rows for value in astuple(row) if value is not None)
