import math
from functools import partial

import pytest

from copestone.core.design.study import inputs, study
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.storage.examples import EXAMPLES, WHOLE_WALL, example
from copestone.core.units.registry import FT, IN

PROJECT = example("barrier-on-a-wall")
studied = partial(study, PROJECT.sections[0], PROJECT)


@pytest.mark.parametrize("key", [key for key in EXAMPLES if key != WHOLE_WALL])
def test_every_input_at_its_own_value_gives_the_ordinary_ratios(key):
    project = example(key)
    section = project.sections[0]
    ratios = {name: check.ratio for name, check in check_section(section, project, False).checks.items()}
    for item in inputs(section):
        found = study(section, project, item.key, item.value, 1.05 * item.value + 0.01, 2, False)
        assert {name: found.ratios[name][0] for name in ratios} == pytest.approx(ratios), item.key


def test_sliding_falls_with_the_length_of_the_slab_up_to_60_feet():
    found = studied("moment_slab.length", 20 * FT, 80 * FT, 4, False)
    first, *rest = found.ratios["slab.sliding"]
    assert found.values == [20 * FT, 40 * FT, 60 * FT, 80 * FT]
    assert rest == pytest.approx([first / 2, first / 3, first / 3])
    assert found.titles["slab.sliding"] == "Moment slab › Sliding"


def test_a_value_that_cannot_be_used_leaves_a_gap():
    ratios = studied("barrier.top_width", 1 * IN, 9 * IN, 3, False).ratios["barrier.interior"]
    assert [math.isnan(ratio) for ratio in ratios] == [True, False, False]


def test_a_count_takes_whole_values():
    assert studied("barrier.longitudinal_bars.count", 4, 6, 9, False).values == [4, 5, 6]


@pytest.mark.parametrize("searches", [False, True])
def test_slip_surfaces_are_searched_when_asked(searches):
    assert ("wall.global" in studied("wall.reinforcement_length", 12 * FT, 13 * FT, 2, searches).ratios) == searches


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("nothing", 1, 2, 5), "no input"),
        (("slab.width", 60, 50, 5), "must end above"),
        (("slab.width", 50, math.inf, 5), "must end above"),
        (("slab.width", 50, 60, 9000), "not 9000"),
        (("barrier.cover", 20, 30, 5), "no value in the range can be used.*Cover"),
    ],
)
def test_a_study_that_cannot_be_made_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        studied(*arguments, False)


def test_progress_and_cancel(watched):
    watched(partial(studied, "slab.width", 50, 60, 6, False))


def test_the_simulated_movement_is_studied_against_any_input():
    found = studied("slab.width", 4 * FT, 8 * FT, 3, False, simulates=True)
    narrow, usual, wide = found.simulated["simulation.top_displacement"]
    assert narrow > usual > wide > 0 and found.outside_the_tests == 2
    assert not studied("slab.width", 4 * FT, 8 * FT, 3, False).simulated
