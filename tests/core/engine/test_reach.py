"""Input beyond a method's reach gives a failed or incomplete check, never an exception or a pass."""

import json

import pytest

from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.report.summary import as_json
from copestone.core.storage.examples import example

WALL = "barrier-on-a-wall"
GEOGRID = {
    **dict.fromkeys(("width", "thickness", "steel_yield", "zinc", "connection_strength", "price")),
    "kind": "geogrid",
    "ultimate_strength": "9000 lb/ft",
    **dict.fromkeys(("creep_factor", "installation_factor", "durability_factor"), 1.2),
}


def placed(*points):
    return {"moment_slab": {"critical_section": {"points": list(points)}}}


BEYOND = {
    "site class F": (WALL, {"wall": {"seismic": {"site_class": "F"}}}, "wall.seismic.sliding", "Site class F"),
    "its layers": (WALL, {"wall": {"seismic": {"site_class": "F"}}}, "layers.2.seismic.pullout", "Site class F"),
    "over 100 ft": (WALL, {"wall": {"height": "101 ft"}}, "wall.seismic.bearing", "100 ft"),
    "a wet earthquake": (WALL, {"wall": {"groundwater_depth": "10 ft"}}, "wall.seismic.sliding", "Groundwater"),
    "a steep backslope": (
        WALL,
        {"wall": {"backslope": {"angle": "35 deg"}}},
        "wall.sliding",
        "exceeds the retained fill's friction angle",
    ),
    "a shaken one": (WALL, {"wall": {"backslope": {"angle": "27 deg"}}}, "wall.seismic.bearing", "unbounded"),
    "outside the base": (WALL, {"wall": {"reinforcement_length": "3 ft"}}, "wall.bearing", "outside the base"),
    "a toe slope": (WALL, {"wall": {"toe": {"slope": "20 deg", "slope_height": "9 ft"}}}, "wall.bearing", "slopes"),
    "a cliff": (WALL, {"wall": {"toe": {"slope": "45 deg", "slope_height": "9 ft"}}}, "wall.embedment", "steeper"),
    "no foundation": (WALL, {"wall": {"foundation": None}}, "wall.sliding", "must be described"),
    "no layers": (WALL, {"wall": {"layers": []}}, "layers", "No layer"),
    "rusted through": (WALL, {"product": {"thickness": "1 mm"}}, "layers.1.static.rupture", "corrodes through"),
    "TL-5 slab": (WALL, {"test_level": "TL-5"}, "slab.overturning", "NCHRP 350 TL-1 to TL-4"),
    "TL-5 layers": (WALL, {"test_level": "TL-5"}, "layers.1.impact.pullout", "NCHRP 350 TL-1 to TL-4"),
    "TL-6": (WALL, {"test_level": "TL-6", "impact_basis": "NCHRP 22-20(2)"}, "barrier.end", "no loads"),
    "no test level": (WALL, {"test_level": None}, "slab.sliding", "no test level"),
    "geogrid by 663": (WALL, {"product": GEOGRID}, "layers.1.impact.rupture", "GEC 11"),
    "point B by GEC 11": ("test-wall", {"impact_basis": "GEC 11"}, "slab.clearance", "point B"),
    "no stirrups": (WALL, {"barrier": {"vertical_bars": None}}, "barrier.interior", "no vertical steel"),
    "a cut through the air": ("test-wall", placed([11.75, -19], [26.5, 5]), "coping.bending", "runs outside"),
    "a cut through the barrier": ("test-wall", placed([0, 20], [12, 20]), "slab.bending", "runs outside"),
    "a rail at TL-5": ("block-wall", {"test_level": "TL-5"}, "layers.1.impact.rupture", "up to NCHRP 350 TL-4"),
    "no anchors": ("bolted-unit", {"deck": {"anchors": None}}, "anchors", "Describe them"),
    "anchors in the air": ("bolted-unit", {"deck": {"anchors": {"position": "30 in"}}}, "anchors", "outside"),
    "no hoops": ("pier-protection", {"footing": {"stirrups": None}}, "footing.interior.torsion", "not described"),
    "a pier at TL-5": ("pier-protection", {"test_level": "TL-5"}, "pier.offset", "for NCHRP 350 TL-5"),
    "friction alone": ("block-wall", {"product": {"connection": "friction"}}, "facing.seismic.shear_keys", "friction"),
}


@pytest.mark.parametrize(("key", "changes", "name", "words"), BEYOND.values(), ids=BEYOND)
def test_it_does_not_pass_and_says_why(checked, key, changes, name, words):
    results = checked(key, searches=True, **changes)
    check = results.checks[name]
    assert check.status in ("fail", "incomplete")
    assert words in check.reason.text("US")
    assert results.status != "pass"


@pytest.mark.parametrize(
    ("key", "changes", "name"),
    [
        (WALL, {"wall": {"backslope": {"angle": "35 deg", "height": "3 ft"}}}, "wall.backslope"),
        (WALL, {"wall": {"design_flood": {"level": "4 ft", "scour": "3 ft"}}}, "wall.design_flood.scour"),
        (WALL, {"impact_basis": "GEC 11", "moment_slab": {"panel_gap": "0.5 in"}}, "slab.clearance"),
        ("bridge-deck", {"barrier": {"shape": {"height": "30 in"}}}, "barrier.height"),
        ("bridge-deck", {"barrier": {"end_length": "2 ft"}}, "barrier.end_length"),
        ("block-wall", {"post_and_beam": {"setback": "2 ft"}}, "rail.setback"),
    ],
)
def test_a_broken_rule_fails_the_section(checked, key, changes, name):
    results = checked(key, **changes)
    assert results.checks[name].status == results.status == "fail"


def assert_sound(results):
    for check in results.checks.values():
        assert (check.status == "pass") == (check.ratio is not None and 0 <= check.ratio <= 1), check.id
        assert check.ratio is not None or check.reason.text("SI"), check.id
    # JSON refuses a NaN or an infinity, wherever it is.
    assert json.dumps(as_json(ProjectResults({"": results}, {}), "US"), allow_nan=False)


@pytest.mark.parametrize("wild", [0.0, 0.1, 0.5])
def test_random_sections_give_sound_results(random_project, wild):
    for seed in range(60):
        project = random_project(seed, wild)
        assert_sound(check_section(project.sections[0], project, searches=seed < 5))


def test_random_layouts_give_sound_results(random_project):
    for seed in range(30):
        project = random_project(seed, 0.1)
        assert_sound(check_layout(project.layouts[0], project, searches=False))


def test_a_point_of_rotation_beyond_the_concrete_is_no_pass():
    project = put(example("barrier-on-a-wall"), ("sections", 0, "moment_slab", "point_a"), (-3.5, -24.0))
    assert check_section(project.sections[0], project, False).checks["slab.overturning"].status == "incomplete"


def test_a_flood_over_the_top_is_named():
    project = put(example("block-wall"), ("sections", 0, "wall", "design_flood", "level"), 200.0)
    results = check_section(project.sections[0], project, False)
    assert results.checks["wall.design_flood.overtopping"].status == "incomplete"
    assert any("higher than the check flood" in note.text("US") for note in results.warnings)
