"""The commands that check a project and write it out."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from copestone.core.cli.options import BAD_INPUT, FAIL, PASS, expect_suffix, opened
from copestone.core.errors import InputError

if TYPE_CHECKING:
    from copestone.core.model.project import Project


def new(options: argparse.Namespace) -> int:
    from copestone.core.storage import examples, files

    if options.template not in examples.TEMPLATES:
        raise InputError(f"there is no template “{options.template}”; choose from {', '.join(examples.TEMPLATES)}")
    if options.output.exists():
        raise InputError("it already exists, so it was not overwritten", str(options.output))
    project = examples.example(options.template)
    files.write(project.but(units=options.units or project.units), options.output)
    if notes := project.sections[0].notes:
        print(notes)
    return PASS


def check(options: argparse.Namespace) -> int:
    if not options.others:
        return _check_file(options)
    if options.json:
        raise InputError(f"--json takes one file, and {len(options.others) + 1} were named")
    statuses = []
    for path in (options.file, *options.others):
        print(f"== {path} ==", flush=True)
        try:
            statuses.append(_check_file(argparse.Namespace(**{**vars(options), "file": path})))
        except InputError as error:
            print(f"copestone: {error}", file=sys.stderr)
            statuses.append(BAD_INPUT)
        print()
    return max(statuses)


def _check_file(options: argparse.Namespace) -> int:
    from copestone.core.engine.outcomes import check_project
    from copestone.core.report import summary

    project = opened(options)
    found = check_project(project)
    if options.json:
        print(json.dumps(summary.as_json(found, project.units), indent=1, allow_nan=False))
    else:
        print(summary.as_text(found, project.units))
    return PASS if found.passes else FAIL


def report(options: argparse.Namespace) -> int:
    from copestone.core.engine.outcomes import check_project
    from copestone.core.report.options import SheetOptions
    from copestone.core.report.sheets.project_sheets import project_sheets
    from copestone.core.storage.disk import write_whole
    from copestone.core.storage.library import read_library
    from copestone.core.storage.revisions import restored, revision_named

    expect_suffix(options.output, ".pdf")
    project = opened(options)
    confirmations = read_library(options.library).confirmations if options.library else ()
    chosen = SheetOptions(options.length, options.since, options.revision, confirmations)
    write_whole(options.output, project_sheets(project, options=chosen))
    if options.revision is not None:
        project = restored(project, revision_named(project, options.revision))
    return PASS if check_project(project).passes else FAIL


def plans(options: argparse.Namespace) -> int:
    from copestone.core.plans import write_plans

    if write_plans(opened(options), options.output, options.paper):
        return PASS
    print("The design does not pass, so each sheet is marked “not for construction”.", file=sys.stderr)
    return FAIL


def convert(options: argparse.Namespace) -> int:
    from copestone.core.storage import files

    files.write(opened(options), options.output)
    return PASS


def export(options: argparse.Namespace) -> int:
    from copestone.core.exchange.dxf.dxf_export import project_dxf
    from copestone.core.exchange.tables.table_export import export_tables
    from copestone.core.storage.disk import write_whole

    expect_suffix(options.output, ".csv", ".xlsx", ".dxf")
    project = opened(options)
    if options.output.suffix.lower() == ".dxf":
        write_whole(options.output, project_dxf(project))
    else:
        export_tables(project, options.output, quantities=options.quantities)
    return PASS


def schedule(options: argparse.Namespace) -> int:
    from copestone.core.report.schedule import printed, tables

    project = opened(options)
    if options.bars:
        return _bar_schedule(project, options)
    if options.output:
        from copestone.core.exchange.tables.table_export import export_schedule

        export_schedule(project, options.output)
    if options.json:
        print(json.dumps(printed.as_json(project), indent=1, allow_nan=False))
    elif not options.output:
        print(printed.as_text(project))
        return PASS
    for layout in project.layouts:
        if reason := tables.why_none(layout, project):
            print(f"Layout “{layout.name}”: {reason}", file=sys.stderr)
    return PASS


def _bar_schedule(project: "Project", options: argparse.Namespace) -> int:
    from copestone.core.exchange.tables import schedule_export, table_export
    from copestone.core.report.schedule import printed

    if options.output:
        table_export.export_bar_schedule(project, options.output)
    if options.json:
        heads, *rows = schedule_export.bar_schedule(project)
        print(json.dumps({"bars": [dict(zip(heads, row, strict=True)) for row in rows]}, indent=1, allow_nan=False))
    elif not options.output:
        print(printed.bars_as_text(project))
    return PASS


def validate(options: argparse.Namespace) -> int:
    from copestone.core.report import validation
    from copestone.core.storage.disk import write_whole

    if options.output:
        expect_suffix(options.output, ".pdf")
    cases = validation.run_cases()
    print(validation.as_markdown(cases))
    if options.output:
        write_whole(options.output, validation.as_pdf(cases))
    return PASS if all(row.agrees for case in cases for row in case.rows) else FAIL
