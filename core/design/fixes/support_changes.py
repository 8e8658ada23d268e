"""The changes that may fix a check of a footing, of a deck, or of a bolted unit's anchorage."""

from collections.abc import Iterator

from copestone.core.calc.steps import Message, Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import (
    Change,
    counted,
    counted_words,
    larger,
    of_field,
    smaller,
    spaced,
    spaced_words,
    stretched,
    stronger_concrete,
    thicker_barrier,
    thinner,
)
from copestone.core.design.fixes.barrier_changes import end_region
from copestone.core.design.search.footing_search import cheapest_footing
from copestone.core.design.search.ranges import barrier_of
from copestone.core.engine.components import END, INTERIOR, SHEAR_KEY
from copestone.core.engine.concrete.anchorage import IN_DECK, IN_FOOTING
from copestone.core.engine.concrete.deck.bolted.deck_anchorage import EDGE, PLATE_BEARING, PLATE_PUNCHING
from copestone.core.engine.concrete.deck.overhang import DECK_END_LENGTH
from copestone.core.engine.concrete.footing import FOOTING_END_LENGTH, WIDTH
from copestone.core.errors import InputError
from copestone.core.model.edits import put
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Anchors, ShearKey
from copestone.core.sketch import polygon
from copestone.core.sketch.supports.footing import footing_bars
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM

_BOLTS = {
    "US": [eighths * IN / 8 for eighths in (4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20)],
    "SI": [size * MM for size in (12, 16, 20, 24, 27, 30, 36, 42, 48, 56)],
}
_OVERHANG = ("deck", "overhang")
_ANCHORS = ("deck", "anchors")


def footing_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    footing, system, end = section.footing, project.units, subject.region == END
    assert footing
    if subject.is_a(FOOTING_END_LENGTH):
        now = footing.end_length or barrier_of(section).end_length
        yield end_region(section, ("footing", "end_length"), "Footing end region", now, system)
        return
    yield stretched(section, "footing.width", lambda now: now + 3 * FT, increments.step(system))
    yield from deeper_support(section, system)
    if subject.is_a(WIDTH, IN_FOOTING):
        return
    ties, bars = footing_bars(footing, end)
    prefix, place = ("end_", "footing end") if end else ("", "footing")
    if ties:
        yield from spaced(section, ("footing", f"{prefix}stirrups"), ties, f"{place} stirrups", system)
    if bars:
        yield from counted(section, ("footing", f"{prefix}longitudinal_bars"), bars, f"{place} bars", 2)
    yield stronger_concrete(section, ("footing",), "Footing", system)
    if not footing.bars:
        yield Change("footing", [None], lambda _: _new_footing(section, project), lambda _, new: footing_words(new))


def _new_footing(section: Section, project: Project) -> Section:
    if found := cheapest_footing(section, project):
        return found
    raise InputError("no footing in the range searched passes")


def footing_words(section: Section) -> Message:
    footing = section.footing
    assert footing

    def cage(end: bool) -> Message:
        ties, bars = footing_bars(footing, end)
        assert ties and bars
        return say("{} and {}", spaced_words(ties, "stirrups"), counted_words(bars, "bars"))

    sides = Value(footing.width, dim.SIZE), Value(footing.depth, dim.SIZE)
    words = say("A footing {} wide and {} deep, with {}", *sides, cage(False))
    if footing_bars(footing, True) == footing_bars(footing, False):
        return words
    reach = Value(footing.end_length or barrier_of(section).end_length or 0.0, dim.LENGTH)
    return say("{}, and {} for {} at each end", words, cage(True), reach)


def _thicker_deck(section: Section, system: System) -> Change:
    return stretched(section, "deck.thickness", lambda now: now + 9 * IN, increments.step(system, 0.5, 10))


def deeper_support(section: Section, system: System) -> Iterator[Change]:
    """A footing or a deck in which the barrier's bars have more room to develop."""
    if section.footing:
        yield stretched(section, "footing.depth", lambda now: now + 3 * FT, increments.step(system))
    elif section.deck and not section.is_bolted:
        yield _thicker_deck(section, system)


def deck_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    overhang, system = section.deck.overhang if section.deck else None, project.units
    if overhang and subject.is_a(DECK_END_LENGTH):
        now = overhang.end_length or barrier_of(section).end_length
        yield end_region(section, (*_OVERHANG, "end_length"), "Deck end region", now, system)
        return
    yield _thicker_deck(section, system)
    if not overhang or subject.is_a(IN_DECK):
        return
    kinds = [("top_bars", overhang.top_bars, "deck top bars")]
    if subject.region != INTERIOR and (overhang.end_top_bars or subject.region == END):
        kinds.append(("end_top_bars", overhang.end_top_bars or overhang.top_bars, "deck end top bars"))
    for name, bars, noun in kinds:
        yield from spaced(section, (*_OVERHANG, name), bars, noun, system)
        yield thinner(section, (*_OVERHANG, name), bars, noun, system)
    yield stronger_concrete(section, _OVERHANG, "Deck", system)


def anchor_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    deck, system, inch = section.deck, project.units, increments.step(project.units)
    assert deck
    if not deck.anchors:
        yield new_anchors(section, system)
    elif subject.is_a(PLATE_PUNCHING, PLATE_BEARING):
        widths = increments.above(deck.anchors.plate_width or 2 * inch, 24 * IN, inch)
        yield of_field(section, (*_ANCHORS, "plate_width"), "Width of the plates under the deck", dim.SIZE, widths)
        yield _thicker_deck(section, system)
        yield smaller(section, (*_ANCHORS, "spacing"), "Anchor spacing", dim.SIZE, 6 * inch, inch)
    elif subject.is_a(SHEAR_KEY):
        yield from _shear_key(section, system)
    else:
        yield from (*_anchors(section, deck.anchors, system), thicker_barrier(section, system))
        if not deck.shear_key:
            yield from _shear_key(section, system)
        if subject.is_a(EDGE):
            yield _thicker_deck(section, system)
            yield larger(section, (*_OVERHANG, "edge_distance"), "Edge distance", dim.SIZE, 12 * IN, inch)


def _base_width(section: Section) -> float:
    back, toe = polygon.base_corners(barrier_of(section).corners)
    return toe[0] - back[0]


def new_anchors(section: Section, system: System) -> Change:
    inch = increments.step(system)
    usual = Anchors.model_construct().but(
        diameter=increments.step(system, 1, 24),
        end_distance=increments.tidy(9 * inch),
        embedment=increments.tidy(12 * inch),
        plate_width=increments.tidy(5 * inch),
        position=increments.rounded_up(0.45 * _base_width(section), inch),
    )

    def words(spacing: float, _: Section) -> Message:
        values = (Value(size, dim.SIZE) for size in (usual.diameter, spacing, usual.embedment, usual.position))
        plates = Value(usual.plate_width or 0.0, dim.SIZE)
        return say("Anchors of {} at {}, embedded {}, {} from the back face, on {} plates", *values, plates)

    steps = increments.between(9 * inch, 36 * inch, 3 * inch)[::-1]
    return Change(
        "deck.anchors", steps, lambda spacing: put(section, _ANCHORS, usual.but(spacing=spacing)), words, in_turn=True
    )


def _shear_key(section: Section, system: System) -> Iterator[Change]:
    path, inch = ("deck", "shear_key"), increments.step(system)
    if not (section.deck and section.deck.shear_key):
        usual = ShearKey.model_construct().but(width=increments.tidy(3 * inch), depth=increments.step(system, 1, 25))

        def words(position: float, _: Section) -> Message:
            values = (Value(size, dim.SIZE) for size in (usual.width, usual.depth, position))
            return say("A grouted shear key {} wide and {} deep, {} from the back face", *values)

        places = increments.between(3 * inch, _base_width(section) - 3 * inch, inch)
        yield Change(
            "deck.shear_key", places, lambda at: put(section, path, usual.but(position=at)), words, in_turn=True
        )
        return
    for name, label, minimum, maximum, step in (
        ("width", "Shear key width", 2 * inch, 12 * IN, inch),
        ("depth", "Shear key depth", inch / 2, 4 * IN, increments.step(system, 0.25, 5)),
        ("position", "Shear key from the back face", 2 * inch, _base_width(section), inch),
    ):
        yield smaller(section, (*path, name), label, dim.SIZE, minimum, step)
        yield larger(section, (*path, name), label, dim.SIZE, maximum, step)


def _anchors(section: Section, anchors: Anchors, system: System) -> Iterator[Change]:
    barrier = barrier_of(section)
    inch, area = increments.step(system), 0.1 * IN**2 if system == "US" else 50 * MM**2
    bolts = [size for size in _BOLTS[system] if size > anchors.diameter + 1e-6]
    yield of_field(section, (*_ANCHORS, "diameter"), "Anchor diameter", dim.SIZE, bolts)
    edge = barrier.cover + anchors.diameter
    for name, label, minimum, maximum in (
        ("spacing", "Anchor spacing", max(4 * anchors.diameter, 6 * inch), 0.0),
        ("end_distance", "Anchor end distance", edge, 3 * FT),
        ("position", "Anchors from the back face", edge, _base_width(section)),
        ("embedment", "Anchor embedment", anchors.embedment, barrier.top - barrier.base - barrier.cover),
    ):
        yield smaller(section, (*_ANCHORS, name), label, dim.SIZE, minimum, inch)
        yield larger(section, (*_ANCHORS, name), label, dim.SIZE, maximum, inch)
    for name, label, maximum, step in (
        ("head_area", "Anchor head area", 16 * IN**2, 5 * area),
        ("tension_steel", "Tension hairpins", 2 * IN**2, area),
        ("shear_steel", "Shear hairpins", 2 * IN**2, area),
    ):
        yield larger(section, (*_ANCHORS, name), label, dim.AREA, maximum, step)
    yield stronger_concrete(section, ("barrier",), "Barrier", system)
