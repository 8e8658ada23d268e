"""Takes the pictures in this folder and in the manual, from the real window.

xvfb-run -s "-screen 0 1600x1000x24" .venv/bin/python screenshots/make.py
"""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from PIL import Image, ImageQt
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from user import User, until

from copestone.app import application
from copestone.core.storage.examples import WHOLE_WALL, example

HERE = Path(__file__).resolve().parent
MANUAL = HERE.parent / "resources" / "manual" / "pictures"


def save(picture: QImage | QPixmap, path: Path) -> None:
    drawn = ImageQt.fromqimage(picture.toImage() if isinstance(picture, QPixmap) else picture).convert("RGBA")
    paper = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("RGB")
    paper.save(path, optimize=True)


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
    resize(1280, 740)
    take(MANUAL / "opening.png")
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

    window.document.load(example(WHOLE_WALL))
    take(HERE / "layout.png")
    resize(1280, 740)
    take(MANUAL / "layout.png")
    resize(1440, 900)
    window.document.load(example("block-wall").but(units="SI"))
    window.set_theme("Dark")
    user.settle()
    window.checks.list.choose("wall.compound")
    window.properties.reveal(("wall", "layers"))
    take(HERE / "wall.png")
    window.close()


if __name__ == "__main__":
    main()
