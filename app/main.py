"""The `copestone` command. It loads Qt only to open the window."""

import gc
import os
import sys
from pathlib import Path

from copestone.core import cli
from copestone.core.cli import console

EXAMPLE_SHEETS = "copestone-example.pdf"


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def main() -> int:
    console.prepare_streams()
    # We use none, and looking for them reads every installed package's metadata.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    arguments = console.expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    commands = {*cli.COMMANDS, *cli.ALIASES}
    try:
        if len(arguments) > 1 or (arguments and (arguments[0] in commands or arguments[0].startswith("-"))):
            return cli.run(arguments)
        path = Path(arguments[0]) if arguments else None
        if not has_display():
            return _without_display(path)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return cli.FAIL
    except KeyboardInterrupt:
        return 130
    gc.disable()  # Loading makes no garbage, and the window collects its own.
    from copestone.app.application import run

    return run(path)


def _without_display(path: Path | None) -> int:
    from copestone.core.storage.examples import OPENING_EXAMPLE, example_path

    print("There is no display, so the window cannot open. The checks follow instead.\n")
    if path:
        return cli.run(["check", str(path)])
    example = str(example_path(OPENING_EXAMPLE))
    cli.run(["check", example])
    status = cli.run(["report", example, "-o", EXAMPLE_SHEETS])
    if status in (cli.PASS, cli.FAIL):
        print(f"The example's calculation sheets are in {Path(EXAMPLE_SHEETS).resolve()}")
    return status
