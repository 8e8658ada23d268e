"""A barrier search for the command line: the candidates that pass, cheapest first."""

from typing import Any

from copestone.core.design.barrier_search import Candidate, Search
from copestone.core.model.project import Project
from copestone.core.report.summary import amount
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, ratio

_MOST_ROWS = 25


def as_json(search: Search, system: System) -> dict[str, Any]:
    return {
        "examined": search.examined,
        "demand": amount(search.demand, dim.FORCE, system),
        "candidates": [_entry(candidate, system) for candidate in search.passing],
    }


def _entry(candidate: Candidate, system: System) -> dict[str, Any]:
    return {
        "cost": amount(candidate.cost, dim.PRICE_PER_LENGTH, system),
        "capacity": amount(candidate.capacity, dim.FORCE, system),
        "critical_length": amount(candidate.critical_length, dim.LENGTH, system),
        "steel_weight": amount(candidate.steel_weight, dim.WEIGHT_PER_LENGTH, system),
        "width": amount(candidate.width, dim.SIZE, system),
        "stirrup_size": candidate.stirrup_size,
        "stirrup_spacing": amount(candidate.stirrup_spacing, dim.SIZE, system),
        "bar_size": candidate.bar_size,
        "bar_count": candidate.bar_count,
    }


def as_text(search: Search, project: Project) -> str:
    demand = quantity(search.demand, dim.FORCE, project.units)
    if not search.passing:
        strongest = quantity(search.frontier[-1].capacity, dim.FORCE, project.units)
        return (
            f"None of {search.examined} configurations passes inside a unit under {demand}.\n"
            f"The strongest yield line takes {strongest}; punching, the base joint, least steel and fit also count."
        )
    rows = [("Top width", "Stirrups", "Bars", "Steel", "Lc", "Capacity", "Ratio", "Cost")]
    rows += [_row(candidate, search.demand, project) for candidate in search.passing[:_MOST_ROWS]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [f"{len(search.passing)} of {search.examined} configurations pass inside a unit under {demand}.", ""]
    lines += ["".join(cell.rjust(width + 2) for cell, width in zip(row, widths, strict=True)) for row in rows]
    if len(search.passing) > _MOST_ROWS:
        lines.append(f"  and {len(search.passing) - _MOST_ROWS} dearer ones, which --json lists")
    return "\n".join([*lines, "", "The barrier's height, its ends and what it stands on are not checked here."])


def _row(candidate: Candidate, demand: float, project: Project) -> tuple[str, str, str, str, str, str, str, str]:
    system = project.units
    per = dim.PRICE_PER_LENGTH.unit(system)
    return (
        quantity(candidate.width, dim.SIZE, system),
        f"{candidate.stirrup_size} at {quantity(candidate.stirrup_spacing, dim.SIZE, system)}",
        f"{candidate.bar_count} × {candidate.bar_size}",
        quantity(candidate.steel_weight, dim.WEIGHT_PER_LENGTH, system),
        quantity(candidate.critical_length, dim.LENGTH, system),
        quantity(candidate.capacity, dim.FORCE, system),
        ratio(demand / candidate.capacity),
        f"{project.prices.currency}{candidate.cost / per.size:.2f}{per.label}",
    )
