"""The changes that would mend a failing check, each with a button that makes it."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from copestone.app.document import Document
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, Words, button, column, holding, row
from copestone.core.design.progress import Progress
from copestone.core.design.remedies import Remedy, remedies
from copestone.core.model.project import Project
from copestone.core.report.proposals import NO_REMEDY, change_words, remedy_words

_MOST = 3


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
        self._words.say("" if found else f"{NO_REMEDY} Try Design > Size this section.")
        lines = []
        for remedy in self.offered:
            words, use = Words(remedy_words(remedy, self.document.system)), button("Use", partial(self._use, remedy))
            use.setFixedWidth(self.fontMetrics().horizontalAdvance("Use") + 24)
            lines.append(row(words, use, grows=words))
        self._list.deleteLater()
        self._list = holding(column(*lines, gap=4))
        self._layout.addWidget(self._list)
        self._list.show()

    def _use(self, remedy: Remedy) -> None:
        self.document.put(change_words(remedy, self.document.system), self.document.subject.path, remedy.section)
