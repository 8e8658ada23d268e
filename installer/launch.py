"""Sets Copestone up in .venv, then runs it. Needs only Python 3.11 or later.

python3 installer/launch.py [FILE]       open the window
python3 installer/launch.py COMMAND ...  run the command line, as in: check wall.toml
python3 installer/launch.py test [...]   run the tests; further arguments go to pytest
python3 installer/launch.py build        build the stand-alone program into dist/
python3 installer/launch.py windows      on Debian, build the Windows installer under Wine, and try it there
python3 installer/launch.py setup        install everything that a developer needs, and run nothing
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import system_libraries

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
LOCK = "requirements.lock"
EXTRAS = {"test": {"test"}, "build": {"package"}, "windows": {"package"}, "setup": {"test", "lint", "package"}}
# These never load Qt.
COMMANDS = (
    "new",
    "check",
    "report",
    "plans",
    "convert",
    "optimize",
    "size",
    "fix",
    "mend",
    "study",
    "compare",
    "import",
    "export",
    "schedule",
    "validate",
)


def say(text: str) -> None:
    # Standard output is kept for the program, which may be printing JSON.
    print(text, file=sys.stderr, flush=True)


def make_environment() -> None:
    if PYTHON.exists() and subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL) == 0:
        return
    if not importlib.util.find_spec("ensurepip"):  # Debian and Ubuntu ship it apart.
        package = f"python3.{sys.version_info.minor}-venv"
        system_libraries.install("Python needs its venv module", [package], ["python3-pip"])
    say(f"Making {VENV}…")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
        sys.exit(f"{VENV} could not be made. The message above gives the cause.")


def install(extras: set[str]) -> None:
    """Runs pip only if the requirements, the checkout's place or the extras have changed."""
    stamp = VENV / "copestone-installed"
    state = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + (ROOT / LOCK).read_bytes())
    before = stamp.read_text(encoding="ascii").split() if PYTHON.exists() and stamp.exists() else []
    if before[:1] == [state.hexdigest()] and extras <= set(before):
        return
    make_environment()
    extras = extras | (set(before) & EXTRAS["setup"])
    say("Installing Copestone and its libraries. The first time takes a few minutes…")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    pip += ["--editable", f".[{','.join(sorted(extras))}]" if extras else "."]
    if subprocess.call([*pip, "--constraint", LOCK], cwd=ROOT, stdout=sys.stderr):
        say(f"The versions in {LOCK} could not be installed here. Trying the newest that suit…")
        if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
            sys.exit("The libraries could not be installed. The message above gives the cause.")
    stamp.write_text(" ".join([state.hexdigest(), *sorted(extras)]), encoding="ascii")


def libraries_for(arguments: list[str]) -> dict[str, str]:
    first = arguments[0] if arguments else ""
    if first in EXTRAS:
        return system_libraries.OFFSCREEN if first == "test" else system_libraries.ON_SCREEN
    if first in COMMANDS or first.startswith("-"):
        return {}
    if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        return system_libraries.ON_SCREEN
    return system_libraries.OFFSCREEN if os.environ.get("QT_QPA_PLATFORM") else {}


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Copestone needs Python 3.11 or later. This is Python {sys.version.split()[0]}.")
    task = arguments[0] if arguments else ""
    if task in ("-h", "--help"):
        print(__doc__)
        return 0
    system_libraries.require(libraries_for(arguments))
    if task == "build" and sys.platform == "linux" and not shutil.which("objdump"):
        system_libraries.install("PyInstaller needs objdump", ["binutils"], ["binutils"])
    install(EXTRAS.get(task, set()))
    if task == "setup":
        return 0
    if task == "test":
        offscreen = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT, env=offscreen)
    if task == "build":
        return subprocess.call([PYTHON, ROOT / "installer" / "standalone.py"], cwd=ROOT)
    if task == "windows":
        return subprocess.call([PYTHON, ROOT / "installer" / "windows_build.py"], cwd=ROOT)
    # -P keeps the current folder, which may hold anything, off the import path.
    return subprocess.call([PYTHON, "-P", "-m", "copestone.app", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
