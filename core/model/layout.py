"""A wall along its stations: the profile, the slab joints, its zones, its facing and its runs of columns."""

from itertools import pairwise
from typing import Annotated

from copestone.core.model.facing import FacingSystem
from copestone.core.model.fields import Choice, Elevation, Many, Measure, Points, Spec, Stations, Text
from copestone.core.model.materials import Name
from copestone.core.model.part import Part
from copestone.core.model.sheet_notes import SheetNotes
from copestone.core.model.supports import PierOffset
from copestone.core.model.wall import MAXIMUM_COUNT, MAXIMUM_LAYERS, TALLEST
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


class RunLayer(Part):
    """The count and product of one layer of a run's columns, and of those below it until the next entry."""

    layer: Annotated[
        int,
        Measure(
            "From layer", dim.COUNT, 1, MAXIMUM_LAYERS, help="Counted from the top of each column, with any top row."
        ),
    ]
    count: Annotated[
        int | None,
        Measure("Count", dim.COUNT, 1, MAXIMUM_COUNT, help="Strips or mats per column. If blank, the section sets it."),
    ] = None
    product: Annotated[str | None, Text("Product", 120, blank=False, help="If blank, the section sets it.")] = None


class ColumnRun(Part):
    """What is set for each column whose middle lies from `start` up to `end`. A blank leaves the layout's own rule.

    Nothing here depends on how many courses a column has, so a run outlasts an edit of the profile.
    """

    start: Annotated[float, _station("Start")]
    end: Annotated[float, _station("End")]
    length: Annotated[
        float | None,
        Measure("Reinforcement", dim.LENGTH, 1 * FT, 300 * FT, help="If blank, the zone's length is used."),
    ] = None
    layers: Annotated[
        tuple[RunLayer, ...],
        Many("Counts", "Entry", MAXIMUM_LAYERS, help="By layer from the top. Each holds down to the next."),
    ] = ()
    pad: Annotated[
        float | None,
        Elevation(
            "Pad", dim.LENGTH, -1e5 * FT, 1e5 * FT, help="The pad is at or below this elevation, and the profile's."
        ),
    ] = None
    top_row: Annotated[
        float | None,
        Measure(
            "Top row",
            dim.SIZE,
            1 * IN,
            5 * FT,
            help="Gives the top panel its own row wherever one fits, as near as possible to this depth below the slab.",
        ),
    ] = None
    locked: Annotated[bool, Spec("Locked", help="Designing the wall leaves these columns as they are.")] = False

    def setting(self, number: int) -> RunLayer | None:
        """The entry that governs layer `number`, the top one being 1."""
        above = (entry for entry in self.layers if entry.layer <= number)
        return max(above, key=lambda entry: entry.layer, default=None)


class Obstruction(Part):
    """Something in the reinforced fill, taken as the box around it."""

    kind: Annotated[str, Choice("Kind", ("inlet", "pipe", "pile", "post"))] = "inlet"
    station: Annotated[float, _station("Station")]
    width: Annotated[
        float, Measure("Width", dim.LENGTH, 1 * IN, 200 * FT, help="Along the wall, with any clearance.", needed=True)
    ] = 3 * FT
    top: Annotated[float, Measure("Top", dim.LENGTH, 0, TALLEST, help="Depth below the roadway.")] = 0.0
    bottom: Annotated[
        float | None,
        Measure(
            "Bottom", dim.LENGTH, 1 * IN, TALLEST, help="Depth below the roadway. If blank, it passes every layer."
        ),
    ] = None
    front: Annotated[
        float, Measure("Front", dim.LENGTH, 0, 300 * FT, help="From the back of the facing to its near side.")
    ] = 0.0
    back: Annotated[
        float | None,
        Measure("Back", dim.LENGTH, 1 * IN, 300 * FT, help="To its far side. If blank, it passes the reinforcement."),
    ] = None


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
    courses: Annotated[
        str,
        Choice(
            "Courses",
            ("level", "parallel"),
            help="Level, as a wall is built, or parallel to the roadway. In format 1 the default is parallel.",
        ),
    ] = "level"
    facing: Annotated[
        FacingSystem | None,
        Spec("Facing system", help="If there is none, the first wall's blocks or panel width set it."),
    ] = None
    runs: Annotated[tuple[ColumnRun, ...], Many("Runs of columns", "Run", MAXIMUM_STATIONS)] = ()
    obstructions: Annotated[tuple[Obstruction, ...], Many("Obstructions", "Obstruction", 2000)] = ()
    sheet_notes: SheetNotes = ()

    @property
    def is_level(self) -> bool:
        return self.courses == "level"

    def with_run(self, run: ColumnRun) -> "Layout":
        """`run` takes its stations from any runs that had them, locked or not. The runs stay in order."""
        kept = [other.but(end=min(other.end, run.start)) for other in self.runs if other.start < run.start - 1e-6]
        kept += [other.but(start=max(other.start, run.end)) for other in self.runs if other.end > run.end + 1e-6]
        return self.but(runs=tuple(sorted([*kept, run], key=lambda other: other.start)))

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
        first, last = self.start + 1e-6, self.end - 1e-6
        inside = [joint for joint in self.joints if first < joint < last]
        return list(pairwise([self.start, *inside, self.end]))
