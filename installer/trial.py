"""Tries an installed Copestone on its main job, in an empty folder: `python installer/trial.py PROGRAM`.

The program gets an empty PATH and home, so it can lean on no Python and no settings. Linux needs a display or xvfb-run.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "resources" / "examples"
KEPT = ("DISPLAY", "XAUTHORITY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "SYSTEMROOT", "TEMP", "LANG")
STARTS = {"sheets.pdf": b"%PDF", "checks.xlsx": b"PK", "drawings.dxf": b"  0"}


def trial(program: Path, folder: Path) -> None:
    environment = {name: os.environ[name] for name in KEPT if name in os.environ}
    environment |= dict.fromkeys(("PATH", "HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"), str(folder))
    environment["COPESTONE_QUIT_WHEN_READY"] = "1"

    def run(*arguments: str, statuses: tuple[int, ...] = (0,)) -> bytes:
        print(" ", program.name, *arguments, flush=True)
        done = subprocess.run([program, *arguments], cwd=folder, env=environment, capture_output=True, timeout=600)
        if done.returncode not in statuses or b"Traceback" in done.stderr:
            sys.exit(f"It ended with status {done.returncode}:\n{done.stderr.decode(errors='replace')}")
        return done.stdout

    shutil.copy(EXAMPLES / "barrier-on-a-wall.toml", folder / "design.toml")
    shutil.copy(EXAMPLES / "ramp-wall.toml", folder / "ramp.toml")
    checked = json.loads(run("check", "design.toml", "--json"))
    run("convert", "design.toml", "project.copestone")
    if not checked["sections"][0]["checks"] or json.loads(run("check", "project.copestone", "--json")) != checked:
        sys.exit("The project file does not give the design file's results.")
    # Each of these loads libraries or data that the others do not.
    run("check", "ramp.toml", statuses=(0, 1))
    run("report", "project.copestone", "-o", "sheets.pdf")
    run("export", "project.copestone", "-o", "checks.xlsx")
    run("export", "project.copestone", "-o", "drawings.dxf")
    run("validate")
    for name, start in STARTS.items():
        if not (folder / name).read_bytes().startswith(start):
            sys.exit(f"{name} is not the kind of file that its name says.")
    if not any(name in environment for name in ("DISPLAY", "WAYLAND_DISPLAY")) and sys.platform == "linux":
        sys.exit("There is no display to open the window on. Run this under xvfb-run.")
    run()
    run("project.copestone")
    for log in folder.rglob("copestone.log"):
        if "Traceback" in (text := log.read_text(encoding="utf-8", errors="replace")):
            sys.exit(f"The window logged an error:\n{text}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        trial(Path(sys.argv[1]).absolute(), Path(scratch))
    print("  The main job ran.")
