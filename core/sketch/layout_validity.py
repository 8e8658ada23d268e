"""What makes a layout's facing, runs or obstructions unusable. Each test raises an InputError."""

from itertools import pairwise

from copestone.core.errors import InputError
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import ROADWAY, Layout, Obstruction
from copestone.core.model.project import Project
from copestone.core.model.wall import TALLEST
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity


def verify_facing(facing: FacingSystem, system: System) -> None:
    height, spacing = (quantity(value, dim.SIZE, system) for value in (facing.height, facing.course_spacing))
    ratio = facing.course_spacing / facing.height if facing.is_block else facing.height / facing.course_spacing
    if round(ratio) < 1 or abs(ratio - round(ratio)) > 1e-4:
        if facing.is_block:
            raise InputError(f"a course spacing of {spacing} is not a whole number of blocks {height} high")
        raise InputError(f"a panel {height} high does not hold a whole number of courses {spacing} apart")
    if facing.deepest_first_layer < facing.clearance - 1e-6:
        raise InputError("the deepest first layer must be at least as deep as the tie clearance")


def verify_runs(layout: Layout, project: Project) -> None:
    """A run may lie beyond the wall's ends, where it does nothing, so that the profile can be edited freely."""
    products = {product.name for product in project.products}
    deepest = min(row[ROADWAY] for row in layout.profile) - TALLEST if layout.runs else 0.0
    for number, run in enumerate(layout.runs, 1):
        place, layers = f"Run {number}", [entry.layer for entry in run.layers]
        if run.end <= run.start:
            raise InputError("it must end after it starts", place)
        if run.pad is not None and run.pad < deepest:
            tallest = quantity(TALLEST, dim.LENGTH, project.units)
            raise InputError(f"its pad is an elevation, and may be at most {tallest} below the roadway", place)
        if len(set(layers)) < len(layers):
            raise InputError(f"layer {max(layers, key=layers.count)} is given twice", place)
        for entry in run.layers:
            if entry.product and entry.product not in products:
                raise InputError(f"there is no product named “{entry.product}”", place)
    for (other, first), (number, second) in pairwise(sorted(enumerate(layout.runs, 1), key=lambda run: run[1].start)):
        if second.start < first.end - 1e-3:
            raise InputError(f"it overlaps run {other}", f"Run {number}")


def verify_obstruction(obstruction: Obstruction) -> None:
    if obstruction.bottom is not None and obstruction.bottom <= obstruction.top:
        raise InputError("its bottom must be deeper than its top")
    if obstruction.back is not None and obstruction.back <= obstruction.front:
        raise InputError("its back must be farther from the facing than its front")
