"""The licenses of everything in the stand-alone program, as one text."""

import json
import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from fontTools.ttLib import TTFont

QT_NOTICE = Path(__file__).resolve().with_name("qt-notice.txt")
_LICENSE = re.compile(r"(?i)(licen[cs]e|copying|notice)[^/]*(?<!\.py)(?<!\.pyc)$")


def text(modules: Iterable[str], font: Path, binaries: Iterable[str] = ()) -> str:
    """`modules` are the top-level names bundled, and `binaries` the libraries. A missing license stops the build."""
    owners = metadata.packages_distributions()
    # PyInstaller's loader is the program's own executable.
    names = {name for module in {*modules, "PyInstaller"} - {"copestone"} for name in owners.get(module, ())}
    qt = sorted(name for name in names if name.lower().startswith(("pyside6", "shiboken6")))
    parts = {f"Python {sys.version.split()[0]}": _python()} | _from_conda(Path(sys.base_prefix), binaries)
    if qt:
        notices = (_read(QT_NOTICE), _gnu("COPYING.LESSER"), _gnu("COPYING"))
        parts[", ".join(map(_title, qt))] = "\n\n".join(notices)
    parts |= {_title(name): _own(name) for name in sorted(names - set(qt), key=str.lower)}
    parts["DejaVu Sans"] = TTFont(font)["name"].getDebugName(13)
    contents = "".join(f"  {title}\n" for title in parts)
    bodies = "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{body.strip()}\n" for title, body in parts.items())
    return f"Copestone comes with the following, each under its own license.\n\n{contents}{bodies}"


def _title(name: str) -> str:
    return f"{name} {metadata.version(name)}"


def _read(path: Path) -> str:
    data = path.read_bytes()
    return "\n".join(data.decode("utf-16" if data[:2] == b"\xff\xfe" else "utf-8-sig", "replace").splitlines())


def _own(name: str) -> str:
    found = [Path(file.locate()) for file in metadata.files(name) or () if _LICENSE.search(file.as_posix())]
    if not found:
        sys.exit(f"{name} would be bundled, but it comes with no license. Leave it out in copestone.spec.")
    return "\n\n".join(dict.fromkeys(map(_read, found)))


def _gnu(name: str) -> str:
    """Qt's wheels lack the GNU texts. python-bidi, which we bundle too, comes with both."""
    for file in metadata.files("python-bidi") or ():
        if file.name == name:
            return _read(Path(file.locate()))
    sys.exit(f"Qt's license must be bundled, and python-bidi no longer has the text, {name}.")


def _python() -> str:
    """On Windows, python.org's text also covers the libraries that it comes with."""
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        for name in ("LICENSE.txt", "LICENSE_PYTHON.txt"):
            if (path := Path(folder, name)).exists():
                return _read(path)
    sys.exit("This Python has no LICENSE.txt to bundle.")


def _from_conda(prefix: Path, binaries: Iterable[str]) -> dict[str, str]:
    """The licenses of the packages that a conda Python's libraries, such as OpenSSL, came from."""
    bundled, found = {Path(name).name.lower() for name in binaries}, {}
    for record in sorted(prefix.glob("conda-meta/*.json")):
        package = json.loads(_read(record))
        if package["name"] == "python" or not bundled & {Path(name).name.lower() for name in package["files"]}:
            continue
        folder = Path(package["extracted_package_dir"], "info", "licenses")
        texts = [_read(path) for path in sorted(folder.glob("*")) if path.suffix.lower() not in (".rtf", ".docx")]
        if not texts and package["license"] != "blessing":  # SQLite has a blessing in place of a license.
            sys.exit(f"{package['name']} would be bundled, but its license is not in {folder}.")
        found[f"{package['name']} {package['version']}"] = "\n\n".join(texts) or "It is in the public domain."
    return found
