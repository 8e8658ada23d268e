"""Plates as vectors in a PDF, at the size at which they were laid out."""

import io
from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from copestone.core.design.progress import Progress
from copestone.core.figures.drawing.styles import STYLES
from copestone.core.figures.plans.plate import CAPITAL, Caption, Emblem, Linework, Measurement, PlanSheet, Plate, Round
from copestone.core.report.page.document import read_logo
from copestone.core.report.page.lettering import FONT, TextRun, ink, text_width, write
from copestone.core.sketch import polygon
from copestone.core.version import VERSION

# Styles give their widths and dashes for a screen.
_PEN = 0.55


def ruler(words: str) -> float:
    return text_width(words, 1)


class PlateBox(Flowable):
    """A plate on a calculation sheet, centered in `width`."""

    def __init__(self, plate: Plate, width: float) -> None:
        super().__init__()
        self.plate, self.width, self.height = plate, width, plate.height + 8

    def draw(self) -> None:
        left, low, right, _ = self.plate.bounds
        self.canv.translate((self.width - left - right) / 2, 4 - low)
        paint(self.canv, self.plate)


def plans_pdf(sheets: Sequence[PlanSheet], title: str, progress: Progress) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(output, sheets[0].size, initialFontName=FONT)  # type: ignore[arg-type]
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("Plans")
    canvas.setCreator(f"Copestone {VERSION}")
    # A reader must not shrink the pages to its printer's margins, or the scales would be false.
    canvas.setViewerPreference("PrintScaling", "None")
    for number, sheet in enumerate(sheets, 1):
        progress((number - 1) / len(sheets))
        canvas.bookmarkPage(f"sheet{number}")
        canvas.addOutlineEntry(f"{number}. {sheet.title}", f"sheet{number}")
        paint(canvas, sheet.plate)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def paint(canvas: Canvas, plate: Plate) -> None:
    canvas.setLineJoin(1)
    for item in plate.items:
        if isinstance(item, Linework | Round):
            _shape(canvas, item)
        elif isinstance(item, Measurement):
            for trace in item.traces():
                _shape(canvas, trace)
        elif isinstance(item, Emblem):
            left, low, right, high = polygon.bounds(tuple(item.points))
            canvas.setFillAlpha(1)
            size = right - left, high - low
            canvas.drawImage(read_logo(item.encoded), left, low, *size, mask="auto", preserveAspectRatio=True)
    for caption in plate.captions:
        _caption(canvas, caption)


def _shape(canvas: Canvas, shape: Linework | Round) -> None:
    style, path = STYLES[shape.style], canvas.beginPath()
    if isinstance(shape, Round):
        path.circle(*shape.center, shape.radius)
    else:
        for index, point in enumerate(shape.points):
            starts = index % 2 == 0 if shape.kind == "strokes" else index == 0
            (path.moveTo if starts else path.lineTo)(*point)
        if shape.kind == "area":
            path.close()
    is_filled = bool(style.fill) and (isinstance(shape, Round) or shape.kind == "area")
    if is_filled:
        canvas.setFillColor(ink(style.fill), style.opacity)
    if style.stroke:
        canvas.setStrokeColor(ink(style.stroke))
        canvas.setLineWidth(style.width * _PEN)
        canvas.setDash([part * _PEN for part in style.dash])
    canvas.drawPath(path, stroke=int(bool(style.stroke)), fill=int(is_filled))


def _caption(canvas: Canvas, caption: Caption) -> None:
    canvas.saveState()
    if caption.masks:
        left, low, right, high = caption.box
        canvas.setFillColor(ink("paper"), 0.85)
        canvas.rect(left, low, right - left, high - low, stroke=0, fill=1)
    canvas.setFillColor(ink(STYLES[caption.style].lettering), 1)
    canvas.translate(*caption.at)
    if caption.turned:
        canvas.rotate(90)
    write(canvas, [TextRun(caption.text)], -caption.align * caption.width, -CAPITAL * caption.size / 2, caption.size)
    canvas.restoreState()
