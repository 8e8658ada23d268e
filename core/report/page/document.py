"""Pages with their title block, bound into a PDF."""

import base64
import datetime
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageBreak, PageTemplate

from copestone.core.canceling import stop_if_canceled
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import WIDTH
from copestone.core.report.page.canvas import SheetCanvas
from copestone.core.report.page.lettering import FONT, TextRun, ink, text_width, write
from copestone.core.report.page.tables import table
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.revisions import revision_label
from copestone.core.version import VERSION

_MARGIN, _ROW, _FIRM = 36.0, 20.0, 112.0
# Spelling each stream in ASCII only makes the file larger and slower to write.
rl_config.useA85 = 0


class _PageHeading(Flowable):
    """Names the pages from here on."""

    def __init__(self, kind: str, name: str) -> None:
        super().__init__()
        self.subject = (kind, name)

    def draw(self) -> None:
        pass


class _NextChapter(Flowable):
    """Stands for all the chapters that have not been made yet."""


class _SheetTemplate(BaseDocTemplate):
    def __init__(self, output: io.BytesIO, size: tuple[float, float], title: str) -> None:
        super().__init__(output, pagesize=size, title=title, creator=f"Copestone {VERSION}", author="", subject="")
        self.initialFontName = FONT
        frame = Frame((size[0] - WIDTH) / 2, _MARGIN, WIDTH, size[1] - 2 * _MARGIN - 3 * _ROW - 9, 0, 0, 0, 0)
        self.addPageTemplates([PageTemplate(frames=[frame], onPageEnd=self._end_page)])
        self.current = ("", "")
        self.subjects: list[tuple[str, str]] = []
        self.stories: Iterator[list[Flowable]] = iter(())
        self.report_progress: Callable[[int], None] = lambda _: None

    def filterFlowables(self, flowables: list[Any]) -> None:
        if isinstance(flowables[0], _NextChapter):
            story = next(self.stories, None)
            flowables[:] = [*story, flowables[0]] if story else [None]
        self.report_progress(len(flowables))

    def afterFlowable(self, flowable: Flowable) -> None:
        self.current = flowable.subject if isinstance(flowable, _PageHeading) else self.current

    def _end_page(self, canvas: Canvas, _: Any) -> None:
        # The block needs the count of pages, so it is drawn last, as a form.
        self.subjects.append(self.current)
        canvas.doForm(f"block{len(self.subjects)}")


Chapter = tuple[str, str, list[Flowable]]


def bind(
    chapters: Iterable[Chapter],
    project: Project,
    progress: Callable[[float], None] | None = None,
    cover: Callable[[], Chapter] | None = None,
) -> bytes:
    """Each chapter is its kind, its name and its content, and starts a page. Only one is held at a time.

    The `cover` is made last, when its contents are known. `progress` counts chapters, and parts of one.
    """
    output, size = io.BytesIO(), A4 if project.title_block.paper == "A4" else LETTER
    document, block = _SheetTemplate(output, size, project.name), _TitleBlockDrawer(project, size)
    done, length, body = -1, 1, 0

    def stories() -> Iterator[list[Flowable]]:
        nonlocal done, length, body
        for kind, name, content in chapters:
            done, length = done + 1, len(content) + 3
            yield [*([PageBreak()] if done else []), _PageHeading(kind, name), *content]
        if cover:
            done, length = done + 1, 1
            yield [PageBreak()]
            body, (kind, name, content) = len(document.subjects), cover()
            length = len(content) + 2
            yield [_PageHeading(kind, name), *content]

    class Finishing(SheetCanvas):
        def save(self) -> None:
            self.put_in_order(body)
            count = len(document.subjects)
            for drawn, subject in enumerate(document.subjects):
                stop_if_canceled()
                self.beginForm(f"block{drawn + 1}")
                block.draw(self, subject, f"{(drawn - body) % count + 1} of {count}")
                self.endForm()
            super().save()

    document.stories = stories()
    if progress:
        document.report_progress = lambda left: progress(done + max(1 - left / length, 0.0))
    document.build([_NextChapter()], canvasmaker=Finishing)
    return output.getvalue()


def read_logo(encoded: str) -> ImageReader:
    try:
        logo = ImageReader(io.BytesIO(base64.b64decode(encoded)))
        if max(logo.getSize()) > 6000:
            raise ValueError
        logo.getRGBData()  # type: ignore[no-untyped-call]
    except Exception:  # Pillow raises many kinds.
        raise InputError("it is not a PNG or JPEG picture of at most 6000 pixels a side", "Logo") from None
    return logo


class _TitleBlockDrawer:
    def __init__(self, project: Project, size: tuple[float, float]) -> None:
        self.project = project
        self.left, self.top = (size[0] - WIDTH) / 2, size[1] - _MARGIN
        self.logo = read_logo(project.title_block.logo) if project.title_block.logo else None
        described = project.sections or project.layouts
        self.revision = revision_label(project) if described else ""
        self.fingerprint = project_fingerprint(project) if described else ""

    def draw(self, canvas: Canvas, subject: tuple[str, str], page: str) -> None:
        block = self.project.title_block
        rows = (
            (("Project", self.project.name, 3), ("Number", block.number, 1)),
            ((*subject, 1.7), ("Revision", self.revision, 1.6), ("Page", page, 0.7)),
            (
                ("Designed by", block.designed_by, 1),
                ("Date", block.designed_on, 1),
                ("Checked by", block.checked_by, 1),
                ("Date", block.checked_on, 1),
            ),
        )
        canvas.setStrokeColor(ink("muted"))
        canvas.setLineWidth(0.4)
        for index, row in enumerate(rows, 1):
            x, y = self.left + _FIRM, self.top - index * _ROW
            for label, value, share in row:
                width = share * (WIDTH - _FIRM) / 4
                canvas.rect(x, y, width, _ROW)
                _write(canvas, label, x + 3, y + _ROW - 6.5, width - 6, 5.2, "muted")
                _write(canvas, value, x + 3, y + 4, width - 6, 8.2, "ink")
                x += width
        low = self.top - 3 * _ROW
        canvas.setLineWidth(0.9)
        canvas.rect(self.left, low, WIDTH, 3 * _ROW)
        if self.logo:
            room = (self.left + 5, low + 15, _FIRM - 10, 3 * _ROW - 19)
            canvas.drawImage(self.logo, *room, mask="auto", preserveAspectRatio=True)
            _write(canvas, block.firm, self.left + 5, low + 5, _FIRM - 10, 7, "ink")
        else:
            firm = blocks.text(block.firm, 9 if len(block.firm) < 60 else 4.6, align=0.5)
            firm.drawOn(canvas, self.left + 5, low + (3 * _ROW - firm.wrap(_FIRM - 10, 3 * _ROW)[1]) / 2)
        inputs = f" · inputs {self.fingerprint}" if self.fingerprint else ""
        foot = f"Copestone {VERSION}{inputs} · printed {datetime.date.today().isoformat()}"
        _write(canvas, foot, self.left, _MARGIN - 13, WIDTH, 6.2, "muted")


def _write(canvas: Canvas, words: str, x: float, y: float, room: float, size: float, hue: str) -> None:
    """Shrinks what is too long for its box, and then cuts it short."""
    words = " ".join(words.split())
    size = max(min(size, room / max(text_width(words, 1), 1e-6)), 5)
    while text_width(words, size) > room + 0.01:
        words = words[:-2] + "…"
    canvas.setFillColor(ink(hue))
    write(canvas, [TextRun(words)], x, y, size)


def tables_pdf(
    title: str, intro: str, tables: Sequence[tuple[str, str, Sequence[str], Sequence[Sequence[str]]]]
) -> bytes:
    """A document that belongs to no project. Each table has a heading, a note, heads and rows."""
    story = [*blocks.heading(title, 0), blocks.text(intro)]
    for name, remark, heads, rows in tables:
        story += [*blocks.heading(name, 1), blocks.note(remark), table(heads, rows)]
    return bind([("Subject", title, story)], Project(name=f"Copestone {VERSION}"))
