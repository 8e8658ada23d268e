"""A barrier on a bridge deck: what joins the two, and the forces that the overhang must take."""

import math
from typing import Any

from copestone.core.calc.formula import Formula
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Evaluation, Given, Tabulation, Value, Working, say
from copestone.core.engine.components import DECK
from copestone.core.engine.concrete import flexure
from copestone.core.engine.concrete.anchorage import check_anchorage
from copestone.core.engine.concrete.barrier.moments import cut_bending
from copestone.core.engine.concrete.barrier.vertical_steel import vertical_steel
from copestone.core.engine.concrete.barrier.yield_lines import Failure, YieldLines
from copestone.core.engine.concrete.deck.bolted.unit import check_bolted_unit
from copestone.core.engine.concrete.deck.overhang import Collision, check_overhang
from copestone.core.engine.concrete.flexure import STRIP, block_depth, nominal_moment
from copestone.core.engine.loads import Loads
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.supports.deck import deck_edge
from copestone.core.units import dimensions as dim

# The deck has an a and an Mn of its own.
_AT_THE_BASE: dict[Formula[Any], Formula[Any]] = {
    block_depth: block_depth.named("a_b"),
    nominal_moment: nominal_moment.named("M_n_b", "Nominal moment of the barrier, at its base"),
}
FORCES = DECK.check("forces", "Forces on the deck", "AASHTO LRFD A13.4.2")


def check_deck(results: Results, section: Section, loads: Loads, lines: YieldLines | None) -> None:
    assert section.deck
    if section.is_bolted:
        collisions = check_bolted_unit(results, section, loads)
    else:
        check_anchorage(results, section)
        collisions = [_cast_in_place(section, failure) for failure in (lines.failures if lines else ())]
        _note_reserve(results, section, collisions)
    if collisions:
        _report_forces(results, collisions, loads)
    if section.deck.overhang:
        check_overhang(results, section, loads, collisions)


def _cast_in_place(section: Section, failure: Failure) -> Collision:
    """The barrier must fail before the deck, so the demand is the barrier's capacity and not the impact load."""
    assert section.barrier
    source, mechanism = "Yield line", failure.mechanism
    steps, steel = Working(), vertical_steel(section, failure.region.end)
    at_the_base = cut_bending(steel, steel.base_cut, steel.base_strength)
    # A user-defined capacity may be greater than that of the bars.
    if math.isclose(at_the_base.moment / STRIP, failure.base_moment):
        steps.remark("The barrier must yield before the deck, so its strength at its base, per length, is the demand.")
        for step in at_the_base.steps:
            if isinstance(step, Evaluation):
                step = step._replace(formula=_AT_THE_BASE.get(step.formula, step.formula))
            steps.append(step)
    moment = steps.given("M_c", "The barrier's moment at its base", failure.base_moment, dim.MOMENT_PER_LENGTH, source)
    tension = steps.given(
        "T", "Concurrent tension in the deck, Rw / (Lc + n H)", failure.base_force, dim.LINE_LOAD, source
    )
    length = Given("L_c", "Length that the moment acts on", mechanism.length, dim.LENGTH, source)
    height = Given("H", "Height of the yield line", mechanism.height, dim.LENGTH, source)
    face = polygon.base_corners(section.barrier.corners)[1][0] - deck_edge(section)
    return Collision(failure.region, moment, tension, length, height, face, "barrier", steps)


def _note_reserve(results: Results, section: Section, collisions: list[Collision]) -> None:
    """A development length is on the safe side for the barrier, and so on the unsafe side for the deck's load."""
    reserves = []
    for one in collisions:
        steel = vertical_steel(section, one.region.end)
        crossed = [(bar, at._replace(share=1.0)) for bar in steel.bars for at in bar.crossings(*steel.base_cut)]
        if one.moment > 0:
            reserves.append(
                flexure.moment(STRIP, flexure.steel_of(crossed, STRIP), steel.base_strength) / STRIP / one.moment
            )
    if (reserve := max(reserves, default=1.0)) > 1.02:
        warning = (
            "The barrier's bars are not fully developed at its base, and the deck is checked for that lesser moment. "
            "If they do reach yield, the moment on the deck is up to {} % greater."
        )
        results.warn(say(warning, f"{100 * (reserve - 1):.0f}"))


def _report_forces(results: Results, collisions: list[Collision], loads: Loads) -> None:
    columns = (("Region", None), ("M_c", dim.MOMENT_PER_LENGTH), ("T", dim.LINE_LOAD), ("L_c", dim.LENGTH))
    rows = [(one.region.name, one.moment, one.tension, one.length.value) for one in collisions]
    work = Working(
        [Tabulation("The deck must resist the barrier's base moment together with the tension T", columns, rows)]
    )
    work += [loads[name] for name in ("vertical_force", "vertical_load_length", "longitudinal_force") if name in loads]
    maximum = max(collisions, key=lambda one: one.moment)
    forces = Value(maximum.moment, dim.MOMENT_PER_LENGTH), Value(maximum.tension, dim.LINE_LOAD)
    results.inform(FORCES, say("up to {} with {}", *forces), work)
