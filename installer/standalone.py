"""Builds the stand-alone program and this system's installer into dist/. Run it as `installer/launch.py build`."""

import shutil
import subprocess
import sys
from pathlib import Path

import debian
import icons
from copestone.core.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "standalone"
DIST = ROOT / "dist"


def freeze() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    # PyInstaller cannot follow an editable install, so it is given the package laid out plainly.
    for name in ("core", "app", "resources"):
        shutil.copytree(ROOT / name, WORK / "source" / "copestone" / name, ignore=shutil.ignore_patterns("__pycache__"))
    (WORK / "source" / "copestone" / "__init__.py").touch()
    icons.write(ROOT / "resources" / "icon.svg", WORK)
    options: list[str | Path] = ["--noconfirm", "--log-level", "WARN", "--distpath", DIST, "--workpath", WORK]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "copestone.spec"], check=True)


def for_linux() -> Path:
    if not shutil.which("dpkg-deb"):
        print("This system has no dpkg-deb, so there is no .deb. The folder runs as it is.")
        return DIST / "copestone"
    return debian.package(DIST / "copestone", ROOT / "resources" / "icon.svg", VERSION, WORK)


def for_windows() -> Path:
    compiler = shutil.which("iscc") or shutil.which("iscc", path=r"C:\Program Files (x86)\Inno Setup 6")
    if not compiler:
        print("Install Inno Setup 6.3 or later to get a set-up program. The folder runs as it is.")
        return DIST / "copestone"
    subprocess.run([compiler, "/Q", f"/DVersion={VERSION}", HERE / "windows" / "copestone.iss"], check=True)
    return DIST / f"copestone-{VERSION}-setup.exe"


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
