"""The checks of what a barrier stands on. A kind's record holds its checks, unless they need the engine."""

from typing import Any

from copestone.core.calc.results import Results
from copestone.core.engine.components import REGIONS
from copestone.core.engine.concrete.anchorage import check_anchorage
from copestone.core.engine.concrete.barrier.strength import BarrierSegments
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.coping.bending import check_coping
from copestone.core.engine.concrete.coping.cuts import check_cuts, check_short_segment
from copestone.core.engine.concrete.coping.thickness import check_thickness
from copestone.core.engine.concrete.coping.toe import check_toe
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.concrete.deck.connection import check_deck
from copestone.core.engine.concrete.footing import check_footing
from copestone.core.engine.loads import Loads
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.model.section import Section
from copestone.core.sketch.supports.deck import DeckKind
from copestone.core.sketch.supports.footing import FootingKind
from copestone.core.sketch.supports.kind import Demand, SupportKind
from copestone.core.sketch.supports.registry import support_of

# These use the barrier's cage and strength methods, which are built on the records, so no record can hold them.
_IN_THE_ENGINE = {DeckKind.field: check_deck, FootingKind.field: check_footing}


def check_support(
    results: Results,
    section: Section,
    loads: Loads,
    segments: BarrierSegments,
    lines: YieldLines | None,
    body: SlabBody | None,
) -> None:
    made = check_thickness(results, section, loads, segments)
    if section.moment_slab:
        # The coping is checked as one body with the barrier, so its cuts take the place of the barrier's own.
        made |= check_coping(results, section, loads, lines) | check_cuts(results, section, loads, segments, lines)
        made |= check_toe(results, section, body) if body else {}
    else:
        made |= check_short_segment(results, section, loads, segments, lines)
        support = support_of(section)
        if support and support.field in _IN_THE_ENGINE:
            _IN_THE_ENGINE[support.field](results, section, loads, lines)
        elif support:
            _check_by_record(results, support, lines)
    known = results.detail(CutLines)
    if made or known:
        results.attach(CutLines({**made, **(known.lines if known else {})}))


def _check_by_record(results: Results, support: SupportKind[Any], lines: YieldLines | None) -> None:
    for region in REGIONS:
        if failure := lines.of(region) if lines else None:
            support.check(results, Demand(region, failure.base_moment, failure.base_force, failure.mechanism.length))
        else:
            subject = support.component.check("forces", "Forces from the barrier").at(region)
            results.incomplete(subject, "They come from the barrier's yield line, which is not known.")
    check_anchorage(results, support.section)
