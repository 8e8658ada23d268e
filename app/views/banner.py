"""A message that lies over the top of a drawing, so that nothing moves under the mouse."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QFrame, QWidget

from copestone.app.widgets import PlainLabel, sentence


class Banner(PlainLabel):
    def __init__(self, over: QWidget) -> None:
        super().__init__(hue="fail")
        self._over = over
        self.setParent(over)
        self.setAutoFillBackground(True)
        self.setFrameShape(QFrame.Shape.Box)
        self.setMargin(6)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        self._timer = QTimer(self, singleShot=True, interval=12_000)
        self._timer.timeout.connect(self.hide)
        over.installEventFilter(self)

    def warn(self, text: str) -> None:
        if text or self.isVisible():
            self.say(sentence(text))
            self._place()
            self._timer.start()

    def _place(self) -> None:
        width = min(self.fontMetrics().horizontalAdvance(self.text()) + 24, self._over.width() - 16)
        self.setGeometry((self._over.width() - width) // 2, 6, width, self.heightForWidth(width))
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False
