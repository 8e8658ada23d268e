"""Fixes, comparisons and studies in words."""

import math
from itertools import groupby

from copestone.core.calc.steps import Message, Value
from copestone.core.calc.subjects import Subject
from copestone.core.design.compare import Comparison
from copestone.core.design.fixes.section_fixes import Fix
from copestone.core.design.sizing.section_sizing import Sized
from copestone.core.design.study import Study
from copestone.core.design.whole_wall.wall_design import DesignedWall, governing_column
from copestone.core.engine.concrete.barrier.strength import YIELD_LINE
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.simulation.report import PEAK_FORCE, PEAKS
from copestone.core.engine.stability.slab import OVERTURNING, VERTICAL_LOAD
from copestone.core.engine.wall.external import OVERTOPPING
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.summary import governs, outcome, verdict
from copestone.core.sketch.slab_shape import slab_shape
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import decimal, entered, quantity, ratio, station

NO_FIX = "No fix was found."
LENGTH_HEADINGS = ("From", "To", "Pad", "Length", "Ties per course")
_MOST_NAMED = 4


def advice(subject: Subject, section: Section | None) -> str:
    """What the designer can do about a check for which no fix was found, where that is known."""
    barrier = section.barrier if section else None
    if subject.is_a(YIELD_LINE) and barrier and (barrier.moments or barrier.end_moments):
        return "The user-defined capacities control this check. Change them, or uncheck them to use the bars."
    if subject.is_a(OVERTURNING, VERTICAL_LOAD) and section and section.moment_slab:
        return slab_shape(section).bearing.doubt or ""
    if subject.is_a(OVERTOPPING):
        return "Raise the roadway above the flood. A lower pad does not help, because the water stays where it is."
    return subject.mode.advice


def sized_words(sized: Sized, system: System) -> list[str]:
    passes = "The section passes at its own height and slab length" if sized.unmet else "Every check passes"
    return [f"{passes}. Governing: {governs(sized.results, system)}.", *(note.text(system) for note in sized.notes)]


def unmet_words(sized: Sized) -> list[str]:
    return [f"Layout “{name}” would not pass with it: {verdict(results)}." for name, results in sized.unmet.items()]


def designed_words(designed: DesignedWall, project: Project) -> list[str]:
    """The cost, the runs of lengths, and what governs."""
    system, currency = project.units, project.prices.currency
    before, after = (
        currency + quantity(cost, dim.MONEY, system) for cost in (designed.cost_before, designed.cost_after)
    )
    lines = [f"The cost goes from {before} to {after}."]
    if designed.results.status == "pass":
        lines.append(f"Every check passes. Governing: {governs(designed.results, system)}.")
    return [*lines, *(note.text(system) for note in designed.notes)]


def length_rows(layout: Layout, project: Project) -> list[tuple[str, ...]]:
    """Under LENGTH_HEADINGS: each stretch of columns that has one length and one pad."""
    system, rows = project.units, list[tuple[str, ...]]()
    for (length, pad), group in groupby(columns_of(layout, project), key=lambda column: (column.length, column.pad)):
        columns = list(group)
        counts = sorted({course.count for column in columns for course in column.courses})
        ends = (station(at, system) for at in (columns[0].start, columns[-1].end))
        sizes = decimal(pad, dim.LENGTH, system, 6), quantity(length, dim.LENGTH, system)
        rows.append((*ends, *sizes, " to ".join(map(str, dict.fromkeys(counts[:1] + counts[-1:])))))
    return rows


def lengths_text(layout: Layout, project: Project) -> str:
    return _columns([list(row) for row in (LENGTH_HEADINGS, *length_rows(layout, project))])


def unpassed_words(designed: DesignedWall, project: Project) -> list[str]:
    """The checks that no design passes, worst first, each with the column at which it governs."""
    system, lines = project.units, []
    left = sorted(
        (check for check in designed.results.checks.values() if check.status != "pass"),
        key=lambda check: check.severity,
        reverse=True,
    )
    for check in left[:_MOST_NAMED]:
        where = "" if check.station is None else f", at {station(check.station, system)}"
        if column := governing_column(designed.results, check):
            ends = " to ".join(station(at, system) for at in (column.start, column.end))
            where = f", in {'locked ' * column.locked}column {column.index + 1} ({ends})"
        cause = [f"ratio {ratio(check.ratio)}."] * (check.ratio is not None or not check.reason)
        cause += [check.reason.text(system)] if check.reason else []
        lines.append(f"{check.subject.full_title}{where}: {' '.join(cause)}")
    more = [f"{len(left) - _MOST_NAMED} more do not pass."] if len(left) > _MOST_NAMED else []
    return ["No design was found that passes every check.", *lines, *more] if left else []


def change_words(fix: Fix, system: System) -> str:
    return _as_drawn(fix.words, system)


def _as_drawn(words: Message, system: System) -> str:
    """Lengths are as the drawing gives them, so that 3.833 ft reads 3'-10"."""

    def shown(item: Value | Message | str) -> Value | str:
        if isinstance(item, Message):
            return _as_drawn(item, system)
        return entered(*item, system) if isinstance(item, Value) and item.dimension in (dim.SIZE, dim.LENGTH) else item

    return words._replace(items=tuple(map(shown, words.items))).text(system)


def fix_words(fix: Fix, system: System) -> str:
    words = change_words(fix, system) + ("." if fix.ratio is None else f": ratio {ratio(fix.ratio)}.")
    if not fix.breaks:
        return words
    broken = fix.breaks[0] if len(fix.breaks) == 1 else f"{len(fix.breaks)} other checks"
    return f"{words} Then {broken} would not pass."


def _columns(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows)


def comparison_rows(comparison: Comparison) -> list[list[str]]:
    rows = [["Check", *comparison.columns], ["Overall", *map(verdict, comparison.results)]]
    for subject, checks in comparison.rows:
        rows.append([subject.full_title, *(outcome(check) if check else "—" for check in checks)])
    return rows


def comparison_text(comparison: Comparison) -> str:
    return _columns(comparison_rows(comparison))


def study_text(study: Study, system: System) -> str:
    """Only the checks whose ratio changes with the input, and the simulated impact if there is one."""
    rows = [[study.input.label, *(quantity(value, study.input.dimension, system) for value in study.values)]]
    for key, ratios in study.ratios.items():
        if len({ratio(value) for value in ratios if not math.isnan(value)}) > 1:
            rows.append([study.titles[key], *(ratio(None if math.isnan(value) else value) for value in ratios)])
    for key, title in {PEAK_FORCE: "Force, 50 ms mean", **PEAKS}.items():
        if values := study.simulated.get(key):
            dimension = dim.FORCE if key == PEAK_FORCE else dim.SIZE
            cells = ("—" if math.isnan(value) else quantity(value, dimension, system, 3) for value in values)
            rows.append([f"Simulated impact › {title}", *cells])
    return _columns(rows)
