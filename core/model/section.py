"""A named cross-section. It holds only the parts that it needs."""

from typing import Annotated

from pydantic import ValidationInfo, field_validator

from copestone.core.model.annotations import OwnDimension
from copestone.core.model.barrier import Barrier, PostAndBeam
from copestone.core.model.bases import BASES, nchrp_663
from copestone.core.model.bases.record import ImpactBasis
from copestone.core.model.by_others import ByOthers
from copestone.core.model.dynamics import Dynamics as Dynamics
from copestone.core.model.dynamics import Pulse as Pulse
from copestone.core.model.dynamics import Record as Record
from copestone.core.model.fields import Choice, Many, Spec, Text
from copestone.core.model.materials import Name
from copestone.core.model.overrides import AgencySet, Overrides
from copestone.core.model.part import Part, fields
from copestone.core.model.sheet_notes import SheetNotes
from copestone.core.model.supports import Deck, Footing, MomentSlab, Pier, Support
from copestone.core.model.wall import Wall

TEST_LEVELS = tuple(f"TL-{level}" for level in range(1, 7))


class Section(Part):
    name: Name
    test_level: Annotated[str | None, Choice("Test level", TEST_LEVELS)] = None
    impact_basis: Annotated[
        str, Choice("Impact basis", tuple(BASES), help="The publication that gives the loads on the slab and the wall.")
    ] = nchrp_663.BASIS.name
    impact_method: Annotated[
        str,
        Choice(
            "Impact method",
            ("pressure", "line load"),
            when=lambda section: section.basis.offers_line_load_method and section.wall is not None,
        ),
    ] = "pressure"
    notes: Annotated[str, Text("Notes", 5000, help="Printed on the sheets.")] = ""
    barrier: Annotated[Barrier | None, Spec("Barrier")] = None
    post_and_beam: Annotated[PostAndBeam | None, Spec("Post-and-beam rail")] = None
    moment_slab: Annotated[MomentSlab | None, Spec("Moment slab")] = None
    deck: Annotated[Deck | None, Spec("Deck")] = None
    footing: Annotated[Footing | None, Spec("Footing")] = None
    pier: Annotated[Pier | None, Spec("Pier")] = None
    wall: Annotated[Wall | None, Spec("Wall")] = None
    by_others: Annotated[ByOthers | None, Spec("Designed by others")] = None
    dynamics: Annotated[Dynamics | None, Spec("Impact response")] = None
    agency: Annotated[AgencySet | None, Spec("Agency rules")] = None
    overrides: Annotated[Overrides | None, Spec("Overrides")] = None
    sheet_notes: SheetNotes = ()
    dimensions: Annotated[tuple[OwnDimension, ...], Many("Dimensions", "Dimension", 40)] = ()

    @field_validator("moment_slab")
    @classmethod
    def _drawn(cls, slab: MomentSlab | None, info: ValidationInfo) -> MomentSlab | None:
        barrier = info.data.get("barrier")
        if not (slab and slab.shape and barrier and barrier.corners):
            return slab
        if info.context and (slab.coping_outline or slab.slab_outline):
            raise ValueError("give either a shape or the two outlines")
        return slab.under(barrier.corners)

    @property
    def basis(self) -> ImpactBasis:
        return BASES[self.impact_basis]

    @property
    def support(self) -> Support | None:
        """What the barrier stands on."""
        for name in SUPPORTS:
            found: Support | None = getattr(self, name)
            if found:
                return found
        return None

    @property
    def has_end_region(self) -> bool:
        """Whether its bars may differ near ends and joints."""
        support = self.support
        return bool((support and support.has_end_region) or (self.barrier and self.barrier.end_vertical_bars))

    @property
    def is_bolted(self) -> bool:
        return bool(self.deck and self.deck.connection == "bolted")

    @property
    def barrier_length(self) -> float | None:
        """The length of the barrier between its joints. None if it is continuous."""
        support = self.support
        lengths = (self.unit_length, self.barrier and self.barrier.joint_spacing, support and support.joint_spacing)
        return min((length for length in lengths if isinstance(length, float | int)), default=None)

    @property
    def unit_length(self) -> float | None:
        """The length of a precast unit, every joint of which is an end."""
        support = self.support
        return support.precast_length if support else None


SUPPORTS = tuple(name for name, field in fields(Section).items() if field.part and issubclass(field.part, Support))
