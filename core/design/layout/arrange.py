"""Laying out a wall. Each function gives the changed part, or an InputError that says why it cannot."""

import math

from copestone.core.design import increments
from copestone.core.design.layout.joints import refitted_joints, with_joints
from copestone.core.design.layout.pad import level_profile, stepped_profile
from copestone.core.design.layout.zones import refitted_zones, stepped_zones
from copestone.core.design.progress import Progress
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.panel_joints import facing_of
from copestone.core.engine.layout.places import Profile
from copestone.core.errors import InputError
from copestone.core.model.edits import enter, free_name, within_limits
from copestone.core.model.layout import ColumnRun, Layout, Zone
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import MAXIMUM_LAYERS, Layer, Wall
from copestone.core.sketch.problems import verify
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM


def _verified_layout(layout: Layout, before: Layout | None, project: Project) -> Layout:
    verify(project.but(layouts=(within_limits(layout, before),)), project)
    return layout


def _section(project: Project, name: str) -> Section:
    if all(section.name != name for section in project.sections):
        raise InputError(f"there is no section named “{name}”")
    return project.section(name)


def _expect_step(step: float) -> None:
    if not 25 * MM - 1e-9 <= step <= 20 * FT:
        raise InputError('the step must be from 1" (25 mm) to 20\'-0" (6.1 m)')


def place_joints(layout: Layout, project: Project, start: float, end: float, shortest: float, longest: float) -> Layout:
    """The fewest slabs that divide the run evenly. Its two ends become joints, and those beyond them stay."""
    return _verified_layout(with_joints(layout, project, start, end, shortest, longest), layout, project)


def place_zones(
    layout: Layout, project: Project, section_name: str, step: float, progress: Progress | None = None
) -> Layout:
    """Replaces every zone. Each gets the minimum length that passes every check that length can fix."""
    section = _section(project, section_name)
    if layout.is_level:
        raise InputError("with level courses, designing the wall sets each column's length")
    if not section.wall:
        raise InputError(f"section “{section_name}” has no wall, so it has no reinforcement to step")
    _expect_step(step)
    return _verified_layout(layout.but(zones=stepped_zones(layout, project, section, step, progress)), layout, project)


def step_pad(layout: Layout, project: Project, step: float) -> Layout:
    """The highest pad that keeps the minimum embedment, and is below any scour. It steps at panel joints.

    Level courses set their own step.
    """
    if not layout.has_ground:
        raise InputError("the profile has no ground line to step the leveling pad from")
    if layout.is_level:
        return _verified_layout(layout.but(profile=level_profile(layout, project)), layout, project)
    _expect_step(step)
    return _verified_layout(layout.but(profile=stepped_profile(layout, project, step)), layout, project)


def with_profile(layout: Layout, profile: Profile, system: System = "US") -> Layout:
    """`system` is for the words of an error."""
    names = dict.fromkeys(zone.section for zone in layout.zones)
    used = {entry.product for run in layout.runs for entry in run.layers if entry.product}
    project = Project.model_construct(
        units=system,
        sections=tuple(Section.model_construct(name=name) for name in names),
        products=tuple(Product.model_construct(name=name) for name in used),
    )
    bare = _verified_layout(enter(layout.but(joints=(), zones=(), piers=()), ("profile",), profile), layout, project)
    fitted = bare.but(
        joints=refitted_joints(layout, bare.start, bare.end),
        zones=refitted_zones(layout, bare.start, bare.end),
        piers=tuple(pier for pier in layout.piers if bare.start <= pier.station <= bare.end),
    )
    return _verified_layout(fitted, layout, project)


def left_out(before: Layout, after: Layout) -> str:
    """The zones and piers that a new profile has no room for, in words."""
    counts = (("zone", len(before.zones) - len(after.zones)), ("pier", len(before.piers) - len(after.piers)))
    return " and ".join(f"1 {name}" if count == 1 else f"{count} {name}s" for name, count in counts if count > 0)


def new_layout(project: Project, section_name: str, name: str = "") -> Layout:
    """A level wall, 120 ft or 36 m long, at the section's own height and slab length."""
    section = _section(project, section_name)
    length, pad = increments.step(project.units, 1440, 36_000), increments.step(project.units, 1200, 30_000)
    wall, slab = section.wall, section.moment_slab
    levels = (pad + (wall.height if wall else increments.step(project.units, 120, 3000)), pad)
    ground = (pad + wall.toe.embedment,) if wall and wall.toe else ()
    layout = Layout.model_construct(
        name=free_name(name[:110].strip() or "Wall", project.layouts),
        profile=((0.0, *levels, *ground), (length, *levels, *ground)),
        # The last slab takes what is left over, so that none is shorter than the section's.
        joints=tuple(increments.between(slab.length, length - slab.length, slab.length)) if slab else (),
        zones=(Zone.model_construct(start=0.0, end=length, section=section.name),),
    )
    return _verified_layout(_with_best_first_layer(layout, project, wall), None, project)


def _with_best_first_layer(layout: Layout, project: Project, wall: Wall | None) -> Layout:
    """Level courses move the section's first layer. If a check then fails, a high top row is tried, and then a wall
    that is lower by less than a course, so that one stands where that layer does."""

    def failing(trial: Layout) -> int:
        return sum(check.status == "fail" for check in check_layout(trial, project, searches=False).checks.values())

    if not (wall and wall.layers and failing(layout)):
        return layout
    facing = facing_of(layout, project)
    raised = layout.with_run(ColumnRun.model_construct(start=layout.start, end=layout.end, top_row=facing.clearance))
    drop = (wall.height - wall.layers[0].depth - facing.first_course) % facing.course_spacing
    lower = layout.but(profile=tuple((at, road - drop, *rest) for at, road, *rest in layout.profile))
    return min([layout, raised, *([lower] if drop < wall.height / 2 else [])], key=failing)


def generate_layers(
    wall: Wall, product: Product, first_depth: float, vertical_spacing: float, spacing: float | None
) -> Wall:
    """Replaces every layer. `spacing` is along the wall, and only strips and mats have one."""
    if not 0 < first_depth < wall.height - 1e-6:
        raise InputError("the first layer must lie below the top of the wall and above its base")
    if not 1 * IN <= vertical_spacing < math.inf:
        raise InputError('the layers must be at least 1" (25.4 mm) apart')
    if product.is_steel and spacing is None:
        raise InputError("strips and mats need their spacing along the wall")
    if product.is_steel and spacing is not None and spacing < product.breadth:
        raise InputError(f"at that spacing, one “{product.name}” would overlap the next")
    # A layer within an inch of the pad could not be built.
    count = max(math.ceil((wall.height - 1 * IN - first_depth) / vertical_spacing), 1)
    if count > MAXIMUM_LAYERS:
        raise InputError(f"that makes {count} layers; the limit is {MAXIMUM_LAYERS}")
    layer = Layer.model_construct(
        depth=first_depth, product=product.name, spacing=spacing if product.is_steel else None
    )
    layers = tuple(layer.but(depth=increments.tidy(first_depth + index * vertical_spacing)) for index in range(count))
    return within_limits(wall.but(layers=layers), wall)
