"""Bars that are reshaped by hand are the ones that are checked, weighed and saved."""

import math
import random

import pytest
from drawn import project_of, spaced

from copestone.core.engine.bar_list import bar_list
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.sketch.bar_editing import bent_bars as bent
from copestone.core.sketch.bar_editing.bar_handles import bar_handles
from copestone.core.sketch.bar_editing.bent_bars import END, START
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.problems import verify
from copestone.core.storage import design_file
from copestone.core.storage.examples import example

VERTICAL, TOP, TIES = ("barrier", "vertical_bars"), ("moment_slab", "transverse_bars"), ("moment_slab", "coping_bars")
SHAPED = ("barrier-on-a-wall", "cast-in-place", "mndot-type-s", "bridge-deck", "mwrsf-parapet", "bolted-unit")


def bar_of(section, source, piece=1):
    return next(bar for bar in bent.bent_bars(section) if bar.source == source and bar.piece == piece)


def checked(project, section):
    return check_section(section, verify(project.but(sections=(section,))), searches=False).checks


def built(*changes):
    project = project_of(*changes, file_format=2)
    return project, project.sections[0]


@pytest.mark.parametrize("name", SHAPED)
def test_taking_hold_of_a_bar_changes_neither_its_line_nor_a_check_for_the_better(name):
    project = example(name)
    section = project.sections[0]
    before = checked(project, section)
    for bar in (bar for bar in bent.bent_bars(section) if bar.can_be_reshaped):
        edited = bent.with_shape(section, bar)
        assert bar_of(edited, bar.source, bar.piece).path.cut_length == pytest.approx(bar.path.cut_length)
        after = checked(project, edited)
        assert after.keys() == before.keys()
        for key, check in before.items():
            if check.ratio:
                assert after[key].ratio == pytest.approx(check.ratio, rel=0.06), (bar.source, key)
            assert check.status == "pass" or after[key].status != "pass"


def test_a_leg_that_is_moved_inward_weakens_the_barrier_and_reset_restores_it():
    project, section = built({"barrier": {"shape": {"kind": "vertical", "top_width": "12 in"}}})
    bar = bar_of(section, VERTICAL)
    moved = bent.with_shape(section, bent.with_leg_moved(bent.with_leg_moved(bar, 0, -2, 0), 1, -2, 0))
    assert bar_of(moved, VERTICAL).points[2][0] == pytest.approx(12 - 2 - 0.3125 - 2)
    old, new = (checked(project, one)["barrier.interior"].ratio for one in (section, moved))
    assert new > 1.05 * old
    assert bent.reset(moved, VERTICAL) == section


def test_a_bar_that_is_cut_off_above_the_base_fails_and_weighs_less():
    project, section = built({"barrier": {"vertical_bars": {"cut_length": "200 in", "faces": "traffic"}}})
    bar = bar_of(section, VERTICAL)
    short = bent.with_shape(section, bent.with_end(bent.without_point(bar, 0), START, "straight"))
    assert checked(project, section)["barrier.interior"].status == "pass"
    assert checked(project, short)["barrier.interior"].status != "pass"
    listed = bar_list(short)[0]
    assert listed.run * 8 == pytest.approx(listed.cut_length) and listed.cut_length < bar.path.cut_length - 20


def test_an_entered_depth_cannot_stand_for_a_top_bar_that_stops_short_of_the_coping():
    project, section = built({"moment_slab": {"effective_depth": "9 in"}})
    bar = bar_of(section, TOP)
    short = bar._replace(points=(bar.points[0], (30.0, -12.0)), tails=(0, 0), ends=("straight", "straight"))
    assert checked(project, section)["coping.bending"].status == "pass"
    assert checked(project, bent.with_shape(section, short))["coping.bending"].status == "fail"


def test_a_lap_is_measured_once_its_dowel_is_edited():
    project, section = built({"barrier": {"vertical_bars": {"lap": "24 in"}}})
    dowel = next(bar for bar in bent.bent_bars(section) if bar.path.name == "Barrier dowel" and bar.points[0][0] < 4)
    leg = len(dowel.legs) - 1
    for length, fails in ((13, False), (11, True)):
        edited = bent.with_shape(section, bent.with_leg_length(dowel, leg, length))
        assert ("bars.laps" in checked(project, edited)) == fails
    renamed = bent.with_shape(section, bent.with_end(dowel, END, "straight"))
    assert bar_of(renamed, VERTICAL, dowel.piece).path.last.kind == "lapped"


def test_a_bar_of_a_bolted_unit_cannot_be_drawn_into_the_deck():
    project = example("bolted-unit")
    section = project.sections[0]
    bar = bar_of(section, VERTICAL)
    longer = bent.with_shape(section, bent.with_point(bar, 0, (bar.points[0][0], section.barrier.base - 4)))
    assert checked(project, longer)["bars.inside"].status == "fail"


def test_a_tail_that_is_pulled_straight_is_no_hook():
    _, section = built()
    bar = bar_of(section, TOP)
    assert bar.path.last.kind == "bent"
    straight = bar._replace(points=((60.0, -18.0), (40.0, -18.0), (30.0, -18.5)), tails=(0, 1))
    assert bar_of(bent.with_shape(section, straight), TOP).path.last.kind == "straight"


def test_an_edited_bar_follows_the_outline_and_is_saved():
    project, section = built()
    edited = bent.with_shape(section, bent.with_leg_length(bar_of(section, VERTICAL), 5, 10))
    before, after = (bar_of(one, VERTICAL).points for one in (edited, sizes(edited)["barrier.height"].to(42)))
    assert max(y for _, y in after) == pytest.approx(42 - 2.3125)
    assert math.dist(*after[-2:]) == pytest.approx(math.dist(*before[-2:])) == 10
    saved = project.but(sections=(edited,))
    assert design_file.from_text(design_file.to_text(saved)) == saved


def test_a_hook_is_turned_removed_and_put_back():
    _, section = built({"moment_slab": {"coping_bars": spaced("#4", 6)}})
    bar = bar_of(section, VERTICAL)
    (x, y), tip = bar.points[0], bar.hook_tip(START)
    turned = bar_of(bent.with_shape(section, bent.with_hook_turned(bar, START)), VERTICAL)
    assert turned.path.drawn[0] == pytest.approx((2 * x - tip[0], y))
    plain = bar_of(bent.with_shape(section, bent.with_end(turned, START, "straight")), VERTICAL)
    assert (plain.path.drawn[0], plain.path.first.kind) == ((x, y), "straight")
    assert bar_of(bent.with_shape(section, bent.with_end(plain, START, "hooked")), VERTICAL).hook_tip(START) == tip
    with pytest.raises(InputError, match="no free end"):
        bent.with_end(bar_of(section, TIES), END, "hooked")


@pytest.mark.parametrize(
    ("name", "path"), [("bridge-deck", ("deck", "overhang")), ("mwrsf-parapet", ("footing",))], ids=["deck", "footing"]
)
def test_the_leg_of_a_decks_or_a_footings_bar_sets_the_cover_and_follows_the_mouse(name, path):
    section = example(name).sections[0]
    legs = [handle for handle in bar_handles(section) if handle.part[: len(path)] == path and handle.axis]
    assert len(legs) > 1
    for leg in legs:
        index = "xy".index(leg.axis)
        to = (leg.points[0][0] + 0.25, leg.points[0][1] + 0.25)
        bar = next(bar for bar in cage(leg.move(to)).transverse if bar.source == leg.part)
        assert any(point[index] == pytest.approx(to[index]) for point in bar.points)


@pytest.mark.parametrize("name", SHAPED)
def test_random_drags_give_a_section_that_can_be_checked_or_a_refusal(name):
    project, chance, made = example(name), random.Random(name), 0
    section = project.sections[0]
    for _ in range(25):
        handle = chance.choice(list(bar_handles(section)))
        to = tuple(value + chance.uniform(-5, 5) for value in handle.points[0])
        try:
            edited = chance.choice([handle.move, handle.move, handle.split or handle.move])(to)
            checked(project, edits.within_limits(edited, section))
        except InputError:
            continue
        section, made = edited, made + 1
    assert made > 10
