"""Every kind of support, and the one that a section has."""

from typing import Any

from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch.supports.deck import DeckKind
from copestone.core.sketch.supports.footing import FootingKind
from copestone.core.sketch.supports.kind import SupportKind
from copestone.core.sketch.supports.moment_slab import MomentSlabKind

_ALL: tuple[type[SupportKind[Any]], ...] = (MomentSlabKind, DeckKind, FootingKind)

KINDS = {kind.field: kind for kind in _ALL}
if KINDS.keys() != set(SUPPORTS):
    raise TypeError(f"The section's supports are {SUPPORTS}, but the kinds listed here are {tuple(KINDS)}.")


def support_of(section: Section) -> SupportKind[Any] | None:
    if barrier := section.barrier:
        for field, kind in KINDS.items():
            if part := getattr(section, field):
                return kind(section, barrier, part)
    return None
