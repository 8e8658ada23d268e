"""The changes that may fix a check of the coping or the slab."""

from collections.abc import Iterator

from copestone.core.calc.steps import Value, say
from copestone.core.calc.subjects import Subject
from copestone.core.design import increments
from copestone.core.design.changes import (
    THICKEST_BAR,
    Change,
    by_weight,
    counted,
    of_bars,
    of_field,
    once,
    smaller,
    spaced,
    stretched,
    stronger_concrete,
    thinner,
    usual_size,
)
from copestone.core.design.fixes.barrier_changes import usual_unit
from copestone.core.design.slab_limits import DEEPER_BY, slab_lengths, thickest_heel, widest_slab
from copestone.core.engine.components import COPING
from copestone.core.engine.concrete.coping.bending import BARRIER_MOMENT, DEVELOPMENT
from copestone.core.engine.concrete.coping.cuts import COPING_CUTS, JOINT, SLAB_CUTS
from copestone.core.engine.concrete.coping.toe import TOE
from copestone.core.engine.stability.joint_dowels import DOWEL_EMBEDMENT, DOWEL_SHEAR
from copestone.core.engine.stability.panel_place import CLEARANCE, MINIMUM_GAP, PANEL_FIT
from copestone.core.engine.stability.slab import STABILITY
from copestone.core.model.bars import SecondaryBars
from copestone.core.model.edits import put
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.slab_types import SlabType
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.shaping import reshape
from copestone.core.sketch.shaping.slab_fitting import fitted, nearest_type
from copestone.core.sketch.shaping.slab_sizes import is_at_the_surface
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN, MM


def slab_changes(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    slab, system, inch = section.moment_slab, project.units, increments.step(project.units)
    assert slab
    wider = stretched(section, "slab.width", lambda _: widest_slab(section), inch)
    if subject.is_a(CLEARANCE):
        yield _clearance(section, system)
    elif subject.is_a(PANEL_FIT):
        yield from _recess(section, inch)
    elif subject.is_a(*STABILITY):
        yield from (wider, *deeper_slab(section, system))
        yield of_field(section, ("moment_slab", "length"), "Slab length", dim.LENGTH, slab_lengths(section, system))
    elif subject.is_a(DOWEL_SHEAR, DOWEL_EMBEDMENT):
        yield from _joint_dowels(section, system, subject.is_a(DOWEL_EMBEDMENT))
    else:
        if subject.is_a(DEVELOPMENT, *SLAB_CUTS):
            yield wider
        yield from (*_slab_steel(section, project, subject), *deeper_slab(section, system))
        yield stronger_concrete(section, ("moment_slab",), "Slab", system)
        if not subject.is_a(DEVELOPMENT, BARRIER_MOMENT):
            yield from usual_unit(section)
        if subject.is_a(COPING):
            yield from standard_coping(section)
        if subject.is_a(COPING) and slab.shape:
            yield stretched(section, "moment_slab.shape.shoulder", lambda now: now + 12 * IN, inch)
        if subject.is_a(JOINT) and slab.coping_joint not in ("roughened", "monolithic"):
            path, words = ("moment_slab", "coping_joint"), "A roughened joint between the coping and the slab"
            yield once("moment_slab.coping_joint", lambda: put(section, path, "roughened"), words)


def deeper_slab(section: Section, system: System) -> Iterator[Change]:
    """At the surface, a thicker heel and a deeper slab are the same change."""
    inch = increments.step(system)
    yield stretched(section, "slab.depth", lambda now: now + DEEPER_BY, inch)
    if not is_at_the_surface(section):
        yield stretched(section, "slab.thickness", lambda _: thickest_heel(section), inch)


def _can_be_redrawn(section: Section) -> bool:
    """Placed bars would stay behind."""
    slab = section.moment_slab
    return bool(slab and not (slab.shape or slab.dowels or slab.bars))


def _as_a_type(section: Section, **changes: float) -> Section:
    """What was placed on the old outline means nothing on the new one."""
    barrier, slab, shape = section.barrier, section.moment_slab, nearest_type(section)
    assert barrier and slab
    if shape.shoulder == 0 and shape.overhang > 0:  # The barrier projected beyond its coping.
        shape = shape.but(overhang=0.0, shoulder=SlabType.model_construct().shoulder)
    placed = dict.fromkeys(("point_a", "point_b", "critical_section", "effective_depth"))
    cleared = section.but(moment_slab=slab.but(**placed))
    return reshape.with_slab_shape(cleared, fitted(shape.but(**changes), barrier.corners))


def standard_coping(section: Section) -> Iterator[Change]:
    """A free outline may have a neck, or leave the barrier's base unsupported. A standard type has neither."""
    if _can_be_redrawn(section):
        words = "A solid coping of a standard type, under the barrier's whole base"
        yield once("moment_slab.shape", lambda: _as_a_type(section), words)


def _slab_steel(section: Section, project: Project, subject: Subject) -> Iterator[Change]:
    slab, system = section.moment_slab, project.units
    assert slab
    if bars := slab.transverse_bars:
        path = ("moment_slab", "transverse_bars")
        yield from spaced(section, path, bars, "slab bars", system, THICKEST_BAR)
        yield thinner(section, path, bars, "slab bars", system)
    for index, dowel in enumerate(slab.dowels):
        yield from spaced(section, ("moment_slab", "dowels", index), dowel, f"bars for dowel {index + 1}", system)
    if subject.is_a(*COPING_CUTS, TOE, BARRIER_MOMENT):
        yield from _secondary(section, project, "coping_bars", "coping ties")
    if subject.is_a(JOINT, TOE):
        yield from _secondary(section, project, "bottom_bars", "bottom bars")


def _secondary(section: Section, project: Project, name: str, noun: str) -> Iterator[Change]:
    """Bars that were only assumed become the designer's own once they are chosen."""
    path, bars = ("moment_slab", name), getattr(section.moment_slab, name)
    if bars:
        yield from spaced(section, path, bars.but(assumed=False), noun, project.units, 20.1 * MM)
    else:
        steps = by_weight(
            SecondaryBars.model_construct(size=usual_size(section, project, "#4")), 17 * MM, project.units
        )
        yield of_bars(section, path, "new", steps, noun)._replace(in_turn=True)


def _joint_dowels(section: Section, system: System, embedment: bool) -> Iterator[Change]:
    path, dowels = ("moment_slab", "joint_dowels"), section.moment_slab.joint_dowels if section.moment_slab else None
    if dowels and embedment:
        inch = increments.step(system)
        lengths = increments.above(max(dowels.length, 12 * inch), 5 * FT, 6 * inch)
        yield of_field(section, (*path, "length"), "Joint dowel length", dim.SIZE, lengths)
    elif dowels:
        yield from (*counted(section, path, dowels, "joint dowels", 1), *deeper_slab(section, system))


def _recess(section: Section, inch: float) -> Iterator[Change]:
    """The panel needs some clearance. A free outline's recess widens into its lip, so it may have to be redrawn."""
    named, slab, bearing = sizes(section), section.moment_slab, slab_shape(section).bearing
    if not slab or "recess.width" not in named:
        return
    if bearing.fits:
        yield stretched(section, "recess.depth", lambda now: now + 12 * IN, inch)
        if slab.panel_gap:
            yield smaller(section, ("moment_slab", "panel_gap"), "Gap to the panel", dim.SIZE, MINIMUM_GAP, inch)
        return
    wider = stretched(section, "recess.width", lambda now: now + 2 * FT, inch)
    wider = wider._replace(steps=[width for width in wider.steps if width > bearing.back - bearing.front + inch / 2])
    yield wider
    if _can_be_redrawn(section):
        yield Change(
            "moment_slab.shape",
            wider.steps,
            lambda width: _as_a_type(section, recess_width=width),
            lambda width, _: say("A standard precast coping with a recess {} wide", Value(width, dim.SIZE)),
        )


def _clearance(section: Section, system: System) -> Change:
    """A coping that is clear of the panel cannot rotate about it."""
    slab = section.moment_slab
    assert slab
    minimum = max(MINIMUM_GAP, slab.panel_gap or 0.0)
    turning = "" if slab.rotation_point == "A" else ", with the coping rotating about point A"
    return Change(
        "moment_slab.panel_gap",
        [increments.rounded_up(minimum, increments.step(system, 0.25, 5))],
        lambda gap: section.but(moment_slab=slab.but(panel_gap=gap, rotation_point="A")),
        lambda gap, _: say("Gap to the panel {}{}", Value(gap, dim.SIZE), turning),
    )
