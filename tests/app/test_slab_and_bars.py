"""Slab types, bent bars, bar menus and parts by others, worked with the mouse and the keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from user import LEFT, NO_KEYS, labels, pick, type_into

from copestone.app.document import Focus
from copestone.core.model import edits
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.editing import parts

SECTION = ("sections", 0)


def new_slab():
    return parts.add_part(Project(sections=(Section(name="A"),)), (*SECTION, "moment_slab"))


@pytest.fixture
def user(start):
    return start(new_slab())


def slab(user):
    return user.document.section.moment_slab


def test_a_types_sizes_are_typed_and_its_outlines_are_out_of_sight(user):
    form = user.window.properties.fold(("moment_slab",)).body
    assert form.folds["coping_outline"].isHidden() and form.folds["slab_outline"].isHidden()
    depth = user.row("moment_slab", "shape", "depth")
    type_into(depth.editor, "17")
    assert slab(user).underside == 17
    type_into(depth.editor, "5")
    assert depth.note.text() == 'Must be at least 12", or the slab would be too thin. The value remains 17".'
    pick(user.row("moment_slab", "shape", "kind").editor, "cast in place with a lip")
    assert user.row("moment_slab", "shape", "lip_depth").editor.isVisible()
    assert user.row("moment_slab", "shape", "recess_depth").editor.isHidden()


def test_an_edge_keeps_the_type_and_a_corner_frees_it_until_shape_is_checked(user):
    user.drag((66, -20), (72, -20))
    assert slab(user).shape.overall_width == 72
    user.drag((72, -15), (72, -13))
    form = user.window.properties.fold(("moment_slab",)).body
    assert slab(user).shape is None and form.folds["slab_outline"].isVisible()
    assert form.rows["recess.depth"].editor.y() < form.rows["length"].editor.y()
    QTest.keyClick(form.folds["shape"].check_box, Qt.Key.Key_Space)
    assert (slab(user).shape.overall_width, slab(user).shape.heel_thickness) == (72, 11)


def test_a_drag_past_a_limit_names_it_in_the_units_on_view(user):
    user.menu("SI")
    for _ in user.dragging((40, -24), (40, -4), steps=1):
        assert "at least 305 mm" in user.window.views.section.banner.text()
    assert slab(user).shape.depth == 24


def test_a_dowel_is_bent_dragged_typed_and_straightened(user):
    user.keys("Ctrl+Shift+W")
    user.click((26, -20))
    user.click((50, -20))
    QTest.keyClick(user.editor, Qt.Key.Key_Escape)
    QTest.mouseDClick(user.editor, LEFT, NO_KEYS, user.pixel((38, -20)))
    user.drag((38, -20), (38, -17))
    assert slab(user).dowels[0].points == ((26, -20), (38, -17), (50, -20))
    table = user.table("moment_slab", "dowels")
    column = [column.label for column in table.model.columns].index("Bends")
    assert table.model.index(0, column).data() == "(38; −17)"
    user.type_cell(table, 0, column, "(32; -17) (3'-8\"; -17)")
    assert slab(user).dowels[0].bends == ((32, -17), (44, -17))
    user.type_cell(table, 0, column, "(32, -17)")
    assert "semicolon" in table.note.text()
    for bend in ((32, -17), (44, -17)):
        user.click(bend)
        QTest.keyClick(user.editor, Qt.Key.Key_Delete)
    assert slab(user).dowels[0].bends is None


def test_a_bar_menu_starts_with_the_projects_series(start):
    user = start(new_slab().but(bar_series="Canadian"))
    menu = user.row("moment_slab", "transverse_bars", "size").editor
    assert [menu.itemText(index) for index in range(3)] == ["Canadian bars", "10M", "15M"]
    pick(menu, "55M")
    assert slab(user).transverse_bars.size == "55M"
    user.keys("Ctrl+Shift+B")
    user.click((5, 12))
    assert user.document.section.barrier.bars[0].size == "15M"


def test_the_series_settles_every_name_in_doubt_in_one_step(start):
    project = new_slab()
    for part, name in (("barrier", "vertical_bars"), ("moment_slab", "coping_bars")):
        project = edits.put(project, (*SECTION, part, name, "size"), "#10?")
    user = start(project)
    row = user.row("barrier", "vertical_bars", "size")
    assert row.editor.currentText() == "#10 or #10 metric?"
    assert "a US bar of 1.27 in² or a soft metric bar of 0.11 in²" in row.note.text()
    user.document.look_at(Focus())
    menu = user.row("bar_series").editor
    QTest.keyClick(menu, Qt.Key.Key_S)
    section = user.document.project.sections[0]
    assert section.barrier.vertical_bars.size == section.moment_slab.coping_bars.size == "#10 metric"
    user.keys("Ctrl+Z")
    assert user.document.project is project


def test_a_part_is_marked_as_designed_by_others_from_the_menu(user):
    user.menu("Designed by others")
    form = user.window.properties.fold(("by_others",)).body
    assert "Slab joint dowels" in labels(form) and "Deck" not in labels(form)
    type_into(form.rows["joint_dowels"].editor, "  ")
    assert user.document.section.by_others.joint_dowels == ""
    type_into(form.rows["joint_dowels"].editor, "Sheet S-4")
    assert user.document.section.by_others.joint_dowels == "Sheet S-4"


def test_the_panel_is_dragged_under_its_coping_and_let_go_again(start):
    user = start(parts.add_part(new_slab(), (*SECTION, "wall")))
    user.drag((5.25, -32), (4.25, -32))
    assert slab(user).panel_setback == pytest.approx(4.25, abs=0.3)
    user.click((slab(user).panel_setback, -32))
    QTest.keyClick(user.editor, Qt.Key.Key_Delete)
    assert slab(user).panel_setback is None


def test_an_overhang_is_dragged_by_its_edge_and_its_girder(start):
    user = start(parts.add_part(new_slab(), (*SECTION, "deck")))
    user.drag((42, -13), (48, -13))
    user.drag((0, -5), (-2, -5))
    overhang = user.document.section.deck.overhang
    assert (overhang.length, overhang.edge_distance) == (48, 2)


def test_the_test_level_is_shown_with_its_crash_standard_and_stored_without(start):
    user = start("bridge-deck")
    level = user.row("test_level").editor
    pick(level, "NCHRP 350 TL-3")
    assert user.document.section.test_level == "TL-3"
    pick(user.row("impact_basis").editor, "NCHRP 22-20(2)")
    assert (level.currentText(), user.document.section.test_level) == ("MASH TL-3", "TL-3")
    pick(level, "None")
    assert user.document.section.test_level is None


def test_a_coping_joint_that_is_not_chosen_shows_the_one_in_use(start):
    user = start()
    joint = user.row("moment_slab", "coping_joint").editor
    assert joint.currentText() == "smooth (auto)"
    pick(joint, "monolithic")
    assert slab(user).coping_joint == "monolithic"
    pick(joint, "automatic")
    assert slab(user).coping_joint is None
