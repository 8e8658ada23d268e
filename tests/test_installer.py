"""The launcher and the packaging, without installing anything."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

import debian
import launch
import licenses
import system_libraries
from copestone.core import cli
from copestone.core.report.page.lettering import FONT_FILE

ROOT = launch.ROOT
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """A checkout of its own, in which commands are recorded instead of run. `statuses` are handed out in turn."""
    for name in ("pyproject.toml", launch.LOCK):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "python").touch()
    for name, value in (("ROOT", tmp_path), ("VENV", tmp_path), ("PYTHON", tmp_path / "python")):
        monkeypatch.setattr(launch, name, value)
    monkeypatch.setattr(launch, "make_environment", lambda: None)
    record = SimpleNamespace(commands=[], statuses=[])

    def call(command, **_):
        record.commands.append(" ".join(map(str, command)))
        return record.statuses.pop(0) if record.statuses else 0

    monkeypatch.setattr(subprocess, "call", call)
    return record


def test_pip_runs_only_when_something_has_changed(calls, tmp_path):
    for extras in (set(), set(), {"test"}, {"test"}, set()):
        launch.install(extras)
    (tmp_path / launch.LOCK).write_text("")
    launch.install(set())
    assert [command.split("--editable ")[1].split()[0] for command in calls.commands] == [".", ".[test]", ".[test]"]


def test_a_failed_install_is_tried_without_the_lock_and_again_next_time(calls):
    calls.statuses += [1, 1]
    with pytest.raises(SystemExit, match="could not be installed"):
        launch.install(set())
    launch.install(set())
    assert [launch.LOCK in command for command in calls.commands] == [True, False, True]


def test_a_command_is_passed_on_with_its_status(calls):
    calls.statuses += [0, 2]
    assert launch.main(["check", "wall.toml"]) == 2
    assert calls.commands[-1].endswith("-m copestone.app check wall.toml")


def test_only_the_window_needs_qts_libraries(monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    assert set(launch.COMMANDS) == {*cli.COMMANDS, *cli.ALIASES}
    assert launch.libraries_for(["check", "wall.toml"]) == {}
    assert "libxcb-cursor.so.0" in launch.libraries_for(["wall.toml"])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_without_root_the_exact_command_is_printed(calls, monkeypatch):
    monkeypatch.setattr(system_libraries, "_as_root", lambda: None)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    with pytest.raises(SystemExit, match=r"sudo apt-get install -y --no-install-recommends absent1\n"):
        system_libraries.require({"libabsent.so.1": "absent1", "libc.so.6": "libc6"})
    assert calls.commands == []


def test_the_wheel_lists_every_package_and_resource():
    sources = [path for name in ("app", "core", "resources") for path in (ROOT / name).rglob("*.py")]
    assert {".".join(("copestone", *path.parent.relative_to(ROOT).parts)) for path in sources} <= {
        *SETTINGS["packages"]
    }
    folder = ROOT / "resources"
    listed = {path for pattern in SETTINGS["package-data"]["copestone.resources"] for path in folder.glob(pattern)}
    assert {path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"} <= listed


def test_the_licenses_cover_what_is_bundled(monkeypatch):
    owners = {"numpy": ["numpy"], "PySide6": ["PySide6_Essentials"], "pint": ["pint"]}
    monkeypatch.setattr(licenses.metadata, "packages_distributions", lambda: owners)
    text = licenses.text({"numpy", "PySide6", "json"}, FONT_FILE)
    for words in ("NumPy Developers", "GNU LESSER GENERAL PUBLIC LICENSE", "PYTHON SOFTWARE FOUNDATION", "Bitstream"):
        assert words in text
    assert "\n  pint " not in text


@pytest.mark.skipif(not (shutil.which("dpkg-deb") and shutil.which("objdump")), reason="needs Debian's tools")
def test_the_deb_has_its_menu_entry_file_type_and_dependencies(tmp_path, monkeypatch):
    monkeypatch.setenv("DEBFULLNAME", "Bridge Office")
    monkeypatch.setenv("DEBEMAIL", "bridge@example.org")
    program = tmp_path / "dist" / "copestone"
    (program / "_internal").mkdir(parents=True)
    (program / "_internal" / "licenses.txt").write_text("Licenses")
    shutil.copy("/bin/bash", program / "copestone")  # Any program that links to more than libc.
    (tmp_path / "icon.png").touch()
    package = debian.package(program, ROOT / "resources" / "icon.svg", "1.2.3", tmp_path)
    subprocess.run(["dpkg-deb", "--raw-extract", package, root := tmp_path / "root"], check=True)
    assert "Maintainer: Bridge Office <bridge@example.org>\n" in Path(root, "DEBIAN/control").read_text()
    assert "libtinfo" in Path(root, "DEBIAN/control").read_text()
    assert Path(root, "usr/bin/copestone").resolve() == Path(root, "opt/copestone/copestone").resolve()
    assert "MimeType=application/x-copestone;" in Path(root, "usr/share/applications/copestone.desktop").read_text()
    assert '"*.copestone"' in Path(root, "usr/share/mime/packages/copestone.xml").read_text()


def test_a_conda_library_brings_its_license_or_stops_the_build(tmp_path):
    (tmp_path / "conda-meta").mkdir()
    (texts := tmp_path / "ssl" / "info" / "licenses").mkdir(parents=True)
    (texts / "LICENSE.TXT").write_text("Terms of use", encoding="utf-16")
    for name in ("ssl", "tk"):
        package = {"name": name, "version": "3", "license": "MIT", "files": [f"Library/bin/{name}.dll"]}
        package["extracted_package_dir"] = str(tmp_path / name)
        (tmp_path / "conda-meta" / f"{name}.json").write_text(json.dumps(package))
    assert licenses._from_conda(tmp_path, ["SSL.dll"]) == {"ssl 3": "Terms of use"}
    with pytest.raises(SystemExit, match="tk would be bundled"):
        licenses._from_conda(tmp_path, ["tk.dll"])


def test_a_library_that_windows_does_not_supply_must_be_in_the_program(tmp_path, monkeypatch):
    windows_libraries = pytest.importorskip("windows_libraries")
    needs = {"kernel32.dll": [], "api-ms-win-crt-math-l1-1-0.dll": [], "sqlite3.dll": []}
    monkeypatch.setattr(windows_libraries, "imports", lambda _: needs)
    (tmp_path / "_sqlite3.pyd").touch()
    assert windows_libraries.missing(tmp_path) == ["sqlite3.dll, which _sqlite3.pyd needs"]
    (tmp_path / "SQLite3.dll").touch()
    assert windows_libraries.missing(tmp_path) == []
