"""The typical section: the section's own drawing at a true scale, with its parts named."""

import math
from collections.abc import Iterator

import shapely

from copestone.core.calc.results import Results
from copestone.core.figures.cross_section.dimensions import OWN
from copestone.core.figures.cross_section.section import WALL, section_drawing
from copestone.core.figures.drawing.marks import Arrow, Bounds, Dim, Fill, Label, Mark
from copestone.core.figures.plans.blocks import PlanTable, largest, titled
from copestone.core.figures.plans.casting import cast_parts
from copestone.core.figures.plans.clipping import clipped
from copestone.core.figures.plans.drafting import Drafter
from copestone.core.figures.plans.layers import BAR_LAYERS, measuring, section_layer
from copestone.core.figures.plans.plate import Plate, Ruler
from copestone.core.figures.plans.scales import PlanScale, plan_length
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.wall_shape import wall_shape
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN

_SOILS = {"fill": "Reinforced fill", "retained": "Retained fill", "foundation": "Foundation soil"}
# Over a wall they would be too small to read, and the reinforcement detail has them.
_SMALL_SIZES = ("recess.", "lip.", "slab.width", "slab.thickness", "barrier.top_width", "barrier.base_width")
_VARYING = ("wall.height", "wall.reinforcement_length")


def typical_plate(
    section: Section, title: str, room: Point, system: System, ruler: Ruler, varies: bool = False
) -> Plate:
    """Along a wall, the height and the reinforcement's length are said to vary."""
    drawing = section_drawing(section, Results(), system, WALL)
    marks = list(_shown(section, (*drawing.backdrop, *drawing.marks), varies))
    corners = [point for outline in placing.concrete_outlines(section) for point in outline]
    corners += [point for _, mark in marks if isinstance(mark, Dim) for point in (mark.start, mark.end)]
    corners += [mark.at for _, mark in marks if isinstance(mark, Label)]
    left, low, right, high = polygon.bounds((drawing.bounds[:2], drawing.bounds[2:], *corners))
    window = (left - 6 * IN, low - 6 * IN, right + 6 * IN, high + 6 * IN)

    def build(scale: PlanScale) -> Plate:
        drafter = Drafter(ruler, scale, system, window)
        drafter.draw(marks)
        for label in _soils(section, [mark for _, mark in marks], window) if section.wall else ():
            drafter.label(label)
        for places, words in _parts(section, [mark for _, mark in marks]):
            drafter.note(places, words)
        return titled(drafter.plate, title, system)

    return largest(build, (window[2] - window[0], window[3] - window[1]), room, system, (0, 36))


def _shown(section: Section, marks: tuple[Mark, ...], varies: bool) -> Iterator[tuple[str, Mark]]:
    """The bars and the designer's dimensions are on the detail, and the loads belong to the calculations."""
    for mark in marks:
        layer = section_layer(mark)
        if isinstance(mark, Dim):
            is_small = section.wall and mark.key.startswith(_SMALL_SIZES)
            if not (mark.text.startswith("He ") or mark.key.startswith(OWN) or is_small):
                measured = measuring(mark)
                more = " here (varies)" if varies and mark.key in _VARYING else ""
                yield "DIMENSIONS", measured._replace(text=measured.text + more)
        elif isinstance(mark, Label) and mark.text.startswith("traffic "):
            continue
        elif layer and layer not in BAR_LAYERS and not (isinstance(mark, Arrow) and mark.tag == "load"):
            yield layer, mark


def _outline(points: tuple[Point, ...]) -> list[Point]:
    """The middles of its longest sides."""
    sides = sorted(polygon.edges(points), key=lambda side: -polygon.length(side))
    return [polygon.midpoint(*side) for side in sides[:4]]


def _parts(section: Section, marks: list[Mark]) -> Iterator[tuple[list[Point], str]]:
    parts = cast_parts(section)
    for part in parts:
        # A leader that ended on a joint would point at two parts.
        others = shapely.MultiLineString([(*one.outline, one.outline[0]) for one in parts if one is not part])
        places = _outline(part.outline)
        own = [at for at in places if not others.dwithin(shapely.Point(at), 0.1 * IN)]
        yield own or places, ", ".join(filter(None, (part.name, part.method)))
    if wall := section.wall:
        for mark in marks:
            if isinstance(mark, Fill) and mark.tag == "panel":
                yield _outline(tuple(mark.points))[:2], "Facing blocks" if wall.blocks else "Facing panels"
            elif isinstance(mark, Fill) and mark.style == "facing" and not mark.tag:
                yield _outline(tuple(mark.points)), "Leveling pad"
        if wall.layers:
            layer = wall.layers[len(wall.layers) * 3 // 4]
            yield [wall_shape(section).at(0.25 * wall.length_of(layer), -layer.depth)], "Soil reinforcement (typ.)"


def _soils(section: Section, marks: list[Mark], window: Bounds) -> Iterator[Label]:
    named = {mark.text.partition(",")[0] for mark in marks if isinstance(mark, Label)}
    for style, words in _SOILS.items():
        fills = (mark for mark in marks if isinstance(mark, Fill) and mark.style == style)
        # Under the wall, clear of the pad and its notes.
        within = (max(window[0], 0.0), *window[1:]) if style == "foundation" else window
        parts = [shapely.Polygon(part) for fill in fills for part in clipped(fill.points, True, within)]
        if parts and words not in named:
            at = shapely.maximum_inscribed_circle(max(parts, key=lambda part: part.area), 1 * IN).coords[0]
            if style == "fill" and (wall := section.wall) and (middle := len(wall.layers) // 2):
                above, below = wall.layers[middle - 1 : middle + 1]
                at = wall_shape(section).at(0.6 * wall.block_length, -(above.depth + below.depth) / 2)
            yield Label((at[0], at[1]), words, "ink", (0, 0))


def per_panel(wall: Wall, spacing: float) -> int:
    """Rounded up, so that the strips are no farther apart than those that were checked."""
    return math.ceil(wall.panel_size / spacing - 1e-3)


def in_whole_panels(section: Section) -> Section:
    """With the spacings that a whole count in each panel gives."""
    if not (wall := section.wall) or wall.blocks:
        return section
    layers = (one.but(spacing=one.spacing and wall.panel_size / per_panel(wall, one.spacing)) for one in wall.layers)
    return section.but(wall=wall.but(layers=tuple(layers)))


def layer_table(section: Section, system: System, where: str = "") -> PlanTable:
    if not (wall := section.wall):
        return PlanTable("", (), ())
    note = f"Depths are below the {'roadway' if section.barrier else 'top of the wall'}."
    columns = {
        "Layer": [str(index) for index in range(1, len(wall.layers) + 1)],
        "Depth": [plan_length(layer.depth, system) for layer in wall.layers],
        "Product": [layer.product for layer in wall.layers],
    }
    if any(spacings := [layer.spacing for layer in wall.layers]):
        columns["Max. spacing"] = [plan_length(spacing, system) if spacing else "" for spacing in spacings]
        if not wall.blocks:
            columns["Per panel"] = [str(per_panel(wall, spacing)) if spacing else "" for spacing in spacings]
            note += f" Counts are for a panel {plan_length(wall.panel_size, system)} wide, rounded up."
    columns["Length"] = [plan_length(wall.length_of(layer), system) for layer in wall.layers]
    return PlanTable(
        f"Soil reinforcement{where}", list(columns), list(zip(*columns.values(), strict=True)), (0, 2), note
    )
