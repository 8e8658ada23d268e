"""A leveling pad that steps with the ground."""

import math
from bisect import bisect_right
from itertools import groupby, pairwise

from copestone.core.design import increments
from copestone.core.design.layout.stretches import WallStretch, joined, panels, without_slivers
from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import columns_of, pad_datum
from copestone.core.engine.layout.panel_joints import column_edges, facing_of
from copestone.core.engine.layout.places import Profile, ProfilePoint
from copestone.core.engine.loads import loads_for
from copestone.core.engine.wall import external
from copestone.core.errors import InputError
from copestone.core.model.layout import GROUND, PAD, ROADWAY, Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.registry import FT

_FEWEST_PANELS = 2
_USUAL_PANEL = 5 * FT
_NO_WALL = Section.model_construct(name="No wall")
# About this many elevations are tried for the steps to count from.
_DATUMS = 100


def _highest_pad(row: ProfilePoint, section: Section) -> float:
    wall = section.wall
    if (terms := external.embedment_terms(wall, loads_for(section))) is None:
        raise InputError("GEC 11 gives no embedment for a slope steeper than 1.5H:1V in front of the wall")
    scours = [flood.scour for flood in (wall.design_flood, wall.check_flood) if flood] if wall else []
    # A lower pad makes a taller wall, which needs more embedment. Each round gains at least a factor of five.
    pad, last = row[GROUND], math.inf
    while last - pad > 1e-13:
        needed = external.minimum_embedment(row[ROADWAY] - pad, *terms)
        pad, last = row[GROUND] - max([needed, *scours]), pad
    return pad


def stepped_profile(layout: Layout, project: Project, step: float) -> Profile:
    walls = [(zone, wall) for zone in layout.zones if (wall := project.section(zone.section).wall)]
    width = walls[0][1].panel_size if walls else _USUAL_PANEL
    cells, highest = panels(layout, width), []
    for start, end in cells:
        here = [project.section(zone.section) for zone, _ in walls if zone.start < end and zone.end > start]
        rows = places.rows_within(layout.profile, start, end)
        highest.append(min(_highest_pad(row, section) for row in rows for section in here or [_NO_WALL]))
    # Steps count from the lowest point, so that nothing is wasted where the wall is deepest.
    lowest = -increments.rounded_up(-min(highest), increments.step(project.units))
    pieces = [
        WallStretch(start, end, -math.floor((level - lowest) / step + 1e-13))
        for (start, end), level in zip(cells, highest, strict=True)
    ]
    stepped = (
        (*row[:PAD], lowest - piece.value * step, row[GROUND])
        for piece in without_slivers(pieces, _FEWEST_PANELS * width)
        for row in places.rows_within(layout.profile, piece.start, piece.end)
    )
    return tuple(row for row, _ in groupby(stepped))


def level_profile(layout: Layout, project: Project) -> Profile:
    """For level courses: steps of whole course spacings, at the elevations that bury the least wall.

    Locked columns keep their pads, so with any of them the steps keep their elevations.
    """
    columns = {column.index: column for column in columns_of(layout, project)}
    cells, facing = list(pairwise(column_edges(layout, project))), facing_of(layout, project)
    step, highest = facing.course_spacing, []
    for index, (start, end) in enumerate(cells):
        column = columns.get(index)
        section = project.section(column.section) if column else _NO_WALL
        rows = column.bay.rows if column else places.rows_within(layout.profile, start, end)
        highest.append(min(_highest_pad(row, section) for row in rows))
    locked = {index: column for index, column in columns.items() if column.locked}

    def below(level: float, datum: float) -> int:
        return -math.floor((level - datum) / step + 1e-9)

    def buried(datum: float) -> float:
        return round(sum(level - datum + below(level, datum) * step for level in highest), 6)

    precision = increments.step(project.units, 1.2, 25)
    rounded = sorted({math.floor(level / precision + 1e-10) * precision for level in highest})
    datum = pad_datum(layout.profile) if locked else min(rounded[:: len(rounded) // _DATUMS + 1], key=buried)
    pieces = [WallStretch(*cell, below(level, datum)) for cell, level in zip(cells, highest, strict=True)]
    stretches = without_slivers(pieces, _FEWEST_PANELS * facing.width)
    starts = [stretch.start for stretch in stretches]
    for index, column in locked.items():
        pieces[index] = pieces[index]._replace(value=round((datum - column.pad) / step))
    pieces = [
        piece if index in locked else piece._replace(value=stretches[bisect_right(starts, piece.start) - 1].value)
        for index, piece in enumerate(pieces)
    ]
    stepped = (
        (*row[:PAD], datum - piece.value * step, row[GROUND])
        for piece in joined(pieces)
        for row in places.rows_within(layout.profile, piece.start, piece.end)
    )
    return tuple(row for row, _ in groupby(stepped))
