"""The design basis: the loads, their combinations, the overrides, the assumptions and the warnings."""

from reportlab.platypus import Flowable

from copestone.core.calc import typeset
from copestone.core.calc.steps import Given
from copestone.core.engine.loads import loads_for
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import bullets, heading
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.report.sheets.design.combinations import combinations_story
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity

_AXES = "In the outlines, x is positive toward the traffic and y is positive up from the roadway."
_CUTS = "A cut is a trial section through the concrete, and the weakest cut is the critical one."
_CONSTANTS = {
    "US": "√(f′c × 1 psi) is the square root of f′c in psi, taken as a stress.",
    "SI": "Empirical formulas keep their US constants: 6.8948 MPa is one ksi, and 0.0068948 MPa is one psi.",
}
_TABLED = (
    "In each group the governing check is worked in full, with any whose result it uses and any that does not pass. "
    "The others are tabled, and the full-length sheets work them all."
)


def basis_story(printed: Printed, scope: str = "") -> list[Flowable]:
    """`scope` says where along a wall the checks are made."""
    system, results, story = printed.system, printed.results, list[Flowable]()
    if printed.length != "summary":
        concrete = any(section.barrier for section in printed.sections)
        words = [
            scope,
            _TABLED if printed.length == "standard" else "",
            *((_CUTS, _AXES, _CONSTANTS[system]) if concrete else ()),
        ]
        story += [blocks.text(" ".join(filter(None, words))), *_impact_loads(printed), *combinations_story(printed)]
    else:
        story += [
            blocks.text(line, after=4) for section in printed.sections for line in section.notes.splitlines() if line
        ]
    story += _overrides(printed)
    for title, messages, hue in (
        ("Assumptions", [message.worked(system) for message in results.assumptions], "ink"),
        ("Warnings", [message.text(system) for message in results.warnings], "incomplete"),
    ):
        if messages:
            story += [*heading(title, 2, 45), *bullets(messages, hue)]
    return [*heading("Basis", 1, 130), *story] if story else []


def _impact_loads(printed: Printed) -> list[Flowable]:
    """Those of the tabulated loads, and of their lengths and heights, that a check takes."""
    tabulated = dict.fromkeys(given for section in printed.sections for given in loads_for(section).given.values())
    taken = {step for check in printed.results.checks.values() for step in check.steps if isinstance(step, Given)}
    loaded = (dim.FORCE, dim.PRESSURE, dim.TENSION)
    used = [
        given for given in tabulated if given in taken and (given.dimension in loaded or "load" in given.title.lower())
    ]
    by_source: dict[str, list[str]] = {}
    for given in used:
        if given.dimension is not dim.NUMBER:
            value = typeset.measured(given.value, given.dimension, printed.system)
            words = f"{given.title}: {typeset.symbol(given.symbol)}\u00a0=\u00a0{value}."
            by_source.setdefault(given.source, []).append(words)
    rows: list[list[SheetCell]] = [[blocks.marked_up(" ".join(words)), source] for source, words in by_source.items()]
    if not rows:
        return []
    return [*heading("Impact loads (CT)", 2, 70), table(("Load", "Source"), rows, (0, 1), shares=(0.73, 0.27))]


def _overrides(printed: Printed) -> list[Flowable]:
    rows = []
    for section in printed.sections:
        loads, where = loads_for(section), f" (“{section.name}”)" if len(printed.sections) > 1 else ""
        for name, old in loads.replaced.items():
            values = (
                quantity(item.value, item.dimension, printed.system) if item else "—" for item in (old, loads[name])
            )
            rows.append((loads[name].title + where, *values))
    return [*heading("Overrides", 2), table(("Item", "Tabulated", "Entered"), rows, snug=True)] if rows else []
