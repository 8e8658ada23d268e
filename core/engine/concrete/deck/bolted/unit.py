"""The load on a bolted unit's anchors, and the unit's torsion between them."""

import math
from collections.abc import Iterable

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest, least, sqrt
from copestone.core.calc.kinds import Area, Force, Length, LineLoad, MomentPerLength, Number, Size, Stress, Torque
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Working, say
from copestone.core.calc.subjects import Region
from copestone.core.engine.components import BOLTED_UNIT, REGIONS
from copestone.core.engine.concrete.deck.bolted.anchors import AnchorStrength, Resistances, resistances
from copestone.core.engine.concrete.deck.bolted.deck_anchorage import (
    AnchorForces,
    check_deck_anchorage,
    weaker_concrete,
)
from copestone.core.engine.concrete.deck.bolted.fit import clearance_fault, location_fault
from copestone.core.engine.concrete.deck.bolted.hairpins import ACI
from copestone.core.engine.concrete.deck.bolted.shear_key import check_shear_key
from copestone.core.engine.concrete.deck.overhang import Collision
from copestone.core.engine.loads import Loads
from copestone.core.model.section import Section
from copestone.core.model.supports import Anchors
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, PSI

ANCHORS = BOLTED_UNIT.check("", "Anchors", ACI)
SPACING = BOLTED_UNIT.check("spacing", "Spacing of the anchors", PROGRAM_ASSUMPTION, rule=True)
END_DISTANCE = BOLTED_UNIT.check("end_distance", "End distance of the anchors", PROGRAM_ASSUMPTION, rule=True)
HEEL = BOLTED_UNIT.check("heel", "Bearing at the heel", PROGRAM_ASSUMPTION)
TORSION = BOLTED_UNIT.check("torsion", "Torsion between anchors", PROGRAM_ASSUMPTION)
INTERACTION = BOLTED_UNIT.check("interaction", "Tension with shear", ACI)
LONGITUDINAL = BOLTED_UNIT.check("longitudinal", "Anchors with longitudinal load", PROGRAM_ASSUMPTION)
# An anchor this close beyond the loaded length takes part of a share, so that their number makes no jump.
_FRINGE = 2 * IN


@formula(
    "L_b",
    "Effective length of the base; the load spreads at 45°",
    PROGRAM_ASSUMPTION,
    n="2 for an interior segment and 1 for an end segment",
    L_u="the unit's length",
)
def spread(L_t: Length, n: Number, h: Size, L_u: Length) -> Length:
    return least(L_t + n * h, L_u)


@formula("V_u", "Shear on one anchor", PROGRAM_ASSUMPTION)
def anchor_shear(F_t: Force, n_a: Number) -> Force:
    return F_t / n_a


@formula("N_u", "Tension in one anchor", PROGRAM_ASSUMPTION, x_a="the anchor's distance from the back face")
def anchor_tension(V_u: Force, h: Size, x_a: Size) -> Force:
    return V_u * h / (0.9 * x_a)


@formula(
    "U",
    "Tension and shear together",
    ACI,
    φN_n="the governing tensile resistance",
    φV_n="the governing shear resistance",
)
def interaction(N_u: Force, φN_n: Force, V_u: Force, φV_n: Force) -> Number:
    return N_u / φN_n + V_u / φV_n


@formula("T_u", "Torsion between anchors", PROGRAM_ASSUMPTION, l="one anchor's tributary length on one side")
def unit_torsion(F_t: Force, h: Size, l: Size, L_t: Length) -> Torque:
    return F_t * h * least(l / L_t, 1)


@formula(
    "φT_cr",
    "Factored cracking torsion; open vertical bars add no torsional strength",
    "ACI 318, 22.7.5 ‡",
    A_cp="the barrier's area",
    p_cp="its perimeter",
)
def cracking_torsion(phi: Number, f_c: Stress, A_cp: Area, p_cp: Size) -> Torque:
    return phi * 4 * sqrt(f_c * PSI) * A_cp**2 / p_cp


@formula(
    "φC",
    "Bearing on the compression zone at the heel; φ = 0.65",
    PROGRAM_ASSUMPTION,
    f_c="the weaker concrete's strength",
    x_a="the anchors' distance from the back face",
)
def heel_bearing(f_c: Stress, x_a: Size, L_c: Length, n_a: Number) -> Force:
    return 0.65 * 0.85 * f_c * 0.2 * x_a * L_c / n_a


@formula("L_c", "Length of deck loaded by the anchors", PROGRAM_ASSUMPTION, s="the anchors' spacing")
def anchored_length(n_a: Number, s: Size, L_b: Length) -> Length:
    return least(n_a * s, L_b)


@formula("T", "Transverse force on the deck", PROGRAM_ASSUMPTION)
def deck_tension(F_t: Force, L_c: Length) -> LineLoad:
    return F_t / L_c


@formula("M_c", "Moment on the deck", PROGRAM_ASSUMPTION)
def deck_moment(T: LineLoad, h: Size) -> MomentPerLength:
    return T * h


@formula("V_L", "Shear along the unit on one anchor", PROGRAM_ASSUMPTION)
def longitudinal_shear(F_L: Force, n_u: Number) -> Force:
    return F_L / n_u


@formula(
    "N_L", "Tension in the last anchor, as the unit rocks on its far end", PROGRAM_ASSUMPTION, L_u="the unit's length"
)
def longitudinal_tension(V_L: Force, h: Size, L_u: Length) -> Force:
    return 3 * V_L * h / L_u


@formula("U_N", "Demand-to-capacity ratio in tension", ACI)
def tension_utilization(N_u: Force, N_L: Force, φN_n: Force) -> Number:
    return (N_u + N_L) / φN_n


@formula("U_V", "Demand-to-capacity ratio in shear", PROGRAM_ASSUMPTION)
def shear_utilization(V_u: Force, φV_n: Force, V_L: Force, φV_L: Force) -> Number:
    return sqrt((V_u / φV_n) ** 2 + (V_L / φV_L) ** 2)


@formula("U_V", "Demand-to-capacity ratio in shear; the key takes the transverse load", PROGRAM_ASSUMPTION)
def keyed_shear_utilization(V_L: Force, φV_L: Force) -> Number:
    return V_L / φV_L


@formula("U", "Governing ratio of tension, shear and their interaction", ACI)
def combined_utilization(U_N: Number, U_V: Number) -> Number:
    return greatest(greatest(U_N, U_V), (U_N + U_V) / 1.2)


@formula("s_max", "Maximum spacing, so that the load always reaches an anchor", PROGRAM_ASSUMPTION)
def maximum_anchor_spacing(L_t: Length, h: Size) -> Size:
    return L_t + 2 * h


@formula("c_max", "Maximum end distance, to the load's center", PROGRAM_ASSUMPTION)
def maximum_end_distance(L_t: Length) -> Size:
    return L_t / 2


def check_bolted_unit(results: Results, section: Section, loads: Loads) -> list[Collision]:
    """Returns the forces that the anchors transfer to the deck, if they can be found."""
    barrier, deck = section.barrier, section.deck
    assert barrier and deck
    if loads.level and loads.level not in ("TL-1", "TL-2"):
        note = "Above {} only a crash test can qualify a bolted unit. LTRC's test unit failed by torsion and breakout."
        results.warn(note.format(loads.basis.level_name("TL-2")))
    anchors = deck.anchors
    if loads.no_impact or not anchors:
        results.incomplete(ANCHORS, loads.no_impact or "A bolted unit relies on its anchors. Describe them.")
    elif not barrier.has_bars:
        results.incomplete(ANCHORS, "Describe the barrier's concrete and bars to check the anchors.")
    elif fault := location_fault(barrier, deck, anchors):
        results.fail(ANCHORS, fault)
    elif loads.value("load_height") <= barrier.base:
        results.incomplete(ANCHORS, "The barrier's base is not below the load.")
    else:
        if fault := clearance_fault(barrier, deck, anchors):
            results.fail(ANCHORS, fault)
        unit = _BoltedUnit(results, section, anchors, loads)
        anchor_forces, collisions = zip(*(unit.check(region) for region in REGIONS), strict=True)
        unit.check_layout()
        governing = max(anchor_forces, key=lambda forces: forces.tension)
        check_deck_anchorage(results, section, governing)
        if deck.shear_key:
            largest = max(collisions, key=lambda collision: collision.tension)
            check_shear_key(results, section, largest.tension, Working(largest.steps[:-1]))
        return list(collisions)
    return []


def _anchors_within(length: float, spacing: float) -> float:
    whole, rest = divmod(length, spacing)
    return whole + max(1 - (spacing - rest) / _FRINGE, 0.0)


def _weakest(work: Working, symbol: str, what: str, modes: Iterable[AnchorStrength]) -> float:
    weakest = min(modes, key=lambda mode: mode.capacity)
    work += weakest.steps
    return work.given(symbol, f"Governing resistance {what}: {weakest.mode.lower()}", weakest.capacity, dim.FORCE)


class _BoltedUnit:
    def __init__(self, results: Results, section: Section, anchors: Anchors, loads: Loads) -> None:
        assert section.barrier and section.deck
        self.results, self.section, self.anchors, self.loads = results, section, anchors, loads
        self.barrier, self.deck = section.barrier, section.deck
        self.given = Working()
        self.force, self.span = self.given.take(loads["transverse_force"]), self.given.take(loads["load_length"])
        arm = loads.value("load_height") - self.barrier.base
        self.arm = self.given.given("h", "Height of the load above the base", arm, dim.SIZE, "Drawing")
        self.length = section.barrier_length or self.deck.unit_length
        self.count = 1 + max(math.floor((self.length - 2 * anchors.end_distance) / anchors.spacing + 1e-9), 0)

    def check(self, region: Region) -> tuple[AnchorForces, Collision]:
        anchors, keyed = self.anchors, self.deck.shear_key is not None
        self._torsion(region)
        shared = Working(self.given)
        length = shared(spread, self.span, region.sides, self.arm, self.length)
        first, rest = (1, length - anchors.end_distance) if region.end else (0, length)
        count = max(min(first + _anchors_within(rest, anchors.spacing), self.count), 1)
        shared.given("n_a", "Anchors in the effective length", count, dim.NUMBER, "Drawing")
        steps = Working(shared)
        shear = steps(anchor_shear.named("V_u", "Load on one anchor" if keyed else ""), self.force, count)
        forces = AnchorForces(steps(anchor_tension, shear, self.arm, anchors.position), shear, steps)

        found = resistances(self.barrier, anchors, region)
        self._failure_modes(region, forces.tension, found.tension, steps)
        if not keyed:
            self._failure_modes(region, shear, found.shear, steps)
            self._interaction(region, forces, found)
        self._longitudinal(region, forces, found)

        work = Working(steps)
        loaded = work(anchored_length, count, anchors.spacing, length)
        shared.append(work[-1])
        bearing = work(heel_bearing, weaker_concrete(self.results, self.section), anchors.position, loaded, count)
        subject = HEEL.at(region)
        self.results.compare(subject, forces.tension, bearing, dim.FORCE, work)

        tension = shared(deck_tension, self.force, loaded)
        moment = shared(deck_moment, tension, self.arm)
        place = anchors.position + (self.deck.overhang.edge_distance if self.deck.overhang else 0.0)
        acts_on = Given("L_c", "Length that the moment acts on", loaded, dim.LENGTH, PROGRAM_ASSUMPTION)
        return forces, Collision(region, moment, tension, acts_on, None, place, "anchors", shared)

    def _failure_modes(self, region: Region, demand: float, modes: dict[str, AnchorStrength], steps: Working) -> None:
        for key, mode in modes.items():
            subject = BOLTED_UNIT.check(key, mode.title, ACI).at(region)
            self.results.compare(subject, demand, mode.capacity, dim.FORCE, steps + mode.steps)

    def _torsion(self, region: Region) -> None:
        anchors, outline, work = self.anchors, self.barrier.corners, Working(self.given)
        reach = max(anchors.spacing / 2, anchors.end_distance) if region.end else anchors.spacing / 2
        torque = work(unit_torsion, self.force, self.arm, min(reach, self.span / region.sides), self.span)
        factor = work.take(self.loads["torsion_factor"])
        area, perimeter = polygon.region(outline).area, polygon.perimeter(outline)
        capacity = work(cracking_torsion, factor, self.barrier.concrete_strength, area, perimeter)
        subject = TORSION.at(region)
        self.results.compare(subject, torque, capacity, dim.TORQUE, work)

    def _interaction(self, region: Region, forces: AnchorForces, found: Resistances) -> None:
        work = Working(forces.steps)
        in_tension = min(mode.capacity for mode in found.tension.values())
        in_shear = min(mode.capacity for mode in found.shear.values())
        both = work(interaction, forces.tension, in_tension, forces.shear, in_shear)
        limit = work.given("U_max", "Interaction limit", 1.2, dim.NUMBER, ACI)
        self.results.compare(INTERACTION.at(region), both, limit, dim.NUMBER, work)

    def _longitudinal(self, region: Region, forces: AnchorForces, found: Resistances) -> None:
        """The unit is stiff along its length, so all its anchors share FL. It acts together with Ft."""
        subject = LONGITUDINAL.at(region)
        if "longitudinal_force" not in self.loads:
            missing = say("{} gives no longitudinal load here. Enter FL under Overrides.", self.loads.basis.name)
            self.results.incomplete(subject, missing)
            return
        work = Working(forces.steps)
        force = work.take(self.loads["longitudinal_force"])
        shear = work(
            longitudinal_shear, force, work.given("n_u", "Anchors in the unit", self.count, dim.COUNT, "Drawing")
        )
        rocking = work(longitudinal_tension, shear, self.arm, self.length)
        tension_ratio = work(
            tension_utilization, forces.tension, rocking, _weakest(work, "φN_n", "in tension", found.tension.values())
        )
        along = _weakest(work, "φV_L", "along the unit", found.along)
        if self.deck.shear_key:
            shear_ratio = work(keyed_shear_utilization, shear, along)
        else:
            shear_ratio = work(
                shear_utilization,
                forces.shear,
                _weakest(work, "φV_n", "across the unit", found.shear.values()),
                shear,
                along,
            )
        self.results.compare(subject, work(combined_utilization, tension_ratio, shear_ratio), 1.0, dim.NUMBER, work)

    def check_layout(self) -> None:
        """Beyond these limits the anchors near the load no longer share it equally."""
        anchors, work = self.anchors, Working(self.given[1:])
        limit = work(maximum_anchor_spacing, self.span, self.arm)
        work.given("s", "Spacing of the anchors", anchors.spacing, dim.SIZE, "Entered")
        self.results.compare(SPACING, anchors.spacing, limit, dim.SIZE, work)
        work = Working([self.loads["load_length"]])
        limit = work(maximum_end_distance, self.span)
        work.given("c", "From the unit's end to the first anchor", anchors.end_distance, dim.SIZE, "Entered")
        self.results.compare(END_DISTANCE, anchors.end_distance, limit, dim.SIZE, work)
        self.results.assume(
            "Each unit has an anchor at the end distance from each end, and no gap exceeds the entered spacing."
        )
