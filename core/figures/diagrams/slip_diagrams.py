"""The critical slip surfaces, in the soils, loads and water that their search was given."""

import math
from collections.abc import Sequence
from itertools import pairwise

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.wall.slip import GLOBAL, SlipSurfaces
from copestone.core.figures.cross_section.wall_ground import strength, with_crossings
from copestone.core.figures.drawing.marks import Arrow, Drawing, Figure, Fill, Label, Line, Sign
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.slope.critical import Critical, OptionalLoad
from copestone.core.slope.ground import WallSlope
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity

Searched = tuple[Subject, WallSlope, Critical]


def slip_surfaces(section: Section, results: Results, system: System, chosen: LimitState | None = None) -> list[Figure]:
    """The two limit states that come nearest to failing, or the `chosen` one and the worst of the others."""
    states = _by_limit_state(results)
    worst = sorted(states, key=lambda state: max(results.checks[each[0].id].ratio or 0.0 for each in states[state]))
    worst.sort(key=lambda state: state == chosen)
    return [_drawing(states[state], system) for state in sorted(worst[-2:], key=lambda state: state.order)]


def slip_surface(results: Results, subject: Subject, system: System) -> Drawing | None:
    """That of one check."""
    surfaces = results.detail(SlipSurfaces)
    found = surfaces.searches.get(subject) if surfaces else None
    return _drawing([(subject, *found)], system) if found else None


def _by_limit_state(results: Results) -> dict[LimitState, list[Searched]]:
    surfaces, states = results.detail(SlipSurfaces), dict[LimitState, list[Searched]]()
    for subject, found in surfaces.searches.items() if surfaces else ():
        assert subject.limit_state
        states.setdefault(subject.limit_state, []).append((subject, *found))
    return states


def _drawing(searched: list[Searched], system: System) -> Drawing:
    subject, slope, _ = searched[-1]
    assert subject.limit_state
    points = [point for _, _, critical in searched for point in critical.surface]
    room = 0.3 * slope.height
    left, right = min(-room, *(x for x, _ in points)) - room, max(x for x, _ in points) + room
    front, behind = _as_far_as(slope.ground_in_front, left), _as_far_as(slope.ground_behind, right)
    bottom = min(0.0, *(y for _, y in (*points, *front))) - 1.5 * room
    title = f"Slip surfaces, {subject.limit_state.name}"
    if slope.kh:
        title += f", kh = {slope.kh:.3f}" + (f", kv = ±{slope.kv:g}" if slope.kv else "")
    drawing = Drawing(title, (left, bottom, right, behind[-1][1]), margin=(8, 30))
    _fills(drawing, slope, behind)
    names = _strata(drawing, slope, [*front[::-1], *([(0.0, 0.0)] if front[0][1] else []), (right, 0.0)], system)
    _water(drawing, slope, front, right)
    for tie in slope.ties:
        face = slope.lean * tie.level
        drawing.add(Line([(face, tie.level), (face + tie.length, tie.level)], "layer_thin"))
    drawing.add(Line([*front[::-1], *behind], "ground"), Line([(0.0, 0.0), behind[0]], "top_of_wall"))
    for subject, _, critical in searched:
        around = subject.is_a(GLOBAL)
        style, surface = "slip" if around else "dashed_orange", critical.surface
        at = surface[len(surface) // 8] if around else surface[-len(surface) // 4]
        drawing.add(
            Line(surface, style, subject.id),
            *(Sign(tie.at, "dot", "series_orange") for tie in critical.ties),
            Label(at, f"{subject.mode.key} FS {critical.factor:.2f}", style, (0, 1) if around else (1, -1)),
        )
    applied = {load for *_, critical in searched for load in critical.applied}
    _loads(drawing, slope, right, system, {load for *_, critical in searched for load in critical.left_off} - applied)
    drawing.add(*names)
    return drawing


def _level(line: Sequence[Point], x: float) -> float:
    """Beyond its last point the line continues."""
    segments = [(a, b) for a, b in pairwise(line) if a[0] != b[0]]
    (x0, y0), (x1, y1) = next((each for each in segments if (x - each[0][0]) * (x - each[1][0]) <= 0), segments[-1])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _as_far_as(line: Sequence[Point], x: float) -> list[Point]:
    return [*(point for point in line if (x - point[0]) * x > 0), (x, _level(line, x))]


def _fills(drawing: Drawing, slope: WallSlope, behind: list[Point]) -> None:
    def zone(low: float, high: float) -> list[Point]:
        corners = ((0.0, low), (slope.length, low), (slope.length, high), (0.0, high))
        return [(x + slope.lean * y, y) for x, y in corners]

    under = slope.height - slope.top_fill_thickness
    drawing.add(Fill([(0.0, 0.0), *behind, (behind[-1][0], 0.0)], "retained"), Fill(zone(0.0, under), "fill", "block"))
    if slope.top_fill:
        drawing.add(Fill(zone(under, slope.height), "earth"))


def _strata(drawing: Drawing, slope: WallSlope, top: list[Point], system: System) -> list[Label]:
    """`top` is that of the foundation, with x rising. Returns their labels, which give way to all others."""
    left, bottom, right, _ = drawing.bounds
    strata = [each for each in slope.strata if each.top > bottom]
    soils = [("Foundation", slope.foundation), *((each.name, each.soil) for each in strata)]
    levels, labels = [math.inf, *(each.top for each in strata), bottom], []
    for index, ((name, soil), (high, low)) in enumerate(zip(soils, pairwise(levels), strict=True)):
        upper = [(x, min(y, high)) for x, y in with_crossings(top, (high, low)) if y >= low]
        outline = [*upper, (right, low), *([(left, low)] if upper[0][0] == left else [])]
        drawing.add(Fill(outline, "other_stratum" if index % 2 else "foundation"))
        words = ", ".join(filter(None, (name, strength(soil.friction_angle, soil.cohesion, system))))
        labels.append(
            Label((right, (min(high, 0.0) + 3 * low) / 4 if index == 0 else (high + low) / 2), words, "muted", (-1, 0))
        )
    return labels


def _water(drawing: Drawing, slope: WallSlope, front: list[Point], right: float) -> None:
    if not (water := slope.water) or water.inside < drawing.bounds[1]:
        return
    ground = with_crossings(front, (water.outside,))[:0:-1]
    outside = [(x, water.outside if water.flood else min(y, water.outside)) for x, y in ground]
    face = [(slope.lean * max(level, 0.0), level) for level in (water.outside, water.inside)]
    if not water.flood:
        face[0] = face[0][0], min(front[0][1], water.outside)
    drawing.add(
        Line([*outside, *face, (right, water.inside)], "water"),
        Label((right, water.inside), "flood" if water.flood else "groundwater", "water", (-1, 1)),
    )


def _loads(drawing: Drawing, slope: WallSlope, right: float, system: System, left_off: set[OptionalLoad]) -> None:
    """Those that are `left_off` every surface are not drawn."""

    def on_the_ground(x: float, above: float = 0.0) -> Point:
        return x, _level(slope.ground_behind, x) + above

    def band(start: float, end: float, depth: float) -> Fill:
        xs = [start, *(x for x, _ in slope.ground_behind if start < x < end), end]
        return Fill([*map(on_the_ground, xs), *(on_the_ground(x, depth) for x in reversed(xs))], "pressure")

    depth = 0.05 * slope.height
    for place, load in enumerate(slope.loads):
        vertical = 0.0 if OptionalLoad("vertical", place) in left_off else load.vertical
        horizontal = 0.0 if OptionalLoad("horizontal", place) in left_off else load.horizontal
        if load.start < right and (vertical or horizontal):
            end = min(load.end, right)
            tip = on_the_ground((load.start + end) / 2)
            drawing.add(band(load.start, end, 2 * depth))
            for force, direction in ((vertical, (0, -1)), (horizontal, (-1, 0))):
                if force:
                    drawing.add(Arrow(tip, direction, quantity(force, dim.LINE_LOAD, system, 3), "force", 20))
    if slope.surcharge and slope.surcharge_from < right and OptionalLoad("traffic") not in left_off:
        traffic = f"traffic {quantity(slope.surcharge, dim.PRESSURE, system)}"
        drawing.add(
            band(slope.surcharge_from, right, depth), Label(on_the_ground(right, depth), traffic, "muted", (-1, 1))
        )
