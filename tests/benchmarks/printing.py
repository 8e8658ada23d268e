"""The time and size of the ramp's print job and plan set: `python tests/benchmarks/printing.py`."""

import io
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from copestone.app import printing
from copestone.core.plans import write_plans
from copestone.core.report.sheets.project_sheets import project_sheets
from copestone.core.storage.examples import example

if __name__ == "__main__":
    application, project = QApplication([]), example("ramp-wall")
    data = project_sheets(project)
    pages = list(range(len(PdfReader(io.BytesIO(data)).pages)))
    with tempfile.TemporaryDirectory() as folder:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setOutputFileName(str(job := Path(folder, "job.pdf")))
        start = time.process_time()
        printing.paint_pages(data, pages, printer, lambda _: None)
        print(f"Print job, {len(pages)} pages: {time.process_time() - start:.1f} s, {job.stat().st_size / 1e6:.2f} MB")
        for path in (Path(folder, "plans.pdf"), Path(folder, "plans.dxf")):
            start = time.process_time()
            write_plans(project, path)
            print(f"{path.name}, with checks: {time.process_time() - start:.1f} s, {path.stat().st_size / 1e6:.2f} MB")
