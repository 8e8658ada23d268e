"""The links of the load path that someone else designs, each with the drawing or standard that shows it."""

from typing import Annotated

from copestone.core.model.fields import Text
from copestone.core.model.part import Part

# What stands for the drawing's name in a file of format 1, which could not describe these parts or name one.
NOT_NAMED = "not named in this older file"


def _drawing(label: str) -> Text:
    return Text(
        label, help="The drawing or standard that shows it. If blank, the part must be described in this project."
    )


class ByOthers(Part):
    """A part with a drawing named here may be missing. Whatever is described is still checked."""

    barrier: Annotated[str, _drawing("Barrier reinforcement")] = ""
    support: Annotated[str, _drawing("Barrier's support")] = ""
    slab: Annotated[str, _drawing("Coping and slab reinforcement")] = ""
    joint_dowels: Annotated[str, _drawing("Slab joint dowels")] = ""
    deck: Annotated[str, _drawing("Deck")] = ""
    panel: Annotated[str, _drawing("Top panel")] = ""
    connections: Annotated[str, _drawing("Facing connections")] = ""
    external_stability: Annotated[str, _drawing("Wall's external stability")] = ""
