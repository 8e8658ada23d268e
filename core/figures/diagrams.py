"""Which diagrams a section has, and which checks each belongs with."""

from collections.abc import Callable
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.engine.concrete.barrier import YieldLines
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.concrete.panel import PanelCurve
from copestone.core.engine.response import Response
from copestone.core.engine.slab import SlabBody
from copestone.core.engine.wall.layers import Layers
from copestone.core.engine.wall.seismic import SeismicBlock
from copestone.core.figures import details, slab_diagrams, wall_diagrams
from copestone.core.figures.cuts import governing_cut
from copestone.core.figures.marks import Figure
from copestone.core.model.section import Section
from copestone.core.sketch.cage import Cage
from copestone.core.units.dimensions import System


class Diagram(NamedTuple):
    """It can be drawn where the results hold a detail of the type that it `needs`."""

    title: str
    short_title: str
    needs: type
    figures: Callable[[Section, Results, System], list[Figure]]
    groups: tuple[str, ...]


WALL = Diagram(
    "Wall",
    "Wall",
    Layers,
    wall_diagrams.block,
    ("Wall, static", *(f"Reinforcement, {case}" for case in ("static", "earthquake", "design flood", "check flood"))),
)
RESPONSE = Diagram("Impact response", "Response", Response, slab_diagrams.response, ("Impact response",))
BARS = Diagram("Reinforcing bars", "Bars", Cage, details.bar_details, ("Reinforcing bars", "Load path"))
DIAGRAMS = (
    Diagram("Overturning and sliding", "Overturning", SlabBody, slab_diagrams.stability, ("Moment slab",)),
    Diagram("Reinforcement pressure", "Pressure", Layers, wall_diagrams.pressures, ("Reinforcement, impact",)),
    Diagram("Yield line", "Yield line", YieldLines, slab_diagrams.yield_lines, ("Barrier",)),
    Diagram("Cuts", "Cuts", CutLines, details.cut_detail, ("Coping and slab strength", "Deck")),
    BARS,
    Diagram("Top panel", "Panel", PanelCurve, slab_diagrams.panel_curve, ("Top panel",)),
    WALL,
    Diagram("Seismic", "Seismic", SeismicBlock, wall_diagrams.earthquake, ("Wall, earthquake",)),
    RESPONSE,
    Diagram("Crash tests", "Tests", Response, slab_diagrams.beside_tests, ("Impact response",)),
)


def available(results: Results) -> list[Diagram]:
    kinds = results.details.keys() - (() if governing_cut(results) else (CutLines,))
    return [diagram for diagram in DIAGRAMS if diagram.needs in kinds]
