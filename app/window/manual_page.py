"""One page of the manual. Qt reads Markdown, but knows no links to headings and leaves it cramped."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from app.ui.widgets import configured

_MARGIN = 18  # pixels
_CELL_PADDING = 4


class PageView(QTextBrowser):
    turned = Signal()

    def __init__(self, folder: Path) -> None:
        super().__init__()
        configured(self, accessibleName="Page", openLinks=False)
        self.name = ""
        self._folder = folder
        self._history: list[tuple[str, int]] = []
        """The pages that were left, and how far each was scrolled."""
        self.anchorClicked.connect(self._follow)

    @property
    def can_go_back(self) -> bool:
        return bool(self._history)

    def go_to(self, name: str, heading: str = "") -> None:
        """`heading` is as in a link: "a-folder" for "A folder"."""
        if self.name and (heading or name != self.name):
            self._history.append((self.name, self.verticalScrollBar().value()))
        self._load(name)
        self.scrollToAnchor(heading)

    def go_back(self) -> None:
        name, scrolled = self._history.pop()
        self._load(name)
        self.document().documentLayout().documentSize()  # It finishes the layout, and so gives the bar its range.
        self.verticalScrollBar().setValue(scrolled)

    def loadResource(self, kind: int, url: QUrl | str) -> QImage:
        """Reduced here, since Qt would do it coarsely."""
        picture = QImage(self._folder / QUrl(url).path())
        ratio = self.devicePixelRatioF()
        width = min(picture.width(), self.viewport().width() - 3 * _MARGIN)
        if not picture.isNull():
            picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
        return picture

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
        else:
            self.go_to(Path(url.path()).stem or self.name, url.fragment())

    def _load(self, name: str) -> None:
        path = self._folder / f"{name}.md"
        document = QTextDocument(self, defaultFont=self.font(), documentMargin=_MARGIN, undoRedoEnabled=False)
        document.setMarkdown(path.read_text("utf-8") if path.is_file() else "This page was not installed.")
        for block in _blocks(document):
            self._style_block(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                self._style_table(frame)
        previous = self.document()
        own = previous.parent() is self
        self.setDocument(document)
        if own:
            previous.deleteLater()
        self.name = name
        self.turned.emit()

    def _style_block(self, block: QTextBlock) -> None:
        cursor = QTextCursor(block)
        style = block.blockFormat()
        if style.headingLevel():
            style.setTopMargin(self.fontMetrics().height() * bool(block.blockNumber()))
            style.setBottomMargin(_CELL_PADDING)
            cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
            anchor = cursor.charFormat()
            anchor.setAnchor(True)
            anchor.setAnchorNames([re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")])
            cursor.setCharFormat(anchor)
        if style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            style.setBackground(self.palette().window())
            style.setNonBreakableLines(False)
        cursor.setBlockFormat(style)

    def _style_table(self, table: QTextTable) -> None:
        style = table.format()
        style.setBorderCollapse(True)
        style.setBorder(1)
        style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        style.setBorderBrush(self.palette().mid())
        style.setCellPadding(_CELL_PADDING)
        style.setTopMargin(_CELL_PADDING)
        style.setBottomMargin(2 * _CELL_PADDING)
        table.setFormat(style)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return map(document.findBlockByNumber, range(document.blockCount()))
