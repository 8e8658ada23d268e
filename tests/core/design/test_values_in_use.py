"""An empty field shows the value that the checks use."""

import pytest

from copestone.core.design.values_in_use import value_in_use
from copestone.core.engine.section import check_section
from copestone.core.model.part import fields
from copestone.core.sketch.editing.typing_in import with_text
from copestone.core.storage.examples import TEMPLATES, example


def blanks(part, path=()):
    for name, field in fields(type(part)).items():
        value = getattr(part, name)
        if not field.applies(part):
            continue
        if field.many:
            for index, item in enumerate(value):
                yield from blanks(item, (*path, name, index))
        elif field.part and value:
            yield from blanks(value, (*path, name))
        elif value is None and not field.part:
            yield (*path, name)


def ratios(project):
    checks = check_section(project.sections[0], project, searches=False).checks
    return {key: check.ratio for key, check in checks.items() if check.ratio}


@pytest.mark.parametrize("key", TEMPLATES)
def test_every_empty_field_says_what_stands_for_it(key):
    project = example(key)
    results = check_section(project.sections[0], project, searches=False)
    assert all(value_in_use(project, path, results) not in ("", "optional") for path in blanks(project))


@pytest.mark.parametrize(
    "path",
    [
        ("barrier", "joint_spacing"),
        ("moment_slab", "friction_coefficient"),
        ("moment_slab", "point_a"),
        ("moment_slab", "panel_setback"),
        ("moment_slab", "coping_joint"),
        ("wall", "layers", 1, "length"),
        ("wall", "layers", 1, "tributary_height"),
    ],
    ids=lambda path: path[-1],
)
def test_typing_the_gray_value_changes_no_ratio(path):
    project, path = example("barrier-on-a-wall"), ("sections", 0, *path)
    text = value_in_use(project, path, check_section(project.sections[0], project, searches=False))
    assert ratios(with_text(project, path, text)) == pytest.approx(ratios(project), rel=5e-3)
