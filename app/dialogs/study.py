"""One input over a range, against the ratios of chosen checks."""

import math

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs.form_dialog import FormDialog, Quantity
from copestone.app.document import Document
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, CheckList, Menu, PlainLabel, button, row
from copestone.core.design.study import MAXIMUM_STUDY_POINTS, Study, inputs, study
from copestone.core.errors import InputError
from copestone.core.figures.design import HIGHEST_RATIO, study_plot
from copestone.core.units import dimensions as dim

_CHECKED_AT_FIRST = 4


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
        self.input = self.add("Input", Menu([item.label for item in self.inputs], "Slab width", shrinks=True))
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
        gaps = PlainLabel(
            f"A gap in a line marks values that cannot be checked. Ratios are cut off at {HIGHEST_RATIO:g}.", "muted"
        )
        self.body.addLayout(row(gaps, Busy(self.task), grows=gaps))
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
        self.start()

    def start(self) -> None:
        section, project, key = self.section, self.document.project, self.inputs[self.input.currentIndex()].key
        with self.explained():
            more = self.low.value(), self.high.value(), self.count.value(), self.searches.isChecked()
            self.task.start(lambda progress: study(section, project, key, *more, progress), self._show)

    def _show(self, found: Study) -> None:
        """The checks that the input moves most come first."""
        order = sorted(found.ratios, key=lambda key: -_spread(found.ratios[key]))
        same = self.found is not None and self.found.input == found.input
        self.found = found
        moved = [key for key in order[:_CHECKED_AT_FIRST] if _spread(found.ratios[key]) > 1e-9]
        self.checks.offer({key: found.titles[key] for key in order}, self.checks.checked if same else moved)
        self._draw()
        if not found.ratios:
            self.refuse("The section cannot be used at any of these values")
        elif not moved:
            self.note.say("Over this range the input changes no ratio.", "incomplete")

    def _draw(self) -> None:
        if self.found:
            self.picture.show_figure(study_plot(self.found, self.checks.checked, self.document.system))


def study_an_input(parent: QWidget, document: Document) -> None:
    if not document.section or not inputs(document.section):
        raise InputError("this section has no input to study")
    StudyDialog(parent, document).run()
