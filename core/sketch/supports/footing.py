"""A footing: a continuous beam in the soil, which resists the impact in torsion."""

from collections.abc import Iterator
from typing import ClassVar

from copestone.core.calc.subjects import Component
from copestone.core.errors import InputError
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import CountedBars, SpacedBars
from copestone.core.model.fields import Outline
from copestone.core.model.outlines import base_line
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.sketch.rebar import paths
from copestone.core.sketch.rebar.collector import BarCollector
from copestone.core.sketch.rebar.paths import BarPath, LongitudinalBar
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.solids import Solid, inset
from copestone.core.sketch.supports.kind import DimensionLine, Piece, SupportConcrete, SupportKind, rectangle_under
from copestone.core.units.dimensions import System
from copestone.core.units.registry import IN

# In bar diameters, on the center line: two bends around the smallest pin.
_NARROWEST_STIRRUP = 5.0


class FootingKind(SupportKind[Footing]):
    field = "footing"
    component = Component("footing", "Footing", 60, ("footing",))
    letter = "F"
    sizes: ClassVar = {("width",): "Footing width", ("depth",): "Footing depth"}
    bar_names: ClassVar = {
        "end_longitudinal_bars": "Footing longitudinal bars",
        "bars": "Footing placed longitudinal bars",
    }
    refusals: ClassVar = {"Footing": "the cover would leave no room for bars"}
    limits_spacing = True

    @classmethod
    def start(cls, barrier: Barrier) -> Footing:
        ties, bars = SpacedBars(size="#5", spacing=6 * IN), CountedBars(size="#5", count=10)
        return Footing(width=24 * IN, depth=24 * IN, stirrups=ties, longitudinal_bars=bars)

    def pieces(self) -> tuple[Piece, ...]:
        return (Piece(footing_outline(self.section), "support", "footing"),)

    def concrete(self) -> SupportConcrete:
        return SupportConcrete(self.part.concrete_strength, self.part.cover)

    def verify(self, system: System) -> None:
        if min(self.part.width, self.part.depth) < 2 * self.part.cover + 3 * IN:
            raise InputError("the cover leaves no room for bars", "Footing")

    def add_bars(self, bars: BarCollector, concrete: Solid, end: bool) -> None:
        ties, along = footing_bars(self.part, end)
        if ties:
            bars.across(("footing", "stirrups"), footing_stirrup(self.section, end))
        count = along.count if along else 0
        bars.along(("footing", "longitudinal_bars"), footing_longitudinal(self.section, end), count)

    def end_length(self) -> float | None:
        return self.part.end_length

    def handles(self, sized: SizeHandle) -> Iterator[Handle[Section]]:
        low_left, low_right, high_right, *_, high_left = footing_outline(self.section)
        yield sized("footing.width", (low_right, high_right), "x", 2)
        yield sized("footing.width", (low_left, high_left), "x", -2)
        yield sized("footing.depth", (low_left, low_right), "y", -1)

    def locks(self) -> dict[str, str]:
        return {"footing.width": "Footing width", "footing.depth": "Footing depth", "footing.bars": "Footing bars"}

    def dimensions(self) -> Iterator[DimensionLine]:
        low_left, low_right, high_right, *_ = footing_outline(self.section)
        yield DimensionLine("footing.width", low_left, low_right, "x", low_left[1], -18)
        yield DimensionLine("footing.depth", low_right, high_right, "y", low_right[0], 28)


def footing_outline(section: Section) -> Outline:
    """The footing is centered under the barrier."""
    assert section.barrier and section.footing
    base = base_line(section.barrier.corners)
    middle, half = (base[0][0] + base[-1][0]) / 2, section.footing.width / 2
    return rectangle_under(base, middle - half, middle + half, section.footing.depth)


def footing_core(section: Section) -> Outline:
    """The rectangle that the footing's stirrups go around. A key in the barrier's base makes it shallower."""
    outline = footing_outline(section)
    return polygon.rectangle(*outline[0], outline[1][0], min(y for _, y in outline[2:]))


def footing_bars(footing: Footing, end: bool) -> tuple[SpacedBars | None, CountedBars | None]:
    return (
        (footing.end_stirrups if end else None) or footing.stirrups,
        (footing.end_longitudinal_bars if end else None) or footing.longitudinal_bars,
    )


def footing_stirrup(section: Section, end: bool) -> BarPath | None:
    footing = section.footing
    assert footing
    ties, _ = footing_bars(footing, end)
    loop = inset(footing_core(section), footing.cover + ties.section.diameter / 2) if ties else ()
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
    if bars and (inner := inset(footing_core(section), clear + bars.section.diameter / 2)):
        left, low, right, high = polygon.bounds(inner)
        source = ("footing", "end_longitudinal_bars" if end and footing.end_longitudinal_bars else "longitudinal_bars")
        places = paths.around(((left, high), (left, low), (right, low), (right, high)), bars.count)
        found += [LongitudinalBar(place, bars.section, source) for place in places]
    return tuple(found)
