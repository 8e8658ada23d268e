"""Zones that step the reinforcement's length with the wall's height."""

from collections.abc import Callable
from functools import cache, partial

from copestone.core.calc.results import Results
from copestone.core.design import increments
from copestone.core.design.constructability import falls_short
from copestone.core.design.layout.stretches import WallStretch, joined, panels, without_slivers
from copestone.core.design.progress import Progress, stage
from copestone.core.engine.layout import places
from copestone.core.engine.layout.heights import check_heights, search_place
from copestone.core.engine.layout.places import Place, ProfilePoint
from copestone.core.engine.retaining import check_at_any_length
from copestone.core.engine.wall.layers import MINIMUM_LENGTH, shortest_allowed
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.registry import FT, IN

_FEWEST_PANELS, _FEWEST_IN_A_DIP = 3, 10
# Heights this close share one trial. Each zone is then checked at its true heights.
_HEIGHT_STEP = 3 * IN


def _long_enough(check: Callable[[float], Results], shortest: float, step: float) -> float:
    """The minimum length from `shortest` up that passes every check that length can fix."""

    @cache
    def failing(length: float) -> set[str]:
        # The minimum length is known exactly, and a trial's height is rounded up.
        return {key for key, item in check(length).checks.items() if falls_short(item)} - {MINIMUM_LENGTH.id}

    lengths = increments.between(shortest, min(max(3 * shortest, 30 * FT), 300 * FT), step)
    if not lengths or not failing(lengths[0]):
        return shortest
    failing_at_any_length = failing(lengths[-1])
    return increments.first(lengths, lambda length: failing(length) <= failing_at_any_length) or shortest


class _Zones:
    def __init__(self, layout: Layout, project: Project, section: Section, step: float) -> None:
        assert section.wall
        self.layout, self.name, self.wall, self.step = layout, section.name, section.wall, step
        self.project = Project.model_construct(sections=(section,), products=project.products, prices=project.prices)

    def rows(self, start: float, end: float) -> list[ProfilePoint]:
        return places.rows_within(self.layout.profile, start, end)

    def zone(self, piece: WallStretch, length: float) -> Zone:
        return Zone.model_construct(start=piece.start, end=piece.end, section=self.name, reinforcement_length=length)

    def by_panel(self, report: Progress) -> list[WallStretch]:
        def at_height(height: float, length: float) -> Results:
            section = places.section_at(Place(0.0, self.name, length, height), self.project)
            return check_at_any_length(section, self.project, False)

        @cache
        def needed(height: float, shortest: float) -> float:
            return _long_enough(partial(at_height, height), shortest, self.step)

        cells, pieces = panels(self.layout, self.wall.panel_size), list[WallStretch]()
        for start, end in cells:
            report(len(pieces) / len(cells))
            height = max(map(places.height, self.rows(start, end)))
            shortest = increments.rounded_up(shortest_allowed(self.project.section(self.name), height), self.step)
            pieces.append(WallStretch(start, end, needed(increments.rounded_up(height, _HEIGHT_STEP), shortest)))
        return without_slivers(pieces, _FEWEST_PANELS * self.wall.panel_size)

    def at_true_heights(self, pieces: list[WallStretch], report: Progress) -> list[WallStretch]:
        def throughout(index: int, length: float) -> Results:
            report(index / len(pieces))
            piece = pieces[index]
            rows = tuple(self.rows(piece.start, piece.end))
            return check_heights(self.project)(rows, (self.zone(piece, length),), True).governing.results

        return [
            piece._replace(value=_long_enough(partial(throughout, index), piece.value, self.step))
            for index, piece in enumerate(pieces)
        ]

    def against_slips(self, pieces: list[WallStretch], report: Progress) -> list[WallStretch]:
        """Each stretch is searched at its maximum height with its minimum embedment, unless a worse one passed."""
        found, passed = list[WallStretch](), list[Place]()

        def worst(piece: WallStretch) -> Place:
            rows = self.rows(piece.start, piece.end)
            depths = [depth for row in rows if (depth := places.embedment(row)) is not None]
            return Place(0.0, self.name, None, max(map(places.height, rows)), min(depths, default=None))

        def search(place: Place, length: float) -> Results:
            report(len(found) / len(pieces))
            depth = place.embedment or 0.0
            if any(other.reinforcement_length == length and (other.embedment or 0.0) <= depth for other in passed):
                return Results()
            results = search_place(place := place._replace(reinforcement_length=length), self.project)
            if not any(map(falls_short, results.checks.values())):
                passed.append(place)
            return results

        for piece in sorted(pieces, key=lambda piece: -(worst(piece).height or 0.0)):
            found.append(piece._replace(value=_long_enough(partial(search, worst(piece)), piece.value, self.step)))
        return sorted(found)


def _without_dips(pieces: list[WallStretch], section: Section) -> list[WallStretch]:
    """A short stretch of shorter reinforcement between two longer ones is not worth building."""
    assert section.wall
    found = pieces[:1]
    for piece, after in zip(pieces[1:], [*pieces[2:], pieces[-1]], strict=False):
        short = piece.end - piece.start < _FEWEST_IN_A_DIP * section.wall.panel_size
        found.append(piece._replace(value=max(piece.value, min(found[-1].value, after.value))) if short else piece)
    return joined(found)


def stepped_zones(
    layout: Layout, project: Project, section: Section, step: float, progress: Progress | None
) -> tuple[Zone, ...]:
    zones = _Zones(layout, project, section, step)
    pieces = zones.at_true_heights(zones.by_panel(stage(progress, 0.0, 0.2)), stage(progress, 0.2, 0.4))
    pieces = zones.against_slips(pieces, stage(progress, 0.4, 1.0))
    stage(progress)(1.0)
    return tuple(zones.zone(piece, piece.value) for piece in _without_dips(joined(pieces), section))


def refitted_zones(old: Layout, start: float, end: float) -> tuple[Zone, ...]:
    """The zones between new ends. One that reached an end of the wall still does; a gap stays a gap."""
    fitted = []
    for zone in old.zones:
        low = start if zone.start <= old.start + 1e-3 else max(zone.start, start)
        high = end if zone.end >= old.end - 1e-3 else min(zone.end, end)
        if min(high, end) - max(low, start) > 1e-3:
            fitted.append(zone.but(start=low, end=high))
    return tuple(fitted)
