from functools import cache
from typing import Annotated

import pytest
from fixtures.parallel_ramp import parallel_ramp

from copestone.core.engine.layout.schedule import schedule_of
from copestone.core.engine.outcomes import check_project
from copestone.core.figures.cross_section.bar_notes import end_reach
from copestone.core.figures.plans.blocks import PlanTable, table_plates
from copestone.core.figures.plans.casting import cast_parts, casting_notes
from copestone.core.figures.plans.detail import detail_plate
from copestone.core.figures.plans.plate import Measurement
from copestone.core.figures.plans.typical import layer_table
from copestone.core.model.fields import Measure
from copestone.core.model.materials import ReinforcedFill
from copestone.core.report.page.plates import ruler
from copestone.core.report.plans.amounts import section_quantities, wall_quantities
from copestone.core.report.plans.notes import section_notes
from copestone.core.report.plans.plan_set import plan_set
from copestone.core.report.plans.specified import described, specified_table
from copestone.core.storage.examples import example
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT


def plain(words):
    return " ".join(words.split())


def by_item(table):
    return {row[0]: plain(row[1]) for row in table.rows}


@cache
def section_sheets():
    project = example("barrier-on-a-wall")
    return [plain(" ".join(caption.text for caption in sheet.plate.captions)) for sheet in plan_set(project)]


@pytest.mark.parametrize(
    "words",
    [
        *("ribbed strip", "steel yield 65 ksi", "zinc thickness 86 µm", "connection strength 12 kip", "Cu = 7"),
        *("vertical steel 0.22 in²/ft", "design life 75 years", "3000 ohm-cm", "PGA 0.2 g", "site class: C"),
        *("NCHRP 350 TL-4", "GEC 11", "AASHTO LRFD", "Service I", "on a resistance of", "Drainage"),
    ],
)
def test_sheet_one_states_what_the_pass_rests_on(words):
    assert words in section_sheets()[0]


def test_sheet_one_has_every_warning_and_all_that_is_not_checked():
    (results,) = check_project(example("barrier-on-a-wall")).sections.values()
    assert results.unchecked
    assert all(plain(said.text("US")) in section_sheets()[0] for said in (*results.unchecked, *results.warnings))


def test_a_new_input_is_stated_without_being_listed():
    class Graded(ReinforcedFill):
        fines: Annotated[float, Measure("Fines", dim.NUMBER, 0, 100)] = 15.0

    ((_, words),) = described(Graded(), "Fill", "US")
    assert plain(words).endswith("; fines 15.")


def test_a_wall_does_not_state_the_embedment_and_slab_length_that_its_layout_replaces():
    alone, along = (by_item(specified_table(example(key))) for key in ("barrier-on-a-wall", "ramp-wall"))
    assert "Ground at the toe" in alone and "between joints" in alone["Moment slab"]
    assert "Ground at the toe" not in along and "between joints" not in along["Moment slab"]


def test_a_panel_takes_a_whole_count_of_strips_rounded_up():
    project = example("barrier-on-a-wall")
    wall = project.sections[0].wall
    layers = tuple(
        layer.but(spacing=spacing) for layer, spacing in zip(wall.layers, (9, 14.9, 15, 12, 61), strict=True)
    )
    section = project.sections[0].but(wall=wall.but(layers=layers))
    assert [row[4] for row in layer_table(section, "US").rows] == ["7", "5", "4", "5", "1"]
    # Six panels in 30 ft, with strips 13 ft long.
    assert by_item(section_quantities(section, project))["“Strip 50 × 4”"] == f"{6 * 22 * 13:,}"


def test_quantities_give_the_panels_own_area_and_gross_concrete():
    project = example("ramp-wall")
    rows = by_item(wall_quantities(project.layouts[0], project))
    panels = sum(schedule_of(project.layouts[0], project).materials.panel_areas.values())
    assert rows["Facing, from the pad to its top"] == f"{panels / FT**2:,.0f}"
    # The slab is 46 in wide, and from 16 in to 9 in thick.
    assert rows["Concrete: moment slab, cast in place"] == f"{46 * 12.5 / 144 * 600 / 27:.1f}"
    parallel = parallel_ramp()
    assert "Reinforcing bars, as scheduled" in by_item(wall_quantities(parallel.layouts[0], parallel))


def test_the_plans_say_what_is_precast_and_which_bars_project():
    precast, in_place = (example(key).sections[0] for key in ("barrier-on-a-wall", "cast-in-place"))
    assert [part.method for part in cast_parts(precast)] == ["precast", "precast", "cast in place"]
    assert "project from it into the slab: B1, S1, S2." in section_sheets()[2]
    assert "Construction joint" in section_sheets()[2] and "He " not in section_sheets()[2]
    assert "precast" not in " ".join(casting_notes(in_place, "US"))


@pytest.mark.parametrize(
    ("key", "words"), [("bridge-deck", "8'-0\" in the deck"), ("pier-protection", "in the footing")]
)
def test_the_reach_of_a_supports_end_bars_is_stated(key, words):
    assert words in end_reach(example(key).sections[0], "US")


def test_rows_that_go_on_from_another_stay_with_it_or_repeat_its_place():
    def parts(size):
        rows = [[f"G{index // size}" * (index % size == 0), str(index)] for index in range(60)]
        plates = table_plates(PlanTable("T", ["a", "b"], rows), 200, 200, 200, ruler)
        return [[caption.text for caption in plate.captions[3:5]] for plate in plates]

    assert len(parts(5)) > 2 and all(place == f"G{int(index) / 5:g}" for place, index in parts(5))
    assert len(parts(60)) > 2 and all(place == "G0" for place, _ in parts(60))


@pytest.mark.parametrize("system", ["US", "SI"])
def test_a_dimensions_words_stand_over_it_or_where_no_other_spans(system):
    plate = detail_plate(example("barrier-on-a-wall").sections[0], (500, 400), system, ruler)
    found = [item for item in plate.items if isinstance(item, Measurement)]

    def covers(item, words):
        along = int(item.axis == "y")
        low, high = sorted((item.start[along], item.end[along]))
        return low < words.box[along + 2] and words.box[along] < high

    for item in (item for item in found if not covers(item, item.caption)):
        near = (other for other in found if other.axis == item.axis and abs(other.level - item.level) < 13)
        assert not any(covers(other, item.caption) for other in near)


def test_the_test_walls_have_the_strips_per_panel_that_were_built():
    sections = [*example("test-wall").sections, *example("nchrp-663-tests").sections]
    tables = [layer_table(section, "US") for section in sections if section.wall]
    assert [table.rows[0][4] for table in tables] == ["3", "2", "2", "3", "2", "3"]


def test_the_soil_over_the_fill_has_the_grading_that_pullout_takes():
    assert "Cu = 4" in by_item(specified_table(example("loaded-wall")))["Soil over the reinforced fill"]


def test_a_gap_that_is_assumed_is_required():
    section = example("barrier-on-a-wall").sections[0]
    assumed = section.but(moment_slab=section.moment_slab.but(panel_gap=None))
    said = ["Keep the coping off" in str(section_notes(one, "US", False, False).rows) for one in (section, assumed)]
    assert said == [False, True]
