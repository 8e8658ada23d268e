"""What page one says of the limits of any such design, beside what the checks themselves leave out."""

from collections.abc import Iterator, Sequence

from copestone.core.model.bases.record import ImpactBasis
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units.format import number


def crash_words(basis: ImpactBasis) -> str:
    superseded = "MASH has superseded NCHRP 350. " if basis.crash_standard == "NCHRP 350" else ""
    return f"{superseded}Calculations do not replace a crash test."


def seismic_words(wall: Wall) -> str:
    if not (site := wall.seismic):
        return "None is entered, so it is not checked."
    vertical = f", kv = {number(site.kv)}" if site.kv else ""
    return f"PGA = {number(site.pga)} g, S1 = {number(site.s1)} g, site class {site.site_class}{vertical}."


def by_others(sections: Sequence[Section]) -> str:
    pad = ", the leveling pad's size" if any(section.wall for section in sections) else ""
    return f"Drainage, joint materials{pad}, chamfers and finishes."


def never_checked(printed: Printed) -> Iterator[str]:
    sections = printed.sections
    panels = any(section.wall and not section.wall.blocks for section in sections)
    if panels:
        yield "The facing panels under static loads alone."
    if panels or any(section.unit_length for section in sections):
        yield "Lifting and handling of precast parts."
    if any(section.barrier or section.post_and_beam for section in sections):
        yield "The barrier's terminals and transitions."
    if any(section.pier for section in sections) or (printed.places and printed.places.layout.piers):
        yield "A collision with the pier: only its offset is checked."
