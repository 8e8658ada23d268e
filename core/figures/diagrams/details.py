"""Details of a section's concrete: its bars with their marks, and the cuts that were checked."""

import math
import textwrap

from copestone.core.calc.results import Results
from copestone.core.engine.concrete.cut_lines import CutLines
from copestone.core.figures.cross_section import supports
from copestone.core.figures.cross_section.bar_notes import bar_callouts
from copestone.core.figures.cross_section.bars import bar_marks, has_end_bars
from copestone.core.figures.cross_section.cuts import governing_cut
from copestone.core.figures.drawing import callouts
from copestone.core.figures.drawing.callouts import Callout
from copestone.core.figures.drawing.marks import Bounds, Drawing, Figure, Line, Sign
from copestone.core.model.section import Section
from copestone.core.sketch import placing, polygon
from copestone.core.sketch.cage import cage
from copestone.core.units.dimensions import System
from copestone.core.units.format import ratio


def _bounds(section: Section, end: bool) -> Bounds:
    points = [point for outline in placing.concrete_outlines(section) for point in outline]
    points += [point for bar in cage(section, end).transverse for point in bar.drawn]
    points += supports.center_line_points(section)
    left, low, right, high = polygon.bounds(points)
    # A wide slab is drawn small, so its notes need more height than it has.
    return left, low, right, max(high, low + (right - left) / 2.2)


def bar_detail(section: Section, system: System, end: bool = False) -> Drawing:
    left, low, right, high = bounds = _bounds(section, end)
    title = "Bars"
    if end:
        title = "Bars in an end segment"
    elif has_end_bars(section):
        title = "Bars in an interior segment"
    reach = callouts.reach(bounds)
    drawing = Drawing(title, (left - reach, low, right + reach, high), margin=(165, 12))
    drawing.add(*supports.concrete_marks(section), *bar_callouts(section, end, bounds, system))
    drawing.add(*bar_marks(section, end))
    return drawing


def bar_details(section: Section, results: Results, system: System) -> list[Figure]:
    details: list[Figure] = [bar_detail(section, system)]
    if has_end_bars(section):
        details.append(bar_detail(section, system, end=True))
    return details


def cut_detail(section: Section, results: Results, system: System) -> list[Figure]:
    """Of checks that were made on the same cut, the worst is named."""
    cuts, governing = results.detail(CutLines), governing_cut(results)
    assert cuts
    left, low, right, high = bounds = _bounds(section, False)
    room = (left - callouts.reach(bounds), low, right + callouts.reach(bounds), high)
    drawing = Drawing("Cuts checked, with their ratios. A dot marks the compression face.", room, margin=(200, 16))
    drawing.add(*supports.concrete_marks(section), *bar_marks(section, False))
    checks = sorted((results.checks[key] for key in cuts.lines if key in results.checks), key=lambda one: one.severity)
    named = sorted(
        {cuts.lines[check.id]: check for check in checks}.items(), key=lambda pair: polygon.midpoint(*pair[0])
    )
    sides: dict[int, list[Callout]] = {-1: [], 1: []}
    for index, (line, check) in enumerate(named):
        drawing.add(Line(line, "cut" if check is governing else "other_cut"), Sign(line[0], "dot", "series_violet"))
        words = textwrap.fill(
            f"{check.subject.title}:\u00a0{check.status if check.ratio is None else ratio(check.ratio)}", 30
        )
        style = "cut" if check is governing else "ink"
        if check.status == "fail":
            style = "fault"
        places = [
            polygon.stepped(line[0], polygon.direction(*line), part * math.dist(*line)) for part in (0.35, 0.5, 0.65)
        ]
        sides[-1 if index < len(named) // 2 else 1].append(Callout(words, style, places))
    for side, notes in sides.items():
        drawing.add(*callouts.column(notes, bounds, side, rows=5))
    return [drawing]
