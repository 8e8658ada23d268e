"""What a checker needs to redo a critical slip surface by hand: its loads, slices and layers."""

import math
from itertools import pairwise

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Length, LineLoad, MomentPerLength, Number
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Message, Tabulation, Value, Working, say
from copestone.core.model.fields import Point
from copestone.core.slope.critical import Critical, OptionalLoad
from copestone.core.slope.ground import WallSlope
from copestone.core.units import dimensions as dim

BISHOP = "Bishop (1955)"
_SLICES = (
    "A slice is b wide, with its middle at x, and W includes any load on it. Its base "
    "slopes at α, is s = b / cos α long, and takes the total normal force N. Its strength is "
    "S = c s + (N − u s) tan φ."
)
_LAYERS = (
    "The surface crosses these layers, at x and y. Each gives a horizontal force T per length of wall: the minimum "
    "of its rupture strength, its pullout resistance over the length behind the surface, and its connection's "
    "strength plus its pullout resistance in front. Arms are about {}."
)
_BY_BISHOP = (
    "Spencer's equations have no solution on this circle, so FS is by Bishop's simplified method. It balances the "
    "moments and the vertical forces. It does not balance the horizontal forces."
)
_STEEP = "θ may exceed φ, since the force between slices is net of the reinforcement's tension."
# A surface with more corners than this is given by its ends and its slices.
_MOST_CORNERS = 6
_DIVIDED = (
    "The reinforcement's nominal force is divided by FS, as the soil's strength is. This is usually the stricter way."
)
_WHOLE = "The reinforcement's factored force is applied whole: FS divides only the soil's strength."


@formula(
    "FS_x",
    "Check on FS, by the horizontal forces",
    S_x="Σ S cos α",
    N_x="Σ (N − u s) sin α",
    T="the reinforcement force that FS divides, zero here",
    P_x="the net of the other outward loads, such as inertia and water",
)
def by_forces(S_x: LineLoad, T: LineLoad, N_x: LineLoad, P_x: LineLoad) -> Number:
    return (S_x + T) / (N_x + P_x)


@formula(
    "FS_m",
    "Check on FS, by the moments about the center",
    BISHOP,
    R="the radius",
    M_T="Σ T × arm, where FS divides T",
    M_W="Σ (W − u b) × its distance behind the center",
    M_h="the moment of the other loads, such as Q",
)
def by_moments(R: Length, S_r: LineLoad, M_T: MomentPerLength, M_W: MomentPerLength, M_h: MomentPerLength) -> Number:
    return (R * S_r + M_T) / (M_W + M_h)


def confirm(work: Working, slope: WallSlope, critical: Critical) -> None:
    """FS is found by iteration. One equation of equilibrium, summed from the table of slices, gives it again."""
    ties = () if slope.ties_whole else critical.ties
    if critical.center and critical.radius and not critical.interslice_angle:
        of_weights = sum((s.weight - s.pore_pressure * s.width) * (s.x - critical.center[0]) for s in critical.slices)
        of_ties = sum(tie.force * tie.arm for tie in ties)
        if abs(of_weights + critical.outward_moment) > 1e-9:
            work(by_moments, critical.radius, critical.resisting, of_ties, of_weights, critical.outward_moment)
        return
    strength = push = 0.0
    for s in critical.slices:
        normal = s.normal_force - s.pore_pressure * s.width / math.cos(s.base_angle)
        strength += s.cohesion * s.width + normal * math.tan(s.friction_angle) * math.cos(s.base_angle)
        push += normal * math.sin(s.base_angle)
    if abs(push + critical.outward) > 1e-9:
        work(by_forces, strength, sum(tie.force for tie in ties), push, critical.outward)


def describe(work: Working, slope: WallSlope, critical: Critical, compound: bool) -> None:
    work.append(_surface(critical))
    _loads(work, slope, critical)
    columns = (("x", dim.LENGTH), ("b", dim.LENGTH), ("W", dim.LINE_LOAD), ("alpha", dim.ANGLE))
    base = (("c", dim.PRESSURE), ("phi", dim.ANGLE), ("u", dim.PRESSURE), ("N", dim.LINE_LOAD))
    rows = [
        (s.x, s.width, s.weight, s.base_angle, s.cohesion, s.friction_angle, s.pore_pressure, s.normal_force)
        for s in critical.slices
    ]
    work.append(Tabulation(_SLICES, columns + base, rows))
    if critical.interslice_angle:
        work.given("theta", "Inclination of the interslice forces", critical.interslice_angle, dim.ANGLE)
        if critical.ties and critical.interslice_angle > slope.reinforced.friction_angle:
            work.remark(_STEEP)
    else:
        work.remark(_BY_BISHOP)
    if compound:
        _layers(work, slope, critical)


def _places(points: list[Point]) -> Message:
    sizes = (Value(each, dim.LENGTH) for point in points for each in point)
    return say(" to ".join(["({}, {})"] * len(points)), *sizes)


def _corners(surface: tuple[Point, ...]) -> list[Point]:
    angles = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(surface)]
    turns = [at for at, (a, b) in zip(surface[1:], pairwise(angles), strict=False) if abs(a - b) > 1e-6]
    return [surface[0], *turns, surface[-1]]


def _surface(critical: Critical) -> Message:
    corners = _corners(critical.surface)
    words = "Of {} surfaces tried, the critical one runs from {}, as (x, y) from the back of the facing at the pad."
    found = say(words, str(critical.examined), _places([corners[0], corners[-1]]))
    if critical.center and critical.radius:
        radius = Value(critical.radius, dim.LENGTH)
        return say("{} It is a circle of radius {}, centered at {}.", found, radius, _places([critical.center]))
    if len(corners) > _MOST_CORNERS:
        return say("{} It is not a circle.", found)
    return say(words.replace("runs", "runs in straight lines"), str(critical.examined), _places(corners))


def _load_words(slope: WallSlope, part: OptionalLoad) -> Message:
    if part.kind == "traffic":
        return say("traffic ({})", Value(slope.surcharge, dim.PRESSURE))
    load = slope.loads[part.place]
    force, way = (load.vertical, "down") if part.kind == "vertical" else (load.horizontal, "outward")
    ends = (Value(x, dim.LENGTH) for x in (load.start, load.end))
    return say("{} ({} {}, from x = {} to {})", load.name.lower(), Value(force, dim.LINE_LOAD), way, *ends)


def _loads(work: Working, slope: WallSlope, critical: Critical) -> None:
    for words, parts in (("Loads applied", critical.applied), ("Left off, as they would raise FS", critical.left_off)):
        if said := [_load_words(slope, part) for part in parts if part.kind != "downward shaking"]:
            work.append(say(f"{words}: {'; '.join(['{}'] * len(said))}.", *said))
    if slope.kh and any(part.kind == "vertical" and slope.loads[part.place].has_mass for part in critical.applied):
        work.remark("A permanent load adds kh times its weight, at the ground.")
    if slope.kv:
        down = OptionalLoad("downward shaking") in critical.applied
        work.remark("The soil's weight is multiplied by {}, which is the worse here.", "1 + kv" if down else "1 − kv")
    if slope.kh:
        work.given("Q", "Inertia of the sliding soil, kh times its weight", critical.inertia, dim.LINE_LOAD, "Drawing")
    if slope.kh and not critical.interslice_angle:
        work.given("y_Q", "Level of its centroid", critical.centroid_level, dim.LENGTH, "Drawing")


def _layers(work: Working, slope: WallSlope, critical: Critical) -> None:
    if not critical.ties:
        work.remark("This surface crosses no layer, so stronger reinforcement would not help it.")
        return
    work.remark(_WHOLE if slope.ties_whole else _DIVIDED)
    if slope.kh:
        work.remark("Pullout takes 0.8 F*, as in GEC 11 Eq. 7-16.")
    pivot = "the circle's center" if critical.center else "the lower end of the surface"
    place = (("Layer", None), ("x", dim.LENGTH), ("y", dim.LENGTH), ("L_e", dim.LENGTH))
    force = (("T", dim.LINE_LOAD), ("Limited by", None), ("Arm", dim.LENGTH))
    rows = [(str(tie.place + 1), *tie.at, tie.behind, tie.force, tie.limit, tie.arm) for tie in critical.ties]
    work.append(Tabulation(_LAYERS.format(pivot), place + force, rows))
    title = (
        f"Reinforcement force crossing the slip surface, {'factored' if slope.ties_whole else 'before dividing by FS'}"
    )
    work.given("T", title, critical.tie_force, dim.LINE_LOAD, PROGRAM_ASSUMPTION)
