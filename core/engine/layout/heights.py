"""The wall's checks along its length, made only at the heights that can govern.

While the layers stay the same and no water level passes one, each ratio moves one way with the height. So the lowest
and the tallest wall of each such range are checked, and the strip is drawn between them. Slip surfaces get worse as a
wall gets taller and its embedment less, so they are searched only where no other place is worse in both.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from copestone.core.calc.results import Check, Results
from copestone.core.engine.layout import places
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.places import Place, Profile, ProfilePoint
from copestone.core.engine.loads import Loads, loads_for
from copestone.core.engine.retaining import check_at_any_length, wall_job
from copestone.core.engine.wall import external, seismic
from copestone.core.engine.wall.checks import WallJob, search_slips, search_wall
from copestone.core.engine.wall.slip_model import low_wall_may_govern
from copestone.core.memo import for_the_latest
from copestone.core.model.layout import STATION, Zone
from copestone.core.model.project import Project
from copestone.core.model.wall import Toe, Wall
from copestone.core.units.registry import IN

_NUDGE = 1e-3
# With water behind the face a ratio can peak between two places, so they are never further apart in exposed height.
_WET_STEP = 3 * IN
# So can one under a strip load, as its spread reaches the heel. This step is in the whole height.
_LOADED_STEP = 6 * IN
# A place is not searched for the sake of a ratio higher by less than this, unless it could turn a pass into a failure.
SEARCH_MARGIN = 0.01


@dataclass
class Heights:
    """`strip` is (station, ratio), with NaN between zones; `unknown` lists stretches that are incomplete.

    `searched` holds the places that get every search, and `fronts` the runs of places that may need a slip search.
    """

    governing: Governing = field(default_factory=Governing)
    strip: list[tuple[float, float]] = field(default_factory=list)
    unknown: list[tuple[float, float]] = field(default_factory=list)
    searched: list[Place] = field(default_factory=list)
    fronts: list[list[Place]] = field(default_factory=list)


@for_the_latest
def check_heights(project: Project, profile: Profile, zones: tuple[Zone, ...], thorough: bool) -> Heights:
    """Unless `thorough`, the many more places that groundwater calls for are left out."""
    found, check_place = Heights(), _check_place(project)
    alike: dict[tuple[str, float | None], list[Zone]] = {}
    for zone in zones:
        alike.setdefault((zone.section, zone.reinforcement_length), []).append(zone)
    for group in alike.values():
        section = project.section(group[0].section)
        wall = section.wall
        runs = [rows for zone in group if (rows := places.rows_within(profile, zone.start, zone.end))]
        if wall and runs:
            _check_alike(found, runs, group[0], wall, loads_for(section), check_place, thorough)
    return found


def _check_alike(
    found: Heights,
    runs: list[list[ProfilePoint]],
    zone: Zone,
    wall: Wall,
    loads: Loads,
    check: Callable[[Place], Results],
    thorough: bool,
) -> None:
    tallest = max(places.height(row) for rows in runs for row in rows)
    depths = [layer.depth for layer in wall.at_height(tallest).layers]
    loaded = [index * _LOADED_STEP for index in range(1, math.ceil(tallest / _LOADED_STEP))] if wall.strip_loads else []
    thresholds = sorted({*places.layer_thresholds(wall, tallest), *_water_thresholds(wall, depths), *loaded})
    # Below the groundwater the head across the face follows the ground in front, so no place stands for another.
    known = places.embedment(runs[0][0]) is not None
    water = wall.groundwater_depth if thorough and known and wall.groundwater_depth is not None else math.inf
    steps = (index * _WET_STEP for index in range(math.ceil(tallest / _WET_STEP)))
    turns = sorted({water, *_band_edges(depths), *steps}) if water < tallest else []
    stretches = [_stretches(rows, thresholds, turns) for rows in runs]

    def add(place: Place) -> Results:
        results = check(place._replace(station=0.0))
        found.governing.add(results, place)
        return results

    def ratios_at(row: ProfilePoint, height_band: int) -> tuple[float, float, float]:
        height = max(places.height(row), thresholds[height_band - 1] + _NUDGE if height_band else 0.0)
        return height, *_ratios(add(places.place_on(row, zone)._replace(height=height)))

    ends: dict[int, list[ProfilePoint]] = {}
    for height_band, *pair in (stretch for run in stretches for stretch in run):
        rows = [*ends.get(height_band, ()), *pair]
        ends[height_band] = [max(rows, key=places.height), min(rows, key=places.height)]
    band_ratios = {
        height_band: [ratios_at(row, height_band) for row in rows]
        for height_band, rows in sorted(ends.items(), reverse=True)
    }
    every = [row for run in stretches for _, *pair in run for row in pair]
    front = _front(every)
    if known:
        for row in (front[-1], max(front, key=lambda row: _ground_ratio(row, wall, loads, floods=False))):
            add(places.place_on(row, zone))
    _plan_searches(found, every, front, zone, wall.at_height(tallest))

    for run in stretches:
        for height_band, *rows in run:
            (top, *high), (bottom, *low) = band_ratios[height_band]
            if math.isnan(high[0] + low[0]):
                found.unknown.append((rows[0][STATION], rows[1][STATION]))
            for row in rows:
                if places.height(row) > water:
                    _, ratio, rule = ratios_at(row, height_band)
                else:
                    share = min(max((places.height(row) - bottom) / (top - bottom), 0), 1) if top > bottom else 1.0
                    ratio, rule = (a + (b - a) * share for a, b in zip(low, high, strict=True))
                rule = max(rule, _ground_ratio(row, wall, loads))
                found.strip.append((row[STATION], max(rule, ratio) if rule > 1 + 1e-9 else ratio))
        found.strip.append((run[-1][2][STATION], math.nan))


def _plan_searches(
    found: Heights, every: list[ProfilePoint], front: list[ProfilePoint], zone: Zone, wall: Wall
) -> None:
    """`wall` is at its maximum height."""
    tallest, *lower = (places.place_on(row, zone) for row in front)
    found.searched.append(tallest)
    found.fronts.append(lower)
    lowest = min(every, key=places.height)
    # Under a slope, or with cohesion, a low wall can have a higher seismic ratio than a tall one.
    either = low_wall_may_govern(wall) or seismic.needs_search(wall.at_height(places.height(lowest)))
    if either and places.height(lowest) < wall.height - _NUDGE:
        found.searched.append(places.place_on(lowest, zone))
    # Water that reaches the top layers makes a low wall's compound surfaces worse than a tall one's.
    levels = [flood.level for flood in (wall.design_flood, wall.check_flood) if flood]
    if wall.groundwater_depth is not None and wall.groundwater_depth < wall.height:
        levels.append(0.0)
    edges = sorted(level + depth for level in levels for depth in (0.0, *(layer.depth for layer in wall.layers)))
    if edges and wall.retained_fill and wall.foundation:
        ranked = sorted(every, key=places.exposed_height)
        exposed = {bisect_left(edges, places.height(row) - 1e-6): row for row in ranked}
        found.fronts += [[places.place_on(row, zone)] for row in exposed.values()]
        found.governing.results.assume(
            "With water in the fill, slip surfaces are searched at one station for each layer that the water reaches."
        )


def _stretches(
    rows: list[ProfilePoint], thresholds: list[float], turns: list[float]
) -> list[tuple[int, ProfilePoint, ProfilePoint]]:
    """Each with its height band, which counts the `thresholds` below its height. `turns` are of the exposed height."""
    pairs = places.pieces(rows, thresholds)
    if turns:
        pairs = (part for pair in pairs for part in places.pieces(list(pair), turns, places.exposed_height))
    found = [(bisect_left(thresholds, (places.height(a) + places.height(b)) / 2 - 1e-6), a, b) for a, b in pairs]
    return list(_with_low_ends(found, thresholds))


def _with_low_ends(
    stretches: list[tuple[int, ProfilePoint, ProfilePoint]], thresholds: list[float]
) -> Iterator[tuple[int, ProfilePoint, ProfilePoint]]:
    """A wall exactly as high as a layer is deep lacks that layer, so such a place is a stretch of its own."""
    for height_band, first, last in stretches:
        before, after = ((bisect_left(thresholds, places.height(row) - 1e-6), row, row) for row in (first, last))
        if before[0] < height_band:
            yield before
        yield height_band, first, last
        if after[0] < height_band:
            yield after


def _band_edges(depths: list[float]) -> list[float]:
    return [0.0, *((a + b) / 2 for a, b in pairwise(depths))]


def _water_thresholds(wall: Wall, depths: list[float]) -> Iterator[float]:
    """The heights at which water meets the top, the base, a layer or the edge of a band. A ratio can turn at each."""
    edges = _band_edges(depths)
    for flood in filter(None, (wall.design_flood, wall.check_flood)):
        yield from (depth + flood.level for depth in (*depths, *edges))
        yield from (depth + max(flood.level - flood.drawdown, 0.0) for depth in edges)
        yield from (flood.drawdown, flood.level + (wall.groundwater_depth or 0.0))
    if wall.groundwater_depth is not None:
        yield wall.groundwater_depth


def _front(rows: list[ProfilePoint]) -> list[ProfilePoint]:
    """Tallest first, each row that has less embedment than every taller one."""
    front, shallowest = [], math.inf
    for _, depth, row in sorted((-round(places.height(row), 6), places.embedment(row) or 0.0, row) for row in rows):
        if depth < shallowest - 1e-6:
            front.append(row)
            shallowest = depth
    return front


@for_the_latest
def _check_place(project: Project, place: Place) -> Results:
    return check_at_any_length(places.section_at(place, project), project, searches=False).frozen()


def _ratios(results: Results) -> tuple[float, float]:
    """The highest ratio of the checks and of the rules. The first is NaN where a check is incomplete."""
    ratios = [0.0, 0.0]
    for check in results.checks.values():
        if check.status == "incomplete":
            return math.nan, 0.0
        rule = check.subject.rule
        if not (rule and check.subject.is_a(*external.GROUND_RULES)):
            ratios[rule] = max(ratios[rule], 10.0 if check.ratio is None else check.ratio)
    return ratios[0], ratios[1]


def _ground_ratio(row: ProfilePoint, wall: Wall, loads: Loads, floods: bool = True) -> float:
    depth, toe = places.embedment(row), wall.toe or Toe()
    if depth is None and not wall.toe:
        return 0.0
    terms = external.embedment_terms(wall, loads) or (5, loads.value("minimum_embedment"), toe.frost_depth)
    needed = external.minimum_embedment(places.height(row), *terms)
    scours = [flood.scour for flood in (wall.design_flood, wall.check_flood) if flood and floods]
    return max([needed, *scours]) / max(toe.embedment if depth is None else depth, 0.01)


def job_at(place: Place, project: Project) -> WallJob:
    job = wall_job(places.section_at(place, project), project)
    assert job
    return job


def search_place(place: Place, project: Project) -> Results:
    return search_wall(job_at(place, project))


def search_front(front: list[Place], project: Project, worst: dict[str, Check]) -> Iterator[tuple[Place, Results]]:
    """Searches the places of `front` that could be worse than `worst`, which the caller keeps up to date.

    One search, at the maximum height with the minimum embedment, bounds them all. If it could govern, they are halved.
    """
    if not front:
        return
    bound = search_slips(job_at(front[0]._replace(embedment=front[-1].embedment), project))
    if len(front) == 1:
        yield front[0], bound
    elif any(could_govern(check, worst.get(key)) for key, check in bound.checks.items()):
        for half in (front[: len(front) // 2], front[len(front) // 2 :]):
            yield from search_front(half, project, worst)


def could_govern(bound: Check, worst: Check | None) -> bool:
    if worst is None or (worst.status == "pass" and bound.status != "pass"):
        return True
    return bound.ratio is not None and worst.ratio is not None and bound.ratio > worst.ratio * (1 + SEARCH_MARGIN)
