"""Page one: what was designed and to what, the verdict, what governs, and what is not checked."""

import textwrap
from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from copestone.core.engine.layout.schedule import Schedule
from copestone.core.engine.loads import loads_for
from copestone.core.model.by_others import NOT_NAMED, ByOthers
from copestone.core.model.editions import DevelopmentMethod
from copestone.core.model.part import fields
from copestone.core.model.section import SUPPORTS, Section
from copestone.core.report import summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH, SideBySide, heading
from copestone.core.report.page.references import Reference
from copestone.core.report.page.tables import SheetCell, table
from copestone.core.report.sheets import scope
from copestone.core.report.sheets.subject import checks
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.report.sheets.subject.stations import SIDES
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, ratio, station

_LABEL = 92.0
_CONCRETE = (
    "AASHTO LRFD Bridge Design Specifications, in no single edition: each step cites its source, and Section 5 has "
    "the article numbers that it had until the 7th edition (2014)."
)
# More warnings than this are left to the basis.
_MOST_WARNINGS = 4


def _parts(section: Section, system: System, sized: bool) -> str:
    """Along a wall, the section's own wall is not `sized`."""
    declared, parts = fields(Section), []
    if barrier := section.barrier:
        profile = f"{barrier.shape.kind} " if barrier.shape else ""
        parts.append(f"{profile}concrete barrier, {quantity(barrier.top, dim.SIZE, system)} high")
    names = ("post_and_beam", *SUPPORTS, "pier")
    parts += [declared[name].spec.label.lower() for name in names if getattr(section, name)]
    if wall := section.wall:
        height, length = (quantity(size, dim.LENGTH, system) for size in (wall.height, wall.reinforcement_length))
        parts.append(f"MSE wall, {height} high, with reinforcement {length} long" if sized else "MSE wall")
    words = "; ".join(parts) or "nothing is drawn"
    return f"{words[:1].upper()}{words[1:]}."


def _designed(printed: Printed) -> str:
    system = printed.system
    if not printed.places:
        return _parts(printed.sections[0], system, sized=True)
    layout, schedule = printed.places.layout, printed.results.detail(Schedule)
    words = f"From Sta. {station(layout.start, system)} to {station(layout.end, system)}"
    if zones := [zone for zone in (schedule.zones if schedule else ()) if zone.tallest]:
        words += f", up to {quantity(max(zone.tallest for zone in zones), dim.LENGTH, system)} high"
    patterns = (f"Section “{item.name}”: {_parts(item, system, sized=False)}" for item in printed.sections)
    return " ".join([f"{words}.", *patterns])


def _criteria(section: Section) -> Iterator[tuple[str, str]]:
    loads = loads_for(section)
    if section.post_and_beam:
        yield "Crash standard", "None for the post-and-beam rail, whose load on the wall is from GEC 11, 7.2.2."
    elif loads.level:
        yield "Crash standard", f"{loads.basis.level_name(loads.level)}. {scope.crash_words(loads.basis)}"
        on_a_wall = section.moment_slab or section.wall
        force = loads.replaced.get("transverse_force", loads.given.get("transverse_force"))
        cited = force.source if force else loads.basis.name
        yield "Impact loads", loads.basis.publication if on_a_wall else f"{cited}."
    else:
        yield "Crash standard", "None. With no test level, impact is not checked."
    if section.barrier:
        code = section.wall.code if section.wall else None
        is_later = code and code.development is DevelopmentMethod.AASHTO_LRFD
        yield "Concrete", f"{_CONCRETE} Development lengths follow {code.title}." if code and is_later else _CONCRETE
    if section.wall:
        yield "Wall design", f"{section.wall.code.title}."
        yield "Earthquake", scope.seismic_words(section.wall)
    if loads.replaced:
        yield "Overrides", "Some tabulated loads or factors are replaced. The basis lists them."


def _facts(
    subjects: Sequence[Printed], found: Sequence[tuple[Printed, str, str]], joined: bool = False
) -> list[tuple[str, str]]:
    """Each label once. A statement that is not true of everything names what it is true of.

    Those that are true of the same things may be `joined` in one paragraph.
    """
    facts: dict[str, dict[str, dict[str, None]]] = {}
    for printed, label, words in found:
        facts.setdefault(label, {}).setdefault(words, {})[f"“{printed.name}”"] = None
    paragraphs: dict[tuple[str, str, str], list[str]] = {}
    for label, statements in facts.items():
        for words, names in statements.items():
            of = "" if len(names) == len(subjects) else f" ({', '.join(names)})"
            paragraphs.setdefault((label, of, "" if joined else words), []).append(words)
    return [(label, " ".join(words) + of) for (label, of, _), words in paragraphs.items()]


def _labeled(facts: Sequence[tuple[str, str]]) -> list[Flowable]:
    rows: list[Flowable] = []
    for index, (label, words) in enumerate(facts):
        said = None if index and facts[index - 1][0] == label else blocks.text(label, hue="muted")
        hue = "incomplete" if label == "Warnings" else "ink"
        # A row cannot be split between pages, so a very long statement is cut into several.
        for part in textwrap.wrap(words, 1500):
            rows.append(SideBySide([said, blocks.text(wording.held_together(part), hue=hue)], (_LABEL, WIDTH - _LABEL)))
            said = None
    return rows


def _governs(printed: Printed) -> str:
    check = printed.results.governing
    if not check:
        return ""
    where = f", at Sta. {at}" if (at := printed.station(check)) else ""
    return f"{check.subject.full_title}{where}" + (f": {ratio(check.ratio)}" if check.ratio else "")


def _verdict(subjects: Sequence[Printed]) -> list[Flowable]:
    """Page one never shows a pass when something further on does not."""
    statuses = [printed.results.status for printed in subjects]
    status = next(status for status in ("fail", "incomplete", "pass") if status in statuses)
    unmet = len(statuses) - statuses.count("pass")
    if len(subjects) == 1:
        verdict = summary.verdict(subjects[0].results)
    elif unmet:
        verdict = f"{unmet} of these {len(subjects)} {'does' if unmet == 1 else 'do'} not pass"
    else:
        verdict = "Every check passes"
    story: list[Flowable] = [blocks.text(f"{summary.MARKS[status]} {verdict}", 11, status, after=1)]
    if len(subjects) == 1:
        story.append(blocks.text(f"Governing: {_governs(subjects[0])}."))
    return story


def _governing(subjects: Sequence[Printed]) -> Flowable:
    if len(subjects) == 1:
        return checks.governing_table(subjects[0])
    rows: list[list[SheetCell]] = []
    for printed in subjects:
        results = printed.results
        rows.append([printed.title, f"{summary.MARKS[results.status]} {summary.verdict(results)}", _governs(printed)])
        if printed.length != "summary":
            rows[-1].append(Reference(printed.anchors[results.governing.id]) if results.governing else "")
    hues = {index: printed.results.status for index, printed in enumerate(subjects)}
    return table(["", "Result", "Governing check", "Page"][: len(rows[0])], rows, (0, 1, 2), hues)


def stated_facts(subjects: Sequence[Printed], more: Sequence[tuple[Printed, str, str]]) -> list[tuple[str, str]]:
    """For the plans: the criteria, `more` of them, and every limit and warning."""
    found = [(it, *fact) for it in subjects for section in it.sections for fact in _criteria(section)]
    found = [*(fact for fact in found if fact[1] != "Overrides"), *more]
    found += _all_left_out(subjects)
    found += [(it, "Warnings", said.text(it.system)) for it in subjects for said in it.results.warnings]
    return _facts(subjects, found)


def _left_out(printed: Printed) -> Iterator[tuple[str, str]]:
    said = [message.text(printed.system) for message in printed.results.unchecked]
    for section in printed.sections:
        for name, field in fields(ByOthers).items():
            if drawing := getattr(section.by_others or ByOthers(), name).strip():
                label, named = field.spec.label, drawing != NOT_NAMED
                unchecked = [words for words in said if words.startswith(f"{label}: designed by others")]
                said = [words for words in said if words not in unchecked]
                how = "It is not checked here." if unchecked else "What the inputs describe of it is checked."
                yield "By others", f"{label}, {f'on “{drawing}”' if named else drawing}. {how}"
    yield from (("Not checked", words) for words in (*said, *scope.never_checked(printed)))


def _all_left_out(subjects: Sequence[Printed]) -> list[tuple[Printed, str, str]]:
    always = scope.by_others([section for it in subjects for section in it.sections])
    return [(it, *fact) for it in subjects for fact in (*_left_out(it), ("By others", always))]


def _warnings(subjects: Sequence[Printed]) -> list[tuple[str, str]]:
    said = [(it, "Warnings", message.text(it.system)) for it in subjects for message in it.results.warnings]
    found = _facts(subjects, said)
    if (more := len(found) - _MOST_WARNINGS) > 0:
        return [*found[:_MOST_WARNINGS], ("Warnings", f"The basis lists {more} more.")]
    return found


def cover_story(subjects: Sequence[Printed], marked: int, confirmed: int) -> list[Flowable]:
    """`marked` counts the values with † or ‡, and `confirmed` those of them that the office has confirmed."""
    criteria = [(it, *fact) for it in subjects for section in it.sections for fact in _criteria(section)]
    limits = _facts(subjects, _all_left_out(subjects), joined=True)
    limits += _warnings(subjects)
    if marked:
        office = f" The office has confirmed {confirmed} of them." if confirmed else ""
        words = f"{marked} values and formulas, from a transcription (†) or not checked against the standard (‡)."
        limits.append(("To confirm", f"{words}{office}"))
    story = [*heading(subjects[0].project.name, 0), *_verdict(subjects), *heading("What was designed", 2, 45)]
    designed = [(printed.kind, f"“{printed.name}”. {_designed(printed)}") for printed in subjects]
    story += _labeled([*designed, *_facts(subjects, criteria)])
    story += [*heading("What governs", 2, 60), _governing(subjects)]
    if any(it.station(check).endswith(("back", "ahead")) for it in subjects for check in it.results.checks.values()):
        story.append(blocks.note(SIDES))
    return story + ([*heading("Limits of these sheets", 2, 45), *_labeled(limits)] if limits else [])
