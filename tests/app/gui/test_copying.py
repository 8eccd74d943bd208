from PySide6.QtGui import QGuiApplication, QTextDocument

from resurs_app.gui.copying import copy_listing
from resurs_app.presentation.blocks import Column, Listing


def test_text_stays_text_in_excel_and_word_shows_no_apostrophe(qapp):
    copy_listing(Listing("", [Column("=name"), Column("wall")], [["-P7", 8.5], ["<a>\nb", None]]))
    content = QGuiApplication.clipboard().mimeData()
    plain, page = content.text(), content.html()
    QGuiApplication.clipboard().clear()
    assert plain == "'=name\twall\n'-P7\t8.5\n\"<a>\nb\"\t\n"
    assert """<td style='mso-number-format:"\\@"'>-P7</td><td>8.5</td>""" in page
    shown = QTextDocument()
    shown.setHtml(page)
    assert shown.toPlainText().split() == ["=name", "wall", "-P7", "8.5", "<a>", "b"]


def test_exported_sheets_are_named_after_the_headings_of_the_working(concrete):
    titles = [listing.title for listing in concrete.page.result.listings]
    assert titles
    assert all(title and title in concrete.page.result.working.toPlainText() for title in titles)
