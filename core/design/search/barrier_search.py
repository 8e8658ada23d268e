"""The cheapest barrier over ranges of width and bars, as in MwRSF TRP-03-190-08, chapter 3."""

from itertools import count
from typing import NamedTuple

from copestone.core.design.progress import Progress, stage
from copestone.core.design.search.barrier_grid import Candidate, grid
from copestone.core.design.search.end_region import Completed, at_width, complete, loaded
from copestone.core.design.search.ranges import Ranges, checked, default_ranges
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.model.section import Section

__all__ = ["Candidate", "Completed", "Ranges", "Search", "complete", "default_ranges", "search_barrier"]


class Search(NamedTuple):
    """`frontier` holds each candidate, passing or not, that is stronger than all cheaper ones; cheapest first."""

    examined: int
    demand: float
    candidates: list[Candidate]
    passing: list[Candidate]
    frontier: list[Candidate]


def search_barrier(section: Section, project: Project, ranges: Ranges, progress: Progress | None = None) -> Search:
    """A width to which the outline cannot be stretched is left out."""
    demand, ranges, report = loaded(section).value("transverse_force"), checked(ranges), stage(progress)
    each = len(ranges.vertical_sizes) * (len(ranges.vertical_spacings) + len(ranges.bar_sizes) * len(ranges.bar_counts))
    steps_done = count()

    def advance() -> None:
        report(next(steps_done) / (each * len(ranges.widths)))

    candidates: list[Candidate] = []
    refusal = InputError("there is nothing to search")
    for width in ranges.widths:
        try:
            stretched = at_width(section, project, width)
        except InputError as error:
            refusal = error
            continue
        candidates += grid(stretched, width, ranges, project, advance)
    if not candidates:
        raise refusal
    report(1.0)
    ranked = sorted(candidates, key=lambda item: (item.cost, item.steel_weight, item.width, -item.capacity))
    frontier: list[Candidate] = []
    for item in ranked:
        if not frontier or item.capacity > frontier[-1].capacity:
            frontier.append(item)
    return Search(len(candidates), demand, candidates, [item for item in ranked if item.passes], frontier)
