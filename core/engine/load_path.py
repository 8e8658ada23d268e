"""The links from the barrier's face to the ground. Each is checked, designed by others, or missing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import say
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import LOAD_PATH
from copestone.core.engine.concrete.barrier.vertical_steel import rising_bars
from copestone.core.model.by_others import NOT_NAMED, ByOthers
from copestone.core.model.materials import Product
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.supports.registry import KINDS, support_of


class Link(NamedTuple):
    """`missing` says what the section lacks of it, if anything."""

    subject: Subject
    missing: Callable[[Section, Sequence[Product]], str | None]

    @property
    def name(self) -> str:
        """Its field in `ByOthers`."""
        return self.subject.mode.key

    @property
    def title(self) -> str:
        return self.subject.title


def _check(name: str, *shows: str, advice: str = "") -> Subject:
    return LOAD_PATH.check(name, fields(ByOthers)[name].spec.label, rule=True, shows=shows, advice=advice)


*_OTHER_TITLES, _LAST_TITLE = (kind.component.group.lower() for kind in KINDS.values())
_ANY_SUPPORT = f"{', '.join(_OTHER_TITLES)} or {_LAST_TITLE}"

COMPLETE = LOAD_PATH.check("", "Load path")
NO_BARRIER_BARS = _check("barrier", "barrier")
NO_SUPPORT = _check("support", "base", advice=f"Add the {_ANY_SUPPORT} that the barrier stands on.")
NO_SLAB_BARS = _check("slab", "coping", "slab")
NO_JOINT_DOWELS = _check("joint_dowels", "slab")
NO_OVERHANG = _check("deck", "deck")
NO_PANEL = _check("panel", "panel")
NO_CONNECTIONS = _check("connections", "panel")
NO_SOILS = _check("external_stability", "block", "foundation")


def _barrier(section: Section, _: Sequence[Product]) -> str | None:
    barrier = section.barrier
    if not barrier or barrier.vertical_bars or rising_bars(barrier, cage(section).transverse):
        return None
    if barrier.moments:
        return "the barrier has no vertical bars, and user-defined capacities do not cover punching shear or its base"
    return "the barrier has no vertical bars"


def _support(section: Section, _: Sequence[Product]) -> str | None:
    if support := support_of(section):
        return support.missing_links().get("support")
    return f"the barrier stands on no {_ANY_SUPPORT}" if section.barrier else None


def _in_the_support(subject: Subject) -> Link:
    """A link that only some kinds of support have."""

    def missing(section: Section, _: Sequence[Product]) -> str | None:
        support = support_of(section)
        return support.missing_links().get(subject.mode.key) if support else None

    return Link(subject, missing)


def _connections(section: Section, products: Sequence[Product]) -> str | None:
    names = [
        f"“{product.name}”"
        for product in products
        if not (product.connection_strength if product.is_steel else product.connection_ratio)
    ]
    return f"the strength of the facing connection is not entered for {', '.join(names)}" if names else None


def _external_stability(section: Section, _: Sequence[Product]) -> str | None:
    wall = section.wall
    if wall and not (wall.retained_fill or wall.foundation):
        return "the wall's retained fill and foundation are not described"
    return None


LINKS = (
    Link(NO_BARRIER_BARS, _barrier),
    Link(NO_SUPPORT, _support),
    _in_the_support(NO_SLAB_BARS),
    _in_the_support(NO_JOINT_DOWELS),
    _in_the_support(NO_OVERHANG),
    _in_the_support(NO_PANEL),
    Link(NO_CONNECTIONS, _connections),
    Link(NO_SOILS, _external_stability),
)


def check_load_path(results: Results, section: Section, project: Project, names: set[str] | None = None) -> None:
    """`names` are the products in the wall, where they are not those of the section's own layers."""
    if names is None:
        names = {layer.product for layer in section.wall.layers} if section.wall else set()
    products = [product for product in project.products if product.name in names]
    lacks = [(link, lack) for link in LINKS if (lack := link.missing(section, products))]
    if section.moment_slab and any(link.subject is NO_BARRIER_BARS for link, _ in lacks):
        results.not_checked("The coping above its critical section, which the barrier's bars reinforce.")
    if not lacks and section.barrier:
        words = "Every link, from the barrier's face to its support, is described and checked."
        results.inform(COMPLETE, say("complete"), [say(words)])
    for link, lack in lacks:
        drawing = getattr(section.by_others, link.name).strip() if section.by_others else ""
        if drawing == NOT_NAMED:
            results.not_checked(say("{}: designed by others. This older file does not name the drawing.", link.title))
        elif drawing:
            results.not_checked(say("{}: designed by others, on “{}”.", link.title, drawing))
        else:
            advice = "{}. Add what is missing, or name its drawing under Designed by others."
            results.incomplete(link.subject, say(advice, lack[0].upper() + lack[1:]))
            results.not_checked(say("{}: {}.", link.title, lack))
