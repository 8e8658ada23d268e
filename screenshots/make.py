"""Takes the pictures in this folder and in the manual, from the real window.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python screenshots/make.py
"""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from drafter import Drafter
from PIL import Image, ImageQt
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog
from user import User, until

from copestone.app import application
from copestone.app.panels.checks_list import SUMMARY
from copestone.core.figures.diagrams.catalog import RESPONSE
from copestone.core.storage.examples import WHOLE_WALL, example, template

HERE = Path(__file__).resolve().parent
MANUAL = HERE.parent / "resources" / "manual" / "pictures"


def save(picture: QImage | QPixmap, path: Path) -> None:
    drawn = ImageQt.fromqimage(picture.toImage() if isinstance(picture, QPixmap) else picture).convert("RGBA")
    paper = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("RGB")
    paper.save(path, optimize=True)


def draw_a_standard(user: User) -> None:
    """The barrier of drawing.md on its slab, and then a move that is being typed."""
    user.menu("An empty section")
    user.activate()
    drafter = Drafter(user)
    drafter.tool("draw")
    for entry in ("0,0", "@18,0", "@-7,36", "x=0"):
        drafter.type(entry)
    drafter.key(Qt.Key.Key_Return)
    for offer, entry in (("Add vertical bars…", "#5 @ 12 lap 24"), ("Put it on a flat slab…", "96 x 12")):
        drafter.choose((7, 15), offer)
        drafter.type(entry)
    drafter.tool("pair")
    for entry in ("#4 30.9", "20", "#6 9.1", "2.8"):
        drafter.type(entry)
    drafter.key(Qt.Key.Key_Escape)
    user.menu("Fit")
    user.settle()
    user.window.checks.list.choose(SUMMARY)
    drafter.drag((-3, 33), (5.2, 1.2))
    drafter.point_at((44, 30))
    drafter.write("@3/4,0")


def show_the_impact(user: User) -> None:
    diagrams = user.window.diagrams
    tabs = diagrams.tabs
    tabs.setCurrentIndex(next(index for index in range(tabs.count()) if tabs.tabToolTip(index) == RESPONSE.title))
    until(diagrams.impact.time.isEnabled)
    diagrams.impact.time.setValue(32)


def main() -> None:
    os.environ["COPESTONE_HOME"] = tempfile.mkdtemp()
    application.prepare(QApplication([]))
    window = application.open_window(None)
    user = User(window)

    def take(path: Path) -> None:
        user.settle()
        QTest.qWait(300)
        save(window.grab(), path)

    def resize(width: int, height: int) -> None:
        window.resize(width, height)
        until(lambda: window.width() == width)
        window.arrange()
        user.settle()

    window.set_theme("Light")
    resize(1366, 740)
    take(MANUAL / "opening.png")

    def take_the_box(box: QDialog) -> None:
        QTest.qWait(300)
        save(box.grab(), MANUAL / "new.png")
        box.reject()

    user.menu("New", take_the_box)
    opening = window.document.project
    show_the_impact(user)
    take(MANUAL / "impact.png")
    window.diagrams.tabs.setCurrentIndex(0)
    x, y = user.heel
    user.drag((x, y), (x - 12, y))
    user.choose_check("slab.overturning")
    take(MANUAL / "failing.png")
    resize(1440, 900)
    take(HERE / "section.png")
    window.document.history.undo()

    window.views.switch_to("Sheets")
    until(lambda: window.views.sheets.current)
    pdf = window.views.sheets.pdf
    worked = next(page for page in range(2, pdf.pageCount()) if "Eq. 7-3" in pdf.getAllText(page).text())
    save(pdf.render(worked, QSize(935, 1210)), HERE / "sheet.png")
    window.views.switch_to("Section")

    resize(1366, 740)
    window.document.load(opening)
    draw_a_standard(user)
    take(MANUAL / "drawing.png")

    resize(1440, 900)
    window.document.load(example(WHOLE_WALL))
    until(lambda: not window.checker.busy, 600)
    take(HERE / "layout.png")
    resize(1366, 740)
    take(MANUAL / "layout.png")
    resize(1440, 900)
    window.document.load(template("block-wall", "SI"))
    window.set_theme("Dark")
    user.settle()
    window.checks.list.choose("wall.compound")
    window.properties.reveal(("wall", "layers"))
    take(HERE / "wall.png")
    window.close()


if __name__ == "__main__":
    main()
