"""Which diagrams a section has, and which checks each belongs with."""

from collections.abc import Callable
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import Component, LimitState, Subject
from copestone.core.engine import components
from copestone.core.engine.components import (
    BARRIER,
    COPING,
    DECK,
    DYNAMICS,
    EXTERNAL,
    IMPACT,
    INTERNAL,
    LOAD_PATH,
    MOMENT_SLAB,
    PANEL,
    SEISMIC,
    SLAB_STRENGTH,
)
from copestone.core.engine.concrete.barrier.yield_lines import YieldLines
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.engine.concrete.panel import PanelCurve
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.engine.wall.layers import Layers
from copestone.core.engine.wall.seismic import SeismicBlock
from copestone.core.engine.wall.slip import COMPOUND, GLOBAL, SlipSurfaces
from copestone.core.figures.cross_section.cuts import governing_cut
from copestone.core.figures.diagrams import details, impact_plots, slab_diagrams, slip_diagrams, wall_diagrams
from copestone.core.figures.drawing.marks import Figure
from copestone.core.model.section import Section
from copestone.core.sketch.cage import Cage
from copestone.core.units.dimensions import System


class Diagram(NamedTuple):
    """It can be drawn where the results hold a detail of the type that it `needs`."""

    title: str
    short_title: str
    needs: type
    figures: Callable[[Section, Results, System], list[Figure]]
    suits: Callable[[Subject], bool]


def _of(*parts: Component, under: LimitState | None = None) -> Callable[[Subject], bool]:
    return lambda subject: subject.component in parts and under in (None, subject.limit_state)


def _of_the_soil_mass(subject: Subject) -> bool:
    if subject.component == INTERNAL:
        return subject.limit_state != IMPACT
    return subject.component == EXTERNAL and subject.limit_state != SEISMIC and not subject.is_a(GLOBAL, COMPOUND)


def _of_the_shaken_mass(subject: Subject) -> bool:
    return subject.component == EXTERNAL and subject.limit_state == SEISMIC and not subject.is_a(GLOBAL, COMPOUND)


WALL = Diagram("Wall", "Wall", Layers, wall_diagrams.soil_mass, _of_the_soil_mass)
SLIPS = Diagram(
    "Slip surfaces", "Slip", SlipSurfaces, slip_diagrams.slip_surfaces, lambda subject: subject.is_a(GLOBAL, COMPOUND)
)
RESPONSE = Diagram("Impact response", "Response", Simulation, impact_plots.histories, _of(DYNAMICS))
BARS = Diagram("Reinforcing bars", "Bars", Cage, details.bar_details, _of(components.BARS, LOAD_PATH))
DIAGRAMS = (
    Diagram("Overturning and sliding", "Overturning", SlabBody, slab_diagrams.stability, _of(MOMENT_SLAB)),
    Diagram("Reinforcement pressure", "Pressure", Layers, wall_diagrams.pressures, _of(INTERNAL, under=IMPACT)),
    Diagram("Yield line", "Yield line", YieldLines, slab_diagrams.yield_lines, _of(BARRIER)),
    Diagram("Cuts", "Cuts", CutLines, details.cut_detail, _of(COPING, SLAB_STRENGTH, DECK)),
    BARS,
    Diagram("Top panel", "Panel", PanelCurve, slab_diagrams.panel_curve, _of(PANEL)),
    WALL,
    SLIPS,
    Diagram("Seismic", "Seismic", SeismicBlock, wall_diagrams.seismic, _of_the_shaken_mass),
    RESPONSE,
    Diagram("Crash tests", "Tests", Simulation, impact_plots.beside_tests, _of(DYNAMICS)),
)


def available(results: Results) -> list[Diagram]:
    kinds = results.details.keys() - (() if governing_cut(results) else (CutLines,))
    return [diagram for diagram in DIAGRAMS if diagram.needs in kinds]
