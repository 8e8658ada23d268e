"""The results on view: quick checks at once, and the slow searches in the background."""

import logging
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from copestone.app.document import Document
from copestone.app.impact_runner import ImpactRunner
from copestone.app.tasks import Task
from copestone.core.calc.results import Check, Results
from copestone.core.calc.subjects import Component
from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.layout.schedule import Schedule
from copestone.core.engine.outcomes import ProjectResults, check_project, full_results, known_results
from copestone.core.engine.retaining import wall_job
from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import SIMULATED, has_a_load
from copestone.core.engine.wall.barrier_load import weighed_as
from copestone.core.engine.wall.checks import WallJob, is_searched, search_wall
from copestone.core.model.project import Project
from copestone.core.model.section import Section

_PROGRAM_ERROR = Component("program", "Program", 0).check("", "Checks")


class Checker(QObject):
    """`stale` holds what the last searches gave, while new ones are outstanding. It decides nothing."""

    changed = Signal()
    project_checked = Signal()
    simulated = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.results = Results()
        self.stale: dict[str, Check] = {}
        self.task = Task(self)
        self.impact = ImpactRunner(self, lambda: document.dragging)
        self.impact.arrived.connect(self._simulated)
        self.shows_response: Callable[[], bool] = lambda: True
        self._searches: dict[WallJob, Results] = {}
        self._project_results: tuple[Project, ProjectResults] | None = None
        self._subject = document.subject
        self._is_browsing = self._is_new = False
        self._pause = QTimer(self, singleShot=True, interval=60)
        self._pause.timeout.connect(self._simulate)
        self._pause.timeout.connect(self.search)
        # Checking the wall again for each ounce of concrete would slow a drag, so that waits for the mouse to pause.
        self._weighed: Section | None = None
        self._rest = QTimer(self, singleShot=True, interval=60)
        self._rest.timeout.connect(self._weigh)
        document.changed.connect(self._update)
        document.replaced.connect(self._forget)

    @property
    def project_results(self) -> ProjectResults | None:
        """The results of the whole project, once they are up to date."""
        return (
            self._project_results[1]
            if self._project_results and self._project_results[0] is self.document.committed
            else None
        )

    @property
    def busy(self) -> bool:
        return self.task.running or self._pause.isActive() or self._rest.isActive() or self.impact.busy

    def stop(self) -> None:
        self._stop_searching()
        self.impact.stop()

    def _stop_searching(self) -> None:
        self.task.cancel()
        self._pause.stop()

    def _forget(self) -> None:
        self.impact.forget()
        self._searches.clear()
        self._is_new = True

    def _update(self) -> None:
        section = self.document.section
        # A wall's first check is the slow one. Going from wall to wall must not wait for it.
        has_moved = self._is_new or self._subject.path != self.document.subject.path
        self._is_browsing, self._is_new = has_moved and len(self.document.project.layouts) > 1, False
        self._stop_searching()
        if self._subject != self.document.subject or not (section and has_a_load(section.dynamics)):
            self.impact.forget()
        elif not self.document.dragging:
            self.impact.stop()
        self.search_soon()
        if self.document.dragging:
            self._rest.start()
        else:
            self._rest.stop()
            self._weighed = section
        self._show(_guarded(self._quick))
        if self.document.dragging and self.shows_response():
            self._simulate()

    def _weigh(self) -> None:
        if self.document.dragging and (section := self.document.section) and section.wall:
            self._weighed = section
            self._show(_guarded(self._quick))

    def _simulate(self) -> None:
        if (section := self.document.section) and has_a_load(section.dynamics):
            self.impact.ask(section, self.results)

    def _simulated(self) -> None:
        if self.document.dragging:
            # A whole update in the middle of a mouse move would be felt, and the next move makes one.
            self.results = _with_response(self.results, self.impact.found)
            self.simulated.emit()
        else:
            self._show(_guarded(self._quick))

    def search_soon(self) -> None:
        if not self.document.dragging:
            self._pause.start()

    def _show(self, results: Results) -> None:
        before = self.stale | self.results.checks if self._subject == self.document.subject else {}
        self.stale = {}
        if results.pending:
            section = self.document.section
            walls = [item.wall for item in ([section] if section else self.document.project.sections) if item.wall]
            missing = {key: check for key, check in before.items() if key not in results.checks}
            self.stale = {
                key: check for key, check in missing.items() if any(is_searched(wall, check.subject) for wall in walls)
            }
        self.results, self._subject = results, self.document.subject
        self.changed.emit()

    def _quick(self) -> Results:
        document = self.document
        project, section, layout = document.project, document.section, document.layout
        if section:
            results = self._of_section(section, project)
            if results.pending and not document.dragging and (known := known_results(section, project)):
                return known
            job = wall_job(section, project) if results.pending and not self._rest.isActive() else None
            if job and (found := self._searches.get(job)):
                results.include(found)
                results.pending = False
            return results
        if layout and not document.dragging and (known := known_results(layout, project)):
            return known
        if layout and self._is_browsing:
            return Results(pending=True)
        return check_layout(layout, project, searches=False) if layout else Results()

    def _of_section(self, section: Section, project: Project) -> Results:
        """No check depends on the impact response, so its last result stays on view until the next one arrives."""
        if self.document.dragging:
            held = weighed_as(section, self._weighed) if self._weighed and self._weighed is not section else section
            results = check_section(held.but(dynamics=None), project, searches=False)
            results.pending |= held is not section
            return _with_response(results, self.impact.found)
        results, found = check_section(section, project, searches=False), self.impact.found
        if SIMULATED.id in found.findings:
            results.findings[SIMULATED.id] = found.findings[SIMULATED.id]
        if run := found.detail(Simulation):
            results.attach(run)
        return results

    def search(self) -> None:
        """Runs the slip-surface searches for what is on view, and then for the rest of the project."""
        project, section, layout = self.document.project, self.document.section, self.document.layout
        if self.results.pending and section and (job := wall_job(section, project)):
            self.task.start(lambda _: search_wall(job), lambda found: self._searched(job, found))
        elif layout and not section and self._is_browsing and self.results.pending:
            self.task.start(lambda _: check_layout(layout, project, searches=False), self._first_checked)
        elif layout and not section and not self.results.detail(Schedule):
            self.task.start(lambda progress: full_results(layout, project, progress), self._finished)
        elif not self.project_results:
            self.task.start(lambda progress: check_project(project, progress), self._project_checked)

    def _first_checked(self, results: Results) -> None:
        self._is_browsing = False
        self._show(results)
        self.search()

    def _searched(self, job: WallJob, found: Results) -> None:
        self._searches[job] = found
        if len(self._searches) > 32:
            del self._searches[next(iter(self._searches))]
        self._finished(_guarded(self._quick))

    def _finished(self, results: Results) -> None:
        self._show(results)
        if not results.pending:
            self.search()

    def _project_checked(self, found: ProjectResults) -> None:
        self._project_results = self.document.committed, found
        self.project_checked.emit()


def _with_response(results: Results, response: Results) -> Results:
    """In place of any that the results hold."""
    for kind in (Simulation, Response):
        results.details.pop(kind, None)
    results.details.update(response.details)
    results.findings.update(response.findings)
    return results


def _guarded(check: Callable[[], Results]) -> Results:
    """An error in the engine must not leave an older pass on view."""
    try:
        return check()
    except Exception:
        logging.getLogger(__name__).exception("The checks could not be run")
        results = Results()
        results.incomplete(
            _PROGRAM_ERROR, "A program error stopped the checks. Undo the last change, or save the work."
        )
        return results
