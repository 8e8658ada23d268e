"""Cuts sliding masses into slices and finds the loads on them.

Water comes down exactly to buoyant weights, seepage where its table slopes, and one unbalanced thrust on the plane of
the face. The forces between slices are then effective forces.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.slope import forces
from copestone.core.slope.critical import OptionalLoad
from copestone.core.slope.forces import SliceBases, SliceForces
from copestone.core.slope.outline import ROUNDING
from copestone.core.slope.section import SlopeSection
from copestone.core.slope.surfaces import Mask, falling_through, interpolate_rows, rising_through


@dataclass(frozen=True)
class Slices:
    """One row for each surface. Slices of no width pad the rows, and carry no load."""

    x: Array
    y: Array
    """The middle of the base."""
    width: Array
    length: Array
    sin: Array
    cos: Array
    cohesion: Array
    friction: Array
    """tan φ."""
    pore_pressure: Array
    weight: Array
    """Effective weight, with the loads on the ground."""
    horizontal_load: Array
    """Toward the exit. Reinforcement that is applied whole is taken off it."""
    tie: Array
    """Horizontal reinforcement force, away from the exit, that the factor of safety divides."""
    moment: Array
    tie_moment: Array
    """Counterclockwise, of the loads and of the ties about the middles of their slices' bases, summed over the row."""
    buried: Mask
    """Whether the surface stays in the ground from end to end."""
    loads: tuple[SliceForces, ...]
    """The parts of `weight`, `horizontal_load` and `moment` that may be absent, in the order of `optional_loads`."""

    def rows(self, chosen: Mask) -> "Slices":
        arrays = {name: value[chosen] for name, value in vars(self).items() if name != "loads"}
        return Slices(**arrays, loads=tuple(SliceForces(*(part[chosen] for part in load)) for load in self.loads))

    def without(self, left_off: Mask) -> "Slices":
        weight, push, moment = self.weight, self.horizontal_load, self.moment
        for load, off in zip(self.loads, left_off, strict=True):
            weight, push = weight - load.weight * off[:, None], push - load.push * off[:, None]
            moment = moment - load.moment * off
        return replace(self, weight=weight, horizontal_load=push, moment=moment, loads=())


def optional_loads(section: SlopeSection) -> list[OptionalLoad]:
    sizes = {OptionalLoad("traffic"): section.surcharge, OptionalLoad("downward shaking"): section.kv}
    for place, load in enumerate(section.loads):
        sizes |= {OptionalLoad("vertical", place): load.vertical, OptionalLoad("horizontal", place): load.horizontal}
    return [load for load, size in sizes.items() if size]


def cut(section: SlopeSection, nodes_x: Array, nodes_y: Array) -> Slices:
    edges = _edges(section, nodes_x, nodes_y)
    levels = interpolate_rows(edges, nodes_x, nodes_y)
    rounding = ROUNDING * (edges[:, -1:] - edges[:, :1])
    width, rise = np.diff(edges), np.diff(levels)
    real = width > rounding
    x, y = edges[:, :-1] + width / 2, levels[:, :-1] + rise / 2
    width, rise = width * real, rise * real
    length = np.sqrt(width * width + rise * rise)
    sin, cos = rise / (length + ~real), (width + ~real) / (length + ~real)

    top, slope = section.ground.level_and_slope(x)
    minimum_cover = top - y - np.abs(slope * width - rise) / 2
    buried = np.where(real, minimum_cover, 0).min(axis=1) >= -100 * rounding[:, 0]
    bases, columns = SliceBases(edges, x, y, top, slope), section.columns(x, y, top, rounding)

    soil_weight, rows = columns.stress * width, np.arange(len(x))
    weight, push = soil_weight * (1 - section.kv), section.kh * soil_weight
    moment = section.kh * np.vecdot(columns.moment, width)
    loads = _optional_forces(section, bases, soil_weight)
    applied, pore_pressure = list(loads), np.zeros_like(x)
    if (wall := section.wall) and (water := section.water):
        in_the_soil, pore_pressure = forces.water_forces(water, bases, width)
        applied.append(in_the_soil)
        first = rows, np.argmax(real & (x > 0), axis=1)
        thrust, about_base = forces.unbalanced_water(water, levels[first], wall.height)
        push[first] += thrust
        moment += about_base - thrust * y[first]
        if wall.lean:
            # On a battered face the same pressure lifts.
            thrust, about_base = forces.unbalanced_water(water, np.maximum(levels[first], 0), wall.height)
            weight[first] -= wall.lean * thrust
            moment += wall.lean * (wall.lean * about_base - thrust * x[first])
    for each in applied:
        weight += each.weight
        push += each.push
        moment += each.moment

    tie, tie_moment = np.zeros_like(x), np.zeros(len(x))
    if wall and section.ties:
        ties = forces.tie_forces(section, nodes_x, nodes_y)
        index = _slice_at(ties.x, edges, real) + rows[:, None] * x.shape[1]
        pull = np.bincount(index.ravel(), ties.force.ravel(), x.size).reshape(x.shape)
        turning = -np.vecdot(ties.force, section.tie_table.level - y.ravel()[index])
        if wall.ties_whole:
            push, moment = push - pull, moment + turning
        else:
            tie, tie_moment = tie + pull, turning

    cohesion = np.array([each.cohesion for each in section.soils], dtype=float)[columns.soil]
    friction = np.tan([each.friction_angle for each in section.soils])[columns.soil]
    base = (x, y, width, length, sin, cos, cohesion, friction, pore_pressure)
    return Slices(*base, weight, push, tie, moment, tie_moment, buried, loads)


def _optional_forces(section: SlopeSection, bases: SliceBases, soil_weight: Array) -> tuple[SliceForces, ...]:
    found = []
    for kind, index in optional_loads(section):
        if kind == "traffic":
            found.append(forces.traffic_forces(section, bases))
        elif kind == "downward shaking":
            found.append(SliceForces(2 * section.kv * soil_weight, 0 * soil_weight, np.zeros(len(soil_weight))))
        else:
            found.append(forces.load_forces(section, section.loads[index], bases, kind == "vertical"))
    return tuple(found)


def _edges(section: SlopeSection, x: Array, y: Array) -> Array:
    """The surfaces' own nodes, and every x at which the ground, its traffic or the soil at the base changes."""
    breaks = set(section.ground.x[1:-1].tolist())
    columns, levels = [x], [stratum.top for stratum in section.strata]
    if levels:
        columns.append(falling_through(np.array(levels), x, y))
    if section.surcharge:
        breaks.add(section.surcharge_from)
    if wall := section.wall:
        breaks |= {0.0, wall.length, wall.length + wall.lean * wall.height}
        levels += [0.0, wall.height] if section.ground.y[-1] > wall.height else [0.0]
        if wall.top_fill:
            levels.append(wall.height - wall.top_fill_thickness)
        if section.water and not section.water.flood:
            # Where the ground in front falls below the groundwater, the water table bends.
            breaks.add(float(np.interp(section.water.outside, section.ground.y, section.ground.x)))
        if wall.lean:
            columns.append(rising_through(np.array([wall.length]), x, x - wall.lean * np.maximum(y, 0)))
    if levels:
        columns.append(rising_through(np.array(levels), x, y))
    columns.append(np.clip(np.array(sorted(breaks)), x[:, :1], x[:, -1:]))
    return np.sort(np.hstack(columns), axis=1)


def _slice_at(x: Array, edges: Array, real: Mask) -> NDArray[np.intp]:
    """The slice that holds each x, never one of no width."""
    numbers = np.arange(edges.shape[1])
    index = interpolate_rows(x, edges, np.broadcast_to(numbers.astype(float), edges.shape)).astype(np.intp)
    last_real = np.maximum.accumulate(np.where(real, numbers[:-1], real.argmax(axis=1)[:, None]), axis=1)
    return np.take_along_axis(last_real, np.minimum(index, real.shape[1] - 1), axis=1)
