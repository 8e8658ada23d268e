"""What makes a project unusable, though each of its values is in range. The model never holds such a project."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise
from typing import Any

import shapely

from copestone.core.errors import InputError
from copestone.core.memo import remembered
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Dowel
from copestone.core.model.fields import Outline
from copestone.core.model.layout import LONGEST_WALL, PAD, ROADWAY, STATION, Layout
from copestone.core.model.materials import Product
from copestone.core.model.outlines import base_line
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.slab_types import SHORTEST_SLAB, Limit, SlabType
from copestone.core.model.supports import MomentSlab
from copestone.core.model.wall import TALLEST, Wall
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.sketch.solids import solid
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, station


def verify(project: Project, before: Project | None = None) -> Project:
    """`project`, or an InputError. Parts that are shared with the sound project `before` are not looked at again."""
    for kind in ("sections", "products", "layouts", "revisions"):
        names = Counter(part.name for part in getattr(project, kind))
        if twice := [name for name, count in names.items() if count > 1]:
            raise InputError(f"two {kind} are named “{twice[0]}”")
    products = {product.name: product for product in project.products}
    sound = set(map(id, before.sections)) if before and before.products is project.products else set()
    for section in project.sections:
        if id(section) not in sound:
            _within(f"Section “{section.name}”", _section, section, products, project.units)
    profiles = {id(layout.profile) for layout in before.layouts} if before else set()
    for layout in project.layouts:
        if id(layout.profile) not in profiles:
            _within(f"Layout “{layout.name}” › Profile", _profile, layout, project.units)
        _within(f"Layout “{layout.name}”", _layout, layout, project)
    return project


def _within(place: str, test: Callable[..., None], *args: Any) -> None:
    try:
        test(*args)
    except InputError as error:
        raise error.at(place) from None


def _section(section: Section, products: dict[str, Product], system: System) -> None:
    supports = [name for name in SUPPORTS if getattr(section, name)]
    if len(supports) > 1:
        raise InputError(f"a barrier stands on one thing, not on a {' and a '.join(supports).replace('_', ' ')}")
    if section.barrier and section.post_and_beam:
        raise InputError("it has both a concrete barrier and a post-and-beam rail")
    if not section.barrier and (needs := [*supports, *["pier"] * bool(section.pier)]):
        raise InputError(f"the {needs[0].replace('_', ' ')} needs a barrier")
    verify_concrete(section, system)
    if section.wall:
        _within("Wall", _wall, section.wall, products, system)
    history = section.dynamics.history if section.dynamics else None
    if history and not (all(a[0] < b[0] for a, b in pairwise(history)) and history[-1][0] - history[0][0] <= 3600):
        raise InputError("the times must rise, and span at most an hour", "Impact response › Force history")


def verify_concrete(section: Section, system: System) -> None:
    """Raises an InputError if the barrier, or what it stands on, is unusable."""
    if not section.barrier:
        return
    _within("Barrier", _barrier, section.barrier, system)
    if slab := section.moment_slab:
        _within("Moment slab", _slab, slab, section.barrier.corners, system)
        _assembly(section.barrier.corners, slab.coping_outline, slab.slab_outline, system)
        if slab.panel_setback is not None:
            _within("Moment slab › Panel setback", _panel, section, system)
    if section.footing and min(section.footing.width, section.footing.depth) < 2 * section.footing.cover + 3:
        raise InputError("the cover leaves no room for bars", "Footing")
    overhang = section.deck.overhang if section.deck else None
    if overhang and overhang.design_section >= overhang.length:
        length = quantity(overhang.length, dim.SIZE, system)
        raise InputError(f"the design section must be less than the overhang's length, {length}", "Deck › Overhang")


def past_a_limit(shape: SlabType, barrier: Outline) -> Limit | None:
    for limit in shape.limits(barrier):
        if not limit.low - 1e-6 <= getattr(shape, limit.field) <= limit.high + 1e-6:
            return limit
    return None


def _slab(slab: MomentSlab, barrier: Outline, system: System) -> None:
    if slab.shape and not _has_a_base(barrier):
        raise InputError("a standard slab needs a barrier whose base is nearly level from its back to its toe", "Shape")
    if slab.shape and (limit := past_a_limit(slab.shape, barrier)):
        label, low = fields(SlabType)[limit.field].spec.label, getattr(slab.shape, limit.field) < limit.low
        bound = quantity(limit.low if low else limit.high, dim.SIZE, system)
        cause = f"the slab's “{label}” must be at {'least' if low else 'most'} {bound}, or {limit.beyond}"
        if limit.high <= 0:
            cause = f"the slab's other sizes leave no room for its “{label}”: {limit.beyond}"
        raise InputError(cause, "Shape")
    if not (slab.coping_outline and slab.slab_outline):
        raise InputError("it needs either a shape, or the outlines of both the coping and the slab")
    if slab.shape and not _same(slab.shape.outlines(barrier), (slab.coping_outline, slab.slab_outline)):
        raise InputError("its outlines are not those of its shape under this barrier")
    if slab.critical_section and math.dist(*slab.critical_section) < 1:
        raise InputError("its two ends are too close together", "Critical section")
    _dowels(slab.dowels)


def _has_a_base(barrier: Outline) -> bool:
    """Whether all else of the barrier lies above the ends of its base, where a standard coping would meet it."""
    base = base_line(barrier)
    ring = polygon.counterclockwise(barrier)
    before, after = ring[ring.index(base[0]) - 1], ring[(ring.index(base[-1]) + 1) % len(ring)]
    return base[-1][0] - base[0][0] >= 1 and before[1] >= base[0][1] and after[1] >= base[-1][1]


def _same(some: tuple[Outline, ...], others: tuple[Outline, ...]) -> bool:
    return some == others or all(
        len(one) == len(other) and max(map(math.dist, one, other)) < TOUCH
        for one, other in zip(some, others, strict=True)
    )


def _panel(section: Section, system: System) -> None:
    assert section.moment_slab and section.moment_slab.panel_setback is not None
    shape = slab_shape(section)
    if (excess := shape.bearing.back + SHORTEST_SLAB - shape.heel) > 1e-6:
        most = quantity(section.moment_slab.panel_setback - excess, dim.SIZE, system)
        raise InputError(f"must be at most {most}, or too little of the slab would bear on the fill")


def _dowels(dowels: Iterable[Dowel]) -> None:
    for number, dowel in enumerate(dowels, 1):
        names = ["its start", *(f"bend {index + 1}" for index in range(len(dowel.bends or ()))), "its end"]
        for (first, second), leg in zip(pairwise(names), pairwise(dowel.points), strict=True):
            if math.dist(*leg) < 0.5:
                which = f"{first} and {second}" if dowel.bends else "its two ends"
                raise InputError(f"{which} are too close together", f"Dowel {number}")


def _barrier(barrier: Barrier, system: System) -> None:
    if (barrier.shape is None) == (barrier.outline is None):
        raise InputError("it needs either a shape or an outline")
    _within("Outline", _simple, barrier.corners, system)
    if barrier.top <= TOUCH:
        raise InputError("it does not rise above the roadway, which is y = 0", "Outline")
    for label, moments in (("Typed moments", barrier.moments), ("Typed end moments", barrier.end_moments)):
        if moments and (moments.wall is None) == (moments.wall_per_length is None):
            raise InputError("give Mw once: for the whole wall, or per height", label)
    _dowels(barrier.dowels)


@remembered
def _simple(outline: Outline, system: System) -> None:
    shape = solid(outline)
    if not shape.is_valid:
        found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
        x, y = (quantity(float(text), dim.SIZE, system) for text in found.groups()) if found else ("?", "?")
        raise InputError(f"it crosses itself at x = {x}, y = {y}")
    if shape.area < 1 or shape.area < 0.05 * shape.length:
        raise InputError("it encloses next to no area; check the unit")


@remembered
def _assembly(barrier: Outline, coping: Outline, slab: Outline, system: System) -> None:
    _within("Moment slab › Coping outline", _simple, coping, system)
    _within("Moment slab › Slab outline", _simple, slab, system)
    shapes = dict(zip(("barrier", "coping", "slab"), map(solid, (barrier, coping, slab)), strict=True))
    for (first, one), (second, other) in combinations(shapes.items(), 2):
        common = one.intersection(other)
        if common.area > TOUCH * common.length / 2 + 1e-9:
            x, y = (quantity(value, dim.SIZE, system) for value in common.centroid.coords[0])
            raise InputError(f"the {first} and the {second} overlap, near x = {x}, y = {y}")
        if "coping" in (first, second) and (common.length < 1 or common.area):
            gap = one.distance(other)
            if gap > TOUCH:
                apart = quantity(gap, dim.SIZE, system)
                raise InputError(f"the {first} and the {second} do not touch: they are {apart} apart")
            if one.exterior.intersection(other.buffer(1.5 * TOUCH)).length < 1:
                raise InputError(f"the {first} and the {second} touch only at a corner")
    if polygon.bounds(slab)[2] <= polygon.bounds(coping)[2] + TOUCH:
        raise InputError("the slab must reach beyond the coping toward the traffic, which is the way that x runs")


def _wall(wall: Wall, products: dict[str, Product], system: System) -> None:
    above = 0.0
    for number, layer in enumerate(wall.layers, 1):
        place = f"Layer {number}"
        if layer.depth >= wall.height - 1e-6:
            depth, height = (quantity(value, dim.LENGTH, system) for value in (layer.depth, wall.height))
            raise InputError(f"at a depth of {depth} it is at or below the base of the wall, {height} high", place)
        if layer.depth - above < 0.5 - 1e-9:
            raise InputError(f"it lies at the depth of layer {number - 1}", place)
        if layer.product not in products:
            known = ", ".join(f"“{name}”" for name in products) or "none"
            raise InputError(f"there is no product named “{layer.product}”; the project has {known}", place)
        if products[layer.product].is_steel and layer.spacing is None:
            raise InputError("strips and mats need their spacing along the wall", place)
        above = layer.depth
    if wall.panel and wall.panel.effective_depth >= wall.panel.thickness:
        raise InputError("the depth d must be less than the thickness", "Top panel")
    if wall.panel and wall.blocks:
        raise InputError("it has both a top panel and a block facing")


def _profile(layout: Layout, system: System) -> None:
    rows = layout.profile
    for number, row in enumerate(rows, 1):
        cause = ""
        if not 1 <= row[ROADWAY] - row[PAD] <= TALLEST:
            cause = f"the leveling pad must lie below the roadway, by at most {quantity(TALLEST, dim.LENGTH, system)}"
        elif number > 1 and row[STATION] < rows[number - 2][STATION]:
            cause = "the stations must rise"
        elif number > 2 and row[STATION] == rows[number - 3][STATION]:
            cause = "at most two points may share a station"
        if cause:
            raise InputError(cause, f"Point {number}, at {station(row[STATION], system)}")
    if not 12 <= layout.end - layout.start <= LONGEST_WALL:
        raise InputError("a wall must be from 1 ft (0.3 m) to 100 miles (161 km) long")


def _layout(layout: Layout, project: Project) -> None:
    def outside(at: float) -> bool:
        return not layout.start - 1e-6 <= at <= layout.end + 1e-6

    for joint, after in pairwise((*layout.joints, math.inf)):
        if outside(joint) or after - joint < 1:
            cause = "is beyond the ends of the wall" if outside(joint) else "is given twice"
            raise InputError(f"{station(joint, project.units)} {cause}", "Joints")
    for number, pier in enumerate(layout.piers, 1):
        if outside(pier.station):
            raise InputError("it is beyond the ends of the wall", f"Pier {number}")
    names = {section.name for section in project.sections}
    for number, zone in enumerate(layout.zones, 1):
        if zone.section not in names:
            raise InputError(f"there is no section named “{zone.section}”", f"Zone {number}")
        if zone.end <= zone.start:
            raise InputError("it must end after it starts", f"Zone {number}")
