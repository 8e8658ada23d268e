"""What a designer adds to the drawing without changing the design: dimensions, and drawings to trace."""

from typing import Annotated

from copestone.core.model.fields import FARTHEST, Choice, Coordinates, Measure, Point, Spec, Text
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim

HORIZONTAL, VERTICAL = "horizontal", "vertical"
BAR_CENTERS, BAR_BENDS = "longitudinal bars", "transverse bars"
POINTS_OF = ("barrier", "coping", "slab", "support", BAR_CENTERS, BAR_BENDS)

PICTURE, LINES = "picture", "lines"
# In characters of base 64.
LARGEST_UNDERLAY = 4_000_000


def _number(label: str) -> Measure:
    return Measure(label, dim.COUNT, 1, 10_000, help="The number of the corner, the bar or the bend.", needed=True)


class OwnDimension(Part):
    """It is measured from the drawing, so it always gives the true distance."""

    direction: Annotated[str, Choice("Direction", (HORIZONTAL, VERTICAL), needed=True)] = HORIZONTAL
    start_on: Annotated[str, Choice("Starts on", POINTS_OF, needed=True)] = "barrier"
    start_point: Annotated[int, _number("Start point")] = 1
    end_on: Annotated[str, Choice("Ends on", POINTS_OF, needed=True)] = "barrier"
    end_point: Annotated[int, _number("End point")] = 2
    offset: Annotated[
        float,
        Measure("Offset", dim.SIZE, -FARTHEST, FARTHEST, help="From the start point up, or right, to the line."),
    ] = 0.0


class Underlay(Part):
    """It belongs to the project, not to its section, so that no check, sheet or fingerprint ever sees it."""

    section: Annotated[str, Text("Section")]
    file: Annotated[str, Text("File", 300)] = ""
    kind: Annotated[str, Choice("Kind", (PICTURE, LINES))] = PICTURE
    content: Annotated[
        str,
        Text(
            "Content",
            LARGEST_UNDERLAY,
            help="In base 64: a PNG or JPEG, or lines as x, y, x, y in little-endian 8-byte floats.",
        ),
    ]
    origin: Annotated[Point, Coordinates("Origin", help="Where its lower left corner lies, unless it is mirrored.")]
    scale: Annotated[float, Measure("Scale", dim.NUMBER, 1e-9, 1e9, help="Inches to one of its units or pixels.")] = 1.0
    mirrored: Annotated[bool, Spec("Mirrored")] = False
    hidden: Annotated[bool, Spec("Hidden")] = False
