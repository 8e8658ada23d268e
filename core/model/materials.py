"""Concrete, soils and soil reinforcement."""

import re
from collections.abc import Callable
from typing import Annotated, Any

from copestone.core.errors import InputError
from copestone.core.model.fields import Choice, Measure, ProductSize, Spec, Text
from copestone.core.model.part import Part
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, IN, KIP, KSI, MM, PCF, PLF, PSF, YEAR

When = Callable[[Any], bool] | None


def concrete_strength(when: When = None) -> Measure:
    usual = (2.5 * KSI, 10 * KSI)
    return Measure("Concrete strength", dim.STRESS, 1 * KSI, 15 * KSI, usual, "f_c", when=when, needed=True)


def steel_grade(when: When = None) -> Measure:
    return Measure("Steel yield", dim.STRESS, 20 * KSI, 120 * KSI, (36 * KSI, 80 * KSI), "f_y", when=when, needed=True)


def cover(when: When = None) -> Measure:
    note = "Clear cover to the outermost bar."
    return Measure("Cover", dim.SIZE, 0.25 * IN, 6 * IN, (0.75 * IN, 4 * IN), help=note, when=when, needed=True)


def soil_weight(label: str) -> Measure:
    return Measure(label, dim.UNIT_WEIGHT, 1 * PCF, 250 * PCF, (80 * PCF, 155 * PCF), "gamma", needed=True)


def friction(label: str, minimum: float = 5 * DEG) -> Measure:
    return Measure(label, dim.ANGLE, minimum, 55 * DEG, (minimum and 20 * DEG, 42 * DEG), "phi", needed=True)


ConcreteWeight = Annotated[
    float, Measure("Unit weight", dim.UNIT_WEIGHT, 10 * PCF, 350 * PCF, (105 * PCF, 165 * PCF), "gamma_c")
]
Name = Annotated[str, Text("Name", 120, blank=False)]


class Soil(Part):
    unit_weight: Annotated[float, soil_weight("Unit weight")] = 125 * PCF
    friction_angle: Annotated[float, friction("Friction angle")] = 30 * DEG


class ReinforcedFill(Soil):
    friction_angle: Annotated[float, friction("Friction angle")] = 34 * DEG
    uniformity: Annotated[
        float,
        Measure(
            "Uniformity coefficient",
            dim.NUMBER,
            1,
            1000,
            symbol="C_u",
            help="D60 / D10. It sets a ribbed strip's pullout friction factor.",
        ),
    ] = 4.0


class RetainedFill(Soil):
    cohesion: Annotated[float, Measure("Cohesion", dim.PRESSURE, 0, 20000 * PSF, (0, 4000 * PSF), "c")] = 0.0


class Foundation(RetainedFill):
    friction_angle: Annotated[float, friction("Friction angle", minimum=0)] = 30 * DEG
    rock: Annotated[bool, Spec("Rock", help="Rock allows a larger eccentricity.")] = False
    factored_bearing_resistance: Annotated[
        float | None,
        Measure(
            "Factored bearing",
            dim.BEARING,
            5 * PSF,
            500000 * PSF,
            (1000 * PSF, 100000 * PSF),
            "q_R",
            help="From the geotechnical report. If blank, it is computed for level ground.",
        ),
    ] = None
    allowable_bearing: Annotated[
        float | None,
        Measure(
            "Allowable bearing",
            dim.BEARING,
            5 * PSF,
            500000 * PSF,
            (500 * PSF, 100000 * PSF),
            "q_a",
            help="For settlement, from the geotechnical report. If blank, the service pressure is only reported.",
        ),
    ] = None


class Wire(Text):
    """A Wn wire has n/100 in², and an MWn wire n mm²."""

    def read(self, raw: Any, typed: bool) -> str:
        name = re.sub(r"[\s-]", "", super().read(raw, typed)).upper().replace(",", ".")
        if not re.fullmatch(r"M?[WD]\d{1,3}(\.\d+)?", name, re.ASCII) or not 0.005 <= wire_area(name) <= 1:
            raise InputError(f"“{raw}” is not a wire size such as W11 or MW70")
        return name


def wire_area(name: str) -> float:
    return float(name.lstrip("MWD")) * (MM**2 if name.startswith("M") else 0.01)


KINDS = ("ribbed strip", "smooth strip", "bar mat", "geogrid", "geotextile")
# A thinner coat is gone within two years, so it is not galvanizing.
THINNEST_GALVANIZING = 0.0299 * MM
CONNECTIONS = ("mechanical", "friction and shear keys", "friction")


def _strip(product: "Product") -> bool:
    return product.kind.endswith("strip")


def _mat(product: "Product") -> bool:
    return product.kind == "bar mat"


def _steel(product: "Product") -> bool:
    return product.is_steel


def _geosynthetic(product: "Product") -> bool:
    return not product.is_steel


def _reduction(label: str, symbol: str) -> Measure:
    return Measure(label, dim.NUMBER, 1, 10, symbol=symbol, when=_geosynthetic, needed=True)


def _size(label: str, low: float, high: float, usual: tuple[float, float], when: When) -> Measure:
    return ProductSize(label, dim.SIZE, low, high, usual, when=when, needed=True)


class Product(Part):
    """One kind of soil reinforcement."""

    name: Name
    kind: Annotated[str, Choice("Kind", KINDS, needed=True)] = "ribbed strip"
    width: Annotated[float, _size("Width", 0.2 * IN, 24 * IN, (1 * IN, 6 * IN), _strip)] = 50 * MM
    thickness: Annotated[float, _size("Thickness", 0.5 * MM, 2 * IN, (2 * MM, 12 * MM), _strip)] = 4 * MM
    wires: Annotated[int, Measure("Wires", dim.COUNT, 2, 40, when=_mat, needed=True)] = 4
    wire_size: Annotated[str, Wire("Wire size", when=_mat, needed=True)] = "W11"
    wire_spacing: Annotated[float, _size("Wire spacing", 1 * IN, 4 * FT, (2 * IN, 12 * IN), _mat)] = 6 * IN
    transverse_size: Annotated[str, Wire("Cross wire size", when=_mat, needed=True)] = "W11"
    transverse_spacing: Annotated[float, _size("Cross wire spacing", 1 * IN, 8 * FT, (6 * IN, 3 * FT), _mat)] = 12 * IN
    steel_yield: Annotated[float, steel_grade(_steel)] = 65 * KSI
    zinc: Annotated[
        float, Measure("Zinc thickness", dim.COATING, 0, 0.5 * MM, (0, 0.2 * MM), when=_steel, needed=True)
    ] = 0.086 * MM
    bare_steel_loss: Annotated[
        float | None,
        Measure(
            "Loss of bare steel",
            dim.LOSS_RATE,
            0.0001 * MM / YEAR,
            0.5 * MM / YEAR,
            (0.012 * MM / YEAR, 0.5 * MM / YEAR),
            "r_s",
            help="From each side, for the fill in use. The tabulated loss holds only for steel that was galvanized.",
            when=lambda product: product.is_bare,
        ),
    ] = None
    connection_strength: Annotated[
        float | None,
        Measure(
            "Connection strength",
            dim.FORCE,
            0.01 * KIP,
            500 * KIP,
            help="Nominal, for one strip or mat at the end of its life. If blank, it must be designed by others.",
            when=_steel,
        ),
    ] = None
    ultimate_strength: Annotated[
        float,
        Measure(
            "Ultimate strength", dim.TENSION, PLF, 2e5 * PLF, (500 * PLF, 4e4 * PLF), when=_geosynthetic, needed=True
        ),
    ] = 6000 * PLF
    creep_factor: Annotated[float, _reduction("Creep reduction", "RF_CR")] = 1.85
    installation_factor: Annotated[float, _reduction("Installation reduction", "RF_ID")] = 1.3
    durability_factor: Annotated[float, _reduction("Durability reduction", "RF_D")] = 1.15
    coverage: Annotated[float, Measure("Coverage ratio", dim.NUMBER, 0.05, 1, symbol="R_c", when=_geosynthetic)] = 1.0
    interface_friction_angle: Annotated[
        float | None,
        Measure(
            "Interface friction",
            dim.ANGLE,
            5 * DEG,
            55 * DEG,
            help="For sliding on a continuous geosynthetic. If blank, a geotextile uses ⅔ tan φ.",
            when=_geosynthetic,
        ),
    ] = None
    connection: Annotated[str, Choice("Connection", CONNECTIONS, when=_geosynthetic)] = "friction and shear keys"
    connection_ratio: Annotated[
        float | None,
        Measure(
            "Connection, long term",
            dim.NUMBER,
            0.01,
            1,
            symbol="CR_cr",
            help="CRcr, as a fraction of the ultimate strength. If blank, it must be designed by others.",
            when=_geosynthetic,
        ),
    ] = None
    short_term_connection_ratio: Annotated[
        float | None,
        Measure(
            "Connection, short term",
            dim.NUMBER,
            0.01,
            1,
            symbol="CR_u",
            help="CRu, for seismic loads. If blank, the long-term ratio is used.",
            when=_geosynthetic,
        ),
    ] = None
    price: Annotated[float | None, Measure("Price", dim.PRICE_PER_LENGTH, 0, 1e6, when=_steel)] = None
    area_price: Annotated[float | None, Measure("Price", dim.PRICE_PER_AREA, 0, 1e6, when=_geosynthetic)] = None

    @property
    def is_steel(self) -> bool:
        return not self.kind.startswith("geo")

    @property
    def is_bare(self) -> bool:
        return self.is_steel and self.zinc < THINNEST_GALVANIZING

    @property
    def breadth(self) -> float:
        """The width of one strip or mat."""
        return (self.wires - 1) * self.wire_spacing if self.kind == "bar mat" else self.width
