"""Adding and removing a section's optional parts, each with a sensible start."""

from typing import Any

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import Barrier, Moments, Shape
from copestone.core.model.bars import CountedBars, LongitudinalBars, SpacedBars, VerticalBars
from copestone.core.model.materials import Foundation, Product, ReinforcedFill, RetainedFill
from copestone.core.model.part import Path, at, fields
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Dynamics, Pulse, Section
from copestone.core.model.supports import Footing, MomentSlab
from copestone.core.model.wall import Layer, Toe, Wall
from copestone.core.sketch import polygon, reshape
from copestone.core.units.registry import FT, IN

_EXCLUDES = {
    "barrier": ("post_and_beam",),
    "post_and_beam": ("barrier", *SUPPORTS, "pier"),
    "panel": ("blocks",),
    "blocks": ("panel",),
    **{name: tuple(other for other in SUPPORTS if other != name) for name in SUPPORTS},
}


def _slab_under(barrier: Barrier) -> MomentSlab:
    (x, y), toe = polygon.base_corners(barrier.corners)
    inner = max(x + 20, toe[0] + 4)
    recess = ((x, y - 24), (x + 4, y - 24), (x + 4, y - 18), (x + 12, y - 18), (x + 12, y - 24))
    return MomentSlab(
        coping_outline=((x, y), *recess, (inner, y - 24), (inner, y - 8), toe),
        slab_outline=(
            (inner, y - 24),
            (max(x + 66, inner + 24), y - 24),
            (max(x + 66, inner + 24), y - 15),
            (inner, y - 8),
        ),
        panel_gap=1.5 * IN,
        precast_unit_length=10 * FT,
        transverse_bars=SpacedBars(size="#6"),
    )


def _first(kind: Any, section: Section | None, product: Product | None) -> Any:
    if kind is Barrier:
        return Barrier(shape=Shape(), vertical_bars=VerticalBars(), longitudinal_bars=LongitudinalBars())
    if kind is MomentSlab and section and section.barrier:
        return _slab_under(section.barrier)
    if kind is Footing:
        ties, bars = SpacedBars(size="#5", spacing=6 * IN), CountedBars(size="#5", count=10)
        return Footing(width=24 * IN, depth=24 * IN, stirrups=ties, longitudinal_bars=bars)
    if kind is Wall and product:
        layers = tuple(Layer(depth=(3 + 2.5 * index) * FT, product=product.name, spacing=15 * IN) for index in range(5))
        soils: dict[str, Any] = {
            "reinforced_fill": ReinforcedFill(),
            "retained_fill": RetainedFill(),
            "foundation": Foundation(),
        }
        return Wall(height=15 * FT, reinforcement_length=13 * FT, toe=Toe(), layers=layers, **soils)
    if kind is Moments:
        return Moments(wall=20 * FT)
    return Dynamics(pulse=Pulse()) if kind is Dynamics else kind()


def add_part(project: Project, path: Path) -> Project:
    """Adds the optional part at `path`, with what it needs, and drops what cannot stand beside it."""
    name, owner = str(path[-1]), at(project, path[:-1])
    if name == "shape":
        section = at(project, path[:-2])
        back, _ = polygon.base_corners(owner.corners)
        shape = Shape.model_construct(height=min(max(owner.top, 27 * IN), 120 * IN), back=back[0])
        return edits.put(project, path[:-2], reshape.with_barrier(section, owner.but(shape=shape, outline=None)))
    if name in (*SUPPORTS, "pier") and not owner.barrier:
        return add_part(add_part(project, (*path[:-1], "barrier")), path)
    if name == "wall" and not project.products:
        project = edits.append(project, ("products",), Product(name="Strip 50 × 4"))
    section = owner if isinstance(owner, Section) else None
    part = _first(fields(type(owner))[name].part, section, next(iter(project.products), None))
    return edits.put(project, path[:-1], owner.but(**{name: part}, **dict.fromkeys(_EXCLUDES.get(name, ()))))


def remove_part(project: Project, path: Path) -> Project:
    name, owner = path[-1], at(project, path[:-1])
    if name == "shape":
        return edits.put(project, path[:-1], owner.but(shape=None, outline=owner.corners))
    if name == "barrier":
        return edits.put(project, path[:-1], owner.but(**dict.fromkeys(("barrier", *SUPPORTS, "pier"))))
    return edits.remove(project, path)


def set_value(project: Project, path: Path, value: Any) -> Project:
    """Enters a value, and keeps in step whatever depends on it."""
    if path[-1] == "name" and len(path) == 3:
        return edits.rename(project, path[:-1], value)
    changed = edits.enter(project, path, value)
    if path == ("bar_series",):
        return edits.settle_bars(changed)
    if path[0] == "sections" and path[2:4] in (("barrier", "shape"), ("barrier", "outline")):
        section = reshape.with_barrier(at(project, path[:2]), at(changed, path[:3]))
        return edits.put(project, path[:2], section)
    if path[-1] in ("wall", "wall_per_length") and value is not None:
        return edits.put(changed, (*path[:-1], "wall" if path[-1] != "wall" else "wall_per_length"), None)
    if path[-1] in ("product", "kind"):
        return _with_spacings(changed)
    return changed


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
