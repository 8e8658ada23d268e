"""Diagrams of the wall: pressures and layer forces by depth, loads on the reinforced soil mass, seismic sliding."""

import math
from collections.abc import Iterator

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import IMPACT, LIMIT_STATES, SEISMIC, STATIC
from copestone.core.engine.wall.barrier_load import loaded_wall
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.cases import cases, layer_subject
from copestone.core.engine.wall.external import BLOCKS
from copestone.core.engine.wall.impact import ImpactDiagram
from copestone.core.engine.wall.layers import Layers, LayerState, active_zone
from copestone.core.engine.wall.seismic import SeismicBlock
from copestone.core.figures.drawing.marks import Arrow, Axis, Bounds, Drawing, Figure, Fill, Label, Line, Mark, Plot
from copestone.core.model.fields import Point
from copestone.core.model.ground import BarrierLoad
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch.polygon import rectangle
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import number, quantity

_MODES = {"pullout": "accent", "rupture": "orange", "connection": "violet"}


def limit_states(results: Results) -> list[LimitState]:
    """Those in which the top layer could be checked."""
    checks = (
        (limit_state, results.checks.get(layer_subject(1, limit_state, mode).id))
        for limit_state in LIMIT_STATES
        for mode in _MODES
    )
    return list(dict.fromkeys(limit_state for limit_state, check in checks if check and check.capacity is not None))


def _depth(system: System) -> Axis:
    return Axis("Depth", dim.LENGTH, system, downward=True)


def layer_plot(results: Results, system: System, limit_state: LimitState) -> Plot:
    layers = results.detail(Layers)
    assert layers
    kinds = {state.material.dimension for state in layers.states}
    dimension = next(iter(kinds)) if len(kinds) == 1 else dim.TENSION
    per = "Force per strip or mat" if dimension is dim.FORCE else "Force per length of wall"
    plot = Plot(f"Each layer, {limit_state.name}", Axis(per, dimension, system), _depth(system))
    curves = {}
    for mode in _MODES:
        demands, capacities = [], []
        for state in layers.states:
            check = results.checks.get(layer_subject(state.number, limit_state, mode).id)
            if check and check.demand is not None and check.capacity is not None:
                share = 1 / (state.layer.spacing or 1.0) if check.dimension is not dimension else 1.0
                demands.append((check.demand * share, state.layer.depth))
                capacities.append((check.capacity * share, state.layer.depth))
        if demands:
            curves[mode] = demands, capacities
    alike = len({tuple(demands) for demands, _ in curves.values()}) == 1
    if alike:
        plot.add("Demand", next(iter(curves.values()))[0], "series_muted", "dot")
    for mode, (demands, capacities) in curves.items():
        if not alike and (mode != "connection" or demands != curves.get("rupture", [None])[0]):
            plot.add(f"{mode.capitalize()} demand", demands, f"series_{_MODES[mode]}", "dot")
        plot.add(f"{mode.capitalize()} capacity", capacities, f"dashed_{_MODES[mode]}", "square")
    return plot


def _added(state: LayerState, of_barrier: bool | None = None) -> float:
    """The unfactored load on a layer from the barrier, from the other strip loads, or with None from all."""
    strips = (each for each in state.strips if of_barrier in (None, isinstance(each.strip, BarrierLoad)))
    return sum(each.from_vertical + each.from_horizontal for each in strips)


def _height(state: LayerState) -> float:
    return max(state.band[1] - state.band[0], 1e-9)


def pressures(section: Section, results: Results, system: System) -> list[Figure]:
    layers, impact = results.detail(Layers), results.detail(ImpactDiagram) or ImpactDiagram()
    assert layers
    if impact.line_loads:
        plot = Plot("Line load versus depth", Axis("Line load", dim.TENSION, system), _depth(system))
        plot.add(
            "Static, factored", [(state.load, state.layer.depth) for state in layers.states], "series_muted", "dot"
        )
    else:
        plot = Plot("Pressure versus depth", Axis("Pressure", dim.PRESSURE, system), _depth(system))
        static = [
            (pressure + _added(state) / _height(state), depth)
            for state in layers.states
            for pressure, depth in zip(state.pressures, state.band, strict=True)
        ]
        plot.add("Static", static, "series_muted")
    for name, style, of_barrier in (("strip loads", "dashed_teal", False), ("barrier's weight", "dashed_violet", True)):
        shares = [(_added(state, of_barrier), state) for state in layers.states]
        if any(load for load, _ in shares) and impact.line_loads:
            plot.add(f"From {name}, unfactored", [(load, state.layer.depth) for load, state in shares], style, "dot")
        elif any(load for load, _ in shares):
            plot.add(f"From {name}", [(load / _height(state), z) for load, state in shares for z in state.band], style)
    for mode in ("rupture", "pullout"):
        name, style = f"Impact, {mode}", f"series_{_MODES[mode]}"
        if points := impact.pressures.get(mode):
            plot.add(name, [(0, points[0][1]), *points, (0, points[-1][1])], style)
        if points := impact.line_loads.get(mode):
            plot.mark(name, points, style, "triangle")
    return [plot, layer_plot(results, system, IMPACT if IMPACT in limit_states(results) else STATIC)]


def _leaning(wall: Wall, x: float, y: float) -> Point:
    """`x` is from the face at the level `y`. A batter that the checks ignore is not shown."""
    return x + min(y, wall.height) * math.tan(wall.batter_in_use), y


def _bounds(wall: Wall) -> Bounds:
    length = wall.reinforcement_length
    return 0, 0, *_leaning(wall, length, wall.height + wall.rise(length))


def _mass(wall: Wall) -> Iterator[Mark]:
    """The reinforced soil mass, with as much of each strip load as stands on it."""
    length, height = wall.reinforcement_length, wall.height

    def top(start: float, end: float, above: float = 0.0) -> list[Point]:
        xs = (start, min(max(wall.crest, start), end), end)
        return [_leaning(wall, x, height + wall.rise(x) + above) for x in xs]

    yield Fill([(0, 0), (length, 0), _leaning(wall, length, height), *top(0, length)[::-1]], "overburden")
    if wall.top_fill:
        corners = rectangle(0, max(height - wall.top_fill.thickness, 0), length, height)
        yield Fill([_leaning(wall, *corner) for corner in corners], "top_fill")
    yield Line([(0, 0), _leaning(wall, 0, height)], "facing")
    for strip in wall.strip_loads:
        start, end = strip.distance - strip.width / 2, min(strip.distance + strip.width / 2, length)
        if start < end:
            style = "live_pressure" if strip.kind == "live" else "pressure"
            yield Fill([*top(start, end), *top(start, end, 0.04 * height)[::-1]], style)


def free_body(title: str, wall: Wall, body: FreeBody, system: System) -> Drawing:
    wall = wall.as_block()
    length, depth = wall.reinforcement_length, wall.height / 8
    unit = dim.LINE_LOAD.unit(system)
    _, _, back, top = _bounds(wall)
    bounds = (0, -depth, back + 0.6 * length, top)
    drawing = Drawing(f"{title}, {unit.label}", bounds, margin=(40, 34))
    drawing.add(*_mass(wall))
    if body.width:
        pressure = quantity(body.pressure, dim.BEARING, system, 3)
        drawing.add(Fill(rectangle(0, -depth, body.width, 0), "pressure"))
        drawing.add(Label((body.width / 2, -depth), f"{pressure} factored", "force", (0, -1)))

    # The barrier's weight is the last of the strip loads.
    barrier = [f"s{count}" for count, strip in enumerate(wall.strip_loads, 1) if isinstance(strip, BarrierLoad)]

    def words(load: Load) -> str:
        text = f"{load.name.replace('_', '', 1).replace('_', ',')} = {number(abs(load.force) / unit.size, 3)}"
        return f"{text}\n(barrier)" if load.of_a_strip and load.name.endswith(tuple(barrier)) else text

    on_the_back: dict[float, list[Load]] = {}
    # Where there is no room for a label at each arrow on top, they are listed, from the face back.
    on_top = [load for load in body.loads if load.x < length and (load.y > wall.height - 1e-6 or load.name == "V_t")]
    on_top = sorted(on_top, key=lambda load: load.x) if wall.top_fill or any(load.of_a_strip for load in on_top) else []
    for load in body.loads:
        at, sign = _leaning(wall, load.x, load.y), -1 if load.force > 0 else 1
        text = "" if load in on_top else words(load)
        if load.x >= length:
            on_the_back.setdefault(load.y, []).append(load)
        elif load.outward:
            drawing.add(Arrow(at, (sign, 0), text, "load", -22 if load.kind == "inertia" else 22))
        else:
            drawing.add(Arrow(at, (0, sign), text, "force", -16 if load.name == "V_1" and not wall.top_fill else 14))
    # Thrusts that meet at one point share a label, so that none is taken for another's.
    crowded = sum(map(len, on_the_back.values())) > 2
    if crowded:
        # They are listed beside the mass instead, in the order of their arrows.
        listed = (words(load) for y in sorted(on_the_back, reverse=True) for load in on_the_back[y])
        drawing.add(Label((back + 0.3 * length, wall.height / 2), "\n".join(listed), "load", (1, 0)))
        drawing.bounds = (0, -depth, back + 1.2 * length, top)
    if on_top:
        drawing.add(Label((0, wall.height / 2), "\n".join(["On top:", *map(words, on_top)]), "force", (-1, 0)))
        drawing.bounds = (-0.9 * length, *drawing.bounds[1:])
    for y, loads in on_the_back.items():
        at, sign = _leaning(wall, length, y), -1 if loads[0].force > 0 else 1
        drawing.add(Arrow(at, (sign, 0), "" if crowded else "\n".join(map(words, loads)), "load", 22))
        drawing.marks += [Arrow(at, (0, sign), "", "load", -14) for load in loads if not load.outward]
    return drawing


def _impact_loads(wall: Wall, impact: ImpactDiagram, system: System) -> Drawing:
    """The impact acts on the top layers alone, so the reinforced soil mass has no free body for it."""
    length, height = wall.reinforcement_length, wall.height
    drawing = Drawing("Impact loads, for rupture", _bounds(wall), margin=(20, 12))
    drawing.add(*_mass(wall))
    points = impact.pressures.get("rupture", [])
    if greatest := max((pressure for pressure, _ in points), default=0.0):
        outline = [_leaning(wall, 0.45 * length * pressure / greatest, height - depth) for pressure, depth in points]
        drawing.add(Fill([_leaning(wall, 0, outline[0][1]), *outline, _leaning(wall, 0, outline[-1][1])], "pressure"))
        for pressure in dict.fromkeys(pressure for pressure, _ in points if pressure):
            at = [corner for corner, point in zip(outline, points, strict=True) if point[0] == pressure]
            words = quantity(pressure, dim.PRESSURE, system, 3)
            drawing.add(Label((at[0][0], (at[0][1] + at[-1][1]) / 2), words, "force", (1, 0)))
    for load, depth in impact.line_loads.get("rupture", []):
        drawing.add(
            Arrow(_leaning(wall, 0, height - depth), (-1, 0), quantity(load, dim.TENSION, system, 3), "load", 22)
        )
    return drawing


def _loads(wall: Wall, results: Results, system: System, limit_state: LimitState) -> Drawing | None:
    """None if the case's loads are not known. Those of another case are never shown in their place."""
    if limit_state == IMPACT:
        impact = results.detail(ImpactDiagram)
        return _impact_loads(wall, impact, system) if impact else None
    if limit_state == SEISMIC:
        shaken = results.detail(SeismicBlock)
        return free_body("Seismic loads", wall, shaken.body, system) if shaken and shaken.body else None
    found = results.detail(BLOCKS[limit_state])
    if not found:
        return None
    name = "Static" if limit_state == STATIC else limit_state.name.capitalize()
    drawing = free_body(f"{name} loads", wall, found.body, system)
    for case in cases(wall):
        if case.limit_state == limit_state and case.wet:
            drawing.add(Line([_leaning(wall, x, case.inside) for x in (0, wall.block_length)], "water"))
    return drawing


def soil_mass(section: Section, results: Results, system: System, limit_state: LimitState = STATIC) -> list[Figure]:
    wall, layers = loaded_wall(section), results.detail(Layers)
    loads = _loads(wall, results, system, limit_state)
    figures: list[Figure] = [loads] if loads else []
    if layers:
        zone = Drawing("Active zone", _bounds(wall), margin=(14, 14))
        active = active_zone(wall, layers.states[0].material.product.is_steel)
        zone.add(*_mass(wall), Fill([_leaning(wall, *corner) for corner in active], "zone"))
        for state in layers.states:
            y = wall.height - state.layer.depth
            checks = (results.checks.get(layer_subject(state.number, limit_state, mode).id) for mode in _MODES)
            passes = all(check.status == "pass" for check in checks if check)
            zone.add(Line([_leaning(wall, 0, y), _leaning(wall, state.length, y)], "layer" if passes else "fault"))
            if not passes:
                zone.add(Label(_leaning(wall, state.length, y), "✗", "fault", (1, 0)))
        figures += [zone, layer_plot(results, system, limit_state)]
    return figures


def seismic(section: Section, results: Results, system: System) -> list[Figure]:
    found = results.detail(SeismicBlock)
    assert found and section.wall
    plot = Plot(
        "Sliding versus acceleration", Axis("k, in g", dim.NUMBER, system), Axis("Force", dim.LINE_LOAD, system)
    )
    curve = found.curve
    plot.add("Driving", [(k, driving) for k, driving, _ in curve], "series_orange")
    plot.add("Resisting", [(k, resisting) for k, _, resisting in curve], "series_accent")
    top = max((max(row[1:]) for row in curve), default=1.0)
    plot.add(f"kmax = {found.peak:.3f}", [(found.peak, 0), (found.peak, top)], "limit")
    if found.yield_coefficient is not None:
        k = found.yield_coefficient
        plot.add(f"ky = {k:.3f}", [(k, 0), (k, top)], "dashed_violet")
    if not found.body:
        return [plot]
    return [free_body("Seismic loads", loaded_wall(section), found.body, system), plot]
