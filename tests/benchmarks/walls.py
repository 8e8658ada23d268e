"""Long walls for the benchmarks."""

import math
from itertools import groupby, pairwise

from copestone.core.model.layout import Layout, Zone
from copestone.core.model.project import Project
from copestone.core.sketch.problems import verify
from copestone.core.storage.examples import WHOLE_WALL, example
from copestone.core.units.registry import FT

POINT_SPACING, JOINT_SPACING = 25, 30
# The tallest wall that each length of reinforcement serves, above the profile's pad. The steps lie up to 2.5 ft lower.
LENGTHS = ((15, 15), (19, 18), (24, 22))


def _height(station_ft: float) -> float:
    """From 10 to 24 ft, in two waves that never quite repeat."""
    return 17 + 5 * math.sin(station_ft / 190) + 2 * math.sin(station_ft / 71)


def long_wall(length_ft: float) -> Project:
    """A level wall that rises and falls, with a point every 25 ft, a joint every 30 ft, and three lengths."""
    project = example(WHOLE_WALL)
    stations = [*range(0, math.ceil(length_ft), POINT_SPACING), length_ft]
    profile = []
    for station in stations:
        pad = 100 + 6 * math.sin(station / 900)
        ground = pad + 3 + 0.4 * math.sin(station / 130)
        profile.append(tuple(round(value, 2) * FT for value in (station, pad + _height(station), pad, ground)))

    def length_needed(ends: tuple[float, float]) -> int:
        return next(length for tallest, length in LENGTHS if max(map(_height, ends)) <= tallest)

    zones = []
    for length, run in groupby(pairwise(stations), length_needed):
        stretches = list(run)
        start, end = stretches[0][0] * FT, stretches[-1][1] * FT
        zones.append(Zone(start=start, end=end, section=project.sections[0].name, reinforcement_length=length * FT))
    joints = tuple(station * FT for station in range(JOINT_SPACING, math.ceil(length_ft), JOINT_SPACING))
    layout = Layout(name="Long wall", profile=tuple(profile), joints=joints, zones=tuple(zones), courses="level")
    return verify(project.but(name="Long wall", layouts=(layout,)))
