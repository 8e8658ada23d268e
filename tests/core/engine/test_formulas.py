"""Every formula has sound dimensions, and prints numbers from which a checker gets the printed result."""

import importlib
import math
import pkgutil
import re
from html import unescape

import numpy as np
import pint
import pytest
from drawn import flat, placed, project_of
from fixtures import supports
from level_walls import level_wall, with_more_loads

from copestone.core import engine
from copestone.core.calc import typeset
from copestone.core.calc.formula import FORMULAS, Formula
from copestone.core.calc.kinds import Force, Length, Moment
from copestone.core.calc.steps import Evaluation
from copestone.core.engine.section import check_section
from copestone.core.model.project import Project
from copestone.core.report.notation import readings
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units import dimensions as dim

for module in pkgutil.walk_packages(engine.__path__, f"{engine.__name__}."):
    importlib.import_module(module.name)

# pint's own definitions, so that the program's short list is checked too.
UNITS = pint.UnitRegistry()
for definition in ("psf = lbf/ft**2", "ksf = kip/ft**2", "pcf = lbf/ft**3"):
    UNITS.define(definition)
DIMENSIONS = [item for item in vars(dim).values() if isinstance(item, dim.Dimension)]
each_formula = pytest.mark.parametrize("formula", FORMULAS, ids=lambda formula: formula.function.__name__)


def internal_unit(dimension):
    force, length, time = dimension.powers
    return UNITS.kip**force * UNITS.inch**length * UNITS.second**time


def unitless(function):
    return lambda value: function(UNITS.Quantity(value).m_as(""))


def choosing(choose):
    # A bare zero has any dimension. Any other bare number has none.
    return lambda a, b: choose(a, 0 * a if isinstance(b, int) and b == 0 else b)


ON_QUANTITIES = {
    **{name: unitless(getattr(math, name)) for name in ("sin", "cos", "tan", "atan", "exp", "log10")},
    **{name: 1.0 * UNITS(name.lower()) for name in ("FT", "KSI", "PSI", "YEAR", "SECOND", "DEG")},
    "ln": unitless(math.log),
    "IN": 1.0 * UNITS.inch,
    "sqrt": lambda value: value**0.5,
    "least": choosing(min),
    "greatest": choosing(max),
    "total": sum,
}


def in_si(formula, args):
    """The formula's value, with its arguments given in SI and its constants in US units."""

    def quantity(value, dimension):
        return UNITS.Quantity(value, internal_unit(dimension)).to(dimension.si.code)

    quantities = [
        [quantity(item, argument.dimension) for item in value]
        if argument.repeated
        else quantity(value, argument.dimension)
        for argument, value in zip(formula.arguments, args, strict=True)
    ]
    return UNITS.Quantity(formula.using(ON_QUANTITIES)(*quantities)).m_as(internal_unit(formula.dimension))


STIRRUPS = [placed("#4", 12, (x, -9), (x, -3), first="hooked", last="hooked") for x in range(12, 70, 3)]
RISING = {"points": [[16.5, -24], [64.5, -21], [64.5, -12], [16.5, -9]]}


@pytest.fixture(scope="module")
def workings(design, random_project):
    """The steps of every check of the examples, and of random designs."""
    strong = {"pga": 0.45, "s1": 0.5, "site_class": "B"}
    soft = {"friction_angle": "20 deg"}
    projects = [
        *map(example, EXAMPLES),
        *(
            design("barrier-on-a-wall", wall={"seismic": strong | {"region": region}, "foundation": soft})
            for region in ("WUS", "CEUS")
        ),
        design("barrier-on-a-wall", wall={"backslope": {"angle": "10 deg"}}),
        design("test-wall", moment_slab={"joint_dowels": {"size": "#9", "count": 2, "length": "36 in"}}),
        design("test-wall", moment_slab={"rotation_point": "A", "panel_setback": "12 in", "slab_outline": RISING}),
        design("bridge-deck", barrier={"vertical_bars": {"embedment": "6 in", "hooked": True}}),
        *(Project(sections=(section,)) for section in supports.variety()),
        project_of({"moment_slab": flat(12, 18, 72) | {"dowels": STIRRUPS}}),
        *(with_more_loads(level_wall(seed, odd=0), seed) for seed in range(40)),
        *(random_project(seed, 0.0) for seed in range(150)),
    ]
    every = [check_section(item.sections[0], item, searches=item in projects[: len(EXAMPLES)]) for item in projects]
    return [found.steps for results in every for found in (*results.checks.values(), *results.findings.values())]


@pytest.fixture(scope="module")
def evaluations(workings):
    """A spread of each formula's evaluations."""
    found = {}
    for step in (step for steps in workings for step in steps if isinstance(step, Evaluation)):
        found.setdefault(step.formula.function, {})[step.value] = step
    return {function: list(steps.values())[:: len(steps) // 12 + 1] for function, steps in found.items()}


@each_formula
def test_its_dimensions_are_sound(formula, evaluations):
    step = next(step for step in evaluations[formula.function] if step.value)
    assert in_si(formula, step.args) == pytest.approx(step.value, rel=1e-7)


def test_unsound_dimensions_are_caught():
    def wrong(F: Force, h: Length) -> Moment:
        return F * h**2

    with pytest.raises(pint.DimensionalityError):
        in_si(Formula(wrong, "M", "", ""), (1.0, 1.0))


@each_formula
def test_it_gives_the_same_on_arrays(formula, evaluations):
    step = evaluations[formula.function][0]
    arrays = [
        [np.full(2, item) for item in value] if argument.repeated else np.full(2, value)
        for argument, value in zip(formula.arguments, step.args, strict=True)
    ]
    assert formula.on_arrays(*arrays) == pytest.approx([step.value] * 2)


SIZES = {"psi": 0.001} | {
    unit.label: UNITS.Quantity(1.0, unit.code).m_as(internal_unit(dimension))
    for dimension in DIMENSIONS
    for unit in (dimension.us, dimension.si)
    if unit.label
}
MEASURED = re.compile(rf"([\d.]+)\u00a0?({'|'.join(map(re.escape, sorted(SIZES, key=len, reverse=True)))})")
PENCIL = {name: getattr(math, name) for name in ("sin", "cos", "tan", "atan", "exp", "sqrt", "pi")} | {"ln": math.log}


def by_pencil(markup):
    """Works printed arithmetic out from its text alone."""
    markup = re.sub(r"(sin|cos|tan)<sup>(\d)</sup>", r"raised(\1, \2)", markup)
    text = unescape(markup.replace("<sup>", "**(").replace("</sup>", ")"))
    text = MEASURED.sub(lambda found: f"({found[1]} * {SIZES[found[2]]!r})", text)
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", text)
    text = text.translate(str.maketrans({"×": "*", "−": "-", "√": "sqrt", "π": "pi"}))
    return eval(text, PENCIL | {"log": math.log10, "raised": lambda function, power: lambda x: function(x) ** power})


@each_formula
def test_its_printed_numbers_give_its_printed_result(formula, evaluations):
    for step in evaluations[formula.function]:
        for system in ("US", "SI"):
            line = typeset.line(step, system)
            # The result has four figures, and the numbers enough to come within 0.1 % of it.
            assert by_pencil(line.result) == pytest.approx(step.value, rel=5e-4), line
            assert by_pencil(line.numbers) == pytest.approx(step.value, rel=1e-3), line


@each_formula
def test_it_prints_every_argument(formula, evaluations):
    printed = typeset.line(evaluations[formula.function][0], "US").formula
    assert [argument.name for argument in formula.arguments if typeset.symbol(argument.name) not in printed] == []


def test_every_symbol_comes_from_an_earlier_step_or_is_explained(workings):
    unexplained, untrue = set(), set()
    for step, reading in (item for steps in workings for item in readings(steps) if item[1]):
        values = dict(zip(reading.symbols, step.args, strict=True))
        unexplained |= {(step.symbol, name) for name, words in reading.meanings if not words}
        untrue |= {(step.symbol, name) for name, words in reading.meanings if ", none " in words and values[name]}
    assert (unexplained, untrue) == (set(), set())


@each_formula
def test_it_explains_only_its_own_arguments(formula):
    assert set(formula.meanings) <= {argument.name for argument in formula.arguments}
