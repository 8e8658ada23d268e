import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolButton
from user import LEFT, NO_KEYS, field, pick, press, pressing, type_into, until

from copestone.app.canvas import painting
from copestone.core.sketch.editing.sizes import sizes
from copestone.core.storage.examples import EXAMPLES
from copestone.core.units.registry import FT, MM


def width(user):
    return sizes(user.document.section)["slab.width"].value


@pytest.mark.parametrize(
    ("text", "inches"), [("5'-6\"", 66), ("60 1/2 in", 60.5), ("1370 mm", 1370 * MM), ("5", 60), ("5’ 3”", 63)]
)
def test_a_field_takes_values_as_engineers_write_them(user, text, inches):
    type_into(user.row("moment_slab", "slab.width").editor, text)
    assert width(user) == pytest.approx(inches)
    assert user.document.history.count() == 1


def test_a_value_that_cannot_be_used_says_why_in_place_and_changes_nothing(user):
    before, row = user.document.project, user.row("moment_slab", "length")
    type_into(row.editor, "30 kip")
    assert "wrong kind of unit" in row.note.text() and "The value remains 30'-0\"" in row.note.text()
    assert user.document.project is before
    QTest.keyClick(row.editor, Qt.Key.Key_Escape)
    assert row.editor.text() == "30'-0\"" and row.note.isHidden()


def test_an_unlikely_value_is_taken_with_a_warning(user):
    row = user.row("wall", "reinforced_fill", "unit_weight")
    type_into(row.editor, "20")
    assert "20 kN/m³ meant" in row.note.text()
    assert "warnings" in user.window.checks.list.lines


def test_a_slab_width_in_the_wrong_unit_suggests_the_right_one(user):
    row = user.row("moment_slab", "slab.width")
    type_into(row.editor, "4.5 in")
    assert "4.5 ft meant" in row.note.text() and width(user) == 54


def test_undo_reaches_the_project_from_a_field(user):
    before, row = user.document.project, user.row("moment_slab", "length")
    type_into(row.editor, "40")
    user.keys("Ctrl+Z")
    assert user.document.project is before and row.editor.text() == "30'-0\""


def test_switching_units_changes_no_stored_value(user):
    before, row = user.document.project, user.row("moment_slab", "length")
    user.menu("SI")
    assert row.editor.text() == "9.144 m"
    row.editor.setFocus()
    QTest.keyClick(row.editor, Qt.Key.Key_Return)
    assert user.document.project.sections is before.sections
    assert user.document.history.count() == 0 and not user.window.isWindowModified()
    type_into(row.editor, "10")
    assert user.document.section.moment_slab.length == pytest.approx(10_000 * MM)
    user.menu("US")
    user.menu("Undo")
    assert user.document.project == before and not user.window.isWindowModified()


def test_a_dimension_is_clicked_and_typed(user):
    text = next(text for text in user.editor.flat.texts if text.key == "barrier.height")
    QTest.mouseClick(user.editor, LEFT, NO_KEYS, painting.rectangle(text.box).center().toPoint())
    type_into(user.editor.entry, "tall")
    assert "not a length" in user.window.views.section.banner.text()
    type_into(user.editor.entry, "3'-6\"")
    assert user.document.section.barrier.shape.height == 42
    assert user.editor.entry.isHidden()


def test_a_bare_number_in_a_dimension_takes_the_unit_on_the_drawing(user):
    user.menu("SI")
    text = next(text for text in user.editor.flat.texts if text.key == "slab.width")
    assert text.text.endswith(" m")
    QTest.mouseClick(user.editor, LEFT, NO_KEYS, painting.rectangle(text.box).center().toPoint())
    type_into(user.editor.entry, "1.5")
    assert width(user) == pytest.approx(1500 * MM)


def test_a_corner_is_added_dragged_and_removed(user):
    corners = user.document.section.barrier.corners
    QTest.mouseDClick(user.editor, LEFT, NO_KEYS, user.pixel((0, 16)))
    assert len(user.document.section.barrier.outline) == len(corners) + 1
    user.drag((0, 16), (-3, 16))
    assert (-3, 16) in user.document.section.barrier.outline
    user.click((-3, 16))
    QTest.keyClick(user.editor, Qt.Key.Key_Delete)
    assert user.document.section.barrier.outline == corners


def test_a_drag_that_would_cross_the_outline_is_refused_and_escape_cancels(user):
    before = user.document.project
    for _ in user.dragging((9, 32), (-9, 20), steps=1):
        assert "crosses itself" in user.window.views.section.banner.text()
    assert user.document.project is before
    for _ in user.dragging((9, 32), (12, 32), steps=1):
        assert user.document.project is not before
        QTest.keyClick(user.editor, Qt.Key.Key_Escape)
    assert user.document.project is before and not user.document.history.count()


def test_an_outline_is_drawn_and_the_coping_follows(user):
    user.keys("Ctrl+Shift+D")
    corners = ((0, 0), (14, 0), (12, 36), (0, 36))
    for corner in (*corners, corners[0]):
        user.click(corner)
    section = user.document.section
    assert section.barrier.outline == corners and (14, 0) in section.moment_slab.coping_outline
    assert user.editor.tool is user.editor.select


def test_a_bar_placed_outside_the_concrete_fails(user):
    user.keys("Ctrl+Shift+B")
    user.click((-6, 20))
    assert user.checks["bars.inside"].status == "fail"
    assert any("outside the concrete" in text.text for text in user.editor.flat.texts)
    QTest.keyClick(user.editor, Qt.Key.Key_Escape)
    user.drag(user.document.section.barrier.bars[0].position, (5, 16))
    assert user.document.section.barrier.bars[0].position == (5, 16)
    assert "bars.inside" not in user.checks


def test_layers_are_edited_in_the_table_and_on_the_drawing(user):
    table, first = user.table("wall", "layers"), user.document.section.wall.layers[0]
    user.type_cell(table, 0, 0, "40 ft")
    assert "below the base" in table.note.text() and user.document.section.wall.layers[0] is first
    user.type_cell(table, 0, 2, "2 ft")
    assert user.document.section.wall.layers[0].spacing == 2 * FT
    user.drag((40, -first.depth), (40, -first.depth - 3))
    assert user.document.section.wall.layers[0].depth == first.depth + 3
    assert table.model.index(0, 0).data() == "3'-3\""
    count = len(table.model.rows)
    press(table, "Add")
    assert len(user.document.section.wall.layers) == count + 1


def test_the_cursor_follows_a_layer_that_is_sorted_elsewhere(user):
    table = user.table("wall", "layers")
    user.type_cell(table, 1, 0, "12")
    until(lambda: table.view.currentIndex().data() == "12'-0\"")
    assert table.view.currentIndex().row() == 3


def test_notes_reach_the_project_while_they_are_typed(user):
    notes = user.row("notes").editor
    notes.setFocus()
    QTest.keyClicks(notes, "See boring 4")
    assert until(lambda: user.document.section.notes) == "See boring 4"


def test_a_new_failure_takes_the_place_of_a_pass_on_view(user):
    user.window.checks.list.choose("wall.bearing")
    type_into(user.row("moment_slab", "length").editor, "10")
    assert user.window.checks.check.id == user.window.checks.list.chosen == "slab.overturning"


def test_nothing_half_done_outlives_its_project(user):
    type_into(user.row("moment_slab", "length").editor, "10 fet")
    user.keys("Ctrl+Shift+D")
    user.click((3, 3))
    user.menu("After the NCHRP 663 crash-test wall")
    assert user.editor.tool is user.editor.select and user.row("moment_slab", "length").note.isHidden()


def test_a_drag_gives_a_round_size_in_either_system(start):
    user = start("pier-protection")
    user.menu("SI")
    (x, low), (_, high) = next(h for h in user.editor.handles((0, 0)) if h.name == "footing's width").points
    user.drag((x, (low + high) / 2), (x + 2, (low + high) / 2))
    width = user.document.section.footing.width / MM
    assert width > 550 and width == pytest.approx(round(width, -1))


def test_user_defined_capacities_start_from_those_of_the_bars(start):
    user = start("pier-protection")
    before = user.checks["barrier.interior"].ratio
    QTest.keyClick(user.window.properties.fold(("barrier",)).body.folds["moments"].check_box, Qt.Key.Key_Space)
    assert user.document.section.barrier.moments
    assert user.checks["barrier.interior"].ratio == pytest.approx(before)


def test_layers_are_filled_from_a_spacing(user):
    def fill(dialog):
        type_into(field(dialog, "Depth of top layer"), "3", enter=False)
        type_into(field(dialog, "Vertical spacing"), "24 in")

    user.menu("Generate layers", fill)
    assert [layer.depth / FT for layer in user.document.section.wall.layers] == [3, 5, 7, 9, 11, 13]


def test_another_support_takes_the_slabs_place(user):
    box = user.window.properties.form.folds["footing"].check_box
    box.setFocus()
    QTest.keyClick(box, Qt.Key.Key_Space)
    assert user.document.section.moment_slab is None
    assert "also removed: Moment slab" in user.window.properties.form.folds["footing"].note.text()
    assert any(key.startswith("footing.") for key in user.checks)


def test_looking_into_a_part_does_not_add_it(user):
    fold = user.window.properties.form.folds["footing"]
    QTest.mouseClick(fold.findChild(QToolButton), LEFT)
    assert user.document.history.count() == 0 and "Check its box" in fold.note.text()


def test_the_panel_follows_the_cursor_down_a_table(user):
    user.window.resize(1366, 700)
    table = user.table("wall", "layers")
    panel = user.window.properties
    table.view.setFocus()
    table.view.setCurrentIndex(table.model.index(0, 0))
    for _ in range(table.model.rowCount()):
        QTest.keyClick(table.view, Qt.Key.Key_Down)
    middle = table.view.visualRect(table.view.currentIndex()).center()
    assert panel.viewport().rect().contains(table.view.viewport().mapTo(panel.viewport(), middle))


def test_a_ground_acceleration_may_be_typed_with_its_g(user):
    type_into(user.row("wall", "seismic", "pga").editor, "0.4g")
    assert user.document.section.wall.seismic.pga == 0.4


def test_a_standard_shape_is_chosen(user):
    pick(user.row("barrier", "shape", "kind").editor, "single slope")
    assert len(user.document.section.barrier.corners) == 4


def test_sections_are_added_renamed_and_deleted_and_names_stay_text(start):
    user = start("ramp-wall")
    user.menu("Section")
    user.menu("Delete", pressing("OK", "cannot be deleted while it is used"))
    user.menu("Duplicate")
    name = "<b>Мост</b> & 橋"
    user.keys("F2", lambda dialog: type_into(field(dialog, "Name"), name))
    assert user.window.tree.currentItem().text(0) == user.document.section.name == name
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in user.window.findChildren(QLabel))
    user.window.tree.setFocus()
    user.keys("Del")
    assert name not in [section.name for section in user.document.project.sections]


@pytest.mark.parametrize("key", EXAMPLES)
def test_every_check_and_diagram_of_each_example_can_be_shown(start, key):
    user = start(key)
    user.menu("Section")
    user.settle()
    for entry, line in user.window.checks.list.lines.items():
        if not entry.startswith("layers.") or entry.startswith("layers.1."):
            user.window.checks.list.choose(entry)
            assert line.title.split()[0] in user.window.checks.text.toPlainText()
    diagrams = user.window.diagrams
    for index in range(diagrams.tabs.count()):
        diagrams.tabs.setCurrentIndex(index)
        assert not user.window.grab().isNull()


def test_a_drawing_is_copied_as_a_picture_in_the_chosen_theme(user):
    user.menu("Dark")
    user.menu("Copy picture")
    picture = QApplication.clipboard().image()
    assert picture.size() == user.editor.size() and picture.pixelColor(QPoint(2, 2)).lightness() < 60
    QApplication.clipboard().clear()


def test_a_dark_menu_stands_out_from_the_panels(user):
    user.menu("Dark")
    menu = user.window.menuBar().actions()[0].menu()
    menu.popup(QPoint(0, 0))
    picture = menu.grab().toImage()
    menu.close()
    behind = user.window.palette().window().color().lightness()
    assert picture.pixelColor(picture.width() - 6, 6).lightness() > behind + 15


@pytest.mark.parametrize("tool", ["bar", "dowel"])
def test_a_bar_tool_is_put_away_with_the_barrier(user, tool):
    user.window.views.section.take(tool)
    QTest.mouseClick(user.window.properties.form.folds["barrier"].check_box, LEFT)
    assert user.document.section.barrier is None
    assert user.editor.tool is user.editor.select
