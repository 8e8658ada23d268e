"""Builds the stand-alone program and this system's installer into dist/. Run it as `installer/launch.py build`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import debian
import icons
import nsis
from copestone.core.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / sys.platform
# Linux can build the Windows program too, and the two must not mix.
DIST = ROOT / "dist" / "windows" if sys.platform == "win32" else ROOT / "dist"


def freeze() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    # PyInstaller cannot follow an editable install, so it is given the package laid out plainly.
    for name in ("core", "app", "resources"):
        shutil.copytree(ROOT / name, WORK / "source" / "copestone" / name, ignore=shutil.ignore_patterns("__pycache__"))
    (WORK / "source" / "copestone" / "__init__.py").touch()
    icons.write(ROOT / "resources" / "icon.svg", WORK)
    # conda's Python keeps SQLite and OpenSSL here.
    if (libraries := Path(sys.base_prefix, "Library", "bin")).is_dir():
        os.environ["PATH"] = f"{libraries}{os.pathsep}{os.environ['PATH']}"
    options: list[str | Path] = ["--noconfirm", "--log-level", "WARN", "--distpath", DIST, "--workpath", WORK]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "copestone.spec"], check=True)


def for_linux() -> Path:
    if not shutil.which("dpkg-deb"):
        print("This system has no dpkg-deb, so there is no .deb. The folder runs as it is.")
        return DIST / "copestone"
    return debian.package(DIST / "copestone", ROOT / "resources" / "icon.svg", VERSION, WORK)


def for_windows() -> Path:
    import windows_libraries

    if missing := windows_libraries.missing(DIST / "copestone"):
        sys.exit("The build failed, because the program would lack:\n  " + "\n  ".join(missing))
    if not nsis.compiler():
        print("NSIS is not installed here, so this step makes no installer. The folder runs as it is.")
        return DIST / "copestone"
    return nsis.package(DIST / "copestone", WORK / "icon.ico", VERSION)


def for_macos() -> Path:
    image, folder = DIST / f"copestone-{VERSION}.dmg", WORK / "image"
    shutil.copytree(DIST / "Copestone.app", folder / "Copestone.app", symlinks=True)
    (folder / "Applications").symlink_to("/Applications")
    subprocess.run(["hdiutil", "create", "-ov", "-volname", "Copestone", "-srcfolder", folder, image], check=True)
    return image


if __name__ == "__main__":
    try:
        freeze()
        print("Built", {"win32": for_windows, "darwin": for_macos}.get(sys.platform, for_linux)())
    except subprocess.CalledProcessError:
        sys.exit("The build failed. The message above gives the cause.")
