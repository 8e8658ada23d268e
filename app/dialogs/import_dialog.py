"""What the import dialogs share: choices beside a plot of what they give, and notes on what was guessed."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtWidgets import QFormLayout, QPlainTextEdit, QWidget

from copestone.app.canvas.figure_pane import FigurePane
from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.widgets import Menu, W, column, holding, row, tip
from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt

_ABSENT = "None"


class Remarks(QPlainTextEdit):
    """What was guessed in reading a file. However much there is to say, it leaves room for the plot."""

    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("Notes")
        self.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 14)
        self.setPlaceholderText("Nothing was guessed.")

    def say(self, notes: Iterable[str]) -> None:
        self.setPlainText("\n".join(f"• {note}" for note in dict.fromkeys(notes)))


class ImportDialog(FormDialog):
    """The choices are in `choices`, beside the `pictures` of what they give, above the notes."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, title, verb="Import")
        self.choices, self.pictures, self.remarks = QFormLayout(verticalSpacing=4), column(), Remarks()
        self.choices.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        side = holding(column(self.choices, None))
        side.setFixedWidth(24 * self.fontMetrics().height())
        self.body.addLayout(row(side, self.pictures, grows=self.pictures, gap=12), 1)
        self.body.addWidget(self.remarks)
        self.resize(960, 640)

    def add_choice(self, label: str, widget: W) -> W:
        return self.add(label, widget, self.choices)

    def add_picture(self) -> FigurePane:
        picture = FigurePane()
        picture.setMinimumHeight(150)
        self.pictures.addWidget(picture, 1)
        return picture

    def confirm(self, doubts: Sequence[Doubt]) -> None:
        """Nothing is imported while the file leaves something in doubt."""
        if doubts:
            raise InputError(doubts[0].cause)


class RoleMenu(Menu):
    """A column or a profile for one role. While that is in doubt, it shows none."""

    def __init__(self, optional: bool, changed: Callable[[], None]) -> None:
        super().__init__(shrinks=True)
        self.setPlaceholderText("Choose…")
        self._optional, self._names, self.is_chosen = optional, list[str](), False
        self.activated.connect(lambda: setattr(self, "is_chosen", True))
        self.activated.connect(lambda: changed())

    def start(self, names: Sequence[str]) -> None:
        self._names, self.is_chosen = list(names), False
        self.offer([*names, _ABSENT] if self._optional else list(names))

    @property
    def taken(self) -> int | None:
        return self.currentIndex() if 0 <= self.currentIndex() < len(self._names) else None

    @property
    def taken_name(self) -> str:
        return "" if self.taken is None else self._names[self.taken]

    def take(self, index: int | None, is_doubtful: bool = False) -> None:
        self.setCurrentIndex(-1 if is_doubtful else len(self._names) if index is None else index)
        self.setToolTip(tip(self.currentText()))


def chosen_roles(roles: dict[str, RoleMenu]) -> dict[str, int | None]:
    return {role: menu.taken for role, menu in roles.items() if menu.is_chosen}
