"""What an import would bring in, before it is taken."""

from collections.abc import Sequence
from math import nan

from copestone.core.figures.drawing.marks import Axis, Dim, Drawing, Fill, Label, Plot
from copestone.core.model.fields import Outline, Point
from copestone.core.model.layout import GROUND, PAD, ROADWAY, STATION
from copestone.core.sketch import polygon
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import drawn_length, quantity


def outline_preview(outline: Outline, system: System | None) -> Drawing:
    """Without a `system` its unit is unknown, so it has no dimensions."""
    left, low, right, high = bounds = polygon.bounds(outline)
    drawing = Drawing("", bounds, [Fill(outline, "concrete")], margin=(80, 36))
    if system:
        drawing.add(
            Dim((left, low), (right, low), "x", low, -16, drawn_length(right - left, system)),
            Dim((left, low), (left, high), "y", left, -16, drawn_length(high - low, system)),
        )
    drawing.add(Label((right, (low + high) / 2), "traffic side", "muted", (1, 0)))
    return drawing


def profile_preview(rows: Sequence[Sequence[float | None]], names: Sequence[str], system: System) -> Plot:
    """Each row has a station, and the roadway, the pad and the ground if they are known. `names` are their sources."""
    stations = [row[STATION] or 0.0 for row in rows]
    title = f"{len(rows):,} points; {quantity(stations[-1] - stations[0], dim.LENGTH, system, 5)} long"
    heights = [top - pad for _, top, pad, *_ in rows if top is not None and pad is not None]
    if heights:
        extremes = dict.fromkeys(quantity(pick(heights), dim.LENGTH, system) for pick in (min, max))
        title += f"; {' to '.join(extremes)} high"
    axes = Axis("Station", dim.STATION, system), Axis("Elevation", dim.LENGTH, system)
    plot = Plot(title, *axes, from_zero=(False, False))
    lines = (
        (ROADWAY, "Roadway", "series_accent"),
        (PAD, "Leveling pad", "series_teal"),
        (GROUND, "Ground", "dashed_orange"),
    )
    for (index, label, style), name in zip(lines, names, strict=True):
        levels = [row[index] if index < len(row) else None for row in rows]
        if any(level is not None for level in levels):
            points = [(x, nan if level is None else level) for x, level in zip(stations, levels, strict=True)]
            plot.add(f"{label}: {name[:40]}" if name else label, points, style)
    return plot


def channels_preview(channels: Sequence[Sequence[Point]], names: Sequence[str], system: System) -> Plot:
    """A channel with no name is not in the record."""
    axes = Axis("Time", dim.TIME, system), Axis("Acceleration", dim.ACCELERATION, system)
    plot = Plot("Accelerations, 50 ms average", *axes)
    lines = (("Longitudinal", "series_accent"), ("Lateral", "series_orange"))
    for (label, style), points, name in zip(lines, channels, names, strict=True):
        if name:
            plot.add(f"{label}: {name[:40]}", points, style)
    return plot
