import math
import random
from functools import partial
from itertools import pairwise

import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core.design.layout.arrange import (
    generate_layers,
    new_layout,
    place_joints,
    place_zones,
    step_pad,
    with_profile,
)
from copestone.core.engine.layout import places
from copestone.core.engine.layout.along import check_layout, zone_faults
from copestone.core.errors import InputError
from copestone.core.model.edits import put
from copestone.core.model.layout import PAD, ROADWAY, STATION
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units.registry import FT, IN, MM

PROJECT = parallel_ramp()
LAYOUT, SECTION = PROJECT.layouts[0], PROJECT.sections[0]
CAST_IN_PLACE = put(PROJECT, ("sections", 0, "moment_slab", "precast_unit_length"), None)


def slab_feet(layout):
    return [(end - start) / FT for start, end in layout.slabs]


def whole_steps(value, step):
    return abs(math.remainder(value, step)) < 1e-6


def test_joints_divide_a_cast_run_into_the_fewest_equal_slabs():
    placed = place_joints(LAYOUT, CAST_IN_PLACE, LAYOUT.start, LAYOUT.end, 20 * FT, 55 * FT)
    assert slab_feet(placed) == pytest.approx([360 / 7] * 7)


def test_joints_beyond_the_run_stay():
    placed = place_joints(LAYOUT, PROJECT, 1060 * FT, 1300 * FT, 20 * FT, 60 * FT)
    assert slab_feet(placed) == pytest.approx([30, 30, 60, 60, 60, 60, 30, 30])


@pytest.mark.parametrize("seed", range(25))
def test_joints_fall_between_precast_units_and_within_the_allowed_lengths(seed):
    dice = random.Random(seed)
    end, shortest, longest = (dice.uniform(*span) * FT for span in ((1070, 1360), (10, 25), (40, 60)))
    placed = place_joints(LAYOUT, PROJECT, LAYOUT.start, end, shortest, longest)
    run = [slab for slab in placed.slabs if slab[1] <= end]
    assert run[-1][1] == end
    assert all(shortest <= high - low <= longest and whole_steps(low - LAYOUT.start, 10 * FT) for low, high in run)


@pytest.mark.parametrize(
    ("feet", "words"),
    [
        ((1000, 1360, 32, 38), "cannot be divided.*10'-0\" units"),
        ((900, 1360, 20, 60), r"from 10\+00 to 13\+60"),
        ((1000, 1360, 60, 20), "shortest slab"),
    ],
)
def test_joints_that_cannot_be_placed_are_refused(feet, words):
    with pytest.raises(InputError, match=words):
        place_joints(LAYOUT, PROJECT, *(value * FT for value in feet))


@pytest.mark.parametrize(("system", "step"), [("US", 2 * FT), ("SI", 500 * MM)])
def test_placed_zones_cover_the_wall_and_pass_with_the_slip_surfaces(system, step):
    project = PROJECT.but(units=system, sections=(SECTION.but(wall=SECTION.wall.but(seismic=None)),))
    placed = place_zones(LAYOUT.but(zones=()), project, SECTION.name, step)
    assert check_layout(placed, project).status == "pass"
    lengths = [zone.reinforcement_length for zone in placed.zones]
    assert lengths[0] < lengths[-1] <= 20 * FT and all(whole_steps(length, step) for length in lengths)
    assert all(
        whole_steps(zone.start - LAYOUT.start, 5 * FT) and zone.end - zone.start >= 15 * FT for zone in placed.zones
    )


def test_zones_are_not_lengthened_for_what_length_cannot_mend():
    weak = put(PROJECT, ("sections", 0, "wall", "panel", "steel_area"), 0.01 / FT)
    placed = place_zones(LAYOUT, weak, SECTION.name, 2 * FT)
    assert check_layout(placed, weak, False).checks["panel.bending"].status == "fail"
    assert placed == place_zones(LAYOUT, PROJECT, SECTION.name, 2 * FT)


def test_zones_report_progress_and_cancel(watched):
    watched(partial(place_zones, LAYOUT, PROJECT, SECTION.name, 2 * FT))


def test_zones_need_a_wall_and_a_step():
    with pytest.raises(InputError, match="no wall"):
        place_zones(LAYOUT, put(PROJECT, ("sections", 0, "wall"), None), SECTION.name, FT)
    with pytest.raises(InputError, match="the step must be"):
        place_zones(LAYOUT, PROJECT, SECTION.name, 0.0)


@pytest.mark.parametrize(("system", "step"), [("US", 2.5 * FT), ("US", 8 * IN), ("SI", 750 * MM)])
def test_a_stepped_pad_is_level_between_panel_joints_and_just_deep_enough(system, step):
    stepped = step_pad(LAYOUT, PROJECT.but(units=system), step)
    assert 0.95 < check_layout(stepped, PROJECT, False).checks["wall.embedment"].ratio <= 1
    rises = [(a, b) for a, b in pairwise(stepped.profile) if a[PAD] != b[PAD]]
    assert rises
    for a, b in rises:
        assert a[STATION] == b[STATION] and whole_steps(a[STATION] - LAYOUT.start, 5 * FT)
        assert whole_steps(a[PAD] - b[PAD], step)
    assert all(row[ROADWAY] == pytest.approx(places.row_at(LAYOUT.profile, row[0])[ROADWAY]) for row in stepped.profile)


def test_a_stepped_pad_lies_below_the_scour():
    project = put(example("block-wall"), ("sections", 0, "wall", "check_flood", "scour"), 5 * FT)
    layout = LAYOUT.but(zones=(LAYOUT.zones[0].but(end=LAYOUT.end, section="Block wall"),), piers=())
    assert min(map(places.embedment, step_pad(layout, project, 8 * IN).profile)) >= 5 * FT


def test_a_pad_needs_a_ground_line():
    with pytest.raises(InputError, match="no ground line"):
        step_pad(LAYOUT.but(profile=tuple(row[:3] for row in LAYOUT.profile)), PROJECT, FT)


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("key", EXAMPLES)
def test_a_new_layout_passes_as_its_section_does(key, system):
    project = example(key).but(units=system)
    assert check_layout(new_layout(project, project.sections[0].name), project).status == "pass"


@pytest.mark.parametrize(("start", "end", "piers"), [(940, 1480, 1), (1060, 1180, 0)])
def test_joints_and_zones_follow_a_new_profile(start, end, piers):
    fitted = with_profile(LAYOUT, tuple((at * FT, 115 * FT, 100 * FT) for at in (start, end)))
    assert slab_feet(fitted) == pytest.approx([30] * ((end - start) // 30))
    assert not zone_faults(fitted) and len(fitted.piers) == piers


def test_layers_fill_the_wall_down_to_the_pad():
    wall = generate_layers(SECTION.wall, PROJECT.products[0], 2.5 * FT, 2.5 * FT, 20 * IN)
    assert [(layer.depth / FT, layer.spacing) for layer in wall.layers] == [(z, 20) for z in (2.5, 5, 7.5, 10, 12.5)]
    grid = generate_layers(SECTION.wall, example("block-wall").products[0], 200 * MM, 600 * MM, 20 * IN)
    assert len(grid.layers) == 8 and {layer.spacing for layer in grid.layers} == {None}


@pytest.mark.parametrize(
    ("inches", "words"),
    [((180, 30, 20), "first layer"), ((30, 0, 20), "apart"), ((30, 30, None), "spacing"), ((30, 30, 1), "overlap")],
)
def test_layers_that_cannot_be_built_are_refused(inches, words):
    with pytest.raises(InputError, match=words):
        generate_layers(SECTION.wall, PROJECT.products[0], *inches)
