"""The changes that would fix a check that does not pass, each with a button that makes it."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from copestone.app.document import Document, Focus
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, PlainLabel, button, column, holding, row
from copestone.core.calc.subjects import Subject
from copestone.core.design.fixes.section_fixes import Fix, fixes_for
from copestone.core.design.progress import Progress
from copestone.core.design.whole_wall.layout_fixes import layout_fixes
from copestone.core.engine.components import EXTERNAL, INTERNAL, PIER
from copestone.core.engine.layout.column_notes import OBSTRUCTIONS, TIES
from copestone.core.engine.layout.places import Place, place_at
from copestone.core.engine.stability.slab import STABILITY
from copestone.core.engine.wall.external import GROUND_RULES
from copestone.core.model import edits
from copestone.core.model.part import at
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.proposals import NO_FIX, advice, change_words, fix_words

# The rest are a click away.
_SHOWN_AT_FIRST = 3


class _Question(NamedTuple):
    focus: Focus
    check: Subject
    place: Place | None
    incomplete: bool


class _Offer(NamedTuple):
    fix: Fix
    project: Project
    focus: Focus


def _in(project: Project, focus: Focus) -> Focus:
    """An open station stays open in the changed wall."""
    return focus._replace(place=focus.place and place_at(at(project, focus.path), focus.place.station, project))


def _offers(project: Project, question: _Question, progress: Progress) -> list[_Offer]:
    focus, check = question.focus, question.check
    if focus.kind == "layouts":
        return [
            _Offer(fix, changed, _in(changed, focus))
            for fix, changed in layout_fixes(project, focus.path, check, progress)
        ]
    found = fixes_for(at(project, focus.path), project, check, progress)
    return [_Offer(fix, edits.put(project, focus.path, fix.section), focus) for fix in found]


def _advice(question: _Question, section: Section | None) -> str:
    check = question.check
    if known := advice(check, section):
        return f"{NO_FIX} {known}"
    if question.incomplete:
        return f"{NO_FIX} The reason below says what is missing."
    if question.focus.kind == "sections":
        return f"{NO_FIX} Try Design > Size this section."
    if check.is_a(*GROUND_RULES):
        return "Lower the leveling pad here, or use Layout > Step the leveling pad."
    if check.is_a(PIER):
        return "Move the pier farther from the barrier: its offset is in the Piers table."
    if check.is_a(*STABILITY):
        return "Lengthen this slab by moving a joint, or use Layout > Place joints."
    if not check.is_a(EXTERNAL, INTERNAL):
        return NO_FIX
    return f"{NO_FIX} Try Layout > Design this wall, unlock its columns, or add a stronger product."


class Fixes(QWidget):
    offered = Signal()
    used = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.task = document, Task(self)
        self.buttons: list[QPushButton] = []
        self._project: Project | None = None
        self._question: _Question | None = None
        self._words, self._list = PlainLabel(hue="muted"), QWidget()
        self._layout = column(row(self._words, Busy(self.task), grows=self._words), self._list, margin=6, gap=0)
        self.setLayout(self._layout)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._look)
        self.task.running_changed.connect(lambda running: self._words.say("Looking for a fix…" if running else ""))
        self.hide()

    @property
    def busy(self) -> bool:
        return self.task.running or self._pause.isActive()

    def offer_for(self, check: Subject | None, place: Place | None = None, incomplete: bool = False) -> None:
        """With no check, nothing is offered. A check of a layout needs its `place`, unless it is of its ties."""
        document = self.document
        in_a_column = check is not None and check.is_a(TIES, OBSTRUCTIONS)
        answerable = not document.dragging and (place or in_a_column or document.subject.kind == "sections")
        question = _Question(document.subject, check, place, incomplete) if check and answerable else None
        if question == self._question and document.project is self._project:
            return
        self._project, self._question, self.buttons = document.project, question, []
        self.task.cancel()
        self._pause.stop()
        self._list.hide()
        self.hide()
        if question:
            self._pause.start()

    def _look(self) -> None:
        if self._project and self._question:
            self.task.start(partial(_offers, self._project, self._question), self._show)
            self.show()

    def _show(self, offers: list[_Offer], count: int = _SHOWN_AT_FIRST) -> None:
        assert self._question
        self.buttons = []
        self._words.say("" if offers else _advice(self._question, self.document.section))
        lines = []
        for offer in offers[:count]:
            words, use = (
                PlainLabel(fix_words(offer.fix, self.document.system)),
                button("Apply", partial(self._use, offer)),
            )
            use.setFixedWidth(self.fontMetrics().horizontalAdvance("Apply") + 24)
            use.setAutoDefault(True)
            lines.append(row(words, use, grows=words))
            self.buttons.append(use)
        if len(offers) > count:
            more = button(f"Show all {len(offers)} fixes", partial(self._show, offers, len(offers)))
            lines.append(row(more, None))
        self._list.hide()
        self._list.deleteLater()
        self._list = holding(column(*lines, gap=4))
        self._layout.addWidget(self._list)
        self._list.show()
        self.offered.emit()

    def _use(self, offer: _Offer) -> None:
        self.used.emit()
        self.document.apply(change_words(offer.fix, self.document.system), lambda _: offer.project, offer.focus)
