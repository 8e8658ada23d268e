"""Imported rows as a wall's profile, with a leveling pad where the source has none."""

from collections.abc import Sequence

from copestone.core.errors import InputError
from copestone.core.exchange.profiles.alignment import AlignmentProfile
from copestone.core.exchange.profiles.profile_types import MAX_PROFILE_POINTS, ProfileRow
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, station
from copestone.core.units.registry import FT

_UNLIKELY_HEIGHT = 100 * FT
# The roadway, the leveling pad and the ground.
AlignmentLines = tuple[AlignmentProfile, AlignmentProfile | None, AlignmentProfile | None]


def shared_stations(lines: AlignmentLines) -> tuple[float, float]:
    return max(line.start for line in lines if line), min(line.end for line in lines if line)


def alignment_notes(lines: AlignmentLines) -> list[str]:
    notes = list(dict.fromkeys(note for line in lines if line for note in line.notes))
    roadway, *others = filter(None, lines)
    for line in others:
        if line.alignment != roadway.alignment:
            notes.append(f"“{line.name}” is on another alignment than the roadway, so its stations may not match.")
        if line.start > roadway.start + FT or line.end < roadway.end - FT:
            notes.append(f"“{line.name}” covers only {line.extent}, so the rest of the roadway is left out.")
    return notes


def alignment_rows(lines: AlignmentLines, start: float, end: float, system: System) -> list[ProfileRow]:
    """A vertical face in any line gives two rows at its station."""
    first, last = shared_stations(lines)
    if first >= last:
        raise InputError("the profiles that are chosen have no stations in common")
    if not first - 1e-6 <= start < end <= last + 1e-6:
        raise InputError(f"the stations must rise, and lie from {station(first, system)} to {station(last, system)}")
    start, end = max(start, first), min(end, last)
    stations = sorted({round(x, 6) for line in lines if line for x, _ in line.points(start, end)})
    if len(stations) > MAX_PROFILE_POINTS:
        raise InputError(f"that makes {len(stations):,} points, and the limit is {MAX_PROFILE_POINTS:,}")

    def row(x: float, before: bool) -> ProfileRow:
        pad, ground = (line.elevation(x, before) if line else None for line in lines[1:])
        return ProfileRow(x, lines[0].elevation(x, before), pad, ground)

    rows = [row(stations[0], False)]
    for x in stations[1:-1]:
        if any(abs(line.elevation(x, True) - line.elevation(x)) > 0.01 for line in lines if line):
            rows.append(row(x, True))
        rows.append(row(x, False))
    return [*rows, row(stations[-1], True)]


def cautions(rows: Sequence[ProfileRow], system: System) -> list[str]:
    """What is unlike a wall, and so hints at a wrong column."""
    found: dict[str, str] = {}
    for row in rows:
        lowest = min(level for level in (row.roadway, row.pad, row.ground) if level is not None)
        kind = what = ""
        if row.roadway - lowest > _UNLIKELY_HEIGHT:
            kind, what = "tall", f"the wall would be {quantity(row.roadway - lowest, dim.LENGTH, system)} high"
        elif row.pad is not None and row.pad >= row.roadway:
            kind = what = "the leveling pad is not below the roadway"
        elif row.ground is not None and row.ground > row.roadway + 1e-6:
            kind = what = "the ground is above the roadway"
        elif row.ground is not None and row.pad is not None and row.ground < row.pad - 1e-6:
            kind = what = "the ground is below the leveling pad"
        if kind and kind not in found:
            found[kind] = f"At {station(row.station, system)} {what}; check what was taken for each line."
    return list(found.values())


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
