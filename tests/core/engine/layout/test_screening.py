"""The checks that run on arrays must agree with the same checks of a plain section."""

import pytest
from level_walls import level_wall, with_more_loads

from copestone.core.engine.layout import places
from copestone.core.engine.layout.column_checks import score_places
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.wall.scores import ABSENT, scores_of, status_of
from copestone.core.units.registry import FT


def by_check(scores, index):
    return {s.id: score for s, score in zip(scores.subjects, scores.table[:, index], strict=True) if score != ABSENT}


@pytest.mark.parametrize("seed", range(120))
def test_every_score_is_that_of_the_plain_section(seed):
    project = level_wall(seed) if seed < 40 else with_more_loads(level_wall(seed, 60 * FT), seed)
    edges = [place for column in columns_of(project.layouts[0], project)[::2] for place in places.places_of(column)]
    found = score_places(edges, project)
    plain = scores_of([check_retaining(places.section_at(place, project), project, False) for place in edges])
    assert edges
    for index in range(len(edges)):
        ours, theirs = by_check(found, index), by_check(plain, index)
        assert ours == pytest.approx(theirs, rel=1e-8)
        assert {key: status_of(ours[key]) for key in ours} == {key: status_of(theirs[key]) for key in theirs}
