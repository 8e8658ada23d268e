"""Each number on the sheets can be traced, and nothing on them reads as a contradiction."""

import re

import pytest
from printed_sheets import pages, whole

from copestone.core.calc.steps import Evaluation, Given
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.report import notation, wording
from copestone.core.storage.examples import OPENING_EXAMPLE, example

OPENING, RAMP, BLOCKS = example(OPENING_EXAMPLE), example("ramp-wall"), example("block-wall")
WHOLE_TIES = put(OPENING, ("sections", 0, "wall", "compound_method"), "applied whole")


def checks_of(project):
    return check_section(project.sections[0], project).checks


@pytest.mark.parametrize("project", [OPENING, BLOCKS, WHOLE_TIES], ids=["panels", "floods", "applied whole"])
def test_one_equation_summed_from_the_slices_gives_each_factor_of_safety(project):
    slips = [check for key, check in checks_of(project).items() if key.endswith(("global", "compound"))]
    assert len(slips) >= 4
    for check in slips:
        (again,) = (step for step in check.steps if getattr(step, "symbol", "") in ("FS_x", "FS_m"))
        assert again.value == pytest.approx(check.capacity, rel=3e-3)


def test_a_slip_surface_names_its_own_method_and_the_loads_that_it_leaves_off():
    text = whole(OPENING)
    seismic = text.split("Horizontal seismic coefficient on the sliding soil")[1].split("Passes: demand")[0]
    assert "Bishop (1955)" in seismic and "Spencer (1967)" not in seismic and "Bishop A. W. Bishop" in text
    assert "Left off, as they would raise FS: traffic (125 psf); barrier (" in seismic and "0.8 F*" in seismic
    assert "traffic 125 psf" not in text and text.count("Horizontal seismic coefficient on") == 1


def test_a_symbol_has_one_value_in_a_layers_check():
    steps = [step for step, _ in notation.readings(checks_of(OPENING)["layers.2.static.pullout"].steps)]
    values = {(step.symbol, step.value) for step in steps if isinstance(step, Evaluation | Given)}
    assert len(values) == len(dict(values)) and {"t_max_0", "t_max", "z_m", "z_m_p"} <= dict(values).keys()
    assert "(H − zm)" not in whole(OPENING).replace("z m", "zm")


def test_a_limit_that_is_just_met_gives_what_is_provided():
    assert re.search(r"Embedment at Sta\. 16\+00 .{0,90} d = 2 ft \(Embedment\)", whole(RAMP))


def test_page_one_gives_the_earthquake_the_standing_limits_and_the_warnings():
    first = pages(RAMP)[0]
    wanted = ["PGA = 0.2 g, S1 = 0.15 g, site class C", "do not replace a crash test", "By others Drainage"]
    wanted += ["collision with the pier", "cracked a panel", "At Sta. 12+20, a strip that is skewed", "“back” is"]
    assert [words for words in [*wanted, "Contents"] if words not in first] == []


def test_a_walls_tables_hold_what_their_rows_need():
    text = whole(RAMP)
    heads = re.findall(r"Pullout of every layer, each at its governing station\.(.*?)Demand", text)
    assert [all(name in head.replace(" ", "") for name in ("Sh", "F*", "σv", "Le")) for head in heads] == [True] * 3
    assert "11+00 back" in text and "11+00 ahead" in text and "6, 4, then 3" in text
    assert re.search(r"Bearing pressure \(Service I\).* 16\+00 Typical section 27 20 4\.7", text)


def test_the_simulation_is_brief_on_the_standard_sheets():
    assert "Simulated impact: the top moves" in whole(OPENING) and "Where the energy" not in whole(OPENING)
    assert "expected rather than nominal" in whole(OPENING, "full")


@pytest.mark.parametrize(
    ("title", "meaning"),
    [
        ("Vertical force", "the vertical force"),
        ("The cut's length", "the cut's length"),
        ("From the edge to the face", "the distance from the edge to the face"),
        ("No bar crosses the joint", "zero: no bar crosses the joint"),
        ("Mononobe-Okabe coefficient", "the Mononobe-Okabe coefficient"),
    ],
)
def test_a_title_reads_as_a_meaning(title, meaning):
    assert wording.as_a_meaning(title) == meaning


def test_a_deck_shows_where_the_barriers_base_moment_comes_from():
    steps = {
        getattr(step, "symbol", ""): step for step in checks_of(example("bridge-deck"))["deck.interior.face"].steps
    }
    assert steps["M_n_b"].value / 12 == pytest.approx(steps["M_c"].value)


def test_the_parts_weights_are_tabled_whichever_check_of_the_slab_governs():
    text = whole(example("test-wall"))
    assert "Joint dowels 0.53" in pages(example("test-wall"))[0] and text.count("Areas and centroids") == 1


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("block-wall", "A shallow slide of the backslope in the earthquake"),
        ("loaded-wall", "Active pressure coefficient of the soil over the fill"),
        ("loaded-wall", "1489 117.9 137.2 1901"),
        ("loaded-wall", "Load per length of wall, from the strip loads"),
        ("cast-in-place", "0.1657 — 817"),
    ],
)
def test_values_that_share_a_name_are_told_apart_and_limits_are_said(key, words):
    assert words in whole(example(key))


def test_the_base_joint_and_the_rupture_factors_say_what_they_are_of():
    project = example("nchrp-663-tests")
    text = whole(project.but(sections=project.sections[2:4]))
    assert "the critical length of the drawn bars" in text and "static rupture (bar mat" in text
