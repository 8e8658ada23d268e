"""Strip and line loads on the reinforced soil mass and behind it, for one wall or for arrays of them."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, ln
from copestone.core.calc.kinds import Length, LineLoad, Number
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Working
from copestone.core.engine.wall.block import Load
from copestone.core.engine.wall.strip_stress import Evaluator, horizontal_share, influence_depth, on_arrays, strip_name
from copestone.core.model.ground import BarrierLoad, StripLoad
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

SOURCE = "AASHTO LRFD 11.10.10.1 ‡"
# A narrower load is spread over this width, or its thrust would have no limit just behind the reinforced zone.
NARROWEST = 1 * FT
# Where trial planes from the heel meet the ground, in heights of the wall.
_REACHES = np.linspace(0.05, 3, 60)
# A horizontal load further behind the reinforced zone than this many heights of the wall does not reach it.
_FURTHEST = 2


@formula(
    "B_r",
    "Width of the strip that is on the reinforced zone",
    B="the load's width, and at least 1 ft (305 mm)",
    d="the distance to its center",
)
def width_on_the_zone(L: Length, d: Length, B: Length) -> Length:
    return least(greatest(L - d + B / 2, 0), B)


@formula("V_s", "Part of the load on the reinforced zone", P="the load", B="its width", B_r="the width of this part")
def part_of(P: LineLoad, B_r: Length, B: Length) -> LineLoad:
    return P * B_r / B


@formula(
    "F_s",
    "Thrust of the part behind the reinforced zone, spread at 2V:1H",
    SOURCE,
    K="the retained fill's pressure coefficient",
    x_f="the distance from the reinforced zone to its far edge",
    z_0="the depth below it at which it reaches the reinforced zone",
    z_1="the depth of the base below it",
)
def spread_thrust(K: Number, P_b: LineLoad, x_f: Length, z_0: Length, z_1: Length) -> LineLoad:
    return 2 * K * P_b * ln((2 * x_f + z_1) / (2 * x_f + z_0))


@formula(
    "P_I",
    "Inertial force of the strip load",
    "GEC 11, 7.1.1 step 7",
    k_i="the acceleration of the mass, in g",
    V_s="its weight",
)
def strip_inertia(k_i: Number, V_s: LineLoad) -> LineLoad:
    return k_i * V_s


_ON_THE_ZONE = part_of.named("H_s", "Part of the horizontal load on the reinforced zone")
_BEHIND = part_of.named("P_b", "Part of the load behind the reinforced zone")
_DEPTH = influence_depth.named("l_1", phi_r="phi_b")
_REACHING = horizontal_share.named("H_b", "Part of the horizontal load behind that reaches the reinforced zone")


def _anywhere(condition: Any) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.any())


def _rise(wall: Wall, x: Any) -> Any:
    return np.minimum(x, wall.crest) * math.tan(wall.slope_angle) if wall.slope_angle else 0.0


def wedge_thrust(wall: Wall, load: Any, near: Any, far: Any, height: Any, k: float) -> Any:
    """What a load adds to the thrust of Coulomb's trial wedges, under level ground and with no wall friction."""
    assert wall.retained_fill
    load, near, far, height = np.broadcast_arrays(load, near, far, height)
    x = np.concatenate([np.multiply.outer(_REACHES, height), far[None]])
    push = np.tan(np.arctan2(height, x) - wall.retained_fill.friction_angle) + k
    soil = wall.retained_fill.unit_weight * height * x / 2
    loaded = soil + load * np.clip((x - near) / (far - near), 0, 1)
    return (loaded * push).max(0) - (soil * push).max(0)


def strip_forces(
    work: Working | None, wall: Wall, height: Any, length: Any, coefficient: Any, k: float = 0.0, inertia: Any = None
) -> Iterator[Load]:
    """Without a `work`, the sizes are arrays. `k` shakes the retained fill, and `inertia` the permanent loads."""
    run: Evaluator = on_arrays if work is None else work
    for number, strip in enumerate(wall.strip_loads, 1):
        width = max(strip.width, NARROWEST)
        # A load that lies wholly on the reinforced zone needs no splitting on the sheets.
        whole = work is not None and width_on_the_zone.function(length, strip.distance, width) == width
        if work is not None:
            work.remark("{} gives the loads marked s{}.", strip_name(wall, strip), str(number))
        on = width if whole else run(width_on_the_zone, length, strip.distance, width)
        if _anywhere(on > 0):
            x = strip.distance - width / 2 + on / 2
            y = height + _rise(wall, x)
            if strip.load:
                down = strip.load if whole else run(part_of, strip.load, on, width)
                at = x - strip.overhang if isinstance(strip, BarrierLoad) else x
                yield Load(f"V_s{number}", strip.kind, False, down, at, y, True)
                if inertia is not None and strip.kind == "permanent":
                    yield Load(f"P_Is{number}", "inertia", True, run(strip_inertia, inertia, down), x, y, True)
            if strip.horizontal:
                yield Load(f"H_s{number}", strip.kind, True, run(_ON_THE_ZONE, strip.horizontal, on, width), x, y, True)
        if _anywhere(on < width - 1e-6):
            yield from _behind(work, run, wall, number, strip, height, length, width - on, coefficient, k)


def _behind(
    work: Working | None,
    run: Evaluator,
    wall: Wall,
    number: int,
    strip: StripLoad,
    height: Any,
    length: Any,
    part: Any,
    coefficient: Any,
    k: float,
) -> Iterator[Load]:
    """The thrusts are taken as horizontal, since their friction on the reinforced soil mass would help it."""
    assert wall.retained_fill
    plain: Callable[[Any], Any] = np.asarray if work is None else float
    width = max(strip.width, NARROWEST)
    near = plain(np.maximum(strip.distance - width / 2 - length, 0.0))
    far = near + plain(np.maximum(part, 1e-9))
    rise = _rise(wall, length + (near + far) / 2)
    base = plain(height + rise)
    if strip.load:
        load = run(_BEHIND, strip.load, part, width)
        first = plain(np.maximum(2 * near, rise - _rise(wall, length)))
        force, y = 0.0 * load, base / 3
        if _anywhere(reaches := first < base - 1e-3):
            last = plain(np.maximum(base, first + 1e-3))
            force = run(spread_thrust, coefficient, load, far, first, last) * reaches
            center = 2 * far + last - (last - first) / np.log((2 * far + last) / (2 * far + first))
            y = plain(np.maximum(y, center * reaches))
        by_wedges = plain(wedge_thrust(wall, load, near, far, base, k))
        if work is not None and by_wedges > force:
            title = "Thrust that the load adds to trial wedges in the retained fill, which governs"
            work.given("F_s", title, by_wedges, dim.LINE_LOAD, PROGRAM_ASSUMPTION)
        force = plain(np.maximum(force, by_wedges))
        if _anywhere(force > 0):
            yield Load(f"F_s{number}", strip.kind, True, force, length, y, True)
    if strip.horizontal and _anywhere(reaches := near < _FURTHEST * base):
        depth = run(_DEPTH, (near + far) / 2, far - near, wall.retained_fill.friction_angle)
        force = run(_REACHING, run(_BEHIND, strip.horizontal, part, width), depth, 0.0, base) * reaches
        yield Load(f"H_b{number}", strip.kind, True, force, length, base - plain(np.minimum(depth, base)) / 3, True)
