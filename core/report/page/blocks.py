"""The paragraphs, headings and rows that sheets are made of."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.report.page.lettering import SIZE, TextRun, TextStyle, Words, ink, runs_of
from copestone.core.report.page.references import Bookmark

# What Letter and A4 both leave between the margins.
WIDTH = 504.0
PADDING = 3.0
# The size of what stands in a calculation's margins.
SMALL = 6.6


def marked_up(markup: str, size: float = SIZE, hue: str = "ink", **more: float) -> Words:
    """Escaped text with <sub> and <sup>. Users' text goes through `text`."""
    return Words(runs_of(markup), TextStyle(size, hue, **more))


def text(words: str, size: float = SIZE, hue: str = "ink", **more: float) -> Words:
    return Words([TextRun(words.replace("\t", " "))], TextStyle(size, hue, **more))


def note(words: str) -> Words:
    return text(words, 7, "muted", before=2, after=4)


def bullets(lines: Sequence[str], hue: str = "ink") -> list[Flowable]:
    return [text(f"•\u00a0\u00a0{line}", SIZE, hue, hang=9.3, after=1.5) for line in lines]


def heading(words: str, level: int, room: float = 90) -> list[Flowable]:
    """Level 0 opens a section or a wall. It moves to the next page if there is less `room` than that below it."""
    size, hue, before = ((14, "ink", 14), (10.5, "accent", 12), (8.6, "ink", 8))[level]
    title = text(words, size, hue, before=before, after=4)
    return [CondPageBreak(room), *([Bookmark(words, level)] if level < 2 else []), title]


class Stack(Flowable):
    """A paragraph with others, or small figures, under it, as one cell of a row."""

    def __init__(self, first: Words, *more: Flowable) -> None:
        super().__init__()
        self.items, self.look = (first, *more), first.look

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return width, sum(item.wrap(width, height)[1] for item in self.items)

    def paint(self, canvas: Canvas, left: float, top: float) -> None:
        for item in self.items:
            if isinstance(item, Words):
                item.paint(canvas, left, top)
            else:
                item.drawOn(canvas, left, top - item.height)
            top -= item.height


class SideBySide(Flowable):
    """Items side by side, hung from the top. A row is never split between pages."""

    def __init__(
        self,
        items: Sequence[Flowable | None],
        widths: Sequence[float],
        gap: float = 1.2,
        fill: str = "",
        ruled: bool = False,
    ) -> None:
        super().__init__()
        self.gap, self.fill, self.ruled = gap, fill, ruled
        self.cells = [
            (item, sum(widths[:index]) + PADDING, item.wrap(widths[index] - 2 * PADDING, 1e6)[1])
            for index, item in enumerate(items)
            if item
        ]
        self.width, self.height = WIDTH, max(height for *_, height in self.cells) + 2 * gap

    def draw(self) -> None:
        top = self.height - self.gap
        if self.fill:
            self.canv.setFillColor(ink(self.fill))
            self.canv.rect(0, 0, self.width, self.height, stroke=0, fill=1)
        if self.ruled:
            self.canv.setStrokeColor(ink("muted"))
            self.canv.setLineWidth(0.2)
            self.canv.line(0, self.height, self.width, self.height)
        largest = max((item.look.size for item, *_ in self.cells if isinstance(item, Words | Stack)), default=0)
        for item, x, height in self.cells:
            if isinstance(item, Words | Stack):  # Whatever their sizes, the first lines stand on one baseline.
                item.paint(self.canv, x, top - largest + item.look.size)
            else:
                item.drawOn(self.canv, x, top - height)
