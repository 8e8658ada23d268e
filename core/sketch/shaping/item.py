"""One thing in a section that can be selected."""

from typing import NamedTuple

from copestone.core.model.part import Path

CORNER, EDGE, PART, LAYER = "corner", "edge", "part", "layer"
# A bar along the wall, and one in the plane of the section. Either may be placed by hand or come from a pattern.
LONGITUDINAL, TRANSVERSE = "longitudinal bar", "transverse bar"
# Whatever else has a handle, such as the ground line.
OTHER = "other"


class Item(NamedTuple):
    """`path` leads from the section to its inputs.

    `name` is that of its outline or its handle. `index` counts an outline's corners and edges, or a pattern's bars.
    """

    kind: str
    path: Path
    name: str = ""
    index: int = 0  # type: ignore[assignment]

    @property
    def is_listed(self) -> bool:
        """Whether it is a placed bar or a layer, which has a row of its own in a list."""
        return self.kind in (LONGITUDINAL, TRANSVERSE, LAYER) and isinstance(self.path[-1], int)

    @property
    def noun(self) -> str:
        if self.kind in (CORNER, EDGE):
            return f"{self.name}'s {self.kind}"
        return {LONGITUDINAL: "bar", TRANSVERSE: "bar", LAYER: "layer"}.get(self.kind, self.name)
