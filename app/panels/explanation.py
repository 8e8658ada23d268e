"""A check's equations with the numbers in, and their sources."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from copestone.app.theme import hue
from copestone.core.calc.results import Check, Finding, Results
from copestone.core.calc.steps import Message, Step, Tabulation
from copestone.core.calc.typeset import plain
from copestone.core.report import summary, wording
from copestone.core.report.notation import Reading, readings
from copestone.core.units.dimensions import System

_ONE_LINE = 40
# How many checks the summary lists after the governing one.
_NEXT = 4


def _muted(text: str, gap: int = 7) -> str:
    return f'<p style="margin:{gap}px 0 0 0; color:{hue("muted")}"><small>{escape(wording.source(text))}</small></p>'


def _unbroken_units(text: str) -> str:
    """A word joiner keeps a unit such as kip/ft on one line."""
    return re.sub(r"(?<=\w)/", "/\u2060", text)


def _heading(title: str, source: str = "") -> str:
    return f'<p style="margin:0"><b>{escape(title)}</b></p>' + (_muted(source, 0) if source else "")


def _link(key: str, words: str) -> str:
    return f'<a href="#{escape(key)}" style="color:{hue("accent")}; text-decoration:none">{escape(words)}</a>'


def _paragraph(markup: str, color: str = "ink") -> str:
    return f'<p style="margin:4px 0; color:{hue(color)}">{markup}</p>'


def of_summary(results: Results, system: System, where: str = "") -> str:
    """The verdict, what governs it, what comes next, and what the verdict leaves out."""
    governing = results.governing
    if not governing:
        return _heading("Summary") + _paragraph("There is nothing to check yet. Add a barrier or a wall in Properties.")
    ranked = sorted(results.checks.values(), key=lambda check: check.severity, reverse=True)
    others = [check for check in ranked if check is not governing and check.severity[1]][:_NEXT]
    html = _heading(f"Summary: {summary.verdict(results)}")
    html += _muted("Governs so far" if results.pending else "Governs")
    html += f'<p style="margin:0"><b>{_link(governing.id, governing.subject.full_title)}</b></p>'
    html += _paragraph(_unbroken_units(escape(wording.conclusion(governing, system))), governing.status)
    html += _paragraph(escape(where)) if where else ""
    if others:
        rows = (
            f'<tr><td>{_link(check.id, check.subject.full_title)}</td><td align="right" '
            f'style="white-space:nowrap; color:{hue(check.status)}">{summary.outcome(check)}</td></tr>'
            for check in others
        )
        html += _muted("Next") + f'<table width="100%" cellpadding="1">{"".join(rows)}</table>'
    for title, notes, color in (
        ("Warnings", results.warnings, "incomplete"),
        ("Not checked", results.unchecked, "ink"),
    ):
        if notes:
            html += _muted(title) + "".join(_paragraph(escape(note.text(system)), color) for note in notes)
    return html


def of_findings(findings: Iterable[Finding], system: System) -> str:
    lines = (f"{_link(item.subject.id, item.subject.title)}: {escape(item.headline.text(system))}" for item in findings)
    return _heading("For information", "These results neither pass nor fail.") + "".join(map(_paragraph, lines))


def of_check(check: Check, system: System, where: str = "", stale: bool = False) -> str:
    """`where` tells the station, for a check along a wall."""
    outcome = "Out of date until the search has run again." if stale else wording.conclusion(check, system)
    outcome = _unbroken_units(escape(outcome))
    return (
        _heading(check.subject.full_title, check.subject.source)
        + f'<p style="margin:4px 0; color:{hue("muted" if stale else check.status)}">{outcome}</p>'
        + (f'<p style="margin:4px 0">{escape(where)}</p>' if where else "")
        + ("" if stale else _calculation(check.steps, system))
    )


def of_finding(finding: Finding, system: System) -> str:
    headline = f'<p style="margin:4px 0">{escape(finding.headline.text(system))}</p>'
    return _heading(finding.subject.title, finding.subject.source) + headline + _calculation(finding.steps, system)


def of_notes(title: str, notes: Sequence[Message], system: System) -> str:
    return _heading(title) + "".join(f'<p style="margin:6px 0">{escape(note.text(system))}</p>' for note in notes)


def _calculation(steps: Sequence[Step], system: System) -> str:
    """A long table goes last, so that the equations stay in sight."""
    ordered = sorted(readings(steps), key=lambda item: isinstance(item[0], Tabulation) and len(item[0].rows) > 8)
    explained: set[tuple[str, str]] = set()
    return "".join(_step(step, reading, system) + _where(reading, explained) for step, reading in ordered)


def _where(reading: Reading | None, explained: set[tuple[str, str]]) -> str:
    words = wording.where(reading, explained)
    return words and f'<p style="margin:0 0 0 12px; color:{hue("muted")}">{words}</p>'


def _step(step: Step, reading: Reading | None, system: System) -> str:
    if isinstance(step, Message):
        return _muted(step.worked(system))
    if isinstance(step, Tabulation):
        heads, rows = wording.tabulated(step, system)
        lines = (
            "<tr>"
            + "".join(f'<td align="right"><small>{wording.with_symbols(cell)}</small></td>' for cell in cells)
            + "</tr>"
            for cells in (heads, *rows)
        )
        rule = f"border-collapse:collapse; border-color:{hue('faint')}"
        return _muted(step.title) + f'<table border="1" cellpadding="3" style="{rule}">{"".join(lines)}</table>'
    parts = wording.equation(step, system, reading)
    # Numbers that wrap start their own line, or the first of them would read as the result.
    gap = "<br>" if len(plain("".join(parts))) > _ONE_LINE else " "
    equation = f"{gap}=\u00a0".join(filter(None, (" =\u00a0".join(parts[:2]), " =\u00a0".join(parts[2:]))))
    equation = _unbroken_units(equation)
    caption = " · ".join(filter(None, (step.title, step.source)))
    return _muted(caption) + f'<p style="margin:0 0 0 12px; text-indent:-12px">{equation}</p>'
