"""A sheet's design basis: its assumptions, warnings and omissions, and what its sources mean."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from copestone.core.calc.results import Results
from copestone.core.calc.steps import PROGRAM_ASSUMPTION, Evaluation, Given, Step
from copestone.core.calc.subjects import Subject
from copestone.core.model.bases import BASES
from copestone.core.report.page.blocks import bullets, heading, note
from copestone.core.report.page.tables import table
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity

_SOURCES = {
    **{basis.name: basis.publication for basis in BASES.values()},
    "LTRC 547": "LTRC Final Report 547 (2018), on a bolted precast rail.",
    "MwRSF": "Midwest Roadside Safety Facility report TRP-03-190-08 (2008), on a pier protection barrier.",
    "AASHTO": "AASHTO LRFD Bridge Design Specifications. Section 5 is numbered as before the 8th edition (2017).",
    "ACI 318": "Building Code Requirements for Structural Concrete, numbered as since 2014 if no year is given.",
    "FHWA NHI-04-041": "FHWA's LRFD design example of a steel girder bridge, for its deck's overhang.",
    "Rasmussen": "B. H. Rasmussen, 1963, on the bearing of dowels cast in concrete.",
    "Spencer": "E. Spencer, Géotechnique 17(1), 1967, on the stability of slopes with parallel forces between slices.",
    PROGRAM_ASSUMPTION: "Copestone's own rule, used where the publications give none. Review it as you would your own.",
    "Entered": "A value entered by the designer.",
    "Drawing": "Measured from the section as it is drawn.",
    "Placed": "A point or a line that the designer placed in the drawing.",
    "Yield line": "Taken from the check of the barrier's yield line.",
    "Equilibrium": "Found by iteration, until the forces on the section balance.",
    "Override": "Entered by the designer in place of the published value.",
    "†": "From a third party's transcription of the publication.",
    "‡": "Not checked against the standard; confirm it in your own copy.",
}


def notes_of(results: Results, system: System) -> list[Flowable]:
    story: list[Flowable] = []
    for title, messages, hue in (
        ("Assumptions", results.assumptions, "ink"),
        ("Warnings", results.warnings, "incomplete"),
        ("Not checked", results.unchecked, "ink"),
    ):
        if messages:
            story += [*heading(title, 2, 45), *bullets([message.text(system) for message in messages], hue)]
    return story + _to_confirm(results, system) + _key(results, system)


def _sourced(results: Results) -> list[tuple[str, Evaluation | Given]]:
    """Each step once, with the first group that uses it."""
    found: dict[int, tuple[str, Evaluation | Given]] = {}
    for subject, steps in _workings(results):
        for step in steps:
            if isinstance(step, Evaluation | Given):
                found.setdefault(id(step), (subject.group, step))
    return list(found.values())


def _workings(results: Results) -> list[tuple[Subject, Sequence[Step]]]:
    checks = [(check.subject, check.steps) for check in results.checks.values()]
    return checks + [(finding.subject, finding.steps) for finding in results.findings.values()]


def _to_confirm(results: Results, system: System) -> list[Flowable]:
    doubtful: dict[tuple[str, str, str], str] = {}
    for group, step in _sourced(results):
        title, source = step.title, step.source
        if "‡" in source or any(basis.needs_confirming and basis.name in source for basis in BASES.values()):
            value = quantity(step.value, step.dimension, system) if isinstance(step, Given) else "formula"
            doubtful.setdefault((title, value, source), group)
    if not doubtful:
        return []
    rows: list[tuple[str, str, str]] = []
    bands = []
    for group in dict.fromkeys(doubtful.values()):
        bands.append(len(rows))
        rows.append((group, "", ""))
        rows += [row for row in doubtful if doubtful[row] == group]
    return [
        *heading("To be confirmed", 2),
        note("Confirm these values and formulas against your own copy of each source."),
        table(("Item", "Value", "Source"), rows, range(3), bands=bands),
    ]


def _key(results: Results, system: System) -> list[Flowable]:
    cited = {step.source for _, step in _sourced(results)}
    cited |= {subject.source for subject, _ in _workings(results)}
    cited |= {message.text(system) for message in results.assumptions}
    rows = [(name, meaning) for name, meaning in _SOURCES.items() if any(name in source for source in cited)]
    return [*heading("Sources", 2), table(("Source", "Meaning"), rows, (0, 1), shares=(0.19, 0.81))] if rows else []
