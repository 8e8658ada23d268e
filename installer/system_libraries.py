"""The Linux libraries that Qt needs and its wheels leave out. Standard library only."""

from __future__ import annotations

import ctypes
import os
import shlex
import shutil
import subprocess
import sys

# Each library, with its package on Debian and Ubuntu.
OFFSCREEN = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
ON_SCREEN = {
    **OFFSCREEN,
    "libX11-xcb.so.1": "libx11-xcb1",
    "libcups.so.2": "libcups2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def require(libraries: dict[str, str]) -> None:
    """Installs those that are missing, or exits with the command that would."""
    if sys.platform != "linux":
        return
    missing = {name: package for name, package in libraries.items() if not loads(name)}
    if missing:
        # RPM systems find a package by the library that it provides.
        install(f"Qt needs {', '.join(missing)}", list(missing.values()), [f"{name}()(64bit)" for name in missing])


def install(need: str, debian: list[str], rpm: list[str]) -> None:
    commands = _commands(debian, rpm)
    if not commands:
        sys.exit(f"{need}. Use your system's package manager to install what is missing, then run this again.")
    prefix = _as_root()
    if prefix is not None:
        print(f"{need}. Installing…", file=sys.stderr, flush=True)
        quiet = ["env", "DEBIAN_FRONTEND=noninteractive"]
        # One unreachable source fails an update of the lists, though the install may still work.
        statuses = [subprocess.call([*prefix, *quiet, *command], stdout=sys.stderr) for command in commands]
        if statuses[-1] == 0:
            return
    by_hand = " && ".join(shlex.join(["sudo", *command]) for command in commands)
    sys.exit(f"{need}. Run this command, then try again:\n\n    {by_hand}\n")


def _commands(debian: list[str], rpm: list[str]) -> list[list[str]]:
    if shutil.which("apt-get"):
        return [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *debian]]
    manager = next(filter(shutil.which, ("dnf", "zypper")), None)
    return [[manager, "install", "-y", *rpm]] if manager else []


def _as_root() -> list[str] | None:
    """The words that run a command as root without asking for a password, if there are any."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.call(["sudo", "-n", "true"], stderr=subprocess.DEVNULL) == 0:
        return ["sudo", "-n"]
    return None
