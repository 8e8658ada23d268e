"""The diagrams of the section on view. Only the one in front is drawn."""

from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QTabBar, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.panels.impact_bar import ImpactBar
from copestone.app.widgets import Menu, PlainLabel, column, holding, named, row
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import STATIC
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import has_a_load
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.figures.diagrams import catalog, slab_diagrams, slip_diagrams, wall_diagrams
from copestone.core.figures.diagrams.catalog import RESPONSE, SLIPS, WALL, Diagram
from copestone.core.figures.drawing.marks import Figure, Mark
from copestone.core.memo import constant

_WALL_PANE_WIDTHS = (14, 5, 13, 0)
_TAB_PADDING = 10
_TO_BEGIN = "To begin, choose Draw > Draw an outline and give its corners,\nor check Barrier or Wall in Properties."


class _NarrowTabs(QProxyStyle):
    """Lets all of a wall's tabs show on a small screen."""

    def pixelMetric(self, metric: QStyle.PixelMetric, *more: Any) -> int:
        if metric == QStyle.PixelMetric.PM_TabBarTabHSpace:
            return _TAB_PADDING
        return super().pixelMetric(metric, *more)


@constant
def _narrow_tabs() -> QStyle:
    style = _NarrowTabs(QApplication.style().name())
    style.setParent(QApplication.instance())
    return style


class Diagrams(QWidget):
    """`moved` gives the marks of the section in motion."""

    moved = Signal(object)

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.tabs = named(QTabBar(expanding=False, documentMode=True, drawBase=False), "Diagrams")
        self.tabs.setStyle(_narrow_tabs())
        self.tabs.currentChanged.connect(self.refresh)
        self._offered: list[Diagram] = []
        self._state: tuple[object, ...] = ()
        self._chosen_state: LimitState | None = None
        self.panes = [FigurePane() for _ in range(4)]
        self._row = row(*self.panes, gap=1)
        self.figures = holding(self._row)
        self.limit_state = named(Menu(), "Limit state")
        self.limit_state.setToolTip("The case whose loads and layers are shown")
        self.limit_state.activated.connect(self.refresh)
        self.impact = ImpactBar(document, checker)
        self.impact.moved.connect(self._move)
        self.impact.model_chosen.connect(self.refresh)
        self._drawn: tuple[object, ...] = ()
        self._late: list[tuple[FigurePane, Figure]] = []
        self._catching_up = QTimer(self, interval=50)
        self._catching_up.timeout.connect(self._show_one)
        self._nothing = PlainLabel("This section has no diagrams.", "muted")
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._case = holding(row(PlainLabel("Limit state", wrap=False), self.limit_state, None, margin=2))
        layout = column(self.tabs, self.figures, self._nothing, self._case, self.impact, gap=0)
        for stretching in (self.figures, self._nothing):
            layout.setStretchFactor(stretching, 1)
        self.setLayout(layout)
        self.setMinimumHeight(130)
        checker.changed.connect(self.refresh)
        checker.simulated.connect(self.refresh)

    @property
    def diagram(self) -> Diagram | None:
        return self._offered[self.tabs.currentIndex()] if self._offered else None

    @property
    def shows_response(self) -> bool:
        return self.isVisible() and self.diagram is not None and self.diagram.needs is Simulation

    def show_for(self, subject: Subject | None) -> None:
        if not subject:
            return
        state = self._chosen_state = subject.limit_state
        if state and state in wall_diagrams.limit_states(self.checker.results):
            self.limit_state.setCurrentText(_menu_text(state))
        suited = [index for index, diagram in enumerate(self._offered) if diagram.suits(subject)]
        if suited and self.tabs.currentIndex() not in suited:
            self.tabs.setCurrentIndex(suited[0])
        else:
            self.refresh()

    def _offer(self) -> None:
        results = self.checker.results
        offered = catalog.available(results)
        if RESPONSE not in offered and SlabBody in results.details:
            offered.append(RESPONSE)
        if offered != self._offered and not (self.document.dragging and self._offered):
            before, self._offered = self.diagram, offered
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for diagram in offered:
                self.tabs.addTab(diagram.title)
            self.tabs.setCurrentIndex(offered.index(before) if before in offered else 0)
            self.tabs.blockSignals(False)
            self._name_tabs()
        if not self.document.dragging:
            self.limit_state.offer(
                [_menu_text(case) for case in wall_diagrams.limit_states(results)], self.limit_state.currentText()
            )

    def _name_tabs(self) -> None:
        """Short names serve where the full ones would not all show."""
        needed = sum(self.fontMetrics().horizontalAdvance(item.title) + _TAB_PADDING + 6 for item in self._offered)
        room = self.width() - needed
        for index, diagram in enumerate(self._offered):
            self.tabs.setTabText(index, diagram.title if room > 0 else diagram.short_title)
            self.tabs.setTabToolTip(index, diagram.title)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name_tabs()

    def _figures(self) -> list[Figure]:
        section, system = self.document.section, self.document.system
        results, diagram = self.checker.results, self.diagram
        if section and diagram is RESPONSE and self.impact.shows_rigid_body:
            return slab_diagrams.response(section, results, system)
        if not section or not diagram or diagram.needs not in results.details:
            return []
        if diagram is WALL:
            cases = {_menu_text(case): case for case in wall_diagrams.limit_states(results)}
            return wall_diagrams.soil_mass(section, results, system, cases.get(self.limit_state.currentText(), STATIC))
        if diagram is SLIPS:
            return slip_diagrams.slip_surfaces(section, results, system, self._chosen_state)
        return diagram.figures(section, results, system)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self._offer()
        if self.diagram is RESPONSE:
            self.impact.refresh()
        else:
            self.impact.rest()
        # The response changes only when a run arrives, which is seldom beside the moves of a drag.
        drawn, self._drawn = self._drawn, (self.diagram, self.checker.results.detail(Simulation))
        if self.document.dragging and self.shows_response and drawn == self._drawn:
            return
        figures, diagram = self._figures(), self.diagram
        if (state := (len(figures), diagram)) != self._state:
            self._state = state
            for index, pane in enumerate(self.panes):
                pane.setVisible(index < len(figures))
                self._row.setStretch(index, _WALL_PANE_WIDTHS[index] if diagram is WALL and len(figures) == 3 else 1)
            self.figures.setVisible(bool(figures))
            self._case.setVisible(diagram is WALL)
            self.impact.setVisible(diagram is RESPONSE)
            self._nothing.setVisible(not figures)
        if not figures:
            self._nothing.setText(self._in_place_of_figures())
        self._late = list(zip(self.panes, figures, strict=False))
        if self.document.dragging and self.shows_response:
            self._catching_up.start()
            return
        while self._late:
            self._show_one()

    def _show_one(self) -> None:
        """In a drag a run's plots are shown one at a time, since all four at once would hold up a move."""
        if self._late:
            pane, figure = self._late.pop(0)
            pane.show_figure(figure, refit=not self.document.dragging)
        if not self._late:
            self._catching_up.stop()

    def _in_place_of_figures(self) -> str:
        section = self.document.section
        if self.diagram is RESPONSE and section and not has_a_load(section.dynamics):
            return "Choose a vehicle below, to see how the section moves when it is struck."
        if section and not (section.barrier or section.wall):
            return _TO_BEGIN
        return "There is nothing to draw yet." if self.diagram else "This section has no diagrams."

    def _move(self, marks: tuple[Mark, ...], time: float | None) -> None:
        self.moved.emit(marks)
        for pane in self.panes:
            pane.mark_x(time)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()


def _menu_text(limit_state: LimitState) -> str:
    return limit_state.name[0].upper() + limit_state.name[1:]
