"""A leveling pad that steps with the ground."""

import math
from itertools import groupby

from copestone.core.design import increments
from copestone.core.design.layout.stretches import WallStretch, panels, without_slivers
from copestone.core.engine.layout import places
from copestone.core.engine.layout.places import Profile, ProfilePoint
from copestone.core.engine.wall import external
from copestone.core.errors import InputError
from copestone.core.model.layout import GROUND, PAD, ROADWAY, Layout
from copestone.core.model.project import Project
from copestone.core.model.wall import Toe, Wall
from copestone.core.units.registry import FT

_FEWEST_PANELS = 2
_USUAL_PANEL = 5 * FT


def _highest_pad(row: ProfilePoint, wall: Wall | None) -> float:
    toe = (wall.toe if wall else None) or Toe()
    if (divisor := external.embedment_divisor(toe)) is None:
        raise InputError("GEC 11 gives no embedment for a slope steeper than 1.5H:1V in front of the wall")
    scours = [flood.scour for flood in (wall.design_flood, wall.check_flood) if flood] if wall else []
    # A lower pad makes a taller wall, which needs more embedment. Each round gains at least a factor of five.
    pad, last = row[GROUND], math.inf
    while last - pad > 1e-13:
        needed = external.minimum_embedment(row[ROADWAY] - pad, divisor, toe.frost_depth)
        pad, last = row[GROUND] - max([needed, *scours]), pad
    return pad


def stepped_profile(layout: Layout, project: Project, step: float) -> Profile:
    walls = [(zone, wall) for zone in layout.zones if (wall := project.section(zone.section).wall)]
    width = walls[0][1].panel_size if walls else _USUAL_PANEL
    cells, highest = panels(layout, width), []
    for start, end in cells:
        here: list[Wall | None] = [wall for zone, wall in walls if zone.start < end and zone.end > start]
        rows = places.rows_within(layout.profile, start, end)
        highest.append(min(_highest_pad(row, wall) for row in rows for wall in here or [None]))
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
