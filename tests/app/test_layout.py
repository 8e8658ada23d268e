import pytest
from fixtures.parallel_ramp import parallel_ramp
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton
from user import LEFT, NO_KEYS, field, file_named, labels, pick, press, type_into, until

from copestone.app.document import Focus
from copestone.core.engine.layout import places
from copestone.core.model.edits import put
from copestone.core.model.facing import FacingSystem
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, KSI


@pytest.fixture
def user(start):
    # In its earthquake this wall fails compound stability, and these tests start from one that passes.
    user = start(put(parallel_ramp(), ("sections", 0, "wall", "seismic"), None))
    user.settle()
    return user


def failing_bars(user):
    return [mark for mark in user.window.views.wall.strip.drawing.marks if getattr(mark, "tag", "") == "failing"]


def test_dragging_a_joint_until_a_slab_fails_changes_the_strip_and_the_list(user):
    layout, elevation = user.document.layout, user.window.views.wall.elevation
    before, joint = layout.joints[3:5]
    road = places.row_at(layout.profile, joint)[1]
    assert not failing_bars(user) and user.window.checks.list.lines["slab.overturning"].hue == "pass"
    ratios = [
        user.checks["slab.overturning"].ratio for _ in user.dragging((joint, road), (before + 8 * FT, road), elevation)
    ]
    assert ratios == sorted(ratios) and ratios[-1] > 1
    (bar,) = failing_bars(user)
    assert (bar.points[0][0], bar.points[1][0]) == (before, user.document.layout.joints[4])
    assert user.window.checks.list.lines["slab.overturning"].hue == "fail"

    user.keys("Ctrl+G")
    assert user.window.views.name == "Section"
    assert user.document.section.moment_slab.length == pytest.approx(user.document.layout.joints[4] - before)
    assert user.checks["slab.overturning"].ratio == pytest.approx(ratios[-1])
    user.keys("Ctrl+Z")
    assert user.window.views.name == "Layout" and not failing_bars(user)


def test_a_click_opens_the_section_at_its_own_height(user):
    layout, strip = user.document.layout, user.window.views.wall.strip
    user.click(((layout.joints[1] + layout.joints[2]) / 2, 0.5), strip)
    place = user.document.subject.place
    assert user.document.section.wall.height == places.height(places.row_at(layout.profile, place.station))
    shown = user.document.section
    press(user.window.views.section, "Copy as a section")
    assert user.document.project.sections[-1].wall == shown.wall


def test_a_station_shows_its_own_values_and_they_cannot_be_typed_over(user):
    def go(dialog):
        QTest.keyClicks(dialog.focusWidget(), "11+50\r")

    user.keys("Ctrl+Shift+G", go)
    height = user.row("wall", "height").editor
    assert (height.text(), height.isEnabled()) == ("17'-3\"", False)


def test_a_failing_wall_passes_after_its_fixes(user):
    user.type_cell(user.table("zones"), 2, 3, "17.5")
    user.document.put("", ("products", 0, "connection_strength"), 9.0)
    user.settle()
    assert user.window.checker.results.status == "fail"
    assert "✗" in [text.text for text in user.window.views.wall.strip.flat.texts]
    for _ in range(12):
        if user.window.checker.results.status == "fail":
            assert user.window.checks.check.status == "fail"
            user.keys("Shift+F8")
            user.settle()
    assert user.window.checker.results.status == "pass" and len(user.document.project.sections) == 1


def test_a_station_follows_an_undo_that_was_made_from_elsewhere(user):
    user.menu("Title block and prices")
    user.document.put("", ("layouts", 0, "profile", 6, 1), 125 * FT)
    user.document.look_at_station(("layouts", 0), 1360 * FT)
    assert user.document.section.wall.height == 30 * FT
    user.keys("Ctrl+Z")
    assert user.document.section.wall.height == 24.5 * FT


def test_a_shorter_profile_never_drops_a_pier_unasked(user):
    table = user.table("profile")
    assert user.document.layout.piers[0].station == 1285 * FT
    user.type_cell(table, 5, 0, "12+40")
    user.type_cell(table, 6, 0, "12+50")
    assert "1 pier" in table.note.text() and user.document.layout.end == 1360 * FT


def test_a_gap_between_zones_is_never_a_pass(user):
    zones = user.table("zones")
    QTest.mouseClick(zones.view.viewport(), LEFT, NO_KEYS, zones.view.visualRect(zones.model.index(1, 0)).center())
    press(zones, "Remove")
    assert len(user.document.layout.zones) == 2
    user.settle()
    assert user.window.checker.results.status == "incomplete"
    assert "gap" in [text.text for text in user.window.views.wall.strip.flat.texts]
    press(zones, "Add")
    assert "layout.zones" not in user.checks


def test_a_pasted_profile_is_laid_out_with_joints_and_zones(start):
    user = start()
    QApplication.clipboard().setText("Ramp B\n\nStation\tRoad\tGround\n10+00\t110\t101\n11+80\t116,5\t100\n")

    def take(dialog):
        press(dialog, "Import")
        assert "enter the embedment" in labels(dialog)
        type_into(field(dialog, "Embedment"), "2")

    user.menu("Paste a profile", take)
    assert user.document.layout.profile == ((12000, 1320, 1188, 1212), (14160, 1398, 1176, 1200))
    user.document.put("Parallel", ("layouts", 0, "courses"), "parallel")
    user.menu("Step the leveling pad", lambda dialog: press(dialog, "Apply"))
    user.menu("Place joints", lambda dialog: press(dialog, "Place"))
    user.menu("Place zones", lambda dialog: press(dialog, "Place"))
    user.settle()
    layout = user.document.layout
    assert [end - start for start, end in layout.slabs] == [60 * FT] * 3
    assert len({zone.reinforcement_length for zone in layout.zones}) > 1
    assert user.window.quantities.table.cells.rowCount() == len(layout.zones) + 1
    QApplication.clipboard().clear()


def test_the_quantities_keep_their_heads_whole_however_narrow(user):
    table = user.window.quantities.table
    header = table.horizontalHeader()
    assert table.cells.headerData(5, header.orientation()) == "Strips and\nmats, ft"
    table.cells.horizontalHeaderItem(5).setText("A head that is wider than any name")
    table.setFixedWidth(400)
    table.share_width()
    assert all(header.sectionSize(index) >= header.sectionSizeHint(index) for index in range(header.count()))


def test_a_bad_row_is_named_and_changes_nothing(user, tmp_path):
    before, path = user.document.project, tmp_path / "profile.csv"
    path.write_text("Station;Roadway;Pad\n0;30;25\n40;high;25\n80;31;25\n", encoding="utf-16")

    def try_it(dialog):
        assert "choose it" in labels(dialog)
        pick(field(dialog, "Unit"), "Meters")
        press(dialog, "Import")
        assert "row 3" in labels(dialog).lower()
        press(dialog, "Cancel")

    user.menu("Wall profile", file_named(path), try_it)
    assert user.document.project is before


def test_a_landxml_profile_is_imported_between_two_stations(user, tmp_path):
    path = tmp_path / "road.xml"
    path.write_text(
        '<LandXML><Units><Imperial linearUnit="foot"/></Units><Alignments><Alignment name="A" staStart="0" '
        'length="400"><Profile><ProfAlign name="P"><PVI>0 100</PVI><ParaCurve length="100">200 104</ParaCurve>'
        "<PVI>400 100</PVI></ProfAlign></Profile></Alignment></Alignments></LandXML>"
    )

    def take(dialog):
        type_into(field(dialog, "From station"), "1+00", enter=False)
        assert "Wall height, ft" in labels(dialog)
        pick(field(dialog, "Import into"), "A new layout")
        type_into(field(dialog, "Wall height"), "12")

    user.menu("Wall profile", file_named(path), take)
    layout = user.document.layout
    assert (layout.name, layout.start, layout.end) == ("A", 100 * FT, 400 * FT)
    # The crest lies A L / 8 = 0.04 × 100 / 8 below the grades' meeting.
    assert places.row_at(layout.profile, 200 * FT)[1:] == pytest.approx((103.5 * FT, 91.5 * FT), abs=0.12)


def test_quantities_and_the_drawing_are_exported(user, tmp_path):
    user.menu("Quantities as a table", file_named(tmp_path / "q.csv"))
    user.menu("Drawing as DXF", file_named(tmp_path / "wall"))
    assert "Wall face" in (tmp_path / "q.csv").read_text(encoding="utf-8-sig")
    assert b"ENTITIES" in (tmp_path / "wall.dxf").read_bytes()


def test_the_schedule_is_shown_in_tabs_follows_an_edit_and_is_exported(start, tmp_path):
    user = start("ramp-wall")
    user.settle()
    panel = user.window.quantities

    def first_row(tab):
        QTest.mouseClick(panel.tabs, LEFT, NO_KEYS, panel.tabs.tabRect(tab).center())
        cells = panel.shown_table.cells
        return [cells.item(0, index).text() for index in range(cells.columnCount())] if cells.rowCount() else []

    assert first_row(1)[1] == first_row(2)[1] == "10+00"
    assert first_row(3)[0] == "Facing" and panel.schedule.isVisible()
    user.menu("Panel schedule as a table", file_named(tmp_path / "s.csv"))
    assert "Elevation, ft" in (tmp_path / "s.csv").read_text(encoding="utf-8-sig")
    user.document.put("Parallel", ("layouts", 0, "courses"), "parallel")
    user.settle()
    assert first_row(1) == [] and "parallel to the roadway" in "".join(labels(panel))


def test_a_row_of_the_schedule_opens_its_column(start):
    user = start("ramp-wall")
    user.settle()
    panel = user.window.quantities
    panel.tabs.setCurrentIndex(2)
    panel.schedule.setCurrentIndex(panel.schedule.cells.index(2, 0))
    QTest.keyClick(panel.schedule, Qt.Key.Key_Return)
    assert 1010 * FT <= user.document.subject.place.station <= 1015 * FT
    assert user.document.subject.place.layers and user.window.views.name == "Section"


def test_a_station_never_keeps_the_height_of_another_wall(user):
    (low,), station = user.document.project.layouts, 1180 * FT
    tall = low.but(name="Tall", profile=tuple((row[0], row[1] + 15 * FT, *row[2:]) for row in low.profile))
    user.document.put("Add", ("layouts",), (low, tall))
    user.document.look_at_station(("layouts", 0), station)
    user.menu("Delete")
    assert (user.document.layout, user.document.section) == (tall, None)
    user.menu("Undo")
    user.document.put("Replace", ("layouts",), (tall,))
    assert user.document.section.wall.height == places.place_at(tall, station).height


def test_designing_a_wall_shows_its_cost_and_is_one_undo_step(start):
    project = parallel_ramp()
    (old,) = project.layouts
    user = start(project.but(layouts=(old.but(profile=old.profile[:2], joints=(), piers=(), zones=old.zones[:1]),)))
    before = user.document.project

    def take(dialog):
        assert not dialog.ok.isEnabled()
        until(dialog.ok.isEnabled)
        assert "The cost goes from $" in labels(dialog) and "level courses" in labels(dialog)
        press(dialog, "Apply")

    user.menu("Design this wall", lambda dialog: press(dialog, "Cancel"))
    assert user.document.project == before
    user.menu("Design this wall", take)
    user.settle()
    assert user.document.layout.runs and all(check.status == "pass" for check in user.checks.values())
    user.menu("Undo")
    assert user.document.project == before


def test_designing_a_wall_applies_the_panel_that_it_states(user):
    strength = ("sections", 0, "wall", "panel", "concrete_strength")
    user.document.apply("Weaken the panel", lambda project: put(project, strength, 3 * KSI))
    before = user.document.project

    def take(dialog):
        until(dialog.ok.isEnabled)
        assert "changes the top panel" in labels(dialog)
        press(dialog, "Apply")

    user.menu("Design this wall", take)
    assert user.document.project.sections[0].wall.panel.concrete_strength > 3 * KSI
    user.menu("Undo")
    assert user.document.project == before


def fixes_of_the_panel(user):
    user.settle()
    checks = user.window.checks
    until(lambda: user.menu("Next failing check") or checks.check.id == "panel.shear")
    until(lambda: checks.fixes.buttons)
    return checks.fixes


def test_one_fix_raises_the_top_layer_along_the_whole_wall(start):
    user = start(put(example("ramp-wall"), ("layouts", 0, "facing"), FacingSystem(deepest_first_layer=2.5 * FT)))
    fixes = fixes_of_the_panel(user)
    assert labels(fixes).strip().startswith("Raise the top layer")
    fixes.buttons[0].click()
    user.settle()
    assert user.checks["panel.shear"].status == "pass"


def test_every_fix_can_be_seen_and_a_thicker_panel_is_not_the_first(start):
    project = example("ramp-wall").but(layouts=())
    fixes = fixes_of_the_panel(start(put(project, ("sections", 0, "wall", "layers", 0, "depth"), 3.7 * FT)))
    assert len(fixes.buttons) == 3 and not labels(fixes).strip().startswith("Panel")
    (more,) = (each for each in fixes.findChildren(QPushButton) if each.text().startswith("Show all"))
    more.click()
    assert len(fixes.buttons) > 3


def test_going_to_another_wall_does_not_wait_for_its_checks_and_shows_no_pass_meanwhile(start):
    project = example("ramp-wall")
    wall = project.layouts[0]
    short = wall.but(profile=(wall.profile[0], (wall.start + 120, *wall.profile[0][1:])), joints=(), piers=())
    user = start(project.but(layouts=(short, short.but(name="Wall B"))))
    user.document.look_at(Focus(("layouts", 1)))
    assert not user.checks and user.window.checker.results.status == "incomplete"
    user.settle()
    assert user.checks and not user.window.checker.results.pending
    user.document.look_at(Focus(("layouts", 0)))
    assert user.checks and not user.window.checker.results.pending
