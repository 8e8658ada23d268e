"""File > New offers only what a basis covers, and whatever it offers passes."""

import pytest

from copestone.core.design.new_design.answers import CHOICES, DECK, NO_WALL, Answers, every_answer, offered
from copestone.core.design.new_design.first_sizes import empty_project, first_project
from copestone.core.design.new_design.passing import made_to_pass, new_design
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.fields import Measure
from copestone.core.model.part import entries
from copestone.core.sketch.editing import parts
from copestone.core.sketch.problems import verify
from copestone.core.storage import design_file, examples
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT


def status(project):
    return check_section(project.sections[0], project).status


def shown(project):
    return {
        path[2:]: (field.spec.dimension, field.spec.show(value, project.units))
        for path, field, value in entries(project)
        if isinstance(field.spec, Measure) and path[0] == "sections"
    }


@pytest.mark.parametrize("start", sorted({answers[:3] for answers in every_answer()}), ids=" ".join)
def test_every_design_that_is_offered_passes_and_is_the_one_asked_for(start):
    for answers in (answers for answers in every_answer() if answers[:3] == start):
        project = new_design(answers)
        section = project.sections[0]
        assert status(project) == "pass", answers
        support = section.moment_slab.shape.kind if section.moment_slab else DECK if section.deck else "footing"
        asked = (project.units, section.basis.crash_standard, section.test_level, section.barrier.shape.kind, support)
        assert asked == answers[:5] and bool(section.wall) == (answers.wall != NO_WALL)
        assert not section.by_others and not section.overrides


def test_only_what_a_basis_covers_is_offered():
    assert offered(Answers(standard="MASH"), "level") == ["TL-3", "TL-4", "TL-5"]
    heavy = Answers(standard="NCHRP 350", level="TL-5")
    assert offered(heavy, "support") == [DECK, "footing"]
    with pytest.raises(InputError, match="no loads on a moment slab for NCHRP 350 TL-5"):
        new_design(heavy)
    moved = Answers(level="TL-5").choosing("standard", "NCHRP 350")
    assert (moved.support, moved.wall) == (DECK, NO_WALL)
    assert all({getattr(answers, name) for answers in every_answer()} == set(CHOICES[name]) for name in CHOICES)


def test_first_sizes_that_fall_short_are_made_to_pass():
    weak = edits.put(first_project(Answers()), ("sections", 0, "moment_slab", "length"), 20 * FT)
    weak = edits.put(weak, ("sections", 0, "wall", "reinforcement_length"), 9 * FT)
    assert status(weak) == "fail" and status(made_to_pass(weak)) == "pass"


def test_a_new_design_has_the_opening_prices_and_no_note_to_print():
    project, opening = new_design(Answers()), examples.example("barrier-on-a-wall")
    for price in ("concrete", "steel", "fill", "facing"):
        assert getattr(project.prices, price) == pytest.approx(getattr(opening.prices, price))
    assert project.products[0].price == pytest.approx(opening.products[0].price)
    assert not project.sections[0].notes


def assert_si_sizes(project):
    for path, (dimension, text) in shown(project).items():
        decimals = len(text.partition(" ")[0].partition(".")[2])
        if dimension.us != dimension.si and path[-1] != "shoulder":
            assert decimals <= {dim.LENGTH: 3, dim.UNIT_WEIGHT: 1, dim.LINE_LOAD: 1}.get(dimension, 0), (path, text)


def test_a_new_si_design_has_si_sizes_and_survives_its_file():
    project = new_design(Answers(units="SI"))
    assert_si_sizes(project)
    assert shown(project)["barrier", "concrete_strength"][1] == "28 MPa"
    assert shown(project)["barrier", "steel_yield"][1] == "420 MPa"
    assert project.sections[0].barrier.vertical_bars.size == "16 mm"
    assert design_file.from_text(design_file.to_text(project)) == project


@pytest.mark.parametrize("part", ["barrier", "moment_slab", "deck", "footing", "pier", "wall", "post_and_beam"])
def test_a_part_added_in_si_has_si_sizes(part):
    assert_si_sizes(verify(parts.add_part(empty_project("SI"), ("sections", 0, part))))


@pytest.mark.parametrize("key", [key for key in examples.TEMPLATES if key != examples.WHOLE_WALL])
def test_a_template_keeps_its_verdict_in_si(key):
    project = examples.template(key, "SI")
    assert status(project) == status(examples.example(key))
    strengths = {text for path, (_, text) in shown(project).items() if path[-1] == "concrete_strength"}
    assert key in examples.STANDARDS or not any("." in text for text in strengths)
