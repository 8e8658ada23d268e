"""The box beside the mouse that takes what is typed on the drawing."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit

from copestone.app.canvas.editor import Editor
from copestone.app.widgets import PlainLabel, column, sentence
from copestone.core.errors import InputError
from copestone.core.model.fields import Point

_WIDTH, _GAP = 264, 18


class EntryBox(QFrame):
    """Under the text it says how the tool reads it, so that nothing is taken in a way that the user cannot see."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor, self._at = editor, (0.0, 0.0)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        # The mouse goes on pointing the way, even across the box.
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.question, self.line, self.note = PlainLabel(hue="muted"), QLineEdit(), PlainLabel(hue="accent")
        self.setLayout(column(self.question, self.line, self.note, margin=5, gap=2))
        self.line.installEventFilter(self)
        self.line.textEdited.connect(self.refresh)
        self.hide()

    def open(self, at: Point, text: str = "") -> None:
        """A `text` is offered, and is replaced by the first key."""
        self._at = at
        self.question.say(self._editor.tool.question)
        self.line.setAccessibleName(self._editor.tool.question)
        self.line.setText(text)
        self.line.selectAll()
        self.show()
        self.line.setFocus()
        self.refresh()

    def dismiss(self) -> None:
        if not self.isHidden():
            if self.line.hasFocus():
                self._editor.setFocus()
            self.hide()

    def follow(self, at: Point) -> None:
        if not self.isHidden():
            self._at = at
            self.refresh()

    def refresh(self) -> None:
        try:
            self.note.say(self._editor.tool.reading(self.line.text()) if self.line.text().strip() else "", "accent")
        except InputError:
            self.note.say("")  # It may only be half typed.
        self._place()

    def _place(self) -> None:
        (x, y), room = self._at, self._editor.size()
        height = max(self.heightForWidth(_WIDTH), self.minimumSizeHint().height())
        # It slides at the right edge. On the other side of the mouse it would hide what is being drawn.
        left = min(x + _GAP, room.width() - _WIDTH)
        top = y + _GAP if y + _GAP + height <= room.height() else y - _GAP - height
        self.setGeometry(max(round(left), 0), max(round(top), 0), _WIDTH, height)

    def _enter(self) -> None:
        try:
            is_done = not self.line.text().strip() or self._editor.tool.typed(self.line.text())
        except InputError as error:
            self.note.say(sentence(str(error)), "fail")
            self._place()
            is_done = False
        if is_done:
            self.dismiss()
        self._editor.update()

    def takes(self, event: QKeyEvent) -> bool:
        """Acts on Enter and Esc."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._enter()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
            self._editor.refused.emit("")
            self._editor.tool.entry_canceled()
        else:
            return False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if not self.takes(event):
                self.line.keyPressEvent(event)
            event.accept()  # Or the drawing would get it, and send it back.
            return True
        if event.type() == QEvent.Type.FocusOut and not self.isHidden() and not self._editor.hasFocus():
            self.hide()
            self._editor.tool.entry_canceled()
        return False
