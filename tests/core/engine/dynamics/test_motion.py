"""The rigid body's integration, against closed forms."""

import math

import pytest
from scipy.integrate import solve_ivp

from copestone.core.engine.dynamics.motion import move
from copestone.core.engine.dynamics.response import Response

MASS, FRICTION = 0.04, 11.0


def triangle(peak, duration):
    return (0.0, 0.0), (duration / 2, peak), (duration, 0.0)


@pytest.mark.parametrize("rocks", [False, True])
@pytest.mark.parametrize("force", [12.0, 54.0, 300.0])
def test_a_rectangular_pulse_gives_newmarks_displacement(force, rocks):
    motion = move(((0.0, force), (0.1, force)), 1.0, FRICTION, MASS, rocks)
    assert motion.peak == pytest.approx((force - FRICTION) * force * 0.1**2 / (2 * MASS * FRICTION), rel=1e-3)
    assert max(motion.velocity) == pytest.approx((force - FRICTION) * 0.1 / MASS)
    assert motion.velocity[-1] == 0
    assert motion.position[-1] == (0 if rocks else motion.peak)


@pytest.mark.parametrize("rocks", [False, True])
@pytest.mark.parametrize("peak", [12.0, 17.0, 54.0, 300.0])
def test_a_triangular_pulse(peak, rocks):
    """The net force is three ramps, from the start of motion, from the peak and from the end of the pulse."""
    rate = peak / 0.05
    ramps = ((FRICTION / rate, rate), (0.05, -2 * rate), (0.1, rate))

    def integral(time, order):
        return sum(slope * max(time - start, 0) ** order for start, slope in ramps) / math.factorial(order) / MASS

    stop = 0.05 + (1 + math.sqrt(2)) * (peak - FRICTION) / rate
    if stop > 0.1:
        stop = 0.1 + integral(0.1, 2) * MASS / FRICTION
    assert integral(stop, 2) == pytest.approx(0, abs=1e-9)
    assert move(triangle(peak, 0.1), 1.0, FRICTION, MASS, rocks).peak == pytest.approx(integral(stop, 3), rel=1e-3)


def test_a_force_below_the_restraint_moves_nothing():
    assert move(triangle(10.9, 0.1), 1.0, FRICTION, MASS, rocks=False).peak == 0


def test_a_second_blow_adds_to_a_slide():
    once = triangle(20.0, 0.1)
    twice = (*once, *((time + 0.2, force) for time, force in once))
    slides = [move(history, 1.0, FRICTION, MASS, rocks=False).peak for history in (once, twice)]
    assert slides[1] == pytest.approx(2 * slides[0], rel=2e-3)


def test_turning_arms_agree_with_a_general_solver():
    height, righting, inertia, force = 47.6, 225.0, 41.5, 20.0

    def rates(time, state):
        return state[1], (force * (time < 0.1) * height - righting) * math.cos(state[0]) / inertia

    solved = solve_ivp(rates, (0, 3), (0, 0), events=lambda time, state: state[1] + 1e-9, max_step=1e-3, rtol=1e-9)
    motion = move(((0.0, force), (0.1, force)), height, righting, inertia, rocks=True, turning=True)
    assert motion.peak == pytest.approx(solved.y_events[0][0][0], rel=1e-3)


def test_a_section_that_tips_over_says_so_and_no_check_changes(checked):
    gentle, violent = (checked("test-wall", dynamics={"pulse": {"peak": peak}}) for peak in ("54 kip", "900 kip"))
    assert (gentle.detail(Response).tips, violent.detail(Response).tips) == (False, True)
    assert violent.findings["dynamics.movement"].headline.text("US") == "overturns"
    assert "dynamics.top_movement" not in violent.values
    assert violent.checks == gentle.checks
