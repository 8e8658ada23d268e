"""The licenses of everything in the stand-alone program, as one text."""

import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from urllib.request import urlopen

from fontTools.ttLib import TTFont

QT_NOTICE = Path(__file__).resolve().with_name("qt-notice.txt")
_LICENSE = re.compile(r"(?i)(licen[cs]e|copying|notice)[^/]*(?<!\.py)(?<!\.pyc)$")


def text(modules: Iterable[str], font: Path) -> str:
    """`modules` are the top-level names that were bundled. One whose license cannot be found stops the build."""
    owners = metadata.packages_distributions()
    # PyInstaller's loader is the program's own executable.
    names = {name for module in {*modules, "PyInstaller"} - {"copestone"} for name in owners.get(module, ())}
    qt = sorted(name for name in names if name.lower().startswith(("pyside6", "shiboken6")))
    parts = {f"Python {sys.version.split()[0]}": _python()}
    if qt:
        notices = (_read(QT_NOTICE), _gnu("LGPL-3"), _gnu("GPL-3"))
        parts[", ".join(map(_title, qt))] = "\n\n".join(notices)
    parts |= {_title(name): _own(name) for name in sorted(names - set(qt), key=str.lower)}
    parts["DejaVu Sans"] = TTFont(font)["name"].getDebugName(13)
    contents = "".join(f"  {title}\n" for title in parts)
    bodies = "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{body.strip()}\n" for title, body in parts.items())
    return f"Copestone comes with the following, each under its own license.\n\n{contents}{bodies}"


def _title(name: str) -> str:
    return f"{name} {metadata.version(name)}"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _own(name: str) -> str:
    found = [Path(file.locate()) for file in metadata.files(name) or () if _LICENSE.search(file.as_posix())]
    if not found:
        sys.exit(f"{name} would be bundled, but it comes with no license. Leave it out in copestone.spec.")
    return "\n\n".join(dict.fromkeys(map(_read, found)))


def _gnu(name: str) -> str:
    """Qt's wheels lack these texts. Debian has them, and other systems fetch them from their publisher."""
    if (path := Path("/usr/share/common-licenses", name)).exists():
        return _read(path)
    address = f"https://www.gnu.org/licenses/{name.lower()}.0.txt"
    try:
        with urlopen(address, timeout=60) as page:
            return str(page.read().decode())
    except OSError as error:
        sys.exit(f"Qt's license must be bundled, and {address} could not be read: {error}")


def _python() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return _read(path)
    sys.exit("This Python has no LICENSE.txt to bundle.")
