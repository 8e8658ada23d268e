import json

import ezdxf
import numpy as np
import pytest

from copestone.core import api, cli

DESIGN = """format = 1
[[sections]]
name = "Rail"
test_level = "TL-4"
[sections.barrier]
shape = { kind = "vertical", height = "42 in", top_width = "12 in" }
concrete_strength = "4 ksi"
steel_yield = "60 ksi"
cover = "2 in"
vertical_bars = { size = "#5", spacing = "8 in" }
longitudinal_bars = { size = "#4", count = 8 }
[sections.deck]
thickness = "9 in"
"""
RAIL = [(0, 0), (15, 0), (8, 36), (0, 36)]
DECK = [(-2, 0), (70, 0), (70, -8), (-2, -8)]
OPEN = [*RAIL[1:], RAIL[0]]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "design.toml").write_text(DESIGN)

    def run(*arguments, status=0):
        found = cli.run(["import", *arguments])
        out, err = capsys.readouterr()
        assert found == status, err
        return out + err

    return run


@pytest.fixture
def barrier(run):
    def barrier(closed, *flags, unit=1, lines=(), status=0):
        drawing = ezdxf.new(units=unit)
        for points in closed:
            drawing.modelspace().add_lwpolyline(np.array(points, dtype=float).tolist(), close=True)
        for points in lines:
            drawing.modelspace().add_lwpolyline(points)
        drawing.saveas("rail.dxf")
        said = run("barrier", "rail.dxf", "--into", "design.toml", "-o", "out.toml", *flags, status=status)
        return None if status else np.array(sorted(api.load("out.toml").sections[0].barrier.corners)), said

    return barrier


@pytest.mark.parametrize(
    ("closed", "options", "note"),
    [
        ([np.round(np.array(RAIL) / 12 + (3_100_200.3, 10_700_800.7), 4)], {"unit": 2}, "in feet"),
        ([np.array(RAIL) * 25.4], {}, "read in mm"),
        ([np.array(RAIL) / 12], {"unit": 6}, "read in feet"),
        ([RAIL], {"unit": 4}, "read in inches"),
        ([np.array(RAIL) * 0.0254], {"unit": 0}, "states no unit"),
        ([np.array(RAIL) * (-1, 1)], {}, "mirrored"),
        ([RAIL, DECK], {}, "only one is like"),
        ([DECK], {"lines": [OPEN]}, "only one is like"),
        ([], {"lines": [DECK[:2], OPEN[:2], OPEN[1:3], OPEN[2:]]}, "15 wide"),
        ([[(0, -8), (70, -8), (70, 1.1), *OPEN[:-1]]], {}, "cut off"),
        ([np.array([*DECK[1:], DECK[0], RAIL[0], *OPEN[2::-1]]) * (-1, 1)], {}, "mirrored"),
    ],
    ids=range(11),
)
def test_one_barrier_drawn_in_many_ways(barrier, closed, options, note):
    corners, said = barrier(closed, **options)
    assert corners == pytest.approx(np.array(sorted(RAIL)), abs=1e-5) and corners[:, 1].max() >= 36 - 1e-9
    assert note in said


@pytest.mark.parametrize("base", [[(0, 0.3)], [(0, -0.3)], [(0, 0), (4, 0), (5, -2), (10, -2), (11, 0)]])
@pytest.mark.parametrize("stands", [False, True])
def test_a_cross_slope_or_a_key_leaves_the_height_above_the_toe(barrier, base, stands):
    deck = [(-2, base[0][1]), *base, (15, 0), *DECK[1:]]
    corners, said = barrier([deck], lines=[[*RAIL[1:], base[0]]]) if stands else barrier([[*base, *RAIL[1:]]])
    assert corners == pytest.approx(np.array(sorted([*base, *RAIL[1:]])))
    assert "from the toe" in said


def test_several_barriers_are_listed_and_one_is_picked(barrier):
    drawn = [RAIL, [(100, 0), (117, 0), (109, 42), (100, 42)], DECK]
    _, said = barrier(drawn, status=2)
    assert "--pick N:\n  1. 17 wide × 42 high" in said and "2. 15 wide × 36 high" in said and "3." not in said
    assert barrier(drawn, "--pick", "2")[0].max() == 36
    assert "has no outline 0" in barrier(drawn, "--pick", "0", status=2)[1]


def test_a_size_that_suits_two_units_is_a_doubt(barrier):
    drawn = [np.array(RAIL) * 2.54]
    assert "cm or inches; choose the unit with --unit" in barrier(drawn, unit=0, status=2)[1]
    assert barrier(drawn, "--unit", "cm", unit=0)[0].max() == pytest.approx(36)


def test_each_doubt_about_a_profile_names_the_flag_that_settles_it(run, tmp_path):
    (tmp_path / "p.csv").write_text("Sta;Left EOP;Right EOP\n0;101,250;101,500\n30;102,250;102,500\n")
    flags = []
    for flag, value in (("--roadway", "right eop"), ("--unit", "m"), ("--decimal", "comma")):
        assert f"with {flag}" in run("profile", "p.csv", *flags, status=2)
        flags += [flag, value]
    found = json.loads(run("profile", "p.csv", "--json", *flags))
    assert (found["unit"], found["points"][1]) == ("m", {"station": 30, "roadway": 102.5, "pad": None, "ground": None})
    assert found["notes"] == ["Columns of numbers that are not used: “Left EOP”."]


def test_a_stretch_of_landxml_becomes_a_layout(run, tmp_path):
    (tmp_path / "a.xml").write_text(
        '<LandXML><Units><Imperial linearUnit="USSurveyFoot"/></Units><Alignment name="A"><Profile>'
        '<ProfAlign name="P"><PVI>250000 100</PVI><PVI>250400 104</PVI></ProfAlign>'
        '<ProfSurf name="EG"><PntList2D>250000 90 250400 90</PntList2D></ProfSurf></Profile></Alignment></LandXML>'
    )
    arguments = ("profile", "a.xml", "--from", "2501+00", "--to", "2502+00", "--into", "design.toml", "-o", "out.toml")
    assert "with --embedment" in run(*arguments, status=2)
    run(*arguments, "--embedment", "2ft")
    profile = np.array(api.load("out.toml").layouts[0].profile) / 12
    assert profile == pytest.approx(np.array([(250100, 101, 88, 90), (250200, 102, 88, 90)]), abs=1e-6)


def test_a_record_whose_channels_and_unit_are_named_by_flags(run, tmp_path):
    rows = (f"{ms},{98.0665 * (50 < ms < 200)},{-49.03325 * (50 < ms < 200)}\n" for ms in range(400))
    (tmp_path / "r.csv").write_text("Time (ms),Ch1,Ch2\n" + "".join(rows))
    arguments = ["record", "r.csv", "--weight", "2000 kg", "--angle", "30"]
    assert "“Ch1” or “Ch2” could be the longitudinal" in run(*arguments, status=2)
    arguments += ["--longitudinal", "Ch2"]
    assert "with --acceleration-unit" in run(*arguments, status=2)
    arguments += ["--acceleration-unit", "m/s2"]
    peak = json.loads(run(*arguments, "--units", "SI", "--json"))["peak_force"]
    assert peak == {"value": pytest.approx(2 * (49.03 * 0.5 + 98.07 * 0.866), rel=0.01), "unit": "kN"}
    assert "this section has none" in run(*arguments, "--into", "design.toml", "-o", "out.toml", status=2)
