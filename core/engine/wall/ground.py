"""The ground lines of a wall, with x from the face and y up from the base."""

import math

from copestone.core.model.fields import Outline
from copestone.core.model.wall import Wall


def ground_behind(wall: Wall, start: float = 0.0) -> Outline:
    """From `start` into the fill, with x counted from there. Its last segment continues without end."""
    crest = [wall.crest] if start + 1e-6 < wall.crest < math.inf else []
    xs = [start, *crest, max([start, *crest]) + wall.height]
    return tuple((x - start, wall.height + wall.rise(x)) for x in xs)


def ground_in_front(wall: Wall, scour: float = 0.0) -> Outline:
    """From the face outward. Scour lowers all of it by the same depth."""
    toe = wall.toe
    level = min(toe.embedment if toe else 0.0, wall.height * 0.999) - scour
    face = (max(level, 0.0) * math.tan(wall.batter), level)
    if not toe or not toe.slope:
        return face, (-wall.height, level)
    bench = [(face[0] - toe.bench, level)] if toe.bench else []
    foot = (face[0] - toe.bench - toe.slope_height / math.tan(toe.slope), level - toe.slope_height)
    return face, *bench, foot, (foot[0] - wall.height, foot[1])
