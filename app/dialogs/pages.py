"""Markdown pages, as the manual has them."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QTextBrowser

from copestone.app import theme

MANUAL = Path(str(files("copestone.resources"))) / "manual"


class Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(16)

    def show_markdown(self, text: str) -> None:
        self.clear()
        self.setMarkdown(text)
        editing = QTextCursor(self.document())
        editing.beginEditBlock()
        self._space_headings()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                _rule(table)
        editing.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _space_headings(self) -> None:
        block = self.document().begin()
        while block.isValid():
            if (style := block.blockFormat()).headingLevel():
                style.setTopMargin(16)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
            block = block.next()

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are shrunk to the page's width."""
        picture = QImage(str(MANUAL / "pictures" / QUrl(name).fileName()))
        width = round((self.viewport().width() - 60) * self.devicePixelRatioF())
        if picture.width() > width > 0:
            picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        return picture


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(theme.color("concrete_2"))
    style.setCellPadding(4)
    style.setTopMargin(6)
    style.setBottomMargin(6)
    table.setFormat(style)
