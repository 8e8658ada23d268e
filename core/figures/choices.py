"""Small pictures of the choices in File > New, drawn from the sections that they would give."""

from copestone.core.design.new_design.answers import MSE_WALL, Answers
from copestone.core.design.new_design.first_sizes import first_project
from copestone.core.engine.loads import loads_for
from copestone.core.figures.cross_section import supports
from copestone.core.figures.drawing.marks import Drawing, Fill, Label, Line, Mark, Strokes
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.polygon import rectangle
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity
from copestone.core.units.registry import FT

# The heaviest test vehicle of each level: its name, and its outline from the side, in feet.
_PICKUP = (0, 1.4), (19, 1.4), (19, 3.8), (14.5, 4.2), (12.5, 6.2), (7, 6.2), (7, 4.2), (0, 4.2)
_BOX_TRUCK = (0, 2), (28, 2), (28, 5.5), (25.5, 6), (24.5, 8.5), (20.5, 8.5), (20.5, 4), (20, 4), (20, 12), (0, 12)
_SEMI = (0, 2.5), (52, 2.5), (52, 6), (48.5, 6.5), (47.5, 10), (42, 10), (42, 4.5), (41, 4.5), (41, 13.5), (0, 13.5)
_VEHICLES = {"TL-4": (_BOX_TRUCK, (6, 24.5)), "TL-5": (_SEMI, (5, 9.5, 35, 39.5, 49))}
_WHEEL = tuple(
    polygon.stepped((0.0, 0.0), polygon.direction((0.0, 0.0), at), 1.6)
    for at in ((1, 0), (2, 1), (1, 2), (0, 1), (-1, 2), (-2, 1), (-1, 0), (-2, -1), (-1, -2), (0, -1), (1, -2), (2, -1))
)


def choice_picture(answers: Answers, question: str) -> Drawing:
    """Of the answer to one question."""
    if question == "units":
        return _ruler(answers.units)
    if question == "standard":
        # MASH's test pickup is heavier and taller than that of NCHRP 350.
        return _vehicle("TL-3", 1.0 if answers.standard == "MASH" else 0.85, 24)
    if question == "level":
        return _vehicle(answers.level, 1.0, 52 if answers.level == "TL-5" else 34)
    section = first_project(answers._replace(wall=answers.wall if question == "wall" else "")).sections[0]
    assert section.barrier
    if question == "barrier":
        return _fitted([Fill(section.barrier.corners, "concrete")])
    concrete = [mark for mark in supports.concrete_marks(section) if isinstance(mark, Fill)]
    if question == "wall":
        return _fitted([*_ground(section, answers.wall == MSE_WALL), *concrete])
    left, low, _, top = polygon.bounds([point for mark in concrete for point in mark.points])
    road = Line([(polygon.base_corners(section.barrier.corners)[1][0], 0), (left + 8 * FT, 0)], "ground")
    return Drawing("", (left, low, left + 7.5 * FT, top), [*concrete, road], margin=(4, 4))


def choice_note(answers: Answers, question: str) -> str:
    """A few words under the choice's name."""
    if question == "units":
        return "ft, kip, ksi" if answers.units == "US" else "m, kN, MPa"
    if question == "standard":
        return answers.basis.name
    if question == "level":
        project = first_project(answers._replace(wall=""))
        return quantity(loads_for(project.sections[0]).value("transverse_force"), dim.FORCE, project.units, 3)
    return ""


def _fitted(marks: list[Mark]) -> Drawing:
    points = [point for mark in marks if isinstance(mark, Fill) for point in mark.points]
    return Drawing("", polygon.bounds(points), marks, margin=(4, 4))


def _ruler(units: str) -> Drawing:
    count, major = (12, 6) if units == "US" else (10, 5)
    ticks = [(12 * index / count, y) for index in range(1, count) for y in (4, 2 if index % major == 0 else 3)]
    name = Label((6, 2), "1 ft" if units == "US" else "1 m", "muted", (0, -1))
    return _fitted([Fill(rectangle(0, -2, 12, 4), "concrete"), Strokes(ticks, "thin"), name])


def _vehicle(level: str, scale: float, room: float) -> Drawing:
    body, axles = _VEHICLES.get(level, (_PICKUP, (4, 15.5)))
    outlines = [body, *([(x + axle, y + 1.6) for x, y in _WHEEL] for axle in axles)]
    marks: list[Mark] = [
        Fill([(scale * x, scale * y) for x, y in outline], "facing" if index else "concrete")
        for index, outline in enumerate(outlines)
    ]
    middle = scale * max(x for x, _ in body) / 2
    return Drawing("", (middle - room / 2, 0, middle + room / 2, 0.35 * room), marks, margin=(4, 4))


def _ground(section: Section, walled: bool) -> list[Mark]:
    if not (walled and (wall := section.wall)):
        left, low, *_ = polygon.bounds([point for outline in placing.concrete_outlines(section) for point in outline])
        return [Fill(rectangle(left - 2 * FT, low - 3 * FT, left + 12 * FT, 0), "overburden")]
    front, back, top = placing.facing(section)
    end = back + wall.reinforcement_length
    return [
        Fill(rectangle(back, -wall.height, end, 0), "overburden"),
        Fill(rectangle(front, -wall.height, back, top), "facing"),
        Strokes([(x, -layer.depth) for layer in wall.layers for x in (back, end)], "layer"),
    ]
