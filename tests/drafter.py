"""A user of the drawing tools, who counts each click, drag and typed entry."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolButton
from user import LEFT, NO_KEYS, until

SHIFT = Qt.KeyboardModifier.ShiftModifier


class Drafter:
    def __init__(self, user):
        self.user, self.editor, self.view, self.actions = user, user.editor, user.window.views.section, 0

    @property
    def section(self):
        return self.user.document.section

    @property
    def selected(self):
        return self.editor.selection.items

    @property
    def steps(self):
        return self.user.document.history.count()

    def _did(self):
        self.actions += 1
        QApplication.processEvents()

    def tool(self, key):
        """Clicks its button."""
        buttons = self.view.findChildren(QToolButton)
        button = next(button for button in buttons if button.defaultAction() is self.view.tools[key])
        assert button.isVisible() and button.isEnabled()
        QTest.mouseClick(button, LEFT)
        self._did()

    def point_at(self, point):
        QTest.mouseMove(self.editor, self.user.pixel(point) + QPoint(0, 20))
        QTest.mouseMove(self.editor, self.user.pixel(point))

    def click(self, point, keys=NO_KEYS):
        self.point_at(point)
        QTest.mouseClick(self.editor, LEFT, keys, self.user.pixel(point))
        self._did()

    def drag(self, start, end, keys=NO_KEYS):
        QTest.mousePress(self.editor, LEFT, keys, self.user.pixel(start))
        QTest.mouseMove(self.editor, self.user.pixel(end))
        QTest.mouseRelease(self.editor, LEFT, keys, self.user.pixel(end))
        self._did()

    def write(self, text):
        """Each key goes to whatever then has the focus."""
        for character in text:
            QTest.keyClicks(QApplication.focusWidget(), character)

    def type(self, text):
        self.write(text)
        self.key(Qt.Key.Key_Return)

    def key(self, key, keys=NO_KEYS):
        QTest.keyClick(QApplication.focusWidget(), key, keys)
        self._did()

    def right_click(self, point):
        """The menu that opens, if one does."""
        at = self.user.pixel(point)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, self.editor.mapToGlobal(at))
        QApplication.sendEvent(self.editor, event)
        self._did()
        return next((menu for menu in self.editor.findChildren(QMenu) if menu.isVisible()), None)

    def offered(self, point):
        menu = self.right_click(point)
        texts = [action.text().replace("&", "") for action in menu.actions() if action.text()]
        menu.close()
        self.user.activate()
        return texts

    def choose(self, point, text):
        """Two actions: the right button, and the entry."""
        menu = self.right_click(point)
        action = next(action for action in menu.actions() if action.text().replace("&", "") == text)
        QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(action).center())
        self._did()
        until(lambda: QApplication.focusWidget() is not None)
