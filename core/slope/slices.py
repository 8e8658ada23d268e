"""Cuts sliding masses into slices and finds the loads on them.

Water is hydrostatic on each side of the face, so it comes down exactly to buoyant weights and one unbalanced thrust
on the plane of the face. The forces between slices are then effective forces.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from copestone.core.calc.kinds import Array
from copestone.core.slope.ground import SlopeSoil, Tie, Water
from copestone.core.slope.outline import ROUNDING, Polyline
from copestone.core.slope.surfaces import Mask, interpolate_rows, rising_through


@dataclass(frozen=True)
class ReinforcedBlock:
    """What stands on the foundation behind the face."""

    height: float
    length: float
    reinforced: SlopeSoil
    retained: SlopeSoil


@dataclass(frozen=True)
class SlopeSection:
    ground: Polyline
    foundation: SlopeSoil
    block: ReinforcedBlock | None = None
    surcharge: float = 0.0
    surcharge_from: float = 0.0
    ties: tuple[Tie, ...] = ()
    water: Water | None = None
    line_loads: tuple[tuple[float, float], ...] = ()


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
    """Horizontal load, toward the exit."""
    tie: Array
    """Unfactored horizontal reinforcement force, away from the exit."""
    moment: Array
    tie_moment: Array
    """Counterclockwise, of the loads and of the ties about the middles of their slices' bases, summed over the row."""
    buried: Mask
    """Whether the surface stays in the ground from end to end."""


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

    soils, soil = [section.foundation], np.zeros(x.shape, dtype=np.intp)
    stress = section.foundation.unit_weight * (top - y)
    if block := section.block:
        soils += [block.reinforced, block.retained]
        fill = (x > 0).astype(np.intp) + (x > block.length)
        extra_weight = np.array([each.unit_weight - section.foundation.unit_weight for each in soils])
        stress += extra_weight[fill] * np.maximum(top - np.maximum(y, 0), 0)
        # A surface along the base itself runs in the foundation.
        soil = fill * (y > rounding)
    if section.surcharge:
        stress += section.surcharge * (x > section.surcharge_from)

    rows = np.arange(len(x))
    pore_pressure, horizontal_load, moment = np.zeros_like(x), np.zeros_like(x), np.zeros(len(x))
    if block and (water := section.water):
        table = np.where(x > 0, water.inside, water.outside)
        pore_pressure = water.unit_weight * np.maximum(table - y, 0)
        stress -= water.unit_weight * np.maximum(np.minimum(table, top) - y, 0)
        behind_face = np.argmax(real & (x > 0), axis=1)
        thrust, about_base = _unbalanced_water(water, levels[rows, behind_face], block.height)
        horizontal_load[rows, behind_face] = thrust
        moment += about_base - thrust * y[rows, behind_face]

    weight = stress * width
    for place, force in section.line_loads:
        carried = force * ((edges[:, 0] <= place) & (place <= edges[:, -1]))
        under = _slice_at(np.full((len(x), 1), place), edges, real)[:, 0]
        weight[rows, under] += carried
        moment -= carried * (place - x[rows, under])

    tie, tie_moment = np.zeros_like(x), np.zeros(len(x))
    if block and section.ties:
        tie_levels = np.array([each.level for each in section.ties], dtype=float)
        crossing = rising_through(tie_levels, nodes_x, nodes_y)
        # A surface that leaves the face at a layer's own level passes just above it.
        crossed = (tie_levels > nodes_y[:, :1]) | (nodes_x[:, :1] < 0)
        pull = _tie_forces(section, block, crossing) * crossed
        index = _slice_at(crossing, edges, real) + rows[:, None] * x.shape[1]
        tie += np.bincount(index.ravel(), pull.ravel(), x.size).reshape(x.shape)
        tie_moment -= (pull * (tie_levels - y.ravel()[index])).sum(axis=1)

    cohesion = np.array([each.cohesion for each in soils], dtype=float)[soil]
    friction = np.tan([each.friction_angle for each in soils])[soil]
    return Slices(
        x,
        y,
        width,
        length,
        sin,
        cos,
        cohesion,
        friction,
        pore_pressure,
        weight,
        horizontal_load,
        tie,
        moment,
        tie_moment,
        buried,
    )


def _edges(section: SlopeSection, x: Array, y: Array) -> Array:
    """The surfaces' own nodes, and every x at which the ground, its load or the soil at the base changes."""
    breaks = set(section.ground.x[1:-1].tolist())
    columns = [x]
    if section.surcharge:
        breaks.add(section.surcharge_from)
    if section.block:
        breaks |= {0.0, section.block.length}
        columns.append(rising_through(np.zeros(1), x, y))
    columns.append(np.clip(np.array(sorted(breaks)), x[:, :1], x[:, -1:]))
    return np.sort(np.hstack(columns), axis=1)


def _slice_at(x: Array, edges: Array, real: Mask) -> NDArray[np.intp]:
    """The slice that holds each x, never one of no width."""
    numbers = np.arange(edges.shape[1])
    index = interpolate_rows(x, edges, np.broadcast_to(numbers.astype(float), edges.shape)).astype(np.intp)
    last_real = np.maximum.accumulate(np.where(real, numbers[:-1], real.argmax(axis=1)[:, None]), axis=1)
    return np.take_along_axis(last_real, np.minimum(index, real.shape[1] - 1), axis=1)


def _unbalanced_water(water: Water, bottom: Array, top: float) -> tuple[Array, Array]:
    """The net outward thrust on the plane of the face between two levels, and its moment about y = 0."""
    thrust, moment = np.zeros_like(bottom), np.zeros_like(bottom)
    for table, unit_weight in ((water.inside, water.unit_weight), (water.outside, -water.unit_weight)):
        deep, shallow = np.maximum(table - bottom, 0), max(table - top, 0)
        force = unit_weight * (deep**2 - shallow**2) / 2
        thrust += force
        moment += force * table - unit_weight * (deep**3 - shallow**3) / 3
    return thrust, moment


def _tie_forces(section: SlopeSection, block: ReinforcedBlock, crossing: Array) -> Array:
    """The minimum of rupture, pullout behind the surface, and the connection with pullout in front of it."""
    level, length, strength, facing_strength, pullout_coefficient = np.array(
        [(tie.level, tie.length, tie.strength, tie.facing_strength, tie.pullout_coefficient) for tie in section.ties],
        dtype=float,
    ).T
    # Surcharges may be traffic, so only the soil presses on a layer.
    x = np.linspace(0, length.max(), 33)
    middle = (x[:-1] + x[1:]) / 2
    top = section.ground.level(middle)[:, None]
    unit_weight = np.where(middle > block.length, block.retained.unit_weight, block.reinforced.unit_weight)
    stress = unit_weight[:, None] * (top - level)
    if water := section.water:
        stress -= water.unit_weight * np.maximum(np.minimum(water.inside, top) - level, 0)
    resistance = np.vstack(
        [np.zeros_like(level), np.cumsum(np.maximum(stress, 0) * pullout_coefficient * x[1], axis=0)]
    ).T
    ends = np.column_stack([crossing.T, length])
    pullout = interpolate_rows(ends, np.broadcast_to(x, resistance.shape), resistance).T
    in_front, behind = pullout[:-1], np.maximum(pullout[-1] - pullout[:-1], 0)
    forces: Array = np.minimum(np.minimum(strength, behind), facing_strength + in_front)
    return forces
