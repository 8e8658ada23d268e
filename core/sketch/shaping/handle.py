"""A point or a line that can be dragged."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch.shaping.item import Item

P = TypeVar("P")


class Handle(NamedTuple, Generic[P]):
    """A point, or a line between two. `move` takes the new place of its first point, which keeps to any `axis`.

    `part` is what the properties should show for it. `split` adds a corner to an edge, or whatever else it `adds`. A
    handle that sets a size has the `datum` at which that would be zero, so that the size is what snaps. An
    obstruction's is its middle. `item` is what a click on it selects, where `part` does not tell.
    """

    name: str
    points: Outline
    move: Callable[[Point], P]
    part: Path
    axis: str = ""
    remove: Callable[[], P] | None = None
    split: Callable[[Point], P] | None = None
    datum: Point | None = None
    adds: str = "corner"
    item: Item | None = None


# Makes the handle of a named size from its key, a line, the line's axis, and the size's change per unit of movement.
SizeHandle = Callable[[str, Outline, str, float], Handle[Section]]
