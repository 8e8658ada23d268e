"""Small widgets that many panels share."""

from collections.abc import Callable, Collection, Sequence
from html import escape
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QListWidget,
    QListWidgetItem,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from copestone.app import theme
from copestone.app.tasks import Task

W = TypeVar("W", bound=QWidget)


def named(widget: W, name: str) -> W:
    """The name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "…")) or not text else ".")


def tip(text: str) -> str:
    """A tool tip that wraps, and shows markup as text."""
    return f"<p>{escape(text)}</p>" if text else ""


class PlainLabel(QLabel):
    """Plain text, whatever a user has put in it, in one of the theme's colors."""

    def __init__(self, text: str = "", hue: str = "ink", wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        self.hue = hue
        self.tint(hue)

    def tint(self, hue: str) -> None:
        self.hue, wanted = hue, theme.color(hue)
        if self.palette().color(QPalette.ColorRole.WindowText) != wanted:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, wanted)
            self.setPalette(palette)

    def say(self, text: str, hue: str = "") -> None:
        """It takes no room while it has nothing to say."""
        self.setText(text)
        self.tint(hue or self.hue)
        self.setVisible(bool(text))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.tint(self.hue)


class Readout(QWidget):
    """One line that changes with every mouse move. Unlike a label, it never has the window laid out again."""

    def __init__(self, hue: str = "muted", bold: bool = False) -> None:
        super().__init__()
        self._text, self._hue = "", hue
        font = self.font()
        font.setBold(bold)
        self.setFont(font)
        self.setFixedHeight(self.fontMetrics().height() + 3)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def text(self) -> str:
        return self._text

    def say(self, text: str, hue: str = "") -> None:
        if (text, hue or self._hue) != (self._text, self._hue):
            self._text, self._hue = text, hue or self._hue
            self.setAccessibleName(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().window())
            painter.setPen(theme.color(self._hue))
            text = self.fontMetrics().elidedText(self._text, Qt.TextElideMode.ElideRight, self.width() - 5)
            painter.drawText(self.rect().adjusted(5, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)


def heading(text: str) -> PlainLabel:
    """It sets a group apart within a form."""
    words = PlainLabel(text, "muted")
    font = words.font()
    font.setBold(True)
    words.setFont(font)
    words.setContentsMargins(4, 8, 0, 2)
    return words


def notice(hue: str = "fail") -> PlainLabel:
    words = PlainLabel(hue=hue)
    words.hide()
    return words


class Menu(QComboBox):
    """A list of choices that scrolling past does not change."""

    def __init__(self, options: Sequence[str] = (), chosen: str = "", shrinks: bool = False) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(24)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        if shrinks:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(6)
        self._options: Sequence[str] = ()
        self.offer(options, chosen)

    def offer(self, options: Sequence[str], chosen: str = "") -> None:
        if options != self._options:
            self._options = options
            self.clear()
            self.addItems(list(options))
        if chosen:
            self.setCurrentText(chosen)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def button(text: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


LayoutEntry = QWidget | QLayout | None


def _filled(layout: QBoxLayout, items: Sequence[LayoutEntry], grows: LayoutEntry, margin: int, gap: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, 1 if item is grows else 0)
        else:
            layout.addLayout(item, 1 if item is grows else 0)
    return layout


def row(*items: LayoutEntry, grows: LayoutEntry = None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    """None stands for empty space."""
    return _filled(QHBoxLayout(), items, grows, margin, gap)


def column(*items: LayoutEntry, grows: LayoutEntry = None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, grows, margin, gap)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Busy(QWidget):
    """A task's progress and its Cancel button, once it has run for a moment."""

    def __init__(self, task: Task) -> None:
        super().__init__()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(120, 10)
        self.setLayout(row(self._bar, button("Stop", task.cancel_by_user)))
        self.hide()
        self._moment = QTimer(self, singleShot=True, interval=300)
        self._moment.timeout.connect(self.show)
        task.running_changed.connect(self._follow)
        task.progressed.connect(self._advance)

    def _follow(self, running: bool) -> None:
        self.hide()
        self._moment.stop()
        if running:
            self._moment.start()

    def _advance(self, done: float) -> None:
        self._bar.setMaximum(100 if done else 0)
        self._bar.setValue(round(100 * done))


class CheckList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        # In the dark theme, an empty box would not show on a list's own color.
        self.viewport().setBackgroundRole(QPalette.ColorRole.Window)
        self.setAccessibleName(name)
        self.setWordWrap(True)
        self._keys: list[str] = []

    def offer(self, labels: dict[str, str], checked: Collection[str] = ()) -> None:
        self.blockSignals(True)
        self.clear()
        self._keys = list(labels)
        for key, label in labels.items():
            QListWidgetItem(label, self).setCheckState(
                Qt.CheckState.Checked if key in checked else Qt.CheckState.Unchecked
            )
        self.blockSignals(False)

    @property
    def checked(self) -> list[str]:
        return [key for index, key in enumerate(self._keys) if self.item(index).checkState() == Qt.CheckState.Checked]
