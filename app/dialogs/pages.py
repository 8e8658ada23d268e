"""Markdown pages, as the manual has them."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from copestone.app import theme

MANUAL = Path(str(files("copestone.resources"))) / "manual"


class Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(16)

    def show_markdown(self, text: str) -> None:
        self.setExtraSelections([])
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

    def show_topic(self, index: int) -> None:
        """Brings the heading of the third level that has this index to the top, and marks its paragraph."""
        blocks = (self.document().findBlockByNumber(number) for number in range(self.document().blockCount()))
        heading = [block for block in blocks if block.blockFormat().headingLevel() == 3][index]
        cursor = QTextCursor(heading)
        self.setTextCursor(cursor)
        for move in (QTextCursor.MoveOperation.NextBlock, QTextCursor.MoveOperation.EndOfBlock):
            cursor.movePosition(move, QTextCursor.MoveMode.KeepAnchor)
        marked: Any = QTextEdit.ExtraSelection()
        marked.cursor = cursor
        marked.format.setBackground(self.palette().highlight())
        self.setExtraSelections([marked])
        layout = self.document().documentLayout()
        # The scroll bar has its range only once the whole page is laid out.
        layout.blockBoundingRect(self.document().lastBlock())
        self.verticalScrollBar().setMaximum(round(layout.documentSize().height()))
        self.verticalScrollBar().setValue(round(layout.blockBoundingRect(heading).top()) - 50)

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
