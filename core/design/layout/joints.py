"""Slab joints along a wall."""

import math
from itertools import accumulate
from statistics import median_low

from copestone.core.errors import InputError
from copestone.core.model.layout import MAXIMUM_STATIONS, Layout
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity, station
from copestone.core.units.registry import FT, IN

_SLACK = 1e-6
# Two joints closer than this count as one.
_SAME = 1 * IN


def with_joints(layout: Layout, project: Project, start: float, end: float, shortest: float, longest: float) -> Layout:
    def length(value: float) -> str:
        return quantity(value, dim.LENGTH, project.units)

    if not layout.start - _SLACK <= start < end <= layout.end + _SLACK:
        ends = " to ".join(station(value, project.units) for value in (layout.start, layout.end))
        raise InputError(f"the run must end after it starts, and lie within the wall, from {ends}")
    if not 1 * FT <= shortest <= longest < math.inf:
        raise InputError(f"the shortest slab must be at least {length(1 * FT)}, and no more than the longest")
    run, unit = end - start, _unit_length(layout, project, start, end)
    fewest, maximum = max(math.ceil(run / longest - _SLACK), 1), math.floor(run / shortest + _SLACK)
    if fewest > MAXIMUM_STATIONS:
        raise InputError(f"that makes {fewest} slabs; the limit is {MAXIMUM_STATIONS}")
    for count in range(fewest, min(maximum, MAXIMUM_STATIONS) + 1):
        offsets = _on_units(run, count, unit, shortest, longest) if unit else [run * i / count for i in range(1, count)]
        if offsets is not None:
            ends_inside = [at for at in (start, end) if layout.start + _SAME <= at <= layout.end - _SAME]
            kept = [joint for joint in layout.joints if not start - _SAME < joint < end + _SAME]
            return layout.but(joints=tuple(sorted([*kept, *ends_inside, *(start + offset for offset in offsets)])))
    units = f", on the joints of {length(unit)} units" if unit else ""
    raise InputError(f"{length(run)} cannot be divided into slabs from {length(shortest)} to {length(longest)}{units}")


def _unit_length(layout: Layout, project: Project, start: float, end: float) -> float | None:
    names = {zone.section for zone in layout.zones if zone.start < end - _SLACK and zone.end > start + _SLACK}
    units = {round(unit, 6): unit for name in names if (unit := project.section(name).unit_length)}
    if len(units) > 1:
        raise InputError("the run has precast units of different lengths; place the joints of each zone in turn")
    return next(iter(units.values()), None)


def _on_units(run: float, count: int, unit: float, shortest: float, longest: float) -> list[float] | None:
    """The joints between `count` slabs of whole units. The last slab also takes the cut unit, if there is one."""
    if count == 1:
        return []
    whole = math.floor(run / unit + _SLACK)
    cut = run - whole * unit
    fewest, maximum = math.ceil(shortest / unit - _SLACK), math.floor(longest / unit + _SLACK)
    lasts = [
        last
        for last in range(max(fewest - 1, 0), min(maximum, whole) + 1)
        if shortest - _SLACK <= last * unit + cut <= longest + _SLACK
        and (count - 1) * fewest <= whole - last <= (count - 1) * maximum
    ]
    if not lasts:
        return None
    last = min(lasts, key=lambda last: abs(last * unit + cut - run / count))
    each, spare = divmod(whole - last, count - 1)
    units_per_slab = [each + 1 if index < spare else each for index in range(count - 1)]
    return [units * unit for units in accumulate(units_per_slab)]


def refitted_joints(old: Layout, start: float, end: float) -> tuple[float, ...]:
    """The joints between new ends. Where the wall has grown they go on at their usual spacing."""
    joints = [joint for joint in old.joints if start + _SAME <= joint <= end - _SAME]
    if len(old.slabs) < 2:
        return tuple(joints)
    usual = median_low(high - low for low, high in old.slabs)

    def onward(origin: float, limit: float) -> list[float]:
        # The last slab takes what is left over, unless that is half a slab or more.
        count = min(math.floor(abs(limit - origin) / usual - 0.5 + _SLACK), MAXIMUM_STATIONS)
        return [origin + math.copysign(usual * index, limit - origin) for index in range(1, count + 1)]

    if not joints:
        return tuple(onward(start, end)) if start < old.start - _SLACK or end > old.end + _SLACK else ()
    before = onward(joints[0], start)[::-1] if start < old.start - _SLACK else []
    return (*before, *joints, *(onward(joints[-1], end) if end > old.end + _SLACK else []))
