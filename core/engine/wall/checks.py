"""All the checks of a wall: the quick ones, and the searches that run in the background."""

from dataclasses import dataclass
from functools import cached_property

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, say
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import EXTERNAL, SEISMIC, STATIC
from copestone.core.engine.loads import Loads
from copestone.core.engine.wall import external, layers, notes, seismic
from copestone.core.engine.wall.cases import cases
from copestone.core.engine.wall.flotation import check_flotation
from copestone.core.engine.wall.seismic_layers import check_seismic_layers
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL, check_backslope, check_slips
from copestone.core.memo import remembered, remembered_widely
from copestone.core.model.materials import Product
from copestone.core.model.wall import Wall
from copestone.core.units import dimensions as dim

SHORTENED = "External stability uses a reinforced zone {} long, the length of the shortest layer."


@dataclass(frozen=True)
class WallJob:
    """All that a wall's own checks depend on. `used` holds the products that its layers name."""

    wall: Wall
    used: tuple[Product, ...]
    loads: Loads

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # A job passes through several caches, and hashing its layers costs a twentieth of checking them.
        return hash((self.wall, self.used, self.loads))

    @property
    def products(self) -> dict[str, Product]:
        return {product.name: product for product in self.used}

    @property
    def has_searches(self) -> bool:
        return bool(self.wall.retained_fill and self.wall.foundation)


@remembered
def check_wall(job: WallJob) -> Results:
    wall, products, loads = job.wall, job.products, job.loads
    results, block = Results(), wall.as_block()
    described = wall.retained_fill or wall.foundation
    for case in cases(wall):
        static = case.limit_state == STATIC
        states = layers.layer_states(wall, products, loads, case)
        if described or not static:
            external.check_external(results, block, products, loads, case)
        external.check_ground(results, wall, loads, case)
        check_flotation(results, wall, case)
        if static:
            layers.check_arrangement(results, wall, states, loads)
        layers.check_layers(results, states, case)
        if static and wall.seismic:
            if not seismic.needs_search(wall):
                seismic.check_seismic(results, block, products, loads)
            if "seismic_weight_factor" in loads:
                states = layers.layer_states(wall, products, loads, case._replace(limit_state=SEISMIC))
            check_seismic_layers(results, wall, states)
            results.not_checked("Liquefaction.")
            if wall.backslope:
                results.not_checked("A shallow slide of the backslope in the earthquake.")
    if not wall.seismic:
        results.not_checked("An earthquake: the wall has no seismic data.")
    notes.note_wall(results, wall)
    if described and block is not wall:
        results.warn(say(SHORTENED, Value(block.reinforcement_length, dim.LENGTH)))
    if described:
        results.assume("The weight of the facing is neglected.")
        results.not_checked("Settlement of the wall.")
    return results.frozen()


def is_searched(wall: Wall, subject: Subject) -> bool:
    """Whether `search_wall` gives this check, and `check_wall` does not."""
    if subject.is_a(GLOBAL, COMPOUND):
        return True
    if subject.component == EXTERNAL and subject.limit_state == SEISMIC:
        return seismic.needs_search(wall)
    return subject.is_a(external.BACKSLOPE) and external.relies_on_cohesion(wall)


@remembered_widely
def search_slips(
    job: WallJob, checks: tuple[Subject, ...] = (GLOBAL, COMPOUND), only: LimitState | None = None
) -> Results:
    """Global and compound stability: the only searches that depend on the ground in front."""
    results = Results()
    if job.has_searches:
        check_slips(results, job.wall, job.products, job.loads, checks, only)
    return results.frozen()


@remembered
def search_wall(job: WallJob) -> Results:
    results = Results()
    results.include(search_slips(job))
    results.include(search_backfill(job))
    return results.frozen()


def search_backfill(job: WallJob) -> Results:
    """The searches that depend neither on the ground in front nor on where the layers lie."""
    wall, products, loads = job.wall, job.products, job.loads
    results = Results()
    if job.has_searches:
        if external.relies_on_cohesion(wall):
            check_backslope(results, wall)
        if seismic.needs_search(wall):
            seismic.check_seismic(results, wall.as_block(), products, loads)
            notes.explain_zeros(results)
    return results.frozen()
