"""Saves that are written in the background, in the order in which they were asked for."""

import hashlib
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from copestone.app.tasks import wait_for, when_free
from copestone.core.design.progress import Progress
from copestone.core.model.project import Project
from copestone.core.storage import disk, files


class Save(NamedTuple):
    project: Project
    path: Path
    claim: disk.Claim


def _write(save: Save) -> str:
    """The digest of what was written."""
    data = files.encode(save.project, save.path)
    disk.write_whole(save.path, data)
    return hashlib.sha256(data).hexdigest()


class Saver(QObject):
    """Each save that ends goes to `saved`. A failure matters only if no later save follows, and then goes to `failed`.

    Its error is raised by `finish` if that is waiting, and otherwise goes to `tell`.
    """

    def __init__(
        self,
        window: QWidget,
        saved: Callable[[Save, str], None],
        failed: Callable[[Save], None],
        tell: Callable[[Exception], None],
    ) -> None:
        super().__init__(window)
        self._window, self._saved, self._failed, self._tell = window, saved, failed, tell
        # Python waits for this thread before it exits.
        self._disk = ThreadPoolExecutor(1)
        self._queue: deque[tuple[Save, Future[str]]] = deque()
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def latest(self) -> Save | None:
        """The last of the saves that are not yet known to have ended."""
        return self._queue[-1][0] if self._queue else None

    def add(self, save: Save) -> None:
        """All that wait must be of one file. One that has not begun gives way to this."""
        if self._queue and self._queue[-1][1].cancel():
            self._queue.pop()
        self._queue.append((save, self._disk.submit(_write, save)))
        self._timer.start()

    def finish(self) -> None:
        """Waits for every save. Cancel ends only the waiting."""
        if not self._queue:
            return
        last = self._queue[-1][1]

        def watch(progress: Progress) -> None:
            while not wait([last], 0.02).done:
                progress(0.0)

        self._timer.stop()
        try:
            wait_for(self._window, "Saving…", watch)
        finally:
            self._timer.start()
        self._collect()

    def _poll(self) -> None:
        try:
            self._collect()
        except Exception as error:
            failure = error
            when_free(self._window, lambda: self._tell(failure))

    def _collect(self) -> None:
        while self._queue and self._queue[0][1].done():
            save, future = self._queue.popleft()
            if not (error := future.exception()):
                self._saved(save, future.result())
            elif not self._queue:
                self._failed(save)
                raise error
        if not self._queue:
            self._timer.stop()

    def close(self) -> None:
        self._timer.stop()
        self._disk.shutdown()
