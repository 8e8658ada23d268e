"""One input over a range, against the ratio of every check."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from copestone.core.calc.results import Check
from copestone.core.design.constructability import verified, with_true_depth
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.report import PEAK_FORCE, PEAKS, WITHIN_TESTS, simulated
from copestone.core.errors import InputError
from copestone.core.model.edits import enter
from copestone.core.model.fields import Measure
from copestone.core.model.part import describe, entries
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension

MAXIMUM_STUDY_POINTS = 500
# A shape changes through the named sizes, which take the coping along. A record holds results.
_LEFT_OUT = ("barrier.shape.", "dynamics.record.", "dimensions.", "barrier.bar_edits.", "moment_slab.bar_edits.")


class Input(NamedTuple):
    key: str
    label: str
    dimension: Dimension
    value: float


class Study(NamedTuple):
    """A ratio is NaN where the section is unusable or the check incomplete, and infinite where it fails outright.

    `simulated` holds the simulated impact's peak values by their keys. They are NaN where the section collapses.
    """

    input: Input
    values: list[float]
    ratios: dict[str, list[float]]
    titles: dict[str, str]
    simulated: dict[str, list[float]]

    @property
    def outside_the_tests(self) -> int:
        """How many of the simulated points are."""
        return self.simulated.get(WITHIN_TESTS, []).count(0.0)


def _variables(section: Section) -> dict[str, tuple[Input, Callable[[float], Section]]]:
    found: dict[str, tuple[Input, Callable[[float], Section]]] = {
        key: (Input(key, size.label, size.dimension, size.value), size.to) for key, size in sizes(section).items()
    }
    for path, field, value in entries(section):
        # Layers count from 1, as they do in the checks' ids.
        key = ".".join(str(part + 1) if isinstance(part, int) else part for part in path)
        if isinstance(field.spec, Measure) and key not in found and not key.startswith(_LEFT_OUT):
            found[key] = Input(key, describe(section, path), field.spec.dimension, value), partial(enter, section, path)
    return found


def inputs(section: Section) -> list[Input]:
    return [item for item, _ in _variables(section).values()]


def study(
    section: Section,
    project: Project,
    key: str,
    low: float,
    high: float,
    count: int,
    searches: bool,
    progress: Progress | None = None,
    simulates: bool = False,
) -> Study:
    """The impact is simulated with the `searches`, or if the study `simulates`."""
    variables, report = _variables(section), stage(progress)
    if key not in variables:
        raise InputError(f"the section has no input “{key}”")
    if not (math.isfinite(high - low) and low < high):
        raise InputError("the range must end above its start")
    if not 2 <= count <= MAXIMUM_STUDY_POINTS:
        raise InputError(f"a study takes from 2 to {MAXIMUM_STUDY_POINTS} points, not {count}")
    varied, change = variables[key]
    values = [low + (high - low) * index / (count - 1) for index in range(count)]
    if varied.dimension is dim.COUNT:
        values = list(dict.fromkeys(float(round(value)) for value in values))
    found, refusal = Study(varied, values, {}, {}, {}), None
    for index, value in enumerate(values):
        report(index / len(values))
        try:
            changed = verified(change(value), section, project)
            if key != "moment_slab.effective_depth":
                changed = verified(with_true_depth(changed, section), section, project)
        except InputError as error:
            refusal = error
            continue
        results = check_section(changed, project, searches)
        if simulates and not searches:
            results.include(simulated(changed, results))
        for name in results.values.keys() & {*PEAKS, PEAK_FORCE, WITHIN_TESTS}:
            found.simulated.setdefault(name, [math.nan] * len(values))[index] = results.values[name].value
        for check in results.checks.values():
            found.titles.setdefault(check.id, check.subject.full_title)
            found.ratios.setdefault(check.id, [math.nan] * len(values))[index] = _ratio(check)
    if refusal and not found.ratios:
        raise InputError(f"no value in the range can be used. {refusal}")
    report(1.0)
    return found


def _ratio(check: Check) -> float:
    if check.status == "incomplete":
        return math.nan
    return math.inf if check.ratio is None else check.ratio
