"""Windows's Python and Copestone's libraries, under Wine on Debian. It takes about 2 GB."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import system_libraries
from windows_libraries import imports

ROOT = Path(__file__).resolve().parents[1]
PYTHON_VERSION = "3.11.16"
ICU = 78
_TOOLS = {
    "wine": "wine wine64",
    "makensis": "nsis",
    "x86_64-w64-mingw32-ld": "binutils-mingw-w64-x86-64",
    "Xvfb": "xvfb",
}
# pip judges a requirement's markers by this machine, so it must be told what only Windows needs.
_ONLY_ON_WINDOWS = ("colorama", "pywin32-ctypes")
_COLOR_FUNCTIONS = ("OpenColorProfileW", "CloseColorProfile", "GetColorProfileFromHandle", "WcsCreateIccProfile")


def require_tools() -> None:
    if missing := [tool for tool in _TOOLS if not shutil.which(tool)]:
        packages = [package for tool in missing for package in _TOOLS[tool].split()]
        system_libraries.install(f"The Windows build needs {', '.join(missing)}", packages, packages)
    if not shutil.which("micromamba"):
        sys.exit("The Windows build needs micromamba, to get Windows's Python from conda-forge.")


class Wine:
    """A Windows of its own in `folder`, with a screen. Every program in it ends with the `with` block."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.home = folder, folder / "python"
        self.drive = folder / "prefix" / "drive_c"
        self.python = self.home / "python.exe"
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "QT_"))}
        self.environment |= {
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=;ucrtbase,mscms=n,b",
        }

    def __enter__(self) -> "Wine":
        screen = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1440x900x24"]
        self._screen = subprocess.Popen(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self._screen.stdout
        self.environment["DISPLAY"] = f":{self._screen.stdout.readline().strip()}"
        return self

    def __exit__(self, *_: object) -> None:
        subprocess.run(["wineserver", "-k"], env=self.environment)
        self._screen.terminate()
        self._screen.wait()

    def run(self, *command: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
        """Wine's programs need a pipe for their output. It ends only when Wine's own services have."""
        done = subprocess.run(
            ["wine", *command],
            cwd=ROOT,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=3000,
        )
        text = done.stdout.decode(errors="replace").replace("\r", "")
        if done.returncode not in statuses:
            sys.exit(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{text}")
        return text

    def set_up(self) -> None:
        self._from_conda(self.home, f"python={PYTHON_VERSION}")
        for name in ("lib", "bin"):  # These are for Linux, and clash with Lib.
            shutil.rmtree(self.home / name, ignore_errors=True)
        self._install_libraries()
        self.run("wineboot", "--init")
        self.run("winecfg", "-v", "win10")
        self._fill_gaps()

    def _from_conda(self, prefix: Path, *packages: str) -> None:
        create = ["micromamba", "create", "--quiet", "--yes", "--platform", "win-64", "--prefix", str(prefix)]
        channel = ["--override-channels", "--channel", "conda-forge"]
        subprocess.run([*create, *channel, *packages], env={**os.environ, "CONDA_OVERRIDE_WIN": "10"}, check=True)

    def _install_libraries(self) -> None:
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        extras = project["optional-dependencies"]
        wanted = [*project["dependencies"], *extras["test"], *extras["package"], *_ONLY_ON_WINDOWS]
        packages = self.home / "Lib" / "site-packages"
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
        pip += ["--target", str(packages), "--upgrade", "--only-binary", ":all:", "--platform", "win_amd64"]
        pip += ["--python-version", PYTHON_VERSION, "--constraint", str(ROOT / "requirements.lock")]
        subprocess.run([*pip, *wanted], check=True)
        (packages / "copestone").mkdir()
        for name in ("core", "app", "resources"):
            (packages / "copestone" / name).symlink_to(ROOT / name)

    def _fill_gaps(self) -> None:
        """Windows has these, and Wine 8 does not. windows_libraries.py keeps them out of the program."""
        system = self.drive / "windows" / "system32"
        shutil.copy(self.home / "ucrtbase.dll", system)  # NumPy needs crealf.
        self._stand_in(system / "bcryptprimitives.dll", ["ProcessPrng=advapi32.SystemFunction036"])
        self._stand_in(system / "mscms.dll", [f"{name}=nothing" for name in _COLOR_FUNCTIONS])
        self._from_conda(icu := self.folder / "icu", "--no-deps", f"icu={ICU}")
        for name in (f"icuuc{ICU}.dll", f"icudt{ICU}.dll"):
            shutil.copy(icu / "Library" / "bin" / name, system)
        used = imports(self.home / "Lib" / "site-packages" / "PySide6" / "Qt6Core.dll")["icuuc.dll"]
        self._stand_in(system / "icuuc.dll", [f"{name}=icuuc{ICU}.{name}_{ICU}" for name in used])

    def _stand_in(self, library: Path, exports: list[str]) -> None:
        """A library whose functions pass the call on, or return zero."""
        code, listing = self.folder / "nothing.o", self.folder / "exports.def"
        source = b".globl nothing\nnothing: xor %eax, %eax\nret\n"
        subprocess.run(["x86_64-w64-mingw32-as", "-o", code], input=source, check=True)
        listing.write_text("\n".join([f"LIBRARY {library.name}", "EXPORTS", *exports, ""]), encoding="ascii")
        subprocess.run(["x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", library, code, listing], check=True)
