import re

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from app.window.manual import DOCS, Manual
from tests.app.user import LEFT, pause


def title(name):
    return (DOCS / f"{name}.md").read_text("utf-8").splitlines()[0].removeprefix("# ")


def top_line(page):
    return page.cursorForPosition(QPoint(30, page.fontMetrics().height() // 2)).block().text()


def test_help_opens_at_the_page_of_the_task(user):
    for key, name in (("F3", "remove"), ("F2", "restore"), ("Ctrl+M", "compare")):
        user.press(key, "F1")
        (manual,) = user.window.findChildren(Manual)
        assert manual.isVisible() and manual.page.toPlainText().startswith(title(name))
        assert manual.contents.currentItem().text() == title(name)
        manual.close()
    assert manual.contents.count() == len(list(DOCS.glob("*.md")))


def test_a_link_leads_to_its_heading_and_back_returns(newcomer):
    newcomer.press("F1")
    manual = newcomer.window.findChild(Manual)
    page = manual.page
    manual.open_at("interface")
    assert page.find("a method of your own")
    pause(20)
    scrolled = page.verticalScrollBar().value()
    QTest.mouseClick(page.viewport(), LEFT, pos=page.cursorRect().center() - QPoint(8, 0))
    pause(20)
    assert (page.name, top_line(page)) == ("compare", "Your own method")
    newcomer.click("Back", manual)
    pause(20)
    assert (page.name, page.verticalScrollBar().value()) == ("interface", scrolled)


def test_a_search_lists_the_pages_and_enter_goes_to_the_words(newcomer):
    newcomer.press("F1")
    manual = newcomer.window.findChild(Manual)
    QTest.keyClicks(manual.search, "lpips")
    QTest.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.page.textCursor().selectedText() == "LPIPS" and manual.contents.item(0).isHidden()


def test_pictures_fit_and_every_link_stays_in_the_manual(newcomer):
    newcomer.press("F1")
    manual = newcomer.window.findChild(Manual)
    page = manual.page
    manual.open_at("compare")
    pause(20)
    picture = page.document().resource(page.document().ResourceType.ImageResource, "pictures/compare.jpg")
    assert 500 < picture.width() < page.viewport().width() and not page.horizontalScrollBar().maximum()
    texts = {path.name: path.read_text("utf-8") for path in DOCS.glob("*.md")}
    for name, text in texts.items():
        for target, heading in re.findall(r"(?<!!)\[[^\]]*\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            assert (target or name) in texts, f"{name} leads out of the manual, to {target}"
            if heading:
                page.go_to((target or name).removesuffix(".md"))
                assert f'name="{heading}"' in page.toHtml(), f"{name} leads to {target}#{heading}"
