import base64
import io
import threading
import zipfile

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import QObject, QSize
from PySide6.QtGui import QImage, QPageSize
from PySide6.QtPrintSupport import QPrinter
from user import file_named, pick, press

from copestone.app import printing
from copestone.core.errors import Canceled
from copestone.core.model.project import TitleBlock
from copestone.core.report.sheets.project_sheets import project_sheets
from copestone.core.storage.examples import example


def printed(data, pages, path, progress=lambda _: None):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(path))
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    printing.paint_pages(data, pages, printer, progress)
    return path.read_bytes()


def ink(data, page):
    """How dark each patch of the page is."""
    owner = QObject()
    pdf = printing.Pdf(owner)
    pdf.read(data)
    image = pdf.render(page, QSize(1224, 1584)).convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(1584, 1224, 4) / 255
    return ((1 - pixels[..., :3].mean(2)) * pixels[..., 3]).reshape(66, 24, 51, 24).mean((1, 3))


def test_a_printer_gets_the_same_pages_as_vectors_and_text(qapp, tmp_path):
    logo = io.BytesIO()
    Image.linear_gradient("L").convert("RGB").save(logo, "PNG")
    block = TitleBlock(logo=base64.b64encode(logo.getvalue()).decode())
    data = project_sheets(example("bridge-deck").but(title_block=block))
    pages = list(range(len(PdfReader(io.BytesIO(data)).pages)))
    job = printed(data, pages, tmp_path / "job.pdf")
    assert len(job) < 40_000 * len(pages)
    for page, sent in zip(pages, PdfReader(io.BytesIO(job)).pages, strict=True):
        assert "Copestone" in sent.extract_text()
        assert np.abs(ink(job, page) - ink(data, page)).max() < 0.08


def test_a_page_in_another_script_is_sent_as_a_picture(qapp, tmp_path):
    data = project_sheets(example("bridge-deck").but(name="擋土牆"))
    job = printed(data, [0], tmp_path / "job.pdf")
    assert PdfReader(io.BytesIO(job)).pages[0].images
    assert np.abs(ink(job, 0) - ink(data, 0)).max() < 0.08


def test_cancel_sends_nothing(qapp, tmp_path):
    def cancel(done):
        if done:
            raise Canceled

    with pytest.raises(Canceled):
        printed(project_sheets(example("bridge-deck")), [0, 1, 2], tmp_path / "job.pdf", cancel)
    assert not (tmp_path / "job.pdf").exists()


def test_printing_runs_off_the_interface_thread(start, monkeypatch):
    threads = []
    monkeypatch.setattr(printing.QPrintDialog, "exec", lambda _: True)
    monkeypatch.setattr(printing, "send", lambda *_: threads.append(threading.current_thread()))
    start("bridge-deck").menu("Print the sheets")
    assert len(threads) == 1 and threads[0] is not threading.main_thread()


def test_the_plan_set_is_previewed_and_exported(start, tmp_path):
    def answer(dialog):
        assert dialog.sheet.count() == dialog.pdf.pageCount() == 3
        pick(dialog.paper, "A3")
        press(dialog, "Export PDF…")
        press(dialog, "Export DXF…")
        assert (tmp_path / "plans.pdf").read_bytes() == dialog.pdf.content
        dialog.reject()

    start("bridge-deck").menu(
        "Plan set", answer, file_named(tmp_path / "plans.pdf"), file_named(tmp_path / "plans.zip")
    )
    assert PdfReader(tmp_path / "plans.pdf").pages[0].mediabox.width == pytest.approx(1190.55, abs=0.01)
    assert len(zipfile.ZipFile(tmp_path / "plans.zip").namelist()) == 3
