"""Unsaved work, kept on the disk within moments of each edit."""

import datetime
import json
import logging
import secrets
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from copestone.app import settings
from copestone.app.document import Document
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.storage import design_file
from copestone.core.storage.disk import Claim, write_whole
from copestone.core.storage.trees import from_tree, tree_of
from copestone.core.version import FORMAT


class Draft(NamedTuple):
    """`origin` is the file that it was opened from, and `digest` that file's at the time."""

    project: Project
    origin: Path | None
    digest: str
    time: str


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, is_modified: Callable[[], bool]) -> None:
        super().__init__(document)
        self.document, self._is_modified = document, is_modified
        self.origin: tuple[Path | None, str] = (None, "")
        self.path = settings.folder() / "recovery" / f"{secrets.token_hex(8)}.json"
        self._claim: Claim | None = None
        # One thread, so that writing and removing happen in the order asked for.
        self._disk = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=1000)
        self._timer.timeout.connect(self.keep)
        document.settled.connect(self._soon)
        document.history.cleanChanged.connect(self._soon)
        self._kept: tuple[Project | None, tuple[Path | None, str]] = None, self.origin
        self._writing: Future[None] | None = None

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def keep(self) -> None:
        project = self.document.committed if self._is_modified() else None
        if project is not self._kept[0] or (project and self.origin != self._kept[1]):
            self._kept = project, self.origin
            if self._writing:
                self._writing.cancel()  # Only if it has not begun.
            self._writing = self._disk.submit(self._write, project, *self.origin)

    def flush(self) -> None:
        """Waits until what has been kept is on the disk. Any thread may call it."""
        self._disk.submit(int).result()

    def _write(self, project: Project | None, origin: Path | None, digest: str) -> None:
        try:
            if project is None:
                self.path.unlink(missing_ok=True)
                return
            if not self._claim:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self._claim = Claim(self.path)
                self._claim.take()
            time = f"{datetime.datetime.now():%Y-%m-%d %H:%M}"
            draft = {
                "format": FORMAT,
                "project": tree_of(project),
                "origin": str(origin or ""),
                "digest": digest,
                "time": time,
            }
            write_whole(self.path, json.dumps(draft).encode())
        except (OSError, InputError) as error:
            logging.getLogger(__name__).warning("No recovery copy: %s", error)
            self.failed.emit(f"Unsaved work cannot be kept for recovery: {error}")

    def close(self) -> None:
        self._timer.stop()
        self._timer.blockSignals(True)
        self._disk.shutdown()
        with suppress(OSError):
            self.path.unlink()
        if self._claim:
            self._claim.release()


def left_behind() -> Generator[Path, None, None]:
    """The drafts that no open window holds. Each is held while the caller deals with it."""
    for path in sorted((settings.folder() / "recovery").glob("*.json")):
        claim = Claim(path)
        if claim.take():
            try:
                yield path
            finally:
                claim.release()


def read_draft(path: Path) -> Draft:
    try:
        raw = json.loads(path.read_bytes())
        origin = Path(raw["origin"]) if raw["origin"] else None
        if "design" in raw:  # Format 1 kept the text of a design file.
            project = design_file.from_tables(*design_file.parse(raw["design"], is_ours=True))
        else:
            project = from_tree(raw["project"], design_file.check_format(raw["format"]))
        return Draft(project, origin, str(raw["digest"]), str(raw["time"]))
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError, InputError) as error:
        raise InputError(f"this unsaved work cannot be read: {error}", str(path)) from None
