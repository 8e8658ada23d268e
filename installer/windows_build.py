"""Builds the Windows installer into dist/windows, and tries it, under Wine. Run it as `installer/launch.py windows`."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pefile

import nsis
from copestone.core.version import VERSION
from wine import ROOT, Wine, require_tools

# What differs most on Windows: saving, locking, and the command line. A kill at each line is too slow there.
TESTS = ("tests/core/storage/test_saving.py", "tests/core/storage/test_format_1.py", "tests/core/cli/test_console.py")
NOTICES = ("Python 3", "openssl", "libffi", "libexpat", "bzip2", "liblzma", "vc14_runtime", "PySide6")
_OPENS = r"HKCU\Software\Classes\Copestone.Project\shell\open\command"
_KEYS = (
    _OPENS,
    r"HKCU\Software\Classes\.copestone",
    r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Copestone",
)


def say(text: str) -> None:
    print(text.rstrip(), flush=True)


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"It is not true that {claim}.")


def build(wine: Wine) -> Path:
    say(wine.run(wine.python, ROOT / "installer" / "standalone.py"))
    return nsis.package(ROOT / "dist" / "windows" / "copestone", ROOT / "build" / "win32" / "icon.ico", VERSION)


def try_installer(wine: Wine, installer: Path) -> None:
    wine.run(installer, "/S")
    (folder,) = wine.drive.glob("users/*/AppData/Local/Programs/Copestone")
    shortcuts = list(wine.drive.glob("users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Copestone.lnk"))
    expect(shortcuts, "the Start menu has an entry")
    expect('copestone-window.exe" "%1"' in wine.run("reg", "query", _OPENS), "a project opens in the window")
    for program in (installer, folder / "copestone.exe", folder / "copestone-window.exe"):
        expect(_version(program) == VERSION, f"{program.name} states its version")
    notices = (folder / "licenses.txt").read_text(encoding="utf-8")
    for name in NOTICES:
        expect(f"\n  {name}" in notices, f"licenses.txt has the notice of {name}")
    say(wine.run(wine.python, ROOT / "installer" / "trial.py", folder / "copestone.exe"))

    stale, own = folder / "_internal" / "older.dll", folder / "wall.copestone"
    stale.touch()
    own.touch()
    wine.run(installer, "/S")
    expect(not stale.exists(), "an upgrade removes the older libraries")
    wine.run(folder / "uninstall.exe", "/S")
    subprocess.run(["wineserver", "--wait"], env=wine.environment, timeout=600)  # It hands over to a copy of itself.
    expect(list(folder.iterdir()) == [own], "the uninstaller removes the program and leaves the user's files")
    expect(not shortcuts[0].exists(), "the uninstaller removes the Start menu entry")
    for key in _KEYS:
        wine.run("reg", "query", key, statuses=(1,))


def _version(program: Path) -> str:
    with pefile.PE(program, fast_load=True) as file:
        file.parse_data_directories([pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_RESOURCE"]])
        high, low = file.VS_FIXEDFILEINFO[0].FileVersionMS, file.VS_FIXEDFILEINFO[0].FileVersionLS
    return f"{high >> 16}.{high & 0xFFFF}.{low >> 16}"


def main() -> None:
    require_tools()
    with tempfile.TemporaryDirectory() as folder, Wine(Path(folder)) as wine:
        say("Setting up Windows's Python under Wine…")
        wine.set_up()
        say(wine.run(wine.python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-k", "not each_line", *TESTS))
        say("Building…")
        installer = build(wine)
        say("Installing it, running the main job, upgrading and uninstalling…")
        try_installer(wine, installer)
    say(f"Built and tried {installer}")


if __name__ == "__main__":
    try:
        main()
    except subprocess.SubprocessError as error:
        sys.exit(f"The build failed: {error}")
