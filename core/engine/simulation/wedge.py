"""The top of the wall: the facing and the wedge of fill under the slab, held by the layers that cross it."""

import math
from typing import NamedTuple

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import Results
from copestone.core.engine.simulation.constants import ModelConstants
from copestone.core.engine.simulation.network import Network, Sink, Spring
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.engine.wall.impact import influence_depth
from copestone.core.engine.wall.layers import Layers, LayerState
from copestone.core.model.materials import wire_area
from copestone.core.model.section import Section
from copestone.core.units.registry import GRAVITY, KSI, PCF

STEEL_MODULUS = 29000 * KSI
_PANEL_WEIGHT = 150 * PCF
# A layer with no strength to spare over its static load keeps this share, so that it still has a spring.
_LEAST_RESERVE = 1e-3
# How much stiffer the fill is against the panel's return than the layers are. It affects only the rebound.
_PASSIVE = 10.0


class HoldingLayer(NamedTuple):
    """Per length of wall. It moves by `share` of the wedge's top, and yields at `reserve` above its static load.

    `spacing` is that of its strips or mats, and None for a geosynthetic. Only a mat has more `wires` than one.
    """

    number: int
    share: float
    stiffness: float
    reserve: float
    ruptures: bool
    spacing: float | None
    wires: int


class TopWedge(NamedTuple):
    """Its movement falls linearly from the level `top` to nothing, `depth` below it. `mass` is per length of wall."""

    top: float
    depth: float
    mass: float
    layers: tuple[HoldingLayer, ...]

    def share(self, y: float) -> float:
        return max(1 - (self.top - y) / self.depth, 0.0)

    def add_to(self, network: Network, movement: Array, length: float, constants: ModelConstants) -> list[int]:
        """Adds a stretch of the wall, and returns its layers' springs."""
        network.add_mass(self.mass * length, movement)
        # It cannot swing back into the fill, which follows part of its movement.
        behind = _PASSIVE * length * sum(layer.stiffness * layer.share**2 for layer in self.layers)
        backstop = Spring(Sink.WALL, movement, behind, high=0.0, forward=constants.infill)
        network.add(backstop._replace(damping=constants.soil_damping))
        first = len(network.springs)
        for layer in self.layers:
            stretch, stiffness, high = layer.share * movement, layer.stiffness * length, layer.reserve * length
            network.add(Spring(Sink.WALL, stretch, stiffness, high=high, forward=1.0, damping=constants.soil_damping))
        return list(range(first, len(network.springs)))


def top_wedge(section: Section, results: Results, body: SlabBody, constants: ModelConstants) -> TopWedge | None:
    """None where no layer lies within the depth that the slab loads."""
    wall, slab, layers = section.wall, section.moment_slab, results.detail(Layers)
    if not (wall and slab and layers):
        return None
    fill, width, bearing, underside = wall.reinforced_fill, body.shape.width, body.shape.bearing, slab.underside
    depth = min(influence_depth(width, fill.friction_angle), wall.height - underside)
    holding = tuple(
        _holding(state, share, underside, fill.unit_weight, constants)
        for state in layers.states
        if depth > 0 and 0.01 < (share := 1 - (state.layer.depth - underside) / depth) <= 1
    )
    facing = (bearing.back - bearing.front) * (wall.blocks.unit_weight if wall.blocks else _PANEL_WEIGHT)
    # A triangle of fill and a rectangle of facing, each weighted by the square of its movement.
    mass = depth * (fill.unit_weight * width / 4 + facing / 3) / GRAVITY
    return TopWedge(-underside, depth, mass, holding) if holding else None


def _holding(
    state: LayerState, share: float, underside: float, unit_weight: float, constants: ModelConstants
) -> HoldingLayer:
    material, product = state.material, state.material.product
    spacing = state.layer.spacing if material.is_steel else None
    each, wires = spacing or 1.0, product.wires if product.kind == "bar mat" else 1
    grip = state.friction * material.scale * unit_weight * state.layer.depth
    pullout = grip * 2 * material.breadth * state.length / each
    if material.is_steel:
        area = wires * wire_area(product.wire_size) if product.kind == "bar mat" else product.width * product.thickness
        axial, strength = STEEL_MODULUS * area / each, min(material.strength, material.connection or math.inf) / each
        pullout *= constants.pullout_factor
    else:
        # There is no creep in an impact.
        strength = min(material.strength, material.connection or math.inf) * product.creep_factor
        axial = product.ultimate_strength * product.coverage / constants.breaking_strain
    static = sum(state.pressures) / 2 * max(state.band[1] - max(state.band[0], underside), 0.0)
    reserve = max(min(pullout, strength) - static, _LEAST_RESERVE * pullout)
    # The soil's slip and the layer's own stretch are in series. Its tension falls linearly along it.
    stiffness = 1 / (constants.pullout_slip / pullout + state.length / (2 * axial))
    return HoldingLayer(state.number, share, stiffness, reserve, strength < pullout, spacing, wires)
