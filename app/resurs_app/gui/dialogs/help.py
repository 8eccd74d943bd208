"""The help window, which shows the manual's own pages."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from resurs_app.language import _, current_language
from resurs_app.methods.registry import METHODS
from resurs_resources import HELP

PAGES = ("guide", *METHODS, "limits", "window")


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Help"))
        folder = HELP / current_language()
        self._pages = [(folder / f"{name}.md").read_text(encoding="utf-8") for name in PAGES]
        self.text = QTextBrowser(openLinks=False)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([page.splitlines()[0].lstrip("# ") for page in self._pages])
        self.contents.currentRowChanged.connect(lambda row: self.text.setMarkdown(self._pages[row]))
        self.text.document().setDocumentMargin(14)
        self.text.anchorClicked.connect(self._follow)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents, 2)
        layout.addWidget(self.text, 6)
        room = self.screen().availableGeometry()
        self.resize(min(940, room.width() - 40), min(620, room.height() - 60))

    def show_page(self, name: str) -> None:
        self.contents.setCurrentRow(PAGES.index(name))
        self.show()
        self.activateWindow()
        self.text.setFocus()

    def _follow(self, link: QUrl) -> None:
        self.show_page(link.path().removesuffix(".md"))
