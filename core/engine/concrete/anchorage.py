"""The anchorage of a barrier's bars in the deck or the footing that it is cast on."""

from collections.abc import Iterator

from copestone.core.calc.formula import formula
from copestone.core.calc.functions import greatest
from copestone.core.calc.kinds import Size
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Working, say
from copestone.core.calc.subjects import Component, Subject
from copestone.core.engine.components import DECK, FOOTING, REGIONS
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar.embedment import Embedment, embedments
from copestone.core.sketch.supports.registry import support_of
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN

SOURCE = "ACI 318-11, 12.2.1 and 12.5.1 ‡"
STRAIGHT = Given("l_min", "Minimum embedment of a straight bar, as MwRSF tested", 12 * IN, dim.SIZE, SOURCE)


def anchorage_in(support: Component) -> Subject:
    return support.check("anchorage", "Barrier bar anchorage", SOURCE, rule=True, shows=("barrier bars",))


IN_DECK, IN_FOOTING = anchorage_in(DECK), anchorage_in(FOOTING)


@formula("h_min", "Minimum depth of a hook or a bend", SOURCE)
def hook_depth(d_b: Size) -> Size:
    return greatest(8 * d_b, 6 * IN)


def check_anchorage(results: Results, section: Section) -> None:
    """Past these minimums a bar is partly or fully developed, and the barrier's moments allow for that."""
    barrier, support = section.barrier, support_of(section)
    assert barrier and support
    for region in REGIONS:
        subject = anchorage_in(support.component).at(region)
        bars = [bar for bar in cage(section, region.end).transverse if bar.source[0] == "barrier"]
        found = [one for bar in bars for one in embedments(section, bar)]
        if found:
            limits = (limit for one in found for limit in _limits(one))
            needed, provided, work = max(limits, key=lambda limit: limit[0] / limit[1])
            results.compare(subject, needed, provided, dim.SIZE, work)
        elif bars:
            results.fail(subject, say("None of the barrier's bars enters the {}.", support.component.group.lower()))
        elif not (section.by_others and section.by_others.barrier):
            results.incomplete(subject, "The barrier's vertical bars are not described.")


def _limits(found: Embedment) -> Iterator[tuple[float, float, Working]]:
    """Every bar must go deep enough not to peel out, and a straight end must also be long enough."""
    if found.straight:
        work = Working([say("{} governs.", found.bar.name), STRAIGHT])
        yield STRAIGHT.value, work.given("l_e", "Bar length below the base", found.length, dim.SIZE, "Drawing"), work
    work = Working([say("{} governs.", found.bar.name)])
    needed = work(hook_depth, found.bar.size.diameter)
    yield needed, work.given("h_e", "Bar depth below the base", found.depth, dim.SIZE, "Drawing"), work
