"""The program's icon in the forms that Windows, macOS and Linux want."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer


def write(drawing: Path, folder: Path) -> None:
    """Leaves icon.ico, icon.icns and icon.png in `folder`."""
    canvas = QImage(1024, 1024, QImage.Format.Format_RGBA8888)
    canvas.fill(0)
    with QPainter(canvas) as painter:
        QSvgRenderer(str(drawing)).render(painter)
    picture = Image.frombytes("RGBA", (1024, 1024), bytes(canvas.constBits()))
    picture.save(folder / "icon.ico")
    picture.save(folder / "icon.icns")
    picture.resize((256, 256), Image.Resampling.LANCZOS).save(folder / "icon.png")
