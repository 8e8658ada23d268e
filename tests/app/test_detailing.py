"""Bars, callouts, dimensions, the table and the underlay, worked with the mouse and the keys."""

import math
from itertools import combinations

import ezdxf
import pytest
from drafter import Drafter
from drawn import project_of
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from screen import colors
from user import LEFT, NO_KEYS, file_named, pick, press, pressing, type_into, until

from copestone.app.panels.part_table import PartTablePanel
from copestone.core.engine.bar_list import bar_list
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.sketch.annotating.own_dimensions import all_measured
from copestone.core.sketch.annotating.underlays import placed_lines
from copestone.core.sketch.cage import cage
from copestone.core.storage import files
from copestone.core.storage.fingerprint import project_fingerprint

Key = Qt.Key
# The center lines of the vertical bar's legs, and the level of its hooks.
BACK, FRONT, FOOT = 2.3125, 9.6875, -15.6875
TRACE = "Add a DXF or a picture to trace"


@pytest.fixture
def drafter(start):
    project = project_of({"barrier": {"shape": {"kind": "vertical", "top_width": "12 in"}}}, file_format=2)
    section = project.sections[0]
    coping = tuple((12.0, 0.0) if point == (16.25, 0) else point for point in section.moment_slab.coping_outline)
    section = section.but(moment_slab=section.moment_slab.but(coping_outline=coping))
    drafter = Drafter(start(project.but(sections=(section,))))
    drafter.editor.setFocus()
    return drafter


def vertical_bar(drafter):
    return cage(drafter.section).transverse[0]


def texts(drafter):
    return [text.text for text in drafter.editor.flat.texts]


def type_over(drafter, shown, text):
    left, top, right, bottom = next(one.box for one in drafter.editor.flat.texts if one.text == shown and one.key)
    QTest.mouseClick(drafter.editor, LEFT, NO_KEYS, QPoint(round((left + right) / 2), round((top + bottom) / 2)))
    type_into(drafter.editor.entry, text)


def banner(drafter):
    return drafter.view.banner.text()


def test_a_stirrups_leg_is_dragged_and_the_checks_follow(drafter):
    before, view = drafter.user.checks["barrier.interior"].ratio, drafter.editor.view
    for _ in drafter.user.dragging((FRONT, 16), (FRONT - 2, 16)):
        assert drafter.user.checks["barrier.interior"].ratio != before
    assert max(x for x, y in vertical_bar(drafter).points if y > 0) == pytest.approx(FRONT - 2)
    assert (drafter.steps, drafter.editor.view) == (1, view)
    assert '#5 @ 8", edited' in texts(drafter)
    drafter.choose((BACK, 16), "Reset to the pattern")
    assert drafter.user.checks["barrier.interior"].ratio == before


def test_escape_cancels_the_drag_of_a_bar(drafter):
    before = drafter.section
    for _ in drafter.user.dragging((FRONT, 16), (FRONT - 2, 16), steps=1):
        drafter.key(Key.Key_Escape)
    assert drafter.section is before and not drafter.steps


def test_the_right_button_changes_a_bars_hook_leg_size_and_spacing(drafter):
    weight = bar_list(drafter.section)[0].weight
    drafter.choose((BACK, FOOT), "Straight at this end")
    assert vertical_bar(drafter).last.kind == "straight" and bar_list(drafter.section)[0].weight < weight
    drafter.choose((BACK, -5), "Length of this leg…")
    drafter.type("12")
    assert vertical_bar(drafter).points[-1] == pytest.approx((BACK, BACK - 12))
    drafter.choose((BACK, -5), "Standard hook at this end")
    assert vertical_bar(drafter).last.kind == "hooked"
    drafter.choose((BACK, 16), "Size and spacing…")
    drafter.type("#4 @ 6")
    bar = vertical_bar(drafter)
    assert (bar.size.name, bar.spacing, drafter.steps) == ("#4", 6, 4)
    assert bar.points[-1][0] == pytest.approx(2.25)


def test_a_callout_is_typed_over(drafter):
    type_over(drafter, '#5 @ 8"', "#55 @ 6")
    assert "is not a bar size" in banner(drafter) and not drafter.steps
    type_into(drafter.editor.entry, "@ 6")
    type_over(drafter, "8 – #4", "10 #5")
    barrier = drafter.section.barrier
    assert (barrier.vertical_bars.spacing, barrier.longitudinal_bars.count, barrier.longitudinal_bars.size) == (
        6,
        10,
        "#5",
    )


@pytest.mark.parametrize("name", ["barrier-on-a-wall", "mndot-type-s", "bridge-deck", "mwrsf-parapet"])
def test_every_bar_has_a_callout_and_no_text_overlaps(start, name):
    user = start(name)
    written, bars = user.editor.flat.texts, cage(user.document.section)
    patterns = {bar.source for bar in bars.transverse} | {(bar.source[:2], bar.size) for bar in bars.longitudinal}
    assert len([text for text in written if text.key.startswith("bars ")]) == len(patterns)
    for (left, top, right, bottom), other in combinations((text.box for text in written), 2):
        assert not (left < other[2] and other[0] < right and top < other[3] and other[1] < bottom)


def test_callouts_and_undeveloped_lengths_are_switched_off(drafter):
    notes = drafter.editor.notes
    assert "not fully developed" in texts(drafter)
    notes.undeveloped.trigger()
    assert "undeveloped" not in {shape.style for shape in drafter.editor.flat.shapes}
    assert '#5 @ 8"' in texts(drafter) and "not fully developed" not in texts(drafter)
    notes.callouts.trigger()
    assert '#5 @ 8"' not in texts(drafter)


def test_a_new_bar_follows_the_faces_at_their_cover(drafter):
    drafter.tool("face")
    drafter.type("#4@12")
    drafter.click((12, 10))
    drafter.click((0, 20))
    drafter.click((0.5, 4))
    drafter.key(Key.Key_Backspace)
    drafter.key(Key.Key_Return)
    (bar,) = drafter.section.barrier.dowels
    assert (bar.size, bar.spacing, drafter.steps) == ("#4", 12, 1)
    assert bar.points == ((9.75, 10), (9.75, 29.75), (2.25, 29.75), (2.25, 20))
    drafter.tool("face")
    drafter.click((12, 10))
    drafter.key(Key.Key_Escape)
    assert drafter.editor.tool is drafter.editor.select and drafter.steps == 1


def add_dimension(drafter, start, end, through):
    drafter.tool("dimension")
    for point in (start, end, through):
        drafter.click(point)
    drafter.key(Key.Key_Escape)


def test_a_dimension_is_added_typed_in_dragged_and_deleted(drafter):
    add_dimension(drafter, (12, 32), (66, -15), (40, 40))
    type_over(drafter, '54"', "60")
    assert (
        max(drafter.section.moment_slab.slab_outline) == (72, -15)
        and (72, -24) in drafter.section.moment_slab.slab_outline
    )
    level = all_measured(drafter.section)[0].level
    drafter.drag((25, level), (25, level - 4))
    assert all_measured(drafter.section)[0].level == pytest.approx(level - 4, abs=0.6)
    drafter.click((25, all_measured(drafter.section)[0].level))
    drafter.key(Key.Key_Delete)
    assert not drafter.section.dimensions and drafter.steps == 4


def test_a_dimension_keeps_its_corners_when_another_is_added(drafter):
    add_dimension(drafter, (0, 32), (12, 0), (30, 12))
    QTest.mouseDClick(drafter.editor, LEFT, NO_KEYS, drafter.user.pixel((12, 6)))
    assert len(drafter.section.barrier.corners) == 5
    found = all_measured(drafter.section)[0]
    assert (found.start.at, found.end.at, found.value) == ((0, 32), (12, 0), 32)


def test_a_dimension_needs_a_point_of_the_section(drafter):
    drafter.tool("dimension")
    drafter.click((40, 20))
    assert "starts and ends on a corner" in banner(drafter) and not drafter.editor.tool.points


def table_of(user):
    user.keys("Ctrl+T")
    QApplication.processEvents()
    return user.window.findChild(PartTablePanel)


def test_a_barrier_is_pasted_into_the_table_and_typed_in(start):
    user = start(Project(sections=(Section(name="A"),)))
    panel = table_of(user)
    QApplication.clipboard().setText(
        "No.\ty (mm)\tx (mm)\r\n1\t0\t0\r\n2\t0\t457.2\r\n3\t914.4\t254\r\n4\t914.4\t0\r\n"
    )
    QTest.keySequence(panel.view, "Ctrl+V")
    assert sum(user.document.section.barrier.corners, ()) == pytest.approx((0, 0, 18, 0, 10, 36, 0, 36))
    panel.view.setCurrentIndex(panel.rows.index(2, 0))
    QTest.keyClick(panel.view, Key.Key_1)
    type_into(QApplication.focusWidget(), "-40")
    until(lambda: "crosses itself" in panel.note.text(), 5)
    panel.view.setCurrentIndex(panel.rows.index(1, 0))
    QTest.keyClick(panel.view, Key.Key_Insert)
    assert user.document.section.barrier.corners[2] == pytest.approx((14, 18))
    QTest.keyClick(panel.view, Key.Key_Delete)
    pick(panel.listed, "Longitudinal bars")
    QApplication.clipboard().setText("3\t6\t4\n3\t30\t#5\n")
    press(panel, "Paste")
    assert [(bar.position, bar.size) for bar in user.document.section.barrier.bars] == [((3, 6), "#4"), ((3, 30), "#5")]
    assert user.document.history.count() == 4
    user.keys("Ctrl+Z")
    assert panel.rows.rowCount() == 0


def test_the_table_opens_at_the_bar_that_is_clicked_and_changes_its_end(drafter):
    drafter.click((BACK, 16))
    panel = table_of(drafter.user)
    assert panel.listed.currentText() == "Transverse bars"
    panel.view.setCurrentIndex(panel.rows.index(0, 4))
    QTest.keyClick(panel.view, Key.Key_F2)
    pick(QApplication.focusWidget(), "straight")
    assert vertical_bar(drafter).last.kind == "straight"


@pytest.fixture
def standard(tmp_path):
    """A barrier 450 mm by 900 mm, far from the origin, in a file that states no unit."""
    drawing = ezdxf.new(units=0)
    corners = [(5000, 7000), (5450, 7000), (5253, 7900), (5000, 7900)]
    drawing.modelspace().add_lwpolyline(corners, close=True)
    drawing.saveas(tmp_path / "standard.dxf")
    return tmp_path / "standard.dxf"


def traced_corners(drafter):
    return [tuple(line[:2]) for line in placed_lines(drafter.editor.underlay.underlay).tolist()]


def test_a_dxf_is_scaled_moved_traced_and_saved(start, standard, tmp_path):
    drafter = Drafter(start(Project(sections=(Section(name="A"),))))
    user, fingerprint = drafter.user, project_fingerprint(drafter.user.document.project)
    user.menu(TRACE, file_named(standard))
    user.activate()
    for corner in (0, 3):
        drafter.click(traced_corners(drafter)[corner])
    drafter.type("900 mm")
    drafter.view.underlay.actions["move"].trigger()
    drafter.click(traced_corners(drafter)[0])
    drafter.type("0, 0")
    assert drafter.steps == 3 and project_fingerprint(user.document.project) == fingerprint
    drafter.tool("draw")
    for x, y in traced_corners(drafter):
        drafter.click((x + 0.15, y + 0.15))
    drafter.key(Key.Key_Return)
    drawn = [value * 25.4 for corner in drafter.section.barrier.corners for value in corner]
    assert drawn == pytest.approx([0, 0, 450, 0, 253, 900, 0, 900], abs=1e-5)
    for name in ("traced.copestone", "traced.toml"):
        files.write(user.document.project, tmp_path / name)
        assert files.read(tmp_path / name).project.underlays == user.document.project.underlays


def test_a_picture_is_scaled_hidden_and_removed(drafter, tmp_path):
    picture = QImage(400, 200, QImage.Format.Format_ARGB32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.fillRect(0, 0, 200, 100, Qt.GlobalColor.black)
    picture.save(str(tmp_path / "scan.png"))
    editor, actions, plain = drafter.editor, drafter.view.underlay.actions, colors(drafter.editor.grab().toImage())
    drafter.user.menu(TRACE, file_named(tmp_path / "scan.png"))
    drafter.user.activate()
    darker = (plain - colors(editor.grab().toImage())).mean(axis=2) > 40
    height, width = darker.shape
    assert darker[: height // 2, : width // 2].mean() > 0.5 and darker[height // 2 + 3 :].mean() < 0.02
    scale, ends = editor.underlay.underlay.scale, ((20, 10), (50, 10))
    apart = math.dist(*(editor.view.model(drafter.user.pixel(end).toTuple()) for end in ends))
    for end in ends:
        drafter.click(end)
    drafter.type("0")
    assert "more than zero" in banner(drafter)
    editor.box.line.clear()
    drafter.type("5'-0\"")
    assert editor.underlay.underlay.scale == pytest.approx(scale * 60 / apart)
    actions["hide"].trigger()
    assert (colors(editor.grab().toImage()) == plain).all() and not actions["move"].isEnabled()
    actions["remove"].trigger()
    assert not drafter.user.document.project.underlays and drafter.steps == 4


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.png", b"\x89PNG\r\n\x1a\n\0\0", "a.png: is damaged or cut short"),
        ("a.jpg", b"hello", "a.jpg: is not a DXF drawing, or a PNG"),
        ("a.png", b"%PDF-1.7", "is a PDF"),
        ("a.dwg", b"AC1032", "export it as a DXF"),
        ("a.dxf", b"0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n", "a.dxf: has no lines to trace"),
    ],
)
def test_a_bad_file_is_refused_in_words(drafter, tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    drafter.user.menu(TRACE, file_named(tmp_path / name), pressing("OK", words))
    assert not drafter.steps


def test_a_huge_picture_is_refused_by_its_size(drafter, tmp_path):
    picture = QImage(9000, 9000, QImage.Format.Format_Mono)
    picture.fill(0)
    picture.save(str(tmp_path / "sheet.png"))
    drafter.user.menu(TRACE, file_named(tmp_path / "sheet.png"), pressing("OK", "9,000 × 9,000 pixels"))
    assert not drafter.steps
