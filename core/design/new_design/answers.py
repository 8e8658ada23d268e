"""The few things that File > New asks, and the choices that each answer leaves."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from copestone.core.model.barrier import SHAPES
from copestone.core.model.bases import nchrp_22_20, nchrp_663
from copestone.core.model.bases.record import ImpactBasis
from copestone.core.model.section import TEST_LEVELS
from copestone.core.model.slab_types import PRECAST, SLAB_TYPES

DECK, FOOTING = "bridge deck", "footing"
MSE_WALL, NO_WALL = "MSE wall", "no wall"
_BASES = {basis.crash_standard: basis for basis in (nchrp_22_20.BASIS, nchrp_663.BASIS)}
# A TL-6 barrier is 90 in tall, and none of the standard profiles.
_LEVELS = TEST_LEVELS[:5]


class Answers(NamedTuple):
    units: str = "US"
    standard: str = "MASH"
    level: str = "TL-4"
    barrier: str = "single slope"
    support: str = PRECAST
    wall: str = MSE_WALL

    @property
    def basis(self) -> ImpactBasis:
        return next(basis for name, basis in _BASES.items() if name == self.standard)

    @property
    def has_slab(self) -> bool:
        return self.support in SLAB_TYPES

    def choosing(self, question: str, choice: str) -> "Answers":
        """With that choice. A later answer that it rules out becomes the nearest one that is offered."""
        changes: dict[str, Any] = {question: choice}
        answers = self._replace(**changes)
        for later in self._fields:
            own, every = getattr(answers, later), CHOICES[later]
            nearest = min(offered(answers, later), key=lambda other: abs(every.index(other) - every.index(own)))
            answers = answers._replace(**{later: nearest})
        return answers


# In the order in which they are asked. An answer limits only those after it.
CHOICES: dict[str, tuple[str, ...]] = {
    "units": ("US", "SI"),
    "standard": tuple(_BASES),
    "level": _LEVELS,
    "barrier": SHAPES,
    "support": (*SLAB_TYPES, DECK, FOOTING),
    "wall": (MSE_WALL, NO_WALL),
}


def why_not(answers: Answers, question: str, choice: str) -> str:
    """Why the earlier answers rule a choice out. Empty if they do not."""
    basis = answers.basis
    # At a level that has a note, a basis only borrows another level's loads.
    if question == "level" and any(choice in note.levels and note.on_any_support for note in basis.notes):
        return f"{basis.name} gives no loads for {basis.level_name(choice)}."
    if question == "support" and choice in SLAB_TYPES:
        level = answers.level
        if level not in basis.levels or any(level in note.levels for note in basis.notes):
            return f"{basis.name} gives no loads on a moment slab for {basis.level_name(level)}."
    if question == "wall" and choice == MSE_WALL and not answers.has_slab:
        return "A barrier on a wall needs a moment slab."
    return ""


def offered(answers: Answers, question: str) -> list[str]:
    return [choice for choice in CHOICES[question] if not why_not(answers, question, choice)]


def every_answer() -> Iterator[Answers]:
    found = [Answers()]
    for question in CHOICES:
        found = [item._replace(**{question: choice}) for item in found for choice in offered(item, question)]
    yield from found
