"""The diagrams of the section on view. Only the one in front is drawn."""

from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QProxyStyle, QSlider, QStyle, QTabBar, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.widgets import Menu, PlainLabel, button, column, holding, named, row
from copestone.core.calc.subjects import LimitState, Subject
from copestone.core.engine.components import STATIC
from copestone.core.engine.dynamics.response import Response
from copestone.core.engine.stability.slab import SlabBody
from copestone.core.figures.cross_section.section import moving_outline
from copestone.core.figures.diagrams import catalog, wall_diagrams
from copestone.core.figures.diagrams.catalog import RESPONSE, WALL, Diagram
from copestone.core.figures.drawing.marks import Figure
from copestone.core.memo import constant
from copestone.core.sketch.editing import parts
from copestone.core.units import dimensions as dim
from copestone.core.units.format import quantity

_FRAMES = 200
_WALL_PANE_WIDTHS = (14, 5, 13, 0)
_TAB_PADDING = 10
_MAGNIFICATIONS = {"True size": 1, "× 5": 5, "× 20": 20, "× 100": 100}


class _NarrowTabs(QProxyStyle):
    """Lets all of a wall's tabs show beside the limit state on a small screen."""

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
    """`moved` gives the section's outline in motion, or None."""

    moved = Signal(object)

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.tabs = named(QTabBar(expanding=False, documentMode=True, drawBase=False), "Diagrams")
        self.tabs.setStyle(_narrow_tabs())
        self.tabs.currentChanged.connect(self.refresh)
        self._offered: list[Diagram] = []
        self._state: tuple[object, ...] = ()
        self.panes = [FigurePane() for _ in range(4)]
        self._row = row(*self.panes, gap=1)
        self.figures = holding(self._row)
        self.limit_state = named(Menu(), "Limit state")
        self.limit_state.setToolTip("The case whose loads and layers are shown")
        self.limit_state.activated.connect(self.refresh)
        self._player = self._motion_bar()
        self._add_pulse = holding(column(None, row(None, button("Add an impact pulse", self._with_pulse), None), None))
        self._nothing = PlainLabel("This section has no diagrams.", "muted")
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(
            row(self.tabs, self.limit_state, grows=self.tabs),
            self.figures,
            self._add_pulse,
            self._nothing,
            self._player,
            gap=0,
        )
        for stretching in (self.figures, self._add_pulse, self._nothing):
            layout.setStretchFactor(stretching, 1)
        self.setLayout(layout)
        self.setMinimumHeight(130)
        checker.changed.connect(self.refresh)

    def _motion_bar(self) -> QWidget:
        self.time = named(QSlider(Qt.Orientation.Horizontal), "Time")
        self.time.setMaximum(_FRAMES)
        self.time.valueChanged.connect(self._move)
        self.magnification = Menu(tuple(_MAGNIFICATIONS), "× 5")
        self.magnification.setToolTip("How much the motion is magnified on the section")
        self.magnification.activated.connect(self._move)
        self._clock = PlainLabel(wrap=False)
        self._clock.setFixedWidth(self.fontMetrics().horizontalAdvance("0.000000 s"))
        self._playing = QTimer(self, interval=20)
        self._playing.timeout.connect(self._advance)
        play = button("Play", self._play)
        return holding(row(play, self.time, self._clock, self.magnification, grows=self.time, margin=2))

    @property
    def diagram(self) -> Diagram | None:
        return self._offered[self.tabs.currentIndex()] if self._offered else None

    @property
    def shows_response(self) -> bool:
        return self.isVisible() and self.diagram is not None and self.diagram.needs is Response

    def show_for(self, subject: Subject | None) -> None:
        if not subject:
            return
        state = subject.limit_state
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
        room = self.width() - self.limit_state.sizeHint().width() - needed
        for index, diagram in enumerate(self._offered):
            self.tabs.setTabText(index, diagram.title if room > 0 else diagram.short_title)
            self.tabs.setTabToolTip(index, diagram.title)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name_tabs()

    def _figures(self) -> list[Figure]:
        section, system = self.document.section, self.document.system
        results, diagram = self.checker.results, self.diagram
        if not section or not diagram or diagram.needs not in results.details:
            return []
        if diagram is WALL:
            cases = {_menu_text(case): case for case in wall_diagrams.limit_states(results)}
            return wall_diagrams.soil_mass(section, results, system, cases.get(self.limit_state.currentText(), STATIC))
        return diagram.figures(section, results, system)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self._offer()
        if self.document.dragging and self.time.value():
            self.time.setValue(0)
        figures, diagram = self._figures(), self.diagram
        if (state := (len(figures), diagram)) != self._state:
            self._state = state
            for index, pane in enumerate(self.panes):
                pane.setVisible(index < len(figures))
                self._row.setStretch(index, _WALL_PANE_WIDTHS[index] if diagram is WALL and len(figures) == 3 else 1)
            self.figures.setVisible(bool(figures))
            self.limit_state.setVisible(diagram is WALL)
            self._player.setVisible(diagram is RESPONSE and bool(figures))
            self._add_pulse.setVisible(diagram is RESPONSE and not figures)
            self._nothing.setVisible(diagram is not RESPONSE and not figures)
            self._nothing.setText("There is nothing to draw yet." if diagram else "This section has no diagrams.")
        for pane, figure in zip(self.panes, figures, strict=False):
            pane.show_figure(figure, refit=not self.document.dragging)
        self._move()

    def _move(self) -> None:
        body, response = self.checker.results.detail(SlabBody), self.checker.results.detail(Response)
        time = None
        if body and response and self.diagram is RESPONSE:
            time = max(response.sliding.time[-1], response.rocking.time[-1]) * self.time.value() / _FRAMES
            self._clock.setText(quantity(time, dim.TIME, self.document.system, 3))
        magnify = _MAGNIFICATIONS[self.magnification.currentText()]
        self.moved.emit(moving_outline(body, response, time, magnify) if body and response and time else None)
        for pane in self.panes:
            pane.mark_x(time or None)

    def _play(self) -> None:
        self.time.setValue(0)
        self._playing.start()

    def _advance(self) -> None:
        self.time.setValue(self.time.value() + 2)
        if self.time.value() == _FRAMES or self.time.isSliderDown():
            self._playing.stop()

    def _with_pulse(self) -> None:
        if path := self.document.section_path:
            self.document.apply("Add an impact pulse", lambda project: parts.add_part(project, (*path, "dynamics")))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()


def _menu_text(limit_state: LimitState) -> str:
    return limit_state.name[0].upper() + limit_state.name[1:]
