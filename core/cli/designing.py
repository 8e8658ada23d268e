"""The commands that propose and compare designs."""

import argparse
import json
from typing import TYPE_CHECKING

from copestone.core.cli.options import FAIL, PASS, chosen_layout, chosen_section, expect_suffix, opened
from copestone.core.errors import InputError

if TYPE_CHECKING:
    from copestone.core.model.layout import Layout
    from copestone.core.model.project import Project
    from copestone.core.model.section import Section


def optimize(options: argparse.Namespace) -> int:
    from copestone.core.design.search.barrier_search import default_ranges, search_barrier
    from copestone.core.report import candidates

    project = opened(options)
    section = chosen_section(project, options.section, needs_barrier=True)
    found = search_barrier(section, project, default_ranges(section))
    if options.json:
        print(json.dumps(candidates.as_json(found, project.units), indent=1, allow_nan=False))
    else:
        print(candidates.as_text(found, project))
    return PASS if found.passing else FAIL


def size(options: argparse.Namespace) -> int:
    from copestone.core.design.sizing.section_sizing import size_section
    from copestone.core.model.edits import put
    from copestone.core.report.proposals import sized_words, unmet_words
    from copestone.core.report.summary import governs
    from copestone.core.storage import files
    from copestone.core.storage.revisions import differences

    if options.output:
        expect_suffix(options.output, files.PROJECT_SUFFIX, files.DESIGN_SUFFIX)
    if options.layout is not None:
        return _size_wall(options)
    project = opened(options)
    section = chosen_section(project, options.section)
    sized = size_section(section, project, frozenset(options.lock))
    if sized.section is None:
        print(f"No design within the sizing limits passes. Governing: {governs(sized.results, project.units)}")
        return FAIL
    for change in differences(section, sized.section, project.units):
        print(f"{change.place}: {change.before} → {change.after}")
    print(*sized_words(sized, project.units), *unmet_words(sized), sep="\n")
    if options.output:
        files.write(put(project, ("sections", project.sections.index(section)), sized.section), options.output)
    return FAIL if sized.unmet else PASS


def _size_wall(options: argparse.Namespace) -> int:
    from copestone.core.design.whole_wall.wall_design import design_wall
    from copestone.core.report.proposals import designed_words, lengths_text, unpassed_words
    from copestone.core.storage import files

    if options.section:
        raise InputError("give --layout or --section, not both; a layout's zones name its sections")
    project = opened(options)
    layout = chosen_layout(project, options.layout)
    designed = design_wall(layout, project, frozenset(options.lock))
    print(lengths_text(designed.layout, project))
    print(*designed_words(designed, project), *unpassed_words(designed, project), sep="\n")
    if options.output:
        files.write(designed.applied(project, ("layouts", project.layouts.index(layout))), options.output)
    if designed.results.status == "pass":
        return PASS
    first = "" if options.output else "write this nearest design with -o, and "
    print(f"Next, {first}run “copestone fix” on the file written. It lists the changes that would fix each check.")
    return FAIL


def fix(options: argparse.Namespace) -> int:
    """With no name given: the first section, unless it is only a layout's pattern, and then every layout."""
    from copestone.core.engine.outcomes import patterns_of

    project, statuses = opened(options), []
    layouts = () if options.section else project.layouts
    if options.layout is not None:
        layouts = (chosen_layout(project, options.layout),)
    section = chosen_section(project, options.section)
    if options.section or (options.layout is None and section.name not in patterns_of(project)):
        statuses.append(_fix_section(section, project))
    statuses += [_fix_layout(layout, project) for layout in layouts]
    return max(statuses)


def _fix_layout(layout: "Layout", project: "Project") -> int:
    from copestone.core.design.whole_wall.layout_fixes import layout_fixes
    from copestone.core.engine.layout.along import check_layout
    from copestone.core.report import proposals, summary
    from copestone.core.units.format import station

    results, path, system = check_layout(layout, project), ("layouts", project.layouts.index(layout)), project.units
    print(f"Layout “{layout.name}”: {summary.verdict(results)}")
    for check in (check for check in results.checks.values() if check.status != "pass"):
        where = "" if check.station is None else f", at {station(check.station, system)}"
        print(f"{check.subject.full_title}{where}: {summary.outcome(check)}")
        found = [proposals.fix_words(offer.fix, system) for offer in layout_fixes(project, path, check.subject)]
        reason = check.reason.text(system) if check.reason else proposals.advice(check.subject, None)
        print(*(f"  {words}" for words in found or [f"{proposals.NO_FIX} {reason}".rstrip()]), sep="\n")
    return PASS if results.status == "pass" else FAIL


def _fix_section(section: "Section", project: "Project") -> int:
    from copestone.core.design.fixes.section_fixes import fixes_for
    from copestone.core.engine.section import check_section
    from copestone.core.report import proposals, summary

    results = check_section(section, project)
    print(f"Section “{section.name}”: {summary.verdict(results)}")
    for check in (check for check in results.checks.values() if check.status != "pass"):
        print(f"{check.subject.full_title}: {summary.outcome(check)}")
        found = [proposals.fix_words(fix, project.units) for fix in fixes_for(section, project, check.subject)]
        if not found:
            reason = (
                check.reason.text(project.units)
                if check.reason and (check.status == "incomplete" or check.ratio)
                else ""
            )
            found = [f"{proposals.NO_FIX} {reason or proposals.advice(check.subject, section)}".rstrip()]
        print(*(f"  {words}" for words in found), sep="\n")
    return PASS if results.status == "pass" else FAIL


def compare(options: argparse.Namespace) -> int:
    from copestone.core.design.compare import compare_bases, compare_editions, compare_sections
    from copestone.core.report.proposals import comparison_text
    from copestone.core.storage.disk import write_whole

    if options.output:
        expect_suffix(options.output, ".pdf")
    project = opened(options)
    sections = [chosen_section(project, name) for name in options.section or [None]]
    if options.editions and len(sections) > 1:
        raise InputError("--editions compares one section; name only one")
    of_one = compare_editions if options.editions else compare_bases
    comparison = compare_sections(sections, project) if len(sections) > 1 else of_one(sections[0], project)
    print(comparison_text(comparison))
    if options.output:
        from copestone.core.report.sheets.project_sheets import comparison_sheet

        write_whole(options.output, comparison_sheet(comparison, project))
    return PASS


def study(options: argparse.Namespace) -> int:
    from copestone.core.design import study as studies
    from copestone.core.report.proposals import study_text
    from copestone.core.units.parse import parse_value

    project = opened(options)
    section = chosen_section(project, options.section)
    inputs = {item.key: item for item in studies.inputs(section)}
    if options.key not in inputs:
        raise InputError(f"the section has no input “{options.key}”; it has {', '.join(inputs)}")
    low, high = (parse_value(text, inputs[options.key].dimension) for text in (options.low, options.high))
    print(study_text(studies.study(section, project, options.key, low, high, options.points, True), project.units))
    return PASS
