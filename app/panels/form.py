"""A form for any part, made from its fields' declarations. Inner parts and lists fold away."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from copestone.app.panels.form_context import Context
from copestone.app.panels.form_rows import ClearedRow, FormRow, SizeRow, row_for
from copestone.app.panels.rows_table import RowsTable
from copestone.app.widgets import PlainLabel, button, column, heading, holding, named, notice, row, sentence
from copestone.core.design.starting_values import with_part
from copestone.core.errors import InputError
from copestone.core.model.barrier import Barrier
from copestone.core.model.by_others import ByOthers
from copestone.core.model.fields import Corners, Point, Stations
from copestone.core.model.layout import RunLayer
from copestone.core.model.materials import Product
from copestone.core.model.part import Field, Part, Path, at, fields
from copestone.core.model.section import Section
from copestone.core.model.slab_types import SlabType
from copestone.core.model.supports import MomentSlab
from copestone.core.sketch.editing import parts
from copestone.core.sketch.editing.sizes import sizes

# These are edited in the tree, in dialogs of their own, or on the drawing.
EDITED_ELSEWHERE = (
    "sections",
    "products",
    "layouts",
    "revisions",
    "sheet_notes",
    "underlays",
    "dimensions",
    "bar_edits",
)
_SIZES = {
    "barrier": ("barrier.height", "barrier.top_width", "barrier.base_width"),
    "moment_slab": (
        "slab.width",
        "slab.thickness",
        "slab.depth",
        "recess.width",
        "recess.depth",
        "lip.width",
        "lip.depth",
    ),
}
# A slab's width counts from point A, so it is worth showing beside the sizes of a standard type.
_BESIDE_A_SHAPE = ("slab.width",)
# The part that a section must have before each link can be left to others.
_LINK_OF = {
    "barrier": "barrier",
    "support": "barrier",
    "slab": "moment_slab",
    "joint_dowels": "moment_slab",
    "deck": "deck",
    "panel": "moment_slab",
    "connections": "wall",
    "external_stability": "wall",
}
_BY_OTHERS = "A part that is not described makes the section incomplete, unless you name the drawing that shows it."
# Their options are too long for the column of values.
_LONG_CHOICES = (("sections", "moment_slab", "shape", "kind"), ("products", "connection"))
_OFTEN_CHANGED = {"notes", "precast_unit_length", "pavement_thickness", "groundwater_depth", "panel_gap"}
# Their fields come and go with their kind, so that few show at once.
_WHOLE = (Product, SlabType)
_SHORT_FORM = 8
_INDENT = 8


def is_a_fold(declared: Field) -> bool:
    """A run's layers are typed on one line."""
    if declared.part:
        return declared.part is not RunLayer
    return isinstance(declared.spec, Corners | Stations) or declared.name == "profile"


def _rarely_changed(kind: type[Part]) -> set[str]:
    """In a long form, the values that a design file need not state."""
    plain = {name: declared for name, declared in fields(kind).items() if not is_a_fold(declared)}
    usual = {name for name in plain if plain[name].spec.needed or kind.model_fields[name].is_required()}
    return plain.keys() - usual - _OFTEN_CHANGED if len(plain) > _SHORT_FORM and usual and kind not in _WHOLE else set()


def _concrete(slab: MomentSlab) -> set[Point]:
    return {(round(x, 2), round(y, 2)) for x, y in (*slab.coping_outline, *slab.slab_outline)}


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(4, 2, 0, 2)
    grid.setVerticalSpacing(3)
    grid.setColumnStretch(1, 1)
    return grid


def holder_of_size(section: Section, key: str) -> str:
    """The part whose form has a row for one of the section's measured sizes. Empty if none has."""
    name = next((name for name, keys in _SIZES.items() if key in keys), "")
    return name if name and (key in _BESIDE_A_SHAPE or not getattr(section, name).shape) else ""


def fold_key(path: Path) -> Path:
    return tuple(key for key in path if isinstance(key, str))


class Fold(QWidget):
    """Only its check box adds or removes an optional part, so looking changes nothing. It fills when first opened.

    `depth` counts the folds around it. At 0 it is a page of its own, and always open.
    """

    def __init__(self, context: Context, path: Path, declared: Field, depth: int = 0) -> None:
        super().__init__()
        self.context, self.path, self.declared, self._depth = context, path, declared, depth
        # A section only lists its parts, each of which has a page.
        self._is_link = depth > 0 and path[0] == "sections" and len(path) == 3
        self.body: Form | RowsTable | None = None
        self.arrow = QToolButton(autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.arrow.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.arrow.setIconSize(self.arrow.iconSize() * 0.6)
        self.arrow.clicked.connect(self._toggle)
        self.check_box = named(QCheckBox(), f"Has {declared.spec.label.lower()}")
        self.check_box.setToolTip("Add or remove this part")
        self.check_box.clicked.connect(self._include)
        self.note = notice()
        self._inside = column(gap=3)
        self._inside.setContentsMargins(_INDENT if depth else 0, 0, 0, 0)
        self.setLayout(column(row(self.arrow, self.check_box, grows=self.arrow), self.note, self._inside, gap=1))
        self.arrow.setVisible(depth > 0)
        self.check_box.setVisible(depth > 0 and declared.optional and declared.part is not None)
        context.watch(path, self.arrow, self.check_box)
        self._extras: QWidget | None = None
        self._state: tuple[Any, ...] = ()

    def _toggle(self) -> None:
        if at(self.context.document.project, self.path) is None:
            self.note.say("Check its box to add this.", "muted")
        elif self._is_link:
            self.context.opened.emit(self.path[2:])
        else:
            self.context.unfolded ^= {fold_key(self.path)}
            self.refresh()

    def _include(self, wanted: bool) -> None:
        change, verb = (with_part, "Add") if wanted else (parts.remove_part, "Remove")
        self.context.unfolded.add(fold_key(self.path))
        document = self.context.document
        before = at(document.project, self.path[:-1])
        try:
            document.apply(f"{verb}: {self.declared.spec.label}", lambda project: change(project, self.path))
            after = at(document.project, self.path[:-1])
            others = (
                other for other in fields(type(after)).values() if is_a_fold(other) and other is not self.declared
            )
            gone = [
                other.spec.label for other in others if getattr(before, other.name) and not getattr(after, other.name)
            ]
            lost = f"This also removed: {', '.join(gone)}." if gone else ""
            if isinstance(after, MomentSlab) and _concrete(after) != _concrete(before):
                lost = "The outline was replaced by the nearest standard type."
            self.note.say(f"{lost} Undo brings it back." if lost else "", "incomplete")
            # The list stays on view while it has something to say.
            if wanted and self._is_link and not lost:
                self.context.opened.emit(self.path[2:])
        except InputError as error:
            self.note.say(sentence(error.cause), "fail")
            self.check_box.setChecked(not wanted)

    def refresh(self) -> None:
        value = at(self.context.document.project, self.path)
        unfolded = not self._depth or fold_key(self.path) in self.context.unfolded
        opened = value is not None and unfolded and not self._is_link
        if opened and not self.body:
            self._fill()
        state = (value is not None, opened, f"  ({len(value)})" if isinstance(value, tuple) else "")
        if state != self._state:
            self._state = present, _, count = state
            self.arrow.setText(self.declared.spec.label + count)
            self.arrow.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
            font = self.arrow.font()
            font.setBold(present and self._depth == 1 and value != ())
            self.arrow.setFont(font)
            self.check_box.setChecked(present)
            self.note.say("")
            for widget in filter(None, (self.body, self._extras)):
                widget.setVisible(opened)
        if opened and self.body:
            self.body.refresh()

    def _fill(self) -> None:
        declared, context = self.declared, self.context
        buttons = [button(text, partial(run, self.path)) for text, run in context.extras.get(declared.name, ())]
        if declared.part and not declared.many:
            self.body = Form(context, self.path, self._depth)
            self._extras = holding(row(*buttons, None, margin=4)) if buttons else None
        else:
            self.body = RowsTable(context, self.path, declared, partial(Form, context, depth=self._depth))
            for made in buttons:
                self.body.buttons.insertWidget(self.body.buttons.count() - 1, made)
        for widget in filter(None, (self.body, self._extras)):
            self._inside.addWidget(widget)


class Form(QWidget):
    """The usual inputs come first, then the inner parts, and then the inputs that are rarely changed."""

    def __init__(self, context: Context, path: Path, depth: int = 0) -> None:
        super().__init__()
        self.context, self.path, self._depth = context, path, depth
        self.rows: dict[str, FormRow] = {}
        self.folds: dict[str, Fold] = {}
        self._labels: dict[str, PlainLabel] = {}
        self._hidden: set[str] = set()
        self._shown: tuple[Any, ...] = ()
        self._size_keys = _SIZES.get(str(path[2]), ()) if len(path) == 3 else ()
        self._usual, self._last = _grid(), _grid()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.setSpacing(0)
        document = context.document
        self._is_by_others = isinstance(at(document.project, path), ByOthers)
        if self._is_by_others:
            layout.addWidget(holding(row(PlainLabel(_BY_OTHERS, "muted"), margin=4)))
        layout.addLayout(self._usual)
        self._rare = _rarely_changed(type(at(document.project, path)))
        self._fields = {k: f for k, f in fields(type(at(document.project, path))).items() if k not in EDITED_ELSEWHERE}
        # An outline is drawn more often than it is typed, so its table follows the bars.
        for name, declared in sorted(self._fields.items(), key=lambda item: item[0].endswith("outline")):
            if is_a_fold(declared):
                self.folds[name] = Fold(context, (*path, name), declared, depth + 1)
                layout.addWidget(self.folds[name])
        # The shape says most about a barrier or a slab, so it comes before the plain values.
        if "shape" in self.folds:
            layout.insertWidget(0, self.folds["shape"])
        if self._rare:
            layout.addWidget(heading("More inputs"))
        layout.addLayout(self._last)
        self._add_rows()

    def _add_rows(self) -> None:
        document, path = self.context.document, self.path
        for name, declared in sorted(self._fields.items(), key=lambda item: item[0] == "notes"):
            if name == "logo":
                (_, choose), *_ = self.context.extras[name]
                self._add(name, ClearedRow(document, (*path, name), declared, partial(choose, (*path, name))))
            elif name not in self.folds:
                self._add(name, row_for(document, (*path, name), declared))

    def _sizes(self) -> list[str]:
        section = at(self.context.document.project, self.path[:2])
        return [key for key in self._size_keys if key in sizes(section) and holder_of_size(section, key)]

    def _add(self, key: str, made: FormRow) -> None:
        place = self._size_keys.index(key) if key in self._size_keys else len(self._size_keys) + len(self.rows)
        label, line = PlainLabel(made.label), 3 * place
        grid = self._last if key in self._rare or key == "notes" else self._usual
        self.context.watch((*self.path, key) if key in self._fields else (*self.path[:2], key), label, made.editor)
        label.setToolTip(made.editor.toolTip())
        made.editor.setAccessibleName(made.label)
        if self._is_by_others or key == "notes":
            # A drawing's name and the notes need the panel's whole width.
            grid.addWidget(label, line, 0, 1, 2)
            grid.addWidget(made.editor, line + 1, 0, 1, 2)
        elif (*fold_key(self.path), key) in _LONG_CHOICES:
            grid.addLayout(row(label, made.editor, grows=made.editor), line, 0, 1, 2)
        else:
            usual = self.fontMetrics().horizontalAdvance("Length between joints")
            label.setFixedWidth(usual + 24 - _INDENT * self._depth)
            grid.addWidget(label, line, 0)
            grid.addWidget(made.editor, line, 1)
        grid.addWidget(made.note, line + 2, 0, 1, 2)
        self.rows[key], self._labels[key] = made, label

    def refresh(self) -> None:
        project = self.context.document.project
        part = at(project, self.path)
        state = (project.units, project.bar_series, self.context.document.focus.place, self._links_not_there())
        if not self._shown or part is not self._shown[0] or state != self._shown[1]:
            self._shown = part, state
            self._refresh_rows(part)
        if not self.context.document.dragging:
            for key, made in self.rows.items():
                if key not in self._hidden:
                    made.show_value_in_use(self.context.results())
        for name, fold in self.folds.items():
            if name not in self._hidden:
                fold.refresh()

    def _links_not_there(self) -> set[str]:
        if not self._is_by_others:
            return set()
        section = at(self.context.document.project, self.path[:2])
        return {
            link for link, part in _LINK_OF.items() if not (getattr(section, part) or getattr(section.by_others, link))
        }

    def _refresh_rows(self, part: Any) -> None:
        measured = self._sizes()
        for key in (key for key in measured if key not in self.rows):
            self._add(key, SizeRow(self.context.document, self.path[:2], key))
        hidden = {key for key in self.rows if key not in self._fields and key not in measured}
        hidden |= {name for name, declared in self._fields.items() if not declared.applies(part)}
        if isinstance(part, Barrier) and part.shape:
            hidden.add("outline")
        hidden |= self._links_not_there()
        for key in hidden ^ self._hidden:
            widgets = [self.folds[key]] if key in self.folds else [self._labels[key], self.rows[key].editor]
            for widget in widgets:
                widget.setVisible(key not in hidden)
            if key in self.rows:
                self.rows[key].note.say("")
        self._hidden = hidden
        for key, made in self.rows.items():
            if key not in hidden:
                made.refresh()
