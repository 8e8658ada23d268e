"""Changes made by hand to a level wall."""

import math

import pytest

from copestone.core.design.layout.column_edits import changed_columns, reset_columns
from copestone.core.engine.layout.columns import columns_of
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.layout import ColumnRun, Layout, RunLayer, Zone
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT


@pytest.fixture
def wall():
    project = example("ramp-wall")
    profile = tuple((x * FT, 115 * FT, 100 * FT) for x in map(float, range(61)))
    runs = (
        ColumnRun(start=0, end=20 * FT, length=12 * FT, layers=(RunLayer(layer=1, count=6),)),
        ColumnRun(start=20 * FT, end=40 * FT, length=15 * FT, pad=97.5 * FT),
    )
    zone = Zone(start=0, end=60 * FT, section=project.sections[0].name)
    return Layout(name="Wall", profile=profile, zones=(zone,), runs=runs), project


def test_a_change_across_unlike_runs_keeps_all_that_it_does_not_name(wall):
    layout, project = wall
    before = columns_of(layout, project)
    after = columns_of(changed_columns(layout, before[2:10], {2: {"count": 8}}), project)
    for old, new in zip(before, after, strict=True):
        counts = [course.count for course in old.courses]
        counts[1] = 8 if 2 <= old.index < 10 else counts[1]
        assert (new.pad, new.length, [course.count for course in new.courses]) == (old.pad, old.length, counts)


def test_locking_and_unlocking_leaves_the_runs_as_they_were(wall):
    layout, project = wall
    locked = changed_columns(layout, columns_of(layout, project)[2:10], locked=True)
    assert [column.index for column in columns_of(locked, project) if column.locked] == list(range(2, 10))
    assert changed_columns(locked, columns_of(locked, project)[2:10], locked=False) == layout
    assert reset_columns(locked, columns_of(locked, project)[2:]).runs == (layout.runs[0].but(end=10 * FT),)


@pytest.mark.parametrize("row", [(360.0, math.nan, 1200.0), (360.0, 1e12, 1200.0), (360.0, 1380.0, 1200.0, 1230.0)])
def test_a_bad_point_in_a_long_profile_is_refused_by_its_number(wall, row):
    layout, _ = wall
    with pytest.raises(InputError, match="point 31"):
        edits.within_limits(edits.put(layout, ("profile", 30), row), layout)
