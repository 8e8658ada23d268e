"""Writing sheets, drawings, tables and design files."""

from pathlib import Path
from typing import TYPE_CHECKING

from copestone.app import printing
from copestone.app.dialogs import prompts
from copestone.app.tasks import wait_for
from copestone.app.views.switcher import SHEETS
from copestone.core.design.progress import Progress
from copestone.core.storage import files
from copestone.core.storage.disk import write_whole

if TYPE_CHECKING:
    from copestone.app.window import Window

_TABLES = {".xlsx": "Excel workbook", ".csv": "Comma-separated text"}


def _sheets(window: "Window") -> bytes:
    """Those on view, or else the whole project's."""
    view = window.views.sheets if window.views.name == SHEETS else None
    job = printing.sheets_job(window.document.committed, view.only if view else None)
    return (view.current if view else None) or wait_for(window, "Making the sheets…", job)


def _written(window: "Window", path: Path) -> None:
    window.report(f"Wrote {path}")


def sheets(window: "Window") -> None:
    path = prompts.file_to_save(window, "Export the sheets", window.files.stem, {".pdf": "PDF"})
    write_whole(path, _sheets(window))
    _written(window, path)


def to_printer(window: "Window") -> None:
    printing.print_pdf(window, _sheets(window), window.files.stem)


def drawing(window: "Window") -> None:
    project, section, layout = window.document.project, window.document.section, window.document.layout
    shown = section or layout
    assert shown
    path = prompts.file_to_save(window, "Export the drawing", shown.name, {".dxf": "DXF drawing"})

    def draw(_: Progress) -> bytes:
        from copestone.core.exchange import dxf_export

        if section:
            return dxf_export.section_dxf(section, project)
        assert layout
        return dxf_export.layout_dxf(layout, project)

    write_whole(path, wait_for(window, "Drawing…", draw))
    _written(window, path)


def table(window: "Window", quantities: bool) -> None:
    what, project = "quantities" if quantities else "checks", window.document.project
    path = prompts.file_to_save(window, f"Export the {what}", f"{window.files.stem} {what}", _TABLES)

    def tabulate(progress: Progress) -> None:
        from copestone.core.exchange.table_export import export_tables

        export_tables(project, path, quantities, progress)

    wait_for(window, "Writing the table…", tabulate)
    _written(window, path)


def design_file(window: "Window") -> None:
    path = prompts.file_to_save(window, "Export a design file", window.files.stem, {files.DESIGN_SUFFIX: "Design file"})
    files.write(window.document.project, path)
    _written(window, path)
