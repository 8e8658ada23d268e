"""Designs that would fall down are stopped, each for its own reason, and sound ones pass."""

import pytest
from drawn import CRASH_TESTED, MATERIALS, RECESS, counted, flat, outline, placed, results_of, shape, spaced

from copestone.core.engine.load_path import LINKS
from copestone.core.model.by_others import ByOthers
from copestone.core.model.part import fields

SINGLE_SLOPE = {
    "shape": shape("single slope", 36, 10),
    "base_joint": "roughened",
    "vertical_bars": spaced("#5", 6),
    "longitudinal_bars": counted("#5", 8),
}
HEAVY_SLAB = {"length": "40 ft", "panel_gap": None, "transverse_bars": spaced("#6", 6)}
NO_BARS = {"vertical_bars": None, "longitudinal_bars": None}
NECK = outline((0, 0), (0, -2), (7, -2), (7, -5), (0, -5), *RECESS, (20, -5), (9, -5), (9, -2), (16.25, -2), (16.25, 0))
ALONE = {"moment_slab": None}
METRIC = {"shape": shape("F-shape", 32, 9), "concrete_strength": "28 MPa", "steel_yield": "420 MPa", "cover": "50 mm"}
WALL = {
    "height": "15 ft",
    "reinforcement_length": "13 ft",
    "traffic_surcharge": "250 psf",
    "design_life": "75 years",
    "reinforced_fill": {"unit_weight": "125 pcf", "friction_angle": "34 deg", "uniformity": 7},
    "retained_fill": {"unit_weight": "120 pcf", "friction_angle": "30 deg"},
    "foundation": {"unit_weight": "125 pcf", "friction_angle": "33 deg"},
    "toe": {"embedment": "2.5 ft"},
}
STRIP = {
    "name": "S",
    "kind": "ribbed strip",
    "width": "50 mm",
    "thickness": "4 mm",
    "steel_yield": "65 ksi",
    "zinc": "86 um",
}
ANCHORS = {
    "diameter": "1 in",
    "spacing": "18 in",
    "end_distance": "12 in",
    "position": "9 in",
    "embedment": "4 in",
    "head_area": "4 in^2",
    "tensile_strength": "105 ksi",
    "tension_steel": "0.62 in^2",
    "shear_steel": "0.40 in^2",
}


def layers(*depths, **more):
    return [{"depth": f"{depth} ft", "product": "S", "spacing": "20 in", **more} for depth in depths]


# Each design: its changes, the check that must stop it, and that check's ratio where it was worked by hand.
UNSAFE = {
    "a barrier off its coping": ({"barrier": {"shape": {"back": "14 in"}}}, "barrier.cut", None),
    "bars that do not enter the deck": (
        {**ALONE, "barrier": {"vertical_bars": {"embedment": "0 in"}}, "deck": {"thickness": "9 in"}},
        "deck.interior.anchorage",
        None,
    ),
    "a base that is a hair off level": (
        {
            "impact_basis": "GEC 11",
            "barrier": {
                "shape": None,
                "outline": outline((0, 0.001), (16.25, 0), (16.25, 3), (11.35, 10), (9, 32), (0, 32)),
                "base_joint": "roughened",
            },
            "moment_slab": flat(12, 18, 72) | {"transverse_bars": spaced("#6", 9)},
        },
        "slab.interior.barrier_moment",
        1.7,
    ),
    "a neck without steel": ({"moment_slab": {"coping_outline": NECK}}, "coping.cut", None),
    "dowels that stop short": (
        {
            **ALONE,
            "barrier": {
                "shape": shape("vertical", 32, 12),
                "vertical_bars": spaced("#3", 18, faces="traffic"),
                "longitudinal_bars": counted("#4", 4),
                "dowels": [placed("#6", 4, (9.5, -7), (9.5, 18), first="developed", last="hooked")],
            },
            "deck": {"thickness": "10 in"},
        },
        "barrier.end",
        54 / 26.8,
    ),
    "a lip that bears on nothing": (
        {
            "impact_basis": "NCHRP 22-20(2)",
            "barrier": SINGLE_SLOPE,
            "moment_slab": flat(12, 22, 72)
            | HEAVY_SLAB
            | {"panel_gap": "1.5 in"}
            | {"coping_outline": outline((0, 0), (0, -20), (4, -20), (4, -12), (22, -12), (22, 0))},
        },
        "slab.overturning",
        1.3,
    ),
    "a footing that crushes": (
        {
            **ALONE,
            "test_level": "TL-3",
            "barrier": {
                "shape": shape("vertical", 32, 9),
                "cover": "1.5 in",
                "end_length": "10 ft",
                "vertical_bars": spaced("#5", 18),
                "end_vertical_bars": spaced("#5", 6),
                "longitudinal_bars": counted("#4", 6),
            },
            "footing": MATERIALS
            | {"width": "13 in", "depth": "13 in", "cover": "1.5 in"}
            | {"stirrups": spaced("#7", 3), "longitudinal_bars": counted("#9", 8)},
        },
        "footing.end.crushing",
        2.9,
    ),
    "layers that are entered short": (
        {"wall": WALL | {"layers": layers(3, 5.5, 8, 10.5, 13, length="4 ft")}},
        "layers.1.static.pullout",
        None,
    ),
    "a long precast unit": (
        {"moment_slab": {"precast_unit_length": "30 ft", "transverse_bars": spaced("#4", 12)}},
        "coping.cut",
        None,
    ),
    "a slab without steel": ({"moment_slab": {"transverse_bars": None}}, "path.slab", None),
    "one deep layer": ({"wall": WALL | {"layers": layers(13)}}, "wall.top_layer", None),
    "bars that overlap": ({"barrier": {"longitudinal_bars": counted("#11", 60)}}, "bars.clearance", None),
    "plain concrete on nothing": (
        {
            **ALONE,
            "test_level": "TL-6",
            "barrier": {"shape": shape("vertical", 90, 4), "vertical_bars": None, "longitudinal_bars": None},
        },
        "path.barrier",
        None,
    ),
    "point B over a gap": ({"moment_slab": {"length": "20 ft", "rotation_point": "B"}}, "slab.overturning", 1.015),
    "hairpins in a shallow cone": (
        {
            **ALONE,
            "test_level": "TL-2",
            "barrier": {"concrete_strength": "5 ksi", "cover": "1.5 in"},
            "deck": {"connection": "bolted", "thickness": "10 in", "unit_length": "20 ft", "anchors": ANCHORS},
        },
        "anchors.interior.breakout",
        16.7 / 9.5,
    ),
    "a shallow embedment": ({"barrier": {"vertical_bars": {"embedment": "4.5 in"}}}, "barrier.whole_length", 54 / 43.6),
    "a slab that cannot develop its barrier": (
        {"impact_basis": "GEC 11", "moment_slab": {"transverse_bars": spaced("#6", 7)}},
        "slab.interior.barrier_moment",
        None,
    ),
    "a soft metric #10": (
        {**ALONE, "barrier": METRIC | {"vertical_bars": spaced("#10", 12), "longitudinal_bars": counted("#13", 8)}},
        "barrier.end",
        None,
    ),
    "a unit that hinges whole": (
        {
            "barrier": {
                "shape": shape("vertical", 32, 12),
                "vertical_bars": spaced("#4", 10),
                "longitudinal_bars": counted("#6", 10),
            }
        },
        "barrier.whole_length",
        54 / 50.8,
    ),
    "a D20 wire": ({**ALONE, "barrier": METRIC | {"vertical_bars": spaced("D20", 12)}}, "barrier.end", None),
    "bars too far apart": ({"barrier": {"vertical_bars": spaced("#9", 25)}}, "bars.spacing", 25 / 24),
    "a bar at the surface": ({"barrier": {"dowels": [placed("#5", 8, (0.6, -10), (0.6, 20))]}}, "bars.inside", None),
    "a bend that cannot be made": (
        {"barrier": {"dowels": [placed("#6", 8, (3, 20), (3, -10), (4, -10), (4, 20))]}},
        "bars.bends",
        None,
    ),
    "user-defined capacities beside light bars": (
        {
            "barrier": {
                "vertical_bars": spaced("#3", 18),
                "moments": {"wall": "90 kip*ft", "cantilever": "40 kip*ft/ft"},
            }
        },
        "barrier.end.drawn",
        None,
    ),
    "an entered depth that the bars do not have": (
        {"moment_slab": {"transverse_bars": spaced("#6", 12), "effective_depth": "12.5 in"}},
        "coping.cut",
        None,
    ),
    "a neck under a barrier by others": (
        {"barrier": NO_BARS, "by_others": {"barrier": "B-1"}, "moment_slab": {"coping_outline": NECK}},
        "barrier.any_steel",
        None,
    ),
    "a section drawn up from the slab's underside": (
        {
            "barrier": {"shape": None, "outline": outline((0, 16), (12, 16), (12, 48), (0, 48))},
            "moment_slab": {
                "coping_outline": outline((0, 16), (0, 0), (22, 0), (22, 16)),
                "slab_outline": outline((22, 0), (84, 0), (84, 16), (22, 16)),
            },
        },
        "barrier.roadway",
        None,
    ),
    "a thin toe that sets point A": (
        {
            "moment_slab": flat(16, 22, 84)
            | {"coping_outline": outline((0, 0), (0, -14), (-18, -14), (-18, -16), (22, -16), (22, 0))}
        },
        "coping.toe",
        None,
    ),
    "a soffit that may not bear": (
        {
            "moment_slab": flat(16, 22, 84)
            | {"coping_outline": outline((-12, 0), (-12, -10), (0, -16), (22, -16), (22, 0))}
        },
        "slab.overturning",
        None,
    ),
    "a short segment on a deck": (
        {
            **ALONE,
            "barrier": {"shape": shape("vertical", 32, 9), "joint_spacing": "4 ft"},
            "deck": {"thickness": "10 in"},
        },
        "barrier.shear",
        54 / (0.0632 * 2 * 48 * 6.6875),
    ),
    "a short lap": ({"barrier": {"vertical_bars": {"lap": "4 in"}}}, "bars.laps", None),
    "heavy bars over a narrow top": ({"barrier": {"vertical_bars": spaced("#11", 12)}}, "bars.bends", None),
    "twenty bars on one line": (
        {"barrier": {"dowels": [placed("#4", 12, (6, -12), (6, 28))] * 20}},
        "bars.clearance",
        None,
    ),
    "heavy hooks in a thin deck": (
        {
            **ALONE,
            "deck": {"thickness": "8 in", "overhang": MATERIALS | {"length": "3.5 ft", "top_bars": spaced("#11", 3)}},
        },
        "bars.bends",
        None,
    ),
    "one bar along the slab": ({"moment_slab": {"longitudinal_bars": counted("#3", 1)}}, "bars.along_the_slab", 4.5),
    "a fin that makes up the height": (
        {"barrier": {"shape": None, "outline": outline((0, 0), (16, 0), (12, 27), (0.5, 27), (0.5, 33), (0, 33))}},
        "barrier.height",
        32 / 27,
    ),
    "end bars of no stated length": ({"barrier": {"end_vertical_bars": spaced("#5", 4)}}, "barrier.end_length", None),
}
SOUND = {
    "crash tested": CRASH_TESTED,
    "flat slab": {"test_level": "TL-3", "barrier": SINGLE_SLOPE, "moment_slab": flat(16, 22, 84) | HEAVY_SLAB},
    "precast coping": {
        "test_level": "TL-3",
        "barrier": {"vertical_bars": spaced("#5", 6)},
        "moment_slab": {"transverse_bars": spaced("#6", 6)},
    },
}


@pytest.mark.parametrize("name", UNSAFE)
def test_an_unsafe_design_is_stopped_for_its_own_reason(name):
    changes, key, ratio = UNSAFE[name]
    results = results_of(changes, products=[STRIP], units="SI" if "metric" in name else "US")
    assert results.checks[key].status != "pass"
    assert ratio is None or results.checks[key].ratio == pytest.approx(ratio, rel=0.04)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_design_passes(name):
    assert results_of(SOUND[name]).status == "pass"


def test_every_part_that_others_may_design_is_a_link_of_the_load_path():
    assert [link.name for link in LINKS] == list(fields(ByOthers))


BARE_WALL = WALL | {"layers": layers(3, 5.5, 8, 10.5, 13)}
MISSING = {
    "barrier": {"barrier": NO_BARS},
    "support": ALONE,
    "slab": {"moment_slab": {"longitudinal_bars": None}},
    "joint_dowels": {},
    "deck": {**ALONE, "deck": {"thickness": "9 in"}},
    "panel": {"wall": BARE_WALL},
    "connections": {"wall": BARE_WALL},
    "external_stability": {"wall": BARE_WALL | {"retained_fill": None, "foundation": None}},
}


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link.name)
def test_a_missing_link_is_incomplete_until_its_drawing_is_named(link):
    def verdict(drawing):
        results = results_of(MISSING[link.name], {"by_others": {link.name: drawing}}, file_format=2, products=[STRIP])
        check = results.checks.get(link.subject.id)
        listed = [text for message in results.unchecked if (text := message.text("US")).startswith(link.title)]
        return check and check.status, len(listed), any("Sheet {7}" in text for text in listed)

    assert verdict("") == verdict("  ") == ("incomplete", 1, False)
    assert verdict("Sheet {7}") == (None, 1, True)


def test_a_mark_does_not_excuse_the_bars_that_are_described():
    results = results_of(
        {"barrier": {"vertical_bars": spaced("#3", 18)}, "by_others": {"barrier": "B-1"}}, file_format=2
    )
    assert results.checks["barrier.end"].status == "fail"


def test_what_rests_on_a_size_in_doubt_is_incomplete_until_the_series_is_chosen():
    doubtful = {"moment_slab": {"transverse_bars": spaced("D20", 4), "longitudinal_bars": counted("12 mm", 5)}}
    doubtful["barrier"] = {"longitudinal_bars": counted("12 mm", 8), "vertical_bars": spaced("16 mm", 8)}
    results = results_of(doubtful)
    assert [results.checks[key].status for key in ("coping.cut", "bars.sizes", "barrier.end")] == [
        "incomplete",
        "incomplete",
        "pass",
    ]
    assert "D20 wire or 20 mm" in results.checks["coping.cut"].reason.text("SI")
    assert results_of(doubtful, bar_series="millimeter").checks["coping.cut"].status == "pass"


def test_the_base_joint_does_not_pass_under_a_barrier_that_has_no_yield_line():
    changes, *_ = UNSAFE["bars that do not enter the deck"]
    assert results_of(changes).checks["barrier.end.base_shear"].status == "incomplete"


def test_what_is_taken_for_a_coping_by_others_is_printed():
    results = results_of({"moment_slab": {"transverse_bars": None}, "by_others": {"slab": "S-2"}}, file_format=2)
    assert any('f′c = 4 ksi, with 2" of cover' in note.text("US") for note in results.assumptions)
