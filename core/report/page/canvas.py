"""ReportLab's canvas, made to hold a long document in little memory."""

import zlib
from typing import Any

from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFStream
from reportlab.pdfgen.canvas import Canvas

from copestone.core.report.page.lettering import FONT, TextRun, text_width, write
from copestone.core.report.page.references import Anchor


class SheetCanvas(Canvas):
    _doc: Any
    _fontname: str
    _fontsize: float

    def __init__(self, *given: Any, **named: Any) -> None:
        super().__init__(*given, **named)
        # Each with the number of its page, in the order of drawing.
        self.anchors: list[tuple[int, Anchor]] = []

    def showPage(self) -> None:
        """Each page is compressed as it ends. ReportLab would keep the text of them all until it saves."""
        super().showPage()
        page = self._doc.Pages.pages[-1]
        packed = zlib.compress(page.stream.encode())
        page.Contents, page.stream = PDFStream(PDFDictionary({"Filter": PDFName("FlateDecode")}), packed), None

    def put_in_order(self, body: int) -> None:
        """The pages that were drawn after the first `body` go to the front. Links and references follow."""
        pages = self._doc.Pages.pages
        pages[:] = pages[body:] + pages[:body]
        numbered = [((drawn - 1 - body) % len(pages) + 1, anchor) for drawn, anchor in self.anchors]
        for number, anchor in sorted(numbered, key=lambda pair: pair[0]):
            anchor.finish(self, number)

    # Tables set each of their cells with one of these two.
    def drawString(self, x: float, y: float, text: str, *more: Any, **named: Any) -> None:
        if more or named or self._fontname != FONT:
            super().drawString(x, y, text, *more, **named)
        elif text:
            write(self, [TextRun(text)], x, y, self._fontsize)

    def drawRightString(self, x: float, y: float, text: str, *more: Any, **named: Any) -> None:
        if more or named or self._fontname != FONT:
            super().drawRightString(x, y, text, *more, **named)
        else:
            self.drawString(x - text_width(text, 1) * self._fontsize, y, text)
