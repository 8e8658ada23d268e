"""What a changed section must satisfy before it is checked or offered."""

import math
from collections.abc import Callable, Container

from copestone.core.calc.results import Check, Results
from copestone.core.calc.steps import Message, say
from copestone.core.calc.subjects import Component, Subject
from copestone.core.engine.concrete.coping.bending import critical_section
from copestone.core.engine.wall.slip import COMPOUND
from copestone.core.errors import InputError
from copestone.core.model.edits import within_limits
from copestone.core.model.materials import Product
from copestone.core.model.project import Project
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch import cage
from copestone.core.sketch.problems import verify
from copestone.core.sketch.rebar.faults import BarFault
from copestone.core.sketch.slab_shape import slab_shape

# Checks, and components whose every check is meant.
Kinds = tuple[Subject | Component, ...]
# A design keeps 4 % on compound stability, for the search's accuracy and for the places that are not searched.
COMPOUND_RATIO = 1 / 1.04


def falls_short(check: Check) -> bool:
    return check.status == "fail" or (check.subject.is_a(COMPOUND) and (check.ratio or 0.0) > COMPOUND_RATIO)


def not_passing(results: Results) -> list[Message]:
    """A note that names the checks that do not pass, if there are any."""
    left = [check.subject.full_title for check in results.checks.values() if check.status != "pass"]
    more = f"; and {len(left) - 6} more" if len(left) > 6 else ""
    return [say("These checks do not pass: {}.", "; ".join(left[:6]) + more)] if left else []


def verified(section: Section, before: Section, project: Project) -> Section:
    """Returns `section`, or raises an InputError if it is not valid."""
    verify(project.but(sections=(within_limits(section, before),), layouts=(), revisions=()))
    return section


def cage_faults(section: Section) -> list[BarFault]:
    """The cage's faults, in the interior and end segments."""
    ends = (False, True) if section.has_end_region else (False,)
    return list(dict.fromkeys(fault for end in ends for fault in cage.cage(section, end).faults))


def _fits_no_worse(section: Section, before: Section) -> bool:
    """A bar that was outside the concrete may now be short of its cover, but no other bar may gain a fault."""
    if not (found := cage_faults(section)):
        return True
    old = cage_faults(before)
    return len(found) <= len(old) and {fault.source for fault in found} <= {fault.source for fault in old}


def with_true_depth(section: Section, before: Section) -> Section:
    """Reduces an entered depth d for a thinner coping or a larger bar. It is never increased."""
    slab, old = section.moment_slab, before.moment_slab
    if not (slab and old and section.barrier and before.barrier and old.effective_depth):
        return section
    was = math.dist(*critical_section(old, slab_shape(before)))
    loss = max(was - math.dist(*critical_section(slab, slab_shape(section))), 0.0)
    if slab.transverse_bars and old.transverse_bars:
        loss += max(slab.transverse_bars.section.diameter - old.transverse_bars.section.diameter, 0.0) / 2
    depth = old.effective_depth - loss if loss > 1e-6 else old.effective_depth
    return section.but(moment_slab=slab.but(effective_depth=depth))


def buildable(change: Callable[[], Section], before: Section, project: Project) -> Section | None:
    """The section that `change` makes, or None if it is invalid or its bars fit worse than `before`."""
    try:
        section = within_limits(with_true_depth(verified(change(), before, project), before), before)
    except InputError:
        return None
    same = all(getattr(section, part) is getattr(before, part) for part in ("barrier", *SUPPORTS))
    return section if same or _fits_no_worse(section, before) else None


def all_pass(results: Results, kinds: Kinds, excepted: Container[str] = ()) -> bool:
    checks = results.checks.items()
    return all(check.status == "pass" for key, check in checks if check.subject.is_a(*kinds) and key not in excepted)


def _connected(product: Product) -> bool:
    return (product.connection_strength if product.is_steel else product.connection_ratio) is not None


def lacks_loss(product: Product) -> bool:
    return product.is_bare and not product.bare_steel_loss


def substitutes(product: Product, project: Project) -> list[Product]:
    """The products that may replace `product`, itself included.

    Steel and geosynthetics follow different rules. One with no connection entered would pass by losing that check.
    Bare steel whose loss is not entered cannot pass at all.
    """
    return [
        other
        for other in project.products
        if other.is_steel == product.is_steel
        and _connected(other) >= _connected(product)
        and (other.name == product.name or not lacks_loss(other))
    ]
