import random
from functools import partial

import pytest
from known_checks import subject_of

from copestone.core.design.constructability import buildable
from copestone.core.design.fixes.attempts import changes_for, is_search
from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.engine.components import BARRIER, INTERIOR
from copestone.core.engine.concrete.barrier.strength import YIELD_LINE
from copestone.core.engine.section import check_section
from copestone.core.engine.stability.slab import OVERTURNING
from copestone.core.model.edits import append, put
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.problems import verify
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN, MM


def status(section, project, key):
    return check_section(section, project, is_search(section, subject_of(section, project, key))).checks[key].status


def short_slab(system="US"):
    project = example("barrier-on-a-wall").but(units=system)
    return put(project.sections[0], ("moment_slab", "length"), 10 * FT), project


def step_before(fix, section, project, key):
    """The section one step short of `fix`; None if that cannot be built, or if it is several changes."""
    for change in changes_for(section, project, subject_of(section, project, key)):
        before = section
        for step in change.steps:
            trial = buildable(partial(change.apply, step), section, project)
            if trial == fix.section:
                return before
            before = trial
    assert "; " in fix.words.text("US"), "the fix is no step of any change"
    return None


def offers(section, project, dice):
    """The fixes for up to three of the failing checks."""
    failing = [key for key, check in check_section(section, project, False).checks.items() if check.status == "fail"]
    keys = dice.sample(failing, min(len(failing), 3))
    return [
        (section, project, key, fix)
        for key in keys
        for fix in fixes_for(section, project, subject_of(section, project, key))
    ]


@pytest.mark.parametrize("first", range(0, 14, 2))
def test_each_fix_passes_its_check_and_one_step_less_does_not(first, weakened):
    seeds = (first, first + 1, first + 14, first + 15)
    offered = [offer for seed in seeds for offer in offers(*weakened(seed), random.Random(seed))]
    assert len(offered) >= 4
    for section, project, key, fix in offered:
        verify(project.but(sections=(fix.section,)))
        before, after = (check_section(item, project, False).checks for item in (section, fix.section))
        if key in after:
            assert (after[key].status, after[key].ratio) == ("pass", fix.ratio)
        else:  # As a side blowout no longer applies to an anchor that is far from the face.
            assert fix.ratio is None and all(after[name].status == "pass" for name in after.keys() - before.keys())
        less = step_before(fix, section, project, key)
        assert less is None or status(less, project, key) != "pass"
        if after.keys() == before.keys():
            broken = [
                item
                for name, item in after.items()
                if item.status != "pass" and before[name].status not in (item.status, "fail")
            ]
            assert fix.breaks == tuple(item.subject.full_title for item in broken)


@pytest.mark.parametrize(("system", "step"), [("US", IN), ("SI", 25 * MM)])
def test_a_wider_slab_comes_in_whole_steps(system, step):
    section, project = short_slab(system)
    found = fixes_for(section, project, subject_of(section, project, "slab.overturning"))
    (wider,) = (fix for fix in found if fix.words.text(system).startswith("Slab width"))
    width = sizes(wider.section)["slab.width"]
    assert width.value / step == pytest.approx(round(width.value / step))
    assert status(wider.section, project, "slab.overturning") == "pass"
    assert status(width.to(width.value - step), project, "slab.overturning") == "fail"


def test_a_longer_slab_keeps_whole_precast_units():
    section, project = short_slab()
    assert status(put(section, ("moment_slab", "length"), 20 * FT), project, "slab.overturning") == "fail"
    assert status(put(section, ("moment_slab", "length"), 21 * FT), project, "slab.overturning") == "pass"
    assert "Slab length 30'-0\"" in [
        item.words.text("US") for item in fixes_for(section, project, subject_of(section, project, "slab.overturning"))
    ]


def test_those_that_break_nothing_come_first():
    project = example("pier-protection")
    section = put(project.sections[0], ("barrier", "end_vertical_bars", "spacing"), 12 * IN)
    breaks = [bool(fix.breaks) for fix in fixes_for(section, project, subject_of(section, project, "barrier.end"))]
    assert breaks == sorted(breaks) and set(breaks) == {False, True}


def test_a_slip_surface_is_fixed_with_the_searches():
    project = example("barrier-on-a-wall")
    section = put(project.sections[0], ("wall", "reinforcement_length"), 10.5 * FT)
    key = "wall.seismic.compound"
    assert status(section, project, key) == "fail"
    found = fixes_for(section, project, subject_of(section, project, key))
    assert found and all(status(fix.section, project, key) == "pass" for fix in found)


def test_a_product_does_not_pass_by_having_no_connection():
    project = put(example("barrier-on-a-wall"), ("products", 0, "connection_strength"), 1.0)
    own = project.products[0]
    others = own.but(name="Unknown", connection_strength=None), own.but(name="Strong", connection_strength=12.0)
    project = append(project, ("products",), *others)
    words = [
        item.words.text("US")
        for item in fixes_for(
            project.sections[0], project, subject_of(project.sections[0], project, "layers.5.static.connection")
        )
    ]
    assert "“Strong” in layer 5" in words and not any("Unknown" in text for text in words)


def test_nothing_is_offered_where_no_single_change_will_do():
    section, project = short_slab()
    section = put(section, ("moment_slab", "friction_coefficient"), 0.01)
    assert status(section, project, "slab.sliding") == "fail"
    assert fixes_for(section, project, subject_of(section, project, "slab.sliding")) == []


@pytest.mark.parametrize("subject", [YIELD_LINE.at(INTERIOR), BARRIER.check("absent", "Absent")])
def test_nothing_is_offered_for_a_check_that_does_not_fail(subject):
    assert fixes_for(*short_slab(), subject) == []


def test_progress_and_cancel(watched):
    watched(partial(fixes_for, *short_slab(), OVERTURNING))
