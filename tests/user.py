"""Works the real window with mouse and key events, for the tests, the benchmarks and the screenshots."""

import time

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QLineEdit, QWidget

from copestone.core.sketch.slab_shape import slab_shape

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if found := condition():
            return found
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


def labels(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def press(widget, text):
    buttons = [button for button in widget.findChildren(QAbstractButton) if button.isVisible()]
    QTest.mouseClick(next(button for button in buttons if button.text().replace("&", "") == text), LEFT)


def field(widget, name):
    return next(child for child in widget.findChildren(QWidget) if child.accessibleName() == name and child.isVisible())


def type_into(line, text, enter=True):
    line.setFocus()
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    # QTest has keys only for ASCII.
    QTest.keyClicks(line, text) if text.isascii() else line.insert(text)
    if enter:
        QTest.keyClick(line, Qt.Key.Key_Return)


def pick(menu, text):
    index = menu.findText(text)
    assert index >= 0, text
    while menu.currentIndex() != index:
        QTest.keyClick(menu, Qt.Key.Key_Down if menu.currentIndex() < index else Qt.Key.Key_Up)


def file_named(path):
    def answer(dialog):
        assert isinstance(dialog, QFileDialog), labels(dialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return answer


def pressing(text, expecting=""):
    def answer(dialog):
        assert expecting in labels(dialog)
        press(dialog, text)

    return answer


def answering(action, *answers):
    """Runs `action`, and gives each box that it opens to the next of `answers`. Progress boxes are left alone."""
    waiting, errors, busy = list(answers), [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in busy or dialog.inherits("QProgressDialog"):
            return
        busy.append(dialog)
        try:
            assert waiting, f"an unexpected box: {labels(dialog)}"
            waiting.pop(0)(dialog)
        except Exception as error:
            errors.append(error)
            dialog.reject()

    timer = QTimer(interval=10)
    timer.timeout.connect(lambda: QTimer.singleShot(0, look))
    timer.start()
    try:
        action()
    finally:
        timer.stop()
    if errors:
        raise errors[0]
    assert not waiting, f"{len(waiting)} boxes never opened"


class User:
    def __init__(self, window):
        self.window, self.document = window, window.document
        self.editor = window.views.section.editor

    @property
    def checks(self):
        return self.window.checker.results.checks

    def settle(self):
        until(lambda: self.window.painted and not self.window.checker.busy and not self.window.checks.fixes.busy)

    def activate(self):
        self.window.activateWindow()
        until(self.window.isActiveWindow)

    def keys(self, sequence, *answers):
        self.activate()
        self._command(lambda: QTest.keySequence(self.window.focusWidget() or self.window, sequence), answers)

    def menu(self, name, *answers):
        action = self.window.menus.actions[name]
        assert action.isEnabled(), name
        self._command(action.trigger, answers)
        QApplication.processEvents()

    def _command(self, start, answers):
        """It has ended once any save, or comparison of an opened file, has."""

        def to_its_end():
            start()
            if self.window.files.busy:
                until(lambda: not self.window.files.busy)

        answering(to_its_end, *answers)

    def pixel(self, point, editor=None):
        x, y = (editor or self.editor).view.page(point)
        return QPoint(round(x), round(y))

    def click(self, point, editor=None):
        QTest.mouseClick(editor or self.editor, LEFT, NO_KEYS, self.pixel(point, editor))

    def drag(self, start, end, editor=None, steps=4):
        for _ in self.dragging(start, end, editor, steps):
            pass

    def dragging(self, start, end, editor=None, steps=4):
        """Yields after each move, with the button still down."""
        editor = editor or self.editor
        first, last = self.pixel(start, editor), self.pixel(end, editor)
        at = first
        QTest.mousePress(editor, LEFT, NO_KEYS, first)
        try:
            for step in range(1, steps + 1):
                at = first + (last - first) * (step / steps)
                QTest.mouseMove(editor, at)
                QApplication.processEvents()
                yield at
        finally:
            QTest.mouseRelease(editor, LEFT, NO_KEYS, at)
            QApplication.processEvents()

    @property
    def shape(self):
        section = self.document.section
        return slab_shape(section)

    @property
    def heel(self):
        """The middle of the slab's heel."""
        levels = [y for x, y in self.document.section.moment_slab.slab_outline if x > self.shape.heel - 1e-6]
        return self.shape.heel, sum(levels) / len(levels)

    def choose_check(self, key):
        checks = self.window.checks.list
        checks.scrollToItem(checks.entries[key])
        QTest.mouseClick(checks.viewport(), LEFT, NO_KEYS, checks.visualItemRect(checks.entries[key]).center())

    def row(self, *path):
        properties = self.window.properties
        fold = properties.fold(path[:-1])
        form = fold.body if fold else properties.form
        QApplication.processEvents()
        return form.rows[path[-1]]

    def table(self, *path):
        table = self.window.properties.fold(path).body
        QApplication.processEvents()
        return table

    def type_cell(self, table, row, column, text):
        self.activate()
        table.view.setFocus()
        table.view.setCurrentIndex(table.model.index(row, column))
        QTest.keyClick(table.view, Qt.Key.Key_0)
        type_into(table.view.viewport().focusWidget(), text)
        until(lambda: table.view.state() != table.view.State.EditingState)
