"""Writes requirements.lock from what is installed: run `.venv/bin/python installer/lock.py` on Python 3.11."""

from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

HEAD = """\
# The versions that Copestone is tested with, as constraints for pip. installer/lock.py writes this file.
# A newer Python, which they may have no wheels for, takes the newest versions that pyproject.toml allows.
"""
PYTHONS = 'python_version < "3.14"'


def needed(name: str, extras: set[str]) -> set[str]:
    """Every distribution that `name` needs here, directly or not."""
    found: set[str] = set()
    for requirement in map(Requirement, metadata.requires(name) or ()):
        if not requirement.marker or any(requirement.marker.evaluate({"extra": extra}) for extra in {"", *extras}):
            found |= {canonicalize_name(requirement.name), *needed(requirement.name, requirement.extras)}
    return found


if __name__ == "__main__":
    # Python brings its own setuptools, whose version is not ours to choose.
    names = sorted(needed("copestone", {"test", "lint", "package"}) - {"setuptools"})
    pins = "".join(f"{name}=={metadata.version(name)}; {PYTHONS}\n" for name in names)
    (Path(__file__).resolve().parents[1] / "requirements.lock").write_text(HEAD + pins, encoding="utf-8", newline="\n")
