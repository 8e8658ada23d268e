"""The designer's own dimensions: where they are, and how they stay on their points as the shape changes."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.annotations import BAR_BENDS, BAR_CENTERS, HORIZONTAL, POINTS_OF, VERTICAL, OwnDimension
from copestone.core.model.fields import Outline, Point
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.sketch.supports.registry import support_of


class Attachment(NamedTuple):
    """One of the section's points. `number` counts from 1."""

    on: str
    number: int
    at: Point


class Measured(NamedTuple):
    """A dimension as it lies. `axis` is 0 along x, and its line is at `level` on the other axis."""

    start: Attachment
    end: Attachment
    axis: int
    level: float

    @property
    def value(self) -> float:
        return abs(self.end.at[self.axis] - self.start.at[self.axis])

    @property
    def line(self) -> Outline:
        return tuple((self.level, y) if self.axis else (x, self.level) for x, y in (self.start.at, self.end.at))


def points_of(section: Section, on: str) -> Outline:
    if on == BAR_CENTERS:
        return tuple(bar.position for bar in cage(section).longitudinal)
    if on == BAR_BENDS:
        return tuple(point for bar in cage(section).transverse for point in bar.drawn)
    if on == "support":
        support = None if section.moment_slab else support_of(section)
        return tuple(point for outline in support.outlines() for point in outline) if support else ()
    return reshape.outlines(section).get(on, ())


def attachment_near(section: Section, point: Point, reach: float) -> Attachment | None:
    found = (Attachment(on, *pair) for on in POINTS_OF for pair in enumerate(points_of(section, on), 1))
    nearest = min(found, key=lambda one: round(math.dist(one.at, point), 6), default=None)
    return nearest if nearest and math.dist(nearest.at, point) <= reach else None


def measured(section: Section, dimension: OwnDimension) -> Measured | None:
    """None if the section has no such point."""
    ends = []
    for on, number in ((dimension.start_on, dimension.start_point), (dimension.end_on, dimension.end_point)):
        if number > len(points := points_of(section, on)):
            return None
        ends.append(Attachment(on, number, points[number - 1]))
    axis = int(dimension.direction == VERTICAL)
    return Measured(ends[0], ends[1], axis, ends[0].at[1 - axis] + dimension.offset)


def all_measured(section: Section) -> dict[int, Measured]:
    """By their place in the section's list."""
    return {index: found for index, one in enumerate(section.dimensions) if (found := measured(section, one))}


def laid_through(start: Attachment, end: Attachment, through: Point) -> Measured:
    """It is horizontal where its line is pulled above or below the two points, and vertical where it is beside them."""
    (left, low, right, high), (x, y) = polygon.bounds((start.at, end.at)), through
    if right - left < TOUCH or high - low < TOUCH:
        axis = int(right - left < high - low)
    else:
        axis = int(max(left - x, x - right) > max(low - y, y - high))
    return Measured(start, end, axis, through[1 - axis])


def _stored(found: Measured) -> OwnDimension:
    start, end, axis, level = found
    return OwnDimension.model_construct(
        direction=VERTICAL if axis else HORIZONTAL,
        start_on=start.on,
        start_point=start.number,
        end_on=end.on,
        end_point=end.number,
        offset=round(level - start.at[1 - axis], 9) + 0.0,
    )


def with_dimension(section: Section, found: Measured) -> Section:
    if found.value < TOUCH:
        raise InputError("a dimension needs two different points")
    return edits.append(section, ("dimensions",), _stored(found))


def dimension_handles(section: Section) -> Iterator[Handle[Section]]:
    def move(index: int, found: Measured, to: Point) -> Section:
        return edits.put(section, ("dimensions", index), _stored(found._replace(level=to[1 - found.axis])))

    for index, found in all_measured(section).items():
        path = ("dimensions", index)
        moved, remove = partial(move, index, found), partial(edits.remove, section, path)
        yield Handle("dimension", found.line, moved, path, "yx"[found.axis], remove, datum=found.start.at)


def with_dimensions_kept(project: Project, before: Project) -> Project:
    """Points are known by number, so an edit that renumbers them renumbers the dimensions' ends."""
    if project.sections is not before.sections and len(project.sections) == len(before.sections):
        for index, (new, old) in enumerate(zip(project.sections, before.sections, strict=True)):
            is_reshaped = new is not old and new.dimensions and new.dimensions is old.dimensions
            if is_reshaped and (kept := renumbered(new, old)) is not new:
                project = edits.put(project, ("sections", index), kept)
    return project


def renumbered(section: Section, before: Section) -> Section:
    """A dimension whose point is gone takes the nearest of the same kind, or goes too if there is none."""
    kept = []
    for dimension in before.dimensions:
        if old := measured(before, dimension):
            start, end = (_successor(section, before, one) for one in (old.start, old.end))
            if start and end and start[:2] != end[:2]:
                kept.append(dimension.but(start_point=start.number, end_point=end.number))
    return section if tuple(kept) == section.dimensions else section.but(dimensions=tuple(kept))


def _successor(section: Section, before: Section, one: Attachment) -> Attachment | None:
    old, new = points_of(before, one.on), points_of(section, one.on)
    if not new:
        return None
    index, known = one.number - 1, set(old)
    is_reordered = any(point != was and point in known for point, was in zip(new, old, strict=False))
    if len(old) != len(new) or (is_reordered and (one.on == BAR_CENTERS or known == set(new))):
        # A bar that has moved is the one that is now where none was.
        fresh = [point for point in new if point not in known]
        has_moved = len(old) == len(new) and one.at not in new and fresh
        index = new.index(min(fresh if has_moved else new, key=partial(math.dist, one.at)))
    return Attachment(one.on, index + 1, new[index])
