"""Results for the command line: a table for people, and JSON for programs."""

import textwrap
from typing import Any

from copestone.core.calc.results import Check, Results
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import decimal, quantity, ratio, station

MARKS = {"pass": "✓", "fail": "✗", "incomplete": "?"}


def amount(value: float | None, dimension: Dimension, system: System) -> dict[str, Any]:
    unit = dimension.unit(system)
    return {"value": value if value is None or dimension is dim.COUNT else value / unit.size, "unit": unit.code}


def as_json(found: ProjectResults, system: System) -> dict[str, Any]:
    return {
        "sections": [
            _results(name, results, system) | {"pattern": name in found.patterns}
            for name, results in found.sections.items()
        ],
        "layouts": [_results(name, results, system) for name, results in found.layouts.items()],
    }


def _results(name: str, results: Results, system: System) -> dict[str, Any]:
    return {
        "name": name,
        "status": results.status,
        "values": {key: amount(*value, system) for key, value in results.values.items()},
        "checks": {key: _check(check, system) for key, check in results.checks.items()},
        "warnings": [message.text(system) for message in results.warnings],
        "assumptions": [message.text(system) for message in results.assumptions],
        "not_checked": [message.text(system) for message in results.unchecked],
    }


def _check(check: Check, system: System) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "demand": amount(check.demand, check.dimension, system),
        "capacity": amount(check.capacity, check.dimension, system),
        "ratio": check.ratio,
        "status": check.status,
    }
    if check.reason:
        entry["reason"] = check.reason.text(system)
    if check.station is not None:
        entry["station"] = amount(check.station, dim.STATION, system)
    return entry


def shown(value: float | None, check: Check, system: System) -> str:
    """In decimals, so that a demand can be divided by its capacity."""
    return "—" if value is None else decimal(value, check.dimension, system)


def outcome(check: Check) -> str:
    return f"{ratio(check.ratio)} {MARKS[check.status]}"


def verdict(results: Results) -> str:
    """One line, such as “2 checks fail, 1 incomplete”."""
    statuses = [check.status for check in results.checks.values()]
    failing, unknown = statuses.count("fail"), statuses.count("incomplete")
    counts = []
    if failing:
        counts.append("1 check fails" if failing == 1 else f"{failing} checks fail")
    if unknown:
        counts.append(f"{unknown} incomplete")
    if counts:
        return ", ".join(counts)
    return "Searching…" if results.pending else f"All {len(statuses)} checks pass"


def governs(results: Results, system: System) -> str:
    check = results.governing
    if not check:
        return ""
    where = "" if check.station is None else f", at {station(check.station, system)}"
    return f"{check.subject.full_title}{where}" + (f": {ratio(check.ratio)}" if check.ratio else "")


def as_text(found: ProjectResults, system: System) -> str:
    lines = []
    for kind, named in (("Section", found.sections), ("Layout", found.layouts)):
        for name, results in named.items():
            if named is found.sections and name in found.patterns:
                lines += [f"Section “{name}”: a pattern, checked below wherever a layout uses it"]
                lines += [*_findings(results, system), ""]
                continue
            lines += [f"{kind} “{name}”: {verdict(results)}", f"Governing: {governs(results, system)}", ""]
            width = max((len(check.subject.title) for check in results.checks.values()), default=5)
            lines.append(f"  {'Check':<{width + 2}}{'Demand':>16}{'Capacity':>17}  Ratio")
            for group, checks in results.groups().items():
                lines += [f"  {group}", *(line for check in checks for line in _lines(check, width, system))]
            lines += _findings(results, system)
            for label, messages in (("Warning", results.warnings), ("Not checked", results.unchecked)):
                lines += [_wrapped(f"{label}: {message.text(system)}", 2) for message in messages]
            lines.append("")
    return "\n".join(lines) or "The project has no sections."


def _findings(results: Results, system: System) -> list[str]:
    lines = [f"    {item.subject.title}: {item.headline.text(system)}" for item in results.findings.values()]
    return ["  For information", *lines] if lines else []


def _wrapped(text: str, indent: int) -> str:
    return textwrap.fill(text, 110, initial_indent=" " * indent, subsequent_indent=" " * (indent + 2))


def _lines(check: Check, title_width: int, system: System) -> list[str]:
    demand, capacity = shown(check.demand, check, system), shown(check.capacity, check, system)
    status = check.status if check.status == "pass" else check.status.upper()
    where = "" if check.station is None else f" at {quantity(check.station, dim.STATION, system)}"
    line = (
        f"    {check.subject.title:<{title_width}}{demand:>16}{capacity:>17}  {ratio(check.ratio):>5}  {status}{where}"
    )
    return [line, *([_wrapped(check.reason.text(system), 6)] if check.reason else [])]
