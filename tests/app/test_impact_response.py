"""The impact response in the window: choosing a vehicle, playing the motion, and following a drag."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from user import LEFT, NO_KEYS, press, until

from copestone.core.engine.section import check_section
from copestone.core.engine.simulation.outcome import Simulation, simulate
from copestone.core.figures.drawing.marks import Fill
from copestone.core.storage.examples import example
from copestone.core.units.registry import MPH


@pytest.fixture
def bar(user):
    user.settle()
    user.window.checks.list.choose("dynamics.simulation")
    assert user.window.diagrams.impact.isVisible()
    return user.window.diagrams.impact


def choose(menu, text):
    assert menu.findText(text) >= 0
    menu.setCurrentText(text)
    menu.activated.emit(menu.currentIndex())


def shown(user):
    return user.window.checker.results.detail(Simulation)


def afresh(user):
    section = user.document.section
    return simulate(section, check_section(section, user.document.project, searches=False))


def test_a_vehicle_is_chosen_in_one_step_and_undone(user, bar):
    assert bar.load.currentText() == "MASH pickup"
    before = bar.peaks.text()
    choose(bar.load, "NCHRP 663 bogie")
    user.settle()
    assert user.document.section.dynamics.vehicle.kind == "bogie"
    assert f"top {afresh(user).top.peak:.2f}".rstrip("0") in bar.peaks.text() != before
    user.document.history.undo()
    user.settle()
    assert (bar.load.currentText(), bar.peaks.text()) == ("MASH pickup", before)


def test_a_vehicle_of_ones_own_is_named_so_and_warned_of(user, bar):
    user.document.put("Speed", ("sections", 0, "dynamics", "vehicle", "speed"), 30 * MPH)
    user.settle()
    assert bar.load.currentText() == "Your own vehicle" and "outside the range of the tests" in bar.peaks.text()


def test_a_section_without_a_load_offers_one(user, bar):
    user.document.put("Remove", ("sections", 0, "dynamics"), None)
    user.settle()
    assert shown(user) is None and not bar.play.isEnabled() and bar.load.currentText() == "Choose a vehicle…"
    choose(bar.load, "A force pulse")
    user.settle()
    assert shown(user).peak_force == pytest.approx(54 * 0.75, rel=0.01)
    assert user.window.diagrams.panes[0].isVisible() and bar.isVisible()


def test_the_slider_moves_the_section_and_marks_the_plots(user, bar):
    choose(bar.magnification, "× 10")
    run, pane = shown(user), user.window.diagrams.panes[1]
    bar.time.setValue(60)
    time = pane.plot_view._widget.marked
    top = min(
        point for mark in user.editor.displaced if isinstance(mark, Fill) for point in mark.points if point[1] > 30
    )
    assert -top[0] == pytest.approx(10 * run.top.history[run.time.searchsorted(time)], rel=0.03)
    assert not user.window.grab().isNull()
    QTest.keyClick(bar.time, Qt.Key.Key_Home)
    assert user.editor.displaced == () and pane.plot_view._widget.marked is None


def test_play_runs_and_pauses(user, bar):
    bar.play.click()
    until(lambda: bar.time.value() > 2)
    assert bar.play.text() == "Pause" and user.editor.displaced
    bar.play.click()
    assert bar.play.text() == "Play"
    user.window.diagrams.tabs.setCurrentIndex(0)
    assert user.editor.displaced == ()


def test_the_rigid_body_is_still_shown(user, bar):
    choose(bar.model, "Rigid body")
    assert user.window.diagrams.panes[0].figure.title == "Force at He"
    QTest.keyClick(bar.time, Qt.Key.Key_End)
    assert min(x for x, _ in user.editor.displaced[0].points) < 0


def test_the_peaks_follow_a_drag_and_the_latest_shape_wins(user, bar):
    before, start = bar.peaks.text(), user.pixel(user.heel)
    QTest.mousePress(user.editor, LEFT, NO_KEYS, start)
    for step in range(1, 9):
        QTest.mouseMove(user.editor, start + QPoint(-10 * step, 0))
    until(lambda: not user.window.checker.impact.busy)
    assert user.document.dragging and bar.peaks.text() != before
    assert shown(user).top.peak == afresh(user).top.peak
    pane = user.window.diagrams.panes[1]
    until(lambda: max(y for _, y in pane.figure.series[0].points) == shown(user).top.peak)
    QTest.mouseRelease(user.editor, LEFT, NO_KEYS, start + QPoint(-80, 0))


def test_another_project_shows_nothing_of_the_last(user, bar):
    user.document.load(example("test-wall"))
    assert shown(user) is None
    user.settle()
    assert shown(user).top.peak == afresh(user).top.peak


def test_a_study_plots_movement_against_speed(user):
    def read(dialog):
        until(lambda: dialog.found)
        dialog.count.setValue(3)
        choose(dialog.input, "Impact response › Vehicle › Speed")
        until(lambda: dialog.found.simulated)
        speeds, tops = zip(*dialog.picture.figure.series[0].points, strict=True)
        assert speeds == pytest.approx([31 * MPH, 62 * MPH, 93 * MPH])
        assert tops[0] < tops[1] == pytest.approx(afresh(user).top.peak)
        choose(dialog.result_kind, "Simulated force")
        until(lambda: "force" in dialog.picture.figure.title)
        press(dialog, "Close")

    user.menu("Study an input", read)
