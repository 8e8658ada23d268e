"""What the simulation reports, what it refuses, and how it stands beside the tests of NCHRP 663."""

import json

import pytest
from fixtures import fit_simulation

from copestone.core import cli
from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.constants import CONSTANTS, FITTED
from copestone.core.engine.simulation.measured import FITTED_TESTS, measured
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import SIMULATED
from copestone.core.errors import InputError
from copestone.core.model.dynamics import Dynamics, standard_vehicles
from copestone.core.report.crash_tests import run_test
from copestone.core.storage import design_file
from copestone.core.storage.examples import CRASH_TESTS, example

TESTS = example(CRASH_TESTS)
TL_3 = {"kind": "pickup", "weight": "4951 lb", "speed": "63.2 mph", "angle": "25.6 deg"}
VIOLENT = {"kind": "bogie", "speed": "60 mph", "angle": "90 deg"}
ONLY_A_WALL = {"retained_fill": None, "foundation": None, "toe": None}


@pytest.fixture
def simulated(checked):
    def run(vehicle=TL_3, wall=ONLY_A_WALL, **changes):
        return checked("test-wall", searches=True, wall=wall, dynamics={"vehicle": vehicle}, **changes)

    return run


def words(results, system="US"):
    finding = results.findings[SIMULATED.id]
    return " ".join(step.text(system) for step in (finding.headline, *finding.steps) if hasattr(step, "template"))


@pytest.mark.parametrize("name", measured())
def test_every_test_is_within_the_aims(name):
    ours, test = run_test(TESTS.section(name), TESTS), measured()[name]
    assert ours.force == pytest.approx(test.force, rel=0.2)
    assert ours.top == pytest.approx(test.top, rel=0.3)


def test_the_command_line_gives_the_tl_3_test(design, tmp_path, capsys):
    path = tmp_path / "wall.toml"
    path.write_text(design_file.to_text(design("test-wall", dynamics={"vehicle": TL_3})), encoding="utf-8")
    assert cli.run(["check", str(path), "--json"]) == 0
    values = json.loads(capsys.readouterr().out)["sections"][0]["values"]
    assert values["simulation.peak_force"] == {"value": pytest.approx(83.3, rel=0.2), "unit": "kip"}
    assert values["simulation.top_displacement"] == {"value": pytest.approx(0.86, rel=0.3), "unit": "in"}
    assert values["simulation.base_displacement"] == {"value": pytest.approx(0.55, abs=0.3), "unit": "in"}
    assert values["simulation.energy_error"]["value"] < 0.01
    assert values["simulation.within_tests"]["value"] == 1
    assert values["dynamics.sliding"]["value"] == pytest.approx(0.1157, rel=0.01)


def test_the_constants_are_the_fit_to_three_tests_alone(monkeypatch):
    run = set()
    real = fit_simulation.simulate
    monkeypatch.setattr(
        fit_simulation, "simulate", lambda section, *more: run.add(section.name) or real(section, *more)
    )

    cost = fit_simulation.cost
    best = cost(CONSTANTS)
    for name in FITTED:
        for factor in (0.85, 1.15):
            assert cost(CONSTANTS._replace(**{name: getattr(CONSTANTS, name) * factor})) > best, name
    assert run == set(FITTED_TESTS) and len(run) == 3


def test_it_decides_no_check(simulated, checked):
    violent = simulated(VIOLENT)
    without = checked("test-wall", searches=True, wall=ONLY_A_WALL, dynamics=None)
    assert {key: check[:5] for key, check in violent.checks.items()} == {
        key: check[:5] for key, check in without.checks.items()
    }
    assert violent.warnings == without.warnings


def test_a_collapse_gives_no_displacement(simulated):
    results = simulated(VIOLENT)
    assert results.values["simulation.collapses"].value == 1
    assert "simulation.top_displacement" not in results.values
    assert "the barrier breaks away, outside the range of the tests" in words(results)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"vehicle": TL_3 | {"speed": "80 mph"}}, "speed is 80 mph, against 63.2 mph"),
        ({"vehicle": TL_3 | {"angle": "45 deg"}}, "angle is 45°"),
        ({"moment_slab": {"length": "60 ft"}}, "slab's length"),
        ({"wall": None}, "ground is taken as firm"),
        ({"vehicle": None}, "The force is entered"),
        ({"barrier": {"vertical_bars": None, "longitudinal_bars": None}}, "taken as rigid"),
    ],
)
def test_outside_the_tests_it_says_so(simulated, changes, said):
    results = simulated(**changes)
    assert results.values["simulation.within_tests"].value == 0
    assert said in words(results) and "outside the range of the tests" in words(results)


def test_dowels_by_others_are_those_of_the_tests(simulated):
    drawn, named = simulated(), simulated(moment_slab={"joint_dowels": None}, by_others={"joint_dowels": "Sheet 7"})
    assert named.values["simulation.top_displacement"] == drawn.values["simulation.top_displacement"]
    assert "taken as the two #9 bars" in words(named) and "#9" not in words(drawn)


def test_it_speaks_si(simulated):
    assert "2246 kg strikes the weakest segment at 101.7 km/h" in words(simulated(), "SI")


def test_a_history_gives_what_the_same_pulse_does(checked):
    history = {"unit": "kip", "points": [[2.0, 0], [2.05, 54], [2.1, 0]]}
    pulse, record = (
        checked("test-wall", searches=True, wall=ONLY_A_WALL, dynamics=dynamics).detail(Simulation)
        for dynamics in ({"vehicle": None}, {"vehicle": None, "history": history})
    )
    assert pulse.peak_force == pytest.approx(54 * 0.75, rel=1e-3)
    assert record.top.peak == pytest.approx(pulse.top.peak, rel=1e-6)


@pytest.mark.parametrize(
    ("key", "changes", "reason"),
    [
        ("bridge-deck", {"dynamics": {"vehicle": TL_3}}, "needs a moment slab"),
        (
            "test-wall",
            {"dynamics": {"vehicle": None, "history": {"unit": "kip", "points": [[0, 0], [3000, 9]]}}, "wall": None},
            "too long",
        ),
    ],
)
def test_what_cannot_be_simulated_says_why(checked, key, changes, reason):
    results = checked(key, searches=True, **changes)
    assert "not computed" in words(results) and reason in words(results)
    assert not any(key.startswith("simulation") for key in results.values)


@pytest.mark.parametrize("vehicle", [TL_3 | {"weight": "22000 lb"}, TL_3 | {"kind": "single-unit truck"}])
def test_heavier_trucks_are_refused(design, vehicle):
    with pytest.raises(InputError, match="Heavier trucks are not simulated"):
        design("test-wall", dynamics={"vehicle": vehicle})


@pytest.mark.parametrize("name", [name for name in standard_vehicles() if "TL-2" not in name])
def test_the_standard_vehicles_are_within_the_tests(name):
    section = TESTS.section("TL-3").but(dynamics=Dynamics(vehicle=standard_vehicles()[name]))
    assert check_section(section, TESTS).values["simulation.within_tests"].value == 1
