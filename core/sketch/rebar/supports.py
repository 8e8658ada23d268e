"""The bars of a footing, and of a deck's overhang."""

from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.model.fields import Point
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing, Overhang
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.development import Setting, development
from copestone.core.sketch.rebar.paths import ANCHORED, BarPath, End, LongitudinalBar
from copestone.core.sketch.solids import inset
from copestone.core.units.registry import IN

# In bar diameters, on the center line: two bends around the smallest pin.
_NARROWEST_STIRRUP = 5.0


def footing_bars(footing: Footing, end: bool) -> tuple[SpacedBars | None, CountedBars | None]:
    return (
        (footing.end_stirrups if end else None) or footing.stirrups,
        (footing.end_longitudinal_bars if end else None) or footing.longitudinal_bars,
    )


def footing_stirrup(section: Section, end: bool) -> BarPath | None:
    footing = section.footing
    assert footing
    ties, _ = footing_bars(footing, end)
    loop = inset(placing.footing_core(section), footing.cover + ties.section.diameter / 2) if ties else ()
    if not ties or not loop:
        return None
    left, low, right, high = polygon.bounds(loop)
    if min(right - left, high - low) < _NARROWEST_STIRRUP * ties.section.diameter - TOUCH:
        return None
    source = ("footing", "end_stirrups" if end and footing.end_stirrups else "stirrups")
    return paths.closed_tie("Footing stirrup", loop, ties.section, ties.spacing, footing.steel_yield, source)


def footing_longitudinal(section: Section, end: bool = False) -> tuple[LongitudinalBar, ...]:
    """The bars placed by hand, and then the pattern's: one in each corner, and the rest shared among the sides."""
    footing = section.footing
    assert footing
    ties, bars = footing_bars(footing, end)
    found = [
        LongitudinalBar(bar.position, bar.section, ("footing", "bars", index), True)
        for index, bar in enumerate(footing.bars)
    ]
    clear = footing.cover + (ties.section.diameter if ties else 0.0)
    if bars and (inner := inset(placing.footing_core(section), clear + bars.section.diameter / 2)):
        left, low, right, high = polygon.bounds(inner)
        source = ("footing", "end_longitudinal_bars" if end and footing.end_longitudinal_bars else "longitudinal_bars")
        places = paths.around(((left, high), (left, low), (right, low), (right, high)), bars.count)
        found += [LongitudinalBar(place, bars.section, source) for place in places]
    return tuple(found)


def deck_top_bars(overhang: Overhang, end: bool) -> SpacedBars:
    return (overhang.end_top_bars if end else None) or overhang.top_bars


def _edge_hook(corner: Point, room: float, bars: SpacedBars, setting: Setting) -> End:
    """A 90° hook down the deck's edge, or a 180° one. With no `room` for either, it is laid over along the bridge."""
    (x, y), diameter = corner, bars.section.diameter
    end = End("hooked", development(bars.section, bars.spacing, setting, "hooked"), diameter / 2)
    tail, bend = paths.HOOK_TAIL * diameter, paths.NARROWEST_U * diameter
    if tail + diameter / 2 <= room + paths.SLACK:
        return end._replace(tail=((x, y - tail),))
    if bend + diameter / 2 <= room + paths.SLACK:
        return end._replace(tail=((x, y - bend), (x + bend / 2 + max(4 * diameter, 2.5 * IN), y - bend)))
    return end._replace(turned=tail)


def deck_bars(section: Section, end: bool) -> tuple[BarPath, ...]:
    """The top bar, hooked at the edge, and then any bottom bar. Both run on into the deck's first span."""
    overhang = section.deck.overhang if section.deck else None
    assert overhang
    outline = placing.deck_outline(section)
    (left, low), (right, _) = outline[:2]
    high = min(outline[2][1], outline[-1][1])
    setting = Setting(overhang.concrete_strength, overhang.steel_yield, overhang.cover, overhang.coating == "epoxy")

    def bar(name: str, field: str, bars: SpacedBars, y: float, hooked: bool) -> BarPath:
        size = bars.section
        points = (left + overhang.cover + size.diameter / 2, y), (right - overhang.cover - size.diameter / 2, y)
        if hooked:
            first = _edge_hook(points[0], y - low - overhang.bottom_cover, bars, setting)
        else:
            first = paths.plain_end(size, bars.spacing, setting._replace(cover=overhang.bottom_cover))
        source = ("deck", "overhang", field)
        return BarPath(name, points, size, bars.spacing, overhang.steel_yield, first, ANCHORED, source)

    top = deck_top_bars(overhang, end)
    field = "top_bars" if top is overhang.top_bars else "end_top_bars"
    found = [bar("Deck top bar", field, top, high - overhang.cover - top.section.diameter / 2, True)]
    if bottom := overhang.bottom_bars:
        level = low + overhang.bottom_cover + bottom.section.diameter / 2
        found.append(bar("Deck bottom bar", "bottom_bars", bottom, level, False))
    return tuple(found)


def deck_fault(section: Section) -> str | None:
    """Why the overhang cannot be built as it is described, if it cannot."""
    deck = section.deck
    assert section.barrier and deck and deck.overhang
    overhang, bottom = deck.overhang, deck.overhang.bottom_bars
    if overhang.design_section >= overhang.length:
        return "The girder's design section lies beyond the deck's edge."
    top = max(deck_top_bars(overhang, end).section.diameter for end in (False, True))
    needed = overhang.cover + top + overhang.bottom_cover
    if bottom:
        needed += bottom.section.diameter + paths.clear_spacing(0.0)
    if needed > deck.thickness + TOUCH:
        return "The deck is too thin for its bars and their covers."
    outline = placing.deck_outline(section)
    if min(y for _, y in outline[2:]) < min(outline[2][1], outline[-1][1]) - overhang.cover - TOUCH:
        return "The key in the barrier's base runs into the deck's top bars."
    return None
