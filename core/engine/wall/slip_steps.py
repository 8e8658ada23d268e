"""What a checker needs to redo a critical slip surface by hand: its loads, slices and layers."""

from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Tabulation, Value, Working
from copestone.core.slope.critical import Critical, OptionalLoad
from copestone.core.slope.ground import WallSlope
from copestone.core.units import dimensions as dim

_SLICES = (
    "A slice is b wide, at x from the back of the facing at the leveling pad, and W includes any load on it. Its base "
    "slopes at α, is s = b / cos α long, and takes the total normal force N. Its strength is c s + (N − u s) tan φ."
)
_LAYERS = (
    "The surface crosses these layers, at x and y. Each gives a horizontal force T: the minimum of its rupture "
    "strength, its pullout resistance over the length behind the surface, and its connection's strength plus its "
    "pullout resistance in front. Arms are about {}."
)
_LOADS = "These loads stand on the ground between x1 and x2. One that would raise FS is left off."
_DIVIDED = (
    "The reinforcement's nominal force is divided by FS, as the soil's strength is. This is usually the stricter way."
)
_WHOLE = "The reinforcement's factored force is applied whole: FS divides only the soil's strength."


def describe(work: Working, slope: WallSlope, critical: Critical, compound: bool) -> None:
    _surface(work, critical)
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
    else:
        work.remark("Spencer's equations have no solution on this circle, so Bishop's simplified method is used.")
    if compound:
        _layers(work, slope, critical)


def _surface(work: Working, critical: Critical) -> None:
    ends = [Value(each, dim.LENGTH) for point in (critical.surface[0], critical.surface[-1]) for each in point]
    work.remark(
        "This is the critical surface, of {} tried. It runs from x = {}, y = {} to x = {}, y = {}, with y above the "
        "leveling pad.",
        str(critical.examined),
        *ends,
    )
    if critical.center and critical.radius:
        sizes = (Value(each, dim.LENGTH) for each in (critical.radius, *critical.center))
        work.remark("It is a circle of radius {}, with its center at x = {}, y = {}.", *sizes)


def _loads(work: Working, slope: WallSlope, critical: Critical) -> None:
    if slope.kh:
        title = "Inertia of the sliding soil, kh times its weight, at its centroid"
        work.given("Q", title, critical.inertia, dim.LINE_LOAD, "Drawing")
        work.remark("Permanent loads add kh times their weight, at the ground. Live loads take the live load factor.")
    if slope.kv:
        down = OptionalLoad("downward shaking") in critical.applied
        work.remark("The soil's weight is multiplied by {}, which is the worse here.", "1 + kv" if down else "1 − kv")
    if OptionalLoad("traffic") in critical.left_off:
        work.remark("The traffic surcharge would raise FS on this surface, so it is left off.")
    rows: list[tuple[float | str, ...]] = []
    for part in sorted((*critical.applied, *critical.left_off), key=lambda part: part.place):
        if part.kind in ("vertical", "horizontal"):
            load, use = slope.loads[part.place], "applied" if part in critical.applied else "left off"
            force = load.vertical if part.kind == "vertical" else load.horizontal
            rows.append((load.name, part.kind, load.start, load.end, force, use))
    if rows:
        extent = (("x_1", dim.LENGTH), ("x_2", dim.LENGTH), ("P", dim.LINE_LOAD))
        work.append(Tabulation(_LOADS, (("Load", None), ("Direction", None), *extent, ("Use", None)), rows))


def _layers(work: Working, slope: WallSlope, critical: Critical) -> None:
    work.remark(_WHOLE if slope.ties_whole else _DIVIDED)
    if not critical.ties:
        work.remark("This surface crosses no layer, so stronger reinforcement would not help it.")
        return
    pivot = "the circle's center" if critical.center else "the lower end of the surface"
    place = (("Layer", None), ("x", dim.LENGTH), ("y", dim.LENGTH), ("L_e", dim.LENGTH))
    force = (("T", dim.LINE_LOAD), ("Limited by", None), ("Arm", dim.LENGTH))
    rows = [(str(tie.place + 1), *tie.at, tie.behind, tie.force, tie.limit, tie.arm) for tie in critical.ties]
    work.append(Tabulation(_LAYERS.format(pivot), place + force, rows))
    title = (
        f"Reinforcement force crossing the slip surface, {'factored' if slope.ties_whole else 'before dividing by FS'}"
    )
    work.given("T", title, critical.tie_force, dim.LINE_LOAD, PROGRAM_ASSUMPTION)
