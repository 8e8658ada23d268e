"""The quick ways to join and offset outlines give what shapely gives."""

import random

import numpy as np
import shapely

from copestone.core.sketch import plain_solids, polygon, slab_shape, solids

BARRIER = ((0, 0), (16.25, 0), (16.25, 3), (11.375, 10), (9, 32), (0, 32))
COPING = ((0, 0), (0, -24), (4, -24), (4, -18), (12, -18), (12, -24), (20, -24), (20, -8), (16.25, 0))
SLAB = ((20, -24), (66, -24), (66, -15), (20, -8))


def sketches(count=400):
    """The three outlines with a few corners moved, alike in each outline that has them."""
    chance = random.Random(13)
    for _ in range(count):
        moved, reach = {}, chance.choice((0.03, 2, 6, 14))
        for x, y in chance.sample(sorted({*BARRIER, *COPING, *SLAB}), chance.randint(1, 4)):
            dx, dy = (chance.choice((0, 1, 1)) * chance.uniform(-reach, reach) for _ in "xy")
            moved[x, y] = (x + dx, y + dy)
        outlines = tuple(tuple(moved.get(point, point) for point in part) for part in (BARRIER, COPING, SLAB))
        if all(shapely.Polygon(outline).is_valid for outline in outlines):
            yield outlines


def same_ring(one, other):
    turns = (other[first:] + other[:first] for first in range(len(other)))
    return len(one) == len(other) and any(np.allclose(one, turned, rtol=0, atol=2e-9) for turned in turns)


def test_stitched_outlines_are_the_union():
    found = [(plain_solids.stitched(outlines), outlines) for outlines in sketches()]
    assert 100 < sum(bool(ring) for ring, _ in found) < len(found)
    for ring, outlines in found:
        assert ring is None or same_ring(ring, solids.ring(solids._united(outlines)))


def test_a_mitered_line_is_the_inset():
    compared = 0
    for outline in {outline for outlines in sketches() for outline in outlines}:
        for distance in (0.8, 2.3125, 4.4):
            if (ring := plain_solids.stitched((outline,))) and (inner := plain_solids.mitered(ring, distance)):
                compared += 1
                assert same_ring(inner, solids.inset_loop(outline, distance))
    assert compared > 500


def test_the_plain_fill_and_pavement_are_those_that_shapely_cuts():
    compared = 0
    for outlines in sketches():
        concrete, side = solids.joined_ring(outlines), polygon.top_corners(outlines[0])[1][0]
        for pavement in (0, 6, 8, 20):
            if plain := slab_shape._plain_cover(concrete, side, pavement):
                compared += 1
                cut = slab_shape._split(slab_shape._overburden(concrete, side), pavement)
                for ours, theirs in zip(plain, cut, strict=True):
                    assert len(ours) == len(theirs) and all(map(same_ring, ours, theirs))
    assert compared > 500


def test_an_outline_that_is_called_simple_is_valid_and_has_room():
    chance = random.Random(13)
    rings = [tuple((chance.randint(0, 9), chance.randint(0, 9)) for _ in range(5)) for _ in range(2000)]
    simple = [shapely.Polygon(ring) for ring in rings if plain_solids.is_simple(ring)]
    assert len(simple) > 100
    assert all(shape.is_valid and shapely.minimum_clearance(shape) > 2.5 * polygon.TOUCH for shape in simple)


def test_parts_that_enclose_a_void_or_lie_apart_are_not_stitched():
    arch = ((0, 0), (1, 0), (1, 2), (3, 2), (3, 0), (4, 0), (4, 3), (0, 3))
    sill = ((0, -1), (4, -1), (4, 0), (3, 0), (1, 0), (0, 0))
    assert plain_solids.stitched((arch, sill)) is None and solids.has_a_void((arch, sill))
    assert plain_solids.stitched((BARRIER, SLAB)) is None


def test_a_line_is_clear_inside_exactly_where_shapely_finds_it_so():
    chance, ring = random.Random(13), plain_solids.stitched((BARRIER, COPING, SLAB))
    concrete, lines = shapely.Polygon(ring), []
    for _ in range(3000):
        x, y = chance.uniform(-5, 30), chance.uniform(-28, 36)
        others = [(x + chance.uniform(-12, 12), y + chance.uniform(-12, 12)) for _ in range(chance.randint(0, 2))]
        lines.append((((x, y), *others), chance.uniform(0.2, 2.5)))
    shapes = [(shapely.LineString(line) if line[1:] else shapely.Point(line[0]), gap) for line, gap in lines]
    expected = [concrete.covers(shape) and concrete.boundary.distance(shape) > gap for shape, gap in shapes]
    assert plain_solids.clear_inside(ring, lines) == expected
    assert 200 < sum(expected) < 2000
