import math

import pytest

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.drafting import callouts, copying, corners, moving, picking
from copestone.core.sketch.editing.handles import handles
from copestone.core.sketch.editing.snap import SnapTargets, snap, snap_along
from copestone.core.sketch.problems import verify
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.item import CORNER, LAYER, LONGITUDINAL, OTHER, PART, TRANSVERSE, Item
from copestone.core.storage.examples import example

OUTLINE = ((0.0, 0.0), (18.0, 0.0), (12.0, 36.0), (0.0, 36.0))
BARRIER = Item(PART, ("barrier",), "barrier")
BAR, DOWEL = Item(LONGITUDINAL, ("barrier", "bars", 0)), Item(TRANSVERSE, ("barrier", "dowels", 0))
PLAIN = Section(
    name="Plain",
    barrier=Barrier(outline=OUTLINE, bars=(PlacedBar(position=(4, 10)),), dowels=(Dowel(start=(3, 2), end=(3, 30)),)),
)


def corner(index):
    return Item(CORNER, ("barrier",), "barrier", index)


def window(section, one, other):
    return picking.items_in(picking.drawn_items(section, handles(section)), one, other, crossing=False)


def verified(project, section):
    return verify(edits.put(project, ("sections", 0), section)).sections[0]


@pytest.mark.parametrize("key", ["barrier-on-a-wall", "txdot-sstr"])
def test_all_the_concrete_moves_as_one_and_keeps_its_shapes_and_patterns(key):
    project = example(key)
    section = project.sections[0]
    items = [item for item in window(section, (-50, -50), (200, 60)) if item.path[0] != "wall"]
    after = verified(project, moving.moved(section, items, (4, 0))[0])
    for name, outline in reshape.outlines(section).items():
        assert reshape.outlines(after)[name] == tuple(pytest.approx((x + 4, y)) for x, y in outline)
    assert bool(after.moment_slab.shape) == bool(section.moment_slab.shape)
    assert after.barrier.longitudinal_bars == section.barrier.longitudinal_bars
    assert [bar.position for bar in cage(after).longitudinal] == [
        pytest.approx((bar.position[0] + 4, bar.position[1])) for bar in cage(section).longitudinal
    ]


def test_a_part_takes_its_placed_bars_along_once():
    after, _ = moving.moved(PLAIN, [BARRIER, BAR], (2, 1))
    assert after.barrier.bars[0].position == (6, 11) and after.barrier.dowels[0].points == ((5, 3), (5, 31))


def test_some_bars_of_a_pattern_move_or_go_and_the_rest_stay():
    section = example("barrier-on-a-wall").sections[0]
    before, top = [bar.position for bar in cage(section).longitudinal], window(section, (1, 27), (8, 29.6))
    after, items = moving.moved(section, top, (0, -1))
    assert len(top) == 2 and all(item.is_listed for item in items)
    assert [bar.position for bar in cage(after).longitudinal] == [pytest.approx((x, y - (y > 27))) for x, y in before]
    left = [bar.position for bar in cage(moving.deleted(section, top)[0]).longitudinal]
    assert left == [point for point in before if point[1] < 27]


def test_layers_stay_selected_when_they_pass_one_another_and_are_arrayed():
    section = example("barrier-on-a-wall").sections[0]
    top = Item(LAYER, ("wall", "layers", 0))
    after, items = moving.moved(section, [top], (5, -40))
    assert items == [Item(LAYER, ("wall", "layers", 1))] and after.wall.layers[1].depth == 76
    after, _ = copying.arrayed(section, [top], (0, -10), 3)
    assert [layer.depth for layer in after.wall.layers[:4]] == [36, 46, 56, 66]


def test_a_copy_never_hides_under_its_twin():
    with pytest.raises(InputError, match="already there"):
        copying.pasted(PLAIN, copying.clip_of(PLAIN, [BAR, DOWEL]))
    after, _ = copying.mirrored(PLAIN, [BAR, DOWEL], (4, 0), (4, 1))
    assert len(after.barrier.bars) == 1 and after.barrier.dowels[1].points == ((5, 2), (5, 30))


def test_a_mirrored_part_turns_over_and_a_mirrored_face_makes_it_symmetric():
    turned = copying.mirrored(PLAIN, [BARRIER], (9, 0), (9, 1))[0].barrier
    assert {*turned.outline} == {(0, 0), (18, 0), (18, 36), (6, 36)} and turned.bars[0].position == (14, 10)
    for line in (((6, 0), (6, 1)), ((6, 9), (6, -3))):
        median = copying.mirrored(PLAIN, [corner(1), corner(2)], *line)[0].barrier
        assert {*median.outline} == {(-6, 0), (18, 0), (12, 36), (0, 36)}
    with pytest.raises(InputError, match="pass through"):
        copying.mirrored(PLAIN, [corner(1)], (30, 0), (30, 1))


def test_a_mirror_that_wrecks_the_concrete_is_refused():
    project = example("txdot-sstr")
    with pytest.raises(InputError):
        verified(project, copying.mirrored(project.sections[0], [BARRIER], (0, 0), (3, 2))[0])


def test_a_dimension_is_not_taken_for_a_bar():
    with pytest.raises(InputError, match="can be repeated"):
        copying.arrayed(PLAIN, [Item(OTHER, ("dimensions", 0), "dimension")], (1, 0), 2)


def test_a_support_is_pasted_under_another_barrier_in_place_of_its_own():
    project, source = example("bridge-deck"), example("txdot-sstr").sections[0]
    clip = copying.clip_of(source, [Item(PART, ("moment_slab",), "slab")])
    after = verified(project, copying.pasted(project.sections[0], clip)[0])
    assert after.deck is None and after.moment_slab.transverse_bars == source.moment_slab.transverse_bars
    with pytest.raises(InputError, match="needs a barrier"):
        copying.pasted(Section(name="Empty"), clip)


def test_a_chamfer_and_a_fillet_take_off_their_own_areas():
    area = polygon.region(OUTLINE).area
    for easing, lost in ((corners.chamfer, 4.5), (corners.fillet, 9 * (1 - math.pi / 4))):
        outline = corners.eased(PLAIN, [corner(3)], easing, 3, "US")[0].barrier.outline
        # The chords lie within 1/32 in of the arc.
        assert area - polygon.region(outline).area == pytest.approx(lost, abs=3 * math.pi / 2 / 32)
    with pytest.raises(InputError, match='at most 6"'):
        corners.eased(PLAIN, [corner(2), corner(3)], corners.chamfer, 7, "US")


def test_a_locked_direction_snaps_to_what_it_crosses_and_a_slope_to_round_heights():
    targets = SnapTargets(OUTLINE, list(polygon.edges(OUTLINE)))
    assert snap_along((15.8, 12.3), (0, 12), (1, 0), targets, 0.1, "US")[::2] == ((16, 12), "Intersection")
    assert snap((16.9, 6.05), targets, 0.1, "US")[::2] == ((17, 6), "On the line")


def test_a_bar_size_with_two_meanings_takes_that_of_the_series():
    assert [callouts.read_bar_size("#10", series) for series in ("US", "soft metric")] == ["#10", "#10 metric"]


@pytest.mark.parametrize(
    ("text", "words"), [("96", "a width and a depth"), ("96 x 2", "Depth"), ("25 x 12", "at least")]
)
def test_a_slab_that_cannot_be_had_is_refused_and_not_resized(text, words):
    project = edits.put(example("bridge-deck"), ("sections", 0), PLAIN)
    with pytest.raises(InputError, match=words):
        verified(project, callouts.on_a_slab(project, ("sections", 0), "flat slab", text))
