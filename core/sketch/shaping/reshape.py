"""Edits of a section's outlines. Parts that touch stay together."""

import math
from collections.abc import Callable

from copestone.core.errors import InputError
from copestone.core.model.barrier import Barrier
from copestone.core.model.edits import in_step
from copestone.core.model.fields import Outline, Point
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.model.slab_types import THINNEST, SlabType
from copestone.core.sketch import polygon
from copestone.core.sketch.bearing import ROUNDING
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import slab_shape

Move = Callable[[Point], Point]


def outlines(section: Section) -> dict[str, Outline]:
    """The outlines that can be edited freely, by the name of their part."""
    found = {"barrier": section.barrier.corners} if section.barrier else {}
    if section.moment_slab:
        found |= {"coping": section.moment_slab.coping_outline, "slab": section.moment_slab.slab_outline}
    return found


def with_outline(section: Section, part: str, outline: Outline) -> Section:
    """A standard shape stays parametric until its corners really change."""
    if outline == outlines(section)[part]:
        return section
    if part != "barrier":
        assert section.moment_slab
        return section.but(moment_slab=section.moment_slab.but(shape=None, **{f"{part}_outline": outline}))
    assert section.barrier
    return section.but(barrier=section.barrier.but(shape=None, outline=outline))


def moved(section: Section, move: Move, parts: tuple[str, ...] = ("barrier", "coping", "slab")) -> Section:
    """`section` with the corners of `parts`, and the points placed on the slab, put through `move`."""
    for part, outline in outlines(section).items():
        if part in parts:
            section = with_outline(section, part, tuple(map(move, outline)))
    return _with_points_moved(section, move)


def _with_points_moved(section: Section, move: Move) -> Section:
    if (slab := section.moment_slab) and (slab.point_a or slab.point_b or slab.critical_section):
        placed = {name: move(point) for name in ("point_a", "point_b") if (point := getattr(slab, name))}
        cut = slab.critical_section and tuple(map(move, slab.critical_section))
        section = section.but(moment_slab=slab.but(**placed, critical_section=cut))
    return section


def move_corners(section: Section, part: str, places: dict[int, Point]) -> Section:
    return move_corners_of(section, {part: places})


def move_corners_of(section: Section, places: dict[str, dict[int, Point]]) -> Section:
    """Moves some corners of some parts. Whatever stands on them, or on their edges, goes along."""
    pairs = [
        (old, tuple(places[part].get(index, corner) for index, corner in enumerate(old)))
        for part, old in outlines(section).items()
        if part in places
    ]
    if list(places) == ["barrier"] and section.barrier and section.moment_slab and section.moment_slab.shape:
        old, new = pairs[0]
        return section if new == old else with_barrier(section, section.barrier.but(shape=None, outline=new))
    # Where two parts share a corner, the one that moves it decides.
    corners = sorted((pair for old, new in pairs for pair in zip(old, new, strict=True)), key=lambda p: p[0] == p[1])
    edges = (pair for old, new in pairs for pair in zip(polygon.edges(old), polygon.edges(new), strict=True))
    changed = [pair for pair in edges if pair[0] != pair[1]]

    def follow(point: Point) -> Point:
        for before, after in corners:
            if math.dist(point, before) < TOUCH:
                return point if before == after else after
        for before_edge, after_edge in changed:
            if math.dist(point, polygon.nearest_on(point, *before_edge)) < TOUCH:
                return polygon.nearest_on(point, *after_edge)
        return point

    return _seated(moved(section, follow), section) if list(places) == ["barrier"] else moved(section, follow)


def move_edge(section: Section, part: str, index: int, shift: Point) -> Section:
    outline = outlines(section)[part]
    ends = (index, (index + 1) % len(outline))
    barrier = section.barrier
    on_top = barrier and all(outline[end][1] == barrier.top for end in ends)
    if part == "barrier" and barrier and barrier.shape and on_top and not shift[0]:
        return with_barrier(section, barrier.but(shape=barrier.shape.but(height=barrier.top + shift[1])))
    return move_corners(section, part, {end: (outline[end][0] + shift[0], outline[end][1] + shift[1]) for end in ends})


def add_corner(section: Section, part: str, edge: int, near: Point) -> Section:
    outline = outlines(section)[part]
    corner = polygon.nearest_on(near, outline[edge], outline[(edge + 1) % len(outline)])
    return in_step(with_outline(section, part, (*outline[: edge + 1], corner, *outline[edge + 1 :])))


def remove_corner(section: Section, part: str, index: int) -> Section:
    return remove_corners(section, part, {index})


def remove_corners(section: Section, part: str, indexes: set[int]) -> Section:
    left = tuple(corner for index, corner in enumerate(outlines(section)[part]) if index not in indexes)
    if len(left) < 3:
        raise InputError(f"the {part} needs at least 3 corners")
    changed = with_outline(section, part, left)
    return _seated(in_step(changed), section) if part == "barrier" else changed


def _redrawn(section: Section, before: Section) -> Section:
    """`section` with its slab drawn from its shape. The points that were placed on the old slab keep to their edges."""
    section = in_step(section)
    old, new = outlines(before), outlines(section)
    edges = [
        pair
        for part in ("coping", "slab")
        if len(old[part]) == len(new[part])
        for pair in zip(polygon.edges(old[part]), polygon.edges(new[part]), strict=True)
    ]

    def follow(point: Point) -> Point:
        def distance(pair: tuple[tuple[Point, Point], ...]) -> float:
            return math.dist(point, polygon.nearest_on(point, *pair[0]))

        nearest = min(edges, key=distance, default=None)
        if not nearest or nearest[0] == nearest[1] or distance(nearest) > ROUNDING:
            return point
        (start, end), (a, b) = nearest
        share = math.dist(start, polygon.nearest_on(point, start, end)) / math.dist(start, end)
        return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])

    return _with_points_moved(section, follow)


def with_slab_shape(section: Section, shape: SlabType) -> Section:
    assert section.moment_slab
    return _redrawn(section.but(moment_slab=section.moment_slab.but(shape=shape)), section)


def _seated(section: Section, before: Section) -> Section:
    """`section` with the top of a free coping cut to any key in the barrier's base, and with the old key removed."""
    slab = section.moment_slab
    if not (section.barrier and before.barrier and slab) or slab.shape:
        return section
    old, new = base_line(before.barrier.corners), base_line(section.barrier.corners)
    if old == new or len(old) == len(new) == 2:
        return section
    of_a_key = (*old[1:-1], *new[1:-1])
    ring = [corner for corner in slab.coping_outline if all(math.dist(corner, other) > TOUCH for other in of_a_key)]
    for index, (start, end) in enumerate(polygon.edges(ring) if len(ring) > 2 else ()):
        if all(math.dist(point, polygon.nearest_on(point, start, end)) < TOUCH for point in (new[0], new[-1])):
            line = new if start[0] < end[0] else new[::-1]
            between = [point for point in line if min(math.dist(point, start), math.dist(point, end)) > TOUCH]
            return with_outline(section, "coping", (*ring[: index + 1], *between, *ring[index + 1 :]))
    return section


def with_barrier(section: Section, barrier: Barrier) -> Section:
    """`section` under another barrier, with the coping made to meet its base."""
    old, slab = section.barrier, section.moment_slab
    if not old or not slab:
        return section.but(barrier=barrier)
    if slab.shape:
        return _redrawn(section.but(barrier=barrier), section)
    (back, toe), (new_back, new_toe) = polygon.base_corners(old.corners), polygon.base_corners(barrier.corners)
    if (back, toe) == (new_back, new_toe):
        return _seated(section.but(barrier=barrier), section)
    shape = slab_shape(section)
    along = new_back[0] - back[0]
    inner = polygon.bounds(slab.coping_outline)[2]
    wider = max(new_toe[0] - toe[0] - along, min(shape.point_a[0] + THINNEST - inner, 0.0))

    def follow(point: Point) -> Point:
        for before, after in ((toe, new_toe), (back, new_back)):
            if math.dist(point, before) < TOUCH:
                return after
        between = shape.point_a[0] + TOUCH < point[0] < inner + TOUCH
        return point[0] + along + wider * between, point[1]

    return _seated(moved(section, follow, ("coping", "slab")).but(barrier=barrier), section)


def drawn_outline(section: Section, part: str, outline: Outline) -> Section:
    """`section` with an outline that was drawn in place."""
    if part == "barrier":
        barrier = (section.barrier or Barrier()).but(shape=None, outline=outline)
        return with_barrier(section, barrier) if section.barrier else section.but(barrier=barrier, post_and_beam=None)
    return with_outline(section, part, outline)


def imported_outline(section: Section, part: str, outline: Outline) -> Section:
    """`section` with an outline from a drawing, set where the old one met its neighbor."""
    old = outlines(section).get(part, ((0.0, 0.0),))
    if part == "slab":
        anchor, target = min(outline), min(old)
    elif part == "barrier":
        # The roadway meets the toe, so on a cross slope the height is counted from there.
        anchor, target = ((back[0], toe[1]) for back, toe in map(polygon.base_corners, (outline, old)))
    else:
        anchor, target = polygon.top_corners(outline)[0], polygon.top_corners(old)[0]
    placed = tuple((x - anchor[0] + target[0], y - anchor[1] + target[1]) for x, y in outline)
    section = drawn_outline(section, part, placed)
    if part == "coping":
        # The slab keeps its shape, and moves to meet the new coping's inner face.
        slab = outlines(section)["slab"]
        foot, (x0, y0) = max(placed, key=lambda point: (round(point[0], 2), -point[1])), min(slab)
        section = with_outline(section, "slab", tuple((x + foot[0] - x0, y + foot[1] - y0) for x, y in slab))
    return section
