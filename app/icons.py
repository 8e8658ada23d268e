"""Line icons, in the theme's ink."""

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QDockWidget

from copestone.app import theme

_PATHS = {
    "new": "M5 2h7l4 4v12H5zM12 2v4h4",
    "search": "M8.5 3a5.5 5.5 0 1 0 .01 0M13 13l5 5",
    "open": "M2 16V4h5l2 2h7v3M2 16l3-7h13l-3 7z",
    "save": "M3 3h11l3 3v11H3zM6 3v4h7V3M6 17v-6h8v6",
    "undo": "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
    "redo": "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
    "select": "M5 2v14l4-4 2.5 6 2-1-2.5-5.5H16z",
    "draw": "M3 17l1-4L14 3l3 3L7 16zM12 5l3 3",
    "bar": "M10 6a4 4 0 1 0 .01 0M10 9a1 1 0 1 0 .01 0",
    "dowel": "M7 2v12a3 3 0 0 0 3 3h5",
    "face": "M3 18V2h9l5 16M6.5 18V5.5h3L13 17",
    "dimension": "M3 4v13M17 4v13M3 8h14M6 6L3 8l3 2M14 6l3 2-3 2",
    "pair": "M5 7.5a2.5 2.5 0 1 0 .01 0M15 7.5a2.5 2.5 0 1 0 .01 0M9 10h2",
    "move": "M10 2v16M2 10h16M8 4l2-2 2 2M8 16l2 2 2-2M4 8l-2 2 2 2M16 8l2 2-2 2",
    "copy": "M7 7h10v10H7zM13 7V3H3v10h4",
    "mirror": "M10 2v3M10 8v4M10 15v3M7 5v10H2zM13 5v10h5z",
    "array": "M2 8h3.5v4H2zM8.25 8h3.5v4h-3.5zM14.5 8H18v4h-3.5z",
    "chamfer": "M3 17V9l6-6h8M3 5V3h2",
    "fillet": "M3 17v-5a9 9 0 0 1 9-9h5M3 5V3h2",
    "measure": "M2 13L13 2l5 5L7 18zM5 10l2 2M8 7l2 2M11 4l2 2",
    "fit": "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
    "zoom in": "M8.5 3a5.5 5.5 0 1 0 .01 0M13 13l5 5M6 8.5h5M8.5 6v5",
    "zoom out": "M8.5 3a5.5 5.5 0 1 0 .01 0M13 13l5 5M6 8.5h5",
    "close": "M5 5l10 10M15 5L5 15",
    "float": "M3 8h9v9H3zM8 8V3h9v9h-5",
    "print": "M6 7V3h8v4M6 14H3V7h14v7h-3M6 11h8v6H6z",
}


def _picture(name: str, opacity: float) -> QPixmap:
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20"><path d="{_PATHS[name]}" fill="none" '
        f'stroke="{theme.hue("ink")}" stroke-opacity="{opacity}" stroke-width="1.4" stroke-linejoin="round" '
        'stroke-linecap="round"/></svg>'
    )
    picture = QPixmap(72, 72)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(QByteArray(drawing.encode())).render(painter)
    return picture


def decorate(action: QAction, name: str) -> QAction:
    icon = QIcon(_picture(name, 1))
    icon.addPixmap(_picture(name, 0.3), QIcon.Mode.Disabled)
    action.setProperty("glyph", name)
    action.setIcon(icon)
    return action


def decorate_title(dock: QDockWidget) -> None:
    """The style's own buttons are dark in either theme, and come back whenever the panel floats or docks."""
    _ink_buttons(dock)
    dock.topLevelChanged.connect(lambda: _ink_buttons(dock))


def _ink_buttons(dock: QDockWidget) -> None:
    for name in ("close", "float"):
        if made := dock.findChild(QAbstractButton, f"qt_dockwidget_{name}button"):
            made.setIcon(QIcon(_picture(name, 1)))


def ink_titles(owner: QObject) -> None:
    for dock in owner.findChildren(QDockWidget):
        _ink_buttons(dock)


def redecorate(owner: QObject) -> None:
    ink_titles(owner)
    for action in owner.findChildren(QAction):
        if name := action.property("glyph"):
            decorate(action, name)
