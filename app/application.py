"""Starting the window, and what happens when something unexpected goes wrong."""

import gc
import logging
import os
import sys
import time
import traceback
from contextlib import suppress
from functools import partial
from importlib.resources import files
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from copestone.app import settings, theme
from copestone.app.dialogs import prompts
from copestone.app.tasks import when_free
from copestone.app.window import Window
from copestone.core.storage.examples import OPENING_EXAMPLE, example
from copestone.core.version import VERSION

_SLOW_COLLECTION = 0.03


def prepare(application: QApplication) -> None:
    application.setApplicationName("Copestone")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("copestone")
    application.setWindowIcon(QIcon(str(files("copestone.resources") / "icon.svg")))
    application.setStyle("Fusion")
    theme.apply(settings.text("theme"))
    # Each call from Qt into Python waits this long for a thread that is calculating. The default is 5 ms.
    sys.setswitchinterval(0.0005)
    # Qt objects must die on the interface thread, so garbage is collected only there, and not during a drag.
    gc.disable()
    collector = QTimer(application, interval=1000)
    collector.timeout.connect(_collect)
    collector.start()


def _collect() -> None:
    young, middle, old = gc.get_count()
    if young > (200_000 if QApplication.mouseButtons() else 700):
        if old > 2:
            start = time.thread_time()
            gc.collect(2)
            # A big project's results would make each of these longer, so what has survived is not looked at again.
            if time.thread_time() - start > _SLOW_COLLECTION:
                gc.freeze()
        elif middle > 3:
            gc.collect(1)
        else:
            gc.collect(0)


class ErrorHandler:
    """Logs an unexpected error, says so plainly, and leaves the project open."""

    def __init__(self, window: Window) -> None:
        self._window, self._telling = window, False
        self._told: set[str] = set()
        self.log = settings.folder() / "copestone.log"
        with suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self.log, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True)
            handler.setFormatter(logging.Formatter(f"%(asctime)s Copestone {VERSION} %(levelname)s %(message)s"))
            logging.getLogger("copestone").addHandler(handler)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        logging.getLogger("copestone").error("Unexpected error", exc_info=(kind, error, trace))
        # An error in painting would come again with every frame.
        place = "".join(traceback.format_tb(trace)[-1:])
        if place in self._told or self._telling:
            self._window.report(f"Something went wrong again. The details are in {self.log}")
            return
        self._told.add(place)
        self._telling = True
        QTimer.singleShot(0, self._window, self._tell)

    def _tell(self) -> None:
        self._window.files.recovery.keep()
        words = "Something went wrong in Copestone. Your project is still open; save it before you go on."
        prompts.tell(self._window, f"{words}\n\nThe details are in {self.log}")
        self._telling = False


class _FinderRequests(QObject):
    """macOS names the file to open by an event, not by an argument."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        window = self.parent()
        if isinstance(event, QFileOpenEvent) and isinstance(window, Window):
            # An open dialog would go on to apply its change to the other project.
            when_free(window, partial(window.open, Path(event.file())))
        return False


def open_window(path: Path | None) -> Window:
    window = Window(example(OPENING_EXAMPLE))
    sys.excepthook = ErrorHandler(window)
    window.show()

    def start() -> None:
        if not window.files.offer_recovery(path) and path:
            window.files.open(path)

    QTimer.singleShot(0, window, window.guarded(start))
    return window


def _quit_if_ready(window: Window) -> None:
    """For the benchmarks, and for trying an installed program."""
    is_waiting = window.thread().loopLevel() > 1  # For a file to open, or for an answer.
    if window.painted and window.isVisible() and not is_waiting:
        print("ready", flush=True)
        window.close()


def run(path: Path | None) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    window = open_window(path)
    if sys.platform == "darwin":
        application.installEventFilter(_FinderRequests(window))
    application.styleHints().colorSchemeChanged.connect(lambda: window.set_theme(settings.text("theme")))
    gc.freeze()
    window.document.replaced.connect(gc.unfreeze)  # What the last project left may be garbage by now.
    if os.environ.get("COPESTONE_QUIT_WHEN_READY"):
        ready = QTimer(window, interval=1)
        ready.timeout.connect(lambda: _quit_if_ready(window))
        ready.start()
    return application.exec()
