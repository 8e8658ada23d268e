"""The ground behind a wall, with x from the face and y up from the base."""

import math

from copestone.core.model.fields import Outline
from copestone.core.model.wall import Wall


def ground_behind(wall: Wall, start: float = 0.0) -> Outline:
    """From `start` into the fill, with x counted from there. Its last segment continues without end."""
    crest = [wall.crest] if start + 1e-6 < wall.crest < math.inf else []
    xs = [start, *crest, max([start, *crest]) + wall.height]
    return tuple((x - start, wall.height + wall.rise(x)) for x in xs)
