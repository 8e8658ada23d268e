"""The stand-alone program as a .deb, with its menu entry and file type."""

import getpass
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

FILES = Path(__file__).resolve().parent / "linux"
CONTROL = """\
Package: copestone
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {size}
Depends: {depends}
Recommends: fonts-dejavu-core, hicolor-icon-theme, shared-mime-info
Section: science
Priority: optional
Description: design of roadside barriers, moment slabs and MSE walls
 Draw a cross-section, watch its checks follow, lay it along a wall, and
 print calculation sheets.
"""


def package(program: Path, icon: Path, version: str, work: Path) -> Path:
    """`work` holds icon.png. The .deb is left beside the folder `program`."""
    root = work / "deb"
    lay_out(program, icon, work / "icon.png", root)
    architecture = _output("dpkg", "--print-architecture").strip()
    size = sum(path.lstat().st_size for path in root.rglob("*")) // 1024
    needs = ", ".join(depends(program))
    control = CONTROL.format(version=version, architecture=architecture, maintainer=builder(), size=size, depends=needs)
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    for path in (root, *root.rglob("*")):  # Whatever the builder's umask, every user must be able to run it.
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)
    target = program.with_name(f"copestone_{version}_{architecture}.deb")
    _output("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", root, target)
    return target


def builder() -> str:
    """Debian's maintainer is whoever makes the package: as Debian's tools, Git or this machine knows them."""

    def known(variable: str, key: str) -> str:
        from_git = _output("git", "config", key, check=False) if shutil.which("git") else ""
        return " ".join((os.environ.get(variable) or from_git).split())

    name, address = known("DEBFULLNAME", "user.name"), known("DEBEMAIL", "user.email")
    return f"{name or getpass.getuser()} <{address or f'{getpass.getuser()}@{platform.node()}'}>"


def lay_out(program: Path, drawing: Path, picture: Path, root: Path) -> None:
    shutil.copytree(program, root / "opt" / "copestone", symlinks=True)
    # dpkg's own triggers refresh the menus, icons and file types.
    for source, target in (
        (FILES / "copestone.desktop", "applications/copestone.desktop"),
        (FILES / "copestone.xml", "mime/packages/copestone.xml"),
        (drawing, "icons/hicolor/scalable/apps/copestone.svg"),
        (picture, "icons/hicolor/256x256/apps/copestone.png"),
        (program / "_internal" / "licenses.txt", "doc/copestone/copyright"),
    ):
        place = root / "usr" / "share" / target
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, place)
    (root / "usr" / "bin").mkdir()
    (root / "usr" / "bin" / "copestone").symlink_to("../../opt/copestone/copestone")


def depends(program: Path) -> list[str]:
    """The packages of the libraries that the program links to and does not hold."""
    libraries = [path for path in program.rglob("*.so*") if path.is_file()]
    headers = _output("objdump", "--private-headers", program / "copestone", *libraries)
    needed = set(re.findall(r"NEEDED\s+(\S+)", headers)) - {path.name for path in libraries}
    # A library that is not on this machine serves only a plug-in that Qt can do without.
    owners = _output("dpkg-query", "--search", *(f"*/lib/*-linux-*/{name}" for name in needed), check=False)
    packages = set(re.findall(r"(?m)^([a-z0-9.+-]+)(?::\w+)?: /(?:usr/)?lib/[^/]+/[^/]+$", owners)) - {"libc6"}
    return [f"libc6 (>= {platform.libc_ver()[1]})", *sorted(packages)]


def _output(*command: str | Path, check: bool = True) -> str:
    errors = None if check else subprocess.DEVNULL
    return subprocess.run(command, check=check, stdout=subprocess.PIPE, stderr=errors, text=True).stdout
