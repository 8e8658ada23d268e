"""How a design was drawn or spelled alters no result."""

import pytest

from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.model.fields import Coordinates, Corners, Measure, Points
from copestone.core.model.part import entries
from copestone.core.sketch.problems import verify
from copestone.core.storage import design_file
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units import dimensions as dim


@pytest.fixture(params=[*EXAMPLES, *range(40)])
def project(request, random_project):
    return example(request.param) if request.param in EXAMPLES else random_project(request.param, 0.0)


def numbers(project):
    results = check_section(project.sections[0], project, searches=False)
    found = {key: value.value for key, value in results.values.items()}
    for key, check in results.checks.items():
        found |= {f"{key}.{check.status}.{name}": getattr(check, name) or 0.0 for name in ("demand", "capacity")}
    return found


def assert_same(project, other):
    assert other != project
    assert numbers(verify(other)) == pytest.approx(numbers(project), rel=1e-6, abs=1e-9)


def rewritten(project, change):
    for path, field, value in entries(project.but(layouts=())):
        project = put(project, path, change(field, value))
    return project


def drawn_freely(project):
    barrier = project.sections[0].barrier
    return put(project, ("sections", 0, "barrier"), barrier and barrier.but(shape=None, outline=barrier.corners))


@pytest.mark.parametrize("shift", [-250.3, 1234.567])
def test_moving_the_whole_sketch(project, shift):
    """It moves across only, as y = 0 is the roadway."""

    def moved(field, value):
        if isinstance(field.spec, Coordinates):
            return value[0] + shift, value[1]
        if isinstance(field.spec, Points) and field.spec.dimension is dim.SIZE:
            return tuple((x + shift, y) for x, y in value)
        return value + shift if field.name == "back" else value

    assert_same(project, rewritten(project, moved).but(name="Moved"))


@pytest.mark.parametrize(
    "redraw",
    [
        lambda corners: corners[::-1],
        lambda corners: corners[2:] + corners[:2],
        lambda corners: (*corners, tuple((a + b) / 2 for a, b in zip(corners[-1], corners[0], strict=True))),
    ],
    ids=["reversed", "from another corner", "with a corner on an edge"],
)
def test_redrawing_each_outline(project, redraw):
    def redrawn(field, value):
        if field.name == "critical_section":
            return value[::-1]
        return redraw(value) if isinstance(field.spec, Corners) else value

    assert_same(project, rewritten(drawn_freely(project), redrawn).but(name="Redrawn"))


def test_typing_every_value_in_si(project):
    def retyped(field, value):
        spec = field.spec
        if isinstance(spec, Measure) and spec.dimension.si.label:
            unit = spec.dimension.si
            return spec.read(f"{value / unit.size:.13g} {unit.label}", True)
        if isinstance(spec, Corners):
            return spec.read({"unit": "mm", "points": [[round(25.4 * c, 10) for c in point] for point in value]}, True)
        return value

    assert_same(project, rewritten(project, retyped).but(units="SI"))


def test_saving_in_the_other_units(project):
    assert numbers(design_file.from_text(design_file.to_text(project.but(units="SI")))) == numbers(project)
