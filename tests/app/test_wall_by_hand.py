"""A wall's loads, soils, bench and batter, worked by mouse and keys."""

import math

import pytest
from drafter import SHIFT, Drafter
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from user import LEFT, NO_KEYS, labels, type_into, until

from copestone.core.figures.cross_section.section import WALL
from copestone.core.sketch.editing.wall_additions import WALL_ADDITIONS
from copestone.core.sketch.wall_shape import wall_shape
from copestone.core.storage.examples import template
from copestone.core.units.registry import FT, KIP, MM

Key = Qt.Key


@pytest.fixture
def opened(start, monkeypatch):
    monkeypatch.setattr("copestone.app.checker.Checker.search_soon", lambda _: None)
    monkeypatch.setattr("copestone.app.panels.fixes.fixes_for", lambda *_: [])

    def drafter(key="loaded-wall", units="US"):
        made = Drafter(start(template(key, units)))
        made.view.zoom_to(WALL)
        made.editor.setFocus()
        return made

    return drafter


def place(drafter, x, y):
    """In feet, from the back of the facing at that level, and up from the top of the wall."""
    return wall_shape(drafter.section).at(x * FT, y * FT)


def drag(drafter, start, dx, dy):
    x, y = place(drafter, *start)
    drafter.drag((x, y), (x + dx * FT, y + dy * FT))
    return drafter.section.wall


def type_over(drafter, key, text):
    until(lambda: True)
    left, top, right, bottom = next(each for each in drafter.editor.flat.texts if each.key == key).box
    QTest.mouseClick(drafter.editor, LEFT, NO_KEYS, QPoint(round((left + right) / 2), round((top + bottom) / 2)))
    assert drafter.editor.entry.isVisible(), key
    type_into(drafter.editor.entry, text)
    return drafter.section.wall


@pytest.mark.parametrize("units", ["US", "SI"])
def test_each_is_added_from_the_menu_with_its_inputs_open_and_deleted_by_the_key(opened, units):
    drafter = opened("cast-in-place", units)
    plain, pages = drafter.section.wall, []
    for text in WALL_ADDITIONS:
        drafter.view.zoom_to("Coping")
        drafter.user.menu(text.replace("&", ""))
        assert drafter.section.wall != plain and drafter.editor.zoom == WALL
        pages.append(drafter.user.window.properties.page[-1])
        drafter.key(Key.Key_Delete)
        assert drafter.section.wall.but(toe=plain.toe) == plain and not drafter.section.wall.toe.bench
    assert pages == ["strip_loads", "strip_loads", "strata", "top_fill", "toe", "wall", "wall"]
    assert drafter.steps == 2 * len(WALL_ADDITIONS)


def test_the_right_button_adds_at_the_place_clicked(opened):
    drafter = opened("cast-in-place", "SI")

    def add(point, text):
        menu = drafter.right_click(point)
        more = next(action for action in menu.actions() if action.text() == "Add to the wall").menu()
        menu.close()
        next(action for action in more.actions() if action.text().replace("&", "") == text).trigger()
        return drafter.section.wall

    (strip,) = add(place(drafter, 3000 * MM / FT, -4), "Add a line load").strip_loads
    assert (strip.distance, strip.width) == pytest.approx((3000 * MM, 0))
    (stratum,) = add(place(drafter, 3, -15 - 600 * MM / FT), "Add a stratum").strata
    assert stratum.depth == pytest.approx(600 * MM)


def test_a_load_is_moved_and_widened_and_stops_at_the_facing(opened):
    drafter, near = opened(), pytest.approx
    strip = drag(drafter, (14, 0.5), -3, 1).strip_loads[0]
    assert (strip.distance, strip.width) == near((11 * FT, 4 * FT), abs=2)
    edge = strip.distance - strip.width / 2
    strip = drag(drafter, (edge / FT + 4, 0.5), 3, 0).strip_loads[0]
    assert strip.distance - strip.width / 2 == near(edge) and strip.width == near(7 * FT, abs=2)
    strip = drag(drafter, (strip.distance / FT, 0.5), -20, 0).strip_loads[0]
    assert strip.distance == strip.width / 2 and drafter.steps == 3


def test_the_soils_the_bench_and_the_batter_are_dragged(opened):
    drafter = opened()
    assert drag(drafter, (30, -25), 0, 2).strata[0].depth == pytest.approx(5 * FT, abs=2)
    assert [each.name for each in drag(drafter, (30, -23), 0, -9).strata] == ["Dense sand", "Stiff clay"]
    assert drag(drafter, (10, -4.5), 0, -2).top_fill.thickness == pytest.approx(6.5 * FT, abs=2)
    assert drag(drafter, (-5, -15), -3, 0).toe.bench == pytest.approx(8 * FT, abs=2)
    shape = wall_shape(drafter.section)
    x, y = shape.outer(-12 * FT)
    drafter.drag((x, y), (x - 2 * FT, y))
    assert wall_shape(drafter.section).outer(-18 * FT)[0] == pytest.approx(shape.outer(-18 * FT)[0] - 2 * FT, abs=2)
    assert drafter.steps == 5


def test_sizes_and_values_are_typed_over(opened):
    drafter = opened()
    assert type_over(drafter, "wall.strip_loads.1.distance", "25").strip_loads[1].distance == 25 * FT
    assert type_over(drafter, "wall.strip_loads.1.width", "72 in").strip_loads[1].width == 6 * FT
    assert type_over(drafter, "wall.strip_loads.1.load", "4").strip_loads[1].load == pytest.approx(4 * KIP / FT)
    assert type_over(drafter, "wall.strata.0.depth", "6'-6\"").strata[0].depth == 6.5 * FT
    assert type_over(drafter, "wall.top_fill.thickness", "5").top_fill.thickness == 5 * FT
    assert type_over(drafter, "wall.toe.bench", "6").toe.bench == 6 * FT
    wall = type_over(drafter, "wall.batter", "1H:8V")
    assert wall.batter == pytest.approx(math.atan(1 / 8)) and drafter.steps == 7
    assert type_over(drafter, "wall.strip_loads.1.distance", "1") is wall
    assert "overhangs the facing" in labels(drafter.editor)


def test_a_click_inside_selects_and_the_keys_nudge_and_delete(opened):
    drafter = opened()
    drafter.click(place(drafter, 32, -33))
    properties = drafter.user.window.properties
    assert properties.page == ("wall", "strata") and "Stratum 2" in labels(properties)
    drafter.key(Key.Key_Down, SHIFT)
    assert drafter.section.wall.strata[1].depth == 12 * FT + 1
    drafter.click(place(drafter, 27, 0.5))
    assert "Strip load 2" in labels(properties)
    drafter.key(Key.Key_Right, SHIFT)
    assert drafter.section.wall.strip_loads[1].distance == 27 * FT + 1
    drafter.click(place(drafter, 14, 0.5), SHIFT)
    drafter.key(Key.Key_Delete)
    assert not drafter.section.wall.strip_loads and len(drafter.section.wall.strata) == 2
