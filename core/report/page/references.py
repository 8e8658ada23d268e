"""Page numbers and links that are given before the pages exist."""

from collections import defaultdict

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from copestone.core.report.page.lettering import LEADING, SIZE, TextRun, ink, text_width, write

_WIDTH = 22


class Anchor(Flowable):
    """Stands where something starts. Its references leave a form open for its page, which is known last of all.

    `names` are those by which a designer's note may be attached to it, the first being its key in a file.
    """

    names: tuple[str, ...] = ()
    rise = 8
    is_referred_to = False

    @property
    def key(self) -> str:
        return f"page{id(self)}"

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self.key, 0, self.rise)
        self.canv.anchors.append((self.canv.getPageNumber(), self))  # type: ignore[attr-defined]

    def finish(self, canvas: Canvas, number: int) -> None:
        """`number` is that of its page in the bound document."""
        if not self.is_referred_to:
            return
        page = str(number)
        canvas.beginForm(self.key, 0, -_WIDTH, _WIDTH, _WIDTH)
        canvas.setFillColor(ink("accent"))
        write(canvas, [TextRun(page)], _WIDTH - text_width(page), 0, SIZE)
        canvas.endForm()


class Bookmark(Anchor):
    """A heading's place in the contents and in the PDF's outline."""

    rise = 24

    def __init__(self, title: str, level: int) -> None:
        super().__init__()
        self.title, self.level, self.names = title, level, (title,)

    def finish(self, canvas: Canvas, number: int) -> None:
        super().finish(canvas, number)
        canvas.addOutlineEntry(self.title, self.key, self.level, closed=False)
        canvas.showOutline()


class Reference(Flowable):
    """An anchor's page, as a link. The link also covers `reach` points of its line to the left."""

    def __init__(self, anchor: Anchor, reach: float = 0.0) -> None:
        super().__init__()
        self.anchor, self.reach, self.width, self.height = anchor, reach, _WIDTH, SIZE

    def draw(self) -> None:
        self.anchor.is_referred_to = True
        self.canv.doForm(self.anchor.key)
        area = (-self.reach, SIZE * (1 - LEADING), _WIDTH, SIZE)
        self.canv.linkRect("", self.anchor.key, area, relative=1, thickness=0)


# By the check's id.
PageAnchors = defaultdict[str, Anchor]
