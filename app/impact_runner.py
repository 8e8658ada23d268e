"""Runs the impact response off the interface thread, one run at a time, for the latest section asked for."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from copestone.app.tasks import Task
from copestone.core.calc.results import Results
from copestone.core.design.progress import Progress
from copestone.core.engine.simulation.report import impact_response
from copestone.core.model.section import Section

# Python runs one thread at a time, so in a drag the run rests this long after each millisecond or so of work.
_REST = 0.007


class ImpactRunner(QObject):
    """`found` is the latest response, which may be that of an earlier shape of the section. It decides nothing."""

    arrived = Signal()

    def __init__(self, parent: QObject, dragging: Callable[[], bool]) -> None:
        super().__init__(parent)
        self.found = Results()
        self._task, self._dragging = Task(self), dragging
        self._waiting: tuple[Section, Results] | None = None

    @property
    def busy(self) -> bool:
        return self._task.running

    def ask(self, section: Section, results: Results) -> None:
        """A run under way is finished first, or a steady drag would never see one end."""
        self._waiting = section, results
        if not self._task.running:
            self._start()

    def stop(self) -> None:
        self._task.cancel()
        self._waiting = None

    def forget(self) -> None:
        self.stop()
        self.found = Results()

    def _start(self) -> None:
        if not self._waiting:
            return
        (section, results), self._waiting = self._waiting, None
        # The interface thread goes on adding to its own results.
        copy = Results()
        copy.include(results)

        def work(progress: Progress) -> Results:
            def pause() -> None:
                progress(0.0)
                if self._dragging():
                    time.sleep(_REST)

            return impact_response(section, copy, pause)

        self._task.start(work, self._finished)

    def _finished(self, found: Results) -> None:
        self.found = found
        self._start()
        self.arrived.emit()
