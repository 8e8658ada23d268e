"""Page numbers that the summary gives before the pages exist."""

from collections import defaultdict

from reportlab.platypus import Flowable

from copestone.core.report.page.lettering import LEADING, SIZE, TextRun, ink, text_width, write

_WIDTH = 22


class Anchor(Flowable):
    """Stands where a check's calculation starts. It fills in the form that its reference has left open."""

    def draw(self) -> None:
        canvas, key = self.canv, f"page{id(self)}"
        canvas.bookmarkHorizontal(key, 0, 8)
        page = str(canvas.getPageNumber())
        canvas.beginForm(key, 0, -_WIDTH, _WIDTH, _WIDTH)
        canvas.setFillColor(ink("muted"))
        write(canvas, [TextRun(page)], _WIDTH - text_width(page), 0, SIZE)
        canvas.endForm()


class Reference(Flowable):
    """An anchor's page, as a link."""

    def __init__(self, anchor: Anchor) -> None:
        super().__init__()
        self.key, self.width, self.height = f"page{id(anchor)}", _WIDTH, SIZE

    def draw(self) -> None:
        self.canv.doForm(self.key)
        self.canv.linkRect("", self.key, (0, SIZE * (1 - LEADING), _WIDTH, SIZE), relative=1, thickness=0)


# By the check's id.
PageAnchors = defaultdict[str, Anchor]
