"""The wall's checks along its length, made only at the heights that can govern.

While the layers stay the same, each ratio moves one way with the height. So the lowest and the tallest wall of each
arrangement of layers are checked, and the strip is drawn between them.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import lru_cache

from copestone.core.calc.results import Results
from copestone.core.engine.layout import places
from copestone.core.engine.layout.governing import Governing
from copestone.core.engine.layout.places import Place, Profile, Row
from copestone.core.engine.section import check_retaining, wall_job
from copestone.core.engine.wall import external
from copestone.core.engine.wall.whole import search_wall
from copestone.core.model.layout import STATION, Zone
from copestone.core.model.project import Project
from copestone.core.model.wall import Toe, Wall

_NUDGE = 1e-3
# These depend on the ground in front, not on the height alone.
_GROUND_RULES = ("embedment", "scour")


@dataclass
class Heights:
    """`strip` is (station, ratio), with NaN between zones; `unknown` lists stretches that are incomplete."""

    governing: Governing = field(default_factory=Governing)
    strip: list[tuple[float, float]] = field(default_factory=list)
    unknown: list[tuple[float, float]] = field(default_factory=list)
    searched: list[Place] = field(default_factory=list)


@lru_cache(maxsize=8)
def check_heights(profile: Profile, zones: tuple[Zone, ...], project: Project) -> Heights:
    found = Heights()
    alike: dict[tuple[str, float | None], list[Zone]] = {}
    for zone in zones:
        alike.setdefault((zone.section, zone.reinforcement_length), []).append(zone)
    for group in alike.values():
        wall = project.section(group[0].section).wall
        runs = [rows for zone in group if (rows := places.rows_within(profile, zone.start, zone.end))]
        if wall and runs:
            _check_alike(found, runs, group[0], wall, project)
    return found


def _check_alike(found: Heights, runs: list[list[Row]], zone: Zone, wall: Wall, project: Project) -> None:
    thresholds = places.layer_thresholds(wall, max(places.height(row) for rows in runs for row in rows))
    stretches = [
        [
            (bisect_left(thresholds, (places.height(a) + places.height(b)) / 2 - 1e-6), a, b)
            for a, b in places.pieces(rows, thresholds)
        ]
        for rows in runs
    ]
    ends: dict[int, list[Row]] = {}
    for layers, *pair in (stretch for run in stretches for stretch in run):
        rows = [*ends.get(layers, ()), *pair]
        ends[layers] = [min(rows, key=places.height), max(rows, key=places.height)]

    rungs = {}
    for layers, rows in sorted(ends.items(), reverse=True):
        floor = thresholds[layers - 1] + _NUDGE if layers else 0.0
        both = [places.place_on(row, zone)._replace(height=max(places.height(row), floor)) for row in reversed(rows)]
        rungs[layers] = [(place.height or 0.0, *_ratios(_add(found, place, project))) for place in both]
    every = [row for run in stretches for _, *pair in run for row in pair]
    toe = wall.toe or Toe()
    tallest = max(every, key=places.height)
    searched = [tallest]
    if places.embedment(tallest) is not None:
        shallowest = min(every, key=lambda row: places.embedment(row) or 0.0)
        for row in (shallowest, max(every, key=lambda row: _ground_ratio(row, wall, toe))):
            _add(found, places.place_on(row, zone), project)
        exposed = max(every, key=lambda row: places.height(row) - (places.embedment(row) or 0.0))
        searched += [exposed] * ((places.embedment(exposed) or 0.0) < (places.embedment(tallest) or 0.0) - 1e-6)
    found.searched += [places.place_on(row, zone) for row in searched]

    for run in stretches:
        for layers, *rows in run:
            (top, *high), (bottom, *low) = rungs[layers]
            if math.isnan(high[0] + low[0]):
                found.unknown.append((rows[0][STATION], rows[1][STATION]))
            for row in rows:
                share = min(max((places.height(row) - bottom) / (top - bottom), 0), 1) if top > bottom else 1.0
                ratio, rule = (a + (b - a) * share for a, b in zip(low, high, strict=True))
                rule = max(rule, _ground_ratio(row, wall, toe))
                found.strip.append((row[STATION], max(rule, ratio) if rule > 1 + 1e-9 else ratio))
        found.strip.append((run[-1][2][STATION], math.nan))


def _add(found: Heights, place: Place, project: Project) -> Results:
    results = _check_place(place._replace(station=0.0), project)
    found.governing.add(results, place)
    return results


@lru_cache(maxsize=1024)
def _check_place(place: Place, project: Project) -> Results:
    return check_retaining(places.section_at(place, project), project, searches=False)


def _ratios(results: Results) -> tuple[float, float]:
    """The highest ratio of the checks and of the rules. The first is NaN where a check is incomplete."""
    ratios = [0.0, 0.0]
    for check in results.checks.values():
        if check.status == "incomplete":
            return math.nan, 0.0
        if not check.id.endswith(_GROUND_RULES):
            ratios[check.subject.rule] = max(ratios[check.subject.rule], 10.0 if check.ratio is None else check.ratio)
    return ratios[0], ratios[1]


def _ground_ratio(row: Row, wall: Wall, toe: Toe) -> float:
    depth = places.embedment(row)
    if depth is None and not wall.toe:
        return 0.0
    needed = external.least_embedment(places.height(row), external.embedment_divisor(toe) or 5, toe.frost_depth)
    scours = [flood.scour for flood in (wall.design_flood, wall.check_flood) if flood]
    return max([needed, *scours]) / max(toe.embedment if depth is None else depth, 0.01)


def search_place(place: Place, project: Project) -> Results:
    job = wall_job(places.section_at(place, project), project)
    assert job
    return search_wall(job)
