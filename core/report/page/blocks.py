"""The paragraphs, headings and rows that sheets are made of."""

from collections.abc import Sequence

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.report.page.lettering import SIZE, TextRun, TextStyle, Words, ink, runs_of

# What Letter and A4 both leave between the margins.
WIDTH = 504.0
PADDING = 3.0


def marked_up(markup: str, size: float = SIZE, hue: str = "ink", **more: float) -> Words:
    """Escaped text with <sub> and <sup>. Users' text goes through `text`."""
    return Words(runs_of(markup), TextStyle(size, hue, **more))


def text(words: str, size: float = SIZE, hue: str = "ink", **more: float) -> Words:
    return Words([TextRun(words.replace("\t", " "))], TextStyle(size, hue, **more))


def note(words: str) -> Words:
    return text(words, 7, "muted", before=2, after=4)


def bullets(lines: Sequence[str], hue: str = "ink") -> list[Flowable]:
    return [text(f"•\u00a0\u00a0{line}", SIZE, hue, hang=9.3, after=1.5) for line in lines]


class Bookmark(Flowable):
    def __init__(self, title: str, level: int) -> None:
        super().__init__()
        self.title, self.level = title, level

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(key := str(id(self)), 0, 24)
        self.canv.addOutlineEntry(self.title, key, self.level, closed=True)


def heading(words: str, level: int, room: float = 90) -> list[Flowable]:
    """Level 0 opens a section or a wall. It moves to the next page if there is less `room` than that below it."""
    size, hue, before = ((14, "ink", 0), (10.5, "accent", 12), (8.6, "ink", 8))[level]
    title = text(words, size, hue, before=before, after=4)
    return [CondPageBreak(room), *([Bookmark(words, level)] if level < 2 else []), title]


class Stack(Flowable):
    """Paragraphs one under another, as one cell of a row."""

    def __init__(self, paragraphs: Sequence[Words]) -> None:
        super().__init__()
        self.paragraphs, self.look = paragraphs, paragraphs[0].look

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return width, sum(words.wrap(width, height)[1] for words in self.paragraphs)

    def paint(self, canvas: Canvas, left: float, top: float) -> None:
        for words in self.paragraphs:
            words.paint(canvas, left, top)
            top -= words.height


class SideBySide(Flowable):
    """Items side by side, hung from the top. A row is never split between pages."""

    def __init__(self, items: Sequence[Flowable | None], widths: Sequence[float], gap: float = 1.2, fill: str = ""):
        super().__init__()
        self.gap, self.fill = gap, fill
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
        largest = max((item.look.size for item, *_ in self.cells if isinstance(item, Words | Stack)), default=0)
        for item, x, height in self.cells:
            if isinstance(item, Words | Stack):  # Whatever their sizes, the first lines stand on one baseline.
                item.paint(self.canv, x, top - largest + item.look.size)
            else:
                item.drawOn(self.canv, x, top - height)
