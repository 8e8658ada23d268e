"""What the forms of one panel share."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QWidget

from copestone.app.document import Document
from copestone.core.calc.results import Results
from copestone.core.model.part import Path


class Context(QObject):
    """`unfolded` holds the folds that are open. `extras` gives some fields buttons that run a command on their path.

    `hovered` gives the path of the input under the mouse, or None. `opened` asks for a part's own page.
    """

    hovered = Signal(object)
    opened = Signal(object)

    def __init__(self, document: Document, results: Callable[[], Results], parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.results = document, results
        self.extras: Mapping[str, Sequence[tuple[str, Callable[[Path], object]]]] = {}
        self.unfolded: set[Path] = set()

    def watch(self, path: Path, *widgets: QWidget) -> None:
        """Marks the widgets of an input, for the mouse and for F1."""
        for widget in widgets:
            widget.setProperty("input", list(path))
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _COMING_AND_GOING:
            self.hovered.emit(input_at(watched) if event.type() == QEvent.Type.Enter else None)
        return False


def input_at(widget: QObject | None) -> Path | None:
    """The path of the input that a widget belongs to."""
    while widget and not widget.property("input"):
        widget = widget.parent()
    return tuple(widget.property("input")) if widget else None


_COMING_AND_GOING = (QEvent.Type.Enter, QEvent.Type.Leave)
