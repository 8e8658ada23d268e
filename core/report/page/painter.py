"""A figure as vectors on a sheet."""

from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Flowable

from copestone.core.figures.drawing.flatten import Circle, Flat, FlatShape, FlatText, Font, flatten, legend
from copestone.core.figures.drawing.marks import Bounds, Figure, Plot
from copestone.core.figures.drawing.styles import STYLES
from copestone.core.figures.drawing.view import fitted
from copestone.core.report.page.lettering import TextRun, ink, text_width, write

# Figures are laid out as for a screen, and then reduced.
REDUCTION = 0.68
_SIZE, _LEADING, _HATCH = 9.6, 13.0, 9
_FONT = Font(lambda words: text_width(words, _SIZE), _LEADING)


class FigureBox(Flowable):
    def __init__(self, figure: Figure, width: float, height: float, titled: bool = True) -> None:
        super().__init__()
        self.figure, self.width, self.height, self.titled = figure, width, height, titled

    def draw(self) -> None:
        canvas, figure = self.canv, self.figure
        width, height = self.width / REDUCTION, self.height / REDUCTION
        canvas.translate(0, self.height)
        canvas.scale(REDUCTION, -REDUCTION)
        top = 0.0
        if self.titled:
            _text(canvas, FlatText((2, 2, 6 + _FONT.width(figure.title), 2 + _LEADING), figure.title, "ink"))
            top = _LEADING + 6
        if isinstance(figure, Plot):
            key, depth = legend(figure, _FONT, width)
            canvas.translate(0, top)
            _paint(canvas, key, (0, 0, width, depth))
            height, top = height - top, depth
        canvas.translate(0, top)
        drawing = figure.as_drawing() if isinstance(figure, Plot) else figure
        view = fitted(drawing, width, height - top)
        _paint(canvas, flatten(drawing, view, _FONT), view.frame)


def _paint(canvas: Canvas, flat: Flat, frame: Bounds) -> None:
    canvas.saveState()
    window = canvas.beginPath()
    window.rect(frame[0], frame[1], frame[2] - frame[0], frame[3] - frame[1])
    canvas.clipPath(window, stroke=0)
    canvas.setLineJoin(1)
    for shape in flat.shapes:
        if isinstance(shape, Circle) or shape.points:
            _shape(canvas, shape, frame)
    canvas.restoreState()
    for text in flat.texts:
        _text(canvas, text)


def _path(canvas: Canvas, shape: FlatShape | Circle) -> PDFPathObject:
    path = canvas.beginPath()
    if isinstance(shape, Circle):
        path.circle(*shape.center, shape.radius)
        return path
    for index, point in enumerate(shape.points):
        starts = index % 2 == 0 if shape.kind == "strokes" else index == 0
        if starts:
            path.moveTo(*point)
        else:
            path.lineTo(*point)
    if shape.kind == "area":
        path.close()
    return path


def _shape(canvas: Canvas, shape: FlatShape | Circle, frame: Bounds) -> None:
    style, path = STYLES[shape.style], _path(canvas, shape)
    if style.fill and (isinstance(shape, Circle) or shape.kind == "area"):
        canvas.setFillColor(ink(style.fill), style.opacity)
        canvas.drawPath(path, stroke=0, fill=1)
        canvas.setFillAlpha(1)
        if style.hatch:
            _hatch(canvas, path, style.hatch, frame)
    if style.stroke:
        canvas.setStrokeColor(ink(style.stroke))
        canvas.setLineWidth(style.width)
        canvas.setDash(list(style.dash))
        canvas.drawPath(path)


def _hatch(canvas: Canvas, outline: PDFPathObject, kind: str, frame: Bounds) -> None:
    left, top, right, bottom = map(round, frame)
    canvas.saveState()
    canvas.clipPath(outline, stroke=0)
    canvas.setStrokeColor(ink("grain"))
    canvas.setLineCap(1)
    canvas.setLineWidth(1.3 if kind == "dots" else 0.4)
    canvas.setDash([0.01, _HATCH] if kind == "dots" else [])
    if kind == "dots":
        rows = enumerate(range(top, bottom, _HATCH - 2))
        canvas.lines([(left - index % 2 * _HATCH / 2, y, right, y) for index, y in rows])
    else:
        canvas.lines([(x, bottom, x + bottom - top, top) for x in range(left - bottom + top, right, _HATCH)])
    canvas.restoreState()


def _text(canvas: Canvas, text: FlatText) -> None:
    left, top, right, bottom = text.box
    canvas.saveState()
    if text.backed:
        canvas.setFillColor(ink("paper"), 0.85)
        canvas.rect(left, top, right - left, bottom - top, stroke=0, fill=1)
    canvas.setFillColor(ink(STYLES[text.style].lettering), 1)
    canvas.translate((left + right) / 2, (top + bottom) / 2)
    canvas.scale(1, -1)
    if text.vertical:
        canvas.rotate(90)
    lines = text.text.split("\n")
    for index, line in enumerate(lines):
        y = ((len(lines) - 1) / 2 - index) * _LEADING - 0.35 * _SIZE
        write(canvas, [TextRun(line)], -_FONT.width(line) / 2, y, _SIZE)
    canvas.restoreState()
