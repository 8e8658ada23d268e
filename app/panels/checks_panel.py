"""The verdict, the list of checks, and the explanation of the one that is chosen."""

from itertools import pairwise

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QSplitter, QTextBrowser, QWidget

from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.panels import explanation
from copestone.app.panels.checks_list import INFORMATION, NOTES, SUMMARY, ChecksList
from copestone.app.panels.fixes import Fixes
from copestone.app.widgets import Readout, button, column, holding, named
from copestone.core.calc.results import Check, worst
from copestone.core.calc.subjects import Subject
from copestone.core.engine.components import DYNAMICS
from copestone.core.engine.layout.along import Along, full_place
from copestone.core.engine.layout.places import Place
from copestone.core.errors import InputError
from copestone.core.report import summary
from copestone.core.report.wording import place_words
from copestone.core.units.format import ratio, station


class ChecksPanel(QWidget):
    """`chose` gives the subject of the check or finding that was chosen, or None; `revealed` that of a new failure."""

    chose = Signal(object)
    revealed = Signal(object)

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.verdict, self.remarks = Readout(bold=True), Readout()
        self.list, self.fixes = ChecksList(checker), Fixes(document)
        self.text = named(QTextBrowser(openLinks=False), "Explanation")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.anchorClicked.connect(lambda link: self.list.choose(link.fragment()))
        self._open = button("Open the section at this station", self.open_station)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.list)
        halves.addWidget(holding(column(self.fixes, self._open, self.text, grows=self.text, gap=0)))
        halves.setSizes([540, 460])
        self.setLayout(column(self.verdict, self.remarks, halves, grows=halves, gap=0))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 40)
        self._html = self._explained = ""
        # Typesetting takes longer than a frame, so in a drag it waits for the mouse to pause.
        self._pause = QTimer(self, singleShot=True, interval=90)
        self._pause.timeout.connect(self._explain)
        checker.changed.connect(self.refresh)
        self.list.chose.connect(self._chosen)
        self._failing: set[str] = set()
        document.replaced.connect(self._failing.clear)
        self.fixes.offered.connect(self._order_tabs)
        self.fixes.used.connect(self.list.setFocus)
        self.verdict.setToolTip("Click for the next check that does not pass")

    def _order_tabs(self) -> None:
        for first, second in pairwise([self.list, *self.fixes.buttons, self._open, self.text]):
            self.setTabOrder(first, second)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.verdict.geometry().contains(event.position().toPoint()):
            self.next_failure()

    def _unmet(self) -> list[str]:
        """The ids of the checks that do not pass, worst first."""
        checks = (check for check in self.checker.results.checks.values() if check.status != "pass")
        return [check.id for check in sorted(checks, key=lambda check: check.severity, reverse=True)]

    def next_failure(self) -> None:
        if unmet := self._unmet():
            after = unmet.index(self.list.chosen) + 1 if self.list.chosen in unmet else 0
            self.list.choose(unmet[after % len(unmet)])

    def use_first_fix(self) -> None:
        if not self.fixes.buttons:
            raise InputError("there is no fix to apply; select a failing check, and wait for its fixes to appear")
        self.fixes.buttons[0].click()

    def _show_a_new_failure(self) -> None:
        """A pass is not left on view when another check has just failed, or is the next to be fixed."""
        unmet, chosen = self._unmet(), self.list.chosen
        # A project that has not been edited stays on its summary.
        is_reading = chosen == SUMMARY and not self.document.history.count()
        if (
            unmet
            and not is_reading
            and chosen not in unmet
            and (chosen in self._failing or not self._failing.issuperset(unmet))
        ):
            self.list.reveal(unmet[0])
            self.revealed.emit(self.checker.results.checks[unmet[0]].subject)
        self._failing.clear()
        self._failing.update(unmet)

    @property
    def check(self) -> Check | None:
        """The chosen check, the worst of a chosen group, or else the governing one."""
        results, key = self.checker.results, self.list.chosen
        if key == SUMMARY or key not in self.list.lines:
            return results.governing
        return results.checks.get(key) or self.checker.stale.get(key) or worst(results.groups().get(key, ()))

    @property
    def shows_response(self) -> bool:
        finding = self.checker.results.findings.get(self.list.chosen)
        return finding is not None and finding.subject.component == DYNAMICS

    def refresh(self) -> None:
        results = self.checker.results
        governing, count = results.governing, len(results.warnings)
        status, words = results.status, summary.verdict(results)
        verdict = words if words.endswith("…") else f"{summary.MARKS[status]} {words}"
        self.verdict.say(verdict if governing else "Nothing to check", status)
        remarks = [f"Governing ratio {ratio(governing.ratio)}"] if governing and governing.ratio is not None else []
        if count:
            remarks.append("1 warning" if count == 1 else f"{count} warnings")
        if results.unchecked:
            remarks.append(f"{len(results.unchecked)} not checked")
        self.remarks.say(" · ".join(remarks), "incomplete" if count else "muted")
        if self.document.dragging:
            self.fixes.offer_for(None)
            self._pause.start()
        else:
            self._show_a_new_failure()
            self._explain()

    def _chosen(self) -> None:
        self._explain()
        self.chose.emit(self.subject)

    @property
    def subject(self) -> Subject | None:
        """Of the check or the finding that is chosen."""
        about = self.check or self.checker.results.findings.get(self.list.chosen)
        return about.subject if about and self.list.chosen != SUMMARY else None

    def _explain(self) -> None:
        results, system, check, key = self.checker.results, self.document.system, self.check, self.list.chosen
        stale = check is not None and check.id in self.checker.stale
        html = ""
        if key == SUMMARY or key not in self.list.lines:
            html = explanation.of_summary(results, system, self._where(check) if check else "")
        elif key == INFORMATION:
            html = explanation.of_findings(results.findings.values(), system)
        elif check:
            html = explanation.of_check(check, system, self._where(check), stale)
        elif key in results.findings:
            html = explanation.of_finding(results.findings[key], system)
        elif key in NOTES:
            html = explanation.of_notes(NOTES[key], getattr(results, key), system)
        if html != self._html:
            about = check.id if check and key != SUMMARY else key
            scrolled = self.text.verticalScrollBar().value() if about == self._explained else 0
            self._html, self._explained = html, about
            self.text.setHtml(html)
            self.text.verticalScrollBar().setValue(scrolled)
        place = self._place
        self._open.setVisible(place is not None)
        unmet = check.subject if check and check.status != "pass" and not stale else None
        incomplete = check is not None and check.status == "incomplete"
        self.fixes.offer_for(unmet, place or self.document.subject.place, incomplete)

    @property
    def _place(self) -> Place | None:
        """Where the check governs, in the Layout view."""
        check, along, layout = self.check, self._along, self.document.layout
        known = check and along and layout and along.places.get(check.id)
        return full_place(layout, known, self.document.project) if layout and known else None

    @property
    def _along(self) -> Along | None:
        return self.checker.results.detail(Along)

    def _where(self, check: Check) -> str:
        place, system = self._along.places.get(check.id) if self._along else None, self.document.system
        return f"At {station(place.station, system)}. {place_words(place, system)}." if place else ""

    def open_station(self) -> None:
        if (check := self.check) and (place := self._place):
            self.document.look_at(self.document.subject._replace(place=place))
            self.list.choose(check.id)

    def open_worst(self) -> None:
        if governing := self.checker.results.governing:
            self.list.choose(governing.id)
            self.open_station()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._pause.start()
