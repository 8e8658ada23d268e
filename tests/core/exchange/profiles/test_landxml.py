import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.alignment_choice import guess_lines
from copestone.core.exchange.profiles.landxml import read_landxml
from copestone.core.exchange.profiles.profile_rows import alignment_rows

SAMPLE = Path(__file__).parents[5] / "shared/samples/PR_Twin_Branch_section_alignment.xml"
METRE = 1000 / 25.4
SURVEY_FOOT = 12  # It is read as a foot, so that stations are those on the plans.
PARABOLA = '<ParaCurve length="400">500 120</ParaCurve>'
UNSYMMETRIC = '<UnsymParaCurve lengthIn="100" lengthOut="300">500 120</UnsymParaCurve>'
CIRCLE = '<CircCurve length="299.8" radius="5000">500 120</CircCurve>'
GROUND = (
    '<ProfSurf name="EG"><PntList2D>0 90 10 91 20 92 20 95 40 95</PntList2D><PntList2D>60 9 70 8</PntList2D></ProfSurf>'
)


def document(curve=PARABOLA, units='<Imperial linearUnit="foot"/>', extra="", ground="", length=1000):
    """A crest from +4% to −2%."""
    return f"""<?xml version="1.0" encoding="utf-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2"><Units>{units}</Units><Alignments>
<Alignment name="Brücke" staStart="0" length="{length}">{extra}<Profile>{ground}
<ProfAlign name="FG"><PVI>0 100</PVI>{curve}<PVI>1000 110</PVI></ProfAlign>
</Profile></Alignment></Alignments></LandXML>"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "road.xml"
        path.write_bytes(text.encode(encoding))
        return read_landxml(path)

    return read


def feet(profile, *stations):
    return [profile.elevation(station * 12) / 12 for station in stations]


def test_a_parabola_lies_a_l_over_8_below_its_pvi(read):
    (profile,) = read(document())
    assert (profile.name, profile.unit, profile.start, profile.end) == ("Brücke › FG", "ft", 0, 12000)
    assert feet(profile, 100, 300, 400, 500, 700, 1000) == pytest.approx([104, 112, 115.25, 117, 116, 110])


def test_an_unsymmetric_parabola_by_its_tangent_offsets(read):
    (profile,) = read(document(UNSYMMETRIC))
    e = 0.06 * 100 * 300 / (2 * 400)
    assert feet(profile, 400, 450, 500, 650, 800) == pytest.approx([116, 118 - e / 4, 120 - e, 117 - e / 4, 114])


def test_a_circular_curve_keeps_its_radius_from_a_center_below_both_grades(read):
    (profile,) = read(document(CIRCLE))
    offsets = [-5000 * math.hypot(1, grade) for grade in (0.04, -0.02)]
    x, y = np.linalg.solve([[-0.04, 1], [0.02, 1]], offsets) + np.array([500, 120])
    for station in (360, 500, 640):
        assert math.hypot(station - x, feet(profile, station)[0] - y) == pytest.approx(5000, abs=1e-8)


@pytest.mark.parametrize("curve", [PARABOLA, UNSYMMETRIC, CIRCLE])
@pytest.mark.parametrize("tolerance", [0.12, 1.0])
def test_chords_use_the_tolerance_without_passing_it(read, curve, tolerance):
    (profile,) = read(document(curve))
    x, y = np.array(profile.points(120, 11000, tolerance)).T
    assert (x[0], x[-1]) == (120, 11000)
    error = max(abs(np.interp(s, x, y) - profile.elevation(s)) for s in np.linspace(120, 11000, 3000))
    assert 0.6 * tolerance < error <= tolerance


@pytest.mark.parametrize(
    ("units", "along", "up"),
    [
        ('<Metric linearUnit="meter"/>', METRE, METRE),
        ('<Imperial linearUnit="USSurveyFoot" elevationUnit="feet"/>', SURVEY_FOOT, SURVEY_FOOT),
        ('<Metric linearUnit="meter" elevationUnit="feet"/>', METRE, 12),
    ],
)
def test_units(read, units, along, up):
    (profile,) = read(document(units=units))
    assert (profile.end, profile.elevation(0)) == pytest.approx((1000 * along, 100 * up), rel=1e-12)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_with_its_old_declaration(read, encoding):
    assert read(document(), encoding) == read(document())


def test_a_declared_code_page(read):
    text = document().replace("utf-8", "windows-1251").replace("Brücke", "Мост")
    assert read(text, "cp1251")[0].name == "Мост › FG"


def test_ground_lines_follow_the_design_and_are_not_joined_over_gaps(read):
    design, first, second = read(document(ground=GROUND))
    assert (design.is_ground, first.is_ground, second.start) == (False, True, 720)
    assert np.array(first.points(0, 480)) / 12 == pytest.approx(np.array([(0, 90), (20, 92), (20, 95), (40, 95)]))


def surface(name, points):
    return f'<ProfSurf name="{name}"><PntList2D>{points}</PntList2D></ProfSurf>'


def test_a_vertical_face_in_the_ground_or_the_pad_is_a_step(read):
    pad = "".join(f"<PVI>{point}</PVI>" for point in ("0 80", "600 80", "600 82.5", "1000 82.5"))
    lines = surface("EG", "0 90 200 90 200 84 1000 84") + f'<ProfAlign name="Leveling pad">{pad}</ProfAlign>'
    profiles = read(document("", ground=lines))
    rows = alignment_rows(guess_lines(profiles).chosen(profiles), 0, 12000, "US")
    expected = [(0, 80, 90), (200, 80, 90), (200, 80, 84), (600, 80, 84), (600, 82.5, 84), (1000, 82.5, 84)]
    assert [(row.station / 12, row.pad / 12, row.ground / 12) for row in rows] == expected


@pytest.mark.parametrize("curve", [PARABOLA * 2, f"<PVI>500 120</PVI>{PARABOLA}", f"{PARABOLA}<PVI>500 120</PVI>"])
def test_a_repeated_pvi_counts_once(read, curve):
    assert feet(read(document(curve))[0], 500) == pytest.approx([117])


def test_the_rest_of_a_profile_whose_curves_overlap_is_offered(read):
    profiles = read(document(PARABOLA + '<ParaCurve length="200">750 110</ParaCurve>'))
    assert [profile.extent for profile in profiles] == ["0+00 to 3+00", "8+50 to 10+00"]
    assert feet(profiles[0], 300) + feet(profiles[1], 850) == pytest.approx([112, 110])
    assert "curve at 7+50 overlaps the curve at 5+00" in guess_lines(profiles).doubts[0].cause


@pytest.mark.parametrize(("finished", "ground"), [("0 100 500 118 1000 110", "Existing"), ("0 92 1000 92", "Finished")])
def test_a_finished_surface_is_the_ground_only_if_it_lies_below_the_road(read, finished, ground):
    profiles = read(document(ground=surface("Existing", "0 90 1000 90") + surface("Finished", finished)))
    guess = guess_lines(profiles)
    assert [line and line.own_name for line in guess.chosen(profiles)] == ["FG", None, ground] and not guess.doubts


def test_two_design_profiles_are_a_doubt(read):
    profiles = read(document(ground='<ProfAlign name="Alt B"><PVI>0 99</PVI><PVI>1000 99</PVI></ProfAlign>'))
    assert [doubt.choice for doubt in guess_lines(profiles).doubts] == ["roadway"]
    assert not guess_lines(profiles, {"roadway": 1}).doubts


def test_what_is_not_applied_or_not_read_is_noted(read):
    equation = '<StaEquation staInternal="600" staBack="600" staAhead="900"/>'
    (profile,) = read(document(extra=equation, length=800, ground=GROUND.replace("91", "x")))
    assert profile.end == 9600
    assert "equation at 6+00 (9+00 ahead) is not applied" in profile.notes[0]
    assert "beyond its alignment" in profile.notes[1]
    assert "Not read: Brücke › EG" in profile.notes[2]
    with pytest.raises(InputError, match=r"9\+00 is outside the profile"):
        profile.elevation(900 * 12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document(units=""), "does not state its unit"),
        (document(units='<Metric linearUnit="cubit"/>'), "cubit"),
        (document(PARABOLA.replace("400", "1200")), r"curve at 5\+00 overlaps the PVI at 0\+00"),
        (document(PARABOLA.replace("120<", "120,5<")), "point 2.*not a number"),
        (document("<ParaCurve>500 120</ParaCurve>"), "length is missing"),
        (document("<PVI>1500 120</PVI>"), "point 3.*not beyond"),
        (document("<Clothoid>500 120</Clothoid>"), "not a kind of vertical curve"),
        (document(CIRCLE.replace("5000", "3000")), "do not fit"),
        (document()[:-20], "line 5.*cut short"),
        (document("<a>" * 100 + "</a>" * 100), "nested"),
        ('<!DOCTYPE LandXML [<!ENTITY a "b">]><LandXML>&a;</LandXML>', "entities"),
        ("<html/>", "not LandXML"),
        (document().replace("ProfAlign", "Other"), "no alignment with a profile"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=f"road.xml.*{message}"):
        read(text)


@pytest.mark.skipif(not SAMPLE.exists(), reason="the sample files are absent")
def test_the_openroads_sample_against_the_tangent_offset_formula():
    (profile,) = read_landxml(SAMPLE)
    assert profile.unit == "usft"
    assert (profile.start / SURVEY_FOOT, profile.end / SURVEY_FOOT) == pytest.approx((2103.72247, 4900.39959))
    g1, g2, g3 = (783.524 - 797.169813) / 873.138766, (808.327 - 783.524) / 840, (714.479188 - 808.327) / 942.5
    expected = {
        2700: 783.524 - 450 * g1,
        3000: 783.524 - 150 * g1 + (g2 - g1) * 100**2 / (2 * 500),
        3150: 783.524 + (g2 - g1) * 500 / 8,
        3990: 808.327 + (g3 - g2) * 400 / 8,
        4500: 808.327 + 510 * g3,
    }
    for station, level in expected.items():
        assert profile.elevation(station * SURVEY_FOOT) / SURVEY_FOOT == pytest.approx(level, abs=1e-5)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.sampled_from([PARABOLA, UNSYMMETRIC, CIRCLE]),
    st.lists(st.tuples(st.integers(120, 520), st.integers(0, 3), st.text('09-.e <"', max_size=4)), max_size=2),
)
def test_mutated_input_raises_only_input_errors(tmp_path_factory, curve, edits):
    text = document(curve, ground=GROUND)
    for at, cut, insert in edits:
        text = text[:at] + insert + text[at + cut :]
    path = tmp_path_factory.getbasetemp() / "mutated.xml"
    path.write_text(text, encoding="utf-8")
    try:
        lines = [profile.points(profile.start, profile.end) for profile in read_landxml(path)]
    except InputError as error:
        assert error.place
    else:
        assert all(np.isfinite(line).all() for line in lines)
