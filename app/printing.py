"""Making the sheets, and sending a PDF to a printer."""

import io
import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QObject, QRectF
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QTransform
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from copestone.app.document import Focus
from copestone.app.tasks import wait_for
from copestone.core.design.progress import Progress
from copestone.core.errors import Canceled, InputError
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
    size, count = pdf.pagePointSize(0), pdf.pageCount()
    pdf.deleteLater()
    printer.setDocName(name)
    is_wide = size.width() > size.height()
    printer.setPageSize(QPageSize(size.transposed() if is_wide else size, QPageSize.Unit.Point))
    printer.setPageOrientation(QPageLayout.Orientation.Landscape if is_wide else QPageLayout.Orientation.Portrait)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, count)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if is_accepted:
        wait_for(parent, "Printing…", lambda progress: send(data, printer, progress))


def send(data: bytes, printer: QPrinter, progress: Progress) -> None:
    """Qt lets one thread paint on a printer that no other is using. A file gets the PDF's own pages."""
    from pypdf import PdfReader, PdfWriter

    ranges, reader = printer.pageRanges(), PdfReader(io.BytesIO(data))
    pages = [page for page in range(len(reader.pages)) if ranges.isEmpty() or ranges.contains(page + 1)]
    if not pages:
        raise InputError(f"there are only {len(reader.pages)} pages", "Page range")
    if printer.outputFormat() != QPrinter.OutputFormat.PdfFormat or not printer.outputFileName():
        is_reversed = printer.pageOrder() == QPrinter.PageOrder.LastPageFirst
        paint_pages(data, pages[::-1] if is_reversed else pages, printer, progress)
        return
    if len(pages) < len(reader.pages):
        writer, chosen = PdfWriter(), io.BytesIO()
        writer.append(reader, pages=pages)
        writer.write(chosen)
        data = chosen.getvalue()
    progress(1.0)
    write_whole(Path(printer.outputFileName()), data)


def paint_pages(data: bytes, pages: list[int], printer: QPrinter, progress: Progress) -> None:
    """As vectors and text. All the pages are read first, so that Cancel seldom leaves half a job with the printer."""
    from pypdf import PdfReader

    from copestone.app import page_strokes

    reader = PdfReader(io.BytesIO(data))
    read: list[list[page_strokes.PaintStep] | None] = []
    for page in pages:
        progress(0.7 * len(read) / len(pages))
        read.append(page_strokes.strokes_of(reader.pages[page]))
    printer.setFullPage(True)
    painter, paper = QPainter(), printer.paperRect(QPrinter.Unit.DevicePixel)
    if not painter.begin(printer):
        raise InputError("the printer did not accept the job")
    try:
        painter.setFont(page_strokes.sheet_font())
        for index, (page, strokes) in enumerate(zip(pages, read, strict=True)):
            progress(0.7 + 0.3 * index / len(pages))
            if index:
                printer.newPage()
            box, true = reader.pages[page].mediabox, printer.resolution() / 72
            # Paper of the page's own size, or larger, keeps a drawing's scale true.
            scale = min(paper.width() / box.width, paper.height() / box.height)
            scale = true if scale > 0.995 * true else scale
            painter.save()
            painter.scale(scale, scale)
            if strokes is None:
                painter.drawImage(QRectF(0, 0, box.width, box.height), _picture(data, page))
            painter.setTransform(QTransform(1, 0, 0, -1, 0, box.height), True)
            for method, arguments in strokes or ():
                method(painter, *arguments)
            painter.restore()
    except Canceled:
        printer.abort()
        raise
    finally:
        painter.end()


def _picture(data: bytes, page: int) -> QImage:
    owner = QObject()
    pdf = Pdf(owner)
    pdf.read(data)
    return pdf.render(page, (pdf.pagePointSize(page) * (_DOTS_PER_INCH / 72)).toSize())
