"""Limits on the bars themselves: a cage that cannot be tied never passes."""

from copestone.core.calc.formula import formula
from copestone.core.calc.kinds import Area, Length
from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Message, Value, Working, say
from copestone.core.engine.components import BARS
from copestone.core.model.bar_sizes import DOUBTFUL, BarName
from copestone.core.model.part import Part, describe, entries
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.rebar import faults
from copestone.core.sketch.rebar.paths import BarPath
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.sketch.supports.registry import KINDS
from copestone.core.units import dimensions as dim
from copestone.core.units.registry import FT, IN

_ALL_BARS = tuple(f"{part} bars" for part in ("barrier", *SUPPORTS))
INSIDE = BARS.check(
    "inside", "Bars inside the concrete", rule=True, advice="Move the bar that is marked on the drawing, or remove it."
)
CLEARANCE = BARS.check("clearance", "Clear distance between bars", "ACI 318, 25.2.1 ‡", rule=True)
BENDS = BARS.check(
    "bends",
    "Bends that can be made",
    "ACI 318, 25.3 ‡",
    rule=True,
    advice="Lengthen the leg that is marked on the drawing.",
)
SPACING = BARS.check("spacing", "Maximum bar spacing", "MwRSF, 3.2.3", rule=True, shows=_ALL_BARS)
LAPS = BARS.check("laps", "Minimum lap", "AASHTO LRFD 5.11.5.3.1 ‡", rule=True)
ALONG_THE_SLAB = BARS.check(
    "along_the_slab", "Slab's longitudinal bars", "AASHTO LRFD 5.10.8 ‡", rule=True, shows=("moment_slab bars",)
)
SIZES = BARS.check("sizes", "Bar sizes", rule=True, shows=_ALL_BARS, advice="Only you know which size was meant.")
MAXIMUM_SPACING = 24 * IN


@formula(
    "A_min", "Minimum longitudinal reinforcement", ALONG_THE_SLAB.source, B="the slab's width, from point A to the heel"
)
def slab_minimum(B: Length) -> Area:
    return 0.11 * IN**2 * B / (1 * FT)


_FAILURES = {
    faults.OUTSIDE: (INSIDE, "{}: a bar lies outside the concrete."),
    faults.BARE: (INSIDE, "{}: a bar lies too close to the surface to bond to the concrete."),
    faults.NO_ROOM: (INSIDE, "{}: the concrete has no room for these bars and their cover."),
    faults.CROWDED: (CLEARANCE, '{}: the bars are less than a diameter, or 1" (25 mm), clear of one another.'),
    faults.CLASHING: (CLEARANCE, "{}: the bar runs through another bar."),
    faults.TIGHT: (BENDS, "{}: a leg is too short for the bends at its ends."),
    faults.STACKED: (BENDS, "{}: the hooks have no room in the section, and are too many to turn along the wall."),
    faults.SHORT_LAP: (LAPS, '{}: a lap must be at least 12" (300 mm) long.'),
}


def _has_inside_corner(bar: BarPath) -> bool:
    """Whether it turns toward the traffic as it rises. In tension it would straighten out through the cover."""
    corners = bar.corners
    return any(
        a[1] < b[1] < c[1] and (b[0] - a[0]) * (c[1] - b[1]) < (c[0] - b[0]) * (b[1] - a[1])
        for a, b, c in zip(corners, corners[1:], corners[2:], strict=False)
    )


def check_cage(results: Results, section: Section) -> None:
    cages = [cage(section, end) for end in ((False, True) if section.has_end_region else (False,))]
    for fault in (fault for bars in cages for fault in bars.faults):
        name = describe(section, fault.source)
        if fault.kind == faults.SHORT:
            results.warn(say("{}: a bar has less than the specified cover.", name))
        elif _FAILURES[fault.kind][0].id not in results.checks:
            subject, reason = _FAILURES[fault.kind]
            results.fail(subject, say(reason, name))
    across = [bar for bars in cages for bar in bars.transverse]
    slab = section.moment_slab
    if slab and across and not slab.has_transverse_steel:
        taken = Value(slab.concrete_strength, dim.STRESS), Value(slab.cover, dim.SIZE)
        results.assume(say("The barrier's bars are embedded in a coping of f′c = {}, with {} of cover.", *taken))
    exempt = [field for field, kind in KINDS.items() if kind.limits_spacing]
    spaced = [bar for bar in across if not bar.assumed and bar.source[0] not in exempt]
    if widest := max(spaced, key=lambda bar: bar.spacing, default=None):
        spacing = Given("s", f"Widest spacing: {describe(section, widest.source)}", widest.spacing, dim.SIZE, "Entered")
        limit = Given("s_max", "Maximum spacing", MAXIMUM_SPACING, dim.SIZE, SPACING.source)
        results.require(SPACING, spacing, limit)
    along = [bar for bar in cages[0].longitudinal if bar.source[0] == "moment_slab" and bar.source != JOINT_DOWELS]
    if along:
        work = Working()
        needed = work(slab_minimum, slab_shape(section).width)
        area = work.given(
            "A_s", "Longitudinal reinforcement provided", sum(bar.size.area for bar in along), dim.AREA, "Drawing"
        )
        results.compare(ALONG_THE_SLAB, needed, area, dim.AREA, work)
    if any(_has_inside_corner(bar) for bar in across if bar.source[0] == "barrier" and not bar.placed):
        results.not_checked("Ties that hold the traffic-face bars at the profile's inside corner: none are drawn.")
    for bar in (bar for bar in across if bar.assumed):
        results.assume(say("{} are assumed, because the file did not describe them.", describe(section, bar.source)))


def size_in_doubt(section: Section, name: str) -> Message | None:
    """Why the bars of the section's part `name` cannot be checked, if a bar size there is ambiguous."""
    part: Part | None = getattr(section, name)
    for path, field, size in entries(part) if part else ():
        if isinstance(field.spec, BarName) and size in DOUBTFUL:
            reason = "{}: “{}” may mean {} or {}. Choose the size, or the project's bar series."
            first, second = (field.spec.write(meant, "US") for meant in DOUBTFUL[size])
            return say(reason, describe(section, (name, *path[:-1])), size.rstrip("?"), first, second)
    return None
