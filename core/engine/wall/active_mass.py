"""The weight of the active zone, whose outline `layers.active_zone` gives, for one wall or for arrays of them."""

import math
from typing import Any

import numpy as np

from copestone.core.engine.wall.layers import active_height
from copestone.core.engine.wall.strip_forces import NARROWEST, width_on_the_zone
from copestone.core.model.wall import Wall


def _reach_and_lean(wall: Wall, height: Any, length: Any, steel: bool) -> tuple[Any, float]:
    if steel:
        return np.minimum(0.3 * active_height.on_arrays(height, wall.slope_angle), length), 0.6
    lean = math.tan(math.pi / 4 - wall.reinforced_fill.friction_angle / 2)
    closing = 1 - lean * math.tan(wall.slope_angle)
    reach = height * (lean / closing if closing > 0 else math.inf)
    return np.minimum(np.where(reach > wall.crest, (height + wall.rise(wall.crest)) * lean, reach), length), lean


def weight(wall: Wall, height: Any, length: Any, steel: bool) -> Any:
    """Of its fills, and of the permanent strip loads that stand on it."""
    reach, lean = _reach_and_lean(wall, height, length, steel)
    run = np.minimum(wall.crest, reach)
    rise = run * math.tan(wall.slope_angle)
    knee = np.minimum(reach / lean, height + rise)

    def area_below(y: Any) -> Any:
        return reach * (np.minimum(y, knee) ** 2 / (2 * knee) + np.maximum(y - knee, 0.0))

    in_the_wall = area_below(height)
    found = wall.reinforced_fill.unit_weight * in_the_wall
    found = found + wall.slope_fill.unit_weight * (area_below(height + rise) - run * rise / 2 - in_the_wall)
    if top := wall.top_fill:
        heavier = top.unit_weight - wall.reinforced_fill.unit_weight
        found = found + heavier * (in_the_wall - area_below(np.maximum(height - top.thickness, 0.0)))
    for strip in wall.strip_loads:
        if strip.kind == "permanent":
            width = max(strip.width, NARROWEST)
            found = found + strip.load * width_on_the_zone.on_arrays(reach, strip.distance, width) / width
    return found
