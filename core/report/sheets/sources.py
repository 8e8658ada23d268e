"""What the sheets' sources are, and which of their values are still to be confirmed."""

from collections import Counter
from collections.abc import Container, Sequence
from html import escape

from reportlab.platypus import Flowable

from copestone.core.calc import typeset
from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Evaluation, Given
from copestone.core.model.bases import BASES
from copestone.core.model.confirmation import Confirmation
from copestone.core.report import wording
from copestone.core.report.page.blocks import heading, marked_up, note
from copestone.core.report.page.lettering import ink
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.report.unconfirmed import NOTED, MarkedValue, reinforcement_kinds, workings
from copestone.core.units.dimensions import System

TO_CONFIRM, SOURCES = "Values to confirm", "Sources"
_MEANINGS = {
    **{basis.name: basis.publication for basis in BASES.values()},
    "LTRC 547": "LTRC Final Report 547 (2018), on a bolted precast rail.",
    "MwRSF": "Midwest Roadside Safety Facility report TRP-03-190-08 (2008), on a pier protection barrier.",
    "AASHTO": "AASHTO LRFD Bridge Design Specifications. Section 5 is numbered as until the 7th edition (2014).",
    "ACI 318": "Building Code Requirements for Structural Concrete, numbered as since 2014 if no year is given.",
    "FHWA NHI-04-041": "FHWA's LRFD design example of a steel girder bridge, for its deck's overhang.",
    "Rasmussen": "B. H. Rasmussen, 1963, on the bearing of dowels cast in concrete.",
    "Bishop": "A. W. Bishop, Géotechnique 5(1), 1955, on the slip circle in the stability of slopes.",
    "Spencer": "E. Spencer, Géotechnique 17(1), 1967, on the stability of slopes with parallel forces between slices.",
    PROGRAM_ASSUMPTION: "Copestone's own rule, used where the publications give none. Review it as you would your own.",
    "Entered": "A value entered by the designer.",
    "Drawing": "Measured from the section as it is drawn.",
    "Placed": "A point or a line that the designer placed in the drawing.",
    "Yield line": "Taken from the check of the barrier's yield line.",
    "Equilibrium": "Found by iteration, until the forces balance.",
    "Override": "Entered by the designer in place of the published value.",
}
_MARKS = (
    "† marks what is taken from a third party's transcription of the publication, and ‡ what has not been checked "
    "against the standard. Confirm each in your own copy, and initial its row. The calculations name each symbol."
)


def _listed(items: Sequence[MarkedValue], ambiguous: Container[str]) -> str:
    values = []
    for item in items:
        if item.source == NOTED:
            values.append(escape(item.shown, quote=False))
        elif not item.is_formula:
            amount = "" if item.shown == "method" else f":\u00a0{item.shown}".replace(" ", "\u00a0")
            kinds = reinforcement_kinds(item) if item.item in ambiguous else ""
            values.append(escape(item.item + (f" ({kinds})" if kinds else "") + amount, quote=False))
    formulas = list(dict.fromkeys(typeset.symbol(item.symbol) for item in items if item.is_formula))
    if len(formulas) == 1:
        title = next(item.item for item in items if item.is_formula)
        values.append(f"{escape(title, quote=False)}: the formula for {formulas[0]}")
    elif formulas:
        values.append(f"The formulas for {', '.join(formulas)}")
    return " ".join(value.rstrip(".") + "." for value in dict.fromkeys(values))


def to_confirm_story(marked: Sequence[MarkedValue], confirmations: Sequence[Confirmation]) -> list[Flowable]:
    """One row for each source, and another for each time that the office has confirmed some of its values."""
    recorded = {item.key: item for item in confirmations}
    grouped: dict[tuple[str, str], list[MarkedValue]] = {}
    for item in marked:
        done = recorded.get(item.key)
        stamp = f"Confirmed by {done.stamp}" if done else ""
        grouped.setdefault((item.source, stamp), []).append(item)
    if not grouped:
        return []
    ambiguous = {name for name, count in Counter(item.item for item in marked).items() if count > 1}
    rows: list[list[SheetCell]] = [
        [wording.source(source), marked_up(_listed(items, ambiguous)), stamp]
        for (source, stamp), items in grouped.items()
    ]
    grid = table(("Source", "Values and formulas", "Checker's initials"), rows, (0, 1, 2), shares=(0.235, 0.625, 0.14))
    grid.setStyle([("GRID", (2, 1), (2, -1), 0.4, ink("muted")), ("LINEBELOW", (0, 1), (1, -1), 0.2, ink("muted"))])
    office = " Those that the office has confirmed are recorded in its library." if any(s for _, s in grouped) else ""
    return [*heading(TO_CONFIRM, 0, 150), note(_MARKS + office), grid]


def sources_story(every: Sequence[Results], system: System) -> list[Flowable]:
    cited = {message.text(system) for results in every for message in results.assumptions}
    for subject, steps in (working for results in every for working in workings(results)):
        cited |= {subject.source, *(step.source for step in steps if isinstance(step, Evaluation | Given))}
    rows = [(name, meaning) for name, meaning in _MEANINGS.items() if any(name in source for source in cited)]
    return [*heading(SOURCES, 0), table(("Source", "Meaning"), rows, (0, 1), shares=(0.19, 0.81))] if rows else []
