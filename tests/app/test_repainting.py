"""A drag repaints only what it changes, and must leave the screen as a whole repaint would."""

import random

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QWidget
from screen import colors, on_screen
from user import until

from copestone.app.canvas import painting
from copestone.app.canvas.drawing_view import DrawingView
from copestone.core.engine.layout.places import row_at
from copestone.core.engine.section import check_section
from copestone.core.figures.drawing.damage import around, damage, within
from copestone.core.figures.drawing.flatten import Circle, Flat, FlatShape, FlatText

# Of 255. Qt smooths a clipped line very slightly otherwise.
UNSEEN = 8


def assert_fresh(*widgets):
    QApplication.processEvents()
    for widget in widgets:
        patched = on_screen(widget)
        for part in (widget, *widget.findChildren(QWidget)):
            QWidget.update(part)
        QApplication.processEvents()
        difference = np.abs(patched - on_screen(widget)).max()
        assert difference <= UNSEEN, widget


@pytest.mark.parametrize("part", ["heel", "corner"])
def test_a_drag_in_the_section_leaves_nothing_stale(user, part):
    user.settle()
    window, (x, y) = user.window, user.heel if part == "heel" else user.document.section.barrier.corners[2]
    window.checks.list.expandAll()
    first = on_screen(user.editor)
    for _ in user.dragging((x, y), (x - 14, y) if part == "heel" else (x + 2, y + 3), steps=7):
        assert_fresh(user.editor, window.checks.list, window.diagrams)
    assert np.abs(on_screen(user.editor) - first).max() > 100


def test_a_drag_along_the_wall_leaves_nothing_stale(start):
    user = start("ramp-wall")
    user.settle()
    layout, wall = user.document.layout, user.window.views.wall
    joint = layout.joints[3]
    level = row_at(layout.profile, joint)[1] + 30
    for _ in user.dragging((joint, level), (joint - 150, level), wall.elevation, steps=5):
        assert_fresh(*wall.editors, user.window.checks.list)
    assert user.document.layout.joints != layout.joints


def test_a_plot_that_is_zoomed_paints_its_new_axes(user):
    user.settle()
    view = user.window.diagrams.panes[1].plot_view
    left, low, right, high = view.plot.bounds
    axis = (slice(-34, None), slice(None))
    before = on_screen(view)[axis]
    view.show_range((left, low, 3 * right, high))
    until(lambda: (on_screen(view)[axis] != before).any(), 10)
    assert_fresh(view)


def test_a_diagram_stays_put_in_a_drag_until_it_outgrows_its_pane(user):
    user.settle()
    shown, (x, y) = user.window.diagrams.panes[0].findChild(DrawingView), user.heel
    first = shown.view
    for _ in user.dragging((x, y), (x - 6, y)):
        assert shown.view == first
    assert shown.view == shown.fitted() != first
    for _ in user.dragging(user.heel, (x + 40, y)):
        assert shown.view.has_room_for(shown.drawing)
        last = shown.view
    assert last.x_scale < first.x_scale


def painted(image, flat, box=(0, 0, 200, 200)):
    with QPainter(image) as painter:
        painter.setClipRect(painting.pixels(box))
        painter.fillRect(image.rect(), "white")
        painting.paint(painter, flat, (0, 0, 200, 200))
    return image


def test_patching_the_damage_gives_the_new_picture(prepared):
    chance = random.Random(13)

    def point():
        # A coarse grid makes many edges level or plumb.
        return 30.0 * chance.randint(0, 6) + 10.3, 30.0 * chance.randint(0, 6) + 10.6

    def shape():
        kind, style = chance.choice(["area", "line", "strokes", ""]), chance.choice(["concrete", "highlight", "zone"])
        return FlatShape(kind, [point() for _ in range(4)], style) if kind else Circle(point(), 9, style)

    def text():
        x, y = point()
        return FlatText((x, y, x + 30, y + 16), "8 in", "ink", True)

    for _ in range(300):
        old = Flat([shape() for _ in range(4)], [text()])
        new, index = Flat(list(old.shapes), [text()] if chance.random() < 0.2 else old.texts), chance.randrange(4)
        if chance.random() < 0.3 or isinstance(old.shapes[index], Circle):
            new.shapes[index : index + chance.randint(0, 1)] = [shape() for _ in range(chance.randint(0, 2))]
        else:
            points, corner = list(old.shapes[index].points), chance.randrange(4)
            points[corner] = chance.choice([point(), (point()[0], points[corner][1]), (points[corner][0], point()[1])])
            new.shapes[index] = old.shapes[index]._replace(points=points)
        patched, whole = (painted(QImage(200, 200, QImage.Format.Format_RGB32), flat) for flat in (old, new))
        if changed := damage(old, new):
            painted(patched, within(new, around(changed)), around(changed))
        assert np.abs(colors(patched) - colors(whole)).max() <= UNSEEN, (old, new)


def test_the_barriers_weight_reaches_the_wall_when_the_mouse_pauses(user):
    user.settle()
    checker, (x, y) = user.window.checker, user.heel
    before = checker.results.values["wall.barrier_load"].value
    for _ in user.dragging((x, y), (x - 14, y), steps=2):
        assert checker.results.status != "pass"
        until(lambda: not checker.busy)
        exact = check_section(user.document.section, user.document.project, searches=False)
        assert checker.results.checks["layers.1.static.pullout"].ratio == exact.checks["layers.1.static.pullout"].ratio
    assert checker.results.values["wall.barrier_load"].value != before
