"""What a barrier stands on: a moment slab, a deck or a footing; and the pier behind it."""

from typing import Annotated

from copestone.core.model import materials
from copestone.core.model.bar_sizes import bar_name
from copestone.core.model.barrier import JOINTS
from copestone.core.model.bars import (
    CountedBars,
    Dowel,
    EditedSlabBar,
    JointDowels,
    PlacedBar,
    SecondaryBars,
    SpacedBars,
    bar_coating,
    development_choice,
)
from copestone.core.model.fields import Choice, Coordinates, Corners, Many, Measure, Outline, Point, Points, Spec
from copestone.core.model.part import Part
from copestone.core.model.slab_types import SlabType
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import DEG, FT, IN, KSI, PCF, PSF


class Support(Part):
    """What a barrier stands on. Each kind has a field in `Section`, and a record in `sketch/supports`."""

    @property
    def has_end_region(self) -> bool:
        """Whether its bars may differ near ends and joints."""
        return False

    @property
    def joint_spacing(self) -> float | None:
        """The length between its joints, which are also the barrier's. None if it is continuous."""
        return None

    @property
    def precast_length(self) -> float | None:
        """The length of the precast units that stand on it. None if the barrier is cast in place."""
        return None


def _reinforced(slab: "MomentSlab") -> bool:
    return slab.has_transverse_steel


def _has_bars(slab: "MomentSlab") -> bool:
    return slab.has_transverse_steel or slab.joint_dowels is not None


def _free(slab: "MomentSlab") -> bool:
    return slab.shape is None


class MomentSlab(Support):
    """With a `shape`, the two outlines are drawn from it: see `under`."""

    shape: Annotated[SlabType | None, Spec("Shape")] = None
    coping_outline: Annotated[Outline, Corners("Coping outline", when=_free, needed=True, derived=True)] = ()
    slab_outline: Annotated[Outline, Corners("Slab outline", when=_free, needed=True, derived=True)] = ()
    length: Annotated[
        float, Measure("Length between joints", dim.LENGTH, 1 * IN, 1000 * FT, (5 * FT, 200 * FT), needed=True)
    ] = 30 * FT
    precast_unit_length: Annotated[
        float | None,
        Measure(
            "Precast unit length",
            dim.LENGTH,
            6 * IN,
            100 * FT,
            (4 * FT, 60 * FT),
            help="Of the barrier and coping. If blank, they are cast in place.",
        ),
    ] = None
    base: Annotated[
        str, Choice("Base", ("rough", "smooth"), help="Rough is cast on the fill; smooth is precast.", needed=True)
    ] = "rough"
    soil_friction_angle: Annotated[float, materials.friction("Soil friction angle")] = 30 * DEG
    friction_coefficient: Annotated[
        float | None,
        Measure(
            "Friction coefficient",
            dim.NUMBER,
            0,
            1.5,
            help="Replaces the soil's friction, as for a base on plastic sheeting or foam.",
        ),
    ] = None
    rotation_point: Annotated[
        str,
        Choice(
            "Point of rotation",
            ("A", "B"),
            help="Point A if the coping is clear of the panel, or point B if it bears on the panel.",
        ),
    ] = "A"
    point_a: Annotated[Point | None, Coordinates("Point A", help="If blank, it is found from the drawing.")] = None
    point_b: Annotated[Point | None, Coordinates("Point B", help="If blank, it is found from the drawing.")] = None
    panel_gap: Annotated[
        float | None,
        Measure("Gap to the panel", dim.SIZE, 0, 12 * IN, help="An open gap, or one with compressible filler."),
    ] = None
    panel_setback: Annotated[
        float | None,
        Measure(
            "Panel setback",
            dim.SIZE,
            -4 * FT,
            10 * FT,
            help="From the coping's outer face to the panel's. If blank, the panel is in the recess or behind the lip.",
        ),
    ] = None
    panel_thickness: Annotated[
        float | None,
        Measure("Panel thickness", dim.SIZE, 2 * IN, 6 * FT, help="Used if the section has no wall facing."),
    ] = None
    unit_weight: materials.ConcreteWeight = 150 * PCF
    overburden_unit_weight: Annotated[float, materials.soil_weight("Fill unit weight")] = 125 * PCF
    pavement_thickness: Annotated[float, Measure("Pavement thickness", dim.SIZE, 0, 36 * IN)] = 0.0
    pavement_unit_weight: Annotated[
        float,
        Measure(
            "Pavement unit weight",
            dim.UNIT_WEIGHT,
            10 * PCF,
            250 * PCF,
            (110 * PCF, 160 * PCF),
            when=lambda slab: slab.pavement_thickness > 0,
            needed=True,
        ),
    ] = 145 * PCF
    cast_with_pavement: Annotated[
        bool, Spec("Cast with the pavement", help="GEC 11 then omits the impact load on the soil reinforcement.")
    ] = False
    concrete_strength: Annotated[float, materials.concrete_strength(_has_bars)] = 4 * KSI
    steel_yield: Annotated[float, materials.steel_grade(_has_bars)] = 60 * KSI
    cover: Annotated[float, materials.cover(_reinforced)] = 2 * IN
    coating: Annotated[str, bar_coating(_reinforced)] = "uncoated"
    development: Annotated[str | None, development_choice("they are as for the barrier", _reinforced)] = None
    coping_joint: Annotated[
        str | None,
        Choice(
            "Joint to the coping",
            JOINTS,
            help="By default it is smooth for a precast coping, and otherwise monolithic.",
            when=_reinforced,
        ),
    ] = None
    critical_section: Annotated[
        Outline | None,
        Points("Critical section", dim.SIZE, 2, 2, help="If blank, it is the thinnest section.", when=_reinforced),
    ] = None
    effective_depth: Annotated[
        float | None,
        Measure(
            "Effective depth d",
            dim.SIZE,
            1 * IN,
            60 * IN,
            help="If blank, it is found from the bars.",
            when=_reinforced,
        ),
    ] = None
    transverse_bars: Annotated[SpacedBars | None, Spec("Top transverse bars")] = None
    longitudinal_bars: Annotated[CountedBars | None, Spec("Top longitudinal bars")] = None
    bottom_bars: Annotated[SecondaryBars | None, Spec("Bottom transverse bars")] = None
    bottom_longitudinal_bars: Annotated[CountedBars | None, Spec("Bottom longitudinal bars")] = None
    coping_bars: Annotated[SecondaryBars | None, Spec("Coping ties")] = None
    coping_longitudinal_bars: Annotated[CountedBars | None, Spec("Coping longitudinal bars")] = None
    joint_dowels: Annotated[JointDowels | None, Spec("Joint dowels")] = None
    bars: Annotated[tuple[PlacedBar, ...], Many("Placed bars", "Bar", 200)] = ()
    dowels: Annotated[tuple[Dowel, ...], Many("Dowels", "Dowel", 20)] = ()
    bar_edits: Annotated[tuple[EditedSlabBar, ...], Many("Edited bars", "Edited bar", 8)] = ()

    def under(self, barrier: Outline) -> "MomentSlab":
        """The slab with its shape, if it has one, drawn under that barrier."""
        if self.shape is None:
            return self
        coping, slab = self.shape.outlines(barrier)
        return self.but(coping_outline=coping, slab_outline=slab)

    @property
    def joint_spacing(self) -> float:
        return self.length

    @property
    def precast_length(self) -> float | None:
        return self.precast_unit_length

    @property
    def joint_to_coping(self) -> str:
        return self.coping_joint or ("smooth" if self.precast_unit_length else "monolithic")

    @property
    def has_transverse_steel(self) -> bool:
        return bool(self.transverse_bars or self.dowels)

    @property
    def underside(self) -> float:
        """The depth of the slab's lowest point below the roadway."""
        return -min(y for _, y in self.slab_outline)


def _size(label: str, low: float, high: float, note: str = "") -> Measure:
    return Measure(label, dim.SIZE, low, high, help=note, needed=True)


class Anchors(Part):
    """One row of headed bolts, cast into the unit and passing through the deck."""

    diameter: Annotated[float, _size("Diameter", 0.375 * IN, 2.5 * IN)] = 1 * IN
    spacing: Annotated[float, _size("Spacing", 3 * IN, 20 * FT)] = 18 * IN
    end_distance: Annotated[float, _size("End distance", 1 * IN, 10 * FT, "From the end of the unit.")] = 9 * IN
    position: Annotated[float, _size("From the back face", 1 * IN, 48 * IN)] = 10 * IN
    embedment: Annotated[float, _size("Embedment", 1 * IN, 48 * IN, "Height of the head above the base.")] = 8 * IN
    head_area: Annotated[float, Measure("Head bearing area", dim.AREA, 0.05, 100, needed=True)] = 4.0
    tensile_strength: Annotated[float, Measure("Tensile strength", dim.STRESS, 40 * KSI, 125 * KSI, needed=True)] = (
        105 * KSI
    )
    tension_steel: Annotated[
        float, Measure("Tension hairpins", dim.AREA, 0, 10, help="The area of all their legs at one anchor.")
    ] = 0.0
    shear_steel: Annotated[
        float, Measure("Shear hairpins", dim.AREA, 0, 10, help="The area of all their legs at one anchor.")
    ] = 0.0
    hairpin_size: Annotated[
        str | None, bar_name("Hairpin size", help="If blank, each area is taken as the two legs of one bar.")
    ] = None
    plate_width: Annotated[
        float | None, Measure("Plate under the deck", dim.SIZE, 2 * IN, 24 * IN, help="The width of a square plate.")
    ] = None


class ShearKey(Part):
    """A grouted key along the unit's base. It resists the transverse shear instead of the anchors."""

    width: Annotated[float, _size("Width", 1 * IN, 24 * IN)] = 4 * IN
    depth: Annotated[float, _size("Depth", 0.25 * IN, 6 * IN, "Into the unit, and into the deck.")] = 1.5 * IN
    position: Annotated[float, _size("From the back face", 1 * IN, 48 * IN, "To its center.")] = 5 * IN
    grout_strength: Annotated[float, Measure("Grout strength", dim.STRESS, 1 * KSI, 15 * KSI, needed=True)] = 5 * KSI


class Overhang(Part):
    """The deck's cantilever and its bars."""

    length: Annotated[
        float, Measure("Length", dim.LENGTH, 6 * IN, 20 * FT, help="From the edge to the girder's center.", needed=True)
    ] = 3.5 * FT
    design_section: Annotated[
        float,
        Measure("Design section", dim.SIZE, 0, 4 * FT, (0, 24 * IN), help="From the girder's center, toward the edge."),
    ] = 3 * IN
    edge_distance: Annotated[
        float, Measure("Edge distance", dim.SIZE, 0, 3 * FT, help="From the edge to the barrier's back face.")
    ] = 0.0
    unit_weight: materials.ConcreteWeight = 150 * PCF
    wearing_surface: Annotated[float, Measure("Wearing surface", dim.PRESSURE, 0, 300 * PSF)] = 0.0
    concrete_strength: Annotated[float, materials.concrete_strength()] = 4 * KSI
    steel_yield: Annotated[float, materials.steel_grade()] = 60 * KSI
    cover: Annotated[float, materials.cover()] = 2.5 * IN
    bottom_cover: Annotated[float, Measure("Bottom cover", dim.SIZE, 0.25 * IN, 6 * IN, (0.75 * IN, 4 * IN))] = 1 * IN
    coating: Annotated[str, bar_coating()] = "uncoated"
    top_bars: Annotated[SpacedBars, Spec("Top bars")]
    end_top_bars: Annotated[SpacedBars | None, Spec("End top bars")] = None
    end_length: Annotated[
        float | None,
        Measure(
            "End region length",
            dim.LENGTH,
            6 * IN,
            100 * FT,
            help="How far the end top bars extend from each end and joint. If blank, the barrier's is used.",
            when=lambda overhang: bool(overhang.end_top_bars),
        ),
    ] = None
    bottom_bars: Annotated[SpacedBars | None, Spec("Bottom bars")] = None


def _bolted(deck: "Deck") -> bool:
    return deck.connection == "bolted"


class Deck(Support):
    connection: Annotated[str, Choice("Connection", ("cast in place", "bolted"))] = "cast in place"
    thickness: Annotated[float, Measure("Thickness", dim.SIZE, 3 * IN, 48 * IN)] = 9 * IN
    unit_length: Annotated[float, Measure("Unit length", dim.LENGTH, 2 * FT, 100 * FT, when=_bolted, needed=True)] = (
        20 * FT
    )
    anchors: Annotated[Anchors | None, Spec("Anchors", when=_bolted)] = None
    shear_key: Annotated[ShearKey | None, Spec("Shear key", when=_bolted)] = None
    overhang: Annotated[Overhang | None, Spec("Overhang")] = None

    @property
    def has_end_region(self) -> bool:
        return bool(self.overhang and self.overhang.end_top_bars)

    @property
    def precast_length(self) -> float | None:
        return self.unit_length if _bolted(self) else None


class Footing(Support):
    width: Annotated[float, _size("Width", 8 * IN, 10 * FT)] = 18 * IN
    depth: Annotated[float, _size("Depth", 8 * IN, 10 * FT)] = 18 * IN
    concrete_strength: Annotated[float, materials.concrete_strength()] = 4 * KSI
    steel_yield: Annotated[float, materials.steel_grade()] = 60 * KSI
    cover: Annotated[float, materials.cover()] = 1.5 * IN
    coating: Annotated[str, bar_coating()] = "uncoated"
    concrete_torsion: Annotated[
        bool, Spec("Include concrete torsion", help="MwRSF includes the concrete's share. Current ACI 318 does not.")
    ] = True
    end_length: Annotated[
        float | None,
        Measure(
            "End region length",
            dim.LENGTH,
            6 * IN,
            100 * FT,
            help="How far the footing's end bars extend. If blank, the barrier's is used.",
            when=lambda footing: bool(footing.end_stirrups or footing.end_longitudinal_bars),
        ),
    ] = None
    stirrups: Annotated[SpacedBars | None, Spec("Stirrups")] = None
    longitudinal_bars: Annotated[CountedBars | None, Spec("Longitudinal bars")] = None
    end_stirrups: Annotated[SpacedBars | None, Spec("End stirrups")] = None
    end_longitudinal_bars: Annotated[CountedBars | None, Spec("End longitudinal bars")] = None
    bars: Annotated[tuple[PlacedBar, ...], Many("Placed bars", "Bar", 200)] = ()

    @property
    def has_end_region(self) -> bool:
        return True


PierOffset = Annotated[float, _size("Offset", 0, 100 * FT, "From the barrier's top traffic corner to the pier.")]


class Pier(Part):
    offset: PierOffset = 24 * IN
