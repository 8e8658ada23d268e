"""The slab's dowels and vertical load, the panel under it, and the wall's limits, worked by hand."""

import math

import pytest
from known_checks import subject_of

from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.design.sizing.wall_sizing import size_wall
from copestone.core.engine.concrete.panel import TopLoad, strip_forces
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.section import check_section
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.wall import Layer
from copestone.core.units.registry import FT

WALL, TESTED = "barrier-on-a-wall", "test-wall"
DOWELS = {"size": "#9", "count": 2, "length": "36 in"}


def said(messages):
    return " ".join(message.text("US") for message in messages)


def relaid(project, *layers, **wall):
    """The project with these layers, each a depth or a (depth, length), in feet."""
    section = project.sections[0]
    product, pairs = section.wall.layers[0].product, [item if isinstance(item, tuple) else (item, 0) for item in layers]
    laid = tuple(Layer(depth=z * FT, length=length * FT or None, product=product, spacing=12.0) for z, length in pairs)
    return project.but(sections=(section.but(wall=section.wall.but(layers=laid, **wall)),))


def results_of(project, searches=False):
    return check_section(project.sections[0], project, searches)


def along(project, joints, zones=None, height=9.15, end=120):
    zones = zones or [(0, end, project.sections[0].name, None)]
    return Layout(
        name="Wall",
        courses="parallel",
        profile=((0.0, height * FT, 0.0), (end * FT, height * FT, 0.0)),
        joints=tuple(joint * FT for joint in joints),
        zones=tuple(Zone(start=a * FT, end=b * FT, section=name, reinforcement_length=L) for a, b, name, L in zones),
    )


def test_the_crash_tested_dowels_carry_half_the_load(checked):
    checks = checked(TESTED, moment_slab={"joint_dowels": DOWELS}).checks
    assert checks["slab.joint_dowels"][1:4] == ("pass", 27, pytest.approx(2 * 1.3 * 1.128**2 * math.sqrt(4 * 60)))
    assert checks["slab.joint_dowel_embedment"][1:4] == ("pass", pytest.approx(8 * 1.128), 18)


def test_the_dowels_steel_governs_in_strong_concrete(checked):
    slab = {"joint_dowels": DOWELS, "concrete_strength": "10 ksi", "steel_yield": "40 ksi"}
    assert checked(TESTED, moment_slab=slab).checks["slab.joint_dowels"].capacity == pytest.approx(2 * 0.6 * 40)


@pytest.mark.parametrize(
    ("dowels", "key"),
    [
        ({"count": 1}, "slab.joint_dowels"),
        ({"size": "#5"}, "slab.joint_dowels"),
        ({"length": "18 in"}, "slab.joint_dowel_embedment"),
    ],
)
def test_too_little_of_a_dowel_fails(checked, dowels, key):
    assert checked(TESTED, moment_slab={"joint_dowels": DOWELS | dowels}).checks[key].status == "fail"


def test_a_huge_dowel_counts_only_as_far_as_the_slab_can_hold_it(checked):
    slab = {"joint_dowels": {"size": "#18", "count": 1, "length": "48 in"}}
    capacity = checked(TESTED, moment_slab=slab).checks["slab.joint_dowels"].capacity
    assert capacity == pytest.approx(1.3 * (12 / 8) ** 2 * math.sqrt(4 * 60))


def test_a_slab_without_dowels_has_no_check_of_them(checked):
    assert not [key for key in checked(TESTED, moment_slab={"joint_dowels": None}).checks if "slab.joint_dowel" in key]


@pytest.mark.parametrize(("length", "share"), [("30 ft", 1), ("9 ft", 0.5)])
def test_a_vehicle_lying_on_the_barrier_turns_it_about_point_a(checked, length, share):
    slab = {"rotation_point": "A", "length": length, "precast_unit_length": None}
    checks = checked(TESTED, test_level="TL-4", moment_slab=slab).checks
    assert checks["slab.vertical_load"].demand == pytest.approx(18 * share * (11.75 - 6))
    assert checks["slab.vertical_load"].capacity == checks["slab.overturning"].capacity


def test_fv_governs_where_the_barrier_stands_far_outboard(checked):
    coping = [[0, -14], [70, -14], [70, 0], [0, 0]]
    slab = {
        "coping_outline": {"points": coping},
        "slab_outline": {"points": [[70, -14], [150, -14], [150, 0], [70, 0]]},
        **dict.fromkeys(("critical_section", "effective_depth", "point_b")),
        "rotation_point": "A",
        "panel_setback": "50 in",
    }
    checks = checked(TESTED, test_level="TL-4", moment_slab=slab).checks
    assert checks["slab.overturning"].ratio < 1 < checks["slab.vertical_load"].ratio


def test_fv_inboard_of_the_point_of_rotation_is_no_check(checked):
    assert "slab.vertical_load" not in checked(TESTED).checks


def test_a_strip_carries_a_force_and_a_moment_on_its_top():
    forces = strip_forces([], 4.0, 10.0, TopLoad(1.0, 2.0, 6.0))
    assert forces == [(1, -2, -6), (4, -2, -12), (4, 2, -12), (10, 2, 0)]


def test_the_crash_tested_panel_carries_its_coping(checked):
    results = checked(TESTED)
    checks, weight, push = results.checks, results.values["slab.weight"].value / (30 * FT), 10 / (30 * FT)
    added = weight * 5.5 / 2 + push * (36 - 19)
    assert checks["panel.coping_bending"].demand == pytest.approx(0.6 + added)
    assert checks["panel.coping_shear"].demand == pytest.approx(1.2 / FT + push)
    assert checks["panel.bearing"][2:4] == pytest.approx((weight + 4.5 / (18 * FT), 0.7 * 0.85 * 4))
    assert checks["panel.bending"].demand == pytest.approx(0.6)
    assert {check.status for key, check in checks.items() if key.startswith("panel.")} == {"pass"}


def test_a_light_panel_that_holds_the_fill_fails_under_the_coping(checked):
    checks = checked(TESTED, wall={"panel": {"steel_area": "0.08 in^2/ft"}}).checks
    assert (checks["panel.bending"].status, checks["panel.coping_bending"].status) == ("pass", "fail")


@pytest.mark.parametrize(("gap", "loaded"), [("0 in", True), ("0.001 in", True), ("1 in", False)])
def test_a_coping_with_no_gap_loads_the_panel_whichever_point_is_chosen(checked, gap, loaded):
    checks = checked(TESTED, moment_slab={"rotation_point": "A", "panel_gap": gap}).checks
    assert ("panel.coping_bending" in checks) == loaded


def test_steel_at_the_panels_very_face_fails(checked):
    assert checked(TESTED, wall={"panel": {"effective_depth": "5.4 in"}}).checks["panel.steel_depth"].status == "fail"


def test_a_coping_that_rests_on_blocks_is_incomplete(checked):
    assert (
        checked(TESTED, wall={"panel": None, "blocks": {"depth": "7 in", "unit_weight": "120 pcf"}})
        .checks["panel.bearing"]
        .status
        == "incomplete"
    )


def test_the_walls_facing_overrules_the_slabs_panel_thickness(checked):
    results = checked(TESTED, moment_slab={"panel_thickness": "5 in"}, wall={"panel": {"thickness": "8 in"}})
    assert "The wall's thickness is used" in said(results.warnings)
    assert results.checks["slab.panel_fit"].status == "fail"


@pytest.mark.parametrize(
    ("slab", "words"),
    [
        ({"friction_coefficient": 0.9}, "more than the soil's"),
        ({"soil_friction_angle": "40 deg"}, "wall's reinforced fill"),
        ({"length": "25 ft"}, "do not divide a slab evenly"),
    ],
)
def test_a_hopeful_input_draws_a_warning(checked, slab, words):
    assert words in said(checked(TESTED, moment_slab=slab).warnings)
    assert words not in said(checked(TESTED).warnings)


def test_layers_are_checked_at_the_length_entered(design):
    results = results_of(relaid(design(WALL), *((depth, 4) for depth in (3, 5.5, 8, 10.5, 13))))
    assert results.values["layers.1.embedded_length"].value == 0
    assert results.checks["wall.least_length"][1:4] == ("fail", pytest.approx(10.5 * FT), 4 * FT)
    assert results.checks["layers.1.static.pullout"].status == results.checks["wall.sliding"].status == "fail"


def test_the_reinforced_zone_ends_with_the_shortest_layer(design):
    whole = {"reinforcement_length": 30 * FT, "height": 15 * FT}
    short = results_of(relaid(design(WALL), 3, 5.5, 8, 10.5, (13, 11), **whole), searches=True)
    lengths = [*((depth, 30) for depth in (3, 5.5, 8, 10.5)), 13]
    block = results_of(relaid(design(WALL), *lengths, **whole | {"reinforcement_length": 11 * FT}), searches=True)
    keys = [key for key in block.checks if key.startswith("wall.")]
    assert {"wall.sliding", "wall.seismic.bearing", "wall.global", "wall.compound"} <= set(keys)
    assert [short.checks[key].ratio for key in keys] == pytest.approx([block.checks[key].ratio for key in keys])
    assert "a reinforced zone 11'-0\" long" in said(short.warnings)


@pytest.mark.parametrize(("key", "under"), [(TESTED, 24), ("block-wall", 0)])
def test_too_much_fill_above_the_first_layer_fails(design, key, under):
    project, limit = design(key), 32 if under else 24
    for extra, status in ((0, "pass"), (0.5, "fail")):
        first = (under + limit + extra) / FT
        assert results_of(relaid(project, first, first + 1)).checks["wall.top_layer"].status == status


def test_a_key_at_the_heel_does_not_hide_the_fill_behind_the_panel(design):
    keyed = [[16.5, -24], [56, -24], [56, -54], [64.5, -54], [64.5, -15], [16.5, -9]]
    project = relaid(design(TESTED, moment_slab={"slab_outline": {"points": keyed}}), 6, 8)
    assert results_of(project).checks["wall.top_layer"][1:3] == ("fail", 48)


def test_no_layer_passes_through_a_coping_that_is_deeper_than_its_slab(design):
    leg = [[0, -24], [4.25, -24], [4.25, -19], [11.75, -19], [11.75, -40], [16.5, -40], [16.5, -9], [12, 0], [0, 0]]
    project = design(TESTED, moment_slab={"coping_outline": {"points": leg}})
    assert results_of(project).checks["layers.clearance"][1:4] == ("fail", 40, 36)


@pytest.mark.parametrize(
    ("layers", "key", "words"),
    [
        ((3, 5.5, (8, 6)), "wall.least_length", "Every layer at least 8'-0\" long"),
        ((5.5, 8), "wall.top_layer", "Another layer at a depth of 4'-6\""),
    ],
)
def test_a_broken_limit_has_a_fix(design, layers, key, words):
    project = relaid(design(TESTED), *layers)
    assert words in [
        fix.words.text("US")
        for fix in fixes_for(project.sections[0], project, subject_of(project.sections[0], project, key))
    ]


def test_a_zone_does_not_lengthen_a_layer_that_is_entered_short(design):
    project = relaid(design(TESTED), (3, 12), 5.5, (8, 4))
    layout = along(project, (30, 60, 90), [(0, 120, "Test wall", 14 * FT)])
    wall = places.section_at(places.place_at(layout, 0.0), project).wall
    assert [wall.length_of(layer) / FT for layer in wall.layers] == [14, 14, 4]
    results = check_layout(layout, project, False)
    assert results.checks["wall.least_length"].status == "fail"
    assert "takes the zone's" in said(results.assumptions)


@pytest.mark.parametrize("key", [TESTED, WALL])
@pytest.mark.parametrize("changes", [{}, {"wall": {"panel": None}}, {"moment_slab": {"joint_dowels": DOWELS}}])
def test_a_layout_carries_every_check_of_its_section(design, key, changes):
    project = design(key, **changes)
    section = project.sections[0]
    length = section.moment_slab.length / FT
    found = check_layout(along(project, (length,), height=section.wall.height / FT, end=2 * length), project, False)
    own = results_of(project)
    assert {key: check[1:5] for key, check in found.checks.items()} == {k: c[1:5] for k, c in own.checks.items()}
    assert set(found.unchecked) == set(own.unchecked)


@pytest.mark.parametrize(("joints", "shortest"), [((60,), 60), ((50, 110), 10)])
def test_the_panel_takes_its_share_from_the_layouts_shortest_slab(design, joints, shortest):
    project = design(TESTED)
    check = check_layout(along(project, joints), project, False).checks["panel.coping_shear"]
    assert check.demand > 1.2 / FT + 0.999 * 10 / (shortest * FT)
    assert check.status == ("pass" if shortest == 60 else "fail")
    alone = results_of(design(TESTED, moment_slab={"length": f"{shortest} ft"}))
    assert check.demand == alone.checks["panel.coping_shear"].demand


def test_a_slab_ends_where_a_zone_without_one_begins(design):
    project = design(TESTED)
    bare = project.sections[0].but(name="Bare", barrier=None, moment_slab=None, test_level=None, dynamics=None)
    project = project.but(sections=(*project.sections, bare))
    layout = along(project, (60,), [(0, 66, "Test wall", None), (66, 120, "Bare", None)])
    check = check_layout(layout, project, False).checks["slab.overturning"]
    assert (check.status, check.station) == ("fail", 63 * FT)
    assert places.place_at(layout, 63 * FT, project).slab_length == 6 * FT


def test_a_slab_of_middling_length_that_holds_part_of_a_unit_is_named(design):
    project = design(TESTED)
    assert "do not divide a slab evenly" in said(
        check_layout(along(project, (20, 45, 80), end=120), project, False).warnings
    )


def test_sizing_lengthens_layers_that_are_entered_short_unless_they_are_locked(design):
    project = relaid(design(WALL, wall={"seismic": None}), 3, 5.5, 8, 10.5, (13, 4))
    free, held = (
        size_wall(project.sections[0], project, frozenset(locks), lambda: None) for locks in ((), ("layers.5.length",))
    )
    assert free.wall.block_length >= 10.5 * FT
    assert held.wall.length_of(held.wall.layers[4]) == 4 * FT
