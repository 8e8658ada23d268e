"""The forces on slices other than the soil's weight: loads on the ground, water and reinforcement."""

from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.slope.ground import SurfaceLoad, Water
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.surfaces import interpolate_rows, rising_through

# A line load is spread over this share of the section's width.
LINE_WIDTH = 1e-7


class SliceBases(NamedTuple):
    """One row for each surface. `x` and `y` are the middles of the bases, and `top` is the ground above them."""

    edges: Array
    x: Array
    y: Array
    top: Array
    slope: Array
    """Of the ground."""


class SliceForces(NamedTuple):
    """Downward, and toward the exit. `moment` is counterclockwise about the middles of the bases, summed over a row."""

    weight: Array
    push: Array
    moment: Array


class TieForces(NamedTuple):
    """One row for each surface, and one column for each tie. The force is the least of three limits."""

    x: Array
    force: Array
    behind: Array
    """The pullout resistance behind the surface."""
    in_front: Array
    """The connection's strength, with the pullout resistance in front of the surface."""


def traffic_forces(section: SlopeSection, bases: SliceBases) -> SliceForces:
    return _spread(bases, section.surcharge_from, np.inf, section.surcharge, 0.0)


def load_forces(section: SlopeSection, load: SurfaceLoad, bases: SliceBases, vertical: bool) -> SliceForces:
    """Of its `vertical` part, with any inertia, or else of its horizontal part."""
    width = max(load.end - load.start, LINE_WIDTH * float(section.ground.x[-1] - section.ground.x[0]))
    pressure, end = load.vertical / width, load.start + width
    if not vertical:
        return _spread(bases, load.start, end, 0.0, load.horizontal / width)
    kh, kv = (section.kh, section.kv) if load.has_mass else (0.0, 0.0)
    weight, push, moment = _spread(bases, load.start, end, pressure * (1 + kv), pressure * kh)
    return SliceForces(weight, push, moment + load.overhang * weight.sum(axis=1))


def _spread(bases: SliceBases, start: float, end: float, pressure: float, shear: float) -> SliceForces:
    covered = np.clip(bases.edges, start, end)
    width = np.diff(covered)
    offset = covered[:, :-1] + width / 2 - bases.x
    moment = -pressure * np.vecdot(width, offset)
    if shear:
        moment += shear * np.vecdot(width, bases.top + bases.slope * offset - bases.y)
    return SliceForces(pressure * width, shear * width, moment)


def water_forces(water: Water, bases: SliceBases, width: Array) -> tuple[SliceForces, Array]:
    """Buoyancy and seepage, and the pore pressure on each base."""
    table = np.where(bases.x > 0, water.inside, water.outside)
    submerged = np.maximum(np.minimum(table, bases.top) - bases.y, 0)
    buoyancy = water.unit_weight * submerged * width
    if water.flood:
        pore_pressure = water.unit_weight * np.maximum(table - bases.y, 0)
        return SliceForces(-buoyancy, np.zeros_like(width), np.zeros(len(width))), pore_pressure
    # Where the water table follows the ground down, its slope drives the soil.
    seepage = buoyancy * bases.slope * ((table > bases.top) & (bases.x < 0))
    return SliceForces(-buoyancy, seepage, np.vecdot(seepage, submerged) / 2), water.unit_weight * submerged


def unbalanced_water(water: Water, bottom: Array, top: float) -> tuple[Array, Array]:
    """The net outward thrust on the plane of the face between two levels, and its moment about y = 0."""
    thrust, moment = np.zeros_like(bottom), np.zeros_like(bottom)
    for table, unit_weight in ((water.inside, water.unit_weight), (water.outside, -water.unit_weight)):
        deep, shallow = np.maximum(table - bottom, 0), max(table - top, 0)
        force = unit_weight * (deep**2 - shallow**2) / 2
        thrust += force
        moment += force * table - unit_weight * (deep**3 - shallow**3) / 3
    return thrust, moment


def tie_forces(section: SlopeSection, nodes_x: Array, nodes_y: Array) -> TieForces:
    table = section.tie_table
    x = rising_through(table.level, nodes_x, nodes_y)
    pullout = interpolate_rows(x.T, table.x, table.pullout).T
    behind, in_front = np.maximum(table.pullout[:, -1] - pullout, 0), table.facing_strength + pullout
    # A surface that leaves the face at a layer's own level passes just above it.
    crossed = (table.level > nodes_y[:, :1]) | (nodes_x[:, :1] < 0)
    return TieForces(x, np.minimum(np.minimum(table.strength, behind), in_front) * crossed, behind, in_front)
