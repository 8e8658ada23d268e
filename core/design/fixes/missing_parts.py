"""The parts that close a gap in the load path, lightest first. What only the designer can know is never made up."""

from collections.abc import Iterator
from functools import partial

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import Change, by_weight, counted_words, of_bars, spaced_words, usual_size
from copestone.core.design.costs import ranking_prices
from copestone.core.design.search.barrier_grid import Candidate, grid
from copestone.core.design.search.end_region import at_width, with_bars
from copestone.core.design.search.ranges import Ranges, barrier_of, usual_sizes
from copestone.core.engine.load_path import NO_BARRIER_BARS, NO_JOINT_DOWELS, NO_OVERHANG, NO_SLAB_BARS
from copestone.core.engine.loads import loads_for
from copestone.core.errors import InputError
from copestone.core.model.bars import CountedBars, JointDowels, SecondaryBars, SpacedBars
from copestone.core.model.edits import put
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Overhang
from copestone.core.sketch import cage, polygon
from copestone.core.sketch.editing.new_parts import new_part
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import IN, MM

_BARRIERS_TRIED = 12


def missing_part(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    adders = {
        NO_BARRIER_BARS: _barrier_bars,
        NO_SLAB_BARS: _slab_bars,
        NO_JOINT_DOWELS: _joint_dowels,
        NO_OVERHANG: _overhang,
    }
    if (add := adders.get(subject)) and not loads_for(section).no_impact:
        yield add(section, project)._replace(in_turn=True)


def _barrier_bars(section: Section, project: Project) -> Change:
    """The search's cheapest bars, in the narrowest profile for which any bars pass."""
    own, inch, named = sizes(section)["barrier.top_width"].value, increments.step(project.units), barrier_of(section)
    bars = usual_sizes(usual_size(section, project, "#5"))
    spacings = tuple(increments.tidy(count * inch) for count in (4, 5, 6, 8, 10, 12, 18))
    ranges = Ranges((), bars, spacings, bars, (4, 6, 8, 10, 12, 16, 20))
    if along := named.longitudinal_bars:
        counts = sorted({along.count, *(count for count in ranges.bar_counts if count > along.count)})
        ranges = ranges._replace(bar_sizes=(along.size,), bar_counts=tuple(counts))
    priced, found = project.but(prices=ranking_prices(project)), {}

    def is_adequate(width: float) -> bool:
        try:
            tried = grid(at_width(section, project, width), width, ranges, priced, lambda: None)
        except InputError:
            return False
        found[width] = sorted((item for item in tried if item.passes and not item.end), key=lambda item: item.cost)
        return bool(found[width])

    def apply(item: Candidate) -> Section:
        changed = with_bars(at_width(section, project, item.width), item)
        kept = {name: getattr(named, name) for name in ("moments", "end_moments", "end_length", "bars")}
        return changed.but(barrier=barrier_of(changed).but(**kept))

    def words(item: Candidate, changed: Section) -> Message:
        barrier = barrier_of(changed)
        assert barrier.vertical_bars and barrier.longitudinal_bars
        both = (
            spaced_words(barrier.vertical_bars, "vertical bars"),
            counted_words(barrier.longitudinal_bars, "longitudinal bars"),
        )
        wider = say(", with a top width of {}", Value(item.width, dim.SIZE)) if item.width != own else ""
        return say("{} and {}{}", *both, wider)

    width = increments.first([own, *increments.above(own, own + 24 * IN, inch)], is_adequate)
    return Change("barrier.bars", found[width][:_BARRIERS_TRIED] if width else [], apply, words)


def _slab_bars(section: Section, project: Project) -> Change:
    """Both mats and the coping's ties. Bars that are there stay, and a usual one that has no room is left out."""
    slab, inch, light = section.moment_slab, increments.step(project.units), usual_size(section, project, "#4")
    assert slab
    left, _, right, _ = polygon.bounds(slab.slab_outline)
    along = CountedBars.model_construct(size=light, count=min(int((right - left) / (12 * inch)) + 2, 60))
    across = SecondaryBars.model_construct(size=light, spacing=increments.tidy(12 * inch))
    usual: dict[str, tuple[SpacedBars | CountedBars, str]] = {
        "longitudinal_bars": (along, "top longitudinal bars"),
        "bottom_bars": (across, "bottom bars"),
        "bottom_longitudinal_bars": (along, "bottom longitudinal bars"),
        "coping_bars": (across, "coping ties"),
        "coping_longitudinal_bars": (along.but(count=4), "coping bars"),
    }
    if slab.has_transverse_steel:
        return of_bars(section, ("moment_slab", "longitudinal_bars"), "new", [along], "top longitudinal bars")
    usual = {name: item for name, item in usual.items() if not getattr(slab, name)}

    def apply(top: SpacedBars) -> Section:
        full = slab.but(transverse_bars=top, **{name: bars for name, (bars, _) in usual.items()})
        faulty = {
            fault.source[1]
            for fault in cage.cage(section.but(moment_slab=full)).faults
            if fault.source[0] == "moment_slab"
        }
        return section.but(moment_slab=full.but(**{name: None for name in usual if name in faulty}))

    def words(top: SpacedBars, changed: Section) -> Message:
        descriptions = spaced_words(top, "slab bars")
        for name, (bars, noun) in usual.items():
            if getattr(changed.moment_slab, name):
                more = spaced_words(bars, noun) if isinstance(bars, SpacedBars) else counted_words(bars, noun)
                descriptions = say("{}, {}", descriptions, more)
        return descriptions

    return Change(
        "moment_slab.bars", by_weight(SpacedBars.model_construct(size=light), 26 * MM, project.units), apply, words
    )


def _joint_dowels(section: Section, project: Project) -> Change:
    """As NCHRP 663 tested them."""
    length = increments.tidy(36 * increments.step(project.units))
    usual = JointDowels.model_construct(size=usual_size(section, project, "#9"), length=length)
    return Change(
        "moment_slab.joint_dowels",
        [usual.but(count=count) for count in range(2, 21)],
        partial(put, section, ("moment_slab", "joint_dowels")),
        lambda dowels, _: say("{}, {} long", counted_words(dowels, "joint dowels"), Value(length, dim.SIZE)),
    )


def _overhang(section: Section, project: Project) -> Change:
    """The overhang's length depends on the bridge, so the description asks the designer to enter it."""
    path, inch = ("deck", "overhang"), increments.step(project.units)
    light = SpacedBars.model_construct(size=usual_size(section, project, "#4"), spacing=increments.tidy(12 * inch))
    usual = new_part(project.but(sections=(section,)), ("sections", 0, *path)).but(bottom_bars=light)
    assert isinstance(usual, Overhang)
    length = Value(usual.length, dim.LENGTH)
    return Change(
        "deck.overhang",
        by_weight(light, 23 * MM, project.units),
        lambda top: put(section, path, usual.but(top_bars=top)),
        lambda top, _: say(
            "An overhang of {} (enter the actual length), with {} and {}",
            length,
            spaced_words(top, "top bars"),
            spaced_words(light, "bottom bars"),
        ),
    )
