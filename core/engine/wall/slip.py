"""Global and compound stability, by a search with Spencer's method."""

from dataclasses import dataclass, field, replace

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import LineLoad, Number
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Given, Value, Working, say
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import EXTERNAL, SEISMIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import site
from copestone.core.engine.wall.cases import LoadCase
from copestone.core.engine.wall.external import BACKSLOPE
from copestone.core.engine.wall.layers import LayerState, layer_states
from copestone.core.engine.wall.slip_model import slip_cases, slip_factor, slope_of, slope_soil
from copestone.core.engine.wall.slip_steps import BISHOP, confirm, describe
from copestone.core.model.fields import Outline
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.slope.critical import Critical
from copestone.core.slope.ground import WallSlope
from copestone.core.units import dimensions as dim

SOURCE = "GEC 11, 4.4 †"
GLOBAL = EXTERNAL.check("global", "Global stability", SOURCE, shows=())
COMPOUND = EXTERNAL.check("compound", "Compound stability", SOURCE, shows=())
_NO_SOLUTION = "Spencer's equations have no solution on any of the surfaces tried."
NO_LAYER_CROSSED = (
    "The critical surface crosses no layer, so stronger layers would not help. Lengthen them, or add one across it."
)
# How far above the true minimum the search may end.
SEARCH_ACCURACY = 0.01


@formula("FS", "Factor of safety on the critical surface", "Spencer (1967)")
def safety_factor(S_r: LineLoad, S_m: LineLoad) -> Number:
    return S_r / S_m


_BY_BISHOP = replace(safety_factor, source=BISHOP)


@formula("FS_min", "Minimum factor of safety", "GEC 11, 4.4 †")
def minimum_safety_factor(phi: Number) -> Number:
    return 1 / phi


@dataclass
class SlipSurfaces:
    """What each check's search was given, and what it found."""

    searches: dict[Subject, tuple[WallSlope, Critical]] = field(default_factory=dict)

    @property
    def found(self) -> dict[Subject, tuple[Outline, float]]:
        """Each critical surface and its factor of safety."""
        return {subject: (critical.surface, critical.factor) for subject, (_, critical) in self.searches.items()}


def check_backslope(results: Results, wall: Wall) -> None:
    """A broken backslope on its own, where it relies on cohesion."""
    from copestone.core.slope.search import slope_stability

    assert wall.retained_fill
    run, rise = wall.crest, wall.rise(wall.crest)
    ground = ((0.0, 0.0), (run, rise), (run + 3 * rise, rise))
    critical = slope_stability(((-rise, 0.0), *ground), slope_soil(wall.retained_fill), 0.0)
    if critical is None:
        results.incomplete(BACKSLOPE, _NO_SOLUTION)
        return
    results.require(
        BACKSLOPE,
        Given("FS_min", "Minimum factor of safety", 1.0, dim.NUMBER, PROGRAM_ASSUMPTION),
        Given(
            "FS",
            "Factor of safety of the backslope, dry and without traffic",
            critical.factor,
            dim.NUMBER,
            "Spencer (1967)",
        ),
    )


def check_slips(
    results: Results,
    wall: Wall,
    products: dict[str, Product],
    loads: Loads,
    checks: tuple[Subject, ...],
    only: LimitState | None = None,
) -> None:
    for case in (case for case in slip_cases(wall) if only in (None, case.limit_state)):
        states = layer_states(wall, products, loads, case) if COMPOUND in checks else ()
        for check in checks:
            _check_slip(results, check, wall.as_block(), states, loads, case)
    if wall.seismic and (reason := site.why_not_applicable(wall)):
        for check in checks:
            results.incomplete(check.under(SEISMIC), reason)
    if not wall.toe:
        results.assume("For global stability the ground in front is level with the leveling pad.")


def _check_slip(
    results: Results, check: Subject, wall: Wall, states: tuple[LayerState, ...], loads: Loads, case: LoadCase
) -> None:
    from copestone.core.slope.search import compound_stability, global_stability

    subject, slope = check.under(case.limit_state), slope_of(wall, states, loads, case)
    critical = compound_stability(slope) if check is COMPOUND else global_stability(slope)
    if critical is None or critical.driving <= 0:
        results.incomplete(subject, _NO_SOLUTION)
        return
    work = Working()
    if case.limit_state == SEISMIC:
        work += site.shaking(wall).steps
        work.given("k_h", "Horizontal seismic coefficient on the sliding soil", slope.kh, dim.NUMBER)
    describe(work, slope, critical, check is COMPOUND)
    work.given("S_r", "Shear strength, summed over the slices", critical.resisting, dim.LINE_LOAD)
    work.given("S_m", "Shear mobilized, found by iteration", critical.driving, dim.LINE_LOAD, "Equilibrium")
    found = work(safety_factor if critical.interslice_angle else _BY_BISHOP, critical.resisting, critical.driving)
    confirm(work, slope, critical)
    needed = work(minimum_safety_factor, work.take(slip_factor(wall, loads, case)))
    results.compare(subject, needed, found, dim.NUMBER, work)
    if check is COMPOUND and not critical.ties and results.checks[subject.id].status == "fail":
        results.checks[subject.id] = results.checks[subject.id]._replace(reason=say(NO_LAYER_CROSSED))
    if check is COMPOUND and 1 <= found / needed < 1 + SEARCH_ACCURACY:
        warning = "At a height of {}, compound stability passes by less than 1 %, which is the search's accuracy."
        results.warn(say(warning, Value(wall.height, dim.LENGTH)))
    results.details.setdefault(SlipSurfaces, SlipSurfaces()).searches[subject] = slope, critical
