"""The cheapest moment slab under a given barrier: the minimum width that is stable, then the lightest bars."""

import math
from collections.abc import Callable
from functools import partial

from copestone.core.design import increments
from copestone.core.design.constructability import Kinds, all_pass, buildable
from copestone.core.design.costs import concrete_cost, ranking_prices
from copestone.core.design.slab_limits import (
    carries_the_pavement,
    narrowest_slab,
    slab_lengths,
    thickest_heel,
    widest_slab,
)
from copestone.core.engine.components import BARRIER, BARS, COPING, MOMENT_SLAB, PANEL, SLAB_STRENGTH
from copestone.core.engine.concrete.barrier.roadway import HEIGHT
from copestone.core.engine.concrete.coping.bending import BARRIER_MOMENT, SLAB_BENDING
from copestone.core.engine.concrete.coping.cuts import SLAB_CUTS
from copestone.core.engine.retaining import check_retaining
from copestone.core.engine.section import check_concrete, check_section
from copestone.core.engine.stability.joint_dowels import DOWEL_EMBEDMENT, DOWEL_SHEAR
from copestone.core.engine.stability.panel_place import CLEARANCE, PANEL_FIT
from copestone.core.engine.stability.slab import STABILITY
from copestone.core.engine.wall.impact import CLEAR
from copestone.core.engine.wall.layers import TOP_LAYER
from copestone.core.model.edits import put, references
from copestone.core.model.part import Path
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.units.registry import MM

_BENDING = (COPING, SLAB_BENDING, *SLAB_CUTS, BARRIER_MOMENT)
_JOINTS = (DOWEL_SHEAR, DOWEL_EMBEDMENT)
_ALL = (MOMENT_SLAB, SLAB_STRENGTH, COPING, BARRIER, BARS)
# These follow the level of the slab's underside.
_UNDERNEATH = (TOP_LAYER, CLEAR, PANEL)
# No size that is chosen here fixes these.
_NOT_BY_SIZING = (CLEARANCE, PANEL_FIT, HEIGHT)
_DOWELS: Path = ("moment_slab", "joint_dowels")
_MAXIMUM_DOWELS = 12
_LENGTH: Path = ("moment_slab", "length")
_BARS: Path = ("moment_slab", "transverse_bars")


class _Slabs:
    def __init__(self, section: Section, project: Project, locks: frozenset[str], advance: Callable[[], None]) -> None:
        assert section.moment_slab
        self.section, self.slab = section, section.moment_slab
        self.project, self.locks, self.advance = project, locks, advance
        self.inch = increments.step(project.units)
        checks = check_section(section, project, searches=False).checks.items()
        self.excepted = {
            key for key, check in checks if check.status != "pass" and check.subject.is_a(*_NOT_BY_SIZING, *_UNDERNEATH)
        }

    def cost(self, section: Section) -> float:
        return concrete_cost(section, ranking_prices(self.project))

    def passing(self, change: Callable[[], Section], checks: Kinds) -> Section | None:
        self.advance()
        trial = buildable(change, self.section, self.project)
        return trial if trial and all_pass(check_concrete(trial), checks, self.excepted) else None

    def suits_the_wall(self, section: Section) -> bool:
        return all_pass(check_retaining(section, self.project, False), _UNDERNEATH, self.excepted)

    def doweled(self, section: Section) -> Section | None:
        dowels = self.slab.joint_dowels
        if not dowels or "slab.joint_dowels" in self.locks:
            return self.passing(lambda: section, _JOINTS)
        # Dowels cost very little, so none is taken away.
        counts = range(dowels.count, max(dowels.count, _MAXIMUM_DOWELS) + 1)
        return self.first_passing(
            [partial(put, section, _DOWELS, dowels.but(count=count)) for count in counts], _JOINTS
        )

    def first_passing(self, changes: list[Callable[[], Section]], checks: Kinds) -> Section | None:
        change = increments.first(changes, lambda change: self.passing(change, checks) is not None)
        return self.passing(change, checks) if change else None

    def thicknesses(self) -> list[float]:
        own = sizes(self.section)["slab.thickness"].value
        # With no bars described, no check would reject a slab that is too thin.
        if "slab.thickness" in self.locks or not self.slab.has_transverse_steel:
            return [own]
        thinnest = max(8 * self.inch, 2 * self.slab.cover + 3 * self.inch)
        if carries_the_pavement(self.section):
            return [own]
        return increments.between(thinnest, max(thickest_heel(self.section), own), self.inch) or [own]

    def stable(self, section: Section, thickness: float) -> Section | None:
        def shaped(width: float | None) -> Section:
            changed = section
            for key, value in (("slab.thickness", thickness), ("slab.width", width)):
                size = sizes(changed)[key]
                changed = changed if value is None or math.isclose(value, size.value) else size.to(value)
            return changed

        widest = max(widest_slab(section), sizes(section)["slab.width"].value)
        widths = (
            [None] if "slab.width" in self.locks else increments.between(narrowest_slab(section), widest, self.inch)
        )
        return self.first_passing([partial(shaped, width) for width in widths], STABILITY)

    def reinforced(self, section: Section) -> Section | None:
        bars = self.slab.transverse_bars
        if not bars or "slab.bars" in self.locks:
            return self.passing(lambda: section, _ALL)
        best, lightest = None, math.inf
        for size in increments.bar_sizes(bars.size, 11 * MM, 29 * MM):
            spacings = increments.between(
                4 * self.inch, max(12 * self.inch, min(bars.spacing, 18 * self.inch)), self.inch
            )[::-1]
            choices = [bars.but(size=size, spacing=spacing) for spacing in spacings]
            changes: list[Callable[[], Section]] = [
                partial(put, section, _BARS, choice) for choice in choices if choice.area_per_length < lightest
            ]
            # Most sizes cannot beat the best so far, which the heaviest of their choices shows at once.
            if not changes or not self.passing(changes[-1], _BENDING):
                continue
            found = self.first_passing(changes, _BENDING)
            if found and self.passing(found.but, _ALL):
                assert found.moment_slab and found.moment_slab.transverse_bars
                best, lightest = found, found.moment_slab.transverse_bars.area_per_length
        return best

    def at_length(self, length: float) -> Section | None:
        section, best = put(self.section, _LENGTH, length), None
        for thickness in self.thicknesses():
            stable = self.stable(section, thickness)
            doweled = self.doweled(stable) if stable and self.suits_the_wall(stable) else None
            found = self.reinforced(doweled) if doweled else None
            if best and (not found or self.cost(found) >= self.cost(best)):
                break
            best = found
        return best


def cheapest_slab(
    section: Section, project: Project, locks: frozenset[str], advance: Callable[[], None]
) -> Section | None:
    slabs = _Slabs(section, project, locks, advance)
    own = slabs.slab.length
    longer = [] if "slab.length" in locks else slab_lengths(section, project.units)
    # In a layout the joints set the length, so a longer slab is only a last resort there.
    if not longer or references(project, "sections", section.name):
        found = slabs.at_length(own)
        if found or not longer:
            return found
    best = slabs.at_length(longer[-1])
    # Length costs nothing, but more of it than is needed would be a change for no reason.
    return best and slabs.first_passing([partial(put, best, _LENGTH, length) for length in (own, *longer)], _ALL)
