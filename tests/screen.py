"""Pictures of what is on the screen, as arrays of colors."""

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication


def colors(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3].astype(int)


def on_screen(widget):
    window = widget.window()
    corner = widget.mapTo(window, QPoint())
    shot = QApplication.primaryScreen().grabWindow(window.winId(), *corner.toTuple(), *widget.size().toTuple())
    return colors(shot.toImage())
