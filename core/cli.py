"""The commands that need no display."""

import argparse
import gc
import json
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from copestone.core.errors import InputError
from copestone.core.version import VERSION

if TYPE_CHECKING:
    from copestone.core.model.project import Project
    from copestone.core.model.section import Section

PASS, FAIL, BAD_INPUT, FAULT = 0, 1, 2, 3
DESCRIPTION = "Design concrete roadside barriers, their moment slabs, and the MSE walls under them."
EPILOG = """`copestone [FILE]` opens the window. FILE is a project (.copestone) or a design file (.toml).
Exit status: 0 when every check passes, 1 when one fails or is incomplete, 2 for input that cannot be used,
3 for a fault in the program."""


def _check(options: argparse.Namespace) -> int:
    from copestone.core.engine.outcomes import check_project
    from copestone.core.report import summary

    project = _open(options)
    found = check_project(project)
    if options.json:
        print(json.dumps(summary.as_json(found, project.units), indent=1, allow_nan=False))
    else:
        print(summary.as_text(found, project.units))
    return PASS if found.passes else FAIL


def _report(options: argparse.Namespace) -> int:
    from copestone.core.engine.outcomes import check_project
    from copestone.core.report.sheets import project_sheets
    from copestone.core.storage.disk import write_whole

    _expect_suffix(options.output, ".pdf")
    project = _open(options)
    write_whole(options.output, project_sheets(project))
    return PASS if check_project(project).passes else FAIL


def _convert(options: argparse.Namespace) -> int:
    from copestone.core.storage import files

    files.write(_open(options), options.output)
    return PASS


def _optimize(options: argparse.Namespace) -> int:
    from copestone.core.design.barrier_search import default_ranges, search_barrier
    from copestone.core.report import candidates

    project = _open(options)
    section = _section(project, options.section, lambda section: bool(section.barrier), "a barrier")
    found = search_barrier(section, project, default_ranges(section))
    if options.json:
        print(json.dumps(candidates.as_json(found, project.units), indent=1, allow_nan=False))
    else:
        print(candidates.as_text(found, project))
    return PASS if found.passing else FAIL


def _size(options: argparse.Namespace) -> int:
    from copestone.core.design.sizing import size_section
    from copestone.core.model.edits import put
    from copestone.core.report.summary import governs
    from copestone.core.storage import files
    from copestone.core.storage.revisions import differences

    if options.output:
        _expect_suffix(options.output, files.PROJECT_SUFFIX, files.DESIGN_SUFFIX)
    project = _open(options)
    section = _section(project, options.section, lambda _: True, "any parts")
    sized = size_section(section, project, frozenset(options.lock))
    if sized.section is None:
        print(f"Nothing within reach passes. {governs(sized.results, project.units)}")
        return FAIL
    for change in differences(section, sized.section, project.units):
        print(f"{change.place}: {change.before} → {change.after}")
    print(f"Every check passes. Governing: {governs(sized.results, project.units)}")
    if options.output:
        files.write(put(project, ("sections", project.sections.index(section)), sized.section), options.output)
    return PASS


def _export(options: argparse.Namespace) -> int:
    from copestone.core.exchange.dxf_export import project_dxf
    from copestone.core.exchange.table_export import export_tables
    from copestone.core.storage.disk import write_whole

    _expect_suffix(options.output, ".csv", ".xlsx", ".dxf")
    project = _open(options)
    if options.output.suffix.lower() == ".dxf":
        write_whole(options.output, project_dxf(project))
    else:
        export_tables(project, options.output, quantities=options.quantities)
    return PASS


def _validate(options: argparse.Namespace) -> int:
    from copestone.core.report import validation
    from copestone.core.storage.disk import write_whole

    if options.output:
        _expect_suffix(options.output, ".pdf")
    cases = validation.run_cases()
    print(validation.as_markdown(cases))
    if options.output:
        write_whole(options.output, validation.as_pdf(cases))
    return PASS if all(row.agrees for case in cases for row in case.rows) else FAIL


def _open(options: argparse.Namespace) -> "Project":
    from copestone.core.engine.outcomes import changed_outcomes, outcomes_of
    from copestone.core.storage import files

    opened = files.read(options.file)
    for place, then, now in changed_outcomes(opened.outcomes, outcomes_of(opened.project)) if opened.outcomes else ():
        print(f"Changed since Copestone {opened.saved_by} saved it: {place}: {then} → {now}", file=sys.stderr)
    return opened.project.but(units=options.units) if options.units else opened.project


def _section(project: "Project", name: str | None, suits: Callable[["Section"], bool], needs: str) -> "Section":
    for section in project.sections:
        if name in (None, section.name) and suits(section):
            return section
    raise InputError(f"there is no section {f'named “{name}” ' if name else ''}with {needs}")


def _expect_suffix(path: Path, *suffixes: str) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"the name must end in {' or '.join(suffixes)}", str(path))


COMMANDS: dict[str, tuple[Callable[[argparse.Namespace], int], str]] = {
    "check": (_check, "print every check"),
    "report": (_report, "write the calculation sheets"),
    "convert": (_convert, "turn a project file into a design file, or the other way"),
    "optimize": (_optimize, "search for the cheapest barrier that passes inside a unit"),
    "size": (_size, "size a whole section so that every check passes"),
    "export": (_export, "write checks and quantities (.csv, .xlsx) or drawings (.dxf)"),
    "validate": (_validate, "run the published cases"),
}


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        "copestone", description=DESCRIPTION, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    main.add_argument("--version", action="version", version=f"Copestone {VERSION}")
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (_, purpose) in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose.capitalize() + ".")
        if name != "validate":
            command.add_argument("file", type=Path, metavar="FILE")
            command.add_argument("--units", type=str.upper, choices=("US", "SI"), help="instead of the file's own")
        if name == "convert":
            command.add_argument("output", type=Path, metavar="OUT", help="ends in .copestone or .toml")
        if name in ("report", "export", "size", "validate"):
            command.add_argument("-o", "--output", type=Path, metavar="OUT", required=name in ("report", "export"))
        if name in ("check", "optimize"):
            command.add_argument("--json", action="store_true", help="print JSON instead of a table")
        if name in ("optimize", "size"):
            command.add_argument("--section", metavar="NAME", help="instead of the first")
        if name == "size":
            command.add_argument("--lock", action="append", default=[], metavar="KEY", help="keep this, as slab.width")
        if name == "export":
            command.add_argument("--quantities", action="store_true", help="a CSV file holds these instead of checks")
    return main


def run(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    gc.set_threshold(50_000)  # A command makes many objects and little garbage, so look for it less often.
    try:
        return COMMANDS[options.command][0](options)
    except InputError as error:
        print(f"copestone: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        raise
    except Exception as error:
        # Python's own status would be 1, which a script would take for a failing check.
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(frame.filename).name}, line {frame.lineno}"
        print(f"copestone: a fault in Copestone {VERSION} stopped it: {error!r} ({where})", file=sys.stderr)
        return FAULT
