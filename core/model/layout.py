"""A wall along its stations: the profile, the slab joints, and the zones that give it sections."""

from itertools import pairwise
from typing import Annotated

from copestone.core.model.fields import Many, Measure, Points, Stations, Text
from copestone.core.model.materials import Name
from copestone.core.model.part import Part
from copestone.core.model.supports import PierOffset
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

MAXIMUM_STATIONS = 20_000
LONGEST_WALL = 100 * 5280 * FT
STATION, ROADWAY, PAD, GROUND = range(4)


def _station(label: str) -> Measure:
    return Measure(label, dim.STATION, -1e7 * FT, 1e8 * FT)


class Zone(Part):
    start: Annotated[float, _station("Start")]
    end: Annotated[float, _station("End")]
    section: Annotated[str, Text("Section", 120, blank=False)]
    reinforcement_length: Annotated[
        float | None,
        Measure("Reinforcement", dim.LENGTH, 6 * IN, 300 * FT, help="If blank, the section's length is used."),
    ] = None


class LayoutPier(Part):
    station: Annotated[float, _station("Station")]
    width: Annotated[float, Measure("Width", dim.LENGTH, 6 * IN, 200 * FT, help="Along the wall.")] = 3 * FT
    offset: PierOffset = 24 * IN


class Layout(Part):
    name: Name
    profile: Annotated[
        tuple[tuple[float, ...], ...],
        Points(
            "Profile",
            dim.LENGTH,
            2,
            MAXIMUM_STATIONS,
            (3, 4),
            help="Station, roadway, leveling pad and, if known, the ground. Two points at one station make a step.",
        ),
    ]
    joints: Annotated[tuple[float, ...], Stations("Joints", MAXIMUM_STATIONS)] = ()
    zones: Annotated[tuple[Zone, ...], Many("Zones", "Zone", 5000)] = ()
    piers: Annotated[tuple[LayoutPier, ...], Many("Piers", "Pier", 1000)] = ()

    @property
    def start(self) -> float:
        return self.profile[0][STATION]

    @property
    def end(self) -> float:
        return self.profile[-1][STATION]

    @property
    def has_ground(self) -> bool:
        return len(self.profile[0]) > GROUND

    @property
    def slabs(self) -> list[tuple[float, float]]:
        """Joints and the wall's ends set each slab's length."""
        inside = (joint for joint in self.joints if self.start + 1e-6 < joint < self.end - 1e-6)
        return list(pairwise([self.start, *inside, self.end]))
