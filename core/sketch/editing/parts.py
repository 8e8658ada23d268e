"""Adding and removing a section's optional parts, each with sensible starting values."""

import math
from typing import Any

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import Barrier, Shape
from copestone.core.model.facing import FacingSystem, shipped_facings
from copestone.core.model.materials import Product
from copestone.core.model.metric import in_round_units
from copestone.core.model.part import Path, at
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.slab_types import PRECAST
from copestone.core.model.supports import MomentSlab
from copestone.core.model.wall import Layer
from copestone.core.sketch import polygon
from copestone.core.sketch.editing.new_parts import new_part
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.slab_fitting import fitted, nearest_type
from copestone.core.sketch.supports.moment_slab import USUAL_UNIT_LENGTH
from copestone.core.units.registry import FT, IN

_EXCLUDES = {
    "barrier": ("post_and_beam",),
    "post_and_beam": ("barrier", *SUPPORTS, "pier"),
    "panel": ("blocks",),
    "blocks": ("panel",),
    **{name: tuple(other for other in SUPPORTS if other != name) for name in SUPPORTS},
}


def add_part(project: Project, path: Path) -> Project:
    """Adds the optional part at `path`, with what it needs, and removes the parts that it excludes."""
    name, owner = str(path[-1]), at(project, path[:-1])
    if name == "shape" and isinstance(owner, MomentSlab):
        section = at(project, path[:2])
        return edits.put(project, path[:2], reshape.with_slab_shape(section, nearest_type(section)))
    if name == "shape":
        section = at(project, path[:-2])
        back, _ = polygon.base_corners(owner.corners)
        shape = Shape.model_construct(height=min(max(owner.top, 27 * IN), 120 * IN), back=back[0])
        shape = shape.but(top_width=in_round_units(Shape(), project.units).top_width)
        return edits.put(project, path[:-2], reshape.with_barrier(section, owner.but(shape=shape, outline=None)))
    if name in (*SUPPORTS, "pier") and not owner.barrier:
        return add_part(add_part(project, (*path[:-1], "barrier")), path)
    if name == "wall" and not project.products:
        project = edits.append(project, ("products",), in_round_units(Product(name="Strip 50 × 4"), project.units))
    part = new_part(project, path)
    return edits.put(project, path[:-1], owner.but(**{name: part}, **dict.fromkeys(_EXCLUDES.get(name, ()))))


def remove_part(project: Project, path: Path) -> Project:
    name, owner = path[-1], at(project, path[:-1])
    if name == "shape" and isinstance(owner, Barrier):
        return edits.put(project, path[:-1], owner.but(shape=None, outline=owner.corners))
    if name == "barrier":
        return edits.put(project, path[:-1], owner.but(**dict.fromkeys(("barrier", *SUPPORTS, "pier"))))
    if shapes := getattr(owner, "bar_edits", ()):
        project = edits.put(project, (*path[:-1], "bar_edits"), tuple(one for one in shapes if one.pattern != name))
    return edits.remove(project, path)


def set_value(project: Project, path: Path, value: Any) -> Project:
    """Enters a value, and updates whatever depends on it."""
    if path[-1] == "name" and len(path) == 3:
        return edits.rename(project, path[:-1], value)
    changed = edits.enter(project, path, value)
    if path[2:] in (("facing", "kind"), ("facing", "height")):
        return edits.put(changed, path[:3], _in_whole_courses(at(changed, path[:3]), at(project, path[:3])))
    if path == ("bar_series",):
        return edits.settle_bars(changed)
    if path[2:] == ("moment_slab", "shape", "kind"):
        return edits.put(project, path[:2], _of_type(at(project, path[:2]), at(changed, path)))
    if path[0] == "sections" and path[2:4] in (("barrier", "shape"), ("barrier", "outline")):
        section = reshape.with_barrier(at(project, path[:2]), at(changed, path[:3]))
        return edits.put(project, path[:2], section)
    if path[-1] in ("wall", "wall_per_length") and value is not None:
        return edits.put(changed, (*path[:-1], "wall" if path[-1] != "wall" else "wall_per_length"), None)
    if path[-1] in ("product", "kind"):
        return _with_spacings(changed)
    return changed


def _in_whole_courses(facing: FacingSystem, before: FacingSystem) -> FacingSystem:
    """A facing of another kind starts at that kind's usual sizes, and its course spacing follows its height."""
    if facing.kind != before.kind:
        usual = shipped_facings()[-1 if facing.is_block else 0]
        return facing.but(
            name=usual.name, height=usual.height, course_spacing=usual.course_spacing, top_row_gap=usual.top_row_gap
        )
    if facing.is_block:
        return facing.but(
            course_spacing=facing.height * max(math.floor(facing.course_spacing / facing.height + 0.05), 1)
        )
    return facing.but(course_spacing=facing.height / math.ceil(facing.height / facing.course_spacing - 0.05))


def _of_type(section: Section, kind: str) -> Section:
    """What was placed on the old outline means nothing on the new one, and only a precast coping comes in units."""
    barrier, slab = section.barrier, section.moment_slab
    assert barrier and slab and slab.shape
    if kind == slab.shape.kind:
        return section
    unit_length = slab.precast_unit_length if slab.shape.kind != PRECAST else None
    if kind == PRECAST:
        unit_length = unit_length or USUAL_UNIT_LENGTH
    cleared = dict.fromkeys(("point_a", "point_b", "critical_section", "effective_depth", "panel_setback"))
    shape = fitted(slab.shape.but(kind=kind), barrier.corners)
    return section.but(moment_slab=slab.but(shape=shape, precast_unit_length=unit_length, **cleared))


def _with_spacings(project: Project) -> Project:
    """A layer that has become steel needs a spacing, so it starts at a usual one."""
    steel = {product.name: product for product in project.products if product.is_steel}
    for i, section in enumerate(project.sections):
        for j, layer in enumerate(section.wall.layers if section.wall else ()):
            if layer.product in steel and layer.spacing is None:
                usual = 5 * FT if steel[layer.product].kind == "bar mat" else 2.5 * FT
                project = edits.put(project, ("sections", i, "wall", "layers", j, "spacing"), usual)
    return project


def add_layer(project: Project, path: Path) -> Project:
    """A layer in the widest gap of the wall at `path`, like the one above it."""
    wall = at(project, path)
    if not project.products:
        raise InputError("add a product first")
    depths = [0.0, *(layer.depth for layer in wall.layers), wall.height]
    index = max(range(bool(wall.layers), len(depths) - 1), key=lambda i: depths[i + 1] - depths[i])
    like = wall.layers[index - 1] if wall.layers else Layer(depth=1, product=project.products[0].name, spacing=2.5 * FT)
    return edits.append(project, (*path, "layers"), like.but(depth=(depths[index] + depths[index + 1]) / 2))
