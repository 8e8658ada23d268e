"""Builds the lumped model of a section: its masses, and the springs between them."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Working
from copestone.core.engine.dynamics.response import force_history
from copestone.core.engine.simulation.constants import ModelConstants
from copestone.core.engine.simulation.network import TAPER, Coordinate, Network, Sink, Spring, plastic
from copestone.core.engine.simulation.stepping import Drive
from copestone.core.engine.simulation.weakest_link import WeakestLink, unknown_strengths, weakest_link
from copestone.core.engine.simulation.wedge import STEEL_MODULUS, TopWedge, top_wedge
from copestone.core.engine.stability.joint_dowels import joint_strength
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.errors import InputError
from copestone.core.model.bars import JointDowels
from copestone.core.model.dynamics import PICKUP, Vehicle
from copestone.core.model.fields import Point
from copestone.core.model.outlines import signed_area
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH, AreaProperties
from copestone.core.sketch.rebar.slab import joint_dowels
from copestone.core.units.registry import DEG, FT, GRAVITY, IN

_STRUCK_WALL = 10 * FT
_TESTED_ANGLE = 25 * DEG
_LIGHTEST_TAIL = 0.02
# A vehicle's crush is over within this time of its first touch.
_CONTACT = 0.15


class RigidMovement(NamedTuple):
    """A body's outward and upward movement at the origin, and its rotation."""

    outward: Array
    upward: Array
    rotation: Array

    def out(self, y: float) -> Array:
        return self.outward + y * self.rotation

    def up(self, x: float) -> Array:
        return self.upward + x * self.rotation

    def turned(self, about: Point, rotation: Array) -> "RigidMovement":
        x, y = about
        return RigidMovement(self.outward - y * rotation, self.upward - x * rotation, self.rotation + rotation)


def _slab_movement(pivot: Point, slide: Array, rock: Array) -> RigidMovement:
    return RigidMovement(slide, 0 * slide, 0 * slide).turned(pivot, rock)


@dataclass
class LumpedModel:
    """`barrier` is the movement of the concrete that is struck, at `height`. The lists hold indexes of springs."""

    section: Section
    body: SlabBody
    constants: ModelConstants
    height: float
    link: WeakestLink | None
    wedge: TopWedge | None
    slab: RigidMovement
    barrier: RigidMovement
    drive: Drive
    network: Network = field(default_factory=Network)
    rigid_parts: tuple[str, ...] = ()
    neighbors: int = 0
    struck_wall: float = 0.0
    gap: float | None = None
    hinge: int | None = None
    friction: int | None = None
    panel: int | None = None
    layers: list[int] = field(default_factory=list)

    def at(self, point: Point) -> RigidMovement:
        """The movement of the concrete that has that corner."""
        on_the_piece = self.link and polygon.is_near(point, self.link.piece, TOUCH)
        return self.barrier if on_the_piece else self.slab


def assemble(section: Section, results: Results, constants: ModelConstants) -> LumpedModel:
    """Raises InputError, with the reason, for a section that cannot be simulated."""
    body, barrier, dynamics = results.detail(SlabBody), section.barrier, section.dynamics
    assert dynamics
    if not (body and barrier and section.moment_slab):
        raise InputError("It needs a moment slab whose stability can be checked.")
    vehicle, history = dynamics.vehicle, None if dynamics.vehicle else force_history(dynamics)
    height = body.load_height
    if vehicle:
        height = min(constants.pickup_height if vehicle.kind == PICKUP else constants.bogie_height, barrier.top)
    if height <= body.pivot[1]:
        raise InputError("The point of rotation is not below the load.")
    if body.center[0] <= body.pivot[0]:
        raise InputError("The slab overturns under its own weight.")
    link = weakest_link(section, results, body, height, _sweep(vehicle, constants) if vehicle else 0.0)
    slab = _slab_movement(body.pivot, Coordinate.SLIDE.alone, Coordinate.ROCK.alone)
    struck = slab.turned(link.cut[0], Coordinate.HINGE.alone) if link else slab
    drive = Drive(struck.out(height), history, history[-1][0] if history else 0.0)
    wedge = top_wedge(section, results, body, constants)
    model = LumpedModel(section, body, constants, height, link, wedge, slab, struck, drive)
    model.rigid_parts = unknown_strengths(results)
    by_others = section.by_others and section.by_others.joint_dowels.strip()
    dowels = section.moment_slab.joint_dowels or (JointDowels() if by_others else None)
    if dowels and dynamics.adjacent_slabs:
        model.neighbors = dynamics.adjacent_slabs
        _add_neighbors(model, dowels)
    _add_struck_slab(model)
    if link:
        _add_hinge(model, link)
    if wedge:
        _add_panel_contact(model, wedge)
    if vehicle:
        _add_vehicle(model, vehicle)
    return model


def _nose(vehicle: Vehicle, constants: ModelConstants) -> tuple[float, float]:
    """The stiffness of the crush, and the share of the mass that strikes first. The rest of a pickup is its tail."""
    if vehicle.kind != PICKUP:
        return constants.bogie_stiffness, 1.0
    oblique = (math.cos(vehicle.impact_angle) / math.cos(_TESTED_ANGLE)) ** 2
    return constants.pickup_stiffness, 1 - (1 - constants.front_share) * oblique


def _sweep(vehicle: Vehicle, constants: ModelConstants) -> float:
    """How far it travels along the barrier while its front is crushed, which takes a quarter of a period."""
    stiffness, share = _nose(vehicle, constants)
    duration = math.pi / 2 * math.sqrt(share * vehicle.weight / GRAVITY / stiffness)
    return vehicle.speed * math.cos(vehicle.impact_angle) * duration


def _add_body(network: Network, weight: float, region: AreaProperties, movement: RigidMovement) -> None:
    """`weight` is per area of the section."""
    network.add_mass(weight * region.area / GRAVITY, movement.out(region.y), movement.up(region.x))
    network.add_mass(weight * region.polar / GRAVITY, movement.rotation)


def _in_soil(model: LumpedModel, sink: Sink, stretch: Array, strength: float) -> Spring:
    constants = model.constants
    spring = plastic(sink, stretch, strength, constants.quake)
    return spring._replace(rate=constants.soil_rate, damping=constants.soil_damping)


def _add_ground(model: LumpedModel, index: int, movement: RigidMovement, count: int, free_ends: int) -> None:
    """The weight of `count` slabs, the ground that they rest on, and the soil's shear on their heels and free ends."""
    network, body, constants = model.network, model.body, model.constants
    rock, weight = movement.rotation, body.weight * count
    moment = weight * (body.center[0] - body.pivot[0])
    network.weight += moment * rock
    network.toppling += weight * (body.center[1] - body.pivot[1]) * rock[:, None] * rock
    network.slab_weights[index] = weight
    network.heave[index] = movement.up(body.center[0]) / GRAVITY
    # The seat only pushes. Loose fill runs in under a lifted heel, and raises it.
    lifted, stiffness = constants.lift_off, moment / constants.lift_off
    seat = Spring(Sink.BASE, rock, stiffness, high=0.0, gap=lifted, forward=constants.infill)
    network.add(seat._replace(damping=constants.soil_damping, rate=constants.soil_rate * body.shape.width))

    shape, holds = body.shape, (1.0 - index, float(index))
    middle, depth = shape.heel - shape.width / 2, max(-min(y for _, y in shape.bearing.on_the_fill), 0.0)
    heel = constants.soil_shear * max(-shape.underside[-1][1], 0.0) * body.length * count
    ends = constants.soil_shear * depth * shape.width * free_ends
    network.add(_in_soil(model, Sink.SOIL, movement.up(shape.heel), heel)._replace(holds=holds))
    network.add(_in_soil(model, Sink.SOIL, movement.up(middle), ends)._replace(holds=holds))
    network.add(_in_soil(model, Sink.SOIL, movement.out(-depth / 2), ends))


def _add_friction(model: LumpedModel, index: int, slide: Array, wall: Array, length: float) -> int | None:
    """Between a length of slab and the wall under it, or firm ground if there is no wall."""
    body = model.body
    stretch, strength = slide - wall if model.wedge else slide, body.friction * body.weight * length / body.length
    return model.network.add(_in_soil(model, Sink.BASE, stretch, strength)._replace(grips=index))


def _add_struck_slab(model: LumpedModel) -> None:
    network, body, wedge = model.network, model.body, model.wedge
    for piece in body.pieces:
        _add_body(network, piece.unit_weight * body.length, piece.region, model.slab)
    _add_ground(model, 0, model.slab, 1, 2 - model.neighbors)
    near = model.struck_wall = min(max(model.link.length if model.link else 0.0, _STRUCK_WALL), body.length)
    slide, rest = Coordinate.SLIDE.alone, body.length - near
    model.friction = _add_friction(model, 0, slide, Coordinate.WALL.alone, near)
    if wedge:
        model.layers = wedge.add_to(network, Coordinate.WALL.alone, near, model.constants)
    if rest > TOUCH:
        _add_friction(model, 0, slide, Coordinate.FAR_WALL.alone, rest)
        if wedge:
            wedge.add_to(network, Coordinate.FAR_WALL.alone, rest, model.constants)


def _add_neighbors(model: LumpedModel, joint: JointDowels) -> None:
    """Each is pushed at one end. It rocks as a whole, but its slide tapers to nothing at its far end."""
    network, body, count, slab = model.network, model.body, model.neighbors, model.section.moment_slab
    assert slab
    slide, rock, wall = Coordinate.NEXT_SLIDE.alone, Coordinate.NEXT_ROCK.alone, Coordinate.NEXT_WALL.alone
    half = body.length * count / 2
    for share in TAPER:
        for piece in body.pieces:
            _add_body(network, piece.unit_weight * half, piece.region, _slab_movement(body.pivot, share * slide, rock))
        _add_friction(model, 1, share * slide, share * wall, half)
        if model.wedge:
            model.wedge.add_to(network, share * wall, half, model.constants)
    at_the_joint = _slab_movement(body.pivot, slide, rock)
    _add_ground(model, 1, at_the_joint, count, 0)
    dowels = joint_dowels(slab, joint)
    for x, y in (dowel.position for dowel in dowels):
        each = (joint_strength(Working(), slab, joint) * count / len(dowels), model.constants.quake)
        across = plastic(Sink.DOWELS, model.slab.out(y) - at_the_joint.out(y), *each)
        upward = plastic(Sink.DOWELS, model.slab.up(x) - at_the_joint.up(x), *each)
        network.add(across._replace(damping=model.constants.concrete_damping))
        network.add(upward._replace(damping=model.constants.concrete_damping, holds=(1.0, -1.0)))


def _add_hinge(model: LumpedModel, link: WeakestLink) -> None:
    network, constants, barrier, slab = model.network, model.constants, model.section.barrier, model.section.moment_slab
    assert barrier and slab
    if abs(signed_area(link.piece)) < 1 * IN**2:
        raise InputError(f"No concrete lies beyond the weakest link, “{link.title}”.")
    region, weight = polygon.region(link.piece), min(barrier.unit_weight, slab.unit_weight) * link.length
    # The piece was counted with the slab. It now moves with the hinge instead.
    _add_body(network, -weight, region, model.slab)
    for share in TAPER if link.tapers else (1.0, 1.0):
        _add_body(network, weight / 2, region, model.slab.turned(link.cut[0], share * Coordinate.HINGE.alone))
    # A cantilever whose curvature at yield is twice the steel's strain over the thickness.
    curvature = 2 * barrier.steel_yield / STEEL_MODULUS / max(math.dist(*link.cut), 1 * IN)
    rotation, moment = curvature * (model.height - link.cut[0][1]) / 3, link.moment * constants.overstrength
    hinge = plastic(Sink.CONCRETE, Coordinate.HINGE.alone, moment, rotation)
    model.hinge = network.add(hinge._replace(damping=constants.concrete_damping, spent_at=constants.spent_rotation))


def _add_panel_contact(model: LumpedModel, wedge: TopWedge) -> None:
    """The inner wall of the recess meets the panel's top, which then bends over the first layer."""
    bearing, wall = model.body.shape.bearing, model.section.wall
    assert wall
    if not bearing.recess or bearing.recess[-1][1] > bearing.top - TOUCH:
        return
    foot, level = bearing.recess[-1], bearing.top
    model.gap = max(foot[0] - bearing.back, 0.0)
    strength = sum(layer.reserve * layer.share for layer in wedge.layers) / wedge.share(level)
    if panel := wall.panel:
        tension = panel.steel_area * panel.steel_yield
        arm = level + wall.layers[wedge.layers[0].number - 1].depth
        lever = max(panel.effective_depth - tension / (1.7 * panel.concrete_strength), panel.effective_depth / 2)
        strength = model.constants.overstrength * tension * lever / max(arm, panel.thickness)
    stretch = model.at(foot).out(level) - wedge.share(level) * Coordinate.WALL.alone
    contact = plastic(Sink.WALL, stretch, strength * model.struck_wall, model.constants.quake)
    model.panel = model.network.add(contact._replace(low=0.0, backward=0.0, gap=model.gap))


def _add_vehicle(model: LumpedModel, vehicle: Vehicle) -> None:
    """A pickup that strikes obliquely does so with its front, and then with its tail."""
    network, constants, angle = model.network, model.constants, vehicle.impact_angle
    speed, (stiffness, front) = vehicle.speed * math.sin(angle), _nose(vehicle, constants)
    unloading, crushed = stiffness * constants.unloading, 1 - 1 / constants.unloading
    parts = ((Coordinate.FRONT, front, 0.0), (Coordinate.TAIL, 1 - front, constants.tail_distance * math.sin(angle)))
    for coordinate, share, distance in parts:
        if share > _LIGHTEST_TAIL:
            network.add_mass(share * vehicle.weight / GRAVITY, coordinate.alone)
            network.speed[coordinate], network.start[coordinate] = speed, -distance
            crush = coordinate.alone - model.drive.movement
            network.add(Spring(Sink.VEHICLE, crush, unloading, low=0.0, forward=crushed))
            model.drive = model.drive._replace(until=distance / speed + _CONTACT)
