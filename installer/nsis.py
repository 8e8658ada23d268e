"""The stand-alone Windows program as an installer, with its Start menu entry, file type and uninstaller."""

import shutil
import subprocess
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent / "windows" / "copestone.nsi"


def compiler() -> str | None:
    return shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")


def package(program: Path, icon: Path, version: str) -> Path:
    """The installer is left beside the folder `program`."""
    target = program.with_name(f"copestone-{version}-setup.exe")
    size = sum(path.stat().st_size for path in program.rglob("*")) // 1024
    given = {"VERSION": version, "PROGRAM": program, "ICON": icon, "SIZE": size, "OUTPUT": target}
    defines = [f"-D{name}={value}" for name, value in given.items()]
    subprocess.run([compiler() or "makensis", "-V2", "-WX", *defines, SCRIPT], check=True)
    return target
