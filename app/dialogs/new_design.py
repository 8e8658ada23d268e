"""File > New: a few questions, each with a picture of every choice."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QButtonGroup, QDialogButtonBox, QGridLayout, QMenu, QToolButton, QWidget

from copestone.app import theme
from copestone.app.canvas import painting
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tasks import wait_for
from copestone.app.widgets import PlainLabel, button, row, tip
from copestone.core.design.new_design.answers import CHOICES, Answers, why_not
from copestone.core.design.new_design.first_sizes import empty_project
from copestone.core.design.new_design.passing import new_design
from copestone.core.figures.choices import choice_note, choice_picture
from copestone.core.figures.drawing.flatten import flatten
from copestone.core.figures.drawing.marks import Drawing
from copestone.core.figures.drawing.view import fitted
from copestone.core.model.project import Project
from copestone.core.storage import examples

# Each question's title, its row and column, and how many columns each of its choices takes.
_QUESTIONS = {
    "units": ("Units", 0, 0, 1),
    "standard": ("Crash standard, with its impact basis", 0, 2, 2),
    "level": ("Test level, with its dynamic load", 1, 0, 1),
    "barrier": ("Barrier", 2, 0, 1),
    "support": ("Support", 3, 0, 1),
    "wall": ("Under the support", 4, 0, 1),
}
_PICTURE, _TILE_WIDTH = QSize(112, 58), 138
_SHORT_NAMES = {"cast in place with a lip": "slab with a lip"}


def _icon(drawing: Drawing, density: float) -> QIcon:
    picture = QPixmap(_PICTURE * density)
    picture.setDevicePixelRatio(density)
    picture.fill(Qt.GlobalColor.transparent)
    view = fitted(drawing, _PICTURE.width(), _PICTURE.height())
    with QPainter(picture) as painter:
        painting.paint(painter, flatten(drawing, view, painting.lettering()[1]), view.frame)
    return QIcon(picture)


class NewDesign(FormDialog):
    """`project` is what was chosen, or None."""

    def __init__(self, parent: QWidget, units: str) -> None:
        intro = "A new design's materials, soils and prices are typical values, so enter the project's own."
        super().__init__(parent, "New design", intro, "Create")
        self.answers = Answers(units=units)
        self.project: Project | None = None
        self.tiles: dict[tuple[str, str], QToolButton] = {}
        grid = QGridLayout()
        grid.setSpacing(4)
        for question, (title, line, first, span) in _QUESTIONS.items():
            heading = PlainLabel(title, wrap=False)
            heading.setStyleSheet("font-weight: bold")
            grid.addWidget(heading, 2 * line, first, 1, 2 * span if not line else 6)
            group = QButtonGroup(self)
            for place, choice in enumerate(CHOICES[question]):
                tile = self.tiles[question, choice] = self._tile(question, choice)
                group.addButton(tile)
                grid.addWidget(tile, 2 * line + 1, first + span * place, 1, span)
        self._reasons = PlainLabel(hue="muted")
        self._reasons.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._reasons.setIndent(10)
        grid.addWidget(self._reasons, 9, 2, 1, 4)
        self.body.addLayout(grid)
        self._layout.removeWidget(self.buttons)
        self._layout.addLayout(row(*self._other_starts(), self.buttons, grows=self.buttons))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setDefault(True)
        self._show()
        self.setMinimumWidth(self._layout.minimumSize().width())
        self.tiles["units", units].setFocus()

    def _tile(self, question: str, choice: str) -> QToolButton:
        tile = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        tile.setCheckable(True)
        tile.setIconSize(_PICTURE)
        tile.setAccessibleName(choice)
        tile.setMinimumWidth(_TILE_WIDTH)
        tile.setSizePolicy(tile.sizePolicy().Policy.Expanding, tile.sizePolicy().Policy.Fixed)
        tile.setStyleSheet(
            f"QToolButton {{ background: {theme.hue('paper')}; border: 2px solid {theme.hue('faint')};"
            " border-radius: 4px }"
            f"QToolButton:checked {{ background: palette(highlight); border-color: {theme.hue('accent')} }}"
            f"QToolButton:focus {{ border-color: {theme.hue('ink')} }}"
            "QToolButton:disabled { background: transparent }"
        )
        tile.clicked.connect(partial(self._choose, question, choice))
        return tile

    def _other_starts(self) -> list[QWidget]:
        templates, menu = button("From a template", lambda: None), QMenu(self)
        for key, title in examples.TEMPLATES.items():
            if key == next(iter(examples.STANDARDS)):
                menu.addSeparator()
            menu.addAction(title, partial(self._from_template, key))
        templates.setMenu(menu)
        return [button("Empty section", lambda: self._finish(empty_project(self.answers.units))), templates]

    def _from_template(self, key: str) -> None:
        self._finish(examples.template(key, "SI" if self.answers.units == "SI" else "US"))

    def _finish(self, project: Project) -> None:
        self.project = project
        self.done(self.DialogCode.Accepted)

    def _choose(self, question: str, choice: str) -> None:
        self.answers = self.answers.choosing(question, choice)
        self._show()

    def _show(self) -> None:
        reasons = []
        for (question, choice), tile in self.tiles.items():
            reason = why_not(self.answers, question, choice)
            # One that is not offered is pictured as it would be with the first answers.
            shown = (Answers(self.answers.units) if reason else self.answers).choosing(question, choice)
            shown = shown._replace(**{question: choice})
            name, note = _SHORT_NAMES.get(choice, choice), "" if reason else choice_note(shown, question)
            tile.setText(name[0].upper() + name[1:] + (f" · {note}" if note else ""))
            tile.setIcon(_icon(choice_picture(shown, question), self.devicePixelRatioF()))
            tile.setEnabled(not reason)
            tile.setToolTip(tip(reason))
            tile.setChecked(getattr(self.answers, question) == choice)
            reasons.append(reason)
        self._reasons.setText("\n".join(dict.fromkeys(filter(None, reasons))))

    def submit(self) -> None:
        self.project = wait_for(self, "Sizing the design…", partial(new_design, self.answers))


def ask_for_a_design(parent: QWidget, units: str) -> Project | None:
    dialog = NewDesign(parent, units)
    dialog.run()
    return dialog.project
