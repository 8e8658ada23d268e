"""What a section's sheets say of its bars."""

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.engine.bar_list import ListedBar
from copestone.core.figures.cross_section.bar_notes import MarkedBar, coating, end_reach, marked_bars, remarks
from copestone.core.figures.cross_section.bars import bar_shape, has_end_bars
from copestone.core.figures.diagrams.details import bar_detail
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report import wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, SideBySide, heading
from copestone.core.report.page.painter import FigureBox
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.sketch.rebar.slab import JOINT_DOWELS
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

_HEIGHT = 205
# What a Letter page holds under its title block, and what a row with a sketch takes.
_PAGE, _ROW = 620, 22
_SHARES = (0.055, 0.08, 0.245, 0.095, 0.065, 0.085, 0.065, 0.11, 0.08, 0.12)


def bars_story(section: Section, project: Project) -> list[Flowable]:
    """The bars of an interior segment, and then those that differ in an end segment."""
    system, inside = project.units, marked_bars(section)
    at_ends = marked_bars(section, True) if has_end_bars(section) else []
    if not inside and not at_ends:
        return []
    only_at_ends = [item for item in at_ends if item.mark not in {other.mark for other in inside}]
    details = [_detail(section, system, end) for end, bars in ((False, inside), (True, at_ends)) if bars]
    room = min(_ROW * (len(inside) + len(only_at_ends) + 2), _PAGE)
    story = [*heading("Reinforcing bar list", 1, _HEIGHT + 45), *details, CondPageBreak(room)]
    story.append(_bar_table(section, inside, only_at_ends, system))
    words = [
        f"Bar sizes are from the {project.bar_series} series." if project.bar_series else "No bar series is set.",
        "Cut lengths follow the centerline, with square corners. Longitudinal bars are weighed without laps.",
        *_key([item.bar for item in (*inside, *at_ends)]),
        end_reach(section, system) if at_ends else "",
    ]
    return [*story, blocks.note(" ".join(filter(None, words)))]


def _detail(section: Section, system: System, end: bool) -> Flowable:
    return SideBySide([FigureBox(bar_detail(section, system, end), WIDTH - 6, _HEIGHT)], [WIDTH], 4)


def _bar_table(section: Section, inside: list[MarkedBar], at_ends: list[MarkedBar], system: System) -> Flowable:
    heads = [
        *("Mark", "Shape", "Bar", "Size"),
        wording.head("Area", dim.AREA, system),
        wording.head("Spacing", dim.SIZE, system),
        "Count",
        wording.head("Cut length", dim.SIZE, system),
        wording.head("Weight", dim.WEIGHT_PER_LENGTH, system),
        "Coating",
    ]
    rows: list[list[SheetCell]] = [
        [
            mark,
            FigureBox(bar_shape(bar.path), 34, 20, titled=False) if bar.path else "",
            "; ".join([bar.name, *remarks(section, bar, system)]),
            bar.size.name,
            wording.figure(bar.size.area, dim.AREA, system),
            wording.figure(bar.path.spacing if bar.path else "", dim.SIZE, system),
            str(len(bar.along) or ""),
            wording.figure(bar.cut_length or "—", dim.SIZE, system),
            wording.figure(bar.weight or "—", dim.WEIGHT_PER_LENGTH, system),
            coating(section, bar),
        ]
        for mark, bar in (*inside, *at_ends)
    ]
    bands = [len(inside)] if at_ends else []
    for band in bands:
        rows.insert(band, ["Only in an end segment", *[""] * (len(heads) - 1)])
    hues = {index: "incomplete" for index, (_, bar) in enumerate(inside) if bar.assumed}
    return table(heads, rows, (0, 1, 2, 3, 9), hues, bands, _SHARES)


def _key(bars: list[ListedBar]) -> list[str]:
    ends = [end for bar in bars if bar.path for end in (bar.path.first, bar.path.last)]
    words = []
    if any(end.kind == "hooked" and end.turned for end in ends):
        words.append("A ring marks a hook that is turned parallel to the wall.")
    if any(end.kind == "lapped" for end in ends):
        words.append("A slash marks each end of a lap.")
    if any(bar.source == JOINT_DOWELS for bar in bars):
        words.append("A crossed circle is a joint dowel.")
    if any(bar.assumed for bar in bars):
        words.append("Dashed bars are assumed, since the file did not describe them.")
    return words
