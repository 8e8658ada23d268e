"""All the quick checks of many walls of one section, as `retaining.check_at_any_length` makes them of one.

The formulas are the same ones, run on arrays. The choices between them are written again here, so a change to a
wall's checks must be made in both places; `test_screening.py` sets the two against each other.
"""

from collections.abc import Sequence

import numpy as np

from copestone.core.engine.components import SEISMIC, STATIC
from copestone.core.engine.concrete.panel import STEEL_DEPTH
from copestone.core.engine.loads import loads_for
from copestone.core.engine.retaining import above_the_wall, check_at_any_length
from copestone.core.engine.screening import block_scores, impact_scores, layer_scores, seismic_scores
from copestone.core.engine.screening.stack import ScoreSheet, Variant, WallStack
from copestone.core.engine.wall import external, impact
from copestone.core.engine.wall.barrier_load import loaded_wall
from copestone.core.engine.wall.cases import when_dry
from copestone.core.engine.wall.scores import Scores, joined, scores_of, with_failures
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall

_OF_THE_SECTION = (impact.SETBACK, impact.POST_DEPTH, external.BACKSLOPE, STEEL_DEPTH)


class Screen:
    """Scores walls of one section. Those of one call must be alike as a `WallStack` requires."""

    def __init__(self, section: Section, project: Project) -> None:
        assert section.wall
        self._wall, self._products = loaded_wall(section), project.products
        self._loads, self._above = loads_for(section), above_the_wall(section)
        subjects, table = scores_of([check_at_any_length(section, project, searches=False)])
        same = [row for row, subject in enumerate(subjects) if subject.is_a(*_OF_THE_SECTION)]
        self._everywhere = Scores([subjects[row] for row in same], table[same])

    def __call__(self, variants: Sequence[Variant]) -> Scores:
        scores = self._scores(self._wall, variants)
        if self._wall.groundwater_depth is not None:
            scores = with_failures(scores, self._scores(when_dry(self._wall), variants))
        return joined(scores, self._everywhere) if self._everywhere.subjects else scores

    def _scores(self, wall: Wall, variants: Sequence[Variant]) -> Scores:
        stack = WallStack(wall, variants, self._products, self._loads)
        sheet = ScoreSheet(stack)
        # What has no finite value is incomplete, or lies below a wall's last layer.
        with np.errstate(all="ignore"):
            self._score(sheet, stack)
            return sheet.scores()

    def _score(self, sheet: ScoreSheet, stack: WallStack) -> None:
        wall, above = stack.wall, self._above
        for water in stack.waters():
            static, found = water.case.limit_state == STATIC, layer_scores.layer_arrays(stack, water)
            if static:
                impact_scores.score_impact(sheet, stack, found, above, water)
                if wall.panel:
                    impact_scores.score_panel(sheet, stack, above.underside)
                layer_scores.score_arrangement(sheet, stack, found, above.at_the_facing)
            if wall.retained_fill or wall.foundation or not static:
                block_scores.score_external(sheet, stack, water)
            block_scores.score_ground(sheet, stack, water)
            block_scores.score_flotation(sheet, stack, water)
            layer_scores.score_layers(sheet, stack, found, water)
            if static and wall.seismic:
                shaking = seismic_scores.shaking_of(stack)
                seismic_scores.score_block(sheet, stack, shaking)
                if "seismic_weight_factor" in self._loads:
                    found = layer_scores.layer_arrays(
                        stack, water._replace(case=water.case._replace(limit_state=SEISMIC))
                    )
                seismic_scores.score_layers(sheet, stack, found, shaking, above.at_the_facing or 0.0)
