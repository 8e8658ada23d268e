"""What lies under a wall's foundation soil, and what stands on its fill."""

import math
from typing import Annotated

from copestone.core.model import materials
from copestone.core.model.fields import Choice, Measure, Text
from copestone.core.model.materials import Soil
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.parse import parse_value
from copestone.core.units.registry import DEG, FT, IN, KIP, PCF, PSF

MAXIMUM_STRATA = 12
MAXIMUM_STRIP_LOADS = 12


class Grade(Measure):
    """A slope, which may also be typed in percent."""

    def parse(self, text: str, system: System | None) -> float:
        for sign in ("%", "percent"):
            if text.strip().lower().endswith(sign):
                return math.atan(parse_value(text.strip()[: -len(sign)], dim.NUMBER, system) / 100)
        return super().parse(text, system)


class Batter(Grade):
    """An angle from the vertical, so 1H:8V is 7.1°."""

    def parse(self, text: str, system: System | None) -> float:
        angle = super().parse(text, system)
        return math.pi / 2 - angle if "h" in text.lower() or "v" in text.lower() else angle


class StripLoad(Part):
    """A load that runs along the wall, on the ground behind the facing."""

    load: Annotated[
        float,
        Measure(
            "Vertical load", dim.LINE_LOAD, 0, 500 * KIP / FT, (0, 50 * KIP / FT), "P", help="Unfactored.", needed=True
        ),
    ] = 2 * KIP / FT
    width: Annotated[
        float, Measure("Width", dim.LENGTH, 0, 300 * FT, symbol="B", help="A line load has a width of 0.", needed=True)
    ] = 3 * FT
    distance: Annotated[
        float,
        Measure(
            "Distance",
            dim.LENGTH,
            0,
            1000 * FT,
            symbol="d",
            help="From the back of the facing, at the top of the wall, to the center of the load.",
            needed=True,
        ),
    ] = 8 * FT
    horizontal: Annotated[
        float,
        Measure(
            "Horizontal load", dim.LINE_LOAD, 0, 200 * KIP / FT, symbol="F", help="Unfactored, and toward the facing."
        ),
    ] = 0.0
    kind: Annotated[str, Choice("Kind", ("permanent", "live"))] = "permanent"


class BarrierLoad(StripLoad):
    """The barrier and its support, as a strip load. The engine derives it from the drawing, and no file holds it.

    Its `load` is net of the fill that it replaces. The layers feel the two apart, from the `underside` down: the whole
    `weight` on an effective width about its `center`, and the relief of that fill over the `base`.
    """

    overhang: Annotated[
        float, Measure("Overhang", dim.LENGTH, 0, 100 * FT, help="How far the net load acts in front of the strip.")
    ] = 0.0
    weight: Annotated[float, Measure("Weight", dim.LINE_LOAD, 0, 500 * KIP / FT)] = 0.0
    center: Annotated[float, Measure("Center of the weight", dim.LENGTH, 0, 100 * FT)] = 0.0
    base: Annotated[float, Measure("Width of the base", dim.LENGTH, 0, 100 * FT)] = 0.0
    underside: Annotated[float, Measure("Depth of the base", dim.LENGTH, 0, 100 * FT)] = 0.0


class Stratum(Part):
    """A level stratum under the foundation soil. It reaches down to the next one."""

    name: Annotated[str, Text("Name", 60)] = ""
    depth: Annotated[
        float, Measure("Depth to top", dim.LENGTH, 1 * IN, 500 * FT, help="Below the leveling pad.", needed=True)
    ] = 10 * FT
    strength: Annotated[
        str, Choice("Strength", ("drained", "undrained"), help="An undrained stratum has cohesion and no friction.")
    ] = "drained"
    unit_weight: Annotated[float, materials.soil_weight("Unit weight")] = 120 * PCF
    friction_angle: Annotated[
        float,
        Measure(
            "Friction angle",
            dim.ANGLE,
            0,
            55 * DEG,
            (0, 42 * DEG),
            "phi",
            when=lambda stratum: stratum.strength == "drained",
            needed=True,
        ),
    ] = 28 * DEG
    cohesion: Annotated[
        float,
        Measure(
            "Cohesion",
            dim.PRESSURE,
            0,
            20000 * PSF,
            (0, 4000 * PSF),
            "c",
            help="For an undrained stratum, its undrained shear strength.",
        ),
    ] = 0.0

    @property
    def friction(self) -> float:
        """The friction angle in use."""
        return self.friction_angle if self.strength == "drained" else 0.0


class TopFill(Soil):
    """Ordinary soil in place of the top of the reinforced fill, as over a lightweight fill."""

    thickness: Annotated[
        float, Measure("Thickness", dim.LENGTH, 1 * IN, 100 * FT, help="Below the top of the wall.", needed=True)
    ] = 3 * FT
