"""The rows of buttons over a drawing: for the selected columns, for an open one, and for parallel layers."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from copestone.app.columns.actions import ColumnButtons, change_to_level
from copestone.app.columns.dialog import column_words
from copestone.app.document import Document
from copestone.app.widgets import PlainLabel, Readout, button, row, tip

_PARALLEL = "These layers slope with the roadway. A wall is built in level courses, which can change the results."
_NO_SELECTION = "Click a column to open it. Shift+click selects a run."


class SelectionBar(QWidget):
    """It is always there on a level wall, so that selecting moves nothing under the mouse."""

    def __init__(self, document: Document, open_worst: Callable[[], object]) -> None:
        super().__init__()
        self.document = document
        self.words, self._buttons = Readout(), ColumnButtons(document)
        self._open = button("Open", open_worst)
        self._open.setToolTip(tip("Open the selected column with the highest ratio as a section."))
        self.setLayout(row(self.words, self._open, self._buttons, grows=self.words, margin=2))

    def refresh(self) -> None:
        columns = self.document.chosen_columns
        self.words.say(column_words(columns, self.document.system) if columns else _NO_SELECTION)
        for widget in (self._open, self._buttons):
            widget.setVisible(bool(columns))
        self.setMinimumHeight(self._open.sizeHint().height() + 4)
        self._buttons.refresh()


class OpenColumnBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.words, self._buttons = Readout("ink", bold=True), ColumnButtons(document)
        other = button("Other edge", self._turn)
        other.setToolTip(tip("A column is checked at both edges, where its layers lie at different depths."))
        self.setLayout(row(self.words, other, self._buttons, grows=self.words, margin=2))

    def refresh(self) -> None:
        column, place = self.document.open_column, self.document.subject.place
        self.setVisible(column is not None)
        if column and place:
            edges = {"at its start": column.start, "at its end": column.end}
            edge = next((words for words, x in edges.items() if abs(x - place.station) < 1e-6), "between its edges")
            self.words.say(f"Column {column.index + 1}, {edge}{', locked' * column.locked}")
            self._buttons.refresh()

    def _turn(self) -> None:
        column, place = self.document.open_column, self.document.subject.place
        if column and place:
            self.document.look_at_column(column, column.end if place.station < column.middle else column.start)


class ParallelNote(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        words = PlainLabel(_PARALLEL, "incomplete")
        offer = button("Change to level courses", lambda: change_to_level(document))
        self.setLayout(row(words, offer, grows=words, margin=4))
