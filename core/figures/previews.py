"""What an import would bring in, before it is taken."""

from copestone.core.engine.layout import places
from copestone.core.figures.drawing.marks import Axis, Dim, Drawing, Fill, Label, Line
from copestone.core.figures.layout import profile_line, whole
from copestone.core.model.fields import Outline
from copestone.core.model.layout import GROUND, PAD, ROADWAY, Layout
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


def profile_preview(layout: Layout, system: System) -> Drawing:
    rows, span = list(layout.profile), whole(layout, 0)
    low, high = min(min(row[PAD:]) for row in rows), max(max(row[ROADWAY:]) for row in rows)
    heights = [quantity(pick(map(places.height, rows)), dim.LENGTH, system) for pick in (min, max)]
    length = quantity(layout.end - layout.start, dim.LENGTH, system, 5)
    drawing = Drawing(
        f"{len(rows):,} points; {length} long; {' to '.join(dict.fromkeys(heights))} high",
        (span.start, low - (high - low) / 10, span.end, high + (high - low) / 10),
        axes=(Axis("Station", dim.STATION, system), Axis("Elevation", dim.LENGTH, system)),
    )
    drawing.add(Fill(profile_line(rows, ROADWAY) + profile_line(rows[::-1], PAD), "face"))
    if layout.has_ground:
        drawing.add(Line(profile_line(rows, GROUND), "scour"))
    return drawing
