"""Zones that step the reinforcement's length with the wall's height."""

from collections.abc import Callable
from functools import cache, partial

from copestone.core.calc.results import Results
from copestone.core.design import ladders
from copestone.core.design.progress import Progress, stage
from copestone.core.design.stretches import Stretch, joined, panels, without_slivers
from copestone.core.engine.layout import places
from copestone.core.engine.layout.heights import check_heights
from copestone.core.engine.layout.places import Place
from copestone.core.engine.section import check_retaining
from copestone.core.engine.wall.layers import LEAST_LENGTH, least_length
from copestone.core.model.layout import Layout, Zone
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.registry import FT, IN

_FEWEST_PANELS = 3
# Heights this close share one trial. Each zone is then checked at its true heights.
_HEIGHT_STEP = 3 * IN


def _long_enough(check: Callable[[float], Results], shortest: float, step: float) -> float:
    """The least length from `shortest` up that passes every check that length can mend."""

    def failing(length: float) -> set[str]:
        # The least length is known exactly, and a trial's height is rounded up.
        return {key for key, item in check(length).checks.items() if item.status == "fail"} - {LEAST_LENGTH.id}

    lengths = ladders.between(shortest, min(max(3 * shortest, 30 * FT), 300 * FT), step)
    if not lengths or not failing(shortest):
        return shortest
    beyond_help = failing(lengths[-1])
    return ladders.first(lengths, lambda length: failing(length) <= beyond_help) or shortest


def stepped_zones(
    layout: Layout, project: Project, section: Section, step: float, progress: Progress | None
) -> tuple[Zone, ...]:
    assert section.wall
    project = Project.model_construct(sections=(section,), products=project.products, prices=project.prices)
    report = stage(progress)

    def at_height(height: float, length: float) -> Results:
        return check_retaining(places.section_at(Place(0.0, section.name, length, height), project), project, False)

    @cache
    def needed(height: float, shortest: float) -> float:
        return _long_enough(partial(at_height, height), shortest, step)

    def zone(piece: Stretch, length: float) -> Zone:
        return Zone.model_construct(start=piece.start, end=piece.end, section=section.name, reinforcement_length=length)

    def throughout(piece: Stretch, length: float) -> Results:
        rows = tuple(places.rows_within(layout.profile, piece.start, piece.end))
        return check_heights(rows, (zone(piece, length),), project).governing.results

    cells, pieces = panels(layout, section.wall.panel_size), list[Stretch]()
    for start, end in cells:
        report(0.6 * len(pieces) / len(cells))
        height = max(map(places.height, places.rows_within(layout.profile, start, end)))
        shortest = ladders.rounded_up(least_length(height), step)
        pieces.append(Stretch(start, end, needed(ladders.rounded_up(height, _HEIGHT_STEP), shortest)))
    stretches = without_slivers(pieces, _FEWEST_PANELS * section.wall.panel_size)
    for index, piece in enumerate(stretches):
        report(0.6 + 0.4 * index / len(stretches))
        stretches[index] = piece._replace(value=_long_enough(partial(throughout, piece), piece.value, step))
    report(1.0)
    return tuple(zone(piece, piece.value) for piece in joined(stretches))


def refitted_zones(old: Layout, start: float, end: float) -> tuple[Zone, ...]:
    """The zones between new ends. One that reached an end of the wall still does; a gap stays a gap."""
    fitted = []
    for zone in old.zones:
        low = start if zone.start <= old.start + 1e-3 else max(zone.start, start)
        high = end if zone.end >= old.end - 1e-3 else min(zone.end, end)
        if min(high, end) - max(low, start) > 1e-3:
            fitted.append(zone.but(start=low, end=high))
    return tuple(fitted)
