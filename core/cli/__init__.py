"""The commands that need no display."""

import argparse
import gc
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from copestone.core.cli import checking, designing, import_flags, importing
from copestone.core.cli.options import BAD_INPUT, FAIL, FAULT, PASS
from copestone.core.errors import InputError
from copestone.core.version import VERSION

__all__ = ["ALIASES", "BAD_INPUT", "COMMANDS", "FAIL", "FAULT", "PASS", "parser", "run"]

DESCRIPTION = "Design concrete roadside barriers, their moment slabs, and the MSE walls under them."
EPILOG = """`copestone [FILE]` opens the window. FILE is a project file (.copestone) or a design file (.toml).
Exit status: 0 when every check passes, 1 when one fails or is incomplete, 2 for input that cannot be used,
3 for an internal error."""


class Command(NamedTuple):
    perform: Callable[[argparse.Namespace], int]
    purpose: str


COMMANDS = {
    "new": Command(checking.new, "start a project file or a design file from a template"),
    "check": Command(checking.check, "print the result of every check"),
    "report": Command(checking.report, "write the calculation sheets"),
    "plans": Command(checking.plans, "write the plan set, with its bar and panel schedules"),
    "convert": Command(checking.convert, "convert a project file to a design file, or the reverse"),
    "optimize": Command(designing.optimize, "search for the lowest-cost barrier that passes"),
    "size": Command(designing.size, "size a whole section, or design a whole wall, so that every check passes"),
    "fix": Command(designing.fix, "print the smallest changes that would fix each failing check"),
    "study": Command(designing.study, "print the demand/capacity ratios as one input varies over a range"),
    "compare": Command(designing.compare, "compare sections, or one section under each impact basis or code edition"),
    "import": Command(importing.run_import, "read a wall profile, a barrier's outline or a crash record"),
    "export": Command(checking.export, "write checks and quantities (.csv, .xlsx) or drawings (.dxf)"),
    "schedule": Command(checking.schedule, "print each wall's panel and reinforcement schedule"),
    "validate": Command(checking.validate, "compare the program's results with published examples"),
}

# Other names that a command answers to.
ALIASES = {"mend": "fix"}

# What -o writes, for each command that takes it.
_OUTPUTS = {
    "report": "the sheets to write (.pdf)",
    "plans": "the plans to write: .pdf, .dxf, or .zip for a DXF file of each sheet",
    "export": "the file to write (.csv, .xlsx or .dxf)",
    "schedule": "write the schedule to this file (.csv or .xlsx) instead of printing its tables",
    "size": "also save the project with the sized section or wall (.copestone or .toml)",
    "compare": "also write the comparison as a sheet (.pdf)",
    "validate": "also write the results as sheets (.pdf)",
}


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        "copestone", description=DESCRIPTION, epilog=EPILOG, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    main.add_argument("--version", action="version", version=f"Copestone {VERSION}")
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (perform, purpose) in COMMANDS.items():
        aliases = [alias for alias, meant in ALIASES.items() if meant == name]
        command = commands.add_parser(name, aliases=aliases, help=purpose, description=purpose.capitalize() + ".")
        command.set_defaults(perform=perform)
        if name == "import":
            import_flags.add_kinds(command)
        else:
            _add_arguments(name, command.add_argument)
    return main


def _add_arguments(name: str, add: Callable[..., object]) -> None:
    if name == "new":
        add("template", metavar="TEMPLATE", help="such as txdot-sstr; an unknown name lists them all")
        add("--units", type=str.upper, choices=("US", "SI"), help="use these units instead of the template's")
    elif name != "validate":
        add("file", type=Path, metavar="FILE", help="a project file (.copestone) or a design file (.toml)")
        add("--units", type=str.upper, choices=("US", "SI"), help="use these units instead of the file's")
    if name == "check":
        add("others", type=Path, nargs="*", metavar="FILE", help="more files, each checked under its own name")
    if name in ("new", "convert"):
        add("output", type=Path, metavar="OUT", help="the file to write (.copestone or .toml)")
    if name in _OUTPUTS:
        add(
            "-o",
            "--output",
            type=Path,
            metavar="OUT",
            required=name in ("report", "plans", "export"),
            help=_OUTPUTS[name],
        )
    if name in ("check", "optimize", "schedule"):
        add("--json", action="store_true", help="print JSON instead of a table")
    if name in ("optimize", "size", "fix", "study"):
        add("--section", metavar="NAME", help="the section to use (default: the first)")
    if name == "report":
        lengths = ("summary", "standard", "full")
        add(
            "--length",
            type=str.lower,
            choices=lengths,
            default="standard",
            help="standard unless given",
        )
        add("--revision", metavar="NAME", help="print this revision instead of the project as it stands")
        add("--since", metavar="NAME", help="also print what has changed since this revision")
        add("--library", type=Path, metavar="FILE", help="the office's library, for the values that it has confirmed")
    if name == "compare":
        add("--section", action="append", metavar="NAME", help="a section to compare; repeat it for each one")
        add("--editions", action="store_true", help="compare the code editions for one section with a wall")
    if name == "study":
        add("key", metavar="KEY", help="the input to vary, such as slab.width; an unknown key lists them all")
        add("low", metavar="FROM", help="the first value, with its unit, such as 3ft")
        add("high", metavar="TO", help="the last value, with its unit")
        add("--points", type=int, default=9, metavar="N", help="the number of values to try (default: 9)")
    if name == "fix":
        add("--layout", metavar="NAME", help="the layout to use (default: all of them, unless a section is named)")
    if name == "size":
        add("--layout", metavar="NAME", help="design this whole wall instead; its locks are pad, joints and panel")
        add("--lock", action="append", default=[], metavar="KEY", help="leave this size unchanged, such as slab.width")
    if name == "schedule":
        add("--bars", action="store_true", help="give the bar schedule instead")
    if name == "plans":
        add("--paper", choices=("11x17", "A3"), help="default: 11x17 if the sheets are Letter, and A3 if they are A4")
    if name == "export":
        add("--quantities", action="store_true", help="write the quantities to a CSV file instead of the checks")


def run(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    gc.set_threshold(50_000)  # A command makes many objects and little garbage, so look for it less often.
    try:
        status = int(options.perform(options))
        print(end="", flush=True)  # A closed pipe must show now, and not as Python exits.
        return status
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
