"""What the program remembers between runs, and where it keeps its own files."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_MAX_RECENT_FILES = 10


def folder() -> Path:
    """COPESTONE_HOME replaces the system's place for a program's data."""
    own = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    return Path(os.environ.get("COPESTONE_HOME") or own)


def stored() -> QSettings:
    return QSettings(str(folder() / "settings.ini"), QSettings.Format.IniFormat)


def text(key: str, default: str = "") -> str:
    value = stored().value(key)
    return value if isinstance(value, str) else default


def recent_files() -> list[Path]:
    return [Path(name) for name in text("recent").split("\n") if name]


def remember(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    stored().setValue("recent", "\n".join(map(str, paths[:_MAX_RECENT_FILES])))
