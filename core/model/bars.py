"""Reinforcing bars: the patterns that follow an outline, and bars placed one by one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from copestone.core.model.bar_sizes import BAR_SIZES, BarSize, bar_name
from copestone.core.model.editions import DevelopmentMethod
from copestone.core.model.fields import Choice, Coordinates, Measure, Outline, Point, Points, Spec
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

SizeName = Annotated[str, bar_name("Size", needed=True)]
Spacing = Annotated[float, Measure("Spacing", dim.SIZE, 1 * IN, 8 * FT, (3 * IN, 24 * IN), needed=True)]
Faces = Annotated[
    str, Choice("Reinforced faces", ("both", "traffic"), help="Bars at both faces, or at the traffic face only.")
]
ENDS = ("developed", "straight", "hooked")
_END_HELP = (
    "An end that is marked developed is drawn and checked as a hook, unless it lies in a support that is not drawn."
)
MOST_BENDS = 12


def bar_coating(when: Callable[[Any], bool] | None = None) -> Choice:
    return Choice(
        "Bar coating", ("uncoated", "epoxy"), help="Epoxy coating increases the development length.", when=when
    )


def development_choice(otherwise: str, when: Callable[[Any], bool]) -> Choice:
    methods = tuple(method.value for method in DevelopmentMethod)
    return Choice("Development lengths", methods, help=f"If blank, {otherwise}.", when=when)


class Bar(Part):
    size: SizeName = "#5"

    @property
    def section(self) -> BarSize:
        return BAR_SIZES[self.size]


class SpacedBars(Bar):
    spacing: Spacing = 8 * IN

    @property
    def area_per_length(self) -> float:
        return self.section.area / self.spacing


class SecondaryBars(SpacedBars):
    """A coping's ties or a slab's bottom mat, which files of format 1 could not describe."""

    size: SizeName = "#4"
    spacing: Spacing = 12 * IN
    assumed: Annotated[
        bool, Spec("Assumed", help="The file did not describe these bars. Uncheck this once they match your drawing.")
    ] = False


class CountedBars(Bar):
    size: SizeName = "#4"
    count: Annotated[int, Measure("Count", dim.COUNT, 1, 60, needed=True)] = 8


class LongitudinalBars(CountedBars):
    faces: Faces = "both"


class VerticalBars(SpacedBars):
    faces: Faces = "both"
    embedment: Annotated[
        float | None,
        Measure(
            "Embedment",
            dim.SIZE,
            0,
            10 * FT,
            help="Below the barrier's base. If blank, the bars extend to the support's bottom cover and end in a hook.",
        ),
    ] = None
    hooked: Annotated[bool, Spec("Hook at the bottom", when=lambda bars: bars.embedment is not None)] = False
    top_end: Annotated[
        str,
        Choice("Anchorage at top", ENDS, help="A developed bar bends over the top and continues down the back face."),
    ] = "developed"
    lap: Annotated[
        float | None,
        Measure(
            "Lap length",
            dim.SIZE,
            1 * IN,
            10 * FT,
            help="The lap splice with dowels from the support. If blank, each bar is one piece.",
        ),
    ] = None
    cut_length: Annotated[
        float | None,
        Measure(
            "Cut length",
            dim.SIZE,
            1 * IN,
            40 * FT,
            help="Used only for the weight. If blank, it is measured from the drawing.",
        ),
    ] = None


class PlacedBar(Bar):
    """A longitudinal bar."""

    size: SizeName = "#4"
    position: Annotated[Point, Coordinates("Position")]


class Dowel(SpacedBars):
    """A bar in the plane of the section, repeated along the wall."""

    start: Annotated[Point, Coordinates("Start")]
    end: Annotated[Point, Coordinates("End")]
    start_anchorage: Annotated[str, Choice("Start anchorage", ENDS, help=_END_HELP)] = "straight"
    end_anchorage: Annotated[str, Choice("End anchorage", ENDS, help=_END_HELP)] = "straight"
    bends: Annotated[
        Outline | None,
        Points("Bends", dim.SIZE, 1, MOST_BENDS, help="In order, from the start. If blank, the dowel is straight."),
    ] = None

    @property
    def points(self) -> Outline:
        return (self.start, *(self.bends or ()), self.end)


EDITED_ENDS = ("straight", "hooked", "lapped", "developed", "closed")
MOST_BAR_POINTS = 600


def _tail(label: str) -> Measure:
    return Measure(label, dim.COUNT, 0, MOST_BAR_POINTS, help="How many legs at this end only anchor the bar.")


class EditedBar(Part):
    """The shape that one of a pattern's bars was given by hand. Its size and spacing are still the pattern's."""

    pattern: Annotated[str, Spec("Pattern")]
    piece: Annotated[int, Measure("Piece", dim.COUNT, 1, 4, help="Which of the pattern's bars it replaces.")] = 1
    points: Annotated[Outline, Points("Points", dim.SIZE, 2, MOST_BAR_POINTS, help="Its ends and bends, in order.")]
    start_anchorage: Annotated[str, Choice("Start anchorage", EDITED_ENDS, help=_END_HELP)] = "straight"
    end_anchorage: Annotated[str, Choice("End anchorage", EDITED_ENDS, help=_END_HELP)] = "straight"
    start_tail: Annotated[int, _tail("Start tail")] = 0
    end_tail: Annotated[int, _tail("End tail")] = 0
    follows: Annotated[
        Outline | None,
        Points(
            "Follows",
            dim.SIZE,
            2,
            MOST_BAR_POINTS,
            help="The pattern's own bar as it was then. As that moves, so does this one. If blank, it stays in place.",
        ),
    ] = None


@dataclass(frozen=True)
class _PatternName(Choice):
    """A file holds the key of the pattern's field, and people read it as words."""

    def show(self, value: str, system: System) -> str:
        return value.replace("_", " ").capitalize()


class EditedBarrierBar(EditedBar):
    pattern: Annotated[str, _PatternName("Pattern", ("vertical_bars", "end_vertical_bars"))]


class EditedSlabBar(EditedBar):
    pattern: Annotated[str, _PatternName("Pattern", ("transverse_bars", "bottom_bars", "coping_bars"))]


class JointDowels(CountedBars):
    """Shear dowels across each joint between slabs."""

    size: SizeName = "#9"
    count: Annotated[int, Measure("Count", dim.COUNT, 1, 60, needed=True)] = 2
    length: Annotated[
        float, Measure("Length", dim.SIZE, 4 * IN, 10 * FT, help="Half of it lies in each slab.", needed=True)
    ] = 36 * IN
