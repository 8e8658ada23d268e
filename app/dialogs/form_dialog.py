"""Dialogs that take a few values, and stay open with the reason if those cannot be used."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from copestone.app.widgets import PlainLabel, W, column, notice, sentence
from copestone.core.errors import Canceled, InputError
from copestone.core.units.dimensions import Dimension, System
from copestone.core.units.format import entered
from copestone.core.units.parse import parse_value


class Quantity(QLineEdit):
    def __init__(self, dimension: Dimension, system: System, value: float | None) -> None:
        super().__init__()
        self.system: System = system
        self.show_value(dimension, value)

    def show_value(self, dimension: Dimension, value: float | None) -> None:
        self.dimension = dimension
        self._given = "" if value is None else entered(value, dimension, self.system), value
        self.setText(self._given[0])

    def value(self) -> float:
        if self.text() == self._given[0] and self._given[1] is not None:
            return self._given[1]
        try:
            return parse_value(self.text(), self.dimension, self.system)
        except InputError as error:
            self.setFocus()
            raise error.at(self.accessibleName()) from None


class FormDialog(QDialog):
    """`body` is the layout below the form. With no `verb`, its only button is Close."""

    def __init__(self, parent: QWidget, title: str, intro: str = "", verb: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form, self.body, self.note = QFormLayout(), column(), notice()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel if verb else standard.Close)
        self.ok = self.buttons.button(standard.Ok)
        if verb:
            self.ok.setText(verb)
        for made in self.buttons.buttons():
            made.setIcon(QIcon())
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.intro = notice("muted")
        self._layout = column(self.intro, self.form, self.body, self.note, self.buttons, grows=self.body, margin=10)
        self.setLayout(self._layout)
        self.intro.say(intro)
        self.setMinimumWidth(440)
        self._first: QWidget | None = None
        self._submit: Callable[[], object] = self.submit

    def add(self, label: str, widget: W, form: QFormLayout | None = None) -> W:
        widget.setAccessibleName(label)
        self._first = self._first or widget
        (form or self.form).addRow(PlainLabel(label, wrap=False), widget)
        return widget

    def submit(self) -> None:
        """What OK does. An InputError keeps the dialog open."""

    @contextmanager
    def explained(self) -> Iterator[None]:
        self.note.say("")
        try:
            yield
        except InputError as error:
            self.refuse(str(error))
        except Canceled:
            pass

    def refuse(self, cause: str) -> None:
        self.note.say(sentence(cause), "fail")
        self.resize(self.width(), max(self.height(), self._layout.totalMinimumHeightForWidth(self.width())))

    def accept(self) -> None:
        with self.explained():
            self._submit()
            super().accept()

    def run(self, submit: Callable[[], object] | None = None) -> None:
        self._submit = submit or self._submit
        if not self.focusWidget() and self._first:
            self._first.setFocus(Qt.FocusReason.TabFocusReason)
        self.exec()
        self.deleteLater()
