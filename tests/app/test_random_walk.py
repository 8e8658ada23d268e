import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox
from user import LEFT, NO_KEYS, type_into

from copestone.app.document import Focus
from copestone.app.panels.entry import Entry
from copestone.app.panels.form import Fold
from copestone.app.panels.rows_table import RowsTable
from copestone.app.widgets import Menu
from copestone.core.storage import design_file

TEXTS = ("", "0", "-1", "1", "2.5", "8", "20", "33", "125", "4'-6\"", "900 mm", "1e9", "x", "2H:1V", "3; -4", "10+30")


class Walk:
    def __init__(self, user, seed):
        self.user, self.window, self.random = user, user.window, random.Random(seed)

    def one_of(self, kind):
        found = [widget for widget in self.window.properties.findChildren(kind) if widget.isVisible()]
        return self.random.choice(found) if found else None

    def drag(self):
        views, chance = self.window.views, self.random
        editor = views.wall.elevation if views.name == "Layout" else self.user.editor
        handles = editor.handles((chance.uniform(0, editor.width()), 0)) if editor.isVisible() else ()
        if handles:
            start = self.user.pixel(chance.choice(handles).points[0], editor)
            end = start + QPoint(chance.randint(-25, 25), chance.randint(-25, 25))
            QTest.mousePress(editor, LEFT, NO_KEYS, start)
            QTest.mouseMove(editor, end)
            QTest.mouseRelease(editor, LEFT, NO_KEYS, end)

    def type(self):
        if entry := self.one_of(Entry):
            figure, _, unit = entry.text().partition(" ")
            nearby = figure.replace(".", "", 1).isdigit() and self.random.random() < 0.7
            scaled = f"{float(figure) * self.random.uniform(0.5, 1.6):.3g} {unit}" if nearby else ""
            type_into(entry, scaled or self.random.choice(TEXTS))

    def choose(self):
        if menu := self.one_of(Menu):
            QTest.keyClick(menu, self.random.choice((Qt.Key.Key_Up, Qt.Key.Key_Down)))

    def toggle(self):
        if box := self.one_of(QCheckBox):
            QTest.keyClick(box, Qt.Key.Key_Space)

    def unfold(self):
        if fold := self.one_of(Fold):
            QTest.keyClick(fold.arrow, Qt.Key.Key_Space)

    def tabulate(self):
        if table := self.one_of(RowsTable):
            model, chance = table.model, self.random
            cell = model.index(chance.randrange(model.rowCount() or 1), chance.randrange(model.columnCount()))
            table.view.setCurrentIndex(cell)
            if cell.isValid() and chance.random() < 0.5:
                model.setData(cell, chance.choice(TEXTS))
            else:
                chance.choice((table.add_button, table.remove_button)).click()

    def look(self):
        window, chance = self.window, self.random
        window.document.look_at(Focus(chance.choice(list(window.tree.entries))))
        window.checks.list.choose(chance.choice([*window.checks.list.lines, ""]))
        window.properties.parts.activated.emit(chance.randrange(window.properties.parts.count()))
        window.diagrams.tabs.setCurrentIndex(chance.randrange(8))

    def command(self):
        names = ("Undo", "Undo", "Undo", "Redo", "US", "SI", "Go to the worst station", "Section")
        self.window.menus.actions[self.random.choice(names)].trigger()

    def step(self):
        kinds = (self.drag, self.type, self.choose, self.toggle, self.unfold, self.tabulate, self.look, self.command)
        self.random.choices(kinds, (5, 5, 1, 1, 1, 2, 1, 5))[0]()


@pytest.mark.parametrize(
    ("key", "seed", "steps"), [("barrier-on-a-wall", 1, 1300), ("ramp-wall", 2, 400), ("bolted-unit", 3, 500)]
)
def test_a_random_walk_raises_no_error_and_undoes_to_the_first_project(start, key, seed, steps):
    user = start(key)
    first, walk, history = user.document.project, Walk(user, seed), user.document.history
    for step in range(steps):
        walk.step()
        if step % 8 == 0:
            QApplication.processEvents()
    last = user.document.project
    assert history.count() > steps / 20
    assert design_file.from_text(design_file.to_text(last)) == last
    while history.canUndo():
        history.undo()
    assert user.document.project == first.but(units=user.document.system)
