"""Where the parts that have no outline of their own stand in the sketch."""

from copestone.core.model.fields import Outline
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units.registry import FT, IN


def facing_thickness(wall: Wall) -> float:
    return wall.blocks.depth if wall.blocks else wall.panel.thickness if wall.panel else 5.5 * IN


def wall_origin(section: Section) -> tuple[float, float]:
    """The x of the back of the facing, and the y of its top."""
    if not (section.barrier and section.moment_slab and section.wall):
        return 0.0, 0.0
    slab = section.moment_slab
    shape = slab_shape(section.barrier, slab)
    gap = (slab.panel_gap or 0.0) if slab.rotation_point == "A" else 0.0
    if shape.ceiling is None:
        return shape.point_a[0] - gap, shape.point_a[1] - gap
    (outer, top), (inner, _) = shape.ceiling
    return inner - max(inner - outer - facing_thickness(section.wall), 0.0) / 2, top - gap


def footing_outline(section: Section) -> Outline:
    """The footing is centred under the barrier."""
    assert section.barrier and section.footing
    back, toe = polygon.base_corners(section.barrier.corners)
    middle, half = (back[0] + toe[0]) / 2, section.footing.width / 2
    return polygon.rectangle(middle - half, back[1] - section.footing.depth, middle + half, back[1])


def deck_outline(section: Section) -> Outline:
    assert section.barrier and section.deck
    back, toe = polygon.base_corners(section.barrier.corners)
    return polygon.rectangle(back[0], back[1] - section.deck.thickness, toe[0] + 3 * FT, back[1])


def concrete_outlines(section: Section) -> tuple[Outline, ...]:
    if not section.barrier:
        return ()
    outlines = [section.barrier.corners]
    if section.moment_slab:
        outlines += [section.moment_slab.coping_outline, section.moment_slab.slab_outline]
    if section.footing:
        outlines.append(footing_outline(section))
    if section.deck:
        outlines.append(deck_outline(section))
    return tuple(outlines)
