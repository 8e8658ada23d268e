"""The verdict, the list of checks, and the explanation of the one that is chosen."""

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QSplitter, QTextBrowser, QWidget

from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.panels import explanation
from copestone.app.panels.checks_list import NOTES, ChecksList
from copestone.app.panels.remedies import Remedies
from copestone.app.widgets import Readout, button, column, holding, named
from copestone.core.calc.results import Check, worst
from copestone.core.engine.layout.along import Along, full_place
from copestone.core.report import summary
from copestone.core.report.wording import place_words
from copestone.core.units.format import ratio, station


class ChecksPanel(QWidget):
    """`chose` gives the id of the check or finding that was chosen, or nothing."""

    chose = Signal(str)

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.verdict, self.remarks = Readout(bold=True), Readout()
        self.list, self.remedies = ChecksList(checker), Remedies(document)
        self.text = named(QTextBrowser(openLinks=False), "Explanation")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self._open = button("Open the section at this station", self.open_station)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.list)
        halves.addWidget(holding(column(self.remedies, self._open, self.text, grows=self.text, gap=0)))
        halves.setSizes([460, 540])
        self.setLayout(column(self.verdict, self.remarks, halves, grows=halves, gap=0))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 40)
        self._html = self._explained = ""
        # Typesetting takes longer than a frame, so in a drag it waits for the mouse to pause.
        self._pause = QTimer(self, singleShot=True, interval=90)
        self._pause.timeout.connect(self._explain)
        checker.changed.connect(self.refresh)
        self.list.chose.connect(self._chosen)

    @property
    def check(self) -> Check | None:
        """The chosen check, the worst of a chosen group, or else the governing one."""
        results, key = self.checker.results, self.list.chosen
        if key not in self.list.lines:
            return results.governing
        return results.checks.get(key) or self.checker.stale.get(key) or worst(results.groups().get(key, ()))

    def refresh(self) -> None:
        results = self.checker.results
        governing, count = results.governing, len(results.warnings)
        searching = summary.verdict(results).endswith("…")
        verdict = f"{'' if searching else summary.MARKS[results.status] + ' '}{summary.verdict(results)}"
        self.verdict.say(verdict if governing else "Nothing to check", results.status)
        remarks = [f"Governing ratio {ratio(governing.ratio)}"] if governing and governing.ratio is not None else []
        remarks += [f"{count} warning{'s' * (count > 1)}"] * bool(count)
        self.remarks.say(" · ".join(remarks), "incomplete" if count else "muted")
        if self.document.dragging:
            self.remedies.offer_for("")
            self._pause.start()
        else:
            self._explain()

    def _chosen(self) -> None:
        self._explain()
        key = self.list.chosen
        self.chose.emit(self.check.id if self.check else key if key in self.checker.results.findings else "")

    def _explain(self) -> None:
        results, system, check, key = self.checker.results, self.document.system, self.check, self.list.chosen
        stale = check is not None and check.id in self.checker.stale
        html = ""
        if check:
            html = explanation.of_check(check, system, self._where(check), stale)
        elif key in results.findings:
            html = explanation.of_finding(results.findings[key], system)
        elif key in NOTES:
            html = explanation.of_notes(NOTES[key], getattr(results, key), system)
        if html != self._html:
            about = check.id if check else key
            scrolled = self.text.verticalScrollBar().value() * (about == self._explained)
            self._html, self._explained = html, about
            self.text.setHtml(html)
            self.text.verticalScrollBar().setValue(scrolled)
        self._open.setVisible(check is not None and self._along is not None and check.id in self._along.places)
        self.remedies.offer_for(check.id if check and check.status == "fail" and not stale else "")

    @property
    def _along(self) -> Along | None:
        return self.checker.results.detail(Along)

    def _where(self, check: Check) -> str:
        place, system = self._along.places.get(check.id) if self._along else None, self.document.system
        return f"At {station(place.station, system)}. {place_words(place, system)}." if place else ""

    def open_station(self) -> None:
        check, along, layout = self.check, self._along, self.document.layout
        if check and along and layout and check.id in along.places:
            self.document.look_at(self.document.subject._replace(place=full_place(layout, along.places[check.id])))
            self.list.choose(check.id)

    def open_worst(self) -> None:
        if governing := self.checker.results.governing:
            self.list.choose(governing.id)
            self.open_station()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._pause.start()
