"""Light and dark."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from copestone.core.figures.drawing.styles import COLORS
from copestone.core.memo import constant

THEMES = ("System", "Light", "Dark")
_Role = QPalette.ColorRole
_ROLES = {
    _Role.Window: ("#f1f3f5", "#343941"),
    _Role.Button: ("#f6f7f9", "#434952"),
    _Role.Base: COLORS["paper"],
    _Role.AlternateBase: ("#f6f8fa", "#23272d"),
    _Role.Highlight: ("#d3e5fa", "#2b4a6f"),
    _Role.Accent: COLORS["accent"],
    _Role.Link: COLORS["accent"],
    _Role.PlaceholderText: ("#7b8794", "#7f8a96"),
    _Role.ToolTipBase: COLORS["paper"],
    **dict.fromkeys(
        (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText, _Role.HighlightedText), COLORS["ink"]
    ),
}
_dark = False


def is_dark() -> bool:
    return _dark


def _for_theme(light: str, dark: str) -> str:
    return dark if _dark else light


def hue(name: str) -> str:
    light, dark = COLORS[name]
    return dark if _dark else light


def color(name: str) -> QColor:
    return _color(hue(name))


@constant
def _color(code: str) -> QColor:
    return QColor(code)


def apply(theme: str) -> None:
    global _dark
    hints = QGuiApplication.styleHints()
    hints.setColorScheme(
        {"Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}.get(theme, Qt.ColorScheme.Unknown)
    )
    _dark = theme == "Dark" or (theme != "Light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_for_theme(*_ROLES[_Role.Button])), QColor(_for_theme(*_ROLES[_Role.Window])))
    for role, codes in _ROLES.items():
        palette.setColor(role, QColor(_for_theme(*codes)))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_for_theme("#9aa5b1", "#6b7480")))
    QApplication.setPalette(palette)
    # A dark menu has no shadow to set it off from the panels.
    palette.setColor(_Role.Base, QColor(_for_theme("#ffffff", "#454b55")))
    QApplication.setPalette(palette, "QMenu")  # type: ignore[arg-type]  # Its stub says bytes, which it refuses.
