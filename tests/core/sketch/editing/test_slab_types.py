"""A slab of a standard type under every kind of edit, and the parts that a section starts with."""

import math
import random

import pytest

from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.bar_sizes import SERIES, BarName
from copestone.core.model.barrier import SHAPES
from copestone.core.model.bars import Dowel
from copestone.core.model.part import at, entries, fields
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.model.slab_types import BURIED, FLAT, PRECAST, SLAB_TYPES, WITH_A_LIP
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.cage import cage
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.handles import handles
from copestone.core.sketch.editing.typing_in import with_size, with_text
from copestone.core.sketch.problems import verify
from copestone.core.sketch.shaping import reshape
from copestone.core.storage import design_file

SECTION = ("sections", 0)
BARRIER, SLAB = (*SECTION, "barrier"), (*SECTION, "moment_slab")
SHAPE = (*SLAB, "shape")
KEYED = ((0, 0), (5, 0), (6, -2), (10, -2), (11, 0), (18, 0), (10, 36), (0, 36))
SLOPING = ((0, 0), (18, 0.4), (10, 36), (0, 36))


def empty(**more):
    return Project(sections=(Section(name="A"),), **more)


def with_slab(kind=PRECAST):
    return verify(parts.set_value(parts.add_part(empty(), SLAB), (*SHAPE, "kind"), kind))


def saved_whole(project):
    verify(edits.within_limits(project))
    return design_file.from_text(design_file.to_text(project)) == project


def holding(section):
    return Project(sections=(section,))


@pytest.mark.parametrize("kind", SLAB_TYPES)
def test_a_type_follows_its_barrier_through_every_edit(kind):
    project = with_slab(kind)
    section = project.sections[0]
    free = parts.remove_part(project, (*BARRIER, "shape"))
    changed = [
        parts.set_value(project, (*BARRIER, "shape", "kind"), "vertical"),
        with_text(project, (*BARRIER, "shape", "back"), "5"),
        edits.enter(project, (*BARRIER, "shape", "top_width"), 14.0),
        parts.set_value(free, (*BARRIER, "outline"), KEYED),
        parts.add_part(parts.set_value(free, (*BARRIER, "outline"), SLOPING), (*BARRIER, "shape")),
        holding(reshape.move_corners(section, "barrier", {1: (19, 0)})),
        holding(reshape.move_edge(section, "barrier", 0, (0, -2))),
        holding(reshape.add_corner(section, "barrier", 0, (7, 0))),
        holding(reshape.remove_corner(section, "barrier", 1)),
        holding(reshape.drawn_outline(section, "barrier", SLOPING)),
        holding(reshape.imported_outline(section, "barrier", tuple((x + 900, y - 70) for x, y in KEYED))),
    ]
    for after in changed:
        slab = after.sections[0].moment_slab
        back, toe = polygon.base_corners(after.sections[0].barrier.corners)
        assert slab.shape.kind == kind and slab.coping_outline != section.moment_slab.coping_outline
        assert placing.base_contact(after.sections[0]).width == pytest.approx(toe[0] - back[0], abs=0.05)
        assert saved_whole(after)


@pytest.mark.parametrize("outline", [KEYED, SLOPING])
def test_a_free_coping_is_cut_to_a_keyed_or_sloping_base_and_back(outline):
    first = parts.remove_part(with_slab(), SHAPE).sections[0]
    section = reshape.drawn_outline(first, "barrier", outline)
    assert saved_whole(holding(section))
    assert placing.base_contact(section).width == pytest.approx(18, abs=0.05)
    assert reshape.with_barrier(section, first.barrier) == first


def test_outlines_that_were_left_behind_by_their_barrier_are_refused():
    section = with_slab().sections[0]
    narrower = section.barrier.but(shape=section.barrier.shape.but(top_width=6))
    with pytest.raises(InputError, match="not those of its shape"):
        verify(holding(section.but(barrier=narrower)))


@pytest.mark.parametrize("kind", SLAB_TYPES)
def test_a_dragged_edge_lands_where_it_is_dropped_and_keeps_the_type(kind):
    section = with_text(with_slab(kind), (*SHAPE, "overhang"), "1").sections[0]
    edges = [handle for handle in handles(section) if handle.name.startswith("edge to set")]
    assert len(edges) >= 6
    for handle in edges:
        index = "xy".index(handle.axis)
        dropped = [(x + 0.5 * (index == 0), y + 0.5 * index) for x, y in handle.points]
        after = handle.move(dropped[0])
        corners = (*after.moment_slab.coping_outline, *after.moment_slab.slab_outline)
        assert after.moment_slab.shape.kind == kind and saved_whole(holding(after))
        assert any(math.dist(point, corner) < 1e-6 for point in dropped for corner in corners), handle.name


def test_a_dragged_corner_frees_the_outline():
    section = reshape.move_corners(with_slab().sections[0], "slab", {2: (60, -14)})
    assert section.moment_slab.shape is None and (60, -14) in section.moment_slab.slab_outline


@pytest.mark.parametrize("kind", SLAB_TYPES)
def test_a_freed_outline_turns_back_into_the_same_type(kind):
    project = with_text(with_text(with_slab(kind), (*SHAPE, "depth"), "20"), (*SHAPE, "overhang"), "2")
    assert parts.add_part(parts.remove_part(project, SHAPE), SHAPE) == project


@pytest.mark.parametrize("seed", range(8))
def test_any_outline_turns_into_a_usable_type_and_that_into_any_other(seed):
    chance, project = random.Random(seed), with_slab(SLAB_TYPES[seed % 4])
    for _ in range(25):
        handle = chance.choice(
            [handle for handle in handles(project.sections[0]) if handle.split or "corner" in handle.name]
        )
        x, y = handle.points[0]
        if handle.part == ("barrier",) or any(point[1] > -1 and point[0] < 17 for point in handle.points):
            continue
        to = x + chance.randint(-5, 5) * (handle.axis != "y"), y + chance.randint(-5, 5) * (handle.axis != "x")
        try:
            project = verify(edits.within_limits(edits.put(project, SECTION, handle.move(to))))
        except InputError:
            continue
    project = parts.add_part(parts.remove_part(project, SHAPE), SHAPE)
    for kind in chance.sample(SLAB_TYPES, 4):
        project = parts.set_value(project, (*SHAPE, "kind"), kind)
        assert saved_whole(project)


def test_a_type_cannot_stand_under_a_pointed_barrier():
    pointed = reshape.drawn_outline(with_slab().sections[0], "barrier", ((0, 0), (16, 9), (9, 32), (0, 32)))
    with pytest.raises(InputError, match="base is nearly level"):
        verify(holding(pointed))


def test_a_precast_copings_slab_that_is_the_riding_surface_stays_so():
    project = with_text(with_text(with_slab(), (*SHAPE, "top_depth"), "0"), (*SHAPE, "heel_thickness"), "24")
    for key in ("slab.depth", "slab.thickness"):
        assert {y for _, y in at(with_size(project, SECTION, key, "18"), SLAB).slab_outline} == {0, -18}


def test_only_a_precast_coping_comes_in_units():
    cast = parts.set_value(with_slab(), (*SHAPE, "kind"), WITH_A_LIP)
    assert at(cast, SLAB).precast_unit_length is None
    assert parts.set_value(cast, (*SHAPE, "kind"), PRECAST) == with_slab()


@pytest.mark.parametrize(
    ("kind", "name", "value", "message"),
    [
        (PRECAST, "recess_depth", 22, '“Recess depth” must be at most 20"'),
        (BURIED, "top_depth", 22, 'must be at most 20", or the slab would be too thin'),
        (BURIED, "heel_thickness", 25, 'at most 24", or the heel would rise above the roadway'),
        (FLAT, "overall_width", 24, '“Overall width” must be at least 32"'),
    ],
)
def test_a_design_file_past_a_types_limit_is_told_the_limit(kind, name, value, message):
    text = design_file.to_text(edits.enter(with_slab(kind), (*SHAPE, name), value))
    with pytest.raises(InputError, match=message):
        design_file.from_text(text)


def test_a_panel_cannot_stand_behind_the_heel():
    with pytest.raises(InputError, match='Panel setback: must be at most 48½"'):
        verify(with_text(with_slab(), (*SLAB, "panel_setback"), "70"))


def test_a_bent_bars_points_must_be_apart():
    project = edits.append(with_slab(), (*SLAB, "dowels"), Dowel(start=(3, -3), end=(3, -3), bends=((3, -9), (9, -9))))
    assert saved_whole(project)
    with pytest.raises(InputError, match="Dowel 1: bend 1 and bend 2 are too close"):
        verify(with_text(project, (*SLAB, "dowels", 0, "bends"), "(3; -9) (3.1; -9)"))


@pytest.mark.parametrize("profile", SHAPES)
@pytest.mark.parametrize("kind", SLAB_TYPES)
def test_a_new_slab_has_a_whole_cage_that_can_be_tied(kind, profile):
    project = parts.set_value(parts.add_part(empty(), BARRIER), (*BARRIER, "shape", "kind"), profile)
    project = parts.set_value(parts.add_part(project, SLAB), (*SHAPE, "kind"), kind)
    found = cage(project.sections[0])
    drawn = {bar.source[1] for bar in (*found.longitudinal, *found.transverse) if bar.source[0] == "moment_slab"}
    assert drawn == {name for name in fields(type(at(project, SLAB))) if name.endswith(("_bars", "_dowels"))}
    assert not found.faults


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("series", SERIES)
def test_every_part_can_be_added_with_bars_of_the_projects_series(series, support):
    project = parts.add_part(empty(bar_series=series), (*SECTION, support))
    if support == "deck":
        project = parts.set_value(project, (*SECTION, "deck", "connection"), "bolted")
    owners = [(*SECTION, support), *[(*SECTION, "deck", "overhang")] * (support == "deck")]
    for owner in owners:
        for name, field in fields(type(at(project, owner))).items():
            if field.part and field.optional:
                project = parts.add_part(parts.remove_part(project, (*owner, name)), (*owner, name))
    assert saved_whole(parts.add_part(project, (*SECTION, "by_others")))
    assert {size for _, field, size in entries(project) if isinstance(field.spec, BarName)} <= set(SERIES[series])
