"""Diagrams of the wall: pressures and layer forces by depth, loads on the reinforced soil mass, seismic sliding."""

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import LimitState
from copestone.core.engine.components import IMPACT, LIMIT_STATES, SEISMIC, STATIC
from copestone.core.engine.wall.block import FreeBody, Load
from copestone.core.engine.wall.cases import cases, layer_subject
from copestone.core.engine.wall.external import BLOCKS
from copestone.core.engine.wall.impact import ImpactDiagram
from copestone.core.engine.wall.layers import Layers, active_zone
from copestone.core.engine.wall.seismic import SeismicBlock
from copestone.core.figures.drawing.marks import Arrow, Axis, Drawing, Figure, Fill, Label, Line, Plot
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
        static = [point for state in layers.states for point in zip(state.pressures, state.band, strict=True)]
        plot.add("Static", static, "series_muted")
    for mode in ("rupture", "pullout"):
        name, style = f"Impact, {mode}", f"series_{_MODES[mode]}"
        if points := impact.pressures.get(mode):
            plot.add(name, [(0, points[0][1]), *points, (0, points[-1][1])], style)
        if points := impact.line_loads.get(mode):
            plot.mark(name, points, style, "triangle")
    return [plot, layer_plot(results, system, IMPACT if IMPACT in limit_states(results) else STATIC)]


def _outline(wall: Wall) -> list[tuple[float, float]]:
    length, height = wall.reinforcement_length, wall.height
    return [(0, 0), (length, 0), *((x, height + wall.rise(x)) for x in (length, min(wall.crest, length), 0))]


def free_body(title: str, wall: Wall, body: FreeBody, system: System) -> Drawing:
    wall = wall.as_block()
    length, depth = wall.reinforcement_length, wall.height / 8
    unit = dim.LINE_LOAD.unit(system)
    bounds = (0, -depth, 1.6 * length, wall.height + wall.rise(length))
    drawing = Drawing(f"{title}, {unit.label}", bounds, margin=(40, 34))
    drawing.add(Fill(_outline(wall), "overburden"), Line([(0, 0), (0, wall.height)], "facing"))
    if body.width:
        pressure = quantity(body.pressure, dim.BEARING, system, 3)
        drawing.add(Fill(rectangle(0, -depth, body.width, 0), "pressure"))
        drawing.add(Label((body.width / 2, -depth), f"{pressure} factored", "force", (0, -1)))

    def words(load: Load) -> str:
        return f"{load.name.replace('_', '', 1).replace('_', ',')} = {number(abs(load.force) / unit.size, 3)}"

    on_the_back: dict[float, list[Load]] = {}
    for load in body.loads:
        at, sign = (load.x, load.y), -1 if load.force > 0 else 1
        if load.x >= length:
            on_the_back.setdefault(load.y, []).append(load)
        elif load.outward:
            drawing.add(Arrow(at, (sign, 0), words(load), "load", -22 if load.kind == "inertia" else 22))
        else:
            drawing.add(Arrow(at, (0, sign), words(load), "force", -16 if load.name == "V_1" else 14))
    # Thrusts that meet at one point share a label, so that none is taken for another's.
    crowded = sum(map(len, on_the_back.values())) > 2
    if crowded:
        # They are listed beside the mass instead, in the order of their arrows.
        listed = (words(load) for y in sorted(on_the_back, reverse=True) for load in on_the_back[y])
        drawing.add(Label((1.3 * length, wall.height / 2), "\n".join(listed), "load", (1, 0)))
        drawing.bounds = (0, -depth, 2.2 * length, bounds[3])
    for y, loads in on_the_back.items():
        sign = -1 if loads[0].force > 0 else 1
        drawing.add(Arrow((length, y), (sign, 0), "" if crowded else "\n".join(map(words, loads)), "load", 22))
        drawing.marks += [Arrow((length, y), (0, sign), "", "load", -14) for load in loads if not load.outward]
    return drawing


def _impact_loads(wall: Wall, impact: ImpactDiagram, system: System) -> Drawing:
    """The impact acts on the top layers alone, so the reinforced soil mass has no free body for it."""
    length, height = wall.reinforcement_length, wall.height
    drawing = Drawing("Impact loads, for rupture", (0, 0, length, height + wall.rise(length)), margin=(20, 12))
    drawing.add(Fill(_outline(wall), "overburden"), Line([(0, 0), (0, height)], "facing"))
    points = impact.pressures.get("rupture", [])
    if greatest := max((pressure for pressure, _ in points), default=0.0):
        outline = [(0.45 * length * pressure / greatest, height - depth) for pressure, depth in points]
        drawing.add(Fill([(0, outline[0][1]), *outline, (0, outline[-1][1])], "pressure"))
        for pressure in dict.fromkeys(pressure for pressure, _ in points if pressure):
            at = [corner for corner, point in zip(outline, points, strict=True) if point[0] == pressure]
            words = quantity(pressure, dim.PRESSURE, system, 3)
            drawing.add(Label((at[0][0], (at[0][1] + at[-1][1]) / 2), words, "force", (1, 0)))
    for load, depth in impact.line_loads.get("rupture", []):
        drawing.add(Arrow((0, height - depth), (-1, 0), quantity(load, dim.TENSION, system, 3), "load", 22))
    return drawing


def _loads(wall: Wall, results: Results, system: System, limit_state: LimitState) -> Drawing | None:
    """None if the case's loads are not known. Those of another case are never shown in their place."""
    if limit_state == IMPACT:
        impact = results.detail(ImpactDiagram)
        return _impact_loads(wall, impact, system) if impact else None
    if limit_state == SEISMIC:
        shaken = results.detail(SeismicBlock)
        return free_body("Seismic loads at kmax", wall, shaken.body, system) if shaken and shaken.body else None
    found = results.detail(BLOCKS[limit_state])
    if not found:
        return None
    name = "Static" if limit_state == STATIC else limit_state.name.capitalize()
    drawing = free_body(f"{name} loads", wall, found.body, system)
    for case in cases(wall):
        if case.limit_state == limit_state and case.wet:
            drawing.add(Line([(0, case.inside), (wall.block_length, case.inside)], "water"))
    return drawing


def soil_mass(section: Section, results: Results, system: System, limit_state: LimitState = STATIC) -> list[Figure]:
    wall, layers = section.wall, results.detail(Layers)
    assert wall
    loads = _loads(wall, results, system, limit_state)
    figures: list[Figure] = [loads] if loads else []
    if layers:
        zone = Drawing(
            "Active zone",
            (0, 0, wall.reinforcement_length, wall.height + wall.rise(wall.reinforcement_length)),
            margin=(14, 8),
        )
        zone.add(
            Fill(_outline(wall), "overburden"),
            Fill(active_zone(wall, layers.states[0].material.product.is_steel), "zone"),
        )
        for state in layers.states:
            y = wall.height - state.layer.depth
            checks = (results.checks.get(layer_subject(state.number, limit_state, mode).id) for mode in _MODES)
            passes = all(check.status == "pass" for check in checks if check)
            zone.add(Line([(0, y), (state.length, y)], "layer" if passes else "fault"))
            if not passes:
                zone.add(Label((state.length, y), "✗", "fault", (1, 0)))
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
    return [free_body("Seismic loads at kmax", section.wall, found.body, system), plot]
