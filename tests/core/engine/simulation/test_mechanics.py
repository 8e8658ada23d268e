"""The lumped model obeys mechanics: energy, convergence, the rigid-body limits, and trends."""

import math
import random

import numpy as np
import pytest

from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.assembly import assemble
from copestone.core.engine.simulation.constants import CONSTANTS
from copestone.core.engine.simulation.network import Coordinate, Sink
from copestone.core.engine.simulation.outcome import simulate, solve
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.errors import InputError
from copestone.core.model.dynamics import Dynamics, Pulse, Vehicle
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units.registry import GRAVITY, MPH

PICKUP = {"kind": "pickup", "weight": "5000 lb", "speed": "62 mph", "angle": "25 deg"}
BOGIE = PICKUP | {"kind": "bogie", "angle": "90 deg"}
NO_BARS = dict.fromkeys(
    ("vertical_bars", "longitudinal_bars", "concrete_strength", "steel_yield", "cover", "base_joint")
)


def model_of(project, constants=CONSTANTS):
    section = project.sections[0]
    return assemble(section, check_section(section, project, searches=False), constants)


def random_design(design, seed):
    dice = random.Random(seed)

    def between(low, high, unit):
        return f"{dice.uniform(low, high):.2f} {unit}"

    vehicles = (
        {
            "kind": "pickup",
            "weight": between(3000, 7000, "lb"),
            "speed": between(25, 75, "mph"),
            "angle": between(8, 35, "deg"),
        },
        BOGIE | {"speed": between(5, 22, "mph")},
    )
    pulse = {"peak": between(20, 90, "kip"), "duration": between(0.03, 0.2, "s")}
    load = dice.choice(
        [
            {"vehicle": vehicles[0]},
            {"vehicle": vehicles[0]},
            {"vehicle": vehicles[1]},
            {"vehicle": None, "pulse": pulse},
        ]
    )
    slab = {
        "length": between(10, 60, "ft"),
        "soil_friction_angle": between(24, 38, "deg"),
        "base": dice.choice(["rough", "smooth"]),
        "transverse_bars": {"spacing": between(6, 14, "in")},
    }
    changes = {"moment_slab": slab | dice.choice([{}, {}, {"joint_dowels": None}])}
    changes |= dice.choice([{"wall": {"reinforcement_length": between(12, 24, "ft")}}] * 3 + [{"wall": None}])
    dynamics = load | {"adjacent_slabs": dice.randint(0, 2)}
    project = design(dice.choice(["barrier-on-a-wall", "cast-in-place", "test-wall"]), dynamics=dynamics, **changes)
    section = project.sections[0]
    for key, low, high in (("barrier.height", 30, 42), ("slab.width", 45, 100)):
        section = sizes(section)[key].to(dice.uniform(low, high))
    return project.but(sections=(section,))


def peaks(run):
    found = {"force": run.peak_force, "top": run.top.peak, "base": run.base.peak, "rotation": run.rotation.peak}
    found |= {f"layer {layer.number}": layer.peak for layer in run.layers}
    return found | ({"panel": run.panel.peak} if run.panel else {})


@pytest.mark.parametrize("seed", range(24))
def test_energy_balances_and_half_the_step_moves_no_peak(design, seed):
    model = model_of(random_design(design, seed))
    run, finer = solve(model), solve(model, refinement=2)
    assert run.energy_error < 0.01
    assert sum(amount for _, amount in run.energy) == pytest.approx(run.supplied, rel=0.01)
    # A part gives back no more than the little that it held at rest.
    assert min(amount for _, amount in run.energy) > -0.01 * run.supplied
    assert run.ending == finer.ending
    assert run.ending or peaks(run) == pytest.approx(peaks(finer), rel=0.01)


def test_the_energy_supplied_is_the_vehicles(design):
    run = solve(model_of(design("test-wall", dynamics={"vehicle": PICKUP})))
    assert run.supplied == pytest.approx(5.0 / GRAVITY * (62 * MPH * math.sin(math.radians(25))) ** 2 / 2)


def rigid(design, locked, pulse):
    """The test wall's slab with nothing but its weight and rigid friction, and the rigid-body result for it."""
    project = design(
        "test-wall",
        barrier=NO_BARS,
        wall=None,
        moment_slab={"joint_dowels": None},
        dynamics={"vehicle": None, "pulse": pulse},
    )
    stiff = {"quake": 2e-4, "lift_off": 4e-6, "soil_damping": 1e-4}
    model = model_of(project, CONSTANTS._replace(soil_rate=0, soil_shear=0, infill=0, **stiff))
    model.network.locked.add(locked)
    # The rigid body of the report keeps its moment arms.
    model.network.toppling[:] = 0
    return solve(model), check_section(project.sections[0], project, searches=False).detail(Response)


PULSES = [{"peak": "70 kip", "duration": "0.1 s"}, {"peak": "110 kip", "duration": "0.08 s"}]


@pytest.mark.parametrize("pulse", PULSES)
def test_sliding_alone_is_the_rigid_bodys(design, pulse):
    run, body = rigid(design, Coordinate.ROCK, pulse)
    assert body.sliding.peak > 0.3
    assert (run.top.peak, run.top.permanent) == pytest.approx((body.sliding.peak,) * 2, rel=0.01)


@pytest.mark.parametrize("pulse", PULSES)
def test_rocking_alone_is_the_rigid_bodys(design, pulse):
    run, body = rigid(design, Coordinate.SLIDE, pulse)
    assert body.rocking.peak > 0.01
    assert run.rotation.peak == pytest.approx(body.rocking.peak, rel=0.01)


def test_the_mass_matrix_is_that_of_the_drawn_body(design):
    project = design("test-wall", dynamics={"vehicle": PICKUP})
    results = check_section(project.sections[0], project, searches=False)
    body, both = results.detail(SlabBody), [Coordinate.SLIDE, Coordinate.ROCK]
    mass, rise = body.weight / GRAVITY, body.center[1] - body.pivot[1]
    expected = [[mass, mass * rise], [mass * rise, results.values["dynamics.inertia"].value]]
    assert model_of(project).network.mass[np.ix_(both, both)] == pytest.approx(np.array(expected))


def test_a_vehicle_on_a_fixed_barrier_is_a_mass_on_a_spring(design):
    model = model_of(design("test-wall", dynamics={"vehicle": BOGIE | {"speed": "10 mph"}}))
    model.network.locked |= set(Coordinate) - {Coordinate.FRONT}
    run, mass = solve(model), 5.0 / GRAVITY
    assert run.force.max() == pytest.approx(10 * MPH * math.sqrt(CONSTANTS.bogie_stiffness * mass), rel=0.005)
    assert dict(run.energy)["The vehicle's rebound"] == pytest.approx(run.supplied / 10, rel=0.01)


@pytest.mark.parametrize("key", ["test-wall", "barrier-on-a-wall", "cast-in-place"])
@pytest.mark.parametrize(("vehicle", "speeds"), [(PICKUP, range(20, 81, 10)), (BOGIE, range(4, 20, 3))])
def test_force_and_movement_rise_with_speed(design, key, vehicle, speeds):
    runs = [solve(model_of(design(key, dynamics={"vehicle": vehicle | {"speed": f"{mph} mph"}}))) for mph in speeds]
    runs = [run for run in runs if not run.ending]
    assert len(runs) > 3
    for values in zip(*((run.peak_force, run.top.peak) for run in runs), strict=True):
        assert np.all(np.diff(values) > 0), values


def top(design, **changes):
    return solve(
        model_of(design("test-wall", dynamics={"vehicle": PICKUP} | changes.pop("dynamics", {}), **changes))
    ).top.peak


@pytest.mark.parametrize(
    "weaker",
    [
        {"moment_slab": {"joint_dowels": None}},
        {"dynamics": {"adjacent_slabs": 1}},
        {"moment_slab": {"length": "10 ft"}},
        {"moment_slab": {"transverse_bars": {"spacing": "18 in"}}},
        {"moment_slab": {"friction_coefficient": 0.1}},
        {"wall": {"reinforcement_length": "5 ft"}},
    ],
)
def test_a_weaker_section_moves_farther(design, weaker):
    assert top(design, **weaker) > 1.05 * top(design)


def test_the_coping_pushes_the_panel_once_the_gap_closes(design):
    def run(setback):
        slab = {"friction_coefficient": 0.0, "joint_dowels": None, "point_b": None, "panel_setback": setback}
        return solve(
            model_of(design("test-wall", moment_slab=slab, dynamics={"vehicle": None, "pulse": {"peak": "15 kip"}}))
        )

    clear, close = run("4.25 in"), run("6.2 in")
    assert (clear.model.gap, close.model.gap) == pytest.approx((2.0, 0.05))
    assert clear.panel.peak == 0 and close.panel.peak > 0.05
    assert any("strikes the panel" in words for words in close.yielded)
    assert Sink.WALL in {spring.sink for spring in close.model.network.springs}


def test_any_section_gives_finite_results_or_a_reason(random_project):
    simulated, loads = 0, (Dynamics(vehicle=Vehicle()), Dynamics(pulse=Pulse()))
    for seed in range(150):
        project = random_project(seed, 0.1)
        section = project.sections[0].but(dynamics=loads[seed % 2])
        if not section.moment_slab:
            continue
        try:
            run = simulate(section, check_section(section, project, searches=False))
        except InputError:
            continue
        simulated += 1
        assert np.isfinite(run.position).all() and run.energy_error < 0.01
    assert simulated > 5
