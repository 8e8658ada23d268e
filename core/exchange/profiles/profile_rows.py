"""Imported rows as a wall's profile, with a leveling pad where the source has none."""

from collections.abc import Sequence

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.landxml import AlignmentProfile
from copestone.core.exchange.profiles.profile_import import MAX_PROFILE_POINTS, ProfileRow
from copestone.core.units.dimensions import System
from copestone.core.units.format import station


def alignment_rows(
    roadway: AlignmentProfile, ground: AlignmentProfile | None, start: float, end: float, system: System
) -> list[ProfileRow]:
    lines = [roadway, *filter(None, [ground])]
    first, last = max(line.start for line in lines), min(line.end for line in lines)
    if first >= last:
        raise InputError("the roadway and the ground have no stations in common")
    if not first - 1e-6 <= start < end <= last + 1e-6:
        raise InputError(f"the stations must rise, and lie from {station(first, system)} to {station(last, system)}")
    stations = sorted({round(x, 6) for line in lines for x, _ in line.points(max(start, first), min(end, last))})
    if len(stations) > MAX_PROFILE_POINTS:
        raise InputError(f"that makes {len(stations):,} points, and the limit is {MAX_PROFILE_POINTS:,}")
    return [ProfileRow(x, roadway.elevation(x), None, ground.elevation(x) if ground else None) for x in stations]


def missing_size(rows: Sequence[ProfileRow]) -> str:
    """What must be given to place the pad: its embedment below the ground, the wall's height, or nothing."""
    if any(row.pad is not None for row in rows):
        return ""
    return "Embedment" if any(row.ground is not None for row in rows) else "Wall height"


def as_profile(rows: Sequence[ProfileRow], size: float, system: System) -> tuple[tuple[float, ...], ...]:
    """`size` is the one that `missing_size` names."""
    for name, label in (("pad", "leveling pad"), ("ground", "ground")):
        blank = [row for row in rows if getattr(row, name) is None]
        if 0 < len(blank) < len(rows):
            cause = f"the {label} is blank, which could mean a level or a slope; fill it in, or leave its column out"
            raise InputError(cause, f"Station {station(blank[0].station, system)}")
    profile = []
    for row in rows:
        ground = () if row.ground is None else (row.ground,)
        if row.pad is not None:
            pad = row.pad
        elif row.ground is not None:
            pad = row.ground - size
        else:
            pad = row.roadway - size
        profile.append((row.station, row.roadway, pad, *ground))
    return tuple(profile)
