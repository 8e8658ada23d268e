"""The summary of checks, and the table of the check that governs each group."""

from collections.abc import Sequence
from itertools import zip_longest

from reportlab.platypus import Flowable

from copestone.core.calc.results import Check, worst
from copestone.core.report import summary, wording
from copestone.core.report.page.blocks import bullets, heading, note, text
from copestone.core.report.page.lettering import ink
from copestone.core.report.page.references import Reference
from copestone.core.report.page.tables import PITCH, SheetCell, table
from copestone.core.report.sheets.subject.families import families, is_slip, leaders, takes_impact
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.report.sheets.subject.stations import SIDES
from copestone.core.units.format import ratio

# The rows of a summary that fit on a page, in one column and in two.
_MOST_IN_ONE, _MOST_IN_TWO = 52, 100
_KEY = (
    "A ratio is factored demand over factored capacity, and passes at 1.00 or less. A limit is a minimum or a maximum "
    "size: it must be met, but it governs only when it is not, so its ratio may be above the governing one."
)
_OF_SLIPS = " For a slip surface the demand is the factor of safety required, and the capacity is the one found."


def outcome(check: Check) -> str:
    return f"{summary.MARKS[check.status]} {wording.VERDICTS[check.status]}"


def _table(printed: Printed, heads: list[str], rows: Sequence[tuple[Check | None, list[str]]], words: int) -> Flowable:
    """Adds each check's station, ratio, result and page to its row. A row with no check is a band."""
    along, paged = printed.places is not None, printed.length != "summary"
    heads = [*heads[:words], *(["Station"] if along else []), *heads[words:], "Ratio", "Result"]
    left = (*range(words + along), len(heads) - 1)
    heads += ["Page"] if paged else []
    lines: list[list[SheetCell]] = []
    bands, hues = [], {}
    for index, (check, cells) in enumerate(rows):
        if check is None:
            bands.append(index)
            lines.append([*cells, *[""] * (len(heads) - 1)])
            continue
        if check.status != "pass" or check is printed.results.governing:
            hues[index] = check.status
        where = [printed.station(check)] if along else []
        page = [Reference(printed.anchors[check.id])] if paged else []
        lines.append([*cells[:words], *where, *cells[words:], ratio(check.ratio), outcome(check), *page])
    return table(heads, lines, left, hues, bands)


def _is_limit(check: Check) -> str:
    return " (limit)" if check.subject.rule and check.ratio is not None else ""


def summary_of(printed: Printed) -> list[Flowable]:
    results, system = printed.results, printed.system
    rows: list[tuple[Check | None, list[str]]] = []
    reasons = []
    for group, checks in results.groups().items():
        rows.append((None, [group]))
        for check, title in (pair for family in families(checks) for pair in leaders(family)):
            title += _is_limit(check) + ("  ◄ governs" if check is results.governing else "")
            amounts = (summary.shown(value, check, system) for value in (check.demand, check.capacity))
            rows.append((check, [title, *amounts]))
            if check.reason and printed.length == "summary":
                reasons.append(f"{check.subject.full_title}: {check.reason.text(system)}")
    is_index = printed.length == "standard" and not printed.places and _MOST_IN_ONE < len(rows) <= _MOST_IN_TWO
    key = _KEY + _OF_SLIPS * any(map(is_slip, results.checks.values()))
    # Two columns cannot be read in order across two pages.
    room = (len(rows) + 3) // 2 * PITCH + 75 if is_index else 160
    return [
        *heading("Summary of checks", 1, room),
        note(f"{key} Each check is given at the station where it governs. {SIDES}" if printed.places else key),
        _in_two_columns(printed, rows) if is_index else _table(printed, ["Check", "Demand", "Capacity"], rows, 1),
        *bullets(reasons),
    ]


def _in_two_columns(printed: Printed, rows: Sequence[tuple[Check | None, list[str]]]) -> Flowable:
    """A long summary without its demands and capacities, which each check's own page gives."""
    lines: list[list[SheetCell]] = []
    for check, (title, *_) in rows:
        if check is None:
            lines.append([title, "", ""])
        else:
            hue = check.status if check.status != "pass" or check is printed.results.governing else "ink"
            result = text(summary.outcome(check), hue=hue, align=1)
            lines.append([text(title, hue=hue), result, Reference(printed.anchors[check.id])])
    half = (len(lines) + 1) // 2
    half -= rows[half - 1][0] is None
    blank: list[SheetCell] = ["", "", ""]
    folded = [[*left, "", *right] for left, right in zip_longest(lines[:half], lines[half:], fillvalue=blank)]
    heads, shares = ("Check", "Ratio", "Page"), (0.355, 0.075, 0.06)
    grid = table([*heads, "", *heads], folded, (0, 4), shares=(*shares, 0.02, *shares))
    for index in (index for index, (check, _) in enumerate(rows) if check is None):
        first, row = (0, index + 1) if index < half else (4, index - half + 1)
        grid.setStyle([("BACKGROUND", (first, row), (first + 2, row), ink("faint"))])
    return grid


def governing_table(printed: Printed) -> Flowable:
    rows = []
    for group, checks in printed.results.groups().items():
        check, unmet = worst(checks) or checks[0], sum(check.status != "pass" for check in checks)
        others = f" ({unmet} of this group do not pass)" if unmet > 1 else _is_limit(check)
        if check.subject.layer and any(map(takes_impact, checks)) and not takes_impact(check):
            others += " (takes no impact)"
        rows.append((check, [group, check.subject.title + others]))
    return _table(printed, ["Group", "Governing check"], rows, 2)
