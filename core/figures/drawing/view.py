"""Where a figure's points fall on a page or a screen, whose y runs down."""

from typing import NamedTuple

from copestone.core.figures.drawing.marks import Bounds, Drawing
from copestone.core.model.fields import Point

# The room that axes take: left, top, right and bottom.
_AXIS_ROOM = (58.0, 6.0, 14.0, 34.0)


class View(NamedTuple):
    """`frame` is the part of the page that shows the figure, as left, top, right and bottom."""

    frame: Bounds
    x_scale: float
    y_scale: float
    x_shift: float
    y_shift: float

    def page(self, point: Point) -> Point:
        return point[0] * self.x_scale + self.x_shift, point[1] * self.y_scale + self.y_shift

    def model(self, point: Point) -> Point:
        return (point[0] - self.x_shift) / self.x_scale, (point[1] - self.y_shift) / self.y_scale

    @property
    def visible(self) -> Bounds:
        (left, first), (right, second) = self.model(self.frame[:2]), self.model(self.frame[2:])
        return left, min(first, second), right, max(first, second)

    def has_room_for(self, drawing: Drawing) -> bool:
        """Whether it is in the frame, with the margins that its labels need."""
        (left, bottom), (right, top) = self.page(drawing.bounds[:2]), self.page(drawing.bounds[2:])
        across, up = (margin - 1 for margin in drawing.margin)
        frame = self.frame
        return min(left - frame[0], frame[2] - right) >= across and min(top - frame[1], frame[3] - bottom) >= up

    def zoomed(self, about: Point, x_factor: float, y_factor: float) -> "View":
        return View(
            self.frame,
            self.x_scale * x_factor,
            self.y_scale * y_factor,
            about[0] + (self.x_shift - about[0]) * x_factor,
            about[1] + (self.y_shift - about[1]) * y_factor,
        )

    def panned(self, dx: float, dy: float) -> "View":
        return self._replace(x_shift=self.x_shift + dx, y_shift=self.y_shift + dy)


def room_in_axes(width: float, height: float) -> Point:
    """The size of the frame that a vertical axis alone leaves on a page."""
    return max(width - _AXIS_ROOM[0] - _AXIS_ROOM[2], 9), max(height - _AXIS_ROOM[1] - 4, 9)


def fitted(drawing: Drawing, width: float, height: float, bounds: Bounds | None = None) -> View:
    left, low, right, high = bounds or drawing.bounds
    across, up = max(right - left, 1e-9), max(high - low, 1e-9)
    if drawing.axes:
        x_axis, y_axis = drawing.axes
        room = _AXIS_ROOM
        frame = (
            room[0],
            room[1],
            max(width - room[2], room[0] + 9),
            max(height - (room[3] if x_axis else 4), room[1] + 9),
        )
        x_scale, y_scale = (frame[2] - frame[0]) / across, (frame[3] - frame[1]) / up
        y_scale *= 1 if y_axis and y_axis.downward else -1
    else:
        frame = (0.0, 0.0, width, height)
        x_scale = min(
            max(width - 2 * drawing.margin[0], width / 3, 1) / across,
            max(height - 2 * drawing.margin[1], height / 3, 1) / up,
        )
        y_scale = -x_scale
    middle = ((frame[0] + frame[2]) / 2, (frame[1] + frame[3]) / 2)
    return View(
        frame, x_scale, y_scale, middle[0] - x_scale * (left + right) / 2, middle[1] - y_scale * (low + high) / 2
    )
