"""The simulation's values, and its finding. It decides no check."""

import math

from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Message, Step, Tabulation, Value, Working, say
from copestone.core.engine.components import DYNAMICS
from copestone.core.engine.dynamics.response import report_response
from copestone.core.engine.simulation.assembly import assemble
from copestone.core.engine.simulation.constants import CONSTANTS
from copestone.core.engine.simulation.limits import beyond_the_tests
from copestone.core.engine.simulation.outcome import Simulation, solve
from copestone.core.engine.simulation.stepping import Pause, no_pause
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.errors import InputError
from copestone.core.model.dynamics import Dynamics
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim

SIMULATED = DYNAMICS.check("simulation", "Simulated impact", PROGRAM_ASSUMPTION)
PEAK_FORCE, WITHIN_TESTS = "simulation.peak_force", "simulation.within_tests"
# The key and title of each displacement that a study can plot.
PEAKS = {
    "simulation.top_displacement": "Top of the barrier",
    "simulation.base_displacement": "Bottom of the coping",
    "simulation.panel_displacement": "Panel, at the top layer",
    "simulation.permanent_top_displacement": "Top of the barrier, permanent",
}


def has_a_load(dynamics: Dynamics | None) -> bool:
    return bool(dynamics and (dynamics.vehicle or dynamics.history or dynamics.pulse))


def impact_response(section: Section, checked: Results, pause: Pause = no_pause) -> Results:
    """The rigid body's and the simulation's results alone, from those of the section's checks."""
    results = Results()
    if section.dynamics:
        top = section.barrier.top if section.barrier else 0.0
        report_response(results, section.dynamics, checked.detail(SlabBody), top)
        pause()
        results.include(simulated(section, checked, pause))
    return results


def simulated(section: Section, checked: Results, pause: Pause = no_pause) -> Results:
    results = Results()
    if not has_a_load(section.dynamics):
        return results
    try:
        model = assemble(section, checked, CONSTANTS)
        pause()
        run = solve(model, pause=pause)
    except InputError as error:
        results.inform(SIMULATED, say("not computed"), [say("{}", error.cause)])
        return results
    beyond = beyond_the_tests(run)
    results.attach(run)
    _values(results, run, not beyond)
    outcome = say(run.ending) if run.ending else say("the top moves {}", _inches(run.top.peak))
    headline = say("{}, outside the range of the tests", outcome) if beyond else outcome
    results.inform(SIMULATED, headline, _steps(run, beyond))
    return results


def _inches(value: float) -> Value:
    # The model is not good to more figures than this.
    return Value(round(value, 2) + 0.0, dim.SIZE)


def _values(results: Results, run: Simulation, within: bool) -> None:
    results.report(PEAK_FORCE, run.peak_force, dim.FORCE)
    results.report("simulation.energy_error", run.energy_error)
    results.report("simulation.collapses", float(bool(run.ending)))
    results.report(WITHIN_TESTS, float(within))
    if run.ending:
        return
    for name, found, dimension in (
        ("top_displacement", run.top, dim.SIZE),
        ("base_displacement", run.base, dim.SIZE),
        ("panel_displacement", run.panel, dim.SIZE),
        ("rotation", run.rotation, dim.ROTATION),
    ):
        if found:
            results.report(f"simulation.{name}", found.peak, dimension)
        if found and found.permanent is not None:
            results.report(f"simulation.permanent_{name}", found.permanent, dimension)
    for layer in run.layers:
        dimension = dim.TENSION if layer.per_length else dim.FORCE
        results.report(f"simulation.layers.{layer.number}.load", layer.peak, dimension)


def peak_words(run: Simulation) -> Message:
    """The peak values in one line."""
    parts = [say("Peak force {} (50 ms mean)", Value(round(run.peak_force), dim.FORCE))]
    if run.ending:
        parts.append(say(run.ending))
    else:
        places = (("top {}", run.top), ("coping {}", run.base), ("panel {}", run.panel))
        parts += [say(words, _inches(found.peak)) for words, found in places if found]
    if beyond_the_tests(run):
        parts.append(say("outside the range of the tests"))
    return say(" · ".join(["{}"] * len(parts)), *parts)


def load_words(run: Simulation) -> Message:
    dynamics, height = run.model.section.dynamics, Value(run.model.height, dim.SIZE)
    assert dynamics
    if not (vehicle := dynamics.vehicle):
        return say("The {} acts {} above the roadway.", "force history" if dynamics.history else "pulse", height)
    sizes = (
        Value(vehicle.weight, dim.WEIGHT),
        Value(vehicle.speed, dim.ROAD_SPEED),
        Value(vehicle.impact_angle, dim.ANGLE),
    )
    return say(
        "A {} of {} strikes the {} at {} and {}, {} above the roadway.",
        vehicle.kind,
        sizes[0],
        dynamics.impact_point,
        *sizes[1:],
        height,
    )


def model_words(run: Simulation) -> Message:
    model = run.model
    slab = model.section.moment_slab
    slabs = ("No adjacent slab takes part.", "One adjacent slab takes part.", "Two adjacent slabs take part.")[
        model.neighbors
    ]
    if model.neighbors and slab and not slab.joint_dowels:
        slabs += " The dowels are designed by others, and are taken as the two #9 bars of the tests."
    if not model.link:
        return say(slabs)
    force = model.link.moment * model.constants.overstrength / (model.height - model.link.cut[0][1])
    words = "The weakest link is “{}”. It yields at {}, over a length of {}. {}"
    sizes = Value(round(force, 1), dim.FORCE), Value(round(model.link.length), dim.LENGTH)
    return say(words, model.link.title, *sizes, slabs)


def displacements(run: Simulation) -> Tabulation:
    places = zip(PEAKS.values(), (run.top, run.base, run.panel), strict=False)
    rows = [
        (name, _inches(found.peak).value, "—" if found.permanent is None else _inches(found.permanent).value)
        for name, found in places
        if found
    ]
    columns = (("Place", None), ("When stopped" if run.ending else "Peak", dim.SIZE), ("Permanent", dim.SIZE))
    return Tabulation("Displacement toward the wall's face", columns, rows)


def energy(run: Simulation) -> Tabulation:
    least = 0.005 * run.supplied
    shares = sorted((item for item in run.energy if abs(item[1]) > least), key=lambda item: -item[1])
    rest = sum(amount for _, amount in run.energy if abs(amount) <= least)
    total = run.supplied or math.inf
    rows = [
        (name, round(amount, 1) + 0.0, f"{100 * amount / total:z.0f} %") for name, amount in (*shares, ("Other", rest))
    ]
    return Tabulation("Where the energy went", (("Part", None), ("Energy", dim.ENERGY), ("Share", None)), rows)


def _steps(run: Simulation, beyond: list[Message]) -> list[Step]:
    work = Working([load_words(run), model_words(run)])
    if run.ending:
        work.remark("The run was stopped after {}, because {}.", Value(round(run.time[-1], 3), dim.TIME), run.ending)
    elif not run.at_rest:
        work.remark("The section was still moving when the run ended, so no permanent displacement is given.")
    work.given("F", "Peak force, as a 50 ms mean", round(run.peak_force, 1), dim.FORCE)
    work.given("theta", "Peak rotation of the slab", run.rotation.peak, dim.ANGLE)
    for layer in run.layers:
        each, dimension = ("", dim.TENSION) if layer.per_length else ("one strip or mat of ", dim.FORCE)
        work.given(
            f"T_{layer.number}", f"Load added to {each}layer {layer.number}, as a 50 ms mean", layer.peak, dimension
        )
    work += [displacements(run), say("{}", " ".join(run.yielded) or "Nothing yields."), energy(run)]
    if beyond:
        work.append(say(" ".join(["This is outside the range of the tests.", *["{}"] * len(beyond)]), *beyond))
    work.remark(
        "This lumped model is for information, and decides no check. Its load is the one entered, not the design "
        "load, and its strengths are expected rather than nominal, so they differ from the checks'. It was fitted to "
        "three of the seven tests of NCHRP 663. Copestone's manual, under Validation, sets it beside all of them."
    )
    return work
