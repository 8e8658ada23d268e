"""The barrier and its support, in a cross-section."""

from collections.abc import Iterator

from copestone.core.figures.drawing.marks import Fill, Label, Line, Mark
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.sketch.supports.kind import roadway_line
from copestone.core.sketch.supports.registry import support_of


def concrete_marks(section: Section) -> Iterator[Mark]:
    assert section.barrier
    support = support_of(section)
    if support:
        yield from (Fill(*piece) for piece in reversed(support.pieces()))
    yield Fill(section.barrier.corners, "concrete", "barrier")
    if support:
        for name, line in support.center_lines().items():
            yield Line(line, "center", name)
            yield Label(line[0], name, "muted", (1, 1))
        yield from (Fill(*piece) for piece in support.hardware())


def ground_marks(section: Section) -> Iterator[Mark]:
    """The soil, the pavement and the ground line around the support."""
    assert section.barrier
    if support := support_of(section):
        yield from (Fill(*piece) for piece in support.surroundings())
        yield from (Line(line, "ground") for line in support.ground_lines())
    else:
        yield Line(roadway_line(section.barrier), "ground")


def center_line_points(section: Section) -> list[Point]:
    support = support_of(section)
    return [point for line in support.center_lines().values() for point in line] if support else []
