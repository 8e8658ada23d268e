"""A section for a set of answers, at sizes that are usual for its load. Nothing is checked here."""

from typing import NamedTuple

from copestone.core.design import increments
from copestone.core.design.layout.arrange import generate_layers
from copestone.core.design.new_design.answers import DECK, MSE_WALL, Answers
from copestone.core.engine.loads import loads_for
from copestone.core.model import edits
from copestone.core.model.barrier import Barrier, Shape
from copestone.core.model.bars import CountedBars, JointDowels, LongitudinalBars, SpacedBars, VerticalBars
from copestone.core.model.materials import Foundation, Product, ReinforcedFill
from copestone.core.model.metric import in_round_units
from copestone.core.model.project import Prices, Project, TitleBlock
from copestone.core.model.section import Section
from copestone.core.model.slab_types import PRECAST, SlabType
from copestone.core.model.supports import Deck, Footing, MomentSlab
from copestone.core.model.wall import Panel, Toe, Wall
from copestone.core.sketch.editing.new_parts import for_project, usual_part
from copestone.core.sketch.shaping.slab_fitting import fitted
from copestone.core.sketch.supports.kind import base_width
from copestone.core.units.registry import DEG, FT, IN, KIP, KSI, LBF

_SECTION = ("sections", 0)
_CUBIC_YARD = 27 * FT**3
# Those of the opening example.
_PRICES = Prices(concrete=450 / _CUBIC_YARD, steel=1.25 / LBF, fill=35 / _CUBIC_YARD, facing=22 / FT**2)
_STRIP_PRICE = 1.6 / FT


class _Duty(NamedTuple):
    """Sizes in inches, for a dynamic load of up to `load` kip. Bars are a size with a spacing or a count.

    The panel's concrete, in ksi, leaves a margin for a wall on a grade, where the top two layers may be close together.
    """

    load: float
    top_width: float
    vertical: tuple[str, float]
    longitudinal: tuple[str, int]
    slab_width: float
    slab_depth: float
    slab_length: float
    precast_units: int
    slab_bars: tuple[str, float]
    joint_dowels: int
    deck_thickness: float
    deck_bars: tuple[str, float]
    footing: float
    panel: float
    panel_concrete: float


_DUTIES = (
    _Duty(54, 10, ("#5", 8), ("#4", 8), 72, 14, 360, 3, ("#6", 8), 3, 12, ("#6", 4), 26, 6, 4),
    _Duty(80, 12, ("#5", 8), ("#5", 8), 84, 16, 480, 2, ("#6", 8), 4, 12, ("#6", 4), 30, 8, 5),
    _Duty(160, 15, ("#6", 6), ("#6", 10), 118, 20, 648, 3, ("#7", 6), 8, 17, ("#7", 4), 46, 10, 6),
)


def empty_project(units: str) -> Project:
    """One section with nothing in it."""
    project = edits.enter(Project(sections=(Section(name="Section"),)), ("units",), units)
    project = project.but(prices=in_round_units(_PRICES, project.units))
    if project.units == "US":
        return project.but(bar_series="US")
    return project.but(bar_series="millimeter", title_block=TitleBlock(paper="A4"))


def first_project(answers: Answers) -> Project:
    project = empty_project(answers.units)
    section = Section(name="Typical section", test_level=answers.level, impact_basis=answers.basis.name)
    shape = Shape(kind=answers.barrier)
    height = max(loads_for(section.but(barrier=Barrier(shape=shape))).value("least_height"), 32 * IN)
    load = loads_for(section.but(barrier=Barrier(shape=shape.but(height=height)))).value("transverse_force")
    duty = next((duty for duty in _DUTIES if load <= duty.load * KIP + 1e-6), _DUTIES[-1])
    barrier = for_project(_barrier(shape.but(height=height), duty), project)
    if loads_for(section.but(barrier=barrier)).value("transverse_force") > _DUTIES[-1].load * KIP + 1e-6:
        # A round height in SI is just over the tested one, which would bring a far greater load.
        barrier = edits.put(barrier, ("shape", "height"), height)
    project = project.but(sections=(section.but(barrier=barrier),))
    support: MomentSlab | Deck | Footing
    if answers.has_slab:
        name, support = "moment_slab", _slab(project, barrier, answers.support, duty)
    elif answers.support == DECK:
        name, support = "deck", _deck(project, duty)
    else:
        name, support = "footing", _footing(project, barrier, duty)
    project = edits.put(project, (*_SECTION, name), for_project(support, project))
    return _with_wall(project, duty) if answers.wall == MSE_WALL else project


def _spaced(bars: tuple[str, float]) -> SpacedBars:
    return SpacedBars(size=bars[0], spacing=bars[1] * IN)


def _barrier(shape: Shape, duty: _Duty) -> Barrier:
    # A vertical face gains no width toward its base.
    width = duty.top_width + 2 * (shape.kind == "vertical")
    return Barrier(
        shape=shape.but(top_width=width * IN),
        base_joint="roughened",
        vertical_bars=VerticalBars(size=duty.vertical[0], spacing=duty.vertical[1] * IN),
        longitudinal_bars=LongitudinalBars(size=duty.longitudinal[0], count=duty.longitudinal[1]),
    )


def _slab(project: Project, barrier: Barrier, kind: str, duty: _Duty) -> MomentSlab:
    slab = usual_part(project, (*_SECTION, "moment_slab"))
    assert isinstance(slab, MomentSlab) and slab.shape
    shape = SlabType(kind=kind, overall_width=duty.slab_width * IN, depth=duty.slab_depth * IN)
    shape = shape.but(shoulder=max(round(24 * IN - base_width(barrier)), 4 * IN), recess_width=(duty.panel + 3) * IN)
    if shape.is_buried:
        shape = shape.but(depth=shape.depth + 12 * IN, heel_thickness=shape.depth - 2 * IN)
    along = CountedBars(size="#4", count=round(duty.slab_width / 12))
    return slab.but(
        shape=fitted(shape, barrier.corners),
        length=duty.slab_length * IN,
        precast_unit_length=duty.slab_length * IN / duty.precast_units if kind == PRECAST else None,
        soil_friction_angle=34 * DEG,
        transverse_bars=_spaced(duty.slab_bars),
        longitudinal_bars=along,
        bottom_longitudinal_bars=along,
        coping_bars=slab.coping_bars and slab.coping_bars.but(spacing=duty.slab_bars[1] * IN),
        joint_dowels=JointDowels(count=duty.joint_dowels),
    )


def _deck(project: Project, duty: _Duty) -> Deck:
    deck = usual_part(project, (*_SECTION, "deck"))
    assert isinstance(deck, Deck) and deck.overhang
    return deck.but(thickness=duty.deck_thickness * IN, overhang=deck.overhang.but(top_bars=_spaced(duty.deck_bars)))


def _footing(project: Project, barrier: Barrier, duty: _Duty) -> Footing:
    footing = usual_part(project, (*_SECTION, "footing"))
    assert isinstance(footing, Footing)
    return footing.but(
        width=max(duty.footing * IN, increments.rounded_up(base_width(barrier), 2 * IN)),
        depth=duty.footing * IN,
        longitudinal_bars=CountedBars(size="#6", count=2 * round(duty.footing / 4)),
    )


def _with_wall(project: Project, duty: _Duty) -> Project:
    """Its soils and its strip are typical ones, which the designer must replace."""
    strip = in_round_units(
        Product(name="Strip 50 × 4", connection_strength=12 * KIP, price=_STRIP_PRICE), project.units
    )
    project, slab = project.but(products=(strip,)), project.sections[0].moment_slab
    wall = usual_part(project, (*_SECTION, "wall"))
    assert isinstance(wall, Wall) and slab
    wall = wall.but(
        reinforcement_length=15 * FT,
        toe=Toe(embedment=2.5 * FT),
        panel=Panel(
            thickness=duty.panel * IN,
            effective_depth=duty.panel * IN / 2,
            steel_area=duty.panel * 0.05 / FT,
            concrete_strength=duty.panel_concrete * KSI,
        ),
        reinforced_fill=ReinforcedFill(uniformity=7),
        foundation=Foundation(friction_angle=33 * DEG),
    )
    inch = increments.step(project.units)
    first = increments.rounded_up(slab.underside + 9 * inch, 3 * inch)
    wall = generate_layers(for_project(wall, project), strip, first, 30 * inch, increments.tidy(15 * inch))
    wall = edits.put(wall, ("layers", 0, "spacing"), increments.tidy(12 * inch))
    return edits.put(project, (*_SECTION, "wall"), wall)
