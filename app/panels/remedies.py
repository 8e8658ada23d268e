"""The changes that would mend a failing check, each with a button that makes it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from copestone.app.document import Document
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, Words, button, column, holding, row, sentence
from copestone.core.calc.steps import Message, Value
from copestone.core.design.progress import Progress
from copestone.core.design.remedies import Remedy, remedies
from copestone.core.model.project import Project
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import drawn_length, ratio

_MOST = 3


def _as_drawn(words: Message, system: System) -> str:
    """Lengths as the drawing gives them, so that 3.833 ft reads 3'-10"."""
    items = (
        drawn_length(item.value, system) if isinstance(item, Value) and item.dimension is dim.LENGTH else item
        for item in words.items
    )
    return words._replace(items=tuple(items)).text(system)


class Remedies(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.task = document, Task(self)
        self.offered: list[Remedy] = []
        self._asked: tuple[Project, object, str] | None = None
        self._words, self._list = Words(hue="muted"), QWidget()
        self._layout = column(row(self._words, Busy(self.task), grows=self._words), self._list, margin=6, gap=0)
        self.setLayout(self._layout)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._look)
        self.task.running_changed.connect(lambda running: self._words.say("Looking for a remedy…" * running))
        self.hide()

    @property
    def busy(self) -> bool:
        return self.task.running or self._pause.isActive()

    def offer_for(self, check_id: str) -> None:
        """An empty id offers nothing."""
        document = self.document
        asked = (document.project, document.subject, check_id) if check_id and not document.dragging else None
        if asked and self._asked and asked[0] is self._asked[0] and asked[1:] == self._asked[1:]:
            return
        self._asked, self.offered = asked, []
        self.task.cancel()
        self._pause.stop()
        self._list.hide()
        self.hide()
        if asked and document.subject.kind == "sections":
            self._pause.start()
        elif asked and document.subject.place:
            self._words.say("Keep this station as a section to be offered remedies.")
            self.show()

    def _look(self) -> None:
        section = self.document.section
        if self._asked and section:
            project, _, check_id = self._asked

            def work(progress: Progress) -> list[Remedy]:
                return remedies(section, project, check_id, progress)

            self.task.start(work, self._show)
            self.show()

    def _show(self, found: list[Remedy]) -> None:
        self.offered = found[:_MOST]
        self._words.say("" if found else "No single change mends this check. Try Design > Size this section.")
        lines = []
        for remedy in self.offered:
            text = sentence(_as_drawn(remedy.words, self.document.system))
            text += f" Ratio {ratio(remedy.ratio)}." if remedy.ratio is not None else ""
            text += f" Then {remedy.breaks[0]} would not pass." if len(remedy.breaks) == 1 else ""
            text += f" Then {len(remedy.breaks)} other checks would not pass." if len(remedy.breaks) > 1 else ""
            words, use = Words(text), button("Use", lambda remedy=remedy: self._use(remedy))  # type: ignore[misc]
            use.setFixedWidth(self.fontMetrics().horizontalAdvance("Use") + 24)
            lines.append(row(words, use, grows=words))
        self._list.deleteLater()
        self._list = holding(column(*lines, gap=4))
        self._layout.addWidget(self._list)
        self._list.show()

    def _use(self, remedy: Remedy) -> None:
        self.document.put(_as_drawn(remedy.words, self.document.system), self.document.subject.path, remedy.section)
