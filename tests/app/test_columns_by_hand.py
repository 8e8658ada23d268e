"""A level wall in the window: opening, changing and locking its columns, and dragging along it."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from screen import on_screen
from user import LEFT, answering, field, labels, pick, press, type_into

from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.columns import columns_of
from copestone.core.model.layout import Layout, Zone
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT

SHIFT = Qt.KeyboardModifier.ShiftModifier


def graded_wall(**changes):
    """Twenty columns on a 3 % grade, from 0+00 to 1+00."""
    project = example("ramp-wall")
    rows = ((0, 112, 100, 102.6), (50, 113.5, 100, 102.6), (100, 115, 100, 102.6))
    layout = Layout(
        name="Wall",
        profile=tuple(tuple(value * FT for value in row) for row in rows),
        joints=(30 * FT, 70 * FT),
        zones=(Zone(start=0, end=100 * FT, section=project.sections[0].name, reinforcement_length=14 * FT),),
    )
    second = project.products[0].but(name="Second strip")
    return project.but(layouts=(layout.but(**changes),), products=(*project.products, second))


@pytest.fixture
def user(start):
    user = start(graded_wall())
    user.wall = user.window.views.wall
    return user


def columns(user):
    return columns_of(user.document.layout, user.document.project)


def on_column(index):
    return (5 * index + 2.5) * FT, 106 * FT


def select(user, first, last):
    for index in (first, last):
        QTest.mouseClick(user.wall.elevation, LEFT, SHIFT, user.pixel(on_column(index), user.wall.elevation))


def choose_from_menu(user, point, *words):
    editor = user.wall.elevation
    at = user.pixel(point, editor)
    QApplication.sendEvent(editor, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, editor.mapToGlobal(at)))
    menu = QApplication.activePopupWidget()
    for start in words:
        action = next(action for action in menu.actions() if action.text().startswith(start))
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)
        menu = action.menu()
    user.activate()


def depths(user):
    return [layer.depth for layer in user.document.section.wall.layers]


@pytest.mark.parametrize("index", [0, 3, 19])
def test_a_click_opens_a_column_at_its_governing_edge_and_a_button_turns_to_the_other(user, index):
    result, column = user.window.checker.results.detail(Along).columns[index], columns(user)[index]
    user.click(on_column(index), user.wall.elevation)
    assert user.window.views.name == "Section"
    assert user.checks[result.subject.id].ratio == pytest.approx(result.ratio)
    stations = [user.document.subject.place.station]
    for _ in range(2):
        roadway = column.roadway[stations[-1] == column.end]
        assert user.document.open_column.index == index
        assert depths(user) == pytest.approx([roadway - course.elevation for course in column.courses])
        press(user.window.views.section, "Other edge")
        stations.append(user.document.subject.place.station)
    assert stations[0] == stations[2] == result.place.station and set(stations) == {column.start, column.end}
    assert "every column that uses it" in labels(user.window.properties)
    press(user.window.views.section, "Back to the layout")
    assert [one.index for one in user.document.chosen_columns] == [index]


def test_an_open_column_is_changed_alone_and_follows_its_section(user):
    before = columns(user)
    user.document.look_at_column(before[3], before[3].end)

    def change(dialog):
        type_into(field(dialog, "Reinforcement length"), "17", enter=False)
        press(dialog, "Change")

    answering(lambda: press(user.window.views.section, "Change…"), change)
    assert [column.length / FT for column in columns(user)[2:5]] == [14, 17, 14]
    assert (user.document.section.wall.reinforcement_length, user.document.open_column.index) == (17 * FT, 3)
    assert user.document.project.sections == graded_wall().sections
    user.document.put("Spacing", ("sections", 0, "wall", "layers", 0, "spacing"), 7.5)
    assert user.document.section.wall.layers[0].spacing == 7.5


def test_a_run_is_changed_locked_and_reset_in_one_step_each(user):
    before, history = columns(user), user.document.history
    select(user, 9, 4)
    assert user.window.views.name == "Layout"
    assert user.wall.selection_bar.words.text() == "Columns 5 to 10, 0+20 to 0+50"

    def change(dialog):
        type_into(field(dialog, "Reinforcement length"), "0", enter=False)
        press(dialog, "Change")
        assert "Reinforcement" in dialog.note.text() and not history.count()
        type_into(field(dialog, "Reinforcement length"), "16", enter=False)
        pick(field(dialog, "Layer 2 count"), "7")
        pick(field(dialog, "Layer 3 product"), "Second strip")
        press(dialog, "Change")

    answering(lambda: press(user.wall, "Change…"), change)
    for old, new in zip(before, columns(user), strict=True):
        expected = [(course.product, course.count) for course in old.courses]
        if inside := 4 <= old.index <= 9:
            expected[1:3] = (expected[1][0], 7), ("Second strip", expected[2][1])
        assert [(course.product, course.count) for course in new.courses] == expected
        assert (new.length, new.locked) == ((16 * FT, True) if inside else (14 * FT, False))
    changed = user.document.layout
    press(user.wall, "Unlock")
    assert user.document.layout.runs == (changed.runs[0].but(locked=False),)
    press(user.wall, "Reset")
    assert not user.document.layout.runs and history.count() == 3
    user.keys("Ctrl+Z")
    user.keys("Ctrl+Z")
    assert user.document.layout == changed
    QTest.keyClick(user.wall.elevation, Qt.Key.Key_Escape)
    assert not user.document.chosen_columns and not user.window.menus.actions["Change columns"].isEnabled()


def test_a_right_click_locks_the_column_under_it(user):
    choose_from_menu(user, on_column(7), "Lock")
    assert [column.index for column in columns(user) if column.locked] == [7]
    assert "lock" in [getattr(mark, "kind", "") for mark in user.wall.elevation.drawing.marks]


def test_joints_snap_to_panel_joints(user):
    user.drag((30 * FT, 114 * FT), (38.4 * FT, 114 * FT), user.wall.elevation)
    choose_from_menu(user, (86 * FT, 106 * FT), "Add a joint at 0+85")
    assert user.document.layout.joints == (40 * FT, 70 * FT, 85 * FT)


def test_an_obstruction_is_added_dragged_and_removed(user):
    def obstructed():
        return [column.index for column in columns(user) if any(course.lost for course in column.courses)]

    choose_from_menu(user, on_column(2), "Add an obstruction", "Pipe")
    (pipe,) = user.document.layout.obstructions
    assert obstructed() == [2] and pipe.top < 6.4 * FT < pipe.bottom
    user.drag((pipe.station + 6, 106 * FT), (pipe.station + 6 + 10 * FT, 106 * FT), user.wall.elevation)
    assert user.document.layout.obstructions[0].station == pytest.approx(pipe.station + 10 * FT, abs=7)
    assert obstructed() == [4] and user.document.history.count() == 2
    user.click(on_column(4), user.wall.elevation)
    QTest.keyClick(user.wall.elevation, Qt.Key.Key_Delete)
    assert not user.document.layout.obstructions


def test_parallel_layers_get_a_note_and_change_to_level_courses_in_one_step(start):
    user = start(graded_wall(courses="parallel", joints=(31 * FT, 70 * FT)))
    wall, before = user.window.views.wall, user.document.project
    assert "slope with the roadway" in labels(wall) and not wall.selection_bar.isVisible()
    press(wall, "Change to level courses")
    assert user.document.layout.is_level and user.document.layout.joints == (30 * FT, 70 * FT)
    assert "slope with the roadway" not in labels(wall)
    user.keys("Ctrl+Z")
    assert user.document.project == before and wall.parallel_note.isVisible()


def test_a_dragged_profile_point_redraws_only_its_part_and_leaves_nothing_stale(start):
    rows = tuple((x * FT, (112 + x / 100) * FT, 100 * FT, 102.6 * FT) for x in range(0, 101, 10))
    user = start(graded_wall(profile=rows))
    wall = user.window.views.wall
    first = on_screen(wall.elevation)
    for step, _ in enumerate(user.dragging(rows[5][:2], (rows[5][0], 116 * FT), wall.elevation)):
        if step == 3:
            patched, marks = [on_screen(editor) for editor in wall.editors], len(wall.elevation._behind.backdrop)
            wall.refresh()
            QApplication.processEvents()
            assert marks < len(wall.elevation._behind.backdrop)
            for editor, picture in zip(wall.editors, patched, strict=True):
                assert (np.abs(picture - on_screen(editor)).max(2) > 40).sum() < 50
    assert np.abs(patched[0] - first).max() > 100
