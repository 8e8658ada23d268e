"""Designing a whole wall, with a preview of the result."""

from PySide6.QtWidgets import QCheckBox, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.document import Document
from copestone.app.tables import Listing
from copestone.app.tasks import Task
from copestone.app.widgets import Busy, PlainLabel, row
from copestone.core.design.whole_wall.wall_design import DesignedWall, design_wall
from copestone.core.report.proposals import LENGTH_HEADINGS, designed_words, length_rows, unpassed_words

TITLE = "Design this wall"
_NEXT = "Next, apply this nearest design and press F8, which goes to each failing check and its fixes."


class WallDesignDialog(FormDialog):
    """It starts as it opens, and again when a box changes. Cancel stops it."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        intro = (
            "Chooses each column's length, products and ties for the lowest cost at which every check passes. "
            "Locked columns stay as they are."
        )
        super().__init__(parent, TITLE, intro, "Apply")
        wall = document.layout
        assert wall
        self.document, self.wall, self.task = document, wall, Task(self)
        self.keeps = {"pad": QCheckBox("Keep the profile's pad"), "joints": QCheckBox("Keep the slab joints")}
        self.keeps["panel"] = QCheckBox("Keep the top panel")
        self.keeps["panel"].setToolTip("If not, it is made stronger where no top row lets it pass.")
        self.keeps["pad"].setToolTip("If not, it is set as high as the ground line allows.")
        self.keeps["pad"].setEnabled(wall.has_ground)
        self.keeps["pad"].setChecked(not wall.has_ground)
        self.runs, self.summary = Listing(), PlainLabel()
        self.body.addLayout(row(*self.keeps.values(), None, Busy(self.task), gap=12))
        self.body.addWidget(self.runs, 1)
        self.body.addWidget(self.summary)
        for box in self.keeps.values():
            box.toggled.connect(self.start)
        self.task.refused.connect(self.refuse)
        self.task.running_changed.connect(lambda running: self.summary.setText("Designing…" if running else ""))
        self.task.canceled_by_user.connect(self.reject)
        self.finished.connect(self._forget)
        self.resize(620, 560)
        self.start()

    def _forget(self) -> None:
        self.task.cancel()
        self.document.abandon()

    def start(self) -> None:
        self._forget()
        self.ok.setEnabled(False)
        self.runs.fill(LENGTH_HEADINGS, [])
        self.note.say("")
        wall, project = self.wall, self.document.committed
        locks = frozenset(key for key, box in self.keeps.items() if box.isChecked())
        self.task.start(lambda progress: design_wall(wall, project, locks, progress), self._show)

    def _show(self, designed: DesignedWall) -> None:
        document, project = self.document, self.document.committed
        self.runs.fill(LENGTH_HEADINGS, length_rows(designed.layout, project))
        self.summary.setText("\n".join(designed_words(designed, project)))
        with self.explained():
            document.preview(lambda project: designed.applied(project, document.subject.path))
            self.ok.setEnabled((designed.layout, designed.sections) != (self.wall, project.sections))
            if left := unpassed_words(designed, project):
                self.refuse("\n".join([*left, _NEXT]))

    def submit(self) -> None:
        self.document.keep(TITLE)


def design_this_wall(parent: QWidget, document: Document) -> None:
    WallDesignDialog(parent, document).run()
