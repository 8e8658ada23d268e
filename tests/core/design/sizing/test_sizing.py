import random
from functools import partial

import pytest

from copestone.core.design.constructability import cage_faults
from copestone.core.design.sizing.concrete_sizing import size_concrete
from copestone.core.design.sizing.section_sizing import lockable, size_section
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.errors import InputError
from copestone.core.model.bars import JointDowels
from copestone.core.model.by_others import ByOthers
from copestone.core.model.edits import append, in_step, put
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.problems import verify
from copestone.core.sketch.shaping.slab_sizes import is_at_the_surface
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.storage import design_file
from copestone.core.storage.examples import EXAMPLES, WHOLE_WALL, example
from copestone.core.units.registry import FT, IN

NOT_SIZED = (
    "barrier.height",
    "wall.toe.embedment",
    "pier.offset",
    "post_and_beam.post_depth",
    ("deck", "anchors", "spacing"),
    ("wall", "panel", "steel_area"),
)


def held(section, key):
    """What the lock `key` must keep."""
    barrier, slab, footing, wall = section.barrier, section.moment_slab, section.footing, section.wall
    if key.startswith("layers."):
        _, number, name = key.split(".")
        layer = wall.layers[int(number) - 1]
        return round(wall.length_of(layer), 6) if name == "length" else getattr(layer, name)
    if key == "footing.bars":
        return footing.stirrups, footing.end_stirrups, footing.longitudinal_bars, footing.end_longitudinal_bars
    return {
        "barrier.stirrups": lambda: (barrier.vertical_bars, barrier.end_vertical_bars),
        "barrier.longitudinal_bars": lambda: barrier.longitudinal_bars,
        "slab.bars": lambda: slab.transverse_bars,
        "slab.joint_dowels": lambda: slab.joint_dowels,
        "slab.length": lambda: slab.length,
    }.get(key, lambda: round(sizes(section)[key].value, 6))()


def passes_when_saved(section, project):
    saved = design_file.from_text(design_file.to_text(verify(project.but(sections=(section,)))))
    return check_section(saved.sections[0], saved).status == "pass"


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("key", [key for key in EXAMPLES if key != WHOLE_WALL])
def test_every_example_gets_cheaper_and_passes(key, system):
    project = example(key).but(units=system)
    sized = size_section(project.sections[0], project)
    assert passes_when_saved(sized.section, project)
    assert sized.cost_after < sized.cost_before and not cage_faults(sized.section)
    assert sized.results.governing.id == check_section(sized.section, project).governing.id


@pytest.mark.parametrize("seed", range(14))
def test_locks_hold_and_only_what_passes_is_offered(seed, weakened):
    section, project = weakened(seed, NOT_SIZED)
    dice = random.Random(seed)
    locks = frozenset(key for key in lockable(section) if dice.random() < 0.25)
    sized = size_section(section, project, locks)
    if sized.section is None:
        assert sized.results.status != "pass"
    else:
        assert passes_when_saved(sized.section, project)
        assert {key: held(sized.section, key) for key in locks} == {key: held(section, key) for key in locks}


@pytest.mark.parametrize("key", ["cast-in-place", "pier-protection"])
def test_each_lock_holds(key):
    project = example(key)
    section = project.sections[0]
    # Without its ground a wall needs no slow searches.
    if wall := section.wall:
        others = ByOthers(external_stability="Sheet W-1")
        section = section.but(wall=wall.but(retained_fill=None, foundation=None), by_others=others)
    for lock in (lock for lock in lockable(section) if not lock.startswith("layers.") or ".1." in lock):
        sized = size_section(section, project, frozenset({lock}))
        assert held(sized.section, lock) == held(section, lock), lock
    assert size_section(section, project, frozenset(lockable(section))).section == section


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("key", ["txdot-sstr", "colorado-b-504-v1"])
def test_a_riding_surface_stays_level_and_a_type_stays_a_type(key, free):
    project = example(key)
    section = sizes(project.sections[0])["slab.thickness"].to(20 * IN)
    section = put(section, ("moment_slab", "shape"), None) if free else section
    assert is_at_the_surface(section)
    sized = size_concrete(section, project, frozenset({"barrier.stirrups", "barrier.longitudinal_bars"}), lambda: None)
    assert sizes(sized)["slab.thickness"].value < 20 * IN
    assert {y for _, y in slab_shape(sized).top_face} == {y for _, y in slab_shape(section).top_face}
    assert (sized.moment_slab.shape is None) == free and in_step(sized) == sized
    assert check_concrete(sized).status == "pass" and not cage_faults(sized)


def test_a_thinner_slab_gets_the_dowels_that_it_needs():
    project = example("cast-in-place")
    section = put(project.sections[0], ("moment_slab", "joint_dowels"), JointDowels(size="#6", count=1))
    assert check_concrete(section).checks["slab.joint_dowels"].status == "fail"
    sized = size_concrete(section, project, frozenset({"barrier.stirrups", "barrier.longitudinal_bars"}), lambda: None)
    assert check_concrete(sized).status == "pass"


def test_a_failing_section_is_fixed_unless_the_locks_forbid_it():
    project = example("barrier-on-a-wall")
    section = put(project.sections[0], ("moment_slab", "length"), 10 * FT)
    section = put(section, ("barrier", "vertical_bars", "spacing"), 24 * IN)
    section = put(section, ("wall", "reinforcement_length"), 8 * FT)
    assert check_section(section, project).status == "fail"
    assert passes_when_saved(size_section(section, project).section, project)
    locked = size_section(section, project, frozenset({"wall.reinforcement_length"}))
    assert locked.section is None and locked.results.checks["wall.least_length"].status == "fail"


def test_strips_are_crowded_only_under_the_barrier_or_as_a_last_resort():
    project = example("barrier-on-a-wall")
    section = put(project.sections[0], ("wall", "seismic"), None)
    spacings = [layer.spacing for layer in size_section(section, project).section.wall.layers]
    assert 7.5 * IN <= min(spacings[:2]) < 12 * IN <= min(spacings[2:])
    weak = put(project, ("products", 0, "connection_strength"), 3.5)
    assert min(layer.spacing for layer in size_section(section, weak).section.wall.layers[2:]) < 12 * IN


def test_a_cheaper_product_is_taken_where_it_will_do():
    project = example("block-wall")
    light = project.products[0].but(name="Light", area_price=project.products[0].area_price / 2)
    project = append(project, ("products",), light.but(ultimate_strength=light.ultimate_strength / 2))
    sized = size_section(project.sections[0], project)
    assert "Light" in {layer.product for layer in sized.section.wall.layers}
    assert passes_when_saved(sized.section, project)


def test_an_incomplete_check_is_never_offered_as_a_pass():
    project = put(example("bolted-unit"), ("sections", 0, "deck", "anchors"), None)
    sized = size_section(project.sections[0], project)
    assert sized.section is None and sized.results.status == "incomplete"


def test_what_sizing_cannot_mend_is_named():
    project = put(example("pier-protection"), ("sections", 0, "pier", "offset"), 6 * IN)
    sized = size_section(project.sections[0], project)
    assert sized.section is None and sized.results.checks["pier.offset"].subject.title in sized.notes[0].text("US")


def test_prices_that_stand_in_are_named():
    project = example("test-wall")
    assert any(
        "“Test strip” has no price" in note.text("US") for note in size_section(project.sections[0], project).notes
    )


def test_an_unknown_lock_is_refused():
    project = example("bridge-deck")
    with pytest.raises(InputError, match="cannot be locked"):
        size_section(project.sections[0], project, frozenset({"slab.width"}))


def test_progress_and_cancel(watched):
    project = example("test-wall")
    watched(partial(size_section, project.sections[0], project, frozenset()))
