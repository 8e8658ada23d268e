"""The drag handles along a wall, and the things that can be added at a station."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from functools import partial
from operator import itemgetter

from copestone.core.engine.layout.obstructions import obstruction_box
from copestone.core.engine.layout.places import row_at
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.fields import Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION, Layout, LayoutPier, Obstruction, Zone
from copestone.core.model.part import Path
from copestone.core.sketch.shaping.handle import Handle
from copestone.core.units.registry import FT

_LINES = {ROADWAY: "roadway", PAD: "leveling pad", GROUND: "ground"}
_FAR = 1e5 * FT
# The sizes that a new obstruction starts with. A pipe's depth is where it was placed.
OBSTRUCTIONS = {
    "inlet": {"width": 3 * FT, "bottom": 6 * FT, "front": 6 * FT, "back": 9 * FT},
    "pipe": {"width": 2 * FT},
    "pile": {"width": 1.5 * FT, "front": 6 * FT, "back": 7.5 * FT},
    "post": {"width": 1 * FT, "bottom": 5 * FT, "front": 6 * FT, "back": 7 * FT},
}


def layout_handles(
    layout: Layout, start: float, end: float, levels: bool, moved: Mapping[float, float] | None = None
) -> list[Handle[Layout]]:
    """Those between two stations. Only an elevation has `levels`; elsewhere a handle is a vertical line.

    A joint that is `moved` to a panel joint is held where it is drawn.
    """
    joints = _joints(layout, start, end, levels, moved or {})
    if not levels:
        return list(joints)
    others = (*_obstructions(layout, start, end), *_piers(layout, start, end), *_zone_ends(layout, start, end))
    return [*_profile(layout, start, end), *joints, *others]


def _profile(layout: Layout, start: float, end: float) -> Iterator[Handle[Layout]]:
    rows, key = layout.profile, itemgetter(STATION)
    for index in range(bisect_left(rows, start, key=key), bisect_right(rows, end, key=key)):
        for line in range(ROADWAY, len(rows[index])):
            yield Handle(
                f"{_LINES[line]} point",
                ((rows[index][STATION], rows[index][line]),),
                partial(_moved_point, layout, index, line),
                ("profile",),
                "y" if index in (0, len(rows) - 1) else "",
                partial(edits.enter, layout, ("profile",), (*rows[:index], *rows[index + 1 :])),
            )


def _moved_point(layout: Layout, index: int, line: int, to: Point) -> Layout:
    """Both rows of a step keep one station, and a level that they share stays shared."""
    held = layout.profile[index]
    rows = list(layout.profile)
    for near in range(max(index - 1, 0), min(index + 2, len(rows))):
        if rows[near][STATION] == held[STATION]:
            row = [to[0], *rows[near][1:]]
            row[line] = to[1] if row[line] == held[line] else row[line]
            rows[near] = tuple(row)
    return layout.but(profile=tuple(rows))


def _joints(
    layout: Layout, start: float, end: float, levels: bool, moved: Mapping[float, float]
) -> Iterator[Handle[Layout]]:
    joints, drawn = layout.joints, [moved.get(joint, joint) for joint in layout.joints]
    for index, x in enumerate(drawn):
        if not start <= x <= end:
            continue
        road = row_at(layout.profile, x)[ROADWAY]

        def move(to: Point, index: int = index) -> Layout:
            return layout.but(joints=tuple(sorted((*joints[:index], to[0], *joints[index + 1 :]))))

        line = ((x, road - 2 * FT), (x, road + 3.6 * FT)) if levels else ((x, -_FAR), (x, _FAR))
        yield Handle("joint", line, move, ("joints",), "x", partial(edits.remove, layout, ("joints", index)))


def _piers(layout: Layout, start: float, end: float) -> Iterator[Handle[Layout]]:
    for index, pier in enumerate(layout.piers):
        if start <= pier.station <= end:
            foot = row_at(layout.profile, pier.station)[ROADWAY] + 3.7 * FT

            def move(to: Point, index: int = index) -> Layout:
                return edits.put(layout, ("piers", index, "station"), to[0])

            line = ((pier.station, foot), (pier.station, _FAR))
            yield Handle("pier", line, move, ("piers",), "x", partial(edits.remove, layout, ("piers", index)))


def _obstructions(layout: Layout, start: float, end: float) -> Iterator[Handle[Layout]]:
    """One can be held anywhere in its box, so its handle stands under the mouse, between `start` and `end`."""
    for index, obstruction in enumerate(layout.obstructions if layout.is_level else ()):
        left, low, right, high = obstruction_box(obstruction, layout.profile)
        if left <= end and right >= start:
            x, path = min(max((start + end) / 2, left), right), ("obstructions", index)

            def move(to: Point, path: Path = path, offset: float = obstruction.station - x) -> Layout:
                return edits.put(layout, (*path, "station"), to[0] + offset)

            remove, middle = partial(edits.remove, layout, path), (obstruction.station, low)
            yield Handle(obstruction.kind, ((x, low), (x, high)), move, path[:1], "x", remove, datum=middle)


def _zone_ends(layout: Layout, start: float, end: float) -> Iterator[Handle[Layout]]:
    for x in sorted({x for zone in layout.zones for x in (zone.start, zone.end) if start <= x <= end}):
        line = ((x, row_at(layout.profile, x)[PAD]), (x, _FAR))
        yield Handle("zone end", line, partial(_moved_ends, layout, x), ("zones",), "x")


def _moved_ends(layout: Layout, x: float, to: Point) -> Layout:
    """Zones that meet stay together."""

    def moved(zone: Zone) -> Zone:
        ends = {name: to[0] for name in ("start", "end") if abs(getattr(zone, name) - x) < 1e-3}
        return zone.but(**ends) if ends else zone

    return layout.but(zones=tuple(map(moved, layout.zones)))


def with_joint(layout: Layout, station: float) -> Layout:
    return edits.append(layout, ("joints",), station)


def with_pier(layout: Layout, station: float) -> Layout:
    return edits.append(layout, ("piers",), LayoutPier(station=station))


def with_obstruction(layout: Layout, kind: str, station: float, elevation: float | None) -> Layout:
    made = Obstruction(kind=kind, station=station).but(**OBSTRUCTIONS[kind])
    if kind == "pipe":
        row = row_at(layout.profile, station)
        level = (row[ROADWAY] + row[PAD]) / 2 if elevation is None else max(elevation, row[PAD])
        top = float(max(round(row[ROADWAY] - level - made.width / 2), 0))
        made = made.but(top=top, bottom=top + made.width)
    return edits.append(layout, ("obstructions",), made)


def with_point(layout: Layout, station: float) -> Layout:
    index = bisect_right(layout.profile, station, key=itemgetter(STATION))
    row = (station, *row_at(layout.profile, station)[1:])
    return edits.enter(layout, ("profile",), (*layout.profile[:index], row, *layout.profile[index:]))


def with_zone(layout: Layout, station: float, section: str) -> Layout:
    """Splits the zone at `station`, or fills the gap there with `section`."""
    zones = list(layout.zones)
    for index, zone in enumerate(zones):
        if zone.start < station < zone.end:
            zones[index : index + 1] = zone.but(end=station), zone.but(start=station)
            return edits.enter(layout, ("zones",), tuple(zones))
    start = max((zone.end for zone in zones if zone.end <= station), default=layout.start)
    end = min((zone.start for zone in zones if zone.start >= station), default=layout.end)
    if end <= start:
        raise InputError("a zone already ends there")
    zones.append(Zone(start=start, end=end, section=section))
    return edits.enter(layout, ("zones",), tuple(sorted(zones, key=lambda zone: zone.start)))
