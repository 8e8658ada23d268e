"""One row of a form for each kind of field."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QWidget

from copestone.app.document import Document, ProjectEdit
from copestone.app.panels.bar_menu import BarMenu, doubt_about
from copestone.app.panels.entry import Entry, is_a_command
from copestone.app.panels.rows_model import cell_text, names_for
from copestone.app.widgets import Menu, PlainLabel, button, holding, notice, row, sentence, tip
from copestone.core.calc.results import Results
from copestone.core.design.values_in_use import value_in_use
from copestone.core.errors import InputError
from copestone.core.model.bar_sizes import SURE_SIZES, BarName
from copestone.core.model.by_others import NOT_NAMED
from copestone.core.model.fields import Choice, Measure
from copestone.core.model.part import Field, Path, at
from copestone.core.model.section import TEST_LEVELS
from copestone.core.model.unlikely import unlikely
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.new_parts import bar_series
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.sketch.editing.typing_in import with_size, with_text
from copestone.core.units.format import entered

_NONE = "None"
_SET_BY_THE_LAYOUT: dict[Path, str] = {
    ("wall", "height"): "height",
    ("wall", "reinforcement_length"): "reinforcement_length",
    ("wall", "toe", "embedment"): "embedment",
    ("moment_slab", "length"): "slab_length",
    ("pier", "offset"): "pier_offset",
}


class FormRow:
    """`editor` stands beside the label, and `note` under both."""

    editor: QWidget
    note: PlainLabel

    def __init__(self, document: Document, path: Path, label: str) -> None:
        self.document, self.path, self.label = document, path, label

    def refresh(self) -> None:
        raise NotImplementedError

    def show_value_in_use(self, results: Results) -> None:
        """For a row that may be left empty."""

    def apply(self, change: ProjectEdit) -> None:
        try:
            self.note.say("")
            self.document.apply(self.label, change)
        except InputError as error:
            self.refresh()
            self.note.say(sentence(error.cause), "fail")


class TypedRow(FormRow):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        self._spec = field.spec
        self._shown: tuple[object, ...] = ()
        self.editor = self._entry = Entry(self._enter)
        self.note = self._entry.note
        self._optional = field.optional

    def show_value_in_use(self, results: Results) -> None:
        """In gray, while the field is empty."""
        project = self.document.project
        if self._optional:
            blank = at(project, self.path) is None
            self._entry.setPlaceholderText(value_in_use(project, self.path, results) if blank else "")

    def _enter(self, text: str) -> None:
        self.document.apply(self.label, lambda project: with_text(project, self.path, text))

    def refresh(self) -> None:
        value, spec, system = at(self.document.project, self.path), self._spec, self.document.system
        place = self.document.focus.place
        along = _SET_BY_THE_LAYOUT.get(self.path[2:]) if self.path[0] == "sections" else None
        fixed = bool(place and along and getattr(place, along) is not None)
        value, doubt = at(self.document.section, self.path[2:]) if fixed else value, None
        if (value, system, fixed) == self._shown:
            return
        self._shown = value, system, fixed
        self._entry.setEnabled(not fixed)
        if value and isinstance(spec, Measure) and spec.usual:
            doubt = unlikely(self.label, value, spec.dimension, spec.usual)
        text = "" if value is None else cell_text(spec, value, system)
        self._entry.show_value(text, doubt.text(system) if doubt else "")


class SizeRow(FormRow):
    """A size that is measured from an outline, and set by stretching it."""

    def __init__(self, document: Document, section: Path, key: str) -> None:
        super().__init__(document, section, sizes(at(document.project, section))[key].label)
        self._key = key
        self.editor = self._entry = Entry(self._enter)
        self.note = self._entry.note

    def _enter(self, text: str) -> None:
        self.document.apply(self.label, lambda project: with_size(project, self.path, self._key, text))

    def refresh(self) -> None:
        size, system = sizes(at(self.document.project, self.path))[self._key], self.document.system
        self._entry.show_value(entered(size.value, size.dimension, system), size.doubt(size.value, system))


class ChoiceRow(FormRow):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        assert isinstance(field.spec, Choice)
        options = field.spec.options
        # A coping always has a joint, and bars a development length. Where none is chosen, other inputs settle it.
        self._unset = "automatic" if field.name in ("coping_joint", "development") else _NONE
        self.editor = self._menu = Menu([self._unset, *options] if field.optional else options, shrinks=True)
        self.note = notice()
        self._menu.textActivated.connect(self._choose)

    def show_value_in_use(self, results: Results) -> None:
        if self._unset != _NONE and at(self.document.project, self.path) is None:
            self._menu.setItemText(0, f"{value_in_use(self.document.project, self.path, results)} (auto)")

    def _choose(self, text: str) -> None:
        unset = text.endswith("(auto)") or text == self._unset
        self.apply(lambda project: parts.set_value(project, self.path, None if unset else text))

    def refresh(self) -> None:
        value = at(self.document.project, self.path)
        if self._unset != _NONE:
            self._menu.setItemText(0, self._unset)
        self._menu.setCurrentText(value or self._unset)


class LevelRow(ChoiceRow):
    """The test level, shown with the crash standard of the section's impact basis."""

    def _choose(self, text: str) -> None:
        super()._choose((_NONE, *TEST_LEVELS)[self._menu.findText(text)])

    def refresh(self) -> None:
        section = at(self.document.project, self.path[:-1])
        for index, level in enumerate(TEST_LEVELS, 1):
            self._menu.setItemText(index, section.basis.level_name(level))
        self._menu.setCurrentIndex((None, *TEST_LEVELS).index(section.test_level))


class NameRow(FormRow):
    """One of the project's products or sections."""

    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        self.editor = self._menu = Menu(shrinks=True)
        self.note = notice()
        self._menu.textActivated.connect(lambda name: self.apply(lambda project: with_text(project, path, name)))

    def refresh(self) -> None:
        project = self.document.project
        self._menu.offer(names_for(project, self.path[-1]), at(project, self.path))


class BarRow(FormRow):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        self.editor = self._menu = BarMenu(shrinks=True, empty=_NONE if field.optional else "")
        self.note = notice()
        self._menu.textActivated.connect(self._choose)

    def _choose(self, text: str) -> None:
        if text in SURE_SIZES or text == _NONE:
            self.apply(lambda project: parts.set_value(project, self.path, None if text == _NONE else text))

    def refresh(self) -> None:
        project, system = self.document.project, self.document.system
        size = at(project, self.path)
        self._menu.show_size(size, bar_series(project), system)
        self.note.say(doubt_about(size, system), "incomplete")


class DrawingRow(TypedRow):
    """The drawing that shows a part which others design."""

    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field)
        self._entry.setPlaceholderText("Drawing or standard")

    def refresh(self) -> None:
        name = at(self.document.project, self.path)
        advice = "Type the drawing's name, or clear this and describe the part." if name == NOT_NAMED else ""
        self._entry.show_value(name, advice)


class FlagRow(FormRow):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        self.editor = self._box = QCheckBox()
        self.note = notice()
        self._box.clicked.connect(self._set)

    def _set(self, checked: bool) -> None:
        self.apply(lambda project: parts.set_value(project, self.path, checked))

    def refresh(self) -> None:
        self._box.setChecked(at(self.document.project, self.path))


class _Notes(QPlainTextEdit):
    def __init__(self, enter: Callable[[str], None]) -> None:
        super().__init__(tabChangesFocus=True)
        self._enter = enter
        self.setFixedHeight(3 * self.fontMetrics().height() + 12)
        self._pause = QTimer(self, singleShot=True, interval=1500)
        self._pause.timeout.connect(self._commit)
        self.textChanged.connect(self._pause.start)

    def event(self, event: QEvent) -> bool:
        return not is_a_command(event, typing=True) and super().event(event)

    def _commit(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self._enter(self.toPlainText())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._commit()


class NotesRow(FormRow):
    def __init__(self, document: Document, path: Path, field: Field) -> None:
        super().__init__(document, path, field.spec.label)
        self.editor = self._text = _Notes(lambda text: self.apply(lambda project: with_text(project, path, text)))
        self.note = notice()
        self._shown = ""

    def refresh(self) -> None:
        if (text := at(self.document.project, self.path)) != self._shown:
            self._shown = text
            if text != self._text.toPlainText():
                self._text.setPlainText(text)
                self._text.setFixedHeight((7 if text else 3) * self._text.fontMetrics().height() + 12)


class ClearedRow(FormRow):
    """A value that is made elsewhere, by dragging or from a file. Here it can be chosen, if `choose`, or cleared."""

    def __init__(self, document: Document, path: Path, field: Field, choose: Callable[[], Any] | None = None) -> None:
        super().__init__(document, path, field.spec.label)
        self._clear = button("Clear", lambda: self.apply(lambda project: parts.set_value(project, path, None)))
        self._state = PlainLabel(hue="muted")
        self._absent = "automatic" if field.name == "critical_section" else "none"
        self._choose = button("Choose…", choose) if choose else None
        self.editor = holding(row(self._choose or self._state, self._clear, None))
        self.note = notice()

    def refresh(self) -> None:
        present = at(self.document.project, self.path) is not None
        self._state.setText("user-defined" if present else self._absent)
        self._clear.setVisible(present)
        if self._choose:
            self._choose.setVisible(not present)
            self._clear.setText("Remove the logo")


def row_for(document: Document, path: Path, field: Field) -> FormRow:
    kind: Callable[[Document, Path, Field], FormRow] = TypedRow
    if isinstance(field.spec, BarName):
        kind = BarRow
    elif field.name == "test_level":
        kind = LevelRow
    elif isinstance(field.spec, Choice):
        kind = ChoiceRow
    elif path[2:3] == ("by_others",):
        kind = DrawingRow
    elif field.name in ("product", "section"):
        kind = NameRow
    elif field.flag:
        kind = FlagRow
    elif field.name == "notes":
        kind = NotesRow
    elif field.name in ("critical_section", "history"):
        kind = ClearedRow
    made = kind(document, path, field)
    made.editor.setToolTip(tip(field.spec.help))
    return made
