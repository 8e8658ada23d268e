"""No typed size leaves a broken section."""

import math
import random
import re

import pytest

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.barrier import SHAPES
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.slab_types import FLAT, PRECAST, SLAB_TYPES
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.editing.typing_in import with_size, with_text
from copestone.core.sketch.problems import verify
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.storage import design_file
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units.parse import parse_value

SECTION = ("sections", 0)
SLAB = (*SECTION, "moment_slab")
# Sizes that must stay as they are when another of them is typed.
INDEPENDENT = ("slab.width", "slab.depth", "recess.width", "recess.depth", "lip.depth", "barrier.height")


def with_slab(kind=PRECAST, free=False, units="US"):
    project = parts.add_part(Project(units=units, sections=(Section(name="A"),)), SLAB)
    project = parts.set_value(project, (*SLAB, "shape", "kind"), kind)
    return verify(parts.remove_part(project, (*SLAB, "shape")) if free else project)


def sound(project, before):
    return verify(edits.within_limits(project, before))


def form_of(section):
    found = slab_shape(section).bearing if section.moment_slab else None
    return found and (bool(found.recess), bool(found.lip), found.doubt)


def type_at_random(project, chance, count):
    """Each size is taken as typed, or is refused with a limit that is itself taken."""
    taken = 0
    for _ in range(count):
        section = project.sections[0]
        key, size = chance.choice(list(sizes(section).items()))
        scaled = size.value * chance.uniform(0.3, 2)
        value = round(chance.choice((scaled, scaled, chance.uniform(-2, 40), 10 ** chance.uniform(-2, 5), 0)), 2)
        try:
            changed = with_size(project, SECTION, key, f"{value} in")
            taken += 1
        except InputError as error:
            side, limit = re.match(r'must be at (least|most) (.+?(?:"| [a-z]+))', error.cause).groups()
            limit = parse_value(limit, size.dimension)
            assert value < limit if side == "least" else value > limit, error
            value = size.value if math.isclose(limit, size.value, rel_tol=1e-5, abs_tol=1e-5) else limit
            changed = edits.put(project, SECTION, size.to(value))
        after = sound(changed, project).sections[0]
        assert sizes(after)[key].value == pytest.approx(value, abs=1e-4)
        assert form_of(after) == form_of(section)
        if key in INDEPENDENT[:4]:
            for other in set(INDEPENDENT) & set(sizes(section)) - {key, "slab.width"}:
                assert sizes(after)[other].value == pytest.approx(sizes(section)[other].value), (key, other)
        cage(after)
        project = changed if chance.random() < 0.6 and not key.startswith(("wall.", "panel.")) else project
    assert taken > count / 4
    assert design_file.from_text(design_file.to_text(project)) == project


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("kind", SLAB_TYPES)
@pytest.mark.parametrize("seed", range(4))
def test_every_size_of_a_random_slab_is_taken_or_names_its_limit(kind, free, seed):
    chance = random.Random(f"{kind} {free} {seed}")
    project = with_slab(kind, free, chance.choice(("US", "SI")))
    project = parts.set_value(project, (*SECTION, "barrier", "shape", "kind"), SHAPES[seed % 4])
    if chance.random() < 0.5:
        project = parts.remove_part(project, (*SECTION, "barrier", "shape"))
    type_at_random(project, chance, 30)


@pytest.mark.parametrize("key", EXAMPLES)
def test_every_size_of_each_example_is_taken_or_names_its_limit(key):
    type_at_random(example(key), random.Random(key), 30)


@pytest.mark.parametrize("free", [False, True])
def test_a_shallower_slab_takes_its_recess_along(free):
    section = with_size(with_slab(free=free), SECTION, "slab.depth", "17").sections[0]
    assert slab_shape(section).ceiling == ((4, -11), (12, -11))
    assert slab_shape(section).point_a == (12, -17)
    assert sizes(section)["slab.thickness"].value == 9


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize(
    ("units", "key", "text", "refusal"),
    [
        ("US", "slab.depth", "6", 'must be at least 12", or the slab would be too thin'),
        ("SI", "slab.depth", "150", "must be at least 302 mm, or the slab would be too thin"),
        ("US", "slab.thickness", "30", 'must be at most 24", or the heel would rise above the roadway'),
        ("US", "recess.depth", "23", 'must be at most 20", or the coping would be too thin'),
        ("US", "barrier.top_width", "1e200", "must be at most"),
        ("US", "slab.width", "4.5 in", "Was 4.5 ft meant?"),
    ],
)
def test_a_refusal_names_the_limit_in_the_projects_units(free, units, key, text, refusal):
    with pytest.raises(InputError, match=re.escape(refusal)):
        with_size(with_slab(free=free, units=units), SECTION, key, text)


@pytest.mark.parametrize("free", [False, True])
def test_a_slab_at_the_surface_thickens_downward(free):
    slab = with_size(with_slab(FLAT, free), SECTION, "slab.thickness", "12").sections[0].moment_slab
    assert {y for _, y in (*slab.coping_outline, *slab.slab_outline)} == {0, -12}


def test_a_recess_stays_wide_enough_for_its_panel():
    project = with_text(with_slab(), (*SLAB, "panel_thickness"), "6")
    with pytest.raises(InputError, match=r"at least 5\.9\d\", or the panel would not fit"):
        with_text(project, (*SLAB, "shape", "recess_width"), "5")


def test_a_shoulder_that_the_recess_would_widen_is_refused():
    project = with_text(with_slab(), (*SLAB, "shape", "recess_width"), "14")
    assert project.sections[0].moment_slab.shape.shoulder == 22 - 16.25
    with pytest.raises(InputError, match='at least 5¾", or the coping would be too narrow'):
        with_text(project, (*SLAB, "shape", "shoulder"), "2")


@pytest.mark.parametrize("free", [False, True])
def test_a_placed_point_b_stays_on_the_ceiling(free):
    project = with_slab(free=free)
    for name, value in (("panel_gap", None), ("rotation_point", "B"), ("point_b", (6, -18))):
        project = parts.set_value(project, (*SLAB, name), value)
    for key, text in (("slab.depth", "30"), ("recess.depth", "9")):
        project = with_size(project, SECTION, key, text)
    assert project.sections[0].moment_slab.point_b == (6, -21)


def test_a_chamfer_is_not_turned_inside_out():
    project = with_slab(free=True)
    chamfered = ((0, 0), (0, -23), (1, -24), *project.sections[0].moment_slab.coping_outline[2:])
    project = edits.put(project, SECTION, reshape.with_outline(project.sections[0], "coping", chamfered))
    assert with_size(project, SECTION, "slab.depth", "14").sections[0].moment_slab.coping_outline[1] == (0, -13)
    with pytest.raises(InputError, match='at most 10", or the lip would be too thin'):
        with_size(project, SECTION, "recess.width", "11.5")
