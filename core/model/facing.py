"""A facing system: the sizes of its panels or blocks, where they take ties, and the rules for laying them out."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any

from copestone.core.errors import InputError
from copestone.core.memo import constant, remembered
from copestone.core.model.fields import Choice, Measure, Text
from copestone.core.model.materials import Name, Product
from copestone.core.model.part import Part
from copestone.core.model.wall import MAXIMUM_COUNT, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import DEG, FT, IN, MM

MINIMUM_STRIPS = 2


@dataclass(frozen=True)
class Counts(Text):
    """Whole numbers, kept as text in rising order: "2, 3, 4". A design file may also give a list."""

    def read(self, raw: Any, typed: bool) -> str:
        text = ", ".join(map(str, raw[:100])) if isinstance(raw, list | tuple) else super().read(raw, typed)
        words = re.findall(r"[^\s,;]+", text)
        if not words or not all(re.fullmatch("[0-9]{1,3}", word) for word in words):
            raise InputError("must be whole numbers, as in 2, 3, 4")
        counts = sorted({int(word) for word in words})
        if counts[0] < MINIMUM_STRIPS or counts[-1] > MAXIMUM_COUNT:
            raise InputError(f"each must be from {MINIMUM_STRIPS} to {MAXIMUM_COUNT}")
        return ", ".join(map(str, counts))


def _of_panels(facing: "FacingSystem") -> bool:
    return facing.kind == "panel"


class FacingSystem(Part):
    """Widths and heights are nominal, from the middle of one joint to the middle of the next."""

    name: Name = "Panel 5 × 5 ft"
    kind: Annotated[str, Choice("Kind", ("panel", "block"))] = "panel"
    width: Annotated[
        float,
        Measure(
            "Column width",
            dim.LENGTH,
            2 * FT,
            20 * FT,
            help="A panel's width with one joint. For blocks, the length of wall that is laid out as one column.",
        ),
    ] = 5 * FT
    height: Annotated[
        float, Measure("Unit height", dim.SIZE, 2 * IN, 15 * FT, help="Of a full panel with one joint, or of a block.")
    ] = 5 * FT
    joint: Annotated[float, Measure("Joint width", dim.SIZE, 0, 3 * IN, when=_of_panels)] = 0.75 * IN
    course_spacing: Annotated[
        float, Measure("Course spacing", dim.SIZE, 2 * IN, 5 * FT, help="Vertical, between the courses of ties.")
    ] = 30 * IN
    counts: Annotated[
        str, Counts("Allowed counts", help="The numbers of strips that one course of a column can take.")
    ] = "2, 3, 4, 5, 6, 7, 8"
    clearance: Annotated[
        float, Measure("Tie clearance ‡", dim.SIZE, 1 * IN, 3 * FT, help="Minimum, below the slab's underside.")
    ] = 6 * IN
    deepest_first_layer: Annotated[
        float,
        Measure(
            "Deepest first layer ‡",
            dim.SIZE,
            1 * IN,
            5 * FT,
            help="Below the slab's underside. Where the highest course is deeper, the top panel gets its own row.",
        ),
    ] = 18 * IN
    top_row_gap: Annotated[
        float, Measure("Top row spacing ‡", dim.SIZE, 2 * IN, 3 * FT, help="Minimum, above the highest course.")
    ] = 9 * IN
    skew_limit: Annotated[
        float, Measure("Skew limit ‡", dim.ANGLE, 0, 30 * DEG, (0, 15 * DEG), help="For a strip at an obstruction.")
    ] = 15 * DEG
    length_step: Annotated[
        float | None,
        Measure("Length step", dim.LENGTH, 1 * IN, 10 * FT, help="For design. If blank, it is 1 ft, or 0.25 m in SI."),
    ] = None
    shortest_run: Annotated[
        float,
        Measure("Shortest run", dim.LENGTH, 0, 5000 * FT, help="For design: the minimum run of one length."),
    ] = 40 * FT

    @property
    def is_block(self) -> bool:
        return self.kind == "block"

    @property
    def first_course(self) -> float:
        """The lowest course's height above the pad: half a spacing, in whole blocks where there are blocks."""
        half = self.course_spacing / 2
        return max(math.floor(half / self.height + 1e-6), 1) * self.height if self.is_block else half

    def step_of_length(self, system: System) -> float:
        return self.length_step or (1 * FT if system == "US" else 250 * MM)

    def counts_of(self, product: Product, width: float | None = None) -> tuple[int, ...]:
        """The counts that a course may have in a column of `width`, rising. A geosynthetic counts as one."""
        if not product.is_steel:
            return (1,)
        fitting = min(math.floor((width or self.width) / product.breadth + 1e-6), MAXIMUM_COUNT)
        if product.kind == "bar mat":
            return tuple(range(1, max(fitting, 1) + 1))
        return _counts_up_to(self.counts, fitting)


@remembered
def _counts_up_to(text: str, fitting: int) -> tuple[int, ...]:
    counts = tuple(int(count) for count in text.split(","))
    return tuple(count for count in counts if count <= fitting) or counts[:1]


@constant
def shipped_facings() -> tuple[FacingSystem, ...]:
    """The first is the default panel, and the last is the block."""
    panel = FacingSystem()
    wide = ", ".join(map(str, range(4, 17)))
    metric = panel.but(
        height=1500 * MM,
        joint=20 * MM,
        course_spacing=750 * MM,
        clearance=150 * MM,
        deepest_first_layer=450 * MM,
        top_row_gap=225 * MM,
        shortest_run=12_000 * MM,
    )
    return (
        panel,
        panel.but(name="Panel 10 × 5 ft", width=10 * FT, counts=wide),
        metric.but(name="Panel 1.5 × 1.5 m", width=1500 * MM),
        metric.but(name="Panel 3 × 1.5 m", width=3000 * MM, counts=wide),
        panel.but(name="Block 8 in", kind="block", height=8 * IN, course_spacing=16 * IN, top_row_gap=8 * IN),
    )


def default_facing(wall: Wall | None) -> FacingSystem:
    """The facing of a layout that names none: the wall's own blocks, or the shipped panel of the wall's panel width."""
    *panels, block = shipped_facings()
    if wall is None:
        return panels[0]
    if wall.blocks:
        height = wall.blocks.height
        depths = [layer.depth for layer in wall.layers]
        spacing = min((b - a for a, b in pairwise(depths[1:])), default=block.course_spacing)
        blocks = max(math.floor(min(spacing, 5 * FT) / height + 0.01), 1)
        return block.but(name="Blocks", height=height, course_spacing=blocks * height, top_row_gap=min(height, 3 * FT))
    matching = (panel for panel in panels if abs(panel.width - wall.panel_size) < 0.01)
    return next(matching, None) or panels[0].but(name="Panel", width=wall.panel_size)
