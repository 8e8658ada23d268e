import math

import pytest
from drafter import SHIFT, Drafter
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu
from user import CONTROL, LEFT, NO_KEYS

from copestone.app.document import Focus
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Dowel, PlacedBar
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.registry import MM

Key = Qt.Key
OUTLINE = ((0, 0), (18, 0), (12, 36), (0, 36))
BARS = ((4, 10), (4, 26), (11, 14))


@pytest.fixture
def drafter(start):
    bars = tuple(PlacedBar(position=point) for point in BARS)
    sections = (
        Section(name="A", barrier=Barrier(outline=OUTLINE, bars=bars)),
        Section(name="B", barrier=Barrier(outline=((0, 0), (20, 0), (20, 42), (0, 42)))),
        Section(name="Empty"),
    )
    drafter = Drafter(start(Project(name="Drafting", sections=sections)))
    drafter.editor.setFocus()
    return drafter


def positions(drafter):
    return [bar.position for bar in drafter.section.barrier.bars]


def select_the_back_bars(drafter):
    drafter.drag((2, 30), (6, 6))
    assert len(drafter.selected) == 2


def look_at(drafter, index):
    drafter.user.document.look_at(Focus(("sections", index)))
    drafter.editor.setFocus()


def test_an_outline_is_typed_by_coordinates_lengths_angles_and_slopes(drafter):
    drafter.tool("draw")
    drafter.type("0, 0")
    drafter.point_at((9, 0.2))
    drafter.type("1'-4 1/2\"")
    drafter.type("3<90")
    drafter.point_at((13, 20))
    drafter.type("6:1")
    drafter.type("y=33")
    drafter.type("@-11.5,0")
    drafter.key(Key.Key_C)
    assert drafter.section.barrier.outline == ((0, 0), (16.5, 0), (16.5, 3), (11.5, 33), (0, 33))
    assert drafter.steps == 1 and drafter.editor.tool is drafter.editor.select


def test_the_box_shows_its_reading_and_keeps_what_it_cannot_read(drafter):
    drafter.tool("bar")
    box = drafter.editor.box
    drafter.write("#6 10.5, -12")
    assert box.isVisible() and box.note.text() == '#6 at x = 10½", y = −12"'
    drafter.key(Key.Key_Shift)
    drafter.type(" kip")
    assert box.isVisible() and "wrong kind of unit" in box.note.text() and not drafter.steps
    drafter.key(Key.Key_Escape)
    assert box.isHidden() and drafter.editor.tool is not drafter.editor.select
    drafter.type("10.5, -12")
    assert drafter.section.barrier.bars[-1] == PlacedBar(size="#6", position=(10.5, -12))


@pytest.mark.parametrize("lets_go", [False, True])
@pytest.mark.parametrize(("text", "corner"), [("2", (14, 36)), ("@1.5,2", (13.5, 38)), ("10, 42", (10, 42))])
def test_a_drag_ends_where_it_is_typed(drafter, text, corner, lets_go):
    editor, end = drafter.editor, drafter.user.pixel((17, 36))
    QTest.mousePress(editor, LEFT, NO_KEYS, drafter.user.pixel((12, 36)))
    QTest.mouseMove(editor, end)
    drafter.write(text[0])
    if lets_go:
        QTest.mouseRelease(editor, LEFT, NO_KEYS, end)
    drafter.type(text[1:])
    if not lets_go:
        QTest.mouseRelease(editor, LEFT, NO_KEYS, end)
    assert drafter.section.barrier.outline[2] == corner and drafter.steps == 1


def test_escape_in_the_box_cancels_the_drag(drafter):
    for _ in drafter.user.dragging((12, 36), (16, 36), steps=1):
        drafter.write("3")
        drafter.key(Key.Key_Escape)
    assert drafter.section.barrier.outline == OUTLINE and not drafter.steps


def test_bare_numbers_are_millimeters_in_si(drafter):
    drafter.user.menu("SI")
    drafter.tool("bar")
    drafter.type("150, 0.5 m")
    assert positions(drafter)[-1] == pytest.approx((150 * MM, 500 * MM))


def test_each_snap_says_which_it_is(drafter):
    crossing = Dowel(start=(2, 30), end=(10, 30)), Dowel(start=(8, 33), end=(8, 20))
    drafter.user.document.put("", ("sections", 0, "barrier", "dowels"), crossing)
    drafter.tool("measure")
    drafter.click((4.1, 10.1))
    foot = (18 - 6 * 444 / 1332, 36 * 444 / 1332)
    for near, kind in (((18, 0), "End"), ((15, 18), "Midpoint"), ((8, 30), "Intersection"), (foot, "Perpendicular")):
        drafter.point_at((near[0] - 0.2, near[1] + 0.2))
        assert drafter.editor.aim.snapped.kind == kind and drafter.editor.aim.snapped.point == pytest.approx(near)
        assert drafter.editor.aim.words.startswith(kind)
    drafter.click((12, 36))
    assert drafter.editor.tool.result.startswith('27.2" at 72.9°, Δx = 8", Δy = 26", 1H:3.25V')
    assert drafter.steps == 1


def test_clicks_shift_and_windows_select(drafter):
    drafter.click((4, 10))
    drafter.click((12, 36), SHIFT)
    drafter.click((16.5, 9), SHIFT)
    assert [item.kind for item in drafter.selected] == ["longitudinal bar", "corner", "edge"]
    drafter.click((12, 36), SHIFT)
    assert len(drafter.selected) == 2
    drafter.drag((8, 17), (22, 12))
    assert [item.path for item in drafter.selected] == [("barrier", "bars", 2)]
    drafter.drag((22, 12), (8, 17))
    assert sorted(item.kind for item in drafter.selected) == ["edge", "longitudinal bar"]
    drafter.key(Key.Key_Escape)
    assert not drafter.selected and not drafter.steps


def test_a_click_announces_the_inputs_of_a_part_a_bar_or_a_layer(user):
    drafter, paths = Drafter(user), []
    user.editor.pointed_at.connect(paths.append)
    for point in ((5, 24), (58, -19.2), (2.3, 7), (40, -36)):
        drafter.click(point)
    assert [tuple(path) for path in paths] == [
        ("barrier",),
        ("moment_slab",),
        ("barrier", "vertical_bars"),
        ("wall", "layers", 0),
    ]


def test_a_selection_is_dragged_nudged_typed_and_deleted_in_one_step_each(drafter):
    select_the_back_bars(drafter)
    drafter.drag((4, 10), (6, 8))
    assert positions(drafter) == [(6, 8), (6, 24), (11, 14)]
    drafter.key(Key.Key_Left)
    drafter.key(Key.Key_Up, SHIFT)
    assert positions(drafter)[:2] == [(5.875, 9), (5.875, 25)]
    drafter.type("3, 4")
    assert positions(drafter)[:2] == [(3, 4), (3, 20)]
    drafter.key(Key.Key_Delete)
    assert positions(drafter) == [(11, 14)] and drafter.steps == 5 and not drafter.selected


def test_a_nudged_heel_keeps_the_slabs_type(start):
    user = start("colorado-b-504-v1")
    drafter, before = Drafter(user), user.document.section.moment_slab.shape.overall_width
    drafter.click(user.heel)
    drafter.key(Key.Key_Right, SHIFT)
    drafter.key(Key.Key_Right, SHIFT)
    assert drafter.section.moment_slab.shape.overall_width == before + 2
    drafter.key(Key.Key_Up)
    assert "only horizontally" in drafter.view.banner.text() and drafter.steps == 2


def test_a_selected_face_takes_a_typed_slope(drafter):
    drafter.click((16.5, 9))
    drafter.type("4:1")
    assert drafter.section.barrier.outline == ((0, 0), (18, 0), (9, 36), (0, 36))
    drafter.click((0, 20))
    drafter.point_at((-5, 20))
    drafter.type("1H:12V")
    assert drafter.section.barrier.outline[3] == (-3, 36)


def test_move_takes_hold_of_what_is_clicked(drafter):
    drafter.key(Key.Key_M)
    drafter.click((11, 14))
    drafter.type("2<-90")
    assert positions(drafter)[2] == (11, 12) and drafter.editor.tool is drafter.editor.select


def test_copies_are_made_until_escape(drafter):
    drafter.click((4, 26))
    drafter.tool("copy")
    drafter.click((4, 26))
    drafter.type("8, 26")
    drafter.type("8, 31")
    drafter.key(Key.Key_Escape)
    assert positions(drafter)[3:] == [(8, 26), (8, 31)] and drafter.steps == 2


def test_bars_are_mirrored_and_arrayed(drafter):
    select_the_back_bars(drafter)
    drafter.tool("mirror")
    drafter.click((6, 36))
    drafter.key(Key.Key_Return)
    assert positions(drafter)[3:] == [(8, 10), (8, 26)]
    drafter.click((4, 10))
    drafter.tool("array")
    drafter.type("4")
    drafter.type("@0,4")
    assert positions(drafter)[5:] == [(4, 14), (4, 18), (4, 22)] and drafter.steps == 2


def test_bars_and_parts_are_pasted_into_other_sections(drafter):
    first = drafter.section
    select_the_back_bars(drafter)
    drafter.key(Key.Key_C, CONTROL)
    look_at(drafter, 1)
    assert not drafter.selected
    drafter.key(Key.Key_V, CONTROL)
    drafter.key(Key.Key_Return)
    drafter.key(Key.Key_V, CONTROL)
    drafter.type("@12,0")
    assert positions(drafter) == [(4, 10), (4, 26), (16, 10), (16, 26)]
    look_at(drafter, 0)
    drafter.click((8, 20))
    drafter.key(Key.Key_X, CONTROL)
    assert drafter.section.barrier is None
    look_at(drafter, 2)
    drafter.key(Key.Key_V, CONTROL)
    assert drafter.section.barrier == first.barrier and drafter.steps == 4


def test_corners_are_chamfered_and_filleted(drafter):
    drafter.tool("chamfer")
    drafter.type("1")
    drafter.click((0, 36))
    assert drafter.section.barrier.outline[3:] == ((1, 36), (0, 35))
    drafter.key(Key.Key_Escape)
    drafter.choose((12, 36), "Fillet")
    drafter.type("20")
    assert "must be at most" in drafter.view.banner.text() and drafter.steps == 1
    drafter.editor.box.line.selectAll()
    drafter.type("2")
    arc = drafter.section.barrier.outline[2:-2]
    assert len(arc) > 3 and all(math.dist(point, (arc[-1][0], 34)) == pytest.approx(2) for point in arc)


def test_the_right_button_offers_what_can_be_done_there(drafter):
    on_a_bar, on_a_corner, inside = map(drafter.offered, ((4, 10), (12, 36), (8, 20)))
    assert {"Array", "Copy", "Remove the bar"} <= {*on_a_bar} and "Chamfer" not in on_a_bar
    assert {"Chamfer", "Fillet"} <= {*on_a_corner} and "Array" not in on_a_corner
    assert {"Add vertical bars…", "Put it on a flat slab…"} <= {*inside}


def test_delete_takes_back_a_corner_and_leaves_what_was_selected(drafter):
    drafter.click((8, 20))
    drafter.tool("draw")
    drafter.type("0, 0")
    drafter.type("5, 0")
    drafter.key(Key.Key_Delete)
    assert drafter.editor.tool.points == [(0, 0)] and not drafter.steps


def test_the_right_button_closes_an_outline(drafter):
    drafter.tool("draw")
    for corner in ((0, 0), (18, 0), (15, 18), (0, 36)):
        drafter.click(corner)
    assert drafter.right_click((5, 5)) is None
    assert drafter.section.barrier.outline == ((0, 0), (18, 0), (15, 18), (0, 36))


def test_every_tool_has_a_menu_entry_an_icon_and_a_prompt_and_escape_ends_it(drafter):
    prompts, menus = [], drafter.user.window.menuBar().findChildren(QMenu)
    drafter.editor.hinted.connect(prompts.append)
    for key, action in drafter.view.tools.items():
        assert any(action in menu.actions() for menu in menus) and not action.icon().isNull()
        drafter.tool(key)
        assert len(prompts[-1]) > 20
        drafter.key(Key.Key_Escape)
        assert drafter.editor.tool is drafter.editor.select and drafter.view.tools["select"].isChecked()
    assert not drafter.steps


def test_the_space_bar_turns_a_drag_into_a_pan(drafter):
    before = drafter.editor.view
    QTest.keyPress(drafter.editor, Key.Key_Space)
    drafter.drag((12, 36), (16, 36))
    QTest.keyRelease(drafter.editor, Key.Key_Space)
    assert drafter.editor.view.x_shift > before.x_shift and not drafter.steps
