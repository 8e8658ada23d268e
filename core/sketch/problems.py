"""What makes a project unusable, though each of its values is in range. The model never holds such a project."""

import math
from collections import Counter
from itertools import pairwise

from copestone.core.errors import InputError
from copestone.core.model.barrier import Barrier
from copestone.core.model.layout import LONGEST_WALL, PAD, ROADWAY, STATION, Layout
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.wall import TALLEST, Wall
from copestone.core.sketch.layout_validity import verify_facing, verify_obstruction, verify_runs
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.supports.registry import support_of
from copestone.core.sketch.validity import verify_dowels, verify_edited_bars, verify_outline, within
from copestone.core.sketch.wall_validity import verify_ground
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, station


def verify(project: Project, before: Project | None = None) -> Project:
    """`project`, or an InputError. Parts that are shared with the valid project `before` are not tested again."""
    for kind in ("sections", "products", "layouts", "revisions"):
        names = Counter(part.name for part in getattr(project, kind))
        if twice := [name for name, count in names.items() if count > 1]:
            raise InputError(f"two {kind} are named “{twice[0]}”")
    products = {product.name: product for product in project.products}
    verified = set(map(id, before.sections)) if before else set()
    for section in project.sections:
        if id(section) not in verified:
            within(f"Section “{section.name}”", _section, section, products, project.units)
        elif section.wall and before and before.products is not project.products:
            within(f"Section “{section.name}” › Wall", _wall, section.wall, products, project.units)
    profiles = {id(layout.profile) for layout in before.layouts} if before else set()
    unchanged = before.layouts if before and before.products is project.products else ()
    runs = {(id(layout.runs), id(layout.profile)) for layout in unchanged}
    for layout in project.layouts:
        if id(layout.profile) not in profiles:
            within(f"Layout “{layout.name}” › Profile", _profile, layout, project.units)
        within(f"Layout “{layout.name}”", _layout, layout, project)
        if (id(layout.runs), id(layout.profile)) not in runs:
            within(f"Layout “{layout.name}”", verify_runs, layout, project)
    return project


def _section(section: Section, products: dict[str, Product], system: System) -> None:
    supports = [name for name in SUPPORTS if getattr(section, name)]
    if len(supports) > 1:
        raise InputError(f"a barrier has only one support, but this has a {' and a '.join(supports).replace('_', ' ')}")
    if section.barrier and section.post_and_beam:
        raise InputError("it has both a concrete barrier and a post-and-beam rail")
    if not section.barrier and (needs := [*supports, *["pier"] * bool(section.pier)]):
        raise InputError(f"the {needs[0].replace('_', ' ')} needs a barrier")
    verify_concrete(section, system)
    if section.wall:
        within("Wall", _wall, section.wall, products, system)
    history = section.dynamics.history if section.dynamics else None
    if history and not (all(a[0] < b[0] for a, b in pairwise(history)) and history[-1][0] - history[0][0] <= 3600):
        raise InputError("the times must increase, and span at most an hour", "Impact response › Force history")


def verify_concrete(section: Section, system: System) -> None:
    """Raises an InputError if the barrier, or its support, is unusable."""
    if not section.barrier:
        return
    within("Barrier", _barrier, section.barrier, system)
    if support := support_of(section):
        support.verify(system)


def _barrier(barrier: Barrier, system: System) -> None:
    if (barrier.shape is None) == (barrier.outline is None):
        raise InputError("it needs either a shape or an outline")
    within("Outline", verify_outline, barrier.corners, system)
    if barrier.top <= TOUCH:
        raise InputError("it does not rise above the roadway, which is y = 0", "Outline")
    for label, moments in (
        ("User-defined capacities", barrier.moments),
        ("User-defined end capacities", barrier.end_moments),
    ):
        if moments and (moments.wall is None) == (moments.wall_per_length is None):
            raise InputError("give Mw either for the whole wall or per unit height, but not both", label)
    verify_dowels(barrier.dowels)
    verify_edited_bars(barrier.bar_edits)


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
    verify_ground(wall, system)


def _profile(layout: Layout, system: System) -> None:
    rows = layout.profile
    for number, row in enumerate(rows, 1):
        cause = ""
        if not 1 <= row[ROADWAY] - row[PAD] <= TALLEST:
            cause = f"the leveling pad must lie below the roadway, by at most {quantity(TALLEST, dim.LENGTH, system)}"
        elif number > 1 and row[STATION] < rows[number - 2][STATION]:
            cause = "the stations must increase"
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
    if layout.facing:
        within("Facing system", verify_facing, layout.facing, project.units)
    for number, obstruction in enumerate(layout.obstructions, 1):
        within(f"Obstruction {number}", verify_obstruction, obstruction)
    names = {section.name for section in project.sections}
    for number, zone in enumerate(layout.zones, 1):
        if zone.section not in names:
            raise InputError(f"there is no section named “{zone.section}”", f"Zone {number}")
        if zone.end <= zone.start:
            raise InputError("it must end after it starts", f"Zone {number}")
