"""The manual in a window of its own. It reads the pages that come with the program, and needs no network."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from app.ui.widgets import action, action_button, column, configured, label, row
from app.window.manual_page import PageView

# A wheel carries the folder inside this package; a checkout has it beside.
_INSTALLED = Path(__file__).parents[1] / "docs"
DOCS = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[2] / "docs"
# The contents begin and end with these, and any other page goes between.
_FIRST = (
    "restore",
    "damage",
    "adjustments",
    "splitting",
    "shoebox",
    "projects",
    "remove",
    "compare",
    "methods",
    "shortcuts",
)
_LAST = ("install", "command-line", "interface", "benchmarks", "training", "architecture", "licences")
_NAME = Qt.ItemDataRole.UserRole
_CONTENTS_WIDTH = 36  # letters
_SHARE = 0.85  # of the main window's size


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Lacuna Manual")
        self.resize(parent.size() * _SHARE)
        self._texts = {path.stem: path.read_text("utf-8") for path in sorted(DOCS.glob("*.md"), key=_rank)}
        self.search = configured(QLineEdit(), accessibleName="Search", placeholderText="Search")
        self.search.setToolTip("Lists the pages that have these words. Enter goes to the next place.")
        self.contents = configured(QListWidget(), accessibleName="Contents", wordWrap=True, spacing=2)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name, text in self._texts.items():
            QListWidgetItem(text.partition("\n")[0].lstrip("# "), self.contents).setData(_NAME, name)
        self._nothing = configured(label("No page has that.", dim=True), visible=False)
        self.page = PageView(DOCS)
        self._back = action(self, "Back", self.page.go_back, ["Alt+Left"], "arrow-left")
        self._back.setEnabled(False)
        self.addActions(
            [
                action(self, "Search", self.search.setFocus, ["Ctrl+F"]),
                action(self, "Close", self.close, ["Esc", "Ctrl+W"]),
            ]
        )
        self.contents.setFixedWidth(_CONTENTS_WIDTH * self.fontMetrics().averageCharWidth())
        side = column(row(action_button(self._back), self.search), self._nothing, self.contents)
        self.setLayout(row(side, self.page, margin=8, stretch=1))
        self.contents.currentItemChanged.connect(self._choose)
        self.page.turned.connect(self._follow)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)

    def open_at(self, name: str, heading: str = "") -> None:
        self.search.clear()
        self.show()  # First, so that the pictures are fitted to the page's real width.
        self.page.go_to(name, heading)
        self.raise_()
        self.activateWindow()
        self.page.setFocus()

    def _items(self) -> list[QListWidgetItem]:
        return [self.contents.item(index) for index in range(self.contents.count())]

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_NAME) != self.page.name:
            self.page.go_to(item.data(_NAME))
            self.page.find(self.search.text())

    def _follow(self) -> None:
        self._back.setEnabled(self.page.can_go_back)
        for item in self._items():
            if item.data(_NAME) == self.page.name:
                self.contents.setCurrentItem(item)

    def _filter(self, words: str) -> None:
        for item in self._items():
            item.setHidden(words.casefold() not in " ".join(self._texts[item.data(_NAME)].casefold().split()))
        self._nothing.setVisible(all(item.isHidden() for item in self._items()))

    def _find_next(self) -> None:
        """On this page, or else on the next one that has it."""
        words = self.search.text()
        if not words or self.page.find(words):
            return
        after = self.contents.currentRow() + 1
        items = self._items()
        if item := next((each for each in items[after:] + items[:after] if not each.isHidden()), None):
            self.page.go_to(item.data(_NAME))
            self.page.find(words)


def _rank(page: Path) -> tuple[int, str]:
    order = (*_FIRST, "", *_LAST)
    return order.index(page.stem if page.stem in order else ""), page.stem
