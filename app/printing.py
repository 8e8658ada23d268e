"""Making the sheets, and sending a PDF to a printer."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QObject, QRectF, QSizeF
from PySide6.QtGui import QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from copestone.app.document import Focus
from copestone.core.design.progress import Progress
from copestone.core.errors import InputError
from copestone.core.model.part import at
from copestone.core.model.project import Project
from copestone.core.report.options import SheetOptions
from copestone.core.storage.disk import write_whole

_DOTS_PER_INCH = 300
# ReportLab's fonts are shared between documents.
ONE_AT_A_TIME = threading.Lock()


def sheets_job(project: Project, only: Focus | None, options: SheetOptions) -> Callable[[Progress], bytes]:
    def work(progress: Progress) -> bytes:
        with ONE_AT_A_TIME:
            from copestone.core.report.sheets.project_sheets import project_sheets

            if not only or not only.path:
                return project_sheets(project, progress, options=options)
            names = [at(project, only.path).name]
            if only.kind == "sections":
                return project_sheets(project, progress, names, [], options)
            return project_sheets(project, progress, [], names, options)

    return work


class Pdf(QPdfDocument):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._source, self.content = QBuffer(self), b""

    def read(self, data: bytes) -> None:
        self.close()
        self.content = data
        self._source.close()
        self._source.setData(QByteArray(data))
        self._source.open(QBuffer.OpenModeFlag.ReadOnly)
        self.load(self._source)


def print_pdf(parent: QWidget, data: bytes, name: str) -> None:
    pdf, printer = Pdf(parent), QPrinter(QPrinter.PrinterMode.HighResolution)
    pdf.read(data)
    printer.setDocName(name)
    printer.setPageSize(QPageSize(pdf.pagePointSize(0), QPageSize.Unit.Point))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, pdf.pageCount())
    if dialog.exec():
        send(pdf, printer)
    dialog.deleteLater()
    pdf.deleteLater()


def send(pdf: Pdf, printer: QPrinter) -> None:
    ranges = printer.pageRanges()
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat and printer.outputFileName() and ranges.isEmpty():
        # A printer gets pictures, but a file can keep its text.
        write_whole(Path(printer.outputFileName()), pdf.content)
        return
    pages = [page for page in range(pdf.pageCount()) if ranges.isEmpty() or ranges.contains(page + 1)]
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise InputError("the printer did not accept the job")
    paper = printer.paperRect(QPrinter.Unit.DevicePixel)
    for page in pages:
        if page != pages[0]:
            printer.newPage()
        size = pdf.pagePointSize(page)
        scale = min(paper.width() / size.width(), paper.height() / size.height())
        picture = pdf.render(page, (QSizeF(size) * (_DOTS_PER_INCH / 72)).toSize())
        painter.drawImage(QRectF(0, 0, size.width() * scale, size.height() * scale), picture)
    painter.end()
