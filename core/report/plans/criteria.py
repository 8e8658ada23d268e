"""The design's status, criteria and limits, in the words of the calculation sheets' first page."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from copestone.core.calc.results import Check
from copestone.core.engine.layout.along import Along
from copestone.core.engine.outcomes import ProjectResults
from copestone.core.figures.plans.blocks import PlanTable
from copestone.core.model.project import Project
from copestone.core.report import summary
from copestone.core.report.plans.border import Standing
from copestone.core.report.sheets import cover
from copestone.core.report.sheets.calculation.service_bearing import service_pressures
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.report.sheets.subject.stations import SIDES, GoverningPlaces
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity, ratio, station


def standing(found: ProjectResults) -> Standing:
    if found.passes:
        return Standing("", "Every check passes. These plans are not valid until an engineer signs and seals them.")
    statuses = [check.status for *_, results in found.deciding for check in results.checks.values()]
    fails, unknown = statuses.count("fail"), statuses.count("incomplete")
    counts = [f"{fails} check{' fails' if fails == 1 else 's fail'}"] * bool(fails)
    counts += [f"{unknown} check{' is' if unknown == 1 else 's are'} incomplete"] * bool(unknown)
    verdict = "This design fails" if fails else "This design is incomplete"
    return Standing("NOT FOR CONSTRUCTION", f"{verdict}: {' and '.join(counts) or 'nothing is checked'}. See sheet 1.")


def subjects_of(project: Project, found: ProjectResults) -> list[Printed]:
    layouts, subjects = {layout.name: layout for layout in project.layouts}, []
    for kind, name, results in found.deciding:
        used, places = {name}, None
        if kind == "layout":
            used = {zone.section for zone in layouts[name].zones}
            places = GoverningPlaces(layouts[name], project, along) if (along := results.detail(Along)) else None
        sections = [section for section in project.sections if section.name in used]
        subjects.append(Printed(name, project, results, sections, "summary", places))
    return subjects


def _at(printed: Printed, check: Check) -> str:
    return f", at Sta. {at}" if (at := printed.station(check)) else ""


def status_tables(subjects: Sequence[Printed]) -> Iterator[PlanTable]:
    verdicts, unmet = [], []
    for printed in subjects:
        governs = ""
        if check := printed.results.governing:
            governs = (
                check.subject.full_title + _at(printed, check) + (f": {ratio(check.ratio)}" if check.ratio else "")
            )
        verdicts.append([printed.title, summary.verdict(printed.results), governs])
        for check in (check for check in printed.results.checks.values() if check.status != "pass"):
            outcome = "Incomplete" if check.status == "incomplete" else "Fails"
            outcome += f" at {ratio(check.ratio)}" if check.ratio is not None and check.status == "fail" else ""
            unmet.append([printed.name + _at(printed, check), check.subject.full_title, outcome])
    sides = SIDES if any(printed.places for printed in subjects) else ""
    note = f"The calculation sheets give each check and assumption. {sides}"
    yield PlanTable("Design status", ["Subject", "Result", "Governing check"], verdicts, (0, 1, 2), note)
    yield PlanTable("Checks that do not pass", ["Where", "Check", "Result"], unmet, (0, 1, 2))


def _bearing(printed: Printed) -> Iterator[str]:
    """What the geotechnical engineer is to confirm."""

    def pressure(value: float) -> str:
        return quantity(value, dim.BEARING, printed.system, 3)

    if service := printed.results.values.get("wall.service_pressure"):
        yield f"Service I: {pressure(service.value)}."
    elif rows := service_pressures(printed):
        at, *_, greatest = max(rows, key=lambda row: row[-1])
        yield f"Service I: at most {pressure(greatest)}, at Sta. {station(at, printed.system)}."
    for check in printed.results.checks.values():
        if check.dimension is dim.BEARING and check.demand is not None and check.capacity is not None:
            against = f"{pressure(check.demand)} on a resistance of {pressure(check.capacity)}"
            yield f"{check.subject.full_title}{_at(printed, check)}: {against}."


def criteria_table(subjects: Sequence[Printed]) -> PlanTable:
    more = [(printed, "Bearing", words) for printed in subjects for words in _bearing(printed)]
    facts = cover.stated_facts(subjects, more)
    rows = [(label, "\n".join(words for _, words in alike)) for label, alike in groupby(facts, lambda fact: fact[0])]
    is_marked = any("†" in words or "‡" in words for _, words in rows)
    note = "The calculation sheets list the values marked † or ‡, which are to be confirmed." if is_marked else ""
    return PlanTable("Design criteria and limits", ["Subject", "Statement"], rows, (0, 1), note)
