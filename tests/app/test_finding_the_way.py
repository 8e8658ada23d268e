"""File > New, the pages of Properties, the search, the summary and F1."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu
from user import LEFT, field, labels, press, type_into, until

from copestone.app.dialogs.manual import Manual
from copestone.app.panels.form import EDITED_ELSEWHERE
from copestone.app.panels.form_context import input_at
from copestone.core.design.input_places import input_places
from copestone.core.figures.drawing.marks import Dim
from copestone.core.model.section import Section
from copestone.core.units.registry import FT


def choosing(*names):
    def answer(dialog):
        for name in names:
            QTest.mouseClick(field(dialog, name), LEFT)
        assert all(not tile.icon().isNull() for tile in dialog.tiles.values())
        press(dialog, "Create")

    return answer


def searching(words):
    def answer(dialog):
        type_into(dialog.words, words)
        assert dialog.chosen, words

    return answer


def marked(user):
    (selection,) = user.window.findChild(Manual).page.extraSelections()
    return selection.cursor.selectedText()


def test_new_gives_the_passing_design_that_was_chosen(user):
    user.keys("Ctrl+N", choosing("SI", "NCHRP 350", "TL-3", "F-shape", "footing"))
    user.settle()
    section = user.document.section
    assert (section.test_level, section.barrier.shape.kind, section.wall) == ("TL-3", "F-shape", None)
    assert section.footing and user.window.checker.results.status == "pass"
    assert user.row("barrier", "concrete_strength").editor.text() == "28 MPa"


def test_new_says_why_a_choice_is_off_and_can_start_empty(user):
    def answer(dialog):
        assert dialog.width() <= 1000 and dialog.height() <= 700
        assert not field(dialog, "TL-2").isEnabled() and "no loads for MASH TL-2" in labels(dialog)
        press(dialog, "Empty section")

    user.keys("Ctrl+N", answer)
    assert user.document.project.sections == (Section(name="Section"),)


def test_canceling_new_keeps_the_work(user):
    type_into(user.row("moment_slab", "length").editor, "40")
    before = user.document.project
    user.keys("Ctrl+N", lambda dialog: dialog.reject())
    assert user.document.project is before


def test_a_click_opens_the_inputs_of_a_part_a_bar_or_a_layer(user):
    properties = user.window.properties
    user.click((6, 22))
    assert properties.page == ("barrier",) and "Length between joints" not in labels(properties)
    user.click((2.3, 16))
    assert properties.page == ("barrier", "vertical_bars") and "Anchorage at top" in labels(properties)
    user.click((40, -3 * FT))
    assert properties.page == ("wall", "layers") and "Layer 1" in labels(properties)
    QTest.mouseClick(properties.back, LEFT)
    assert properties.page == ("wall",)


def test_the_usual_inputs_come_first_and_an_empty_one_shows_its_value(user):
    cover, friction = (user.row("moment_slab", name).editor for name in ("cover", "friction_coefficient"))
    assert cover.y() < friction.y()
    assert (friction.text(), friction.placeholderText()) == ("", "0.675")
    type_into(user.row("moment_slab", "soil_friction_angle").editor, "30")
    assert friction.placeholderText() == "0.577"


def test_hovering_an_input_lights_what_it_changes(user):
    spotlight = user.window.views.section.spotlight

    def lit(*path):
        QApplication.sendEvent(user.row(*path).editor, QEvent(QEvent.Type.Enter))
        return spotlight.marks if spotlight.isVisible() else []

    assert [mark.key for mark in lit("barrier", "shape", "height") if isinstance(mark, Dim)] == ["barrier.height"]
    assert len(lit("barrier", "longitudinal_bars", "count")) == 8
    assert [mark.style for mark in lit("wall", "retained_fill", "unit_weight")] == ["retained"]
    assert not user.editor.grab().isNull()
    QApplication.sendEvent(user.row("wall", "height").editor, QEvent(QEvent.Type.Leave))
    assert spotlight.isHidden()


def test_a_size_reads_the_same_in_its_field_and_on_the_drawing(user):
    type_into(user.row("barrier", "shape", "height").editor, "3.5 ft")
    paths = {"barrier.height": ("barrier", "shape", "height"), "slab.width": ("moment_slab", "slab.width")}
    for system, height in (("US", '42"'), ("SI", "1066.8 mm")):
        user.menu(system)
        drawn = {mark.key: mark.text for mark in user.editor.drawing.marks if isinstance(mark, Dim)}
        assert {key: user.row(*path).editor.text() for key, path in paths.items()}.items() <= drawn.items()
        assert drawn["barrier.height"] == height


@pytest.mark.parametrize(
    "path", [("wall", "layers"), ("barrier", "dowels"), ("wall", "strata"), ("wall", "strip_loads")]
)
def test_a_table_fits_the_panel_and_its_row_has_every_input(user, path):
    user.window.resize(1366, 740)
    user.window.arrange()
    table = user.table(*path)
    press(table, "Add")
    until(lambda: True)
    view, panel = table.view, user.window.properties
    assert panel.widget().width() == panel.viewport().width()
    assert view.horizontalHeader().length() <= view.viewport().width()
    shown = [index for index in range(table.model.columnCount()) if not view.isColumnHidden(index)]
    assert all(view.columnWidth(index) >= view.horizontalHeader().sectionSizeHint(index) for index in shown)
    assert set(table.form.rows) == set(type(table.model.rows[0]).model_fields)


def test_the_form_of_a_layer_follows_it_to_its_new_depth(user):
    table = user.table("wall", "layers")
    spacing = table.form.rows["spacing"].editor.text()
    type_into(table.form.rows["depth"].editor, "9")
    assert "Layer 3" in labels(table) and table.form.rows["spacing"].editor.text() == spacing


def test_the_search_goes_to_an_input_a_command_or_a_check(user):
    user.keys("Ctrl+K", searching("frost"))
    assert input_at(until(QApplication.focusWidget)) == ("sections", 0, "wall", "toe", "frost_depth")
    user.keys("Ctrl+K", searching("galvanizing"))
    assert input_at(until(QApplication.focusWidget)) == ("products", 0, "zinc")
    user.keys("Ctrl+K", searching("checks eccentricity strength"))
    assert user.window.checks.list.chosen == "wall.eccentricity"
    user.keys("Ctrl+K", searching("metric"))
    assert user.document.system == "SI"


def test_every_input_of_a_section_can_be_gone_to(user):
    before, properties = user.document.project, user.window.properties
    for place in input_places(Section, user.document.section):
        if set(place.path) & set(EDITED_ELSEWHERE):
            continue
        properties.go_to(place.path)
        path = input_at(QApplication.focusWidget())
        assert path, place
        if place.there and place.path[-1] != "outline":
            assert path[2:][: len(place.path)] == place.path, place
    assert user.document.project is before


def test_the_window_opens_on_a_summary_and_keeps_information_apart(user):
    user.settle()
    checks, results = user.window.checks, user.window.checker.results
    words = checks.text.toPlainText()
    assert words.startswith("Summary: All") and results.governing.subject.full_title in words
    assert {checks.list.entries[key].parent() for key in results.findings} == {checks.list.entries["information"]}
    checks.text.setFocus()
    checks.text.focusNextChild()
    QTest.keyClick(checks.text, Qt.Key.Key_Return)
    assert checks.list.chosen == results.governing.id


@pytest.mark.parametrize(
    ("key", "check", "title"),
    [
        ("block-wall", "wall.design_flood.sliding", "Design flood loads"),
        ("block-wall", "layers.1.check_flood.pullout", "Check flood loads"),
        ("block-wall", "layers.1.seismic.pullout", "Seismic loads"),
        ("barrier-on-a-wall", "layers.1.impact.rupture", "Impact loads"),
        ("barrier-on-a-wall", "wall.bearing", "Static loads"),
    ],
)
def test_the_wall_diagram_follows_the_case(start, key, check, title):
    user = start(key)
    user.settle()
    diagrams = user.window.diagrams
    user.window.checks.list.choose(check)
    diagrams.tabs.setCurrentIndex([diagrams.tabs.tabText(i) for i in range(diagrams.tabs.count())].index("Wall"))
    assert diagrams.panes[0].figure.title.startswith(title)


def test_the_slip_diagram_shows_the_case_of_the_chosen_check(start):
    user = start("block-wall")
    user.settle()
    user.window.checks.list.choose("wall.compound")
    assert user.window.diagrams.panes[0].figure.title == "Slip surfaces, Strength I"


def test_f1_opens_the_paragraph_of_an_input_or_a_check(user):
    user.row("wall", "toe", "frost_depth").editor.setFocus()
    user.keys("F1")
    assert marked(user).startswith("Frost depth") and "`" not in marked(user)
    page = user.window.findChild(Manual).page
    assert page.viewport().rect().contains(page.cursorRect())
    user.window.checks.list.choose("layers.2.impact.pullout")
    user.window.checks.list.setFocus()
    user.keys("F1")
    assert marked(user).startswith("Pullout") and "active zone" in marked(user)


@pytest.mark.parametrize(
    ("words", "page"),
    [("rebar", "methods-bars.md"), ("leveling", "designing.md"), ("earthquake", "methods-wall.md")],
)
def test_the_manual_is_searched_by_the_words_that_people_use(user, words, page):
    user.menu("Manual")
    manual = user.window.findChild(Manual)
    type_into(manual.search, words, enter=False)
    assert page in manual.listed[:5] and manual.page.textCursor().hasSelection()
    type_into(manual.search, "xyzzy", enter=False)
    assert "No page has those words" in labels(manual)


def test_a_letter_in_an_open_menu_chooses_from_it_and_starts_no_tool(user):
    user.editor.setFocus()
    tool = user.editor.tool
    user.keys("Alt+S")
    for letter in "ae":
        QTest.keyClick(until(QApplication.activePopupWidget, 5), letter)
    assert len(user.document.project.sections) == 2 and type(user.editor.tool) is type(tool)
    assert "To begin" in labels(user.window.diagrams)


def test_no_two_commands_of_a_menu_share_their_letter(user):
    for menu in user.window.menuBar().findChildren(QMenu):
        letters = [text.partition("&")[2][0].lower() for text in map(QAction.text, menu.actions()) if "&" in text]
        assert len(letters) == len(set(letters)), (menu.title(), letters)
