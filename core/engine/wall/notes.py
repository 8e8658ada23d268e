"""What a wall's checks assume or leave out of its input, and why a capacity is zero."""

import math

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Evaluation, Message, Value, say
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import bearing, block, external, layers, reinforcement, site, sliding, strip_stress
from copestone.core.model.ground import BarrierLoad
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT

_NARROWEST_BENCH = 4 * FT
_CORRODED = "The steel corrodes through within the design life."
# By the first formula of a check whose result is not positive.
_BY_FORMULA = {
    reinforcement.strip_area.function: _CORRODED,
    reinforcement.mat_area.function: _CORRODED,
    layers.embedded_length.function: "The layer ends inside the active zone, so nothing anchors it.",
    layers.buoyant_overburden.function: "The fill over the layer is lighter than water, so nothing presses on it.",
    sliding.sliding_resistance.function: "Uplift exceeds the weight of the reinforced soil mass.",
    sliding.undrained_resistance.function: "The soil under the base has neither friction nor cohesion.",
    bearing.bearing_resistance.function: "The soil under the base has neither friction nor cohesion.",
}
_BY_CHECK = (
    (layers.EMBEDDED, "A layer ends inside the active zone."),
    (external.EMBEDMENT, "The leveling pad is not below the ground in front."),
    (external.SCOUR, "The leveling pad is not below the ground in front, so any scour undermines it."),
)


def explain_zeros(results: Results) -> None:
    for key, check in results.checks.items():
        if check.ratio is None and check.capacity is not None:
            ended = [step for step in check.steps if isinstance(step, Evaluation) and step.value <= 0]
            reasons = [reason for subject, reason in _BY_CHECK if check.subject.is_a(subject)]
            if check.subject.is_a(external.SLIDING) and any(step.formula is block.factored_sum for step in ended):
                reasons.append(_BY_FORMULA[sliding.sliding_resistance.function])
            reasons += [_BY_FORMULA[step.formula.function] for step in ended if step.formula.function in _BY_FORMULA]
            if reasons:
                results.checks[key] = check._replace(reason=say(reasons[0]))


def note_wall(results: Results, wall: Wall) -> None:
    if wall.traffic_surcharge and not math.isfinite(wall.traffic_from):
        results.warn(
            "The traffic surcharge is left out, because the backslope is steeper than 10 % and has no crest. "
            "Enter the slope's rise, or a surcharge of zero."
        )
    if wall.batter_in_use:
        results.assume("The batter reduces the earth pressures. The active zone is still that of a vertical face.")
    elif wall.batter:
        results.assume("A batter of less than 10° is ignored in the earth pressures (GEC 11, 4.4 †).")
    if wall.strip_loads:
        results.assume("A load that stands on the fill adds nothing to pullout or sliding resistance.")
    if wall.retained_fill and wall.retained_fill.cohesion:
        results.assume("The retained fill's cohesion is left out of its static thrust.")
    if wall.seismic and wall.seismic.movement_accepted and not site.is_halved(wall):
        results.warn(say("{} does not halve kh for movement. It checks the displacement instead.", wall.code.title))
    if wall.strata and wall.foundation and wall.foundation.factored_bearing_resistance:
        results.assume("The entered bearing resistance is taken to allow for the strata.")
    elif any(stratum.depth >= bearing.REACH * wall.block_length for stratum in wall.strata):
        results.not_checked("Bearing on a stratum more than 1.5 L below the base. It enters global stability only.")
    if wall.strata and wall.foundation and wall.foundation.rock:
        results.warn("The foundation is marked as rock, but soil strata lie under it, so the limits for soil are used.")
    if wall.toe and wall.toe.slope and wall.toe.bench < _NARROWEST_BENCH - 1e-6:
        warning = "A wall on a slope should have a level bench at least {} wide in front (GEC 11, chapter 2 †)."
        results.warn(say(warning, Value(_NARROWEST_BENCH, dim.LENGTH)))
    design, check = wall.design_flood, wall.check_flood
    if design and check and design.level > check.level:
        results.warn("The design flood is higher than the check flood, which should be the larger event.")


def _barrier_words(section: Section, load: BarrierLoad) -> Message:
    """Where each of its weights acts, since the layers take them apart and the external checks together."""
    words = (
        "The barrier and its support weigh {}, at {} behind the facing, on a base {} wide. Less the {} of fill that "
        "they replace, they add {} to the wall, at {}."
    )
    weight, fill, net = (Value(each, dim.LINE_LOAD) for each in (load.weight, load.weight - load.load, load.load))
    center, base, at = (Value(each, dim.LENGTH) for each in (load.center, load.base, load.distance - load.overhang))
    found = say(words, weight, center, base, fill, net, at)
    if not section.moment_slab:
        return found
    return say("{} The back of the facing is at x = {}.", found, Value(slab_shape(section).bearing.back, dim.SIZE))


def note_barrier_load(results: Results, section: Section, wall: Wall, loads: Loads) -> None:
    """`wall` is the section's, with the barrier's load."""
    load = wall.strip_loads[-1] if wall.strip_loads else None
    if isinstance(load, BarrierLoad):
        results.report("wall.barrier_load", load.load, dim.LINE_LOAD)
        results.assume(_barrier_words(section, load))
        if not section.moment_slab:
            results.assume(
                "The barrier has no moment slab to place it on the wall, so it is taken to be at the facing."
            )
        if load not in strip_stress.in_an_impact(wall, loads):
            results.assume(
                "The barrier's weight is left out of the layers' impact checks, as in NCHRP 663, Appendix J."
            )
    elif section.barrier and section.deck:
        results.assume("The deck carries the barrier, so neither loads the wall. Add a strip load if they do.")
    elif section.barrier and not wall.barrier_load:
        results.assume("The weight of the barrier and its support is left out. “Barrier loads the wall” adds it.")
