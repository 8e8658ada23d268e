"""A wall's profile between its points."""

from bisect import bisect_left, bisect_right

from copestone.core.model.layout import STATION

ProfilePoint = tuple[float, ...]
Profile = tuple[ProfilePoint, ...]


def _station(row: ProfilePoint) -> float:
    return row[STATION]


def between(first: ProfilePoint, second: ProfilePoint, share: float) -> ProfilePoint:
    return tuple(a + (b - a) * share for a, b in zip(first, second, strict=True))


def row_at(profile: Profile, station: float, ahead: bool = True) -> ProfilePoint:
    """At a step in the pad, the row just `ahead` of the station or just behind it."""
    index = (bisect_right if ahead else bisect_left)(profile, station, key=_station)
    if index in (0, len(profile)):
        return profile[min(index, len(profile) - 1)]
    first, second = profile[index - 1 : index + 1]
    share = (station - first[STATION]) / (second[STATION] - first[STATION])
    return (station, *[first[index] + (second[index] - first[index]) * share for index in range(1, len(first))])


def rows_within(profile: Profile, start: float, end: float) -> list[ProfilePoint]:
    start, end = max(start, profile[0][STATION]), min(end, profile[-1][STATION])
    if end - start < 1e-6:
        return []
    inner = profile[bisect_right(profile, start, key=_station) : bisect_left(profile, end, key=_station)]
    return [row_at(profile, start), *inner, row_at(profile, end, ahead=False)]
