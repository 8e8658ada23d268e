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
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.sketch.cage import cage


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


COMPLETE = LOAD_PATH.check("", "All links")
NO_BARRIER_BARS = _check("barrier", "barrier")
NO_SUPPORT = _check("support", "base", advice="Add the moment slab, deck or footing that the barrier stands on.")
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
        return "the barrier has no vertical bars, and user-defined capacities do not cover punching or its base"
    return "the barrier has no vertical bars"


def _support(section: Section, _: Sequence[Product]) -> str | None:
    if section.barrier and not any(getattr(section, name) for name in SUPPORTS):
        return "the barrier stands on no moment slab, deck or footing"
    return None


def _slab(section: Section, _: Sequence[Product]) -> str | None:
    slab = section.moment_slab
    if slab and not slab.has_transverse_steel:
        return "the coping and slab have no transverse bars"
    if slab and not (slab.longitudinal_bars or slab.bottom_longitudinal_bars or slab.bars):
        return "the slab has no longitudinal bars to make its length act as one"
    return None


def _joint_dowels(section: Section, _: Sequence[Product]) -> str | None:
    slab = section.moment_slab
    return "the slab's joints have no dowels" if slab and not slab.joint_dowels else None


def _deck(section: Section, _: Sequence[Product]) -> str | None:
    return "the deck's overhang and its bars are not described" if section.deck and not section.deck.overhang else None


def _panel(section: Section, _: Sequence[Product]) -> str | None:
    wall = section.wall
    if wall and section.moment_slab and not (wall.panel or wall.blocks):
        return "the wall's top panel is not described"
    return None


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
    Link(NO_SLAB_BARS, _slab),
    Link(NO_JOINT_DOWELS, _joint_dowels),
    Link(NO_OVERHANG, _deck),
    Link(NO_PANEL, _panel),
    Link(NO_CONNECTIONS, _connections),
    Link(NO_SOILS, _external_stability),
)


def check_load_path(results: Results, section: Section, project: Project) -> None:
    names = {layer.product for layer in section.wall.layers} if section.wall else set()
    products = [product for product in project.products if product.name in names]
    lacks = [(link, lack) for link in LINKS if (lack := link.missing(section, products))]
    if section.moment_slab and any(link.subject is NO_BARRIER_BARS for link, _ in lacks):
        results.not_checked("The coping above its critical section, which the barrier's bars reinforce.")
    if not lacks and section.barrier:
        words = "Every link, from the barrier's face to what it stands on, is described and checked."
        results.inform(COMPLETE, say("Complete"), [say(words)])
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
