"""The MSE wall: its layers, facing, ground, water and site."""

import math
import re
from typing import Annotated, Any

from pydantic import ValidationInfo, field_validator

from copestone.core.errors import InputError
from copestone.core.model import materials
from copestone.core.model.editions import (
    ECCENTRICITY_LIMITS,
    EDITIONS,
    GEC_11,
    CodeEdition,
    edition_in_use,
    offers_eccentricity_limits,
)
from copestone.core.model.fields import Choice, Many, Measure, Outline, ShareOfGravity, Spec, Text
from copestone.core.model.ground import MAXIMUM_STRATA, MAXIMUM_STRIP_LOADS, Batter, Grade, Stratum, StripLoad, TopFill
from copestone.core.model.materials import Foundation, ReinforcedFill, RetainedFill, Soil
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, IN, KSI, PCF, PSF, YEAR

TALLEST = 200 * FT
MAXIMUM_LAYERS = 200
MAXIMUM_COUNT = 40
# A slope of 10 %, with room for its angle to be rounded.
STEEPEST_ROADWAY = math.atan(0.1002)
# A face that leans less than 10° is designed as a vertical one (GEC 11, 4.4).
NEARLY_VERTICAL = 10 * DEG - 1e-9
STEEPEST_BATTER = 20 * DEG


def spacing_per_panel(text: Any, panel_size: float) -> float | None:
    """The spacing that text such as "3 per panel" means. None for any other."""
    found = re.fullmatch(r"(.*?)(?:strips?|mats?)? ?(?:per|/) ?panel", " ".join(str(text)[:100].lower().split()))
    if not found:
        return None
    if not (re.fullmatch("[0-9]+", found[1].strip()) and 1 <= int(found[1]) <= MAXIMUM_COUNT):
        raise InputError(f"the count per panel must be a whole number from 1 to {MAXIMUM_COUNT}")
    return panel_size / int(found[1])


class Layer(Part):
    depth: Annotated[float, Measure("Depth", dim.LENGTH, 0.5 * IN, TALLEST, help="Below the top of the wall.")]
    product: Annotated[str, Text("Product", 120, blank=False)]
    spacing: Annotated[
        float | None,
        Measure(
            "Spacing",
            dim.LENGTH,
            1 * IN,
            20 * FT,
            (6 * IN, 10 * FT),
            help="Horizontal spacing of the strips or mats, or their count, as in 3 per panel.",
        ),
    ] = None
    length: Annotated[
        float | None,
        Measure("Length", dim.LENGTH, 1 * FT, 300 * FT, help="If blank, the wall's reinforcement length is used."),
    ] = None
    tributary_height: Annotated[
        float | None,
        Measure(
            "Tributary",
            dim.LENGTH,
            1 * IN,
            10 * FT,
            help="Tributary height for NCHRP 663's impact checks. If blank, the layer spacing sets it.",
        ),
    ] = None


class Backslope(Part):
    angle: Annotated[float, Grade("Slope", dim.ANGLE, 0, 60 * DEG, help="Such as 18°, 3H:1V or 2 %.", needed=True)] = (
        math.atan(1 / 3)
    )
    height: Annotated[
        float | None, Measure("Rise", dim.LENGTH, 1 * IN, TALLEST, help="If blank, the slope is infinite.")
    ] = None


class Toe(Part):
    embedment: Annotated[
        float,
        Measure("Embedment", dim.LENGTH, 0, TALLEST, help="Depth of the leveling pad below the ground.", needed=True),
    ] = 2 * FT
    frost_depth: Annotated[float, Measure("Frost depth", dim.LENGTH, 0, 15 * FT)] = 0.0
    slope: Annotated[float, Grade("Slope in front", dim.ANGLE, 0, 60 * DEG, help="Sloping down from the wall.")] = 0.0
    bench: Annotated[
        float,
        Measure(
            "Bench width",
            dim.LENGTH,
            0,
            300 * FT,
            help="Level ground between the face of the wall and the top of the slope.",
            when=lambda toe: toe.slope > 0,
        ),
    ] = 0.0
    slope_height: Annotated[
        float, Measure("Slope height", dim.LENGTH, 1 * IN, TALLEST, when=lambda toe: toe.slope > 0, needed=True)
    ] = 10 * FT


class Panel(Part):
    """The top facing panel."""

    thickness: Annotated[float, Measure("Thickness", dim.SIZE, 2 * IN, 24 * IN, needed=True)] = 5.5 * IN
    effective_depth: Annotated[float, Measure("Effective depth d", dim.SIZE, 0.5 * IN, 24 * IN, needed=True)] = (
        2.75 * IN
    )
    steel_area: Annotated[float, Measure("Vertical steel", dim.AREA_PER_LENGTH, 0.01 / FT, 4 / FT, needed=True)] = (
        0.22 / FT
    )
    concrete_strength: Annotated[float, materials.concrete_strength()] = 4 * KSI
    steel_yield: Annotated[float, materials.steel_grade()] = 60 * KSI


class Blocks(Part):
    """A facing of modular blocks, in place of panels."""

    depth: Annotated[float, Measure("Depth, front to back", dim.SIZE, 4 * IN, 6 * FT, needed=True)] = 12 * IN
    height: Annotated[float, Measure("Height", dim.SIZE, 2 * IN, 4 * FT)] = 8 * IN
    unit_weight: Annotated[float, materials.soil_weight("Unit weight, filled")] = 120 * PCF


class Seismic(Part):
    pga: Annotated[float, ShareOfGravity("PGA, in g", dim.NUMBER, 0.001, 2, needed=True)] = 0.2
    s1: Annotated[float, ShareOfGravity("S1, in g", dim.NUMBER, 0.001, 2, needed=True)] = 0.15
    site_class: Annotated[str, Choice("Site class", tuple("ABCDEF"), needed=True)] = "D"
    region: Annotated[
        str, Choice("Region", ("WUS", "CEUS"), help="Western, or central and eastern, United States.", needed=True)
    ] = "WUS"
    live_load_factor: Annotated[float, Measure("Live load factor", dim.NUMBER, 0, 1, symbol="gamma_EQ")] = 0.5
    kv: Annotated[
        float,
        ShareOfGravity(
            "Vertical coefficient", dim.NUMBER, 0, 0.5, symbol="k_v", help="It acts up or down, whichever is worse."
        ),
    ] = 0.0
    movement_accepted: Annotated[
        bool,
        Spec("Movement is accepted", help="AASHTO 9 halves kh if the owner accepts 1 to 2 in (25 to 50 mm) of it."),
    ] = False
    allowed_displacement: Annotated[float, Measure("Allowable sliding", dim.SIZE, 0.01 * IN, 24 * IN)] = 2 * IN


class Flood(Part):
    level: Annotated[
        float, Measure("Water level", dim.LENGTH, 0, TALLEST, help="Above the leveling pad.", needed=True)
    ] = 6 * FT
    scour: Annotated[
        float, Measure("Scour depth", dim.LENGTH, 0, 100 * FT, help="Below the ground at the toe.", needed=True)
    ] = 1 * FT
    drawdown: Annotated[
        float,
        Measure(
            "Drawdown ‡", dim.LENGTH, 0, TALLEST, help="The difference in water level behind and in front of the wall."
        ),
    ] = 3 * FT


class Wall(Part):
    height: Annotated[
        float, Measure("Height", dim.LENGTH, 1 * IN, TALLEST, (3 * FT, 120 * FT), "H", help="From the leveling pad.")
    ]
    reinforcement_length: Annotated[
        float, Measure("Reinforcement length", dim.LENGTH, 6 * IN, 300 * FT, (4 * FT, 150 * FT), "L")
    ]
    batter: Annotated[
        float,
        Batter(
            "Batter", dim.ANGLE, 0, STEEPEST_BATTER, help="From the vertical, into the fill. Under 10° it is ignored."
        ),
    ] = 0.0
    traffic_surcharge: Annotated[
        float, Measure("Traffic surcharge", dim.PRESSURE, 0, 10000 * PSF, (0, 1000 * PSF), "q", needed=True)
    ] = 250 * PSF
    barrier_load: Annotated[
        bool,
        Spec(
            "Barrier loads the wall",
            help="The weight of the barrier, coping and slab, less the fill that they replace, is a strip load.",
        ),
    ] = True
    design_life: Annotated[float, Measure("Design life", dim.LIFE, 1 * YEAR, 200 * YEAR, needed=True)] = 75 * YEAR
    groundwater_depth: Annotated[
        float | None,
        Measure(
            "Groundwater depth",
            dim.LENGTH,
            0,
            1000 * FT,
            help="Below the top of the wall. If blank, groundwater is ignored.",
        ),
    ] = None
    edition: Annotated[
        str,
        Choice(
            "Code edition",
            tuple(EDITIONS),
            help=" or ".join(edition.title for edition in EDITIONS.values()) + ". It sets the factors and limits.",
        ),
    ] = GEC_11.name
    eccentricity_limit: Annotated[
        str,
        Choice(
            "Eccentricity limit",
            tuple(ECCENTRICITY_LIMITS),
            help="GEC 11: L/4 on soil, 3L/8 on rock. Later AASHTO editions: L/3 and 0.45 L.",
            when=lambda wall: offers_eccentricity_limits(wall.edition),
        ),
    ] = GEC_11.name
    critical: Annotated[
        bool,
        Spec(
            "Slope is critical",
            help="Check if it supports a structure, or soil data are limited. Global stability then uses φ = 0.65.",
        ),
    ] = False
    compound_method: Annotated[
        str,
        Choice(
            "Reinforcement in compound stability",
            ("divided by FS", "applied whole"),
            help="Dividing the reinforcement's force by the factor of safety, as the soil's strength is, is stricter.",
        ),
    ] = "divided by FS"
    panel_size: Annotated[
        float,
        Measure(
            "Panel width",
            dim.LENGTH,
            2 * FT,
            15 * FT,
            help="For drawings, for strips per panel, and for a layout that names no facing.",
            when=lambda wall: not wall.blocks,
        ),
    ] = 5 * FT
    reinforced_fill: Annotated[ReinforcedFill, Spec("Reinforced fill")]
    top_fill: Annotated[TopFill | None, Spec("Soil over the reinforced fill")] = None
    retained_fill: Annotated[RetainedFill | None, Spec("Retained fill")] = None
    foundation: Annotated[Foundation | None, Spec("Foundation")] = None
    strata: Annotated[tuple[Stratum, ...], Many("Strata below the foundation soil", "Stratum", MAXIMUM_STRATA)] = ()
    strip_loads: Annotated[tuple[StripLoad, ...], Many("Strip loads", "Strip load", MAXIMUM_STRIP_LOADS)] = ()
    backslope: Annotated[Backslope | None, Spec("Backslope")] = None
    toe: Annotated[Toe | None, Spec("Ground at the toe")] = None
    panel: Annotated[Panel | None, Spec("Top panel")] = None
    blocks: Annotated[Blocks | None, Spec("Block facing")] = None
    seismic: Annotated[Seismic | None, Spec("Seismic")] = None
    design_flood: Annotated[Flood | None, Spec("Design flood")] = None
    check_flood: Annotated[Flood | None, Spec("Check flood")] = None
    layers: Annotated[tuple[Layer, ...], Many("Layers", "Layer", MAXIMUM_LAYERS)] = ()

    @field_validator("layers", mode="before")
    @classmethod
    def _counts_as_spacings(cls, layers: Any, info: ValidationInfo) -> Any:
        if not isinstance(layers, list) or "panel_size" not in info.data:
            return layers
        layers = list(layers)
        for index, layer in enumerate(layers):
            try:
                if isinstance(layer, dict) and (
                    spacing := spacing_per_panel(layer.get("spacing"), info.data["panel_size"])
                ):
                    layers[index] = {**layer, "spacing": f"{spacing!r} in"}
            except InputError as error:
                raise ValueError(f"in layer {index + 1}, {error.cause}") from error
        return layers

    @field_validator("layers")
    @classmethod
    def _top_first(cls, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
        return tuple(sorted(layers, key=lambda layer: layer.depth))

    @field_validator("strata")
    @classmethod
    def _highest_first(cls, strata: tuple[Stratum, ...]) -> tuple[Stratum, ...]:
        return tuple(sorted(strata, key=lambda stratum: stratum.depth))

    @property
    def code(self) -> CodeEdition:
        """The edition in use."""
        return edition_in_use(self.edition, self.eccentricity_limit)

    @property
    def batter_in_use(self) -> float:
        return self.batter if self.batter > NEARLY_VERTICAL else 0.0

    @property
    def slope_fill(self) -> Soil:
        """The soil of the backslope: the retained fill, or where that is not described, the fill under it."""
        return self.retained_fill or self.top_fill or self.reinforced_fill

    @property
    def on_rock(self) -> bool:
        return bool(self.foundation and self.foundation.rock and not self.strata)

    @property
    def slope_angle(self) -> float:
        return self.backslope.angle if self.backslope else 0.0

    @property
    def crest(self) -> float:
        """The distance from the face at which the ground becomes level."""
        if not self.backslope or not self.backslope.angle:
            return 0.0
        return self.backslope.height / math.tan(self.backslope.angle) if self.backslope.height else math.inf

    @property
    def traffic_from(self) -> float:
        """The distance from the face beyond which traffic stands. It is infinite where the ground is too steep."""
        return 0.0 if self.slope_angle <= STEEPEST_ROADWAY else self.crest

    @property
    def traffic(self) -> float:
        """The traffic surcharge in use."""
        return self.traffic_surcharge if math.isfinite(self.traffic_from) else 0.0

    def rise(self, x: float) -> float:
        """The ground's height above the top of the wall, `x` from the face."""
        return min(x, self.crest) * math.tan(self.slope_angle)

    def ground_in_front(self, scour: float = 0.0) -> Outline:
        """From the face outward, with x from its foot and y up from the base.

        Scour lowers all of it by the same depth.
        """
        toe = self.toe
        level = min(toe.embedment if toe else 0.0, self.height * 0.999) - scour
        face = (max(level, 0.0) * math.tan(self.batter), level)
        if not toe or not toe.slope:
            return face, (-self.height, level)
        bench = [(face[0] - toe.bench, level)] if toe.bench else []
        foot = (face[0] - toe.bench - toe.slope_height / math.tan(toe.slope), level - toe.slope_height)
        return face, *bench, foot, (foot[0] - self.height, foot[1])

    def length_of(self, layer: Layer) -> float:
        return layer.length or self.reinforcement_length

    @property
    def block_length(self) -> float:
        """The reinforced zone acts as one mass only as far as its shortest layer reaches."""
        return min([self.reinforcement_length, *(layer.length for layer in self.layers if layer.length)])

    def as_block(self) -> "Wall":
        """The wall whose external stability is checked. Every layer keeps its length."""
        if self.block_length == self.reinforcement_length:
            return self
        layers = tuple(layer.but(length=self.length_of(layer)) for layer in self.layers)
        return self.but(reinforcement_length=self.block_length, layers=layers)

    def gives_way(self, layer: Layer, length: float) -> bool:
        """Whether a layer that extends beyond the wall's own length is overtaken when that becomes `length`."""
        return layer.length is not None and self.reinforcement_length - 1e-6 < layer.length < length

    def with_length(self, length: float) -> "Wall":
        layers = (layer.but(length=None) if self.gives_way(layer, length) else layer for layer in self.layers)
        return self.but(reinforcement_length=length, layers=tuple(layers))

    @property
    def repeat_spacing(self) -> float:
        depths = [0.0, *(layer.depth for layer in self.layers)]
        return depths[-1] - depths[-2] if len(depths) > 1 else math.inf

    def at_height(self, height: float) -> "Wall":
        """Layers below the pad drop out; a taller wall repeats its last layer at the last spacing."""
        layers = [layer for layer in self.layers if layer.depth < height - 1e-6]
        if layers and height > self.height + 1e-6:
            last, step = layers[-1], self.repeat_spacing
            count = min(math.ceil((height - 1e-6 - last.depth) / step) - 1, MAXIMUM_LAYERS)
            layers += [last.but(depth=last.depth + step * (index + 1)) for index in range(count)]
        return self.but(height=height, layers=tuple(layers))
