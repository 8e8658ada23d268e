"""The concrete barrier, and the flexible rail that may be used instead."""

import math
from typing import Annotated, Any

from pydantic import model_validator

from copestone.core.errors import InputError
from copestone.core.memo import remembered
from copestone.core.model import materials
from copestone.core.model.bars import (
    Dowel,
    EditedBarrierBar,
    LongitudinalBars,
    PlacedBar,
    VerticalBars,
    bar_coating,
    development_choice,
)
from copestone.core.model.fields import FARTHEST, Choice, Corners, Many, Measure, Outline, Spec
from copestone.core.model.outlines import base_line
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value
from copestone.core.units.registry import FT, IN, KSI, PCF

SHAPES = ("vertical", "New Jersey", "F-shape", "single slope")
JOINTS = ("smooth", "roughened", "monolithic")

# A safety shape has a 3 in reveal, a 55° slope up to its break, and an 84° face above that.
_REVEAL = 3 * IN
_BREAK = {"New Jersey": 13 * IN, "F-shape": 10 * IN}
_LOWER_BATTER = 0.7
_UPPER_BATTER = 2 / 19
_SINGLE_SLOPE_BATTER = math.tan(math.radians(10.8))


class Shape(Part):
    """A standard profile with a vertical back."""

    kind: Annotated[str, Choice("Profile", SHAPES, needed=True)] = "F-shape"
    height: Annotated[
        float,
        Measure("Height", dim.SIZE, 18 * IN, 120 * IN, (27 * IN, 54 * IN), help="Above the roadway.", needed=True),
    ] = 32 * IN
    top_width: Annotated[float, Measure("Top width", dim.SIZE, 4 * IN, 48 * IN, needed=True)] = 9 * IN
    back: Annotated[
        float,
        Measure(
            "Back face position", dim.SIZE, -FARTHEST, FARTHEST, help="Its x coordinate, positive toward the traffic."
        ),
    ] = 0.0

    def outline(self) -> Outline:
        return _profile(self.kind, self.height, self.top_width, self.back)


@remembered
def _profile(kind: str, height: float, top_width: float, back: float) -> Outline:
    top = back + top_width
    face = [(top, height)]
    if kind in _BREAK:
        level = _BREAK[kind]
        waist = top + round((height - level) * _UPPER_BATTER * 8) / 8
        toe = waist + round((level - _REVEAL) * _LOWER_BATTER * 8) / 8
        face[:0] = [(toe, 0.0), (toe, _REVEAL), (waist, level)]
    else:
        batter = _SINGLE_SLOPE_BATTER if kind == "single slope" else 0.0
        face[:0] = [(top + round(height * batter * 8) / 8, 0.0)]
    return ((back, 0.0), *face, (back, height))


class Moments(Part):
    """User-defined nominal moment capacities, which replace those computed from the bars."""

    beam: Annotated[float, Measure("Top beam, Mb", dim.MOMENT, 0, 1e5)] = 0.0
    wall: Annotated[float | None, Measure("Wall total, Mw", dim.MOMENT, 0, 1e5)] = None
    wall_per_length: Annotated[
        float | None,
        Measure(
            "Or Mw per unit height", dim.MOMENT_PER_LENGTH, 0, 1e4, help="It is multiplied by the barrier height H."
        ),
    ] = None
    cantilever: Annotated[float, Measure("Cantilever, Mc", dim.MOMENT_PER_LENGTH, 0.01, 1e4, needed=True)] = 12.0

    @model_validator(mode="before")
    @classmethod
    def _place_wall_moment_by_unit(cls, raw: Any) -> Any:
        if isinstance(raw, dict) and isinstance(raw.get("wall"), str) and "wall_per_length" not in raw:
            return {wall_moment_key(raw["wall"]) if key == "wall" else key: value for key, value in raw.items()}
        return raw


def wall_moment_key(text: str) -> str:
    """The field that an entered Mw belongs in: its unit tells whether it is the whole wall's or per length."""
    try:
        parse_value(text, dim.MOMENT_PER_LENGTH)
    except InputError:
        return "wall"
    return "wall_per_length" if "/" in text or "per" in text.lower() else "wall"


def _reinforced(barrier: "Barrier") -> bool:
    return barrier.has_bars


class Barrier(Part):
    shape: Annotated[Shape | None, Spec("Shape")] = None
    outline: Annotated[Outline | None, Corners("Outline")] = None
    unit_weight: materials.ConcreteWeight = 150 * PCF
    concrete_strength: Annotated[float, materials.concrete_strength(_reinforced)] = 4 * KSI
    steel_yield: Annotated[float, materials.steel_grade(_reinforced)] = 60 * KSI
    cover: Annotated[float, materials.cover(_reinforced)] = 2 * IN
    coating: Annotated[str, bar_coating(_reinforced)] = "uncoated"
    development: Annotated[
        str | None, development_choice("the wall's code edition sets them, or with no wall ACI 318", _reinforced)
    ] = None
    resistance_factor: Annotated[float, Measure("Resistance factor", dim.NUMBER, 0.1, 1, symbol="phi")] = 1.0
    base_joint: Annotated[str, Choice("Base joint", JOINTS, when=_reinforced)] = "smooth"
    beam_depth: Annotated[
        float | None,
        Measure(
            "Top beam depth",
            dim.SIZE,
            2 * IN,
            48 * IN,
            help="Longitudinal bars within this depth count toward Mb.",
            when=_reinforced,
        ),
    ] = None
    end_length: Annotated[
        float | None,
        Measure(
            "End region length",
            dim.LENGTH,
            6 * IN,
            100 * FT,
            (2 * FT, 30 * FT),
            help="How far the end vertical bars extend from each end and open joint.",
            when=lambda barrier: bool(barrier.end_vertical_bars or barrier.end_moments),
        ),
    ] = None
    joint_spacing: Annotated[
        float | None,
        Measure(
            "Joint spacing",
            dim.LENGTH,
            2 * FT,
            1000 * FT,
            help="Between open joints in the barrier. If blank, the joints of its precast units or its slab are used.",
        ),
    ] = None
    vertical_bars: Annotated[VerticalBars | None, Spec("Vertical bars")] = None
    end_vertical_bars: Annotated[VerticalBars | None, Spec("End vertical bars")] = None
    longitudinal_bars: Annotated[LongitudinalBars | None, Spec("Longitudinal bars")] = None
    bars: Annotated[tuple[PlacedBar, ...], Many("Placed bars", "Bar", 200)] = ()
    dowels: Annotated[tuple[Dowel, ...], Many("Dowels", "Dowel", 20)] = ()
    bar_edits: Annotated[tuple[EditedBarrierBar, ...], Many("Edited bars", "Edited bar", 8)] = ()
    moments: Annotated[Moments | None, Spec("User-defined capacities")] = None
    end_moments: Annotated[Moments | None, Spec("User-defined end capacities")] = None

    @property
    def corners(self) -> Outline:
        return self.shape.outline() if self.shape else self.outline or ()

    @property
    def top(self) -> float:
        return max(y for _, y in self.corners)

    @property
    def base(self) -> float:
        """The elevation of the base at the back face, where the barrier hinges."""
        return base_line(self.corners)[0][1]

    @property
    def has_bars(self) -> bool:
        return bool(self.vertical_bars or self.end_vertical_bars or self.longitudinal_bars or self.bars or self.dowels)


class PostAndBeam(Part):
    setback: Annotated[
        float,
        Measure("Post setback", dim.LENGTH, 0, 50 * FT, (1 * FT, 30 * FT), help="From the wall face.", needed=True),
    ] = 3 * FT
    post_depth: Annotated[float, Measure("Post depth", dim.LENGTH, 1 * IN, 15 * FT, (2 * FT, 9 * FT), needed=True)] = (
        5 * FT
    )
    clears_reinforcement: Annotated[bool, Spec("Posts clear the soil reinforcement")] = False
