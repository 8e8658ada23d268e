"""The commands that need no display."""

import argparse
import gc
import sys
import traceback
from collections.abc import Callable
from pathlib import Path

from copestone.core.cli import checking, designing
from copestone.core.cli.options import BAD_INPUT, FAIL, FAULT, PASS
from copestone.core.errors import InputError
from copestone.core.version import VERSION

__all__ = ["ALIASES", "BAD_INPUT", "COMMANDS", "FAIL", "FAULT", "PASS", "parser", "run"]

DESCRIPTION = "Design concrete roadside barriers, their moment slabs, and the MSE walls under them."
EPILOG = """`copestone [FILE]` opens the window. FILE is a project (.copestone) or a design file (.toml).
Exit status: 0 when every check passes, 1 when one fails or is incomplete, 2 for input that cannot be used,
3 for a fault in the program."""


COMMANDS: dict[str, tuple[Callable[[argparse.Namespace], int], str]] = {
    "new": (checking.new, "start a project or a design file from a template"),
    "check": (checking.check, "print every check"),
    "report": (checking.report, "write the calculation sheets"),
    "convert": (checking.convert, "turn a project file into a design file, or the other way"),
    "optimize": (designing.optimize, "search for the cheapest barrier that passes inside a unit"),
    "size": (designing.size, "size a whole section so that every check passes"),
    "fix": (designing.fix, "print the smallest changes that would fix each failing check"),
    "study": (designing.study, "print the ratios as one input runs over a range"),
    "compare": (designing.compare, "set sections side by side, or one section under each impact basis"),
    "export": (checking.export, "write checks and quantities (.csv, .xlsx) or drawings (.dxf)"),
    "validate": (checking.validate, "run the published cases"),
}
# Other names that a command answers to.
ALIASES = {"mend": "fix"}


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
        if name == "new":
            command.add_argument("template", metavar="TEMPLATE", help="as txdot-sstr; an unknown name lists them all")
            command.add_argument("--units", type=str.upper, choices=("US", "SI"), help="instead of the template's own")
        elif name != "validate":
            command.add_argument("file", type=Path, metavar="FILE")
            command.add_argument("--units", type=str.upper, choices=("US", "SI"), help="instead of the file's own")
        if name in ("new", "convert"):
            command.add_argument("output", type=Path, metavar="OUT", help="ends in .copestone or .toml")
        if name in ("report", "export", "size", "compare", "validate"):
            command.add_argument("-o", "--output", type=Path, metavar="OUT", required=name in ("report", "export"))
        if name in ("check", "optimize"):
            command.add_argument("--json", action="store_true", help="print JSON instead of a table")
        if name in ("optimize", "size", "fix", "study"):
            command.add_argument("--section", metavar="NAME", help="instead of the first")
        if name == "compare":
            command.add_argument("--section", action="append", metavar="NAME", help="two or more, to compare them")
        if name == "study":
            command.add_argument("key", metavar="KEY", help="the input, as slab.width")
            command.add_argument("low", metavar="FROM", help="with its unit, as 3ft")
            command.add_argument("high", metavar="TO")
            command.add_argument("--points", type=int, default=9, metavar="N")
        if name == "size":
            command.add_argument("--lock", action="append", default=[], metavar="KEY", help="keep this, as slab.width")
        if name == "export":
            command.add_argument("--quantities", action="store_true", help="a CSV file holds these instead of checks")
    return main


def run(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    gc.set_threshold(50_000)  # A command makes many objects and little garbage, so look for it less often.
    try:
        return int(options.perform(options))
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
