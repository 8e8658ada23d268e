"""One input over a range, against the ratios of chosen checks or the simulated impact."""

import math

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs.form_dialog import FormDialog, Quantity
from copestone.app.document import Document
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, CheckList, Menu, PlainLabel, button, row
from copestone.core.design.study import MAXIMUM_STUDY_POINTS, Study, inputs, study
from copestone.core.engine.simulation.report import PEAK_FORCE, PEAKS, has_a_load
from copestone.core.errors import InputError
from copestone.core.figures.design import HIGHEST_RATIO, simulated_plot, study_plot
from copestone.core.units import dimensions as dim

_CHECKED_AT_FIRST = 4
_RATIOS, _DISPLACEMENT, _FORCE = "Ratios of checks", "Simulated displacement", "Simulated force"
_GAPS = {
    _RATIOS: f"A gap in a line marks values that cannot be checked. Ratios are cut off at {HIGHEST_RATIO:g}.",
    _DISPLACEMENT: "A gap in a line marks a collapse, or values that cannot be simulated. This decides no check.",
    _FORCE: "A gap in the line marks values that cannot be simulated. This decides no check.",
}


def _spread(ratios: list[float]) -> float:
    known = [min(ratio, HIGHEST_RATIO) for ratio in ratios if not math.isnan(ratio)]
    return max(known) - min(known) if known else 0.0


class StudyDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Study an input", verb="")
        section = document.section
        assert section
        self.document, self.section, self.task, self.inputs = document, section, Task(self), inputs(section)
        self.found: Study | None = None
        self._kind = _RATIOS
        self.input = self.add("Input", Menu([item.label for item in self.inputs], "Slab width", shrinks=True))
        self.result_kind = self.add("Result", Menu(tuple(_GAPS) if has_a_load(section.dynamics) else (_RATIOS,)))
        self.low, self.high = (Quantity(dim.NUMBER, document.system, None) for _ in range(2))
        self.count = QSpinBox(minimum=2, maximum=MAXIMUM_STUDY_POINTS, value=21, suffix=" points")
        self.searches = QCheckBox("Include slip surfaces (slower)")
        self.low.setAccessibleName("From")
        self.high.setAccessibleName("To")
        run = button("Plot", self.start)
        run.setDefault(True)
        self.form.addRow("From", row(self.low, PlainLabel("to", wrap=False), self.high, self.count, self.searches, run))
        self.checks, self.picture = CheckList("Checks to plot"), FigurePane(zoomable=True)
        self.checks.setFixedWidth(400)
        self.body.addLayout(row(self.checks, self.picture, grows=self.picture), 1)
        self.gaps = PlainLabel("", "muted")
        self.body.addLayout(row(self.gaps, Busy(self.task), grows=self.gaps))
        self.result_kind.activated.connect(self.start)
        self.input.activated.connect(self._chosen)
        self.checks.itemChanged.connect(self._draw)
        self.task.refused.connect(self.refuse)
        self.finished.connect(self.task.cancel)
        self.resize(1080, 580)
        self._chosen()

    def _chosen(self) -> None:
        item = self.inputs[self.input.currentIndex()]
        low, high = sorted((item.value / 2, item.value * 1.5 or item.dimension.unit(self.document.system).size))
        self.low.show_value(item.dimension, low)
        self.high.show_value(item.dimension, high)
        if item.key.startswith("dynamics.") and self.result_kind.currentText() == _RATIOS:
            self.result_kind.setCurrentText(_DISPLACEMENT)
        self.start()

    def start(self) -> None:
        section, project, key = self.section, self.document.project, self.inputs[self.input.currentIndex()].key
        with self.explained():
            more = self.low.value(), self.high.value(), self.count.value(), self.searches.isChecked()
            kind = self.result_kind.currentText()
            self.task.start(
                lambda progress: study(section, project, key, *more, progress, kind != _RATIOS),
                lambda found: self._show(found, kind),
            )

    def _show(self, found: Study, kind: str) -> None:
        same, self._kind = self.found is not None and (self.found.input, self._kind) == (found.input, kind), kind
        self.found = found
        self.gaps.setText(_GAPS[kind])
        self.checks.setVisible(kind == _RATIOS)
        if kind == _RATIOS:
            self._show_ratios(found, same)
            return
        self._draw()
        if not found.simulated:
            self.refuse("The impact cannot be simulated at any of these values")
        elif outside := found.outside_the_tests:
            self.note.say(
                f"{outside} of the {len(found.values)} points are outside the range of the tests.", "incomplete"
            )

    def _show_ratios(self, found: Study, same: bool) -> None:
        """The checks that the input moves most come first."""
        order = sorted(found.ratios, key=lambda key: -_spread(found.ratios[key]))
        moved = [key for key in order[:_CHECKED_AT_FIRST] if _spread(found.ratios[key]) > 1e-9]
        self.checks.offer({key: found.titles[key] for key in order}, self.checks.checked if same else moved)
        self._draw()
        if not found.ratios:
            self.refuse("The section cannot be used at any of these values")
        elif not moved:
            self.note.say("Over this range the input changes no ratio.", "incomplete")

    def _draw(self) -> None:
        if self.found and self._kind == _RATIOS:
            self.picture.show_figure(study_plot(self.found, self.checks.checked, self.document.system))
        elif self.found:
            keys = [PEAK_FORCE] if self._kind == _FORCE else list(PEAKS)
            self.picture.show_figure(simulated_plot(self.found, keys, self.document.system))


def study_an_input(parent: QWidget, document: Document) -> None:
    if not document.section or not inputs(document.section):
        raise InputError("this section has no input to study")
    StudyDialog(parent, document).run()
