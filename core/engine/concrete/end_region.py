"""How far the end bars of a footing or a deck must reach from each end and joint of the barrier."""

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value, Working, say
from copestone.core.calc.subjects import Subject
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim


def check_end_region(
    results: Results, subject: Subject, section: Section, work: Working, needed: float, entered: float | None
) -> None:
    """The end bars must cover the length that an end impact loads, and the barrier's own end region."""
    barrier = section.barrier
    assert barrier
    if barrier.end_length and (barrier.end_vertical_bars or barrier.end_moments):
        title = "The barrier's end region, which the support's end bars must cover"
        needed = max(needed, work.given("L_B", title, barrier.end_length, dim.LENGTH, "Entered"))
    if length := entered or barrier.end_length:
        title = "Length of the end region" if entered else "Length of the end region, taken from the barrier's"
        results.compare(subject, needed, work.given("L_e", title, length, dim.LENGTH, "Entered"), dim.LENGTH, work)
    else:
        missing = "The end bars differ, but the end region's length is not entered. It must be at least {}."
        results.incomplete(subject, say(missing, Value(needed, dim.LENGTH)))
