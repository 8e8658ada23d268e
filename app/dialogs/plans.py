"""The plan set: its preview, its files, and printing it."""

from PySide6.QtCore import QPointF
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from copestone.app import printing
from copestone.app.dialogs import prompts
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tasks import wait_for
from copestone.app.widgets import Menu, PlainLabel, button, named, row
from copestone.core.design.progress import Progress, stage
from copestone.core.figures.plans.plate import PlanSheet
from copestone.core.model.project import Project
from copestone.core.storage.disk import write_whole

_PAPERS = {"11x17": "11 × 17 in", "A3": "A3"}
_ZOOMS = {"Whole sheet": 0.0, "Full size": 1.0, "Double size": 2.0}
_CAD = {".dxf": "One DXF drawing with every sheet", ".zip": "A DXF drawing for each sheet"}


class PlansDialog(FormDialog):
    """What it shows, prints and exports is one set of sheets."""

    def __init__(self, parent: QWidget, project: Project, name: str) -> None:
        super().__init__(parent, "Plan set", verb="")
        self.project, self.name = project, f"{name} plans"
        self.sheets: list[PlanSheet] = []
        self.pdf, self.pages, self._written = printing.Pdf(self), named(QPdfView(self), "Plan sheets"), PlainLabel()
        self.pages.setDocument(self.pdf)
        self.sheet, self.zoom = named(Menu(()), "Sheet"), named(Menu(tuple(_ZOOMS)), "Zoom")
        self.paper = named(Menu(tuple(_PAPERS.values())), "Paper")
        self._paper = int(project.title_block.paper == "A4")
        self.sheet.activated.connect(lambda index: self.pages.pageNavigator().jump(index, QPointF()))
        self.paper.activated.connect(self._change_paper)
        self.zoom.activated.connect(self._magnify)
        self.body.addLayout(row(self.sheet, self.paper, self.zoom, grows=self.sheet))
        self.body.addWidget(self.pages, 1)
        self.body.addWidget(self._written)
        for output in (
            button("Export PDF…", lambda: self._export({".pdf": "PDF"})),
            button("Export DXF…", lambda: self._export(_CAD)),
            button("Print…", self._print),
        ):
            self.buttons.addButton(output, QDialogButtonBox.ButtonRole.ActionRole)
        self._magnify()
        self.resize(1000, 660)

    def draw(self, parent: QWidget, paper: int | None = None) -> None:
        project, paper = self.project, self._paper if paper is None else paper

        def work(progress: Progress) -> tuple[list[PlanSheet], bytes]:
            with printing.ONE_AT_A_TIME:
                from copestone.core import plans
                from copestone.core.report.plans.plan_set import plan_set

                sheets = plan_set(project, list(_PAPERS)[paper], stage(progress, 0.0, 0.8))
                return sheets, plans.plans_file(sheets, project, ".pdf", stage(progress, 0.8, 1.0))

        self.paper.setCurrentIndex(self._paper)
        self.sheets, data = wait_for(parent, "Drawing the plans…", work)
        self._paper = paper
        self.paper.setCurrentIndex(paper)
        self.pdf.read(data)
        self.sheet.clear()
        self.sheet.addItems([f"{number}. {sheet.title}" for number, sheet in enumerate(self.sheets, 1)])
        self.pages.pageNavigator().jump(0, QPointF())

    def _change_paper(self, index: int) -> None:
        with self.explained():
            self.draw(self, index)

    def _magnify(self) -> None:
        factor = _ZOOMS[self.zoom.currentText()]
        self.pages.setZoomMode(QPdfView.ZoomMode.Custom if factor else QPdfView.ZoomMode.FitInView)
        self.pages.setZoomFactor(factor or 1.0)

    def _export(self, kinds: dict[str, str]) -> None:
        from copestone.core.plans import plans_file

        with self.explained():
            path, data = prompts.file_to_save(self, "Export the plans", self.name, kinds), self.pdf.content
            if ".pdf" not in kinds:
                sheets, project = self.sheets, self.project
                data = wait_for(self, "Writing the DXF…", lambda done: plans_file(sheets, project, path.suffix, done))
            write_whole(path, data)
            self._written.setText(f"Wrote {path}")

    def _print(self) -> None:
        with self.explained():
            printing.print_pdf(self, self.pdf.content, self.name)


def show_plans(parent: QWidget, project: Project, name: str) -> None:
    dialog = PlansDialog(parent, project, name)
    try:
        dialog.draw(parent)
    except Exception:
        dialog.deleteLater()
        raise
    dialog.run()
