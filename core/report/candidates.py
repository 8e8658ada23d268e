"""A barrier search for the command line: the candidates that pass, cheapest first."""

from typing import Any

from copestone.core.design.search.barrier_search import Candidate, Search
from copestone.core.model.project import Project
from copestone.core.report.summary import amount
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, ratio

_MAX_ROWS = 25
_NOTE = (
    "Steel, Lc, capacity and cost are for an interior segment.\n"
    "The barrier's height and its slab, deck or footing are not checked here."
)


def as_json(search: Search, system: System) -> dict[str, Any]:
    return {
        "examined": search.examined,
        "demand": amount(search.demand, dim.FORCE, system),
        "candidates": [_entry(candidate, system) for candidate in search.passing],
    }


def _entry(candidate: Candidate, system: System) -> dict[str, Any]:
    end_region = None
    if end := candidate.end:
        end_region = {
            "stirrup_size": end.size,
            "stirrup_spacing": amount(end.spacing, dim.SIZE, system),
            "length": amount(end.length, dim.LENGTH, system),
        }
    return {
        "cost": amount(candidate.cost, dim.PRICE_PER_LENGTH, system),
        "capacity": amount(candidate.capacity, dim.FORCE, system),
        "critical_length": amount(candidate.critical_length, dim.LENGTH, system),
        "steel_weight": amount(candidate.steel_weight, dim.WEIGHT_PER_LENGTH, system),
        "width": amount(candidate.width, dim.SIZE, system),
        "stirrup_size": candidate.vertical_size,
        "stirrup_spacing": amount(candidate.vertical_spacing, dim.SIZE, system),
        "bar_size": candidate.bar_size,
        "bar_count": candidate.bar_count,
        "end_region": end_region,
    }


def as_text(search: Search, project: Project) -> str:
    demand = quantity(search.demand, dim.FORCE, project.units)
    if not search.passing:
        strongest = quantity(search.frontier[-1].capacity, dim.FORCE, project.units)
        return (
            f"None of {search.examined} configurations passes under {demand}.\n"
            f"The strongest interior segment resists {strongest}. The end segments, the barrier's other checks, "
            "the fit of its bars and its coping must also pass."
        )
    rows: list[tuple[str, ...]] = [
        ("Top width", "Vertical bars", "End segment", "Longitudinal bars", "Steel", "Lc", "Capacity", "Ratio", "Cost")
    ]
    rows += [_row(candidate, search.demand, project) for candidate in search.passing[:_MAX_ROWS]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [f"{len(search.passing)} of {search.examined} configurations pass under {demand}.", ""]
    lines += ["".join(cell.rjust(width + 2) for cell, width in zip(row, widths, strict=True)) for row in rows]
    if len(search.passing) > _MAX_ROWS:
        lines.append(f"  and {len(search.passing) - _MAX_ROWS} more expensive ones, which --json lists")
    return "\n".join([*lines, "", _NOTE])


def end_words(candidate: Candidate, system: System) -> str:
    end = candidate.end
    return f"{end.size} at {quantity(end.spacing, dim.SIZE, system)}" if end else "Same"


def _row(candidate: Candidate, demand: float, project: Project) -> tuple[str, ...]:
    system = project.units
    per = dim.PRICE_PER_LENGTH.unit(system)
    return (
        quantity(candidate.width, dim.SIZE, system),
        f"{candidate.vertical_size} at {quantity(candidate.vertical_spacing, dim.SIZE, system)}",
        end_words(candidate, system),
        f"{candidate.bar_count} × {candidate.bar_size}",
        quantity(candidate.steel_weight, dim.WEIGHT_PER_LENGTH, system),
        quantity(candidate.critical_length, dim.LENGTH, system),
        quantity(candidate.capacity, dim.FORCE, system),
        ratio(demand / candidate.capacity),
        f"{project.prices.currency}{candidate.cost / per.size:.2f}{per.label}",
    )
