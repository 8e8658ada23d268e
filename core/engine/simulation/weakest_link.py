"""Where the load path yields first, and the concrete that then turns, from the results of the section's checks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Working
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import END, INTERIOR
from copestone.core.engine.concrete.barrier import strength
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.coping import cuts
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.loads import loads_for
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.errors import InputError
from copestone.core.model.dynamics import MID_SEGMENT
from copestone.core.model.fields import Outline, Point
from copestone.core.model.section import Section
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import TOUCH
from copestone.core.units.registry import IN

_BRITTLE = (strength.PUNCHING, strength.BASE_JOINT, cuts.JOINT, *(zone.shear for zone in cuts.ZONES))
_YIELD_LINES = (strength.YIELD_LINE, strength.DRAWN_YIELD_LINE, strength.END_DEVELOPMENT)
_CUTS = tuple(zone.bending for zone in cuts.ZONES)
_BENDING = (*_YIELD_LINES, *_CUTS, strength.WHOLE_LENGTH)
_LOWEST_ARM = 1 * IN


class WeakestLink(NamedTuple):
    """A hinge at the first end of `cut`, of nominal strength `moment`. `piece` turns on it, over `length`.

    A yield line's movement `tapers` along that length. A `brittle` link has lowered the strength.
    """

    subject: Subject
    cut: tuple[Point, Point]
    moment: float
    length: float
    tapers: bool
    brittle: bool = False
    piece: Outline = ()
    rest: Outline = ()

    @property
    def title(self) -> str:
        return self.subject.title

    @property
    def at_an_end(self) -> bool:
        return self.subject.region is END


def weakest_link(section: Section, results: Results, body: SlabBody, height: float, sweep: float) -> WeakestLink | None:
    """For a load at `height`, which moves along the barrier by `sweep`. None where no strength is known."""
    assert section.dynamics
    checks = [
        check
        for check in results.checks.values()
        if not (check.subject.region is END and section.dynamics.impact_point == MID_SEGMENT)
    ]
    for check in checks:
        if check.status == "fail" and not check.capacity and check.subject.is_a(*_BRITTLE, *_BENDING):
            raise InputError(f"The load path is broken: “{check.subject.title}” has no capacity.")
    hinges = _hinges(section, results, body, checks)
    links = [_swept(link, sweep, body.length) for link in hinges if height - link.cut[0][1] > _LOWEST_ARM]
    if not links:
        return None
    link = min(links, key=lambda link: link.moment / (height - link.cut[0][1]))
    load, arm = loads_for(section).value("transverse_force"), height - link.cut[0][1]
    for check in checks:
        if check.ratio and check.subject.is_a(*_BRITTLE) and load / check.ratio * arm < link.moment:
            link = link._replace(subject=check.subject, moment=load / check.ratio * arm, brittle=True)
    piece, rest = _parted(body.shape.concrete, link.cut)
    return link._replace(piece=piece, rest=rest)


def unknown_strengths(results: Results) -> tuple[str, ...]:
    """The parts whose strength the checks do not give."""
    needed = {"barrier": strength.YIELD_LINE.at(INTERIOR), "coping": cuts.COPING_CUTS.bending}
    found = {name: results.checks.get(subject.id) for name, subject in needed.items()}
    return tuple(name for name, check in found.items() if not (check and check.capacity))


def _swept(link: WeakestLink, sweep: float, longest: float) -> WeakestLink:
    """A moving load engages more of a straight hinge. A yield line has its own length."""
    length = link.length if link.tapers else min(link.length + sweep, longest)
    return link._replace(length=length, moment=link.moment * length / link.length)


def _hinges(section: Section, results: Results, body: SlabBody, checks: list[Check]) -> Iterator[WeakestLink]:
    barrier, lines, cut_lines = section.barrier, results.detail(YieldLines), results.detail(CutLines)
    assert barrier
    if not lines:
        return

    def level(y: float) -> tuple[Point, Point]:
        found = polygon.horizontal_cut(barrier.corners, y + TOUCH)
        left, _, right, _ = polygon.bounds(barrier.corners)
        return (found.low if found else left, y + TOUCH), (found.high if found else right, y + TOUCH)

    longest = min(section.barrier_length or math.inf, body.length)
    width = min(cuts.width_of(Working(), section, lines), longest)
    for check in checks:
        subject = check.subject
        if not (check.ratio and check.capacity):
            continue
        nominal = check.capacity / lines.factor
        failure = lines.of(subject.region) if subject.region else None
        if failure and subject.is_a(*_YIELD_LINES):
            found = failure.mechanism if subject.is_a(strength.YIELD_LINE) else failure.drawn or failure.mechanism
            # The yield-line equations put the load at the top.
            yield WeakestLink(subject, level(found.hinge), nominal * found.height, min(found.length, longest), True)
        elif subject.is_a(strength.WHOLE_LENGTH):
            y = results.values[f"{subject.id}.hinge_level"].value
            yield WeakestLink(subject, level(y), nominal * (body.load_height - y), longest, False)
        elif cut_lines and subject.is_a(*_CUTS):
            cut = cut_lines.lines[subject.id]
            moment = lines.load / check.ratio * (body.load_height - cut[0][1])
            yield WeakestLink(subject, cut, moment, width, False)


def _parted(ring: Outline, cut: tuple[Point, Point]) -> tuple[Outline, Outline]:
    """The concrete on each side of a cut, the side with the barrier's top first."""
    edges = list(polygon.edges(ring))

    def place(point: Point) -> tuple[int, float, Point]:
        nearest = [polygon.nearest_on(point, *edge) for edge in edges]
        index = min(range(len(edges)), key=lambda index: math.dist(point, nearest[index]))
        return index, math.dist(ring[index], nearest[index]), nearest[index]

    (first, _, start), (second, _, end) = sorted(map(place, cut))
    sides = (start, *ring[first + 1 : second + 1], end), (end, *ring[second + 1 :], *ring[: first + 1], start)
    top, other = sorted(sides, key=lambda side: -max(y for _, y in side))
    return top, other
