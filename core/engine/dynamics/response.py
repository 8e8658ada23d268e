"""How far the barrier moves under an impact. This is for information, and decides no check."""

import math
from dataclasses import dataclass
from functools import cached_property

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Tabulation, Value, Working, say
from copestone.core.engine.components import DYNAMICS
from copestone.core.engine.dynamics.motion import Motion, move
from copestone.core.engine.loads import tables
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.model.fields import Outline
from copestone.core.model.section import Dynamics, Record
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, GRAVITY, IN, M

SOURCE = "NCHRP 663, 3.3.2"
MOVEMENT = DYNAMICS.check("movement", "Rigid-body displacement at the top", SOURCE)
OCCUPANT = DYNAMICS.check("occupant", "Occupant risk", "NCHRP 663, 6.3.6")
TESTS = DYNAMICS.check("tests", "Comparison with crash tests", "NCHRP 663 Table 8.1")
INTENDED_MOVEMENT = 1 * IN


@dataclass(frozen=True)
class Response:
    """`rocking` has constant moment arms, and `turning` varying ones. `reach` is the top's height above the pivot."""

    sliding: Motion
    rocking: Motion
    turning: Motion
    reach: float
    tips: bool

    @cached_property
    def top_movement(self) -> float:
        return max(self.sliding.peak, self.rocking.peak * self.reach)


def force_history(dynamics: Dynamics) -> Outline | None:
    if dynamics.history or not dynamics.pulse:
        return dynamics.history
    return (0.0, 0.0), (dynamics.pulse.duration / 2, dynamics.pulse.peak), (dynamics.pulse.duration, 0.0)


def inertia_about_pivot(body: SlabBody) -> float:
    x, y = body.pivot
    second = sum(
        piece.unit_weight * (piece.region.polar + piece.region.area * math.dist(piece.region[1:3], (x, y)) ** 2)
        for piece in body.pieces
    )
    return second * body.length / GRAVITY


def report_response(results: Results, dynamics: Dynamics, body: SlabBody | None, top: float) -> None:
    if dynamics.record:
        _occupant(results, dynamics.record)
    history = force_history(dynamics)
    if not history:
        return
    arm, height = (body.center[0] - body.pivot[0], body.load_height - body.pivot[1]) if body else (0.0, 0.0)
    if body is None or height <= 0:
        results.inform(MOVEMENT, say("not computed"), [say("It needs a moment slab whose stability can be checked.")])
        return
    inertia, rise = inertia_about_pivot(body), body.center[1] - body.pivot[1]
    balance = min(max(math.atan2(arm, rise), 0.0), 1.5)
    sliding = move(history, 1.0, body.weight * body.friction, body.weight / GRAVITY, rocks=False, limit=100 * FT)
    rocking, turning = (
        move(history, height, body.weight * arm, inertia, rocks=True, turning=turns, limit=balance)
        for turns in (False, True)
    )
    # The report's arms never change sign. It overturns if the work done on it would lift its centroid over the pivot.
    stops = arm > 0 and rocking.peak < balance
    tips = not stops or arm * rocking.peak >= math.hypot(arm, rise) - rise
    response = Response(sliding, rocking, turning, top - body.pivot[1], tips)
    results.attach(response)

    work = Working()
    peak = work.given("F", "Peak force, at the load's height", max(force for _, force in history), dim.FORCE, "Entered")
    work.given("W", "Weight", body.weight, dim.FORCE, "Drawing")
    for key, symbol, title, value, dimension, source in (
        ("inertia", "I", "Mass moment of inertia about the point of rotation", inertia, dim.INERTIA, "Drawing"),
        ("sliding", "delta_s", "Sliding", sliding.peak, dim.SIZE, "NCHRP 663 Eq. 3-4"),
        ("rotation", "theta", "Rotation, with constant moment arms", rocking.peak, dim.ROTATION, "NCHRP 663 Eq. 3-6"),
        (
            "turning_rotation",
            "theta_t",
            "Rotation, with varying moment arms",
            turning.peak,
            dim.ROTATION,
            "NCHRP 663 Eq. 3-8, 3-9",
        ),
        (
            "top_movement",
            "delta",
            "Displacement at the top, the greater from sliding and rotation",
            response.top_movement,
            dim.SIZE,
            "",
        ),
    )[: (4 if stops else 2) if tips else None]:
        results.report(f"dynamics.{key}", work.given(symbol, title, value, dimension, source), dimension)
    results.report("dynamics.tips_over", float(tips))
    work.remark(
        "The static load represents an impact that moves the top by {} at most. A rigid-body model neglects the soil's "
        "strength, the adjacent slab and the vehicle's crushing, so it may move more, and is for information only.",
        Value(INTENDED_MOVEMENT, dim.SIZE),
    )
    results.inform(MOVEMENT, say("overturns") if tips else say("{}", Value(response.top_movement, dim.SIZE)), work)
    if tips:
        results.warn("As a rigid body under the entered force, the section overturns.")
    _beside_tests(results, body, peak, response)


def crash_tests() -> list[tuple[str, str, float, float, float, float, float]]:
    """Name, vehicle, slab width and length, peak force, and the top's dynamic and permanent movement."""
    rows = tables()["crash_tests"]["tests"]
    return [(name, vehicle, width * FT, length * FT, *rest[:3]) for name, vehicle, width, length, *rest in rows]


def _beside_tests(results: Results, body: SlabBody, peak: float, response: Response) -> None:
    columns = (("Test", None), ("Vehicle", None), ("Slab width", dim.LENGTH), ("Slab length", dim.LENGTH))
    measured = (("Peak force", dim.FORCE), ("Dynamic displacement", dim.SIZE), ("Permanent displacement", dim.SIZE))
    this_section = (
        "This section",
        "computed",
        body.shape.width,
        body.length,
        peak,
        "overturns" if response.tips else response.top_movement,
        "",
    )
    table = Tabulation("The full-scale tests", columns + measured, [*crash_tests(), this_section])
    note = say(
        "In the four bogie tests on the wall the barrier itself broke, so their movement is not the slab's alone."
    )
    results.inform(TESTS, say(f"{len(crash_tests())} tests"), [table, note])


def _occupant(results: Results, record: Record) -> None:
    limits = tables()["occupant"][record.criteria]
    work = Working([say("From “{}”, by the flail-space model, against {}.", record.source, record.criteria)])
    verdicts = []
    for key, title, size, dimension, values in (
        ("velocity", "Occupant impact velocity", M, dim.SPEED, (record.longitudinal_velocity, record.lateral_velocity)),
        (
            "ridedown",
            "Ridedown acceleration",
            GRAVITY,
            dim.ACCELERATION,
            (record.longitudinal_ridedown, record.lateral_ridedown),
        ),
    ):
        preferred, maximum = (limit * size for limit in limits[key])
        rows = []
        for way, value in zip(("longitudinal", "lateral"), values, strict=True):
            if value is not None:
                verdicts.append((value > preferred) + (value > maximum))
                rows.append((way, value, preferred, maximum, _VERDICTS[verdicts[-1]]))
                results.report(f"dynamics.{way}_{key}", value, dimension)
        columns = (
            ("Direction", None),
            ("Computed", dimension),
            ("Preferred", dimension),
            ("Maximum", dimension),
            ("", None),
        )
        work += [Tabulation(title, columns, rows)] if rows else []
    work += [say("{}", note) for note in record.notes.splitlines()]
    results.inform(OCCUPANT, say(_VERDICTS[max(verdicts)] if verdicts else "no contact"), work)


_VERDICTS = ("within the preferred limit", "within the maximum", "over the maximum")
