"""Writing sheets, drawings, tables and design files."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from copestone.app import printing
from copestone.app.commands import on_demand
from copestone.app.commands.files import Files
from copestone.app.dialogs import prompts
from copestone.app.document import Document
from copestone.app.tasks import wait_for
from copestone.app.views.switcher import SHEETS, Views
from copestone.core.design.progress import Progress
from copestone.core.storage import files
from copestone.core.storage.disk import write_whole

_TABLES = {".xlsx": "Excel workbook", ".csv": "Comma-separated text"}


class Exports(QObject):
    reported = Signal(str)

    def __init__(self, window: QWidget, document: Document, files: Files, views: Views) -> None:
        super().__init__(window)
        self.window, self.document, self.files, self.views = window, document, files, views

    def _sheets(self) -> bytes:
        """The sheets on view, or else the whole project's, at the length last chosen."""
        view, on_view = self.views.sheets, self.views.name == SHEETS
        view.choices.read_library()
        job = printing.sheets_job(self.document.committed, view.choices.only if on_view else None, view.choices.options)
        return (view.current if on_view else None) or wait_for(self.window, "Making the sheets…", job)

    def confirm_values(self) -> None:
        on_demand.show_confirmations(self.window, self.document)
        if self.views.name == SHEETS:
            self.views.sheets.refresh()

    def _written(self, path: Path) -> None:
        self.reported.emit(f"Wrote {path}")

    def sheets(self) -> None:
        path = prompts.file_to_save(self.window, "Export the sheets", self.files.stem, {".pdf": "PDF"})
        write_whole(path, self._sheets())
        self._written(path)

    def to_printer(self) -> None:
        printing.print_pdf(self.window, self._sheets(), self.files.stem)

    def plans(self) -> None:
        from copestone.app.dialogs.plans import show_plans

        show_plans(self.window, self.document.committed, self.files.stem)

    def drawing(self) -> None:
        project, section, layout = self.document.project, self.document.section, self.document.layout
        shown = section or layout
        assert shown
        path = prompts.file_to_save(self.window, "Export the drawing", shown.name, {".dxf": "DXF drawing"})

        def draw(_: Progress) -> bytes:
            from copestone.core.exchange.dxf import dxf_export

            if section:
                return dxf_export.section_dxf(section, project)
            assert layout
            return dxf_export.layout_dxf(layout, project)

        write_whole(path, wait_for(self.window, "Drawing…", draw))
        self._written(path)

    def table(self, quantities: bool) -> None:
        what, project = "quantities" if quantities else "checks", self.document.project
        path = prompts.file_to_save(self.window, f"Export the {what}", f"{self.files.stem} {what}", _TABLES)

        def tabulate(progress: Progress) -> None:
            from copestone.core.exchange.tables.table_export import export_tables

            export_tables(project, path, quantities, progress)

        wait_for(self.window, "Writing the table…", tabulate)
        self._written(path)

    def schedule(self) -> None:
        project = self.document.project
        path = prompts.file_to_save(self.window, "Export the schedule", f"{self.files.stem} schedule", _TABLES)

        def tabulate(_: Progress) -> None:
            from copestone.core.exchange.tables.table_export import export_schedule

            export_schedule(project, path)

        wait_for(self.window, "Writing the schedule…", tabulate)
        self._written(path)

    def bar_schedule(self) -> None:
        project = self.document.project
        path = prompts.file_to_save(self.window, "Export the bar schedule", f"{self.files.stem} bars", _TABLES)

        def tabulate(_: Progress) -> None:
            from copestone.core.exchange.tables.table_export import export_bar_schedule

            export_bar_schedule(project, path)

        wait_for(self.window, "Writing the bar schedule…", tabulate)
        self._written(path)

    def design_file(self) -> None:
        path = prompts.file_to_save(
            self.window, "Export a design file", self.files.stem, {files.DESIGN_SUFFIX: "Design file"}
        )
        files.write(self.document.project, path)
        self._written(path)
