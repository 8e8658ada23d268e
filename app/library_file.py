"""Where the office's library is kept."""

from pathlib import Path

from copestone.app import settings
from copestone.core.storage.library import Library, read_library, write_library


def path() -> Path:
    return Path(settings.text("library") or settings.folder() / "library.toml")


def read() -> Library:
    """It is read afresh before each change, since an office may share it."""
    return read_library(path()) if path().exists() or settings.text("library") else Library()


def write(library: Library) -> None:
    settings.folder().mkdir(parents=True, exist_ok=True)
    write_library(library, path())
