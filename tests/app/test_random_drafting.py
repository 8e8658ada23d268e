"""Seeded random actions with every tool. COPESTONE_ACTIONS sets how many there are in all."""

import os
import random
from collections import Counter

import pytest
from drafter import SHIFT
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu
from user import CONTROL, LEFT, NO_KEYS, until

from copestone.app.document import Focus
from copestone.core.model.section import Section
from copestone.core.sketch.editing.wall_additions import WALL_ADDITIONS
from copestone.core.storage import design_file
from copestone.core.storage.examples import example, with_section_from

ACTIONS = int(os.environ.get("COPESTONE_ACTIONS", "1250"))
PROJECTS = (
    ("barrier-on-a-wall", "mndot-type-s"),
    ("txdot-sstr", "pier-protection"),
    ("cast-in-place", "bolted-unit"),
    ("ramp-wall", "bridge-deck"),
    ("loaded-wall", "block-wall"),
)
ODD_TEXTS = ("0", "0,0", "@0,0", "0<0", "0:0", "1e9", "-", "x", "1,2,3", "1,500", "<", "#99", "3 kip", "1/0", "@")
CALLOUTS = ("#5 @ 12", "#4 @ 6 lap 20", "#6 @ 4 for 36", "6 #5", "96 x 12", "60 x 20", "#4", "#6 20", "6:1", "<30")
Key = Qt.Key


class RandomDrafter:
    def __init__(self, user, seed):
        self.user, self.editor, self.view = user, user.editor, user.window.views.section
        self.random, self.tools_used = random.Random(seed), Counter()

    def place(self):
        """Mostly on something that is drawn."""
        chance, editor = self.random, self.editor
        if editor.drawn and chance.random() < 0.8:
            line = chance.choice(chance.choice(list(editor.drawn.values())))
            (x0, y0), (x1, y1) = chance.choice(line), chance.choice(line)
            share = chance.choice((0, 0, 0.5, chance.random()))
            at = self.user.pixel((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
            if editor.rect().contains(at):
                return at
        return QPoint(chance.randrange(1, editor.width()), chance.randrange(1, editor.height()))

    def keys(self):
        return self.random.choice((NO_KEYS, NO_KEYS, NO_KEYS, SHIFT, CONTROL))

    def press(self, key, keys=NO_KEYS):
        focused = QApplication.focusWidget()
        QTest.keyClick(focused if focused and self.editor.isAncestorOf(focused) else self.editor, key, keys)

    def tool(self):
        key = self.random.choice(list(self.view.tools))
        self.tools_used[key] += 1
        self.view.tools[key].trigger()

    def click(self):
        at = self.place()
        QTest.mouseMove(self.editor, at)
        click = QTest.mouseDClick if self.random.random() < 0.06 else QTest.mouseClick
        click(self.editor, LEFT, self.keys(), at)

    def drag(self):
        chance, start = self.random, self.place()
        reach = chance.choice((8, 25, 120))
        end = start + QPoint(chance.randint(-reach, reach), chance.randint(-reach, reach))
        QTest.mousePress(self.editor, LEFT, self.keys(), start)
        QTest.mouseMove(self.editor, end)
        if chance.random() < 0.25:
            chance.choice((self.type, self.type, self.key, self.undo))()
        QTest.mouseRelease(self.editor, LEFT, NO_KEYS, end)

    def type(self):
        chance = self.random
        a, b = (f"{chance.uniform(-3, 3):.2f} in" for _ in "ab")
        x, y, size = chance.randint(-2, 20), chance.randint(-20, 36), chance.randint(1, 5)
        usual = (f"@{a},{b}", f"{x} in, {y} in", f"{size}", f"{size} in<{15 * y}", f"y={y} in", f"{size}<6:1")
        text = chance.choice(chance.choices((usual, CALLOUTS, ODD_TEXTS), (7, 2, 1))[0])
        if self.editor.box.isHidden() or chance.random() < 0.6:
            for character in text:
                self.press(character)
        self.press(Key.Key_Return)
        if not self.editor.box.isHidden() and chance.random() < 0.8:
            self.press(Key.Key_Escape)

    def key(self):
        arrows = (Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down)
        others = (Key.Key_Escape, Key.Key_Escape, Key.Key_Return, Key.Key_Return, Key.Key_Backspace, Key.Key_Delete)
        self.press(self.random.choice((*arrows, *others)), self.random.choice((NO_KEYS, NO_KEYS, SHIFT)))

    def clipboard(self):
        self.press(self.random.choice((Key.Key_C, Key.Key_C, Key.Key_V, Key.Key_V, Key.Key_X, Key.Key_A)), CONTROL)

    def right_button(self):
        at = self.place()
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, self.editor.mapToGlobal(at))
        QApplication.sendEvent(self.editor, event)
        for menu in [menu for menu in self.editor.findChildren(QMenu) if menu.isVisible()]:
            action = self.random.choice(list(entries(menu)))
            menu.close()
            action.trigger()

    def add_to_the_wall(self):
        self.user.window.menus.actions[self.random.choice(list(WALL_ADDITIONS)).replace("&", "")].trigger()

    def type_over(self):
        """Clicks a size or a value that is written on the drawing."""
        if texts := [text for text in self.editor.flat.texts if text.key]:
            left, top, right, bottom = self.random.choice(texts).box
            QTest.mouseClick(self.editor, LEFT, NO_KEYS, QPoint(round((left + right) / 2), round((top + bottom) / 2)))
        if self.editor.entry.isVisible():
            QTest.keyClicks(self.editor.entry, self.random.choice((*ODD_TEXTS, *map(str, range(1, 25)))))
            QTest.keyClick(self.editor.entry, Key.Key_Return)
            QTest.keyClick(self.editor.entry, Key.Key_Escape)

    def undo(self):
        self.user.window.menus.actions[self.random.choice(("Undo", "Undo", "Undo", "Redo"))].trigger()

    def look(self):
        document, chance = self.user.document, self.random
        kind = chance.random()
        if kind < 0.15:
            self.user.window.menus.actions[chance.choice(("US", "SI"))].trigger()
        elif kind < 0.3:
            self.view.ends.toggle()
        elif kind < 0.5:
            self.view.zoom_to(chance.choice(list(self.view.zooms)))
        elif kind < 0.6 and document.project.layouts:
            layout = document.project.layouts[0]
            document.look_at_station(("layouts", 0), chance.uniform(layout.start, layout.end))
        else:
            document.look_at(Focus(("sections", chance.randrange(len(document.project.sections)))))

    def step(self):
        if not self.editor.isVisible():
            self.user.menu("Section")
        kinds = (self.tool, self.click, self.drag, self.type, self.key, self.clipboard, self.right_button)
        kinds += (self.undo, self.look, self.add_to_the_wall, self.type_over)
        self.random.choices(kinds, (3, 8, 4, 4, 4, 1.2, 2, 2, 0.5, 0.5, 1))[0]()


def entries(menu):
    for action in menu.actions():
        if action.menu():
            yield from entries(action.menu())
        elif action.isEnabled() and action.text():
            yield action


@pytest.mark.parametrize("seed", range(len(PROJECTS)))
def test_random_drafting_raises_no_error_and_undoes_to_the_start(start, seed, monkeypatch):
    # Searching each wrecked design for fixes and slip surfaces would take most of the time. The quick checks still run.
    monkeypatch.setattr("copestone.app.checker.Checker.search_soon", lambda _: None)
    monkeypatch.setattr("copestone.app.panels.fixes.fixes_for", lambda *_: [])
    project = with_section_from(*map(example, PROJECTS[seed]))
    user = start(project.but(sections=(*project.sections, Section(name="Empty"))))
    first, drafter, history = user.document.project, RandomDrafter(user, seed), user.document.history
    # A command that opens a dialog is canceled.
    closer = QTimer(interval=50)
    closer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.reject())
    closer.start()
    count, edits = ACTIONS // len(PROJECTS), 0
    for step in range(count):
        before = user.document.committed
        drafter.step()
        edits += user.document.committed is not before
        if step % 5 == 0:
            until(lambda: True)
    closer.stop()
    drafter.view.take("select")
    last = user.document.project
    assert edits > count / 15 and len(drafter.tools_used) > (len(drafter.view.tools) - 1 if count >= 2500 else 6)
    assert design_file.from_text(design_file.to_text(last)) == last
    while history.canUndo():
        history.undo()
    user.menu(first.units)
    assert user.document.project == first
