"""A check's equations with the numbers in, and their sources."""

import re
from collections.abc import Sequence
from html import escape

from copestone.app.theme import hue
from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Message, Step, Tabulation
from copestone.core.calc.typeset import plain
from copestone.core.report import wording
from copestone.core.report.notation import Reading, readings
from copestone.core.units.dimensions import System

_ONE_LINE = 40


def _muted(text: str, gap: int = 7) -> str:
    return f'<p style="margin:{gap}px 0 0 0; color:{hue("muted")}"><small>{escape(wording.source(text))}</small></p>'


def _unbroken_units(text: str) -> str:
    """A word joiner keeps a unit such as kip/ft on one line."""
    return re.sub(r"(?<=\w)/", "/\u2060", text)


def _heading(title: str, source: str = "") -> str:
    return f'<p style="margin:0"><b>{escape(title)}</b></p>' + (_muted(source, 0) if source else "")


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
        return _muted(step.text(system))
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
