"""Slow work off the interface thread."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from copestone.core.canceling import canceled_when
from copestone.core.design.progress import Progress
from copestone.core.errors import Canceled, InputError

T = TypeVar("T")
# In seconds: how long work is simply waited for, and how long before a progress box appears.
_UNNOTICED, _WITHOUT_A_BOX = 0.03, 0.4


class _Run(threading.Thread):
    """It touches no Qt object: the interface thread asks how it is doing."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.canceled, self.done = False, 0.0
        self.result: Any = None
        self.error: Exception | None = None

    def _report(self, done: float) -> None:
        if self.canceled:
            raise Canceled
        self.done = done

    def run(self) -> None:
        try:
            with canceled_when(lambda: self.canceled):
                self.result = self._work(self._report)
        except Exception as error:
            self.error = error


class Task(QObject):
    """One piece of work at a time. Starting another cancels the one before, and waits for its thread to end."""

    progressed = Signal(float)
    running_changed = Signal(bool)
    refused = Signal(str)
    canceled_by_user = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._thread: _Run | None = None
        self._finish: Callable[[Any], None] | None = None
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(self, work: Callable[[Progress], T], finish: Callable[[T], None]) -> None:
        self.cancel()
        self._run, self._finish = _Run(work), finish
        self._begin(self._run)
        self._timer.start()
        self.running_changed.emit(True)

    def _begin(self, run: _Run) -> None:
        if not (self._thread and self._thread.is_alive()):
            self._thread = run
            run.start()

    def cancel(self) -> None:
        if self._run:
            self._run.canceled = True
            self._run = self._finish = None
            self._timer.stop()
            self.running_changed.emit(False)

    def cancel_by_user(self) -> None:
        """The user's own Cancel."""
        self.cancel()
        self.canceled_by_user.emit()

    def _poll(self) -> None:
        run, finish = self._run, self._finish
        if not run or not finish:
            return
        if run is not self._thread:
            self._begin(run)
            return
        if run.is_alive():
            self.progressed.emit(run.done)
            return
        self._thread = None
        self.cancel()
        if isinstance(run.error, InputError):
            self.refused.emit(str(run.error))
        elif run.error:
            raise run.error
        else:
            finish(run.result)


def when_free(parent: QObject, action: Callable[[], object]) -> None:
    """Runs `action` once no dialog or menu is open, and nothing is being dragged."""
    if QApplication.activeModalWidget() or QApplication.activePopupWidget() or QApplication.mouseButtons():
        QTimer.singleShot(200, parent, lambda: when_free(parent, action))
    else:
        action()


def wait_for(parent: QWidget, words: str, work: Callable[[Progress], T]) -> T:
    """The result of `work`. If it takes a while, a progress box appears, whose Cancel raises Canceled."""
    run = _Run(work)
    run.start()
    run.join(_UNNOTICED)
    loop, until = QEventLoop(), time.monotonic() + _WITHOUT_A_BOX
    # The window goes on painting. Keys and clicks wait their turn, so that no command starts inside another.
    while run.is_alive() and time.monotonic() < until:
        QTimer.singleShot(10, loop.quit)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if run.is_alive():
        box = QProgressDialog(words, "Cancel", 0, 0, parent)
        box.setWindowModality(Qt.WindowModality.ApplicationModal)
        box.setAutoReset(False)
        box.setMinimumWidth(340)
        box.show()
        while run.is_alive() and not box.wasCanceled():
            if run.done:
                box.setMaximum(100)
                box.setValue(int(100 * run.done))
            QTimer.singleShot(30, loop.quit)
            loop.exec()
        run.canceled = box.wasCanceled()
        box.hide()
        box.deleteLater()
    if run.canceled:
        raise Canceled
    if run.error:
        raise run.error
    result: T = run.result
    return result
